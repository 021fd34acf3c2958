#include "convert/rules.h"

#include "automaton/thompson.h"
#include "automaton/walk.h"
#include "syntax/printer.h"
#include "text/spelling.h"

static void add_rule_variables(const Rule *rule, Variables *variables) {
    node_variables(rule->root, variables);
    for (size_t i = 0; i < rule->conjuncts.count; i++) {
        variables_add(variables, rule->conjuncts.at[i].variable);
        node_variables(rule->conjuncts.at[i].body, variables);
    }
}

const Variables *rules_variables(const Rules *rules) {
    Variables *variables = NEW(Variables);
    for (size_t i = 0; i < rules->count; i++)
        add_rule_variables(rules->at[i], variables);
    return variables;
}

static void add_successors(RuleGraph *graph, uint32_t node, const Node *formula) {
    const Names names = variables_names(formula_variables(formula));
    Ids *successors = &graph->successors[node];
    const size_t earlier = successors->count;
    for (size_t i = 0; i < names.count; i++) {
        const Var var = variables_find(graph->variables, names.at[i]);
        size_t place = 0;
        while (place < earlier && successors->at[place] != var)
            place++;
        if (place == earlier)
            PUSH(*successors, var);
    }
}

static void find_components(RuleGraph *graph) {
    Builder builder = {.variables = graph->variables};
    for (uint32_t node = 0; node <= graph->document; node++) {
        add_state(&builder);
        for (size_t i = 0; i < graph->successors[node].count; i++)
            add_edge(&builder, (State)node, (State)graph->successors[node].at[i], EPSILON);
    }
    graph->component_of = components(builder_finish(&builder, (State)graph->document));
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
    const uint32_t count = variables_count(variables);
    RuleGraph *graph = NEW(RuleGraph);
    *graph = (RuleGraph){.rule = rule,
                         .variables = variables,
                         .document = count,
                         .successors = NEW_ARRAY(Ids, count + 1),
                         .conjuncts = NEW_ARRAY(Ids, count + 1)};
    add_successors(graph, count, rule->root);
    for (uint32_t i = 0; i < rule->conjuncts.count; i++) {
        const Var var = variables_find(variables, rule->conjuncts.at[i].variable);
        PUSH(graph->conjuncts[var], i);
        add_successors(graph, var, rule->conjuncts.at[i].body);
    }
    find_components(graph);
    return graph;
}

static const char *node_name(const RuleGraph *graph, uint32_t node) {
    return node == graph->document ? "doc" : variable_name(graph->variables, (Var)node);
}

Diagram *rule_diagram(const RuleGraph *graph) {
    Diagram *diagram = NEW(Diagram);
    for (uint32_t node = 0; node <= graph->document; node++) {
        Names bodies = {0};
        if (node == graph->document)
            PUSH(bodies, rule_body_text(graph->rule->root));
        for (size_t i = 0; i < graph->conjuncts[node].count; i++)
            PUSH(bodies,
                 rule_body_text(graph->rule->conjuncts.at[graph->conjuncts[node].at[i]].body));
        PUSH(diagram->nodes,
             {.label = node_name(graph, node),
              .detail = bodies.count == 0 ? NULL : text_join(bodies.at, bodies.count, "  ∧  "),
              .shape = SHAPE_BOX,
              .start = node == graph->document,
              .emphasis = graph->component_of[node] == NO_ID ? EMPHASIS_FAINT : EMPHASIS_NONE});
        for (size_t i = 0; i < graph->successors[node].count; i++)
            PUSH(diagram->edges, {.from = node, .to = graph->successors[node].at[i], .label = ""});
    }
    return diagram;
}

static const Conjunct *conjunct_of(const RuleGraph *graph, uint32_t node, size_t which) {
    return &graph->rule->conjuncts.at[graph->conjuncts[node].at[which]];
}

/* Where the formula of `from` names `to`, in a simple rule. */
static Range mention(const RuleGraph *graph, uint32_t from, uint32_t to) {
    const Node *body =
        from == graph->document ? graph->rule->root : conjunct_of(graph, from, 0)->body;
    return node_find_capture(body, node_name(graph, to))->range;
}

const char *simple_flaw(const RuleGraph *graph, Range *where) {
    for (uint32_t node = 0; node < graph->document; node++)
        if (graph->conjuncts[node].count > 1) {
            *where = conjunct_of(graph, node, 1)->range;
            return textf("%s is constrained twice", node_name(graph, node));
        }
    return NULL;
}

typedef enum { UNSEEN, ON_PATH, FINISHED } Mark;

/* Leaves a cycle at the end of `path`, with its first node once more. */
static bool finds_cycle(const RuleGraph *graph, uint32_t node, Mark *marks, Ids *path) {
    if (marks[node] == FINISHED)
        return false;
    PUSH(*path, node);
    if (marks[node] == ON_PATH)
        return true;
    marks[node] = ON_PATH;
    for (size_t i = 0; i < graph->successors[node].count; i++)
        if (finds_cycle(graph, graph->successors[node].at[i], marks, path))
            return true;
    marks[node] = FINISHED;
    path->count--;
    return false;
}

const char *dag_like_flaw(const RuleGraph *graph, Range *where) {
    const char *flaw = simple_flaw(graph, where);
    Mark *marks = NEW_ARRAY(Mark, graph->document);
    Ids path = {0};
    for (uint32_t node = 0; node < graph->document && flaw == NULL; node++)
        if (finds_cycle(graph, node, marks, &path)) {
            Names names = {0};
            for (size_t i = 0; i < path.count; i++)
                if (names.count > 0 || path.at[i] == LAST(path))
                    PUSH(names, node_name(graph, path.at[i]));
            *where = mention(graph, path.at[path.count - 2], LAST(path));
            flaw = textf("its graph has the cycle %s", text_join(names.at, names.count, " → "));
        }
    return flaw;
}

const char *tree_like_flaw(const RuleGraph *graph, Range *where) {
    const char *flaw = dag_like_flaw(graph, where);
    if (flaw != NULL)
        return flaw;
    const char **parent = NEW_ARRAY(const char *, graph->document);
    for (uint32_t step = 0; step <= graph->document; step++) {
        const uint32_t node = step == 0 ? graph->document : step - 1;
        if (graph->component_of[node] == NO_ID && graph->conjuncts[node].count > 0) {
            *where = conjunct_of(graph, node, 0)->range;
            return textf("no path leads from doc to %s", node_name(graph, node));
        }
        for (size_t i = 0; i < graph->successors[node].count; i++) {
            const uint32_t child = graph->successors[node].at[i];
            if (parent[child] != NULL) {
                *where = mention(graph, node, child);
                return textf("%s has two parents, %s and %s", node_name(graph, child),
                             parent[child], node_name(graph, node));
            }
            parent[child] = node_name(graph, node);
        }
    }
    return NULL;
}
