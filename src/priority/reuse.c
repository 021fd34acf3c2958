#include "priority/reuse.h"

typedef struct {
    const Variables *variables;
    bool *reusable;
    bool *assigned; /* by some path to the node that is being visited */
    Ids order;      /* those variables, in the order in which they were marked */
} Survey;

static void mark(Survey *survey, Var var) {
    if (!survey->assigned[var])
        PUSH(survey->order, var);
    survey->assigned[var] = true;
}

static void assign(Survey *survey, const char *name, bool repeated) {
    const Var var = variables_find(survey->variables, name);
    if (repeated || survey->assigned[var])
        survey->reusable[var] = true;
    mark(survey, var);
}

static void visit(Survey *survey, const Node *node, bool repeated);

/* No branch sees what another assigns, but what follows the union sees all of it. */
static void visit_branches(Survey *survey, const Node *choice, bool repeated) {
    const size_t before = survey->order.count;
    Ids in_any = {0};
    for (uint32_t i = 0; i < choice->count; i++) {
        visit(survey, choice->children[i], repeated);
        while (survey->order.count > before) {
            const uint32_t var = POP(survey->order);
            survey->assigned[var] = false;
            PUSH(in_any, var);
        }
    }
    EACH (var, in_any)
        mark(survey, (Var)*var);
}

static void visit_dialect(Survey *survey, const Node *dialect, bool repeated) {
    if (node_find_capture(dialect, NULL)->group == LISTED_GROUP)
        return;
    Variables own = {0};
    node_variables(dialect, &own);
    for (Var var = 0; var < variables_count(&own); var++)
        assign(survey, variable_name(&own, var), repeated);
}

static void visit(Survey *survey, const Node *node, bool repeated) {
    if (!node->has_variables)
        return;
    if (node->kind == NODE_UNION) {
        visit_branches(survey, node, repeated);
        return;
    }
    if (node->kind == NODE_DIALECT) {
        visit_dialect(survey, node, repeated);
        return;
    }
    if (node->kind == NODE_CAPTURE && node->group == 0)
        assign(survey, node->name, repeated);
    if (node->kind == NODE_REPEAT && node->max > 1)
        repeated = true;
    for (uint32_t i = 0; i < node->count; i++)
        visit(survey, node->children[i], repeated);
}

const bool *reusable_variables(const Node *formula, const Variables *variables) {
    const uint32_t count = variables_count(variables);
    Survey survey = {variables, NEW_ARRAY(bool, count), NEW_ARRAY(bool, count), {0}};
    visit(&survey, formula, false);
    return survey.reusable;
}
