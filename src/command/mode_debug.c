#include "command/mode_debug.h"

#include "command/arguments.h"

static void make_stepper(Stepping *stepping) {
    stepping->stepper = stepper_new(stepping->subject);
}

static Pos moved_position(Stepping *stepping, Motion motion) {
    const Subject *subject = stepping->subject;
    const int64_t letters = (int64_t)MIN(motion.amount, (uint64_t)INT64_MAX);
    switch (motion.kind) {
    case MOVE_ON:
        return text_move(subject->text, stepping->at, letters);
    case MOVE_BACK:
        return text_move(subject->text, stepping->at, -letters);
    case MOVE_TO:
        return position_at(subject->text, motion.amount, subject->offsets, motion.where);
    case MOVE_CONTINUE: {
        const Breakpoint *hit = NULL;
        const Pos position =
            stepper_continue(stepping->stepper, stepping->at, &stepping->breakpoints, &hit);
        note_breakpoint(stepping, hit);
        return position;
    }
    default:
        return stepping->at;
    }
}

/* A group's count is kept as a double, so it is exact only below 2^53. */
static Datum datum_count(double count) {
    const double exact = 9007199254740992.0;
    return count < exact ? datum_number((uint64_t)count) : UNKNOWN_DATUM;
}

static Datum datum_group(const Subject *subject, const PartialGroup *group) {
    const Ids states = shown_states(subject, group->states);
    Names names = {0};
    EACH (state, states)
        PUSH(names, state_name(subject->shown, (State)*state));
    DatumList samples = {0};
    for (size_t i = 0; i < SAMPLES && group->samples[i] != NULL; i++)
        PUSH(samples, datum_mapping(subject->shown->variables, subject->text, group->samples[i],
                                    subject->offsets));
    Record record = {0};
    record_add(&record, "states", datum_texts(&names));
    record_add(&record, "count", datum_count(group->count));
    record_add(&record, "mappings", datum_list(samples));
    return datum_record(record);
}

/* Unknown if they are too varied to follow, as lists are. */
static Datum datum_partial_mappings(Stepper *stepper, Pos position) {
    PartialGroups groups = {0};
    if (stepper->subject->has_lists || !partials_at(stepper->partials, position, &groups))
        return UNKNOWN_DATUM;
    DatumList list = {0};
    EACH (group, groups)
        PUSH(list, datum_group(stepper->subject, group));
    return datum_list(list);
}

static Standing move_all_runs(Stepping *stepping, const Call *call, Motion motion,
                              uint64_t *arrival) {
    (void)call;
    Stepper *stepper = stepping->stepper;
    const Subject *subject = stepping->subject;
    const Pos position = moved_position(stepping, motion);
    const Ids states = stepper_active(stepper, position);
    Standing standing = {.details = place_details(subject, position, &states)};
    stepper_report(stepper, position, &standing.report);
    const bool has_partials = states.count > 0 && variables_count(subject->shown->variables) > 0;
    record_add(&standing.details, "partial_mappings",
               has_partials ? datum_partial_mappings(stepper, position)
                            : datum_list((DatumList){0}));
    *arrival = position;
    return standing;
}

static const Diagram *draw_all_runs(Stepping *stepping, DiagramOptions options) {
    options.lit = stepper_highlight(stepping->stepper, stepping->at);
    Diagram *diagram =
        duplicate(automaton_diagram(stepping->subject->shown, options), 1, sizeof(Diagram));
    const Nodes parts = stepper_parts(stepping->stepper, stepping->at);
    const Names macros = macros_of(&parts);
    if (macros.count > 0)
        diagram->caption = textf("inside %s", text_join(macros.at, macros.count, "; "));
    return diagram;
}

const SteppingMode debug_mode = {
    .move = move_all_runs, .diagram = draw_all_runs, .make_cache = make_stepper};
