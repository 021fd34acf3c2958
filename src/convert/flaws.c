/* The definitions of sequential and functional formulas compare Var(φ), the variables of a
 * subformula, with those of its neighbours. One walk from left to right lists the captures in the
 * order in which they end. Those of a subformula are then a stretch of that list, so no set has to
 * be passed up the tree.
 *
 * Two cases go beyond the paper's text. A variable inside itself, as in x{x{"a"}}, is not
 * sequential. A counted repetition is judged as if it were written out: x{"a"}? is sequential but
 * not functional, and x{"a"}{2} is neither.
 *
 * An atomic group and a look-ahead are judged as their bodies are. A negated look assigns nothing.
 * A dialect assigns each of its names at most once, whatever its groups do, and so is sequential.
 */
#include "convert/flaws.h"

typedef enum { WANT_SEQUENTIAL, WANT_FUNCTIONAL } Wanted;

typedef struct {
    Wanted wanted;
    Variables variables;
    Ids captures;       /* the variables of the captures that have ended so far */
    Ids latest_capture; /* for each variable, the length of `captures` when it was last added */
    Flaw flaw;
} Check;

static bool passes(Check *check, const Node *node);

/* Records the flaw, whose `format` takes the variable's name. Returns false, as passes() does. */
static bool flawed(Check *check, const Node *node, const char *format, Var var) {
    check->flaw = (Flaw){node, textf(format, variable_name(&check->variables, var))};
    return false;
}

/* Var(φ), sorted, for the subformula that was entered when there were `first` captures. */
static Ids variables_since(const Check *check, size_t first) {
    Ids variables = {0};
    if (first < check->captures.count)
        ids_append(&variables, check->captures.at + first, check->captures.count - first);
    ids_sort_unique(&variables);
    return variables;
}

/* The least variable that just one of two sorted sets has, or NO_VAR if they are equal. */
static Var first_difference(const Ids *left, const Ids *right) {
    size_t same = 0;
    while (same < left->count && same < right->count && left->at[same] == right->at[same])
        same++;
    const uint32_t next_left = same < left->count ? left->at[same] : NO_VAR;
    const uint32_t next_right = same < right->count ? right->at[same] : NO_VAR;
    return (Var)MIN(next_left, next_right);
}

/* In a functional formula, all branches of a union have the same variables. */
static bool union_passes(Check *check, const Node *node) {
    Ids of_first_branch = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const size_t before = check->captures.count;
        if (!passes(check, node->children[i]))
            return false;
        if (check->wanted != WANT_FUNCTIONAL)
            continue;
        const Ids of_branch = variables_since(check, before);
        if (i == 0)
            of_first_branch = of_branch;
        const Var var = first_difference(&of_first_branch, &of_branch);
        if (var != NO_VAR)
            return flawed(check, node, "only some branches of this union assign %s", var);
    }
    return true;
}

/* The parts of a concatenation have no variable in common. */
static bool concat_passes(Check *check, const Node *node) {
    Interner of_earlier_parts = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const size_t before = check->captures.count;
        if (!passes(check, node->children[i]))
            return false;
        const Ids of_part = variables_since(check, before);
        EACH (var, of_part)
            if (!intern_new(&of_earlier_parts, var, sizeof *var))
                return flawed(check, node, "two parts of this concatenation use %s", (Var)*var);
    }
    return true;
}

/* A body with variables is taken at most once, and in a functional formula exactly once. */
static bool repetition_passes(Check *check, const Node *node) {
    const size_t before = check->captures.count;
    if (!passes(check, node_body(node)))
        return false;
    if (check->captures.count == before) /* all its captures are in negated looks */
        return true;
    const Var var = (Var)LAST(check->captures);
    if (node->max > 1)
        return flawed(check, node, "this repetition uses %s again in each round", var);
    if (check->wanted == WANT_FUNCTIONAL && node->min != 1)
        return flawed(check, node, "this part is optional, so %s may stay unassigned", var);
    return true;
}

static Var variable_called(Check *check, const char *name) {
    const Var var = variables_add(&check->variables, name);
    if (var == check->latest_capture.count)
        PUSH(check->latest_capture, 0);
    return var;
}

