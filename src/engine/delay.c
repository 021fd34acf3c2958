/* Most runs that open a variable die within a few letters. If all that can follow an operation is a
 * chain of ASCII letters, it may as well be done after the chain and dated back; then no run is
 * made until the whole chain has matched. Only an operation with a single edge is moved, so each
 * mapping is still spelt in one way. */
#include "engine/plan.h"

static bool reads_ascii(const Edge *edge) {
    const CharSet *letters = edge->label.letters;
    return edge->label.kind == LABEL_LETTERS && letters->ranges[letters->count - 1].last < 0x80;
}

const Automaton *delay_operations(const Automaton *sequential, uint8_t *delays) {
    uint32_t *arrivals = NEW_ARRAY(uint32_t, sequential->state_count);
    uint32_t *uses = NEW_ARRAY(uint32_t, 2 * (size_t)variables_count(sequential->variables));
    Edge *edges = duplicate(sequential->edges, sequential->edge_count, sizeof(Edge));
    arrivals[sequential->start]++;
    for (uint32_t i = 0; i < sequential->edge_count; i++) {
        arrivals[edges[i].to]++;
        if (edges[i].label.kind == LABEL_OP)
            uses[edges[i].label.op]++;
    }
    for (uint32_t i = 0; i < sequential->edge_count; i++) {
        const Label label = edges[i].label;
        if (label.kind != LABEL_OP || uses[label.op] != 1)
            continue;
        uses[label.op] = 0;
        for (Edge *edge = &edges[i]; delays[label.op] < LONGEST_DELAY; delays[label.op]++) {
            const uint32_t first = sequential->first_edge[edge->to];
            if (arrivals[edge->to] != 1 || sequential->final[edge->to] ||
                sequential->first_edge[edge->to + 1] != first + 1 || !reads_ascii(&edges[first]))
                break;
            edge->label = edges[first].label;
            edge = &edges[first];
            edge->label = label;
        }
    }
    Automaton *delayed = duplicate(sequential, 1, sizeof *sequential);
    delayed->edges = edges;
    return delayed;
}
