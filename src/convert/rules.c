/* A rule's mappings grow from those of its root: wherever a variable is assigned, its conjuncts
 * are joined in, once each. Taking the components of the graph in order makes sure that a variable
 * is looked at only after all that could instantiate it. */
#include "convert/rules.h"

#include "automaton/algebra.h"
#include "automaton/quotient.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "automaton/walk.h"
#include "convert/paths.h"

/* NULL if a constrained variable has a pattern of its own as well. */
static const Node *nest_conjuncts(const RuleGraph *graph, const Node *node, size_t depth) {
    if (!node->has_variables)
        return node;
    if (depth > DEEPEST_TREE)
        fail_as(FAULT_TOO_LARGE, "this rule is more than %d operators deep", DEEPEST_TREE);
    if (node->kind == NODE_CAPTURE) {
        const Ids *conjuncts = &graph->conjuncts[variables_find(graph->variables, node->name)];
        if (conjuncts->count > 0) {
            const Node *body = graph->rule->conjuncts.at[conjuncts->at[0]].body;
            body =
                node_is_anything(node_body(node)) ? nest_conjuncts(graph, body, depth + 1) : NULL;
            return body == NULL ? NULL : node_capture(node->name, body, node->range);
        }
    }
    Nodes children = {0};
    for (uint32_t i = 0; i < node->count; i++) {
        PUSH(children, nest_conjuncts(graph, node->children[i], depth + 1));
        if (LAST(children) == NULL)
            return NULL;
    }
    return node_with(node, &children);
}

const Node *tree_rule_formula(const Rule *rule) {
    const RuleGraph *graph = rule_graph(rule);
    Range ignored;
    return tree_like_flaw(graph, &ignored) == NULL ? nest_conjuncts(graph, rule->root, 0) : NULL;
}

/* Joins in the conjuncts of a variable, for the mappings that assign it. */
static const Automaton *constrain(const RuleGraph *graph, const Automaton *so_far, uint32_t var) {
    for (size_t i = 0; i < graph->conjuncts[var].count; i++) {
        const Conjunct *conjunct = &graph->rule->conjuncts.at[graph->conjuncts[var].at[i]];
        const Node *rest[] = {node_capture(conjunct->variable, conjunct->body, NOWHERE),
                              node_anything()};
        const Node *whole[] = {
            node_anything(),
            node_repeat(node_concat(&(Nodes){rest, 2, 0}, NOWHERE), 0, 1, NOWHERE)};
        so_far =
            automaton_join(so_far, compact_automaton(node_concat(&(Nodes){whole, 2, 0}, NOWHERE)),
                           conjunct->variable);
    }
    return so_far;
}

static bool may_assign(const Automaton *trimmed, const char *variable) {
    const Var var = variables_find(trimmed->variables, variable);
    for (uint32_t i = 0; i < trimmed->edge_count; i++)
        if (trimmed->edges[i].label.kind == LABEL_OP && op_var(trimmed->edges[i].label.op) == var)
            return true;
    return false;
}

/* In a cycle the order depends on the mapping: split by which waiting variable is assigned. */
static const Automaton *constrain_cycle(const RuleGraph *graph, const Automaton *so_far,
                                        const Ids *waiting) {
    const Automaton *finished = NULL;
    for (size_t i = 0; i < waiting->count; i++) {
        const char *name = variable_name(graph->variables, (Var)waiting->at[i]);
        if (!may_assign(so_far, name))
            continue;
        Ids others = {0};
        ids_append(&others, waiting->at, waiting->count);
        others.at[i] = POP(others);
        const Automaton *assigned =
            constrain(graph, automaton_where(so_far, name, true), waiting->at[i]);
        assigned = constrain_cycle(graph, assigned, &others);
        finished = finished == NULL ? assigned : automaton_union(finished, assigned);
        so_far = automaton_where(so_far, name, false);
    }
    return finished == NULL ? so_far : tidy(automaton_union(finished, so_far));
}

static const Automaton *joined_automaton(const Rule *rule) {
    const RuleGraph *graph = rule_graph(rule);
    const Automaton *so_far = sequential_automaton(compact_automaton(rule->root));
    for (size_t i = 1; i < graph->components.count; i++) {
        const Ids *members = &graph->components.at[i];
        so_far = members->count == 1 ? constrain(graph, so_far, members->at[0])
                                     : constrain_cycle(graph, so_far, members);
    }
    return so_far;
}

const Automaton *rules_automaton(const Rules *rules) {
    Builder builder = {.variables = rules_variables(rules)};
    const State start = rules->count == 1 ? NO_STATE : add_state(&builder);
    for (size_t i = 0; i < rules->count; i++) {
        const Node *formula = tree_rule_formula(rules->at[i]);
        const Automaton *part =
            formula != NULL ? compact_automaton(formula) : joined_automaton(rules->at[i]);
        if (start == NO_STATE)
            return automaton_over(part, builder.variables);
        const State offset = builder_embed(&builder, part);
        for (State state = 0; state < part->state_count; state++)
            builder.final.at[offset + state] = part->final[state];
        add_edge(&builder, start, offset + part->start, EPSILON);
    }
    return builder_finish(&builder, start);
}

/* The formula with its outermost captures as bare variables; their bodies become conjuncts. */
static const Node *flattened(const Node *node, Rule *rule) {
    if (!node->has_variables || (node->kind == NODE_CAPTURE && node_is_anything(node_body(node))))
        return node;
    if (node->kind == NODE_CAPTURE) {
        PUSH(rule->conjuncts, {node->name, NOWHERE, node_body(node)});
        return node_capture(node->name, node_anything(), NOWHERE);
    }
    Nodes children = {0};
    for (uint32_t i = 0; i < node->count; i++)
        PUSH(children, flattened(node->children[i], rule));
    return node_with(node, &children);
}

Rules tree_rules(const Node *sequential) {
    const Nodes paths = functional_paths(sequential);
    Rules rules = {0};
    for (size_t i = 0; i < paths.count; i++) {
        Rule *rule = NEW(Rule);
        rule->root = flattened(paths.at[i], rule);
        for (size_t k = 0; k < rule->conjuncts.count; k++) {
            const Node *body = flattened(rule->conjuncts.at[k].body, rule);
            rule->conjuncts.at[k].body = body;
        }
        PUSH(rules, rule);
    }
    return rules;
}
