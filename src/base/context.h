/* All that a computation depends on besides its arguments: its limits, its interrupt, who hears its
 * notes, and the engines' tuning. Each session has a context of its own, so sessions on different
 * threads never touch each other.
 *
 * A context is not passed from function to function. Every region belongs to one (region.h), and
 * the thread's current region tells which is meant. So a worker thread that enters a region of a
 * session is under that session's budget, time limit and interrupt. */
#ifndef SPANLAB_BASE_CONTEXT_H
#define SPANLAB_BASE_CONTEXT_H

#include "base/fault.h"
#include "base/tuning.h"

#include <pthread.h>
#include <stdatomic.h>
#include <sys/types.h>

/* The limits that are in force. Only the functions of budget.h change them. */
typedef struct {
    size_t ceiling;  /* for `memory_in_use`; SIZE_MAX is none */
    double deadline; /* on the clock of seconds_now(); INFINITY is none */
    size_t budget;   /* the allowance that the ceiling came from, for messages */
    double timeout;  /* that which the deadline came from */
} Limits;

/* Lower layers never print. What they have to say beside their result goes to a listener. Either
 * function may be NULL. */
typedef struct {
    void (*note)(void *data, const char *text);
    /* Called on the command's own thread, ten times a second from its first second on. */
    void (*progress)(void *data, double seconds, uint64_t amount, const char *unit);
    void *data;
} Listener;

/* Work that holds memory only for the sake of speed gives it back rather than let a command fail.
 * `relieve` is called, on whichever thread is about to pass the budget, before that is judged for
 * good. It may be NULL, and must not fail or allocate. */
typedef struct {
    void (*relieve)(void *data);
    void *data;
} Relief;

/* The command under way, for the sake of progress lines. */
typedef struct {
    bool running;
    pthread_t thread;
    double started, next_report;
} Progress;

typedef struct Context {
    atomic_size_t memory_in_use; /* by the regions that are not exempt */
    Limits limits;
    Limits bounds; /* the limits that not even a nested command can lift */
    Relief relief;
    atomic_bool interrupted;
    Listener listener;
    Progress progress;
    Tuning tuning;
    bool files_forbidden; /* every use of a path or of another program fails */
    /* The spanlab program's argv[0], or NULL inside another program (see installed.h). */
    const char *program_name;
    struct Leftover *leftovers; /* see leftover.h */
    pid_t launched[16];         /* viewers that have not been waited for yet, or 0 */
    /* Hears of a failure outside any protect(), just before the process aborts; or NULL. */
    void (*panic)(const Fault *fault);
    /* For tests: countdowns to an allocation that fails and to a poll that acts as Ctrl-C. */
    atomic_uint_fast64_t allocations_until_failure, polls_until_interrupt;
} Context;

/* No limits, no listener and the default tuning. A context needs no clean-up, and must outlive its
 * regions. */
void context_init(Context *context);
/* That of the current region, which must exist. */
Context *context_current(void);

static inline const Tuning *current_tuning(void) {
    return &context_current()->tuning;
}

/* Takes one from a countdown that is running, and says whether it has run out just now. */
static inline bool countdown_strikes(atomic_uint_fast64_t *countdown) {
    uint_fast64_t left = atomic_load_explicit(countdown, memory_order_relaxed);
    while (left != 0)
        if (atomic_compare_exchange_weak(countdown, &left, left - 1))
            return left == 1;
    return false;
}

/* Stops the command under way, or else the next one. Safe on any thread and in a signal handler. */
void context_interrupt(Context *context);

#endif
