/* The proof of Theorem 4.3 splits an automaton into a union of paths, each of which does a fixed
 * sequence of operations, and so is a functional formula. Here the same is done on the formula.
 * In a sequential one, no variable is under a star. So the only choices that affect the operations
 * are unions and options, and multiplying those out gives the paths:
 *
 *     x{"a"}? (y{"b"} | "c")   becomes   x{"a"} y{"b"} | x{"a"} "c" | y{"b"} | "c"
 *
 * A part without variables is never split. */
#include "convert/paths.h"

#include "automaton/thompson.h"
#include "convert/eliminate.h"
#include "convert/simplify.h"

/* A new path is compared with each earlier one, until there are this many. Beyond that repeats are
 * kept, which is harmless in a union and avoids quadratic time. */
enum { MOST_COMPARED_PATHS = 1000 };

/* State elimination starts by making the automaton sequential, and its result is sequential too. */
const Node *sequential_formula(const Node *formula) {
    if (sequential_flaw(formula).node == NULL)
        return formula;
    bool whole_document;
    const Node *result = formula_of_automaton(compact_automaton(formula), &whole_document);
    /* A formula's automaton is in stack order as it stands, so its assertions were kept. */
    INVARIANT(!whole_document);
    return result;
}

/* Whether the union of two paths is one path again. */
static bool can_merge(const Node *left, const Node *right) {
    return node_equal(left, right) || (!left->has_variables && !right->has_variables);
}

static void add_path(Nodes *paths, const Node *path) {
    task_reached(paths->count, "paths");
    if (node_is_nothing(path))
        return;
    if (paths->count < MOST_COMPARED_PATHS)
        EACH (earlier, *paths)
            if (can_merge(*earlier, path)) {
                *earlier = simple_union(*earlier, path);
                return;
            }
    PUSH(*paths, path);
}

static void add_paths_of(Nodes *paths, const Node *sequential) {
    const Nodes more = functional_paths(sequential);
    EACH (path, more)
        add_path(paths, *path);
}

/* A path of each part, in every combination. */
static Nodes paths_of_concat(const Node *concat) {
    Nodes heads = {0};
    PUSH(heads, node_empty(NOWHERE));
    for (uint32_t i = 0; i < concat->count; i++) {
        const Nodes tails = functional_paths(concat->children[i]);
        Nodes longer = {0};
        EACH (head, heads)
            EACH (tail, tails)
                add_path(&longer, simple_concat(*head, *tail));
        heads = longer;
    }
    return heads;
}

static Nodes paths_of_capture(const Node *capture) {
    const Nodes bodies = functional_paths(node_body(capture));
    Nodes paths = {0};
    EACH (body, bodies)
        add_path(&paths, simple_capture(capture->name, *body));
    return paths;
}

static Nodes paths_of_repetition(const Node *repetition) {
    INVARIANT(repetition->max <= 1);
    Nodes paths = {0};
    if (repetition->max == 1)
        add_paths_of(&paths, node_body(repetition));
    if (repetition->min == 0)
        add_path(&paths, node_empty(NOWHERE));
    return paths;
}

Nodes functional_paths(const Node *sequential) {
    Nodes paths = {0};
    if (!sequential->has_variables) {
        add_path(&paths, simplified(sequential));
        return paths;
    }
    switch (sequential->kind) {
    case NODE_CONCAT:
        return paths_of_concat(sequential);
    case NODE_CAPTURE:
        return paths_of_capture(sequential);
    case NODE_REPEAT:
        return paths_of_repetition(sequential);
    default:
        INVARIANT(sequential->kind == NODE_UNION);
        for (uint32_t i = 0; i < sequential->count; i++)
            add_paths_of(&paths, sequential->children[i]);
        return paths;
    }
}
