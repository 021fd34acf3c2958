#include "debug/question.h"

#include "debug/walker.h"
#include "winner/lister.h"

Question question_blank(const Question *question) {
    return (Question){
        .text = question->text, .is_line = question->is_line, .offsets = question->offsets};
}

Subject *question_subject(const Question *question, const Spanner *spanner) {
    Subject *subject = subject_new(spanner, question->text, question->offsets);
    subject->is_line = question->is_line;
    return subject;
}

Demand *question_demands(const Question *question, const Variables *variables) {
    Demand *demands = NEW_ARRAY(Demand, variables_count(variables));
    for (Var var = 0; var < variables_count(variables); var++) {
        const Var named = variables_find(&question->named, variable_name(variables, var));
        if (named != NO_VAR)
            demands[var] = question->demands.at[named];
        else if (question->exact)
            demands[var] = (Demand){DEMAND_UNASSIGNED, UNASSIGNED};
    }
    return demands;
}

static bool has_variable(const Variables *variables, const char *name) {
    return variables != NULL && variables_find(variables, name) != NO_VAR;
}

const char *question_stranger(const Question *question, const Variables *variables) {
    for (Var var = 0; var < question->demands.count; var++) {
        const char *name = variable_name(&question->named, var);
        if (question->demands.at[var].kind == DEMAND_SPAN && !has_variable(variables, name))
            return name;
    }
    return NULL;
}

void question_demand(Question *question, const char *name, Demand demand) {
    const Var var = variables_add(&question->named, name);
    if (var == question->demands.count)
        PUSH(question->demands, demand);
    else
        question->demands.at[var] = demand;
}

void question_demand_all(Question *question, const Variables *variables, const Span *mapping) {
    for (Var var = 0; var < variables_count(variables); var++) {
        const DemandKind kind = span_is_assigned(mapping[var]) ? DEMAND_SPAN : DEMAND_UNASSIGNED;
        question_demand(question, variable_name(variables, var), (Demand){kind, mapping[var]});
    }
}

Question *question_over(const Question *question, const Variables *variables) {
    INVARIANT(question_stranger(question, variables) == NULL);
    Question *own = NEW(Question);
    *own = question_blank(question);
    const Demand *demands = question_demands(question, variables);
    for (Var var = 0; var < variables_count(variables); var++)
        if (demands[var].kind != DEMAND_NOTHING)
            question_demand(own, variable_name(variables, var), demands[var]);
    return own;
}

Question *question_narrowed(const Question *question, const Variables *kept,
                            const Variables *dropped) {
    Question *part = NEW(Question);
    *part = question_blank(question);
    for (Var var = 0; var < question->demands.count; var++) {
        const char *name = variable_name(&question->named, var);
        const Demand demand = question->demands.at[var];
        const bool is_ours = has_variable(kept, name) && !has_variable(dropped, name);
        if (is_ours || demand.kind != DEMAND_SPAN)
            question_demand(part, name, demand);
    }
    return part;
}

bool mapping_meets(const Span *mapping, const Demand *demands, const Variables *variables) {
    for (Var var = 0; var < variables_count(variables); var++) {
        const Span wanted = demands[var].span;
        if (demands[var].kind != DEMAND_NOTHING &&
            (mapping[var].start != wanted.start || mapping[var].end != wanted.end))
            return false;
    }
    return true;
}

/* first() and each() have so few mappings that it is cheapest to go through them. */
static const Span *find_picked_mapping(Picking picking, const Question *question) {
    const Demand *demands = question_demands(question, picking.variables);
    Lister *lister = pick_lister(picking, (EngineOptions){0});
    Cursor *cursor = lister->open(lister, (Input){.text = question->text});
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        if (mapping_meets(row->mapping.spans, demands, picking.variables))
            return row->mapping.spans;
    return NULL;
}

/* Each path of a sequential automaton is a run, so it can stand in for the product, and it is
 * much smaller than Thompson's. */
const Span *find_mapping(const Spanner *spanner, const Question *question) {
    if (question_stranger(question, spanner->variables) != NULL)
        return NULL;
    Picking picking;
    if (spanner_is_picked(spanner, &picking))
        return find_picked_mapping(picking, question);
    const Subject subject = {.product = sequential_automaton(spanner_compiled(spanner)),
                             .text = question->text};
    Walker *walker = walker_new(&subject, question_demands(question, spanner->variables));
    if (!walker_can_accept(walker, walker_start(walker)))
        return NULL;
    return walker_follow_briefly(walker, NULL, NULL);
}
