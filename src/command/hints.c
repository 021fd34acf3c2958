#include "command/hints.h"

#include "analysis/classes.h"
#include "analysis/mistakes.h"
#include "analysis/plus.h"
#include "command/back_references.h"
#include "command/foreign.h"
#include "command/warnings.h"
#include "convert/irregular.h"
#include "text/spelling.h"

#include <string.h>

enum { WIDEST_MACRO = 40 };

/* A sample that is cut ends with a whole line if it can, so that no trial matches half of one. */
Sample sample_of(const uint8_t *bytes, size_t count, bool more) {
    if (count <= SAMPLE_BYTES && !more)
        return (Sample){text_new(bytes, count), true};
    size_t end = MIN(count, SAMPLE_BYTES);
    while (end < count && utf8_is_continuation(bytes[end]))
        end--;
    size_t line_end = end;
    while (line_end > 0 && bytes[line_end - 1] != '\n')
        line_end--;
    return (Sample){text_new(bytes, line_end > 0 ? line_end : end), false};
}

/* ---- Saying it ---- */

/* A line of advice that holds nothing but a command; "" if the query cannot be written. */
static const char *command_line(const Searched *searched, Query query) {
    const char *command = query_command(searched->session, query);
    return command == NULL ? "" : textf("\n  %s", command);
}

static void suggest(const Searched *searched, MessageKind kind, const char *remark, Query query) {
    session_tell(searched->session, kind, NOWHERE,
                 textf("%s%s", remark, command_line(searched, query)));
}

static bool has_variables(const Spanner *spanner) {
    return variables_count(spanner->variables) > 0;
}

/* How the user would say "read this as PCRE does". */
static const char *pcre_words(Query query) {
    return query.in_shell ? "-P" : "each(pcre(…))";
}

/* ---- The same regex, as PCRE reads it ---- */

static Query as_pcre(Query query) {
    return query_with_regex(query, FORM_PCRE, query.text);
}

/* NULL unless the query is of a regex that PCRE reads too. One in REmatch's syntax may be legal
 * there, but it loses its variables. */
static const Spanner *pcre_spanner(const Searched *searched) {
    if (searched->query.form != FORM_REGEX || !searched->query.searches)
        return NULL;
    const Spanner *pcre = query_spanner(searched->session, as_pcre(searched->query));
    const Variables *own = searched->written->variables;
    for (Var var = 0; pcre != NULL && var < variables_count(own); var++)
        if (variables_find(pcre->variables, variable_name(own, var)) == NO_VAR)
            return NULL;
    return pcre;
}

/* ---- After mappings ---- */

/* In (?<v>a)?(?<v>b), the text ab has no mapping. */
static void find_reused_name(const Spanner *regex, Warnings *warnings) {
    const Verdict verdict = class_verdict(regex, CLASS_SEQUENTIAL);
    if (!verdict.holds)
        PUSH(*warnings, {verdict.where, textf("a match that assigns a variable twice does not "
                                              "count\n%s",
                                              verdict.reason)});
}

/* A definition had its warnings when it was made, so only those in this command's text count. */
static bool warn_of_repeated_captures(const Searched *searched) {
    if (searched->written->kind != KIND_FORMULA)
        return false;
    Warnings warnings = {0};
    find_repeated_captures(searched->written->formula, searched->query.form != FORM_REGEX,
                           &warnings);
    if (warnings.count == 0 && searched->query.form == FORM_REGEX)
        find_reused_name(searched->written, &warnings);
    bool warned = false;
    EACH (warning, warnings)
        if (warning->where.source == searched->where.source) {
            session_tell(searched->session, MESSAGE_WARNING, warning->where, warning->text);
            warned = true;
        }
    return warned;
}

static void hint_at_last_round(const Searched *searched) {
    if (pcre_spanner(searched) != NULL)
        suggest(searched, MESSAGE_HINT,
                "PCRE allows that, and a repeated group keeps its last round:",
                as_pcre(searched->query));
}

static void hint_at_fewer(const Searched *searched) {
    const Query query = searched->query;
    const Query longest = query_longest(searched->session, query, has_variables(searched->written));
    if (pcre_spanner(searched) == NULL) {
        suggest(searched, MESSAGE_HINT,
                "most of these lie inside another; longest keeps only the largest:", longest);
        return;
    }
    HINT(searched->session,
         "most of these lie inside another; %s takes the greedy matches, as PCRE does, and "
         "longest keeps the largest:%s%s",
         pcre_words(query), command_line(searched, as_pcre(query)),
         command_line(searched, longest));
}

