/* Errors, interruption and the time limit.
 *
 * Any function may fail, which unwinds to the innermost protect() of its thread. Memory and
 * descriptors belong to regions, so nothing in between needs clean-up code. Never call a function
 * that can fail from a callback of another library, or while holding a lock. */
#ifndef SPANLAB_BASE_TASK_H
#define SPANLAB_BASE_TASK_H

#include "base/source.h"

#include <stdbool.h>
#include <stdint.h>

#define PRINTF_LIKE(text, first) __attribute__((format(printf, text, first)))
#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))
#define MIN(a, b) ((a) < (b) ? (a) : (b))
#define MAX(a, b) ((a) > (b) ? (a) : (b))

typedef enum {
    FAULT_INPUT,       /* the request is wrong or impossible */
    FAULT_TOO_LARGE,   /* a construction passed a bound of its own; another method may do */
    FAULT_MEMORY,      /* the `memory` setting, or the machine, ran out */
    FAULT_TIMEOUT,     /* the `timeout` setting ran out */
    FAULT_INTERRUPT,   /* Ctrl-C */
    FAULT_OUTPUT,      /* a result could not be written */
    FAULT_CLOSED_PIPE, /* nobody reads the output any more */
    FAULT_REPORTED,    /* the user has been told already */
} FaultKind;

typedef struct {
    FaultKind kind;
    Range where;
    char message[2048]; /* the first line is the error; further lines are advice */
} Fault;

/* Runs `body`. If it fails, fills `fault`, restores the current region and returns false. */
bool protect(void (*body)(void *), void *context, Fault *fault);
/* As protect(), but catches FAULT_TOO_LARGE only. */
bool attempt(void (*body)(void *), void *context);

_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void fail_at(Range where, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void fail_as(FaultKind kind, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void fail_again(const Fault *fault);
/* Fails for lack of a resource, adding how far the construction under way had come. */
_Noreturn void fail_exhausted(FaultKind kind, const char *cause, const char *advice);
/* Whether the fault is about resources rather than about the request. */
bool fault_is_exhaustion(const Fault *fault);

/* Starts the clock of a command. A timeout of 0 is none. */
void task_begin(double timeout_seconds);
/* Stops that clock: between commands there is no time limit and no progress to show. */
void task_end(void);
/* Fails on Ctrl-C or past the time limit. Every unbounded loop calls it, or allocates. */
void task_poll(void);
/* Records progress, such as (1200, "states"), for progress lines and for fail_exhausted(). */
void task_reached(uint64_t amount, const char *unit);
/* Safe in a signal handler. */
void task_interrupt(void);
/* Clears a pending interrupt, and says whether there was one. */
bool task_take_interrupt(void);
/* Waits until `fd` is ready for the poll(2) `events`, polling the task meanwhile. */
void task_wait(int fd, short events);
double seconds_now(void);

/* Lower layers never print. What they have to say beside their result goes to a listener. */
typedef struct {
    void (*note)(void *context, const char *text);
    /* Called on the thread of task_begin(), ten times a second from the first second on. */
    void (*progress)(void *context, double seconds, uint64_t amount, const char *unit);
    void *context;
} TaskListener;

/* Returns the one before. */
TaskListener task_listen(TaskListener listener);
void task_note(const char *format, ...) PRINTF_LIKE(1, 2);

/* For tests: the nth poll from now acts as Ctrl-C (0: none). Returns what was left of the last. */
uint64_t task_interrupt_at_poll(uint64_t nth);

#endif
