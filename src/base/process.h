/* Other programs. They are started from an argument list that ends with NULL, never through a
 * shell, and are looked for on PATH unless their name has a slash. No other child of the process is
 * ever waited for, since it may belong to a program that has the library in it. */
#ifndef SPANLAB_BASE_PROCESS_H
#define SPANLAB_BASE_PROCESS_H

#include "base/buffer.h"

typedef struct {
    enum { PROCESS_EXITED, PROCESS_CRASHED, PROCESS_TIMED_OUT, PROCESS_NOT_STARTED } outcome;
    int code; /* the exit status; the signal of a crash; or the errno of a failure to start */
    Buffer output, errors;
} ProcessResult;

/* Feeds `input` to a program and collects what it writes. The program is killed after `seconds`,
 * and when the command fails or is interrupted (see leftover.h). */
ProcessResult process_run(const char *const *arguments, const Buffer *input, double seconds);
/* Starts a program, such as a viewer, and leaves it running. Returns 0 or an errno value. */
int process_launch(const char *const *arguments);

#endif
