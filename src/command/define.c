#include "command/define.h"

#include "command/warnings.h"
#include "convert/irregular.h"
#include "session/evaluate.h"
#include "syntax/dialect.h"
#include "text/spelling.h"

#include <string.h>

/* NAME "=" E, as a definition that lives in the current region. */
static Definition *parse_definition(Call *call) {
    Lexer *lexer = &call->lexer;
    Definition *definition = NEW(Definition);
    definition->name = lex_expect_name(lexer, "a name, as in `let word = [a-z]+`");
    lex_expect(lexer, "=");
    const size_t begin = lex_skip(lexer);
    const Node *node = call_expression(call);
    const Range range = lexer_since(lexer, begin);
    call_end(call);
    definition->spanner = evaluate(call, node);
    definition->text = call->read_file ? NULL : text_with_macros(node, range);
    definition->alphabet = textf("%s", call->session->settings.alphabet);
    definition->uses = call->uses;
    definition->written = range;
    definition->provenance = call->provenance;
    definition->region = region_current();
    return definition;
}

void define(Call *call) {
    definition_publish(&call->session->definitions, parse_definition(call));
}

Result run_let(Call *call) {
    Definition *definition = parse_definition(call);
    definition->soundness = warn_of_definition(call->session, definition);
    definition_publish(&call->session->definitions, definition);
    return NO_RESULT;
}

Result run_unlet(Call *call) {
    DefinitionTable *definitions = &call->session->definitions;
    const size_t begin = lex_skip(&call->lexer);
    const char *name = lex_expect_name(&call->lexer, "the name of a definition");
    if (definition_find(definitions, name) == NULL) {
        const Names names = definition_names(definitions);
        fail_at(lexer_since(&call->lexer, begin), "`%s` is not defined%s", name,
                did_you_mean(name, &names));
    }
    call_end(call);
    definition_remove(definitions, name);
    return NO_RESULT;
}

static const char *on_one_line(const char *text) {
    Buffer line = {0};
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        put_printable(&line, text, length);
        text += length + strspn(text + length, "\n ");
        if (*text != '\0')
            put_char(&line, ' ');
    }
    return buffer_text(&line);
}

Result run_defs(Call *call) {
    call_end(call);
    const Definitions all = definitions_all(&call->session->definitions);
    if (all.count == 0) {
        task_note("nothing is defined yet; try let word = [a-z]+");
        return NO_RESULT;
    }
    Table table = {.columns = 4};
    TABLE_ADD(table, "name", "kind", "variables", "definition");
    for (size_t i = 0; i < all.count; i++) {
        const Definition *definition = all.at[i];
        const Spanner *spanner = definition->spanner;
        const Names variables = variables_names(spanner->variables);
        const char *text = definition->text != NULL ? definition->text : spanner_text(spanner);
        TABLE_ADD(table, definition->name, spanner_kind_name(spanner),
                  text_join(variables.at, variables.count, " "), on_one_line(text));
    }
    return (Result){.kind = RESULT_TABLE, .table = {.cells = table, .brief = true}};
}

Result run_print(Call *call) {
    const Spanner *spanner = call_spanner(call);
    if (spanner->spelling == NULL && spanner_is_regular(spanner))
        spanner = spanner_built(spanner);
    note_if_whole_document(spanner);
    Buffer text = {0};
    put(&text, spanner_text(spanner));
    put_char(&text, '\n');
    return (Result){.kind = RESULT_CODE, .text = text};
}
