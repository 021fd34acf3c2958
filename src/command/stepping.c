#include "command/stepping.h"

#include <stdio.h>

Stepping *stepping_new(const SteppingMode *mode, uint64_t at) {
    Stepping *stepping = NEW(Stepping);
    *stepping = (Stepping){.mode = mode, .region = region_current(), .at = at};
    return stepping;
}

Stepping *current_stepping(const Call *call) {
    Stepping *stepping = session_stepping(call->session);
    if (stepping == NULL)
        fail("nothing is being stepped through\nstart with `debug E`, `run E` or `steps det(E)`");
    return stepping;
}

/* The cache counts as unsound from here to end_using_cache(), which a failure never reaches. */
static void begin_using_cache(Stepping *stepping, const Call *call) {
    if (stepping->mode->make_cache == NULL)
        return;
    stepping->subject->offsets = call_offsets(call);
    if (!stepping->cache_is_sound) {
        Region *outer = region_enter(stepping->region);
        region_release(stepping->cache_region);
        stepping->cache_region = NULL; /* in case the next line fails */
        stepping->cache_region = region_child();
        region_enter(stepping->cache_region);
        stepping->mode->make_cache(stepping);
        region_enter(outer);
    }
    stepping->cache_is_sound = false;
}

static void end_using_cache(Stepping *stepping) {
    stepping->cache_is_sound = true;
}

typedef struct {
    Stepping *stepping;
    uint64_t at;
} Arrival;

static void arrive(Call *call, void *data) {
    const Arrival *arrival = data;
    Session *session = call->session;
    arrival->stepping->at = arrival->at;
    /* Any move takes the empty line back from a listing. */
    if (session->repeat[0] == '\0' || text_starts_with(session->repeat, "next"))
        snprintf(session->repeat, sizeof session->repeat, "step");
}

Result stepping_move(Stepping *stepping, Call *call, Motion motion) {
    Arrival *arrival = NEW(Arrival);
    arrival->stepping = stepping;
    begin_using_cache(stepping, call);
    const Standing standing = stepping->mode->move(stepping, call, motion, &arrival->at);
    end_using_cache(stepping);
    call_afterwards(call, arrive, arrival);
    return (Result){.kind = RESULT_STANDING, .standing = standing};
}

const Diagram *stepping_diagram(Stepping *stepping, const Call *call, DiagramOptions options) {
    begin_using_cache(stepping, call);
    const Diagram *diagram = stepping->mode->diagram(stepping, options);
    end_using_cache(stepping);
    return diagram;
}

bool stepping_is_at(Stepping *stepping, const Call *call, Breakpoint breakpoint) {
    begin_using_cache(stepping, call);
    const Breakpoints alone = {.at = {breakpoint}, .count = 1};
    const bool holds = stepper_breakpoint(stepping->stepper, &alone, stepping->at) != NULL;
    end_using_cache(stepping);
    return holds;
}

void note_breakpoint(const Stepping *stepping, const Breakpoint *hit) {
    if (hit != NULL)
        task_note("breakpoint %td: %s", hit - stepping->breakpoints.at + 1,
                  breakpoint_text(stepping->subject, *hit));
}

Record place_details(const Subject *subject, Pos position, const Ids *states) {
    Names names = {0};
    EACH (state, *states)
        PUSH(names, state_name(subject->shown, (State)*state));
    Record details = {0};
    record_add(&details, "position", datum_position(subject->text, position, subject->offsets));
    record_add(&details, "states", datum_texts(&names));
    return details;
}

size_t wanted_step(const Stepping *stepping, Motion motion) {
    const size_t step = (size_t)stepping->at;
    const size_t amount = (size_t)MIN(motion.amount, SIZE_MAX / 4); /* so that sums cannot wrap */
    switch (motion.kind) {
    case MOVE_ON:
        return step + amount;
    case MOVE_BACK:
        return step - MIN(amount, step - 1);
    case MOVE_TO:
        return MAX(amount, 1);
    case MOVE_CONTINUE:
        return SIZE_MAX;
    default:
        return step;
    }
}

Standing step_standing(size_t step, size_t count, const char *text) {
    Standing standing = {0};
    if (count == 0)
        SAY(&standing.report, "step %zu: %s", step, text);
    else
        SAY(&standing.report, "step %zu of %zu: %s", step, count, text);
    record_add(&standing.details, "step", datum_number(step));
    record_add(&standing.details, "steps", count == 0 ? UNKNOWN_DATUM : datum_number(count));
    record_add(&standing.details, "text", datum_text(text));
    return standing;
}
