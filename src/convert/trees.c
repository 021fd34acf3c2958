/* Tree-like rules and formulas are two ways to write the same nesting (Lemmas B.1 and B.2 of the
 * paper, and Theorem 4.10):
 *
 *     rule("a" x y & x: "b" z & z: "c")      "a" x{"b" z{"c"}} y{.*}
 *
 * From left to right, each conjunct moves into its variable. From right to left, each capture's
 * body moves out into a conjunct. That needs a formula that captures a variable in one place only,
 * so the formula is first split into its paths. */
#include "convert/rules.h"

#include "convert/paths.h"

static bool names_constrained_variable(const RuleGraph *graph, const Node *node) {
    Variables named = {0};
    node_variables(node, &named);
    for (Var var = 0; var < variables_count(&named); var++) {
        const Var in_graph = variables_find(graph->variables, variable_name(&named, var));
        if (rule_conjunct(graph, in_graph, 0) != NULL)
            return true;
    }
    return false;
}

/* The formula with the conjunct of each variable as the body of its capture, and so on downwards.
 * NULL if such a capture has a pattern already, or if a new one would change a backtracker's
 * choice. */
static const Node *with_conjuncts_inside(const RuleGraph *graph, const Node *node, size_t depth) {
    if (!node->has_variables)
        return node;
    if (depth > DEEPEST_TREE)
        fail_as(FAULT_TOO_LARGE, "this rule is more than %d operators deep", DEEPEST_TREE);
    if (kind_is_beyond_thompson(node->kind))
        return names_constrained_variable(graph, node) ? NULL : node;
    const Conjunct *conjunct = NULL;
    if (node->kind == NODE_CAPTURE)
        conjunct = rule_conjunct(graph, variables_find(graph->variables, node->name), 0);
    if (conjunct != NULL) {
        if (!node_is_anything(node_body(node)))
            return NULL;
        const Node *body = with_conjuncts_inside(graph, conjunct->body, depth + 1);
        return body == NULL ? NULL : node_capture(node->name, body, node->range);
    }
    Nodes children = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *child = with_conjuncts_inside(graph, node->children[i], depth + 1);
        if (child == NULL)
            return NULL;
        PUSH(children, child);
    }
    return node_with(node, &children);
}

const Node *tree_rule_formula(const Rule *rule) {
    const RuleGraph *graph = rule_graph(rule);
    Range where;
    if (tree_like_flaw(graph, &where) != NULL)
        return NULL;
    return with_conjuncts_inside(graph, rule->root, 0);
}

/* The formula with its outermost captures as bare variables. Their bodies, as they are, become
 * conjuncts of the rule. */
static const Node *with_bodies_outside(const Node *node, Rule *rule) {
    if (!node->has_variables)
        return node;
    if (node->kind == NODE_CAPTURE) {
        if (node_is_anything(node_body(node)))
            return node;
        PUSH(rule->conjuncts, {node->name, NOWHERE, node_body(node)});
        return node_capture(node->name, node_anything(), NOWHERE);
    }
    Nodes children = {0};
    for (uint32_t i = 0; i < node->count; i++)
        PUSH(children, with_bodies_outside(node->children[i], rule));
    return node_with(node, &children);
}

static const Rule *rule_of_path(const Node *path) {
    Rule *rule = NEW(Rule);
    rule->root = with_bodies_outside(path, rule);
    /* The conjuncts are their own work list: a body may add more, and so move them. */
    for (size_t i = 0; i < rule->conjuncts.count; i++) {
        const Node *body = with_bodies_outside(rule->conjuncts.at[i].body, rule);
        rule->conjuncts.at[i].body = body;
    }
    return rule;
}

Rules tree_rules(const Node *sequential) {
    const Nodes paths = functional_paths(sequential);
    Rules rules = {0};
    EACH (path, paths)
        PUSH(rules, rule_of_path(*path));
    return rules;
}
