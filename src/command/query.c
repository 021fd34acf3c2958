#include "command/query.h"

#include "session/evaluate.h"
#include "session/listers.h"
#include "syntax/dialect.h"
#include "syntax/extent.h"
#include "syntax/printer.h"
#include "syntax/regex.h"
#include "text/spelling.h"

#include <string.h>

enum { LONGEST_COMMAND = 4000 };

/* A trial on a sample takes a millisecond or so. This is for the rare one that would not end. */
#define TRIAL_ALLOWANCE ((Allowance){.bytes = 64 << 20, .seconds = 1})

typedef struct {
    void (*body)(void *);
    void *data;
} Work;

static void work_in_silence(void *data) {
    const Work *work = data;
    without_notes(work->body, work->data);
}

/* Runs a trial, which may fail for a wrong input or a limit. The user hears nothing of it. */
static void try_quietly(void (*body)(void *), void *data) {
    Fault fault;
    if (protect_within(TRIAL_ALLOWANCE, work_in_silence, &(Work){body, data}, &fault))
        return;
    if (fault.kind != FAULT_INPUT && fault.kind != FAULT_TOO_LARGE && fault.kind != FAULT_MEMORY &&
        fault.kind != FAULT_TIMEOUT)
        fail_again(&fault);
}

static const Source *source_of(const char *text) {
    return source_new(NULL, text, strlen(text), 1);
}

/* ---- Reading ---- */

Query query_of_option(const Session *session, QueryForm form, const char *text) {
    return (Query){.in_shell = true,
                   .form = form,
                   .text = text,
                   .flags = "",
                   .searches = form != FORM_EXPRESSION,
                   .lines = session->settings.lines};
}

/* Makes the query one of a regex, if the text is a single literal. */
static bool take_literal(Query *query, const char *text) {
    if (text == NULL || *text != '/')
        return false;
    const size_t end = regex_end(text, strlen(text), 0);
    if (end == UNENDED || text[end + 1 + strspn(text + end + 1, "imsux")] != '\0')
        return false;
    query->form = FORM_REGEX;
    query->text = text_copy(text + 1, end - 1);
    query->flags = text + end + 1;
    return true;
}

Query query_of_command(const Session *session, const char *operand, bool searches) {
    Query query = {.form = FORM_EXPRESSION,
                   .text = operand,
                   .flags = "",
                   .searches = searches,
                   .lines = session->settings.lines};
    const Definition *definition = definition_find(&session->definitions, operand);
    if (!take_literal(&query, operand) && definition != NULL &&
        take_literal(&query, definition->text))
        query.name = operand;
    return query;
}

/* ---- Spelling ---- */

static bool is_pastable(const char *text) {
    for (size_t at = 0; text[at] != '\0';)
        if (!letter_is_visible(utf8_next(text, &at)))
            return false;
    return true;
}

/* The regex with an escape for each letter that a terminal would not show, and for each slash if it
 * is to stand `in_slashes`. That keeps its meaning, except within \Q…\E or under flag x. */
static const char *escaped_regex(const char *regex, bool in_slashes) {
    Buffer out = {0};
    for (size_t at = 0; regex[at] != '\0';) {
        const bool was_escaped = regex[at] == '\\' && regex[at + 1] != '\0';
        if (was_escaped)
            at++;
        const Letter letter = utf8_next(regex, &at);
        if (!letter_is_visible(letter)) {
            putf(&out, "\\x{%X}", (unsigned)letter);
            continue;
        }
        if (was_escaped || (in_slashes && letter == '/'))
            put_char(&out, '\\');
        put_letter(&out, letter);
    }
    return buffer_text(&out);
}

typedef struct {
    const char *regex, *respelt;
    bool in_slashes;
    bool is_same;
    const char *as_formula; /* the regex in the paper's notation */
} Respelling;