static void add_capture(Check *check, Var var) {
    PUSH(check->captures, var);
    check->latest_capture.at[var] = (uint32_t)check->captures.count;
}

static bool capture_passes(Check *check, const Node *node) {
    const size_t before = check->captures.count;
    if (!passes(check, node_body(node)))
        return false;
    const Var var = variable_called(check, node->name);
    if (check->latest_capture.at[var] > before)
        return flawed(check, node, "%s is used inside itself", var);
    add_capture(check, var);
    return true;
}

static bool is_negated_look(const Node *node) {
    return node->kind == NODE_LOOK && node->look.negated;
}

static bool look_passes(Check *check, const Node *node) {
    if (!is_negated_look(node))
        return passes(check, node_body(node));
    if (check->wanted != WANT_FUNCTIONAL)
        return true;
    const Var var = variable_called(check, node_find_capture(node, NULL)->name);
    return flawed(check, node, "a negated look never assigns %s", var);
}

/* Whether every way through a part of a dialect sets some group of this name. */
static bool always_sets(const Node *node, const char *name) {
    if (!node->has_variables || is_negated_look(node))
        return false;
    if (node->kind == NODE_CAPTURE && text_equal(node->name, name))
        return true;
    if (node->kind == NODE_REPEAT && node->min == 0)
        return false;
    uint32_t setting = 0;
    for (uint32_t i = 0; i < node->count; i++)
        if (always_sets(node->children[i], name))
            setting++;
    return node->kind == NODE_UNION ? setting == node->count : setting > 0;
}

static bool dialect_passes(Check *check, const Node *node) {
    Variables names = {0};
    node_variables(node, &names);
    for (Var own = 0; own < variables_count(&names); own++) {
        const char *name = variable_name(&names, own);
        const Var var = variable_called(check, name);
        task_poll();
        if (check->wanted == WANT_FUNCTIONAL && !always_sets(node, name))
            return flawed(check, node_find_capture(node, name), "the group %s may stay unset", var);
        add_capture(check, var);
    }
    return true;
}

static bool passes(Check *check, const Node *node) {
    if (!node->has_variables)
        return true;
    task_poll();
    switch (node->kind) {
    case NODE_UNION:
        return union_passes(check, node);
    case NODE_CONCAT:
        return concat_passes(check, node);
    case NODE_REPEAT:
        return repetition_passes(check, node);
    case NODE_LOOK:
        return look_passes(check, node);
    case NODE_ATOMIC:
        return passes(check, node_body(node));
    case NODE_DIALECT:
        return dialect_passes(check, node);
    default:
        INVARIANT(node->kind == NODE_CAPTURE);
        return capture_passes(check, node);
    }
}

static Flaw flaw_of(const Node *formula, Wanted wanted) {
    Check check = {.wanted = wanted};
    passes(&check, formula);
    return check.flaw;
}

Flaw sequential_flaw(const Node *formula) {
    return flaw_of(formula, WANT_SEQUENTIAL);
}

Flaw functional_flaw(const Node *formula) {
    return flaw_of(formula, WANT_FUNCTIONAL);
}

Flaw span_regex_flaw(const Node *formula) {
    if (formula->beyond_thompson)
        return (Flaw){node_find_beyond_thompson(formula),
                      "a span regex has no look-around, atomic group or other engine's regex"};
    if (!formula->has_variables)
        return (Flaw){0};
    if (formula->kind == NODE_CAPTURE && !node_is_anything(node_body(formula)))
        return (Flaw){formula, textf("%s captures something other than .*", formula->name)};
    for (uint32_t i = 0; i < formula->count; i++) {
        const Flaw flaw = span_regex_flaw(formula->children[i]);
        if (flaw.node != NULL)
            return flaw;
    }
    return (Flaw){0};
}

bool has_ordered_captures(const Node *formula) {
    if (!formula->has_variables || !formula->beyond_thompson)
        return false;
    if (kind_is_beyond_thompson(formula->kind))
        return true;
    for (uint32_t i = 0; i < formula->count; i++)
        if (has_ordered_captures(formula->children[i]))
            return true;
    return false;
}
