/* Theorem 4.7: the cycles of a functional simple rule can be removed.
 *
 * In a functional rule, an edge from x to y means that the span of y lies inside that of x. So the
 * variables of a cycle all have one span. The next variable of the cycle fills that span, which
 * leaves no room for anything else that a formula on the cycle names. Three things follow.
 *
 * 1. All that hangs below a cycle is empty. A cycle with a chord is empty itself, since one of its
 *    formulas holds the same span twice, side by side.
 * 2. The formulas of these variables read no letter, so only their words without letters count:
 *    the paper's ν. If a formula has none, the rule is unsatisfiable.
 * 3. What is left of a cycle says that its spans are equal, and one edge fewer still says so. Each
 *    edge back up a depth-first search is cut: its variable becomes `.*`, or ε in the formula of an
 *    empty variable.
 *
 *     rule(x & x: "a"* y z & y: x)     x and y are on a cycle, and z is empty
 *     rule(x & x: y z & y: x & z: "")  after ν
 *     rule(x & x: y z & y: .* & z: "") after the cut
 *
 * The paper's proof adds auxiliary variables instead, and loses the mapping of
 * rule(x y & x: y & y: x) on the empty document. */
#include "convert/cycles.h"

#include "convert/simplify.h"

typedef enum { PLAIN, ON_CYCLE, EMPTY } Colour;
typedef enum { UNSEEN, ON_PATH, FINISHED } Mark;

/* The arrays have an entry for each node of the graph, which stays that of the given rule. */
typedef struct {
    const RuleGraph *graph;
    const Node **bodies; /* as rewritten so far; NULL for a variable without a conjunct */
    Colour *colours;
    Mark *marks;
    Observer *observer;
    uint32_t scene;
} Removal;

/* The rule as it now stands. A conjunct that `doc` does not reach never applies, and is dropped. */
static const Rule *current_rule(const Removal *removal) {
    const RuleGraph *graph = removal->graph;
    Rule *rule = NEW(Rule);
    rule->root = graph->rule->root;
    for (Var var = 0; var < graph->document; var++)
        if (removal->bodies[var] != NULL && graph->component_of[var] != NO_ID)
            PUSH(rule->conjuncts, {rule_node_name(graph, var), NOWHERE, removal->bodies[var]});
    return rule;
}

/* One step, about a variable whose name `format` takes, or about NO_VAR. */
static void report(const Removal *removal, Var about, const char *format) {
    if (!observer_wants(removal->observer))
        return;
    static const char *const colour_names[] = {
        [PLAIN] = "", [ON_CYCLE] = "on a cycle", [EMPTY] = "empty"};
    const RuleGraph *now = rule_graph(current_rule(removal));
    Diagram *diagram = rule_diagram(now);
    Snapshot snapshot = {
        .text = format,
        .table = {.columns = 3},
        .source = {"the functional rule", removal->scene, .diagram = rule_diagram(removal->graph)},
        .result = {"as rewritten so far", removal->scene, .diagram = diagram}};
    if (about != NO_VAR)
        snapshot.text = textf(format, rule_node_name(removal->graph, about));
    TABLE_ADD(snapshot.table, "variable", "colour", "formula");
    for (uint32_t node = 0; node < now->document; node++) {
        DiagramNode *shown = &diagram->nodes.at[node];
        const Var var = variables_find(removal->graph->variables, shown->label);
        const Colour colour = removal->colours[var];
        TABLE_ADD(snapshot.table, shown->label, colour_names[colour],
                  shown->detail == NULL ? ".*" : shown->detail);
        shown->name = shown->label;
        if (colour != PLAIN)
            shown->label = textf("%s (%s)", shown->label, colour_names[colour]);
        if (var == about) {
            PUSH(snapshot.result.fresh.states, node);
            PUSH(snapshot.fresh_rows, node);
        }
    }
    observer_report(removal->observer, snapshot);
}

static size_t edges_within(const RuleGraph *graph, uint32_t component) {
    size_t count = 0;
    EACH (member, graph->components.at[component])
        EACH (successor, graph->successors[*member])
            if (graph->component_of[*successor] == component)
                count++;
    return count;
}

static bool has_empty_member(const Removal *removal, uint32_t component) {
    EACH (member, removal->graph->components.at[component])
        if (removal->colours[*member] == EMPTY)
            return true;
    return false;
}

/* Colours the members of a component, and their successors outside it as empty. */
static void paint(const Removal *removal, uint32_t component, Colour colour) {
    const RuleGraph *graph = removal->graph;
    EACH (member, graph->components.at[component]) {
        removal->colours[*member] = colour;
        EACH (successor, graph->successors[*member])
            if (graph->component_of[*successor] != component)
                removal->colours[*successor] = EMPTY;
    }
}

