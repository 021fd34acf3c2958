#include "engine/gaps.h"

/* A state within a gap has one ε-transition out of it and, unless it is the last, reads on. */
typedef struct {
    State exit;       /* NO_STATE if the state has another form */
    const Edge *next; /* or NULL */
} GapState;

static GapState as_gap_state(const Automaton *automaton, State state) {
    const GapState other = {NO_STATE, NULL};
    GapState result = other;
    if (automaton->final[state])
        return other;
    EACH_EDGE (edge, automaton, state) {
        if (edge->label.kind == LABEL_EPSILON && result.exit == NO_STATE)
            result.exit = edge->to;
        else if (edge->label.kind == LABEL_LETTERS && result.next == NULL)
            result.next = edge;
        else
            return other;
    }
    return result;
}

static GapEdge as_gap_edge(const Automaton *automaton, const GapEdge *known, uint32_t index) {
    const GapEdge in_no_gap = {NO_ID, 0};
    const Edge *edge = &automaton->edges[index];
    if (edge->label.kind != LABEL_LETTERS)
        return in_no_gap;
    const GapState after = as_gap_state(automaton, edge->to);
    if (after.exit == NO_STATE)
        return in_no_gap;
    if (after.next == NULL)
        return (GapEdge){index, 0};
    const uint32_t next = edge_index(automaton, after.next);
    if (next <= index || known[next].gap == NO_ID ||
        label_compare(&edge->label, &after.next->label) != 0 ||
        as_gap_state(automaton, after.next->to).exit != after.exit)
        return in_no_gap;
    return (GapEdge){known[next].gap, known[next].room + 1};
}

/* The edges of a gap are numbered from its first to its last, so one pass backwards finds all. */
const GapEdge *find_gaps(const Automaton *automaton) {
    GapEdge *gaps = NEW_ARRAY(GapEdge, automaton->edge_count);
    for (uint32_t index = automaton->edge_count; index-- > 0;)
        gaps[index] = as_gap_edge(automaton, gaps, index);
    return gaps;
}

/* A family's key is the items outside the gap, the gap, and the traits. The gap is that of the
 * first item that has room; the last letter of any alternative would pass for a gap with none. */
Kinship kinship_of(const Automaton *automaton, const GapEdge *gaps, IdSlice items, uint32_t traits,
                   Interner *families, Ids *work) {
    uint32_t gap = NO_ID;
    for (size_t i = 0; i < items.count && gap == NO_ID; i++)
        if (items.at[i] < automaton->edge_count && gaps[items.at[i]].room > 0)
            gap = gaps[items.at[i]].gap;
    if (gap == NO_ID)
        return (Kinship){NO_ID, 0};
    uint32_t room = 0;
    work->count = 0;
    for (size_t i = 0; i < items.count; i++) {
        const uint32_t item = items.at[i];
        if (item < automaton->edge_count && gaps[item].gap == gap)
            room = MAX(room, gaps[item].room);
        else
            PUSH(*work, item);
    }
    PUSH(*work, gap);
    PUSH(*work, traits);
    return (Kinship){intern_ids(families, work), room};
}
