/* The two modes that follow runs over the document: `debug` and `run`. */
#include "command/stepping.h"

#include "command/arguments.h"
#include "render/cells.h"
#include "render/excerpt.h"

static void note_breakpoint(const Stepping *stepping, const Breakpoint *hit) {
    if (hit != NULL)
        task_note("breakpoint %td: %s", hit - stepping->breakpoints.at + 1,
                  breakpoint_text(stepping->subject, *hit));
}

static void emit_states_json(Output *out, const Subject *subject, Pos position, const Ids *states) {
    EMITF(out, "{\"position\":%s,\"states\":[",
          position_text(subject->text, position, subject->offsets));
    for (size_t i = 0; i < states->count; i++)
        EMITF(out, "%s%s", i > 0 ? "," : "",
              json_string(state_name(subject->shown, (State)states->at[i])));
    emit(out, "]");
}

static void move_all_runs(Stepping *stepping, Call *call, Motion motion) {
    const Subject *subject = stepping->subject;
    const int64_t amount = (int64_t)MIN(motion.amount, (uint64_t)INT64_MAX);
    const Breakpoint *hit = NULL;
    Pos position = stepping->position;
    if (motion.kind == MOVE_ON || motion.kind == MOVE_BACK)
        position = text_move(subject->text, position, motion.kind == MOVE_ON ? amount : -amount);
    else if (motion.kind == MOVE_TO)
        position = position_at(subject->text, motion.amount, subject->offsets, motion.where);
    else if (motion.kind == MOVE_CONTINUE)
        position = stepper_continue(stepping->stepper, position, &stepping->breakpoints, &hit);
    note_breakpoint(stepping, hit);
    if (call->out->format == FORMAT_JSONL) {
        const Ids states = shown_states(subject, sweep_nodes(stepping->stepper->sweep, position));
        emit_states_json(call->out, subject, position, &states);
        emit(call->out, "}\n");
    } else {
        Report report = {0};
        stepper_report(stepping->stepper, position, &report);
        emit_report(call->out, &report);
    }
    stepping->position = position;
}

static const Diagram *draw_all_runs(Stepping *stepping, DiagramOptions options) {
    options.lit = stepper_highlight(stepping->stepper, stepping->position);
    return automaton_diagram(stepping->subject->shown, options);
}

const SteppingMode debug_mode = {move_all_runs, draw_all_runs};

/* Extends the trail beyond its length, which the caller sets once the move has succeeded. */
static void take(Stepping *stepping, size_t *length, Place *place, uint32_t edge) {
    Region *outer = region_enter(stepping->region);
    stepping->trail.edges.count = *length;
    PUSH(stepping->trail.edges, edge);
    region_enter(outer);
    (*length)++;
    walker_take(stepping->walker, place, &stepping->subject->product->edges[edge]);
}

static const Breakpoint *breakpoint_hit(const Stepping *stepping, const Edge *edge, Place place) {
    const Breakpoints *breakpoints = &stepping->breakpoints;
    for (const Breakpoint *point = breakpoints->at; point < breakpoints->at + breakpoints->count;
         point++)
        if (point->kind == BREAK_AT
                ? edge->label.kind == LABEL_LETTERS && place.position == point->position
                : breakpoint_on_edge(stepping->subject, *point, edge))
            return point;
    return NULL;
}

/* Takes up to `steps` transitions, towards acceptance if that is possible, and not past `goal`. */
static size_t walk_on(Stepping *stepping, size_t length, uint64_t steps, Pos goal, bool breaks) {
    Walker *walker = stepping->walker;
    Place place = trail_end(walker, &(Trail){stepping->trail.edges, length}, NULL);
    while (steps > 0 && place.position < goal && !walker_accepts(walker, place)) {
        IdSlice way = walker_way(walker, place);
        if (way.count == 0 && !breaks && goal == NO_POS &&
            steps == 1) { /* let a doomed run be watched to its end */
            const Ids choices = walker_choices(walker, place);
            way = (IdSlice){choices.at, MIN(choices.count, 1)};
        }
        if (way.count == 0)
            break;
        for (size_t i = 0; i < way.count && steps > 0; i++, steps--) {
            take(stepping, &length, &place, way.at[i]);
            const Breakpoint *hit =
                breaks
                    ? breakpoint_hit(stepping, &stepping->subject->product->edges[way.at[i]], place)
                    : NULL;
            note_breakpoint(stepping, hit);
            if (hit != NULL)
                return length;
        }
    }
    return length;
}

/* The length of the trail when it first came to a position, or all of it if it has not. */
static size_t length_at(const Stepping *stepping, Pos position) {
    Place place = walker_start(stepping->walker);
    size_t length = 0;
    while (length < stepping->trail.length && place.position < position)
        walker_take(stepping->walker, &place,
                    &stepping->subject->product->edges[stepping->trail.edges.at[length++]]);
    return length;
}

static size_t moved_length(Stepping *stepping, Motion motion) {
    size_t length = stepping->trail.length;
    switch (motion.kind) {
    case MOVE_ON:
        return walk_on(stepping, length, motion.amount, NO_POS, false);
    case MOVE_CONTINUE:
        return walk_on(stepping, length, UINT64_MAX, NO_POS, true);
    case MOVE_BACK:
        return length - (size_t)MIN(motion.amount, length);
    case MOVE_TO: {
        const Pos goal = position_at(stepping->subject->text, motion.amount,
                                     stepping->subject->offsets, motion.where);
        return walk_on(stepping, length_at(stepping, goal), UINT64_MAX, goal, false);
    }
    case MOVE_CHOOSE: {
        Place place = trail_end(stepping->walker, &stepping->trail, NULL);
        const Ids choices = walker_choices(stepping->walker, place);
        if (motion.amount == 0 || motion.amount > choices.count)
            fail_at(motion.where, "the run has %s here", counted(choices.count, "choice"));
        take(stepping, &length, &place, choices.at[motion.amount - 1]);
        return length;
    }
    default:
        return length;
    }
}

static void move_one_run(Stepping *stepping, Call *call, Motion motion) {
    Walker *walker = stepping->walker;
    const size_t length = moved_length(stepping, motion);
    const Trail trail = {stepping->trail.edges, length};
    if (call->out->format == FORMAT_JSONL) {
        const Place place = trail_end(walker, &trail, NULL);
        const Highlight lit = trail_highlight(walker, &trail);
        emit_states_json(call->out, stepping->subject, place.position, &lit.states);
        EMITF(call->out, ",\"transitions\":%zu,\"choices\":%zu,\"can_accept\":%s,\"accepts\":%s}\n",
              length, walker_choices(walker, place).count,
              walker_can_accept(walker, place) ? "true" : "false",
              walker_accepts(walker, place) ? "true" : "false");
    } else {
        Report report = {0};
        trail_report(walker, &trail, &report);
        emit_report(call->out, &report);
    }
    stepping->trail.length = length;
}

static const Diagram *draw_one_run(Stepping *stepping, DiagramOptions options) {
    options.lit = trail_highlight(stepping->walker, &stepping->trail);
    return automaton_diagram(stepping->subject->shown, options);
}

const SteppingMode run_mode = {move_one_run, draw_one_run};
