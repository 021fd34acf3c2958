/* Errors.
 *
 * Any function may fail, which unwinds to the innermost protect() of its thread, as an error in Lua
 * unwinds to its pcall. Memory and descriptors belong to regions, so nothing in between needs
 * clean-up code. Never call a function that can fail from a callback of another library, from a
 * deferred action, or while holding a lock. */
#ifndef SPANLAB_BASE_FAULT_H
#define SPANLAB_BASE_FAULT_H

#include "base/source.h"

#include <stdarg.h>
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
    FAULT_INTERNAL,    /* an invariant does not hold */
    FAULT_STOPPED,     /* no error: whoever watches a construction has seen enough of it */
} FaultKind;

typedef struct {
    FaultKind kind;
    Range where;
    char message[2048]; /* the first line is the error; further lines are advice */
} Fault;

/* Runs `body`. If it fails, fills `fault`, restores the current region and returns false. */
bool protect(void (*body)(void *), void *data, Fault *fault);
/* As protect(), but catches FAULT_TOO_LARGE only. */
bool attempt(void (*body)(void *), void *data);

/* The first two are of the kind FAULT_INPUT. */
_Noreturn void fail(const char *format, ...) PRINTF_LIKE(1, 2);
_Noreturn void fail_at(Range where, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void fail_as(FaultKind kind, const char *format, ...) PRINTF_LIKE(2, 3);
_Noreturn void fail_again(const Fault *fault);
/* Whether the fault is about resources rather than about the request. */
bool fault_is_exhaustion(const Fault *fault);

/* As vsnprintf(), but a message that is too long ends in an ellipsis, between two letters. */
void format_message(char *message, size_t size, const char *format, va_list arguments)
    PRINTF_LIKE(3, 0);

/* Asserts what the code around it relies on. Every build checks it. A broken invariant costs the
 * user one command, not the session, and never becomes a wrong answer. */
#define INVARIANT(condition)                                                                       \
    (__builtin_expect(!(condition), 0) ? fail_invariant(#condition, __FILE__, __LINE__) : (void)0)
_Noreturn void fail_invariant(const char *condition, const char *file, int line);

/* The same for an inner loop, or for a condition that costs more than the work that it guards. Only
 * a build with --enable-checks evaluates it; there any broken invariant aborts the process. */
#ifdef SPANLAB_CHECKS
#define COSTLY_INVARIANT(condition) INVARIANT(condition)
#else
#define COSTLY_INVARIANT(condition) ((void)(false && (condition)))
#endif

#endif
