#include "command/span_questions.h"

#include "command/arguments.h"
#include "command/by_listing.h"
#include "command/irregular_questions.h"
#include "command/line_choice.h"
#include "command/query.h"
#include "command/warnings.h"
#include "convert/irregular.h"
#include "convert/picks.h"

#include <inttypes.h>

/* The bounds on what is done only to give a better answer. */
enum { CHEAP_BYTES = 16 << 20, CHEAP_TEXT = 1 << 20 };

/* A question whose line, if it is about one, has been chosen. */
typedef struct {
    Arguments arguments;
    bool any_line; /* `lines` is on and the user named none, so it was about all of them */
    Question question;
} Posed;

/* Returns NULL; or, if the answer is "no" before the spanner is even looked at, the reason. */
static const char *pose(Call *call, Inquiry inquiry, Posed *posed) {
    Arguments *arguments = &posed->arguments;
    posed->any_line = call->session->settings.lines && arguments->line == 0;
    posed->question = (Question){.offsets = call_offsets(call), .exact = inquiry == ASK_CHECK};
    if (posed->any_line && arguments->document->end == 0)
        return "the document has no lines";
    if (posed->any_line)
        arguments->line = telling_line(arguments, posed->question, inquiry == ASK_WHY);
    posed->question.text = arguments_text(call, arguments);
    posed->question.is_line = arguments->line != 0;
    const Wording *absent = absent_wording(&arguments->wordings, posed->question.text);
    if (absent != NULL && posed->any_line) {
        absent = absent_wording(&arguments->wordings, arguments->document);
        if (absent == NULL)
            return "no one line holds all that is asked for";
    }
    if (absent != NULL)
        return absence_text(absent);
    arguments_question(arguments, &posed->question, true);
    return NULL;
}

static Answer plain_no(const char *reason) {
    Answer answer = {.yes = false};
    SAY(&answer.evidence, "%s", reason);
    return answer;
}

static void add_line(Answer *answer, const Posed *posed) {
    const uint64_t line = posed->arguments.line;
    if (line == 0)
        return;
    if (posed->any_line && !answer->yes)
        SAY(&answer->evidence,
            "no line has such a mapping; on line %" PRIu64 " an attempt comes nearest:", line);
    else
        SAY(&answer->evidence, "on line %" PRIu64 ":", line);
    record_add(&answer->details, "@line", datum_number(line));
}

static void add_mapping(Answer *answer, const Posed *posed, const Span *mapping) {
    record_add(&answer->details, "mapping",
               datum_mapping(posed->arguments.spanner->variables, posed->question.text, mapping,
                             posed->question.offsets));
}

typedef struct {
    const Posed *posed;
    Explanation explanation;
} Reasoning;

static void find_reason(void *data) {
    Reasoning *reasoning = data;
    reasoning->explanation =
        explain_cheaply(reasoning->posed->arguments.spanner, &reasoning->posed->question);
}

/* The first lines of what `why` would say, if that is cheap: unlike EVAL, it need not be
 * polynomial. */
static void add_reason(Answer *answer, const Posed *posed) {
    Reasoning reasoning = {.posed = posed};
    if (posed->question.text->end > CHEAP_TEXT ||
        !within_budget(CHEAP_BYTES, find_reason, &reasoning))
        SAY(&answer->evidence, "no run agrees with that; `why` tells more");
    const Report *report = &reasoning.explanation.report;
    for (size_t i = 0; i < report->count && report->at[i].kind == BLOCK_TEXT; i++)
        PUSH(answer->evidence, report->at[i]);
}

static Answer decide(Call *call, Inquiry inquiry) {
    Posed posed = {.arguments = parse_arguments(call)};
    if (!spanner_is_regular(posed.arguments.spanner))
        return ask_irregular(call, inquiry, &posed.arguments);
    const char *obstacle = pose(call, inquiry, &posed);
    if (obstacle != NULL)
        return plain_no(obstacle);
    const Spanner *spanner = posed.arguments.spanner;
    const Span *mapping = find_mapping_cheaply(spanner, &posed.question);
    Answer answer = {.yes = mapping != NULL};
    if (mapping == NULL) {
        add_reason(&answer, &posed);
        return answer;
    }
    add_line(&answer, &posed);
    add_mapping(&answer, &posed, mapping);
    SAY(&answer.evidence, "%s",
        acceptance_text(posed.question.text, spanner->variables, mapping, posed.question.offsets));
    return answer;
}

