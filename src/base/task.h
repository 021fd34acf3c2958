/* What long work owes to whoever waits for it: it can be stopped, and it tells how far it is. All
 * of this concerns the current context (context.h). */
#ifndef SPANLAB_BASE_TASK_H
#define SPANLAB_BASE_TASK_H

#include "base/context.h"

/* Fails on Ctrl-C or past the time limit. Every unbounded loop calls it, or allocates. */
void task_poll(void);
/* Waits until `fd` is ready for the poll(2) `events`, polling the task meanwhile. */
void task_wait(int fd, short events);
/* Clears a pending interrupt, and says whether there was one. */
bool task_take_interrupt(void);
double seconds_now(void);

/* Records this thread's progress, such as (1200, "states"), for progress lines and for
 * fail_exhausted(). `unit` is a literal, or NULL to say nothing. */
void task_reached(uint64_t amount, const char *unit);
/* Fails for lack of a resource, adding how far the construction under way had come. */
_Noreturn void fail_exhausted(FaultKind kind, const char *cause, const char *advice);

/* Tells the listener something that is no result and no error. */
void task_note(const char *format, ...) PRINTF_LIKE(1, 2);
/* Runs `body`, and drops its notes. */
void without_notes(void (*body)(void *), void *data);

/* For tests: the nth poll from now acts as Ctrl-C (0: none). Returns what was left of the last. */
uint64_t task_interrupt_at_poll(uint64_t nth);

#endif
