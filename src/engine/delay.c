/* Puts operations off until later letters confirm them.
 *
 * Most runs that open a variable die within a few letters, and each has cost a node of the store by
 * then. If all that can follow an operation is a chain of ASCII letters, it may as well be done
 * after the chain, and dated back by the chain's length in bytes:
 *
 *     x⊢ "c" "a" "t" ⊣x     becomes     "c" "a" "t" x⊢ ⊣x     with x⊢ dated back by 3
 *
 * Only an operation that has a single edge is moved. So all runs delay it alike, and each mapping
 * is still spelt in one way. */
#include "engine/plan.h"

typedef struct {
    const Automaton *automaton;
    Edge *edges;        /* a copy, whose labels change places */
    uint32_t *arrivals; /* for each state, the ways into it */
} Delaying;

static bool reads_ascii(const Edge *edge) {
    if (edge->label.kind != LABEL_LETTERS)
        return false;
    const CharSet *letters = edge->label.letters;
    return letters->ranges[letters->count - 1].last < 0x80;
}

/* The edge that a run takes if and only if it has just taken this one; or NULL. */
static Edge *sure_successor(const Delaying *delaying, const Edge *edge) {
    const Automaton *automaton = delaying->automaton;
    const uint32_t first = automaton->first_edge[edge->to];
    const uint32_t ways_out = automaton->first_edge[edge->to + 1] - first;
    if (delaying->arrivals[edge->to] != 1 || ways_out != 1 || automaton->final[edge->to])
        return NULL;
    return &delaying->edges[first];
}

/* Returns the number of letters that the edge's operation has moved behind. */
static uint8_t delay_one(const Delaying *delaying, Edge *edge) {
    unsigned delay = 0;
    for (; delay < (uint8_t)LONGEST_DELAY; delay++) {
        Edge *next = sure_successor(delaying, edge);
        if (next == NULL || !reads_ascii(next))
            break;
        const Label operation = edge->label;
        edge->label = next->label;
        next->label = operation;
        edge = next;
    }
    return (uint8_t)delay;
}

const Automaton *delay_operations(const Automaton *sequential, uint8_t *delays) {
    const Delaying delaying = {
        .automaton = sequential,
        .edges = duplicate(sequential->edges, sequential->edge_count, sizeof(Edge)),
        .arrivals = NEW_ARRAY(uint32_t, sequential->state_count)};
    uint32_t *uses = NEW_ARRAY(uint32_t, 2 * (size_t)variables_count(sequential->variables));
    delaying.arrivals[sequential->start]++;
    for (uint32_t i = 0; i < sequential->edge_count; i++) {
        const Edge *edge = &sequential->edges[i];
        delaying.arrivals[edge->to]++;
        if (edge->label.kind == LABEL_OP)
            uses[edge->label.op]++;
    }
    for (uint32_t i = 0; i < sequential->edge_count; i++) {
        const Label label = delaying.edges[i].label;
        if (label.kind != LABEL_OP || uses[label.op] != 1)
            continue;
        uses[label.op] = 0; /* it may be met again, on the edge that it moves to */
        delays[label.op] = delay_one(&delaying, &delaying.edges[i]);
    }
    Automaton *delayed = duplicate(sequential, 1, sizeof *sequential);
    delayed->edges = delaying.edges;
    return delayed;
}
