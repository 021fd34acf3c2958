/* Cycle removal for functional simple rules. The variables of a cycle contain each other, so they
 * have one span and their formulas can read no letter. What hangs below a cycle is then empty, and
 * so is a cycle with a chord. Unlike the paper's proof, this needs no auxiliary variables. */
#include "convert/rules.h"

#include "automaton/thompson.h"
#include "convert/paths.h"
#include "convert/simplify.h"
#include "syntax/printer.h"

typedef enum { PLAIN, IN_CYCLE, EMPTY } Colour;
typedef enum { UNSEEN, ON_PATH, FINISHED } Mark;

typedef struct {
    const RuleGraph *graph;
    const Node **bodies; /* NULL for a variable without a conjunct */
    Colour *colours;
    Mark *marks;
    Observer *observer;
} Removal;

static const Rule *current_rule(const Removal *removal) {
    const RuleGraph *graph = removal->graph;
    Rule *rule = NEW(Rule);
    rule->root = graph->rule->root;
    for (Var var = 0; var < graph->document; var++)
        if (removal->bodies[var] != NULL && graph->component_of[var] != NO_ID)
            PUSH(rule->conjuncts,
                 {variable_name(graph->variables, var), NOWHERE, removal->bodies[var]});
    return rule;
}

static void step(const Removal *removal, uint32_t node, const char *format) {
    if (!observer_wants(removal->observer))
        return;
    static const char *const colour_names[] = {"", "on a cycle", "empty"};
    const Variables *variables = removal->graph->variables;
    const RuleGraph *now = rule_graph(current_rule(removal));
    Diagram *diagram = rule_diagram(now);
    Snapshot snapshot = {.text = node == NO_ID ? format
                                               : textf(format, variable_name(variables, (Var)node)),
                         .table = {.columns = 3},
                         .diagram = diagram};
    TABLE_ADD(snapshot.table, "variable", "colour", "formula");
    for (Var var = 0; var < now->document; var++) {
        DiagramNode *shown = &diagram->nodes.at[var];
        const Var old = variables_find(variables, shown->label);
        const char *colour = colour_names[removal->colours[old]];
        TABLE_ADD(snapshot.table, shown->label, colour,
                  shown->detail == NULL ? ".*" : shown->detail);
        shown->label = *colour == '\0' ? shown->label : textf("%s (%s)", shown->label, colour);
        shown->emphasis = old == node ? EMPHASIS_LIT : EMPHASIS_NONE;
    }
    observer_report(removal->observer, snapshot);
}

static void colour_cycles(const Removal *removal) {
    const RuleGraph *graph = removal->graph;
    for (uint32_t id = 1; id < graph->components.count; id++) {
        const Ids *members = &graph->components.at[id];
        size_t inner_edges = 0;
        bool below_cycle = false;
        for (size_t i = 0; i < members->count; i++) {
            const Ids *successors = &graph->successors[members->at[i]];
            below_cycle |= removal->colours[members->at[i]] == EMPTY;
            for (size_t k = 0; k < successors->count; k++)
                inner_edges += graph->component_of[successors->at[k]] == id;
        }
        if (inner_edges == 0 && !below_cycle)
            continue;
        const bool empty = below_cycle || inner_edges > members->count;
        for (size_t i = 0; i < members->count; i++) {
            const Ids *successors = &graph->successors[members->at[i]];
            removal->colours[members->at[i]] = empty ? EMPTY : IN_CYCLE;
            for (size_t k = 0; k < successors->count; k++)
                if (graph->component_of[successors->at[k]] != id)
                    removal->colours[successors->at[k]] = EMPTY;
        }
        step(removal, members->at[0],
             below_cycle ? "%s hangs below a cycle, so it is empty, as is all below it"
             : empty     ? "the cycle of %s has a chord, so it is empty, as is all below it"
                         : "the cycle of %s has one span, so all that hangs below it is empty");
    }
}

/* The paper's ν, the words without letters; or with a `variable`, the formula with that replaced.
 */
static const Node *rewritten(const Node *node, const char *variable, const Node *replacement) {
    const Node *result = node->kind == NODE_UNION ? node_nothing() : node_empty(NOWHERE);
    switch (node->kind) {
    case NODE_LETTERS:
        return variable == NULL ? node_nothing() : node;
    case NODE_CAPTURE:
        return variable != NULL && text_equal(node->name, variable) ? replacement : node;
    case NODE_REPEAT:
        return simple_repeat(rewritten(node_body(node), variable, replacement), node->min,
                             node->max);
    case NODE_CONCAT:
    case NODE_UNION:
        for (uint32_t i = 0; i < node->count; i++)
            result = (node->kind == NODE_UNION ? simple_union : simple_concat)(
                result, rewritten(node->children[i], variable, replacement));
        return result;
    default:
        return node;
    }
}

