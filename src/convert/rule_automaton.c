/* The meaning of a rule (section 3.3 of the paper), as an automaton.
 *
 * A conjunct applies only once its variable is *instantiated*: assigned by the root formula, or by
 * a conjunct that applies already. So the mappings grow from those of the root. For each variable
 * in turn, those mappings that assign it are joined with its conjuncts, and the others stay as they
 * are. One join does both, if the variable is tied: assigned on both sides or on neither.
 *
 *     rule((x | "b") & x: "a" y)   is the join of   x{.*} | "b"   and   .* (x{"a" y{.*}} .*)?
 *
 * A variable must have its turn after all that could instantiate it. Taking the components of the
 * rule's graph in order sees to that, except within a cycle, where the order depends on the
 * mapping. */
#include "convert/rules.h"

#include "automaton/algebra.h"
#include "automaton/quotient.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "automaton/walk.h"

static const Node *concat_of(const Node *first, const Node *second) {
    const Node *parts[] = {first, second};
    return node_concat(&(Nodes){.at = parts, .count = COUNT_OF(parts)}, NOWHERE);
}

/* For `x: body`, the formula .* (x{body} .*)?: either x is unassigned, or the conjunct holds. */
static const Node *conjunct_formula(const Conjunct *conjunct) {
    const Node *capture = node_capture(conjunct->variable, conjunct->body, NOWHERE);
    const Node *if_assigned = node_repeat(concat_of(capture, node_anything()), 0, 1, NOWHERE);
    return concat_of(node_anything(), if_assigned);
}

/* Applies the conjuncts of a variable to the mappings that assign it. */
static const Automaton *constrain(const RuleGraph *graph, const Automaton *so_far, Var var) {
    for (size_t i = 0; i < graph->conjuncts[var].count; i++) {
        const Conjunct *conjunct = rule_conjunct(graph, var, i);
        so_far = automaton_join(so_far, compact_automaton(conjunct_formula(conjunct)),
                                conjunct->variable);
    }
    return so_far;
}

/* For a trim sequential automaton: whether some mapping assigns the variable. */
static bool may_assign(const Automaton *automaton, const char *variable) {
    const Var var = variables_find(automaton->variables, variable);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind == LABEL_OP && op_var(label->op) == var)
            return true;
    }
    return false;
}

static Ids all_but(const Ids *ids, size_t place) {
    Ids others = {0};
    ids_append(&others, ids->at, ids->count);
    others.at[place] = LAST(others);
    others.count--;
    return others;
}

/* Applies the conjuncts of the variables of a cycle that are still `waiting` for their turn. The
 * mappings are split by the first of those that they assign. That one has its turn, which may
 * instantiate any of the others. A mapping that assigns none of them is finished. */
static const Automaton *constrain_cycle(const RuleGraph *graph, const Automaton *so_far,
                                        const Ids *waiting) {
    const Automaton *finished = NULL;
    for (size_t i = 0; i < waiting->count; i++) {
        const Var var = (Var)waiting->at[i];
        const char *name = variable_name(graph->variables, var);
        if (!may_assign(so_far, name))
            continue;
        const Ids others = all_but(waiting, i);
        const Automaton *part = constrain(graph, automaton_where(so_far, name, true), var);
        part = constrain_cycle(graph, part, &others);
        finished = finished == NULL ? part : automaton_union(finished, part);
        so_far = automaton_where(so_far, name, false);
    }
    return finished == NULL ? so_far : tidy(automaton_union(finished, so_far));
}

static const Automaton *joined_automaton(const Rule *rule) {
    const RuleGraph *graph = rule_graph(rule);
    const Automaton *so_far = sequential_automaton(compact_automaton(rule->root));
    for (size_t i = 1; i < graph->components.count; i++) { /* component 0 is the root */
        const Ids *members = &graph->components.at[i];
        if (members->count == 1)
            so_far = constrain(graph, so_far, (Var)members->at[0]);
        else
            so_far = constrain_cycle(graph, so_far, members);
    }
    return so_far;
}

/* A tree-like rule is a formula, and needs no join. That keeps its evaluation polynomial, as
 * Theorem 5.9 promises. */
static const Automaton *rule_automaton(const Rule *rule) {
    const Node *formula = tree_rule_formula(rule);
    return formula != NULL ? compact_automaton(formula) : joined_automaton(rule);
}

const Automaton *rules_automaton(const Rules *rules) {
    const Variables *variables = rules_variables(rules);
    if (rules->count == 1)
        return automaton_over(rule_automaton(rules->at[0]), variables);
    Builder builder = {.variables = variables};
    const State start = add_state(&builder);
    EACH (rule, *rules) {
        const Automaton *part = rule_automaton(*rule);
        const State offset = builder_embed(&builder, part);
        for (State state = 0; state < part->state_count; state++)
            builder.final.at[offset + state] = part->final[state];
        add_edge(&builder, start, offset + part->start, EPSILON);
    }
    return builder_finish(&builder, start);
}

bool rules_are_beyond_thompson(const Rules *rules) {
    EACH (rule, *rules) {
        if ((*rule)->root->beyond_thompson)
            return true;
        EACH (conjunct, (*rule)->conjuncts)
            if (conjunct->body->beyond_thompson)
                return true;
    }
    return false;
}

/* A conjunct speaks only of a span that is assigned already, so it needs no search of its own. */
Rules rules_anywhere(const Rules *rules, const char *variable) {
    Rules searching = {0};
    EACH (rule, *rules) {
        Rule *wider = duplicate(*rule, 1, sizeof **rule);
        if (variable != NULL)
            wider->root = node_capture(variable, wider->root, wider->root->range);
        wider->root = node_anywhere(wider->root);
        PUSH(searching, wider);
    }
    return searching;
}