/* In a script the brackets are meant as they are; at a shell or a prompt they are often pasted. */
static void note_plain_groups(const Searched *searched) {
    const Query query = searched->query;
    if (query.form != FORM_REGEX || query.counts || has_variables(searched->written) ||
        strchr(query.text, '(') == NULL || !(query.in_shell || searched->session->interactive))
        return;
    const Spanner *pcre = pcre_spanner(searched);
    if (pcre != NULL && variables_find(pcre->variables, "_1") != NO_VAR)
        suggest(searched, MESSAGE_NOTE,
                textf("plain groups do not capture here; name one as in (?<name>…), or let %s "
                      "number them:",
                      pcre_words(query)),
                as_pcre(query));
}

void hint_after_mappings(const Searched *searched, bool are_nested) {
    if (warn_of_repeated_captures(searched))
        hint_at_last_round(searched);
    note_plain_groups(searched);
    if (are_nested && spanner_is_regular(searched->written))
        hint_at_fewer(searched);
}

/* ---- After nothing ---- */

static bool finds(const Searched *searched, Query query, Sample sample) {
    const Spanner *spanner = query_spanner(searched->session, query);
    return spanner != NULL && has_cheap_mapping(spanner, sample.text, query.lines);
}

static bool has_newline(Sample sample) {
    return sample.text->end > 0 && memchr(sample.text->bytes, '\n', sample.text->end) != NULL;
}

static Query with_lines(Query query, bool lines) {
    query.lines = lines;
    return query;
}

static const char *unit_of_matching(Query query) {
    if (query.lines)
        return "of any line";
    return query.in_shell ? "input" : "document";
}

static const char *search_advice(Query query) {
    if (query.in_shell || query.counts)
        return "try anywhere(…)";
    return "try `find` in place of `list`";
}

static bool node_has_open_ends(const Node *node) {
    if (node->kind == NODE_UNION) {
        for (uint32_t i = 0; i < node->count; i++)
            if (node_has_open_ends(node->children[i]))
                return true;
        return false;
    }
    Nodes factors = {0};
    node_factors(node, &factors);
    return factors.count > 0 && node_is_anything(factors.at[0]) && node_is_anything(LAST(factors));
}

/* Whether some part of it may have `anywhere` or `.*` round it. An automaton does not show that. */
static bool may_have_open_ends(const Spanner *spanner) {
    spanner = regular_part(spanner);
    if (spanner->kind == KIND_FORMULA)
        return node_has_open_ends(spanner->formula);
    if (spanner->kind == KIND_RULES) {
        EACH (rule, spanner->rules)
            if (node_has_open_ends((*rule)->root))
                return true;
        return false;
    }
    const Derivation *derivation = spanner->derivation;
    if (derivation == NULL || derivation->operation == OPERATOR_ANYWHERE || spanner->searches)
        return true;
    EACH (operand, derivation->operands)
        if (may_have_open_ends(*operand))
            return true;
    return false;
}

/* `list` and -x match the whole. Where the sample has no match but the rest may have one, we can
 * only say how they work. */
static bool hint_at_search(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    if (query.searches || searched->written->searches || searched->written->whole_document)
        return false;
    const Query wider = query_searching(query, has_variables(searched->written));
    if (matches_a_part(searched->session, searched->written, (Input){.text = sample.text})) {
        suggest(searched, MESSAGE_HINT,
                textf("it does not match the whole %s, but it does match a part: %s",
                      unit_of_matching(query), search_advice(query)),
                wider);
        return true;
    }
    if (!sample.is_whole && !may_have_open_ends(searched->written))
        suggest(searched, MESSAGE_HINT,
                textf("it must match the whole %s; to search for it, write",
                      query.lines ? "of a line" : unit_of_matching(query)),
                wider);
    return false;
}

/* Whether a formula, or one that an operator takes, has ^ or $ in the sense of the whole text. */
static bool node_is_anchored(const Node *node) {
    if (node->kind == NODE_ASSERT)
        return node->assertion == ASSERT_START || node->assertion == ASSERT_END;
    for (uint32_t i = 0; i < node->count; i++)
        if (node_is_anchored(node->children[i]))
            return true;
    return false;
}

static bool is_anchored(const Spanner *spanner) {
    if (spanner->kind == KIND_FORMULA)
        return node_is_anchored(spanner->formula);
    return spanner->derivation != NULL && is_anchored(spanner->derivation->operands.at[0]);
}

