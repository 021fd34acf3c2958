#include "command/line_choice.h"

#include "paper/eval.h"

/* How well a line answers the question; greater is better. */
#define ACCEPTED UINT64_MAX
enum { SPANS_DO_NOT_FIT = 0, SPANS_FIT = 1 };

typedef struct {
    const Arguments *arguments;
    const Automaton *automaton;
    Eval *gamma;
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
    const Demand *demands = question_demands(question, search->automaton->variables);
    if (eval(search->gamma, question->text, demands))
        return ACCEPTED;
    return search->judge != NULL ? judge_promise(search->judge, question) : SPANS_FIT;
}

uint64_t telling_line(const Arguments *arguments, Question model, bool to_explain) {
    const Text *document = arguments->document;
    LineSearch search = line_search_new(arguments);
    if (to_explain)
        search.judge = judge_new(arguments->spanner);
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

uint64_t first_unmatched_line(const Arguments *arguments, Pos limit) {
    const Text *document = arguments->document;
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
