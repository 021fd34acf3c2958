/* The syntactic classes of formulas. A counted repetition is judged as if written out. */
#include "convert/paths.h"

typedef struct {
    bool functional; /* otherwise sequential */
    Variables variables;
    Ids last_seen; /* for each variable: its latest capture, in order of visiting from 1 */
    Ids visited;   /* the variables of the captures so far */
    Flaw flaw;
} Check;

static bool flawed(Check *check, const Node *node, const char *format, Var var) {
    check->flaw = (Flaw){node, textf(format, variable_name(&check->variables, var))};
    return false;
}

static Ids variables_since(const Check *check, size_t first) {
    Ids variables = {0};
    if (first < check->visited.count)
        ids_append(&variables, check->visited.at + first, check->visited.count - first);
    ids_sort_unique(&variables);
    return variables;
}

static Var first_difference(const Ids *left, const Ids *right) {
    size_t i = 0;
    while (i < left->count && i < right->count && left->at[i] == right->at[i])
        i++;
    const uint32_t a = i < left->count ? left->at[i] : NO_VAR;
    const uint32_t b = i < right->count ? right->at[i] : NO_VAR;
    return (Var)MIN(a, b);
}

static bool passes(Check *check, const Node *node);

static bool union_passes(Check *check, const Node *node) {
    Ids first = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const size_t before = check->visited.count;
        if (!passes(check, node->children[i]))
            return false;
        if (!check->functional)
            continue;
        const Ids own = variables_since(check, before);
        first = i == 0 ? own : first;
        const Var var = first_difference(&first, &own);
        if (var != NO_VAR)
            return flawed(check, node, "only some branches of this union assign %s", var);
    }
    return true;
}

static bool concat_passes(Check *check, const Node *node) {
    Interner earlier = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const size_t before = check->visited.count;
        if (!passes(check, node->children[i]))
            return false;
        const Ids own = variables_since(check, before);
        for (size_t k = 0; k < own.count; k++)
            if (!intern_new(&earlier, &own.at[k], sizeof own.at[k]))
                return flawed(check, node, "two parts of this concatenation use %s",
                              (Var)own.at[k]);
    }
    return true;
}

static bool passes(Check *check, const Node *node) {
    if (!node->has_variables)
        return true;
    task_poll();
    if (node->kind == NODE_UNION || node->kind == NODE_CONCAT)
        return node->kind == NODE_UNION ? union_passes(check, node) : concat_passes(check, node);
    const size_t before = check->visited.count;
    if (!passes(check, node_body(node)))
        return false;
    if (node->kind == NODE_REPEAT) {
        const Var var = (Var)LAST(check->visited);
        if (node->max > 1)
            return flawed(check, node, "this repetition uses %s again in each round", var);
        return !check->functional || node->min == 1 ||
               flawed(check, node, "this part is optional, so %s may stay unassigned", var);
    }
    const Var var = variables_add(&check->variables, node->name);
    if (var == check->last_seen.count)
        PUSH(check->last_seen, 0);
    if (check->last_seen.at[var] > before)
        return flawed(check, node, "%s is used inside itself", var);
    PUSH(check->visited, var);
    check->last_seen.at[var] = (uint32_t)check->visited.count;
    return true;
}

static Flaw flaw_of(const Node *formula, bool functional) {
    Check check = {.functional = functional};
    passes(&check, formula);
    return check.flaw;
}

Flaw sequential_flaw(const Node *formula) {
    return flaw_of(formula, false);
}

Flaw functional_flaw(const Node *formula) {
    return flaw_of(formula, true);
}

Flaw span_regex_flaw(const Node *formula) {
    if (formula->kind == NODE_CAPTURE && !node_is_anything(node_body(formula)))
        return (Flaw){formula, textf("%s captures something other than .*", formula->name)};
    Flaw flaw = {0};
    for (uint32_t i = 0; i < formula->count && formula->has_variables && flaw.node == NULL; i++)
        flaw = span_regex_flaw(formula->children[i]);
    return flaw;
}