static bool hint_at_lines(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    const Query other = with_lines(query, !query.lines);
    /* A match of a whole sample would be none of the whole input. */
    const bool can_tell = other.lines || sample.is_whole || !is_anchored(searched->listed);
    if (!has_newline(sample) || query.form == FORM_GROK || !can_tell ||
        (query.lines && !query.searches && !searched->written->searches && !sample.is_whole))
        return false;
    if (!has_cheap_mapping(searched->listed, sample.text, other.lines))
        return false;
    if (other.lines)
        suggest(searched, MESSAGE_HINT,
                textf("it does match if each line is taken on its own, as %s does:",
                      query.in_shell ? "--lines" : "`set lines on`"),
                other);
    else
        suggest(searched, MESSAGE_HINT,
                "it does match across lines, but here each line is taken on its own; write", other);
    return true;
}

/* How to run a pattern as grok, as the end of a sentence and a command; or "". */
static const char *grok_advice(const Session *session, Query grok) {
    const char *command = query_command(session, with_lines(grok, true));
    if (command == NULL)
        return "";
    if (*session->settings.patterns != '\0')
        return textf("; to expand it, write\n  %s", command);
    return textf("; to expand it by the definitions in a file or folder PATH, write\n  %s%s",
                 grok.in_shell ? "--patterns PATH " : "set patterns \"PATH\"; ", command);
}

static bool note_grok(const Searched *searched) {
    const Query query = searched->query;
    const char *macro = grok_macro_in(query.text);
    if (macro == NULL)
        return false;
    session_tell(
        searched->session, MESSAGE_NOTE, NOWHERE,
        textf("%s is grok's syntax, and here it is plain text%s", abbreviated(macro, WIDEST_MACRO),
              grok_advice(searched->session, query_with_regex(query, FORM_GROK, query.text))));
    return true;
}

static bool note_foreign_syntax(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    const ForeignReadings readings = foreign_readings(query.text);
    EACH (reading, readings) {
        Query meant =
            query_with_regex(query, reading->is_greedy ? FORM_PCRE : query.form, reading->regex);
        bool matches = finds(searched, meant, sample);
        if (!matches && !query.lines && finds(searched, with_lines(meant, true), sample)) {
            meant.lines = true;
            matches = true;
        }
        if (!matches && !reading->is_certain)
            continue;
        if (matches || query_spanner(searched->session, meant) != NULL)
            suggest(searched, MESSAGE_NOTE, textf("%s; write", reading->remark), meant);
        else
            session_tell(searched->session, MESSAGE_NOTE, NOWHERE, reading->remark);
        return true;
    }
    return false;
}

/* For a regex of several lines, for which `lines` is no help. */
static bool hint_at_flag_m(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    const Query flagged = query_with_regex(query, query.form, textf("(?m)%s", query.text));
    if (!sample.is_whole && !has_newline(sample))
        return false; /* $ would hold where the sample is cut */
    /* Without a newline the flag changes nothing, and a match is only one of a sample cut short. */
    if (query.lines || !has_newline(sample) || !is_anchored(searched->written) ||
        !finds(searched, flagged, sample))
        return false;
    suggest(searched, MESSAGE_HINT,
            "it does match if ^ and $ hold at the ends of each line:", flagged);
    return true;
}

static bool hint_at_pcre(const Searched *searched, Sample sample) {
    if (!sample.is_whole && is_anchored(searched->written))
        return false; /* PCRE's $ would hold before the sample's last newline */
    const Spanner *pcre = pcre_spanner(searched);
    if (pcre == NULL || !has_cheap_mapping(pcre, sample.text, searched->query.lines))
        return false;
    suggest(searched, MESSAGE_HINT, "it does match as PCRE reads it:", as_pcre(searched->query));
    return true;
}

/* "[0-9]+" is six letters, but most languages write a regex so. */
static bool hint_at_quoted_regex(const Searched *searched, Sample sample) {
    const Node *formula = searched->written->formula;
    const char *word = formula == NULL ? NULL : node_word(formula);
    if (word == NULL || strpbrk(word, "\\[(*+|^$") == NULL)
        return false;
    const Query regex = query_with_bare_regex(searched->query, FORM_PCRE, word);
    if (!finds(searched, regex, sample))
        return false;
    suggest(searched, MESSAGE_HINT,
            "what stands in quotes is plain text; as a regex it does match:", regex);
    return true;
}

static bool hint_for_regex(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    if (query.form == FORM_EXPRESSION)
        return hint_at_quoted_regex(searched, sample);
    if (query.form == FORM_GROK)
        return false;
    return note_grok(searched) || note_foreign_syntax(searched, sample) ||
           (query.searches && hint_at_flag_m(searched, sample)) || hint_at_pcre(searched, sample);
}