static void compare_spellings(void *data) {
    Respelling *respelling = data;
    const Node *original = parse_regex(source_of(respelling->regex));
    respelling->as_formula = node_text(original);
    Lexer lexer = lexer_new(source_of(respelling->respelt));
    const Node *again =
        respelling->in_slashes ? parse_regex_literal(&lexer) : parse_regex(lexer.source);
    respelling->is_same = node_equal(original, again);
}

/* An option's regex as an operand: as a literal if that reads back the same. NULL on failure. */
static const char *regex_as_operand(const char *regex) {
    Respelling respelling = {regex, textf("/%s/", escaped_regex(regex, true)), .in_slashes = true};
    try_quietly(compare_spellings, &respelling);
    return respelling.is_same ? respelling.respelt : respelling.as_formula;
}

/* An option's regex, fit to be shown; or NULL. */
static const char *visible_regex(const char *regex) {
    if (is_pastable(regex))
        return regex;
    Respelling respelling = {regex, escaped_regex(regex, false), .in_slashes = false};
    try_quietly(compare_spellings, &respelling);
    return respelling.is_same ? respelling.respelt : NULL;
}

static const char *literal_of(Query query) {
    return textf("/%s/%s", query.text, query.flags);
}

/* The query's pattern as an expression, without the search that `find` adds; or NULL. */
static const char *operand_of(Query query) {
    if (query.form == FORM_EXPRESSION)
        return query.text;
    if (query.form == FORM_REGEX && query.name != NULL)
        return query.name;
    if (query.form == FORM_REGEX)
        return query.in_shell ? regex_as_operand(query.text) : literal_of(query);
    const bool is_grok = query.form == FORM_GROK;
    const char *call = query.in_shell
                           ? dialect_call_text(is_grok ? NOTATION_GROK : NOTATION_PCRE, query.text)
                           : textf("%s(%s)", is_grok ? "grok" : "pcre", literal_of(query));
    return textf("%s(%s)", is_grok ? "first" : "each", call);
}

const char *query_pattern(Query query) {
    if (query.form != FORM_PCRE)
        return operand_of(query);
    return query.in_shell ? dialect_call_text(NOTATION_PCRE, query.text)
                          : textf("pcre(%s)", literal_of(query));
}

/* Between single quotes a POSIX shell changes nothing, and a quote can only stand outside them. */
static const char *shell_word(const char *text) {
    Buffer word = {0};
    put_char(&word, '\'');
    for (; *text != '\0'; text++)
        if (*text == '\'')
            put(&word, "'\\''");
        else
            put_char(&word, *text);
    put_char(&word, '\'');
    return buffer_text(&word);
}

static const char *shell_options(Query query) {
    static const char *const options[] = {
        [FORM_EXPRESSION] = "-x", [FORM_REGEX] = "-e", [FORM_PCRE] = "-P", [FORM_GROK] = "--grok"};
    const char *text = query.form == FORM_EXPRESSION ? query.text : visible_regex(query.text);
    return text == NULL ? NULL : textf("%s %s", options[query.form], shell_word(text));
}

/* -P and --grok become first() and each(), which search by themselves. */
static bool needs_find(Query query) {
    return query.searches && (query.form == FORM_EXPRESSION || query.form == FORM_REGEX);
}

static const char *prompt_command(Query query) {
    const bool finds = needs_find(query);
    if (query.counts)
        return textf(finds ? "count anywhere(%s)" : "count %s", operand_of(query));
    return textf("%s %s", finds ? "find" : "list", operand_of(query));
}

/* What makes the `lines` setting that of the query. --grok turns it on by itself. */
static const char *lines_prefix(const Session *session, Query query) {
    if (query.lines == session->settings.lines || (query.in_shell && query.form == FORM_GROK))
        return "";
    if (query.in_shell)
        return query.lines ? "--lines " : "--lines=off ";
    return query.lines ? "set lines on; " : "set lines off; ";
}

