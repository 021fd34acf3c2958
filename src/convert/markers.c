/* The last containment of Theorem 4.5: every automaton is a union of projections of joins of
 * formulas. Spans that overlap are beyond one formula, but their ends are not. So each operation
 * becomes a *marker*, an auxiliary variable that captures the empty span where the operation took
 * place. Empty spans never overlap, so the marked automaton has a formula (Theorem 4.4). A join
 * then stretches each variable from its first marker to its second, and a projection drops the
 * markers. For x on "ab" and y on "bc" in "abc":
 *
 *     project(join(x_start{} "a" y_start{} "b" x_end{} "c" y_end{},
 *                  .* x{x_start{} .* x_end{}} .*,
 *                  .* y{y_start{} .* y_end{}} .*), x, y)
 *
 * The join would make up a span for a variable that the formula leaves unassigned. So the paths of
 * the formula are grouped by their domain, and each group is joined for its own variables only. */
#include "convert/markers.h"

#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "convert/eliminate.h"
#include "convert/paths.h"
#include "convert/simplify.h"

/* Markers are numbered as the operations that they stand for. */
static Var marker_of(Op op) {
    return (Var)op;
}

static Op op_of_marker(Var marker) {
    return (Op)marker;
}

/* Adds x_start or x_end, with underscores after it until no other variable has that name. */
static void add_marker(Variables *markers, const Variables *variables, Op op) {
    const char *name =
        textf("%s_%s", variable_name(variables, op_var(op)), op_closes(op) ? "end" : "start");
    while (variables_find(variables, name) != NO_VAR || variables_find(markers, name) != NO_VAR)
        name = textf("%s_", name);
    const Var marker = variables_add(markers, name);
    INVARIANT(marker == marker_of(op));
}

/* The same states and edges, with each operation replaced by the capture of its marker. */
static const Automaton *with_markers(const Automaton *sequential) {
    Variables *markers = NEW(Variables);
    for (Var var = 0; var < variables_count(sequential->variables); var++) {
        add_marker(markers, sequential->variables, op_open(var));
        add_marker(markers, sequential->variables, op_close(var));
    }
    Edge *edges = duplicate(sequential->edges, sequential->edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < sequential->edge_count; i++) {
        if (edges[i].label.kind != LABEL_OP)
            continue;
        const Var marker = marker_of(edges[i].label.op);
        const Op capture[] = {op_open(marker), op_close(marker)};
        edges[i].label = label_op_set(capture, COUNT_OF(capture));
    }
    Automaton *marked = duplicate(sequential, 1, sizeof *sequential);
    marked->variables = markers;
    marked->edges = edges;
    return marked;
}

/* The original variables, sorted, whose markers a path captures. */
static Ids domain_of(const Node *path, const Variables *markers) {
    const Names captured = variables_names(formula_variables(path));
    Ids domain = {0};
    EACH (name, captured)
        PUSH(domain, op_var(op_of_marker(variables_find(markers, *name))));
    ids_sort_unique(&domain);
    return domain;
}

static const Node *marker_capture(const Variables *markers, Op op) {
    return node_capture(variable_name(markers, marker_of(op)), node_empty(NOWHERE), NOWHERE);
}

/* .* x{x_start{} .* x_end{}} .* */
static const Node *span_between_markers(const Variables *variables, const Variables *markers,
                                        Var var) {
    Nodes parts = {0};
    PUSH(parts, marker_capture(markers, op_open(var)));
    PUSH(parts, node_anything());
    PUSH(parts, marker_capture(markers, op_close(var)));
    return node_anywhere(
        node_capture(variable_name(variables, var), node_concat(&parts, NOWHERE), NOWHERE));
}

static const Node *call(const char *function, const Nodes *arguments) {
    return node_with(&(Node){.kind = NODE_CALL, .name = function}, arguments);
}

/* The expression of the example above, for a formula that marks exactly the variables `domain`. */
static const Node *spans_from_markers(const Node *formula, IdSlice domain,
                                      const Variables *variables, const Variables *markers) {
    if (domain.count == 0)
        return formula;
    Nodes joined = {0};
    PUSH(joined, formula);
    for (size_t i = 0; i < domain.count; i++)
        PUSH(joined, span_between_markers(variables, markers, (Var)domain.at[i]));
    Nodes projected = {0};
    PUSH(projected, call("join", &joined));
    for (size_t i = 0; i < domain.count; i++) {
        const char *name = variable_name(variables, (Var)domain.at[i]);
        PUSH(projected, node_new((Node){.kind = NODE_NAME, .name = name}));
    }
    return call("project", &projected);
}

const Node *algebra_expression(const Automaton *automaton, bool *whole_document) {
    const Automaton *marked = with_markers(sequential_automaton(automaton));
    const Nodes paths = functional_paths(formula_of_automaton(marked, whole_document));
    Interner domains = {0};
    Nodes groups = {0}; /* for each domain, the union of its paths */
    EACH (path, paths) {
        const Ids domain = domain_of(*path, marked->variables);
        const uint32_t group = intern_ids(&domains, &domain);
        if (group == groups.count)
            PUSH(groups, node_nothing());
        groups.at[group] = simple_union(groups.at[group], *path);
    }
    Nodes branches = {0};
    for (uint32_t group = 0; group < groups.count; group++)
        PUSH(branches, spans_from_markers(groups.at[group], interner_ids(&domains, group),
                                          automaton->variables, marked->variables));
    return node_union(&branches, NOWHERE);
}
