/* What is being stepped through. There are four modes, each in a file of its own, and all answer
 * the same motions. */
#ifndef SPANLAB_COMMAND_STEPPING_H
#define SPANLAB_COMMAND_STEPPING_H

#include "debug/trail.h"
#include "picture/diagram.h"
#include "session/call.h"
#include "session/invocation.h"

typedef struct Stepping Stepping;

typedef struct {
    enum { MOVE_STAY, MOVE_ON, MOVE_BACK, MOVE_TO, MOVE_CHOOSE, MOVE_CONTINUE } kind;
    uint64_t amount;
    Range where; /* the amount, as it was written */
} Motion;

typedef struct {
    /* Describes where the motion leads, and sets `*arrival` to that value of `at`. It leaves `at`
     * alone, so that a move which cannot be shown has not happened. */
    Standing (*move)(Stepping *stepping, const Call *call, Motion motion, uint64_t *arrival);
    const Diagram *(*diagram)(Stepping *stepping, DiagramOptions options);
    /* Makes the mode's cache in the current region; NULL if it has none. */
    void (*make_cache)(Stepping *stepping);
} SteppingMode;

struct Stepping {
    const SteppingMode *mode;
    Region *region;
    /* How far it has come: the position of `debug`, the transitions that `run` has taken, or the
     * number of a step, from 1. */
    uint64_t at;

    /* Of `debug` and `run`. The stepper or walker is a cache, which a failure may leave half
     * changed; it is then made anew. */
    Subject *subject;
    Breakpoints breakpoints;
    Region *cache_region;
    bool cache_is_sound;
    Stepper *stepper;
    Walker *walker;
    const Demand *demands;
    Trail trail; /* of which the first `at` transitions count */

    /* Of `steps`. An enumeration's invocation has only its operand. */
    Invocation invocation;
    const Text *document;
    size_t step_count; /* 0 if it is not known */
};

/* It lives in the current region. */
Stepping *stepping_new(const SteppingMode *mode, uint64_t at);

/* NULL if there is none. */
static inline Stepping *session_stepping(const Session *session) {
    return session->stepping.object;
}

/* The same, but it fails if there is none. */
Stepping *current_stepping(const Call *call);

/* The move takes effect once its result has been shown. */
Result stepping_move(Stepping *stepping, Call *call, Motion motion);
const Diagram *stepping_diagram(Stepping *stepping, const Call *call, DiagramOptions options);
/* Whether `debug` stands at a place where the breakpoint holds. */
bool stepping_is_at(Stepping *stepping, const Call *call, Breakpoint breakpoint);

/* For the modes: says which breakpoint has ended a motion, unless `hit` is NULL. */
void note_breakpoint(const Stepping *stepping, const Breakpoint *hit);
/* For the modes of `debug` and `run`: the keys `position` and `states`. */
Record place_details(const Subject *subject, Pos position, const Ids *states);
/* For the modes of `steps`: the number of the step that a motion leads to, if there are so many. */
size_t wanted_step(const Stepping *stepping, Motion motion);
/* For the same: a step's heading and keys. `count` is 0 if it is not known. */
Standing step_standing(size_t step, size_t count, const char *text);

#endif
