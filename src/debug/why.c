/* A "yes" is explained by an accepting run. A "no" has no such witness, and the automaton of a rule
 * or of an operator has states that mean nothing to the user. So those are explained through their
 * parts (why_rules.c, why_algebra.c), down to a formula or an automaton that the user wrote, and
 * that by the attempt that got furthest (why_not.c). */
#include "debug/reasons.h"

#include "debug/why_loser.h"

#include <string.h>

void append_explanation(Report *report, const Spanner *spanner, const Question *question) {
    const Explanation inner = explain(spanner, question);
    report_append(report, &inner.report);
}

/* Where `anywhere` has no operator to move into, it stands round rules, and moves into those. */
static const Spanner *without_outer_search(const Spanner *spanner) {
    while (spanner->derivation != NULL && explained_derivation(spanner) == NULL) {
        INVARIANT(spanner->derivation->operation == OPERATOR_ANYWHERE);
        const Spanner *inner = spanner->derivation->operands.at[0];
        if (inner->derivation == NULL)
            return spanner_searching(inner);
        spanner = inner; /* anywhere(anywhere(E)) is anywhere(E) */
    }
    return spanner;
}

/* False if the spanner has no parts to explain it by. */
static bool explain_parts(const Spanner *whole, const Question *question, Report *report) {
    const Spanner *spanner = without_outer_search(whole);
    const Question *own = question_over(question, whole->variables);
    if (spanner->kind == KIND_RULES) {
        explain_rules(spanner, own, report);
        return true;
    }
    const Derivation *derivation = explained_derivation(spanner);
    return derivation != NULL && explain_operator(derivation, own, report);
}

/* Either the formula has no such match at all, or the backtracker has passed it over. False if the
 * spanner is neither first() nor each(). */
static bool explain_pick(const Spanner *spanner, const Subject *subject, const Question *question,
                         Report *report) {
    Picking picking;
    if (!spanner_is_picked(spanner, &picking))
        return false;
    /* A variable that is projected away is free, even if the question is exact. */
    Question *own = question_over(question, spanner->variables);
    own->wordings = question->wordings;
    const Explanation all_ways = explain(spanner_of_formula(node_anywhere(subject->formula)), own);
    if (all_ways.mapping == NULL)
        report_append(report, &all_ways.report);
    else
        report_loser(subject, picking, own, report);
    return true;
}

static void report_stranger(const Spanner *spanner, const Question *question, const char *name,
                            Report *report) {
    const Names known = variables_names(spanner->variables);
    const char *guess = did_you_mean(name, &known);
    SAY(report, "the spanner has no variable %s", name);
    if (*guess != '\0')
        SAY(report, "%s", guess + strlen("\n"));
    const Demand demand = question->demands.at[variables_find(&question->named, name)];
    report_cursor(report, question->text, demand.span.start);
}

static bool demands_a_span(const Question *question) {
    EACH (demand, question->demands)
        if (demand->kind == DEMAND_SPAN)
            return true;
    return false;
}

/* A "yes" needs a sweep backward, and a "no" one forward. Either sweep decides, so we begin with
 * the one that is likely to be needed: who names spans mostly has them from a listing. */
Explanation explain(const Spanner *spanner, const Question *question) {
    const Subject *subject = question_subject(question, spanner);
    const Demand *demands = question_demands(question, subject->product->variables);
    const char *stranger = question_stranger(question, spanner->variables);
    Explanation result = {0};
    if (stranger == NULL && demands_a_span(question))
        result.mapping = report_accepting_run(subject, demands, &result.report);
    if (result.mapping != NULL)
        return result;
    Sweep *forward = sweep_new(subject->product, question->text, FORWARD);
    sweep_demand(forward, demands);
    result.furthest = sweep_furthest(forward);
    if (stranger != NULL)
        report_stranger(spanner, question, stranger, &result.report);
    else if (sweep_accepts(forward))
        result.mapping = report_accepting_run(subject, demands, &result.report);
    else if (!explain_pick(spanner, subject, question, &result.report) &&
             !explain_parts(spanner, question, &result.report))
        report_failure(subject, forward, demands, &result.report);
    return result;
}

/* What is inside all the filters and projections round a spanner. */
static const Spanner *unfiltered(const Spanner *spanner) {
    const Derivation *derivation = explained_derivation(spanner);
    if (derivation == NULL || !operator_filters(derivation->operation) ||
        derivation->operation == OPERATOR_MINUS)
        return spanner;
    return unfiltered(derivation->operands.at[0]);
}

/* A mapping that a filter keeps is its operand's, and so is the run that shows it. */
Explanation explain_filter_by_operand(const Spanner *spanner, const Question *question,
                                      const Span *mapping) {
    const char *stranger = question_stranger(question, spanner->variables);
    Explanation result = {0};
    if (stranger != NULL) {
        report_stranger(spanner, question, stranger, &result.report);
        return result;
    }
    Question *own = question_over(question, spanner->variables);
    if (mapping != NULL)
        question_demand_all(own, spanner->variables, mapping);
    const Explanation inner = explain(unfiltered(spanner), own);
    if (mapping != NULL) {
        INVARIANT(inner.mapping != NULL);
        return (Explanation){.mapping = mapping, .report = inner.report};
    }
    if (inner.mapping == NULL)
        return inner;
    result.furthest = question->text->end;
    const Derivation *derivation = explained_derivation(spanner);
    while (derivation->operation == OPERATOR_PROJECT)
        derivation = explained_derivation(derivation->operands.at[0]);
    explain_operator(derivation, own, &result.report);
    return result;
}