/* False if the rule turns out to be unsatisfiable. */
static bool remove_letters(const Removal *removal) {
    const RuleGraph *graph = removal->graph;
    for (Var var = 0; var < graph->document; var++) {
        if (removal->colours[var] == PLAIN)
            continue;
        const Node *body = removal->bodies[var];
        body = body == NULL ? node_empty(NOWHERE) : rewritten(body, NULL, NULL);
        if (node_is_nothing(body) ||
            node_find_capture(body, variable_name(graph->variables, var))) {
            step(removal, var,
                 "the formula of %s must read a letter or holds itself: unsatisfiable");
            return false;
        }
        removal->bodies[var] = body;
        step(removal, var, "the formula of %s keeps only its words without letters");
    }
    return true;
}

static void cut_back_edges(const Removal *removal, uint32_t node) {
    const RuleGraph *graph = removal->graph;
    removal->marks[node] = ON_PATH;
    for (size_t i = 0; i < graph->successors[node].count; i++) {
        const Var next = (Var)graph->successors[node].at[i];
        if (removal->marks[next] == UNSEEN) {
            cut_back_edges(removal, next);
        } else if (removal->marks[next] == ON_PATH) {
            const bool empty = removal->colours[node] == EMPTY;
            removal->bodies[node] =
                rewritten(removal->bodies[node], variable_name(graph->variables, next),
                          empty ? node_empty(NOWHERE) : node_anything());
            step(removal, node,
                 empty ? "the edge from %s back up the search path becomes ε"
                       : "the edge from %s back up the search path becomes .*");
        }
    }
    removal->marks[node] = FINISHED;
}

static void add_acyclic(Rules *rules, const Rule *functional, Observer *observer) {
    const RuleGraph *graph = rule_graph(functional);
    const uint32_t count = graph->document + 1;
    const Removal removal = {graph, NEW_ARRAY(const Node *, count), NEW_ARRAY(Colour, count),
                             NEW_ARRAY(Mark, count), observer};
    for (Var var = 0; var < graph->document; var++)
        if (graph->conjuncts[var].count > 0)
            removal.bodies[var] = functional->conjuncts.at[graph->conjuncts[var].at[0]].body;
    step(&removal, NO_ID, "a functional rule, without the conjuncts that doc does not reach");
    colour_cycles(&removal);
    if (!remove_letters(&removal))
        return;
    cut_back_edges(&removal, graph->document);
    PUSH(*rules, current_rule(&removal));
    task_reached(rules->count, "rules");
}

/* Functional span regexes whose union is this one. */
static Nodes functional_choices(const Node *formula) {
    Nodes choices = {0};
    if (functional_flaw(formula).node == NULL) {
        PUSH(choices, formula);
        return choices;
    }
    return functional_paths(sequential_formula(formula));
}

typedef struct {
    const RuleGraph *graph;
    Nodes *choices; /* for each node of the graph; `at` is NULL until they are needed */
    Rule chosen;
    Rules rules;
    Observer *observer;
} Expansion;

/* Chooses a functional formula for each variable that the choices so far instantiate. */
static void expand(Expansion *expansion, const Variables *instantiated, Var next) {
    const RuleGraph *graph = expansion->graph;
    Var var = NO_VAR;
    for (; next < variables_count(instantiated) && var == NO_VAR; next++) {
        var = variables_find(graph->variables, variable_name(instantiated, next));
        var = graph->conjuncts[var].count > 0 ? var : NO_VAR;
    }
    if (var == NO_VAR) {
        add_acyclic(&expansion->rules, &expansion->chosen, expansion->observer);
        return;
    }
    const Conjunct *conjunct = &graph->rule->conjuncts.at[graph->conjuncts[var].at[0]];
    if (expansion->choices[var].at == NULL)
        expansion->choices[var] = functional_choices(conjunct->body);
    for (size_t i = 0; i < expansion->choices[var].count; i++) {
        const Node *body = expansion->choices[var].at[i];
        Variables more = {0};
        variables_add_all(&more, instantiated);
        node_variables(body, &more);
        PUSH(expansion->chosen.conjuncts, {conjunct->variable, NOWHERE, body});
        expand(expansion, &more, next);
        expansion->chosen.conjuncts.count--;
    }
}

Rules dag_rules(const Rule *rule, Observer *observer) {
    Expansion expansion = {.graph = rule_graph(rule), .observer = observer};
    expansion.choices = NEW_ARRAY(Nodes, expansion.graph->document);
    const Nodes roots = functional_choices(rule->root);
    for (size_t i = 0; i < roots.count; i++) {
        expansion.chosen.root = roots.at[i];
        expand(&expansion, formula_variables(roots.at[i]), 0);
    }
    return expansion.rules;
}
