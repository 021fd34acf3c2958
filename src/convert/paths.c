#include "convert/paths.h"

#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "convert/eliminate.h"
#include "convert/simplify.h"

const Node *sequential_formula(const Node *formula) {
    bool whole_document; /* never set: a formula's automaton is in stack order as it stands */
    return sequential_flaw(formula).node == NULL
               ? formula
               : formula_of_automaton(compact_automaton(formula), &whole_document, NULL);
}

/* Paths without variables are merged into one. */
static void add_path(Nodes *paths, const Node *path) {
    task_reached(paths->count, "paths");
    if (node_is_nothing(path))
        return;
    for (size_t i = 0; i < paths->count && paths->count < 1000; i++)
        if (node_equal(paths->at[i], path) ||
            (!path->has_variables && !paths->at[i]->has_variables)) {
            paths->at[i] = simple_union(paths->at[i], path);
            return;
        }
    PUSH(*paths, path);
}

static Nodes concatenated_paths(const Node *concat) {
    Nodes paths = {0};
    PUSH(paths, node_empty(NOWHERE));
    for (uint32_t i = 0; i < concat->count; i++) {
        const Nodes tails = functional_paths(concat->children[i]);
        Nodes longer = {0};
        for (size_t head = 0; head < paths.count; head++)
            for (size_t tail = 0; tail < tails.count; tail++)
                add_path(&longer, simple_concat(paths.at[head], tails.at[tail]));
        paths = longer;
    }
    return paths;
}

Nodes functional_paths(const Node *sequential) {
    Nodes paths = {0};
    const bool repeat = sequential->kind == NODE_REPEAT;
    if (!sequential->has_variables || (repeat && sequential->max == 0)) {
        add_path(&paths, simplified(sequential));
        return paths;
    }
    if (sequential->kind == NODE_CONCAT)
        return concatenated_paths(sequential);
    for (uint32_t i = 0; i < sequential->count; i++) {
        const Nodes inner = functional_paths(sequential->children[i]);
        for (size_t k = 0; k < inner.count; k++)
            add_path(&paths, sequential->kind == NODE_CAPTURE
                                 ? simple_capture(sequential->name, inner.at[k])
                                 : inner.at[k]);
    }
    if (repeat && sequential->min == 0)
        add_path(&paths, node_empty(NOWHERE));
    return paths;
}

static const char *fresh_name(const Variables *taken, const Variables *more, const char *name) {
    while (variables_find(taken, name) != NO_VAR || variables_find(more, name) != NO_VAR)
        name = textf("%s_", name);
    return name;
}

/* Each operation becomes an empty capture, its marker; markers never overlap. Marker n stands for
 * operation n. */
static const Automaton *with_markers(const Automaton *sequential) {
    const Variables *variables = sequential->variables;
    Variables *markers = NEW(Variables);
    for (Op op = 0; op < 2 * variables_count(variables); op++)
        variables_add(markers, fresh_name(variables, markers,
                                          textf("%s_%s", variable_name(variables, op_var(op)),
                                                op_closes(op) ? "end" : "start")));
    Automaton marked = *sequential;
    Edge *edges = duplicate(marked.edges, marked.edge_count, sizeof(Edge));
    for (uint32_t i = 0; i < marked.edge_count; i++)
        if (edges[i].label.kind == LABEL_OP) {
            const Var marker = (Var)edges[i].label.op;
            edges[i].label = label_op_set((const Op[]){op_open(marker), op_close(marker)}, 2);
        }
    marked.variables = markers;
    marked.edges = edges;
    return duplicate(&marked, 1, sizeof marked);
}

static const Node *call(const char *function, const Nodes *arguments) {
    return node_with(&(Node){.kind = NODE_CALL, .name = function}, arguments);
}

/* project(join(formula, .* x{x_start{} .* x_end{}} .*, …), x, …) */
static const Node *spans_from_markers(const Node *formula, IdSlice domain,
                                      const Variables *variables, const Variables *markers) {
    if (domain.count == 0)
        return formula;
    Nodes joined = {0};
    Nodes projected = {0};
    PUSH(joined, formula);
    PUSH(projected, NULL);
    for (size_t i = 0; i < domain.count; i++) {
        const Var var = (Var)domain.at[i];
        const char *name = variable_name(variables, var);
        const Node *parts[] = {
            node_capture(variable_name(markers, (Var)op_open(var)), node_empty(NOWHERE), NOWHERE),
            node_anything(),
            node_capture(variable_name(markers, (Var)op_close(var)), node_empty(NOWHERE), NOWHERE)};
        PUSH(joined,
             node_anywhere(node_capture(
                 name, node_concat(&(Nodes){parts, COUNT_OF(parts), 0}, NOWHERE), NOWHERE)));
        PUSH(projected, node_new((Node){.kind = NODE_NAME, .name = name}));
    }
    projected.at[0] = call("join", &joined);
    return call("project", &projected);
}

const Node *algebra_expression(const Automaton *automaton, bool *whole_document) {
    const Automaton *marked = with_markers(sequential_automaton(automaton));
    const Nodes paths = functional_paths(formula_of_automaton(marked, whole_document, NULL));
    Interner domains = {0};
    Nodes formulas = {0}; /* one for each set of assigned variables */
    for (size_t i = 0; i < paths.count; i++) {
        const Names used = variables_names(formula_variables(paths.at[i]));
        Ids domain = {0};
        for (size_t k = 0; k < used.count; k++)
            PUSH(domain, op_var((Op)variables_find(marked->variables, used.at[k])));
        ids_sort_unique(&domain);
        const uint32_t id = intern_ids(&domains, &domain);
        if (id == formulas.count)
            PUSH(formulas, node_nothing());
        formulas.at[id] = simple_union(formulas.at[id], paths.at[i]);
    }
    for (uint32_t id = 0; id < formulas.count; id++)
        formulas.at[id] = spans_from_markers(formulas.at[id], interner_ids(&domains, id),
                                             automaton->variables, marked->variables);
    return node_union(&formulas, NOWHERE);
}
