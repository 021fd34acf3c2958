/* When a breakpoint holds, and going on until one does. */
#include "debug/stepper.h"

#include "automaton/literal.h"
#include "debug/march.h"

const char *breakpoint_text(const Subject *subject, Breakpoint breakpoint) {
    if (breakpoint.kind == BREAK_AT)
        return textf("at %s", position_text(subject->text, breakpoint.position, subject->offsets));
    if (breakpoint.kind == BREAK_STATE)
        return textf("state %s", state_text(subject->shown, breakpoint.state));
    const Label label = label_op(breakpoint.op);
    return label_text(subject->shown, &label);
}

bool breakpoint_on_edge(const Subject *subject, Breakpoint breakpoint, const Edge *edge) {
    if (breakpoint.kind == BREAK_STATE)
        return shown_state(subject, edge->to) == breakpoint.state;
    return breakpoint.kind == BREAK_OP && edge_does(edge, breakpoint.op);
}

/* Whether a run in one of the states goes on to read the next letter, or to accept at the end. */
static bool goes_on(Stepper *stepper, IdSlice from, Pos position) {
    const Automaton *product = stepper->subject->product;
    const Letter letter = text_letter(stepper->subject->text, position);
    Ids states = {0};
    visited_clear(&stepper->visited);
    for (size_t i = 0; i < from.count; i++)
        if (visit(&stepper->visited, from.at[i]))
            PUSH(states, from.at[i]);
    for (size_t i = 0; i < states.count; i++) {
        if (letter == NO_LETTER && product->final[states.at[i]])
            return true;
        EACH_EDGE (edge, product, states.at[i]) {
            if (edge_reads(edge, letter))
                return true;
            if (edge_passes(stepper->sweep, edge, position) && visit(&stepper->visited, edge->to))
                PUSH(states, edge->to);
        }
    }
    return false;
}

/* Under `anywhere` some run tries to open a variable at every position, and nearly always dies of
 * it at once. A breakpoint that held for those would be useless, so they do not count, unless all
 * runs die here. */
static bool operates(Stepper *stepper, Breakpoint point, IdSlice states, Pos position) {
    Ids targets = {0};
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, stepper->subject->product, states.at[i])
            if (breakpoint_on_edge(stepper->subject, point, edge))
                PUSH(targets, edge->to);
    if (targets.count == 0)
        return false;
    return goes_on(stepper, (IdSlice){targets.at, targets.count}, position) ||
           !goes_on(stepper, states, position);
}

static bool holds(Stepper *stepper, Breakpoint point, IdSlice states, Pos position) {
    if (point.kind == BREAK_OP)
        return operates(stepper, point, states, position);
    if (point.kind == BREAK_AT)
        return false;
    for (size_t i = 0; i < states.count; i++)
        if (shown_state(stepper->subject, (State)states.at[i]) == point.state)
            return true;
    return false;
}

/* The index of the first breakpoint on a state or an operation that holds, or NO_ID. */
static uint32_t first_holding(Stepper *stepper, const Breakpoints *breakpoints,
                              CountedStates reached, Pos position) {
    const Scratch scratch = scratch_begin();
    const IdSlice states = states_alone(reached);
    uint32_t found = NO_ID;
    for (uint32_t i = 0; i < breakpoints->count && found == NO_ID; i++)
        if (holds(stepper, breakpoints->at[i], states, position))
            found = i;
    scratch_end(scratch);
    return found;
}

const Breakpoint *stepper_breakpoint(Stepper *stepper, const Breakpoints *breakpoints,
                                     Pos position) {
    const uint32_t found =
        first_holding(stepper, breakpoints, sweep_states(stepper->sweep, position), position);
    return found == NO_ID ? NULL : &breakpoints->at[found];
}

/* first_holding() where the march stands, worked out once for each kind of position. */
static uint32_t holding_at(Stepper *stepper, const Breakpoints *breakpoints, March *march) {
    Memo at_end = {0};
    Memo *memo = march->position < march->text->end ? march_memo(march) : &at_end;
    if (!memo->known)
        *memo = (Memo){
            .known = true,
            .value = first_holding(stepper, breakpoints, march_states(march), march->position)};
    return memo->value;
}

/* The first position after `from`, up to and with `limit`, at which a breakpoint on a state or an
 * operation holds; that goes to `hit`. NO_POS if there is none. */
static Pos watch(Stepper *stepper, const Breakpoints *breakpoints, Pos from, Pos limit,
                 const Breakpoint **hit) {
    const Subject *subject = stepper->subject;
    March *march = march_new(subject->product);
    march_resume(march, subject->text, sweep_states(stepper->sweep, from), from);
    while (march->position < limit && march_on(march)) {
        const uint32_t found = holding_at(stepper, breakpoints, march);
        if (found != NO_ID) {
            *hit = &breakpoints->at[found];
            return march->position;
        }
    }
    return NO_POS;
}

/* The nearest breakpoint at a later position, or NULL. */
static const Breakpoint *next_placed(const Breakpoints *breakpoints, Pos position) {
    const Breakpoint *nearest = NULL;
    for (size_t i = 0; i < breakpoints->count; i++) {
        const Breakpoint *point = &breakpoints->at[i];
        if (point->kind != BREAK_AT || point->position <= position)
            continue;
        if (nearest == NULL || point->position < nearest->position)
            nearest = point;
    }
    return nearest;
}

static bool watches_runs(const Breakpoints *breakpoints) {
    for (size_t i = 0; i < breakpoints->count; i++)
        if (breakpoints->at[i].kind != BREAK_AT)
            return true;
    return false;
}

Pos stepper_continue(Stepper *stepper, Pos position, const Breakpoints *breakpoints,
                     const Breakpoint **hit) {
    const Text *text = stepper->subject->text;
    const Breakpoint *placed = next_placed(breakpoints, position);
    const Pos limit = placed != NULL ? placed->position : text->end;
    const bool has_runs = sweep_states(stepper->sweep, position).count > 0;
    if (has_runs && watches_runs(breakpoints)) {
        const Pos found = watch(stepper, breakpoints, position, limit, hit);
        if (found != NO_POS)
            return found;
    }
    *hit = placed;
    if (placed != NULL || !has_runs || sweep_states(stepper->sweep, limit).count > 0)
        return limit;
    return text_next(text, sweep_furthest(stepper->sweep));
}