/* An expression has had this hint as it was read, but the regex of -e is none. */
static void hint_at_textbook(const Searched *searched) {
    const bool is_option = searched->query.in_shell && searched->query.form == FORM_REGEX;
    if (!is_option || searched->written->kind != KIND_FORMULA)
        return;
    const Warning plus = plus_for_union(searched->written->formula);
    if (plus.text != NULL)
        session_tell(searched->session, MESSAGE_HINT, plus.where, plus.text);
}

/* A warning about the search cannot name the states of the automaton that is searched for. */
static void note_cause_inside_search(const Searched *searched) {
    const char *cause = structural_cause(searched->written);
    if (cause != NULL && searched->listed != searched->written)
        session_tell(searched->session, MESSAGE_NOTE, NOWHERE, cause);
}

void hint_after_nothing(const Searched *searched, Sample sample) {
    const Query query = searched->query;
    hint_at_textbook(searched);
    const Range place = query.in_shell ? searched->where : NOWHERE;
    if (warn_of_mistakes(searched->session, searched->listed, place))
        note_cause_inside_search(searched);
    else
        warn_of_repeated_captures(searched);
    if (hint_at_search(searched, sample) || hint_at_lines(searched, sample) ||
        hint_for_regex(searched, sample))
        return;
    if (!sample.is_whole && !query.lines && has_newline(sample) && is_anchored(searched->written))
        suggest(searched, MESSAGE_HINT,
                "^ and $ hold only at the ends of the whole text; to take each line on its own:",
                with_lines(query, true));
}

/* ---- After an error ---- */

/* Whether a text has the marks of a regex, and none of an expression. */
static bool is_bare_regex(const char *text) {
    const bool has_literal = *text == '/' || strstr(text, " /") != NULL ||
                             strstr(text, "(/") != NULL || strpbrk(text, "\"'") != NULL;
    return !has_literal &&
           (strchr(text, '\\') != NULL || strstr(text, "(?") != NULL || *text == '^');
}

static bool has_rematch_capture(const char *regex) {
    const char *mark = strchr(regex, '!');
    return mark != NULL && strchr(mark, '{') != NULL;
}

/* Further lines for the error about a query; or "". */
static const char *advice_on_reading(Session *session, Query query) {
    Query pcre = as_pcre(query);
    if (query.form == FORM_EXPRESSION) {
        if (grok_macro_in(query.text) != NULL && strstr(query.text, "grok(") == NULL &&
            *query.text != '/')
            return textf("\nthis looks like a grok pattern%s",
                         grok_advice(session, query_with_bare_regex(query, FORM_GROK, query.text)));
        /* Our own reading refuses x{\d}, which was meant as a capture. PCRE would take it as text.
         */
        if (!is_bare_regex(query.text) ||
            query_spanner(session, query_with_bare_regex(query, FORM_REGEX, query.text)) == NULL)
            return "";
        pcre = query_with_bare_regex(query, FORM_PCRE, query.text);
    } else if (query.form != FORM_REGEX || has_rematch_capture(query.text)) {
        return "";
    }
    const char *command = query_command(session, pcre);
    if (command == NULL || query_spanner(session, pcre) == NULL)
        return "";
    return textf("\nfor the whole as PCRE reads it, write\n  %s", command);
}

/* For the error about a back-reference: the user's own regex, written with same(). */
static void advise_comparing(Session *session, Query query, Fault *fault) {
    if (query.form != FORM_REGEX && query.form != FORM_PCRE)
        return;
    const Query comparing = query_comparing(query);
    const char *command = query_command(session, comparing);
    if (command == NULL || query_spanner(session, comparing) == NULL)
        return;
    const char *message = textf("%.*s\ncapture both parts, and compare them with same:\n  %s",
                                (int)strcspn(fault->message, "\n"), fault->message, command);
    if (strlen(message) < sizeof fault->message)
        memcpy(fault->message, message, strlen(message) + 1);
    fail_again(fault);
}

void read_with_advice(Session *session, Query query, void (*read)(void *), void *data) {
    Fault fault;
    if (protect(read, data, &fault))
        return;
    if (fault.kind == FAULT_INPUT)
        advise_comparing(session, query, &fault);
    /* If the regex parser says what to write, it has understood what was meant. PCRE might accept
     * the same text as something else, as it does [a-z&&b]. A branch reset is PCRE's own. */
    if (query.form == FORM_REGEX && strchr(fault.message, '\n') != NULL &&
        strstr(query.text, "(?|") == NULL)
        fail_again(&fault);
    const char *advice = fault.kind == FAULT_INPUT ? advice_on_reading(session, query) : "";
    const size_t used = strlen(fault.message);
    if (used + strlen(advice) < sizeof fault.message)
        memcpy(fault.message + used, advice, strlen(advice) + 1);
    fail_again(&fault);
}
