/* The graph of a rule, as section 4.3 of the paper defines it. */
#include "convert/rules.h"

#include "automaton/thompson.h"
#include "automaton/walk.h"
#include "syntax/printer.h"

static void add_rule_variables(const Rule *rule, Variables *variables) {
    node_variables(rule->root, variables);
    EACH (conjunct, rule->conjuncts) {
        variables_add(variables, conjunct->variable);
        node_variables(conjunct->body, variables);
    }
}

const Variables *rules_variables(const Rules *rules) {
    Variables *variables = NEW(Variables);
    EACH (rule, *rules)
        add_rule_variables(*rule, variables);
    return variables;
}

static bool is_among_first(const Ids *ids, size_t count, uint32_t id) {
    for (size_t i = 0; i < count; i++)
        if (ids->at[i] == id)
            return true;
    return false;
}

/* Adds an edge from the node to each variable of one of its formulas. */
static void add_successors(RuleGraph *graph, uint32_t node, const Node *formula) {
    const Names names = variables_names(formula_variables(formula));
    Ids *successors = &graph->successors[node];
    const size_t from_other_formulas = successors->count;
    EACH (name, names) {
        const Var var = variables_find(graph->variables, *name);
        if (!is_among_first(successors, from_other_formulas, var))
            PUSH(*successors, var);
    }
}

/* The graph as an automaton that starts at `doc`, so that the walks of walk.h apply to it. */
static const Automaton *as_automaton(const RuleGraph *graph) {
    Builder builder = {.variables = graph->variables};
    for (uint32_t node = 0; node <= graph->document; node++) {
        add_state(&builder);
        EACH (successor, graph->successors[node])
            add_edge(&builder, (State)node, (State)*successor, EPSILON);
    }
    return builder_finish(&builder, (State)graph->document);
}

static void find_components(RuleGraph *graph) {
    graph->component_of = components(as_automaton(graph));
    INVARIANT(graph->component_of[graph->document] == 0);
    for (uint32_t node = 0; node <= graph->document; node++) {
        const uint32_t component = graph->component_of[node];
        if (component == NO_ID)
            continue;
        while (graph->components.count <= component)
            PUSH(graph->components, {0});
        PUSH(graph->components.at[component], node);
    }
}

const RuleGraph *rule_graph(const Rule *rule) {
    Variables *variables = NEW(Variables);
    add_rule_variables(rule, variables);
    const uint32_t document = variables_count(variables);
    RuleGraph *graph = NEW(RuleGraph);
    *graph = (RuleGraph){.rule = rule,
                         .variables = variables,
                         .document = document,
                         .successors = NEW_ARRAY(Ids, document + 1),
                         .conjuncts = NEW_ARRAY(Ids, document + 1)};
    add_successors(graph, document, rule->root);
    for (uint32_t place = 0; place < rule->conjuncts.count; place++) {
        const Conjunct *conjunct = &rule->conjuncts.at[place];
        const Var var = variables_find(variables, conjunct->variable);
        PUSH(graph->conjuncts[var], place);
        add_successors(graph, var, conjunct->body);
    }
    find_components(graph);
    return graph;
}

const char *rule_node_name(const RuleGraph *graph, uint32_t node) {
    return node == graph->document ? "doc" : variable_name(graph->variables, (Var)node);
}

const Conjunct *rule_conjunct(const RuleGraph *graph, uint32_t node, size_t which) {
    const Ids *places = &graph->conjuncts[node];
    return which < places->count ? &graph->rule->conjuncts.at[places->at[which]] : NULL;
}

/* All that constrains a node, or NULL if nothing does. */
static const char *formulas_text(const RuleGraph *graph, uint32_t node) {
    if (node == graph->document)
        return rule_body_text(graph->rule->root);
    Names bodies = {0};
    for (size_t i = 0; i < graph->conjuncts[node].count; i++)
        PUSH(bodies, rule_body_text(rule_conjunct(graph, node, i)->body));
    return bodies.count == 0 ? NULL : text_join(bodies.at, bodies.count, "  ∧  ");
}

Diagram *rule_diagram(const RuleGraph *graph) {
    Diagram *diagram = NEW(Diagram);
    for (uint32_t node = 0; node <= graph->document; node++) {
        const bool reached = graph->component_of[node] != NO_ID;
        PUSH(diagram->nodes, {.label = rule_node_name(graph, node),
                              .detail = formulas_text(graph, node),
                              .shape = SHAPE_BOX,
                              .start = node == graph->document,
                              .is_variable = node != graph->document,
                              .colour = node,
                              .emphasis = reached ? EMPHASIS_NONE : EMPHASIS_FAINT});
        EACH (successor, graph->successors[node])
            PUSH(diagram->edges, {.from = node,
                                  .to = *successor,
                                  .label = "",
                                  .stroke = STROKE_OPERATION,
                                  .colour = *successor});
    }
    return diagram;
}
