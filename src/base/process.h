/* Other programs. They are started from an argument list, never through a shell. */
#ifndef SPANLAB_BASE_PROCESS_H
#define SPANLAB_BASE_PROCESS_H

#include "base/buffer.h"

typedef struct {
    enum { PROCESS_EXITED, PROCESS_CRASHED, PROCESS_TIMED_OUT, PROCESS_NOT_STARTED } outcome;
    int code; /* the exit status, the signal, or errno */
    Buffer output, errors;
} ProcessResult;

/* Feeds `input` to a program and collects what it writes. The program is killed after `seconds`,
 * and when the command fails or is interrupted. */
ProcessResult process_run(const char *const *arguments, const Buffer *input, double seconds);
/* Starts a program found on PATH and leaves it running. Returns 0 or an errno value. */
int process_launch(const char *const *arguments);

#endif
