/* The builder is ahead of the blackboard: it numbers a union's start before the branches, and links
 * two fragments as soon as both exist. So a step shows only what lies within a finished fragment.
 */
#include "automaton/fragments.h"

#include "syntax/printer.h"
#include "text/spelling.h"

enum { QUOTED_WIDTH = 60 }; /* of the formula in the text of a step */

typedef VEC(Fragment) Fragments;

struct FragmentLog {
    Observer *observer;
    uint32_t scene;
    Fragments finished; /* those that are no part of a larger one yet, from left to right */
};

FragmentLog *fragment_log_new(Observer *observer) {
    FragmentLog *log = NEW(FragmentLog);
    *log = (FragmentLog){.observer = observer, .scene = observer_new_scene(observer)};
    return log;
}

/* For each state, the place in `fragments` of the one that holds it, or NO_ID. */
static const uint32_t *holders_among(const Fragments *fragments, uint32_t state_count) {
    uint32_t *holder = NEW_ARRAY(uint32_t, state_count);
    for (State state = 0; state < state_count; state++)
        holder[state] = NO_ID;
    for (uint32_t i = 0; i < fragments->count; i++)
        for (State state = fragments->at[i].start; state <= fragments->at[i].end; state++)
            holder[state] = i;
    return holder;
}

static bool lies_in_one(const uint32_t *holder, const Edge *edge) {
    return holder[edge->from] != NO_ID && holder[edge->from] == holder[edge->to];
}

/* The newest fragment has the start and the final state. `parts` are those that it was made of. */
static Figure figure_of(const FragmentLog *log, const Builder *builder, const Fragments *parts) {
    const Fragment newest = LAST(log->finished);
    const uint32_t count = builder_count(builder);
    const uint32_t *holder = holders_among(&log->finished, count);
    const uint32_t *part = holders_among(parts, count);
    Builder shown = {.variables = builder->variables};
    Ids *states = NEW(Ids);
    Figure figure = {.title = "fragments", .scene = log->scene, .shown_states = states};
    for (State state = 0; state < count; state++) {
        PUSH(shown.final, state == newest.end);
        if (holder[state] != NO_ID)
            PUSH(*states, state);
        if (state >= newest.start && part[state] == NO_ID)
            PUSH(figure.fresh.states, state);
    }
    EACH (edge, builder->edges)
        if (lies_in_one(holder, edge))
            PUSH(shown.edges, *edge);
    figure.automaton = builder_finish(&shown, newest.start);
    for (uint32_t i = 0; i < figure.automaton->edge_count; i++) {
        const Edge *edge = &figure.automaton->edges[i];
        /* Nothing left the end of a part before, so a star's way back is new although it lies
         * inside. */
        const bool was_there =
            lies_in_one(part, edge) && edge->from != parts->at[part[edge->from]].end;
        if (edge->from >= newest.start && !was_there)
            PUSH(figure.fresh.edges, i);
    }
    EACH (fragment, *parts) {
        PUSH(figure.cited.states, fragment->start);
        PUSH(figure.cited.states, fragment->end);
    }
    ids_sort_unique(&figure.cited.states);
    return figure;
}

void report_fragment(FragmentLog *log, const Builder *builder, Fragment fragment, const Node *node,
                     const char *rule) {
    Fragments parts = {0};
    while (log->finished.count > 0 && LAST(log->finished).start >= fragment.start)
        PUSH(parts, POP(log->finished));
    PUSH(log->finished, fragment);
    if (!observer_wants(log->observer))
        return;
    observer_report(
        log->observer,
        (Snapshot){.text = textf("%s, for %s", rule, abbreviated(node_text(node), QUOTED_WIDTH)),
                   .focus = node->range,
                   .result = figure_of(log, builder, &parts)});
}