Answer ask_eval(Call *call) {
    return decide(call, ASK_EVAL);
}

Answer ask_check(Call *call) {
    return decide(call, ASK_CHECK);
}

typedef struct {
    const Spanner *spanner;
    const Text *text;
    const Span *mapping; /* or NULL */
} FirstMapping;

/* NULL if it is not to be had cheaply. */
static Cursor *first_rows(const Spanner *spanner, const Text *text) {
    if (spanner_is_picked(spanner, NULL) || has_huge_filter(spanner))
        return open_rows(spanner, text, false);
    return engine_open_if_fast(spanner_compiled(spanner), false, (Input){.text = text});
}

static void find_first(void *data) {
    FirstMapping *first = data;
    Cursor *cursor = first_rows(first->spanner, first->text);
    const Row *row = cursor == NULL ? NULL : cursor->next(cursor);
    first->mapping = row == NULL ? NULL : row->mapping.spans;
}

/* Any mapping answers a question without demands; the one to explain is the first that `list`
 * shows. */
static void demand_first_mapping(const Spanner *spanner, Question *question) {
    FirstMapping first = {.spanner = spanner, .text = question->text};
    within_budget(CHEAP_BYTES, find_first, &first);
    if (first.mapping != NULL)
        question_demand_all(question, spanner->variables, first.mapping);
}

/* For a `why` without demands, whose asker may have meant another question. */
static void hint_after_why(Call *call, const Posed *posed, bool yes) {
    const Arguments *arguments = &posed->arguments;
    if (yes && posed->any_line) {
        /* Who asks why on a log that mostly matches wants the line that does not. */
        const uint64_t line = first_unmatched_line(arguments, CHEAP_TEXT);
        if (line != 0)
            call_hint(call, textf("line %" PRIu64 " is the first without a mapping; add `, "
                                  "@line=%" PRIu64 "` to see why",
                                  line, line));
    }
    const Input input = {.text = posed->any_line ? arguments->document : posed->question.text};
    if (yes || !matches_a_part(call->session, arguments->spanner, input))
        return;
    const char *why = query_why(query_of_command(call->session, arguments->expression, true));
    const char *line =
        posed->any_line || arguments->line == 0 ? "" : textf(", @line=%" PRIu64, arguments->line);
    const bool spells_out =
        why != NULL && !arguments->has_own_word && session_format(call->session) == FORMAT_TABLE;
    call_hint(call, textf("it does match a part of the text; to ask about what `find` does, write "
                          "why anywhere(…)%s",
                          spells_out ? textf("\n  %s%s", why, line) : ""));
}

Answer ask_why(Call *call) {
    Posed posed = {.arguments = parse_arguments(call)};
    if (!spanner_is_regular(posed.arguments.spanner))
        return ask_irregular(call, ASK_WHY, &posed.arguments);
    const char *obstacle = pose(call, ASK_WHY, &posed);
    if (obstacle != NULL)
        return plain_no(obstacle);
    Question *question = &posed.question;
    const bool has_demands = posed.arguments.spans.count > 0;
    if (!has_demands)
        demand_first_mapping(posed.arguments.spanner, question);
    const Explanation explanation = explain_cheaply(posed.arguments.spanner, question);
    Answer answer = {.yes = explanation.mapping != NULL};
    add_line(&answer, &posed);
    EACH (block, explanation.report)
        PUSH(answer.evidence, *block);
    if (answer.yes)
        add_mapping(&answer, &posed, explanation.mapping);
    else
        record_add(&answer.details, "furthest",
                   datum_position(question->text, explanation.furthest, question->offsets));
    record_add(&answer.details, "explanation",
               datum_report(&explanation.report, question->offsets));
    if (!has_demands)
        hint_after_why(call, &posed, answer.yes);
    return answer;
}
