#include "debug/lists.h"

#include "automaton/repeated.h"
#include "convert/irregular.h"
#include "debug/reasons.h"
#include "debug/walker.h"

/* Of a longer list, a sentence has only the first spans. */
enum { MOST_SPANS_TOLD = 12 };

Subject *subject_asked(const Subject *subject, const Question *question) {
    const Variables *variables = subject->product->variables;
    const Demand *demands = question_demands(question, variables);
    bool *sought = NEW_ARRAY(bool, variables_count(variables));
    for (Var var = 0; var < variables_count(variables); var++)
        sought[var] = demands[var].kind == DEMAND_SPAN;
    Subject *asked = duplicate(subject, 1, sizeof *subject);
    asked->runs = runs_choosing_spans(subject->runs, sought);
    asked->product = asked->runs->product;
    return asked;
}

const Spanner *multi_unpicked(const Spanner *multi) {
    Picking picking;
    if (!spanner_is_picked(regular_part(multi), &picking))
        return multi;
    const Node *search = node_anywhere(formula_in_one_source(picking.formula));
    return irregular_round(multi, spanner_of_formula(search));
}

const char *lists_text(const Subject *subject, ListBuilder *lists, bool with_open) {
    const Variables *variables = subject->product->variables;
    const Mapping mapping = list_builder_finish(lists);
    Names parts = {0};
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(mapping, var);
        Names spans = {0};
        for (size_t i = 0; i < MIN(list.count, MOST_SPANS_TOLD); i++)
            PUSH(spans, span_text(subject->text, list.at[i], subject->offsets, SHORT_QUOTE));
        if (list.count > MOST_SPANS_TOLD)
            PUSH(spans, textf("and %zu more", list.count - MOST_SPANS_TOLD));
        EACH (open, lists->open)
            if (with_open && open->variable == var)
                PUSH(spans, span_text(subject->text, open->span, subject->offsets, SHORT_QUOTE));
        PUSH(parts, textf("%s = %s", variable_name(variables, var),
                          spans.count == 0 ? "⊥" : text_join(spans.at, spans.count, ", ")));
    }
    return parts.count == 0 ? "the empty mapping" : text_join(parts.at, parts.count, "; ");
}

ListExplanation explain_lists(const Spanner *multi, const Question *question) {
    const Subject *subject = subject_asked(question_subject(question, multi), question);
    const Demand *demands = question_demands(question, subject->product->variables);
    ListExplanation result = {0};
    ListBuilder lists = list_builder_new(multi->variables);
    result.accepts = report_run_with_lists(subject, demands, &lists, &result.report);
    if (result.accepts) {
        result.mapping = list_builder_finish(&lists);
        return result;
    }
    Sweep *forward = sweep_new(subject->product, question->text, FORWARD);
    sweep_demand(forward, demands);
    result.furthest = sweep_furthest(forward);
    report_failure(subject, forward, demands, &result.report);
    return result;
}
