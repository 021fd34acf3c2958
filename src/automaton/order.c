/* Choosing the order of operations for the normal form.
 *
 * Any order would be right, but one that the automaton follows already saves reordering it. Say
 * that an operation precedes another if some path does the first and then the second with no letter
 * between. If that relation has no cycle, any topological order of it is followed.
 *
 * Example: in y{x{"a"}} z{"b"}, y⊢ precedes x⊢, and ⊣x precedes ⊣y, which precedes z⊢. But in
 * x{y{"a"}} | y{x{"a"}}, x⊢ and y⊢ precede each other, and one branch has to be reordered. */
#include "automaton/normal.h"

#include "automaton/walk.h"

/* In the precedence graph, the operations are numbered after the automaton's states. */
static State vertex_of(const Automaton *automaton, Op op) {
    return (State)(automaton->state_count + (uint32_t)op);
}

/* The automaton without its letters, in which every transition with an operation passes through one
 * vertex for that operation. So a path leads from one operation to another if they must come in
 * that order. The start is a further vertex, which leads to all operations. */
static const Automaton *precedence_graph(const Automaton *automaton, uint32_t op_count) {
    Builder graph = builder_like(automaton);
    for (uint32_t i = 0; i < automaton->state_count + op_count; i++)
        add_state(&graph);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        if (edge->label.kind == LABEL_OP) {
            add_edge(&graph, edge->from, vertex_of(automaton, edge->label.op), EPSILON);
            add_edge(&graph, vertex_of(automaton, edge->label.op), edge->to, EPSILON);
        } else if (edge->label.kind != LABEL_LETTERS) {
            add_edge(&graph, edge->from, edge->to, EPSILON);
        }
    }
    const State root = add_state(&graph);
    add_edge(&graph, root, automaton->start, EPSILON);
    for (Op op = 0; op < op_count; op++) {
        add_edge(&graph, root, vertex_of(automaton, op), EPSILON);
        if (!op_closes(op))
            add_edge(&graph, vertex_of(automaton, op), vertex_of(automaton, op_close(op_var(op))),
                     EPSILON);
    }
    return builder_finish(&graph, root);
}

/* The reverse of a postorder is a topological order, if there is any. */
static void rank_by_precedence(const Automaton *automaton, uint32_t *ranks, uint32_t op_count) {
    const Ids order = postorder(precedence_graph(automaton, op_count));
    const uint32_t first_op = automaton->state_count;
    uint32_t next = op_count;
    for (size_t i = 0; i < order.count; i++) {
        const uint32_t vertex = order.at[i];
        if (vertex >= first_op && vertex < first_op + op_count)
            ranks[vertex - first_op] = --next;
    }
    INVARIANT(next == 0);
}

/* Follows one branch after the other, so at least the first of them needs no reordering. */
static void rank_by_appearance(const Automaton *automaton, uint32_t *ranks, uint32_t op_count) {
    const Ids order = postorder(automaton);
    Visited ranked = visited_new(op_count);
    uint32_t next = 0;
    for (size_t i = order.count; i-- > 0;)
        EACH_EDGE (edge, automaton, order.at[i])
            if (edge->label.kind == LABEL_OP && visit(&ranked, edge->label.op))
                ranks[edge->label.op] = next++;
    for (uint32_t unused = 0; unused < op_count; unused++)
        if (visit(&ranked, unused))
            ranks[unused] = next++;
}

/* Swaps the two ranks of each variable that would close before it opens. */
static void open_before_closing(uint32_t *ranks, const Variables *variables) {
    for (Var var = 0; var < variables_count(variables); var++) {
        const uint32_t of_open = ranks[op_open(var)];
        const uint32_t of_close = ranks[op_close(var)];
        ranks[op_open(var)] = MIN(of_open, of_close);
        ranks[op_close(var)] = MAX(of_open, of_close);
    }
}

Ranks natural_order(const Automaton *sequential) {
    const uint32_t op_count = 2 * variables_count(sequential->variables);
    uint32_t *ranks = NEW_ARRAY(uint32_t, op_count);
    const Scratch scratch = scratch_begin();
    rank_by_precedence(sequential, ranks, op_count);
    open_before_closing(ranks, sequential->variables);
    if (!follows_order(sequential, ranks)) {
        rank_by_appearance(sequential, ranks, op_count);
        open_before_closing(ranks, sequential->variables);
    }
    scratch_end(scratch);
    return ranks;
}

static int compare_by_rank(const void *left, const void *right, const void *data) {
    const Ranks ranks = data;
    return COMPARE(ranks[(*(const Edge *const *)left)->label.op],
                   ranks[(*(const Edge *const *)right)->label.op]);
}

/* Marks a state and all that lead to it without a letter. `work` is room to work in. */
static void mark_backwards(const Automaton *reversed, State state, Visited *marked, Ids *work) {
    if (visit(marked, state))
        PUSH(*work, state);
    while (work->count > 0) {
        const uint32_t next = POP(*work);
        EACH_EDGE (edge, reversed, next)
            if (edge->label.kind != LABEL_LETTERS && visit(marked, edge->to))
                PUSH(*work, edge->to);
    }
}

/* Takes the operations by increasing rank, and marks the states that lead to each with no letter
 * between. If an operation ends in a state that is marked by then, a lower one can follow it. Each
 * state is marked once, so but for the sorting this takes linear time. */
bool follows_order(const Automaton *sequential, Ranks ranks) {
    const Scratch scratch = scratch_begin();
    VEC(const Edge *) operations = {0};
    for (uint32_t i = 0; i < sequential->edge_count; i++)
        if (sequential->edges[i].label.kind == LABEL_OP)
            PUSH(operations, &sequential->edges[i]);
    sort(operations.at, operations.count, sizeof(Edge *), compare_by_rank, ranks);
    const Automaton *reversed = automaton_reversed(sequential, NULL);
    Visited marked = visited_new(sequential->state_count);
    Ids work = {0};
    bool follows = true;
    for (size_t i = 0; i < operations.count && follows; i++) {
        follows = !was_visited(&marked, operations.at[i]->to);
        mark_backwards(reversed, operations.at[i]->from, &marked, &work);
    }
    scratch_end(scratch);
    return follows;
}