const char *query_command(const Session *session, Query query) {
    if (query.text == NULL || strlen(query.text) > LONGEST_COMMAND)
        return NULL;
    const char *command = query.in_shell ? shell_options(query) : prompt_command(query);
    if (command == NULL || !is_pastable(command))
        return NULL;
    return textf("%s%s", lines_prefix(session, query), command);
}

const char *query_why(Query query) {
    const char *command =
        textf(needs_find(query) ? "why anywhere(%s)" : "why %s", operand_of(query));
    return strlen(command) <= LONGEST_COMMAND && is_pastable(command) ? command : NULL;
}

/* ---- Changing ---- */

Query query_with_regex(Query query, QueryForm form, const char *regex) {
    query.form = form;
    query.text = regex;
    query.name = NULL;
    query.searches = true;
    return query;
}

Query query_with_bare_regex(Query query, QueryForm form, const char *regex) {
    query.flags = "";
    return query_with_regex(query, form, query.in_shell ? regex : escaped_regex(regex, true));
}

Query query_of_expression(Query query, const char *expression) {
    query.form = FORM_EXPRESSION;
    query.text = expression;
    query.searches = false;
    return query;
}

typedef struct {
    Session *session;
    const char *text;
} Reprint;

static void print_on_one_line(void *data) {
    Reprint *reprint = data;
    Call call = {.session = reprint->session, .lexer = lexer_new(source_of(reprint->text))};
    reprint->text = node_text(call_expression(&call));
}

Query query_longest(Session *session, Query query, bool has_variables) {
    Reprint operand = {session, operand_of(query)};
    if (operand.text == NULL)
        return query_of_expression(query, NULL);
    if (!is_pastable(operand.text))
        try_quietly(print_on_one_line, &operand);
    if (!query.searches)
        return query_of_expression(query, textf("longest(%s)", operand.text));
    /* Without a capture the one mapping would be the empty one, so `find` adds one too. */
    const char *captured = has_variables ? operand.text : textf("match{%s}", operand.text);
    return query_of_expression(query, textf("longest(anywhere(%s))", captured));
}

Query query_searching(Query query, bool has_variables) {
    if (!query.in_shell) {
        query.searches = true;
        return query;
    }
    return query_of_expression(
        query, textf(has_variables ? "anywhere(%s)" : "anywhere(match{%s})", query.text));
}

/* ---- Trying ---- */

typedef struct {
    Session *session;
    Query query;
    const Spanner *spanner;
} Evaluation;

static void evaluate_query(void *data) {
    Evaluation *evaluation = data;
    const Query query = evaluation->query;
    const Spanner *written;
    if (query.in_shell && query.form == FORM_REGEX)
        written = spanner_of_formula(parse_regex(source_of(query.text)));
    else
        written = call_spanner(&(Call){.session = evaluation->session,
                                       .lexer = lexer_new(source_of(operand_of(query)))});
    evaluation->spanner = query.searches ? spanner_found(written, NOWHERE) : written;
}

const Spanner *query_spanner(Session *session, Query query) {
    Evaluation evaluation = {.session = session, .query = query};
    if (query.text != NULL && strlen(query.text) <= LONGEST_COMMAND)
        try_quietly(evaluate_query, &evaluation);
    return evaluation.spanner;
}

typedef struct {
    const Spanner *spanner;
    const Text *text;
    bool lines, found;
} Probe;

static void look_for_a_mapping(void *data) {
    Probe *probe = data;
    Lister *lister =
        spanner_lister(probe->spanner, (EngineOptions){.lines = probe->lines, .threads = 1});
    Cursor *cursor = lister->open(lister, (Input){.text = probe->text});
    probe->found = cursor->next(cursor) != NULL;
}

bool has_cheap_mapping(const Spanner *spanner, const Text *text, bool lines) {
    Probe probe = {.spanner = spanner, .text = text, .lines = lines};
    const Scratch scratch = scratch_begin();
    try_quietly(look_for_a_mapping, &probe);
    scratch_end(scratch);
    return probe.found;
}
