/* There may be exponentially many runs, but the earliest and the latest place at which any of them
 * opened a variable can be kept for each state of the product, and passed along its edges as in a
 * data-flow analysis. */
#include "debug/open_variables.h"

#include "automaton/walk.h"

/* The states that runs are in at one position, and for each an Opening of every variable. */
typedef struct {
    Ids states;
    Visited present;
    Opening *openings;
} Column;

struct OpenVariables {
    const Subject *subject;
    const Sweep *sweep;
    Region *region;
    size_t variables;
    bool started;
    Pos position;
    Column now, before;
    Ids changed; /* states whose openings are still to be passed on */
    Opening *passing, *summary;
};

static Column column_new(size_t states, size_t variables) {
    return (Column){.present = visited_new(states),
                    .openings = NEW_ARRAY(Opening, states * variables)};
}

OpenVariables *open_variables_new(const Subject *subject, const Sweep *sweep) {
    const size_t variables = variables_count(subject->product->variables);
    OpenVariables *tracker = NEW(OpenVariables);
    *tracker = (OpenVariables){.subject = subject,
                               .sweep = sweep,
                               .region = region_current(),
                               .variables = variables,
                               .now = column_new(subject->product->state_count, variables),
                               .before = column_new(subject->product->state_count, variables),
                               .passing = NEW_ARRAY(Opening, variables),
                               .summary = NEW_ARRAY(Opening, variables)};
    return tracker;
}

/* Says whether `known` changed. */
static bool widen(Opening *known, Opening more) {
    if (!more.open ||
        (known->open && known->earliest <= more.earliest && known->latest >= more.latest))
        return false;
    if (known->open)
        *known =
            (Opening){true, MIN(known->earliest, more.earliest), MAX(known->latest, more.latest)};
    else
        *known = more;
    return true;
}

static void arrive(OpenVariables *tracker, State state, const Opening *openings) {
    Opening *known = tracker->now.openings + state * tracker->variables;
    const bool is_new = visit(&tracker->now.present, state);
    bool changed = is_new;
    if (is_new)
        PUSH(tracker->now.states, state);
    for (size_t var = 0; var < tracker->variables; var++)
        if (is_new)
            known[var] = openings[var];
        else if (widen(&known[var], openings[var]))
            changed = true;
    if (changed)
        PUSH(tracker->changed, state);
}

static void read_letter(OpenVariables *tracker) {
    const Subject *subject = tracker->subject;
    INVARIANT(tracker->position < subject->text->end);
    const Column spare = tracker->before;
    tracker->before = tracker->now;
    tracker->now = spare;
    tracker->now.states.count = 0;
    visited_clear(&tracker->now.present);
    const Letter letter = text_letter(subject->text, tracker->position);
    EACH (state, tracker->before.states)
        EACH_EDGE (edge, subject->product, *state)
            if (edge_reads(edge, letter))
                arrive(tracker, edge->to, tracker->before.openings + *state * tracker->variables);
    tracker->position = text_next(subject->text, tracker->position);
}

static void pass_along(OpenVariables *tracker, const Edge *edge) {
    const Opening *openings = tracker->now.openings + edge->from * tracker->variables;
    for (Var var = 0; var < tracker->variables; var++) {
        tracker->passing[var] = openings[var];
        if (edge_does(edge, op_open(var)))
            tracker->passing[var] = (Opening){true, tracker->position, tracker->position};
        if (edge_does(edge, op_close(var)))
            tracker->passing[var].open = false;
    }
    arrive(tracker, edge->to, tracker->passing);
}

const Opening *open_variables_next(OpenVariables *tracker) {
    const Automaton *product = tracker->subject->product;
    Region *outer = region_enter(tracker->region);
    if (tracker->started)
        read_letter(tracker);
    else
        arrive(tracker, product->start, tracker->passing);
    tracker->started = true;
    while (tracker->changed.count > 0) {
        const State state = (State)POP(tracker->changed);
        task_poll();
        EACH_EDGE (edge, product, state)
            if (edge_passes(tracker->sweep, edge, tracker->position))
                pass_along(tracker, edge);
    }
    for (size_t var = 0; var < tracker->variables; var++) {
        tracker->summary[var].open = false;
        EACH (state, tracker->now.states)
            if (waits_for_letter(product, (State)*state))
                widen(&tracker->summary[var],
                      tracker->now.openings[*state * tracker->variables + var]);
    }
    region_enter(outer);
    return tracker->summary;
}
