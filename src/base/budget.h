/* Limits on memory and time.
 *
 * A limit is set for the length of one call, and what held before holds again afterwards, however
 * the call ends. There is no other way to change one, so inner work cannot lift an outer limit.
 * Only a command's own thread may call these, and not while its workers run. */
#ifndef SPANLAB_BASE_BUDGET_H
#define SPANLAB_BASE_BUDGET_H

#include "base/task.h"

/* What some work may use, counted from its start. */
typedef struct {
    size_t bytes;   /* SIZE_MAX is no limit */
    double seconds; /* 0 is no limit */
} Allowance;

#define UNLIMITED ((Allowance){SIZE_MAX, 0})

/* As protect(), within the allowance and within all limits that hold already. Nothing that `body`
 * does can lift them, not even a script that changes the settings. */
bool protect_within(Allowance allowance, void (*body)(void *), void *data, Fault *fault);
/* Runs `body` with at most this much more memory. False if it needed more, or was too large. */
bool within_budget(size_t bytes, void (*body)(void *), void *data);

/* As protect(), for one command. The settings limit each command, not a script as a whole: while a
 * command such as `source` runs others, its own clock and budget stand still. The limits of an
 * enclosing protect_within() go on. */
bool protect_command(Allowance allowance, void (*body)(void *), void *data, Fault *fault);
/* For what is no part of the command under way, such as waiting for a script's next line or telling
 * of an error: as a command without an allowance, and without progress lines. */
bool protect_aside(void (*body)(void *), void *data, Fault *fault);

/* The allowance of memory that is in force, and how much of it is not used yet. Both are SIZE_MAX
 * if there is no limit. */
size_t memory_budget(void);
size_t memory_left(void);
/* Fails with FAULT_MEMORY unless the context may take this much more. */
void budget_require(size_t bytes);

#endif
