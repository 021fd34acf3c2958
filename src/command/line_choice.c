#include "command/line_choice.h"

#include "command/by_listing.h"
#include "convert/picks.h"
#include "paper/eval.h"

/* How well a line answers the question; greater is better. */
#define ACCEPTED UINT64_MAX
enum { SPANS_DO_NOT_FIT = 0, SPANS_FIT = 1 };

typedef struct {
    const Arguments *arguments;
    const Automaton *automaton;
    Eval *gamma;  /* NULL, like the automaton, if it is known that no line accepts */
    Judge *judge; /* or NULL */
} LineSearch;

static LineSearch line_search_new(const Arguments *arguments) {
    const Automaton *automaton = sequential_automaton(spanner_compiled(arguments->spanner));
    return (LineSearch){
        .arguments = arguments, .automaton = automaton, .gamma = eval_new(automaton)};
}

static uint64_t promise_of(const LineSearch *search, Question *question) {
    if (!arguments_question(search->arguments, question, false))
        return SPANS_DO_NOT_FIT;
    if (search->gamma != NULL && eval(search->gamma, question->text,
                                      question_demands(question, search->automaton->variables)))
        return ACCEPTED;
    return search->judge != NULL ? judge_promise(search->judge, question) : SPANS_FIT;
}

static bool is_asked_by_listing(const Spanner *spanner) {
    return spanner_is_picked(spanner, NULL) || has_huge_filter(spanner);
}

static bool row_answers(const Arguments *arguments, const Row *row, Question question) {
    const Variables *variables = arguments->spanner->variables;
    Span *within_line = mapping_new(variables);
    for (Var var = 0; var < variables_count(variables); var++)
        if (span_is_assigned(row->mapping.spans[var]))
            within_line[var] = (Span){row->mapping.spans[var].start - row->origin,
                                      row->mapping.spans[var].end - row->origin};
    return mapping_meets(within_line, question_demands(&question, variables), variables);
}

/* The first line with a row that answers the question, or 0. */
static uint64_t answering_line(const Arguments *arguments, Question model) {
    const Text *document = arguments->document;
    Cursor *cursor = open_rows(arguments->spanner, document, true);
    const Row *row = cursor->next(cursor);
    while (row != NULL) {
        const Scratch scratch = scratch_begin();
        const uint64_t line = row->line;
        Question question = model;
        question.text = text_part(document, text_line(document, row->origin));
        const bool fits = arguments_question(arguments, &question, false);
        while (row != NULL && row->line == line && !(fits && row_answers(arguments, row, question)))
            row = cursor->next(cursor);
        scratch_end(scratch);
        if (row != NULL && row->line == line)
            return line;
    }
    return 0;
}

uint64_t telling_line(const Arguments *arguments, Question model, bool to_explain) {
    const Text *document = arguments->document;
    LineSearch search = {.arguments = arguments};
    /* Without demands the first row of any spanner answers, and listing is the faster way. */
    const bool any_row_answers = arguments->spans.count == 0 && !model.exact;
    if (any_row_answers || is_asked_by_listing(arguments->spanner)) {
        const uint64_t line = answering_line(arguments, model);
        if (line != 0)
            return line;
    } else {
        search = line_search_new(arguments);
    }
    if (to_explain)
        search.judge = judge_new(arguments->spanner, document);
    uint64_t best = 1;
    uint64_t most_promise = SPANS_DO_NOT_FIT;
    uint64_t number = 1;
    for (Pos start = 0; start < document->end && most_promise != ACCEPTED; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        Question question = model;
        question.text = text_part(document, line);
        const uint64_t promise = promise_of(&search, &question);
        scratch_end(scratch);
        if (promise > most_promise) {
            best = number;
            most_promise = promise;
        }
        start = line.end + 1;
    }
    return best;
}

static uint64_t first_line_without_row(const Spanner *spanner, const Text *document, Pos limit) {
    Cursor *cursor = open_rows(spanner, document, true);
    uint64_t matched = 0; /* all lines up to this one have a row */
    Pos next_line = 0;
    for (const Row *row; next_line < limit && (row = cursor->next(cursor)) != NULL;) {
        if (row->line > matched + 1)
            break;
        if (row->line > matched)
            next_line = text_line(document, row->origin).end + 1;
        matched = row->line;
    }
    return next_line < MIN(document->end, limit) ? matched + 1 : 0;
}

uint64_t first_unmatched_line(const Arguments *arguments, Pos limit) {
    const Text *document = arguments->document;
    if (is_asked_by_listing(arguments->spanner))
        return first_line_without_row(arguments->spanner, document, limit);
    const LineSearch search = line_search_new(arguments);
    uint64_t number = 1;
    for (Pos start = 0; start < MIN(document->end, limit); number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        const bool accepts = eval(search.gamma, text_part(document, line), NULL);
        scratch_end(scratch);
        if (!accepts)
            return number;
        start = line.end + 1;
    }
    return 0;
}