/* Phase 1. Components come before those that they lead to, so emptiness is handed down. */
static void colour_variables(const Removal *removal) {
    const RuleGraph *graph = removal->graph;
    for (uint32_t component = 1; component < graph->components.count; component++) {
        const Ids *members = &graph->components.at[component];
        const Var first = (Var)members->at[0];
        /* A cycle without a chord has as many edges as it has nodes. */
        const size_t edges = edges_within(graph, component);
        if (has_empty_member(removal, component)) {
            paint(removal, component, EMPTY);
            report(removal, first, "%s hangs below a cycle, so it is empty, as is all below it");
        } else if (edges > members->count) {
            paint(removal, component, EMPTY);
            report(removal, first,
                   "the cycle of %s has a chord, so it is empty, as is all below it");
        } else if (edges > 0) {
            paint(removal, component, ON_CYCLE);
            report(removal, first,
                   "the cycle of %s has one span, so all that hangs below it is empty");
        }
    }
}

/* Gives the replacement for a leaf of a span regex: letters, ε, an assertion or a variable. */
typedef const Node *(*LeafRewrite)(const Node *leaf, const void *data);

static const Node *rewrite_leaves(const Node *node, LeafRewrite rewrite, const void *data) {
    const Node *result;
    switch (node->kind) {
    case NODE_REPEAT:
        return simple_repeat(rewrite_leaves(node_body(node), rewrite, data), node->min, node->max);
    case NODE_CONCAT:
        result = node_empty(NOWHERE);
        for (uint32_t i = 0; i < node->count; i++)
            result = simple_concat(result, rewrite_leaves(node->children[i], rewrite, data));
        return result;
    case NODE_UNION:
        result = node_nothing();
        for (uint32_t i = 0; i < node->count; i++)
            result = simple_union(result, rewrite_leaves(node->children[i], rewrite, data));
        return result;
    default:
        return rewrite(node, data);
    }
}

static const Node *refuse_letters(const Node *leaf, const void *data) {
    (void)data;
    return leaf->kind == NODE_LETTERS ? node_nothing() : leaf;
}

/* The paper's ν. A variable without a conjunct is as if it had `.*`, which leaves ε. */
static const Node *words_without_letters(const Node *body) {
    return body == NULL ? node_empty(NOWHERE) : rewrite_leaves(body, refuse_letters, NULL);
}

/* Phase 2. False if the rule turns out to be unsatisfiable. */
static bool remove_letters(const Removal *removal) {
    for (Var var = 0; var < removal->graph->document; var++) {
        if (removal->colours[var] == PLAIN)
            continue;
        const Node *body = words_without_letters(removal->bodies[var]);
        /* The conjunct `x: x` means x{x{.*}}, which uses x twice. */
        const bool holds_itself =
            node_find_capture(body, rule_node_name(removal->graph, var)) != NULL;
        if (node_is_nothing(body) || holds_itself) {
            report(removal, var,
                   "the formula of %s must read a letter or holds itself: unsatisfiable");
            return false;
        }
        removal->bodies[var] = body;
        report(removal, var, "the formula of %s keeps only its words without letters");
    }
    return true;
}

typedef struct {
    const char *variable;
    const Node *replacement;
} Substitution;

static const Node *substitute(const Node *leaf, const void *data) {
    const Substitution *substitution = data;
    if (leaf->kind == NODE_CAPTURE && text_equal(leaf->name, substitution->variable))
        return substitution->replacement;
    return leaf;
}

static void cut_edge(const Removal *removal, Var from, Var to) {
    INVARIANT(removal->colours[from] != PLAIN); /* an edge back closes a cycle */
    const bool empty = removal->colours[from] == EMPTY;
    const Substitution substitution = {rule_node_name(removal->graph, to),
                                       empty ? node_empty(NOWHERE) : node_anything()};
    removal->bodies[from] = rewrite_leaves(removal->bodies[from], substitute, &substitution);
    report(removal, from,
           empty ? "the edge from %s back up the search path becomes ε"
                 : "the edge from %s back up the search path becomes .*");
}

/* Phase 3. The edges of the search itself stay, so every variable is still instantiated. */
static void cut_back_edges(const Removal *removal, uint32_t node) {
    removal->marks[node] = ON_PATH;
    EACH (successor, removal->graph->successors[node]) {
        if (removal->marks[*successor] == UNSEEN)
            cut_back_edges(removal, *successor);
        else if (removal->marks[*successor] == ON_PATH)
            cut_edge(removal, (Var)node, (Var)*successor);
    }
    removal->marks[node] = FINISHED;
}

const Rule *acyclic_rule(const Rule *functional, Observer *observer) {
    const RuleGraph *graph = rule_graph(functional);
    const uint32_t node_count = graph->document + 1;
    const Removal removal = {.graph = graph,
                             .bodies = NEW_ARRAY(const Node *, node_count),
                             .colours = NEW_ARRAY(Colour, node_count),
                             .marks = NEW_ARRAY(Mark, node_count),
                             .observer = observer,
                             .scene = observer_new_scene(observer)};
    for (Var var = 0; var < graph->document; var++) {
        const Conjunct *conjunct = rule_conjunct(graph, var, 0);
        removal.bodies[var] = conjunct == NULL ? NULL : conjunct->body;
    }
    report(&removal, NO_VAR, "a functional rule, without the conjuncts that doc does not reach");
    colour_variables(&removal);
    if (!remove_letters(&removal))
        return NULL;
    cut_back_edges(&removal, graph->document);
    return current_rule(&removal);
}
