/* The questions about one document: eval, check and why. */
#include "command/commands.h"

#include "command/arguments.h"
#include "command/listing.h"
#include "render/rows.h"

#include <inttypes.h>

enum { CHEAP_BYTES = 16 << 20, CHEAP_TEXT = 1 << 20 };

/* With lines on and none chosen: the first line with such a mapping, or else the most promising
 * one. */
static uint64_t telling_line(const Call *call, const Arguments *arguments, bool exact,
                             bool explains) {
    const Text *document = arguments->document;
    const Automaton *automaton = sequential_automaton(spanner_compiled(arguments->spanner));
    Sweep *sweep = sweep_new(automaton, document, FORWARD);
    uint64_t best = 1;
    Judge *judge = explains ? judge_new(arguments->spanner, document) : NULL;
    uint64_t most_promise = 0;
    bool accepts = false;
    uint64_t number = 1;
    for (Pos start = 0; start < document->end && !accepts; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        Question question = {
            .text = text_part(document, line), .offsets = call_offsets(call), .exact = exact};
        if (arguments_question(arguments, &question, false)) {
            sweep_set_text(sweep, question.text);
            sweep_demand(sweep, question_demands(&question, automaton->variables));
            accepts = sweep_accepts(sweep);
            const uint64_t promise = accepts         ? UINT64_MAX
                                     : judge != NULL ? judge_promise(judge, &question)
                                                     : 1;
            best = promise > most_promise ? number : best;
            most_promise = MAX(promise, most_promise);
        }
        scratch_end(scratch);
        start = line.end + 1;
    }
    return best;
}

/* Who asks why on a log that mostly matches wants the line that does not. */
static const char *unmatched_line_hint(const Arguments *arguments) {
    const Text *document = arguments->document;
    Sweep *sweep =
        sweep_new(sequential_automaton(spanner_compiled(arguments->spanner)), document, FORWARD);
    bool accepts = true;
    uint64_t number = 0;
    for (Pos start = 0; start < MIN(document->end, CHEAP_TEXT) && accepts; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        sweep_set_text(sweep, text_part(document, line));
        accepts = sweep_accepts(sweep);
        scratch_end(scratch);
        start = line.end + 1;
    }
    return accepts ? NULL
                   : textf("line %" PRIu64 " is the first without a mapping; add `, @line=%" PRIu64
                           "` to see why",
                           number, number);
}

typedef struct {
    const Spanner *spanner;
    const Question *question;
    Explanation explanation;
} Inquiry;

static void inquire(void *context) {
    Inquiry *inquiry = context;
    inquiry->explanation = explain(inquiry->spanner, inquiry->question);
}

/* The first lines of what `why` would say, if that is cheap: it need not be polynomial. */
static void add_reason(Answer *answer, const Spanner *spanner, const Question *question) {
    Inquiry inquiry = {.spanner = spanner, .question = question};
    if (question->text->end > CHEAP_TEXT || !within_budget(CHEAP_BYTES, inquire, &inquiry))
        SAY(&answer->evidence, "no run agrees with that; `why` tells more");
    const Report *report = &inquiry.explanation.report;
    for (size_t i = 0; i < report->count && report->at[i].kind == BLOCK_TEXT; i++)
        PUSH(answer->evidence, report->at[i]);
}

typedef struct {
    const Spanner *spanner;
    const Text *text;
    Span *first;
    bool found;
} Choice;

static void find_first(void *context) {
    Choice *choice = context;
    Cursor *cursor = engine_open_if_fast(spanner_compiled(choice->spanner), false,
                                         (Input){.text = choice->text});
    const Row *row = cursor == NULL ? NULL : cursor->next(cursor);
    for (Var var = 0; row != NULL && var < variables_count(choice->spanner->variables); var++)
        choice->first[var] = row->mapping[var];
    choice->found = row != NULL;
}

/* Any mapping answers a question without demands; the one to explain is the first that `list`
 * shows. */
static void demand_first_mapping(const Spanner *spanner, Question *question) {
    Choice choice = {spanner, question->text, mapping_new(spanner->variables), false};
    within_budget(CHEAP_BYTES, find_first, &choice);
    for (Var var = 0; choice.found && var < variables_count(spanner->variables); var++) {
        const Span span = choice.first[var];
        variables_add(&question->named, variable_name(spanner->variables, var));
        PUSH(question->demands, {span_is_assigned(span) ? DEMAND_SPAN : DEMAND_UNASSIGNED, span});
    }
}

static Answer answer_about_spans(Call *call, bool exact, bool explains) {
    Arguments arguments = parse_arguments(call);
    const Spanner *spanner = arguments.spanner;
    Answer answer = {0};
    const bool searches = call->session->settings.lines && arguments.line == 0;
    if (searches && arguments.document->end == 0) {
        SAY(&answer.evidence, "the document has no lines");
        return answer;
    }
    arguments.line = searches ? telling_line(call, &arguments, exact, explains) : arguments.line;
    Question question = {
        .text = arguments_text(call, &arguments), .offsets = call_offsets(call), .exact = exact};
    arguments_question(&arguments, &question, true);
    if (explains && arguments.spans.count == 0)
        demand_first_mapping(spanner, &question);
    const Explanation explanation =
        explains ? explain(spanner, &question)
                 : (Explanation){.mapping = find_mapping(spanner, &question)};
    answer.yes = explanation.mapping != NULL;
    if (searches && explains && answer.yes && arguments.spans.count == 0)
        answer.hint = unmatched_line_hint(&arguments);
    if (explains && !answer.yes && arguments.spans.count == 0 &&
        matches_a_part(call->session, spanner,
                       (Input){.text = searches ? arguments.document : question.text}))
        answer.hint = "it does match a part of the text; to ask about what `find` does, write why "
                      "anywhere(…)";
    if (arguments.line != 0 && (answer.yes || explains)) {
        SAY(&answer.evidence,
            searches && !answer.yes ? "no line has such a mapping; on line %" PRIu64
                                      " an attempt comes nearest:"
                                    : "on line %" PRIu64 ":",
            arguments.line);
        putf(&answer.json, ",\"@line\":%" PRIu64, arguments.line);
    }
    for (size_t i = 0; i < explanation.report.count; i++)
        PUSH(answer.evidence, explanation.report.at[i]);
    if (answer.yes)
        putf(
            &answer.json, ",\"mapping\":%s",
            mapping_json(spanner->variables, question.text, explanation.mapping, question.offsets));
    else if (explains)
        putf(&answer.json, ",\"furthest\":%s",
             position_text(question.text, explanation.furthest, question.offsets));
    if (explains)
        return answer;
    if (answer.yes)
        SAY(&answer.evidence, "%s",
            mapping_text(question.text, spanner->variables, explanation.mapping, question.offsets));
    else
        add_reason(&answer, spanner, &question);
    return answer;
}

Answer ask_eval(Call *call) {
    return answer_about_spans(call, false, false);
}

Answer ask_check(Call *call) {
    return answer_about_spans(call, true, false);
}

Answer ask_why(Call *call) {
    return answer_about_spans(call, false, true);
}
