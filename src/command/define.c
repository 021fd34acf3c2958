/* The commands that make, drop and show definitions. */
#include "command/define.h"

#include "analysis/classes.h"
#include "command/commands.h"
#include "command/evaluate.h"
#include "render/excerpt.h"
#include "text/spelling.h"

#include <string.h>

enum { CHEAP_BYTES = 16 << 20, CHEAP_PARTS = 20000 };

typedef struct {
    const Spanner *spanner;
    Warnings warnings;
} Inspection;

static void inspect(void *context) {
    Inspection *inspection = context;
    find_mistakes(inspection->spanner, &inspection->warnings);
}

bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where) {
    if (spanner->kind == KIND_FORMULA && spanner->formula->size > CHEAP_PARTS)
        return false;
    const Scratch scratch = scratch_begin();
    Inspection inspection = {.spanner = spanner};
    within_budget(CHEAP_BYTES, inspect, &inspection);
    for (size_t i = 0; i < inspection.warnings.count; i++) {
        const Warning *warning = &inspection.warnings.at[i];
        session_tell(session, "warning", warning->where.source != NULL ? warning->where : where,
                     warning->text);
    }
    scratch_end(scratch);
    return inspection.warnings.count > 0;
}

void run_let(Call *call) {
    Lexer *lexer = &call->lexer;
    Definition *definition = NEW(Definition);
    definition->name = lex_expect_name(lexer, "a name, as in `let word = [a-z]+`");
    lex_expect(lexer, "=");
    const size_t begin = lex_skip(lexer);
    const Node *node = call_expression(call);
    const Range range = lexer_since(lexer, begin);
    call_end(call);
    definition->spanner = evaluate(call, node);
    definition->text = call->read_file ? NULL : range_text(range);
    definition->uses = call->uses;
    definition->region = region_current();
    warn_of_mistakes(call->session, definition->spanner, range);
    definition_publish(call->session, definition);
}

void run_unlet(Call *call) {
    const size_t begin = lex_skip(&call->lexer);
    const char *name = lex_expect_name(&call->lexer, "the name of a definition");
    if (definition_find(call->session, name) == NULL) {
        const Names names = definition_names(call->session);
        fail_at(lexer_since(&call->lexer, begin), "`%s` is not defined%s", name,
                did_you_mean(name, &names));
    }
    call_end(call);
    definition_remove(call->session, name);
}

static const char *on_one_line(const char *text) {
    Buffer line = {0};
    while (*text != '\0') {
        const size_t length = strcspn(text, "\n");
        put_printable(&line, text, length);
        text += length + strspn(text + length, "\n ");
        put(&line, *text != '\0' ? " " : "");
    }
    return buffer_text(&line);
}

void run_defs(Call *call) {
    call_end(call);
    const Definitions all = session_definitions(call->session);
    Table table = {.columns = 4};
    TABLE_ADD(table, "name", "kind", "variables", "definition");
    for (size_t i = 0; i < all.count; i++) {
        const Spanner *spanner = all.at[i]->spanner;
        const Names variables = variables_names(spanner->variables);
        const char *names = text_join(variables.at, variables.count, " ");
        const char *text =
            on_one_line(all.at[i]->text != NULL ? all.at[i]->text : spanner_text(spanner));
        const bool brief = call->out->terminal && call->out->format == FORMAT_TABLE;
        TABLE_ADD(table, all.at[i]->name, spanner_kind_name(spanner),
                  brief ? abbreviated(names, 16) : names,
                  brief ? abbreviated(text, MAX(call->out->width, 70) - 42) : text);
    }
    if (all.count == 0)
        task_note("nothing is defined yet; try let word = [a-z]+");
    else
        emit_table(call->out, &table);
}

void note_if_whole_document(const Spanner *spanner) {
    if (spanner->whole_document)
        task_note("its assertions (^, $, \\b) have become letters, so this is equivalent on whole "
                  "documents, but not as a part of a larger formula");
}

void run_print(Call *call) {
    const Spanner *spanner = call_spanner(call);
    note_if_whole_document(spanner);
    emit(call->out, spanner_text(spanner));
    emit(call->out, "\n");
}
