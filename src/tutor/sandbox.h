/* A session of its own for one piece of work, such as a sheet's commands or a student's answer. It
 * starts without definitions, and leaves nothing behind. */
#ifndef SPANLAB_TUTOR_SANDBOX_H
#define SPANLAB_TUTOR_SANDBOX_H

#include "session/session.h"

typedef struct {
    Settings settings;
    Allowance allowance; /* for all the work together; nothing inside can lift it */
    bool trusted;        /* it may use files and start programs, and its errors are told */
} Sandbox;

/* As protect(). `body` runs in a region that goes when it returns, so it copies out what it wants
 * to keep; so does this with the place of a fault, which is lost. Ctrl-C reaches it as it would
 * `outer`.
 */
bool sandbox_run(const Session *outer, Sandbox sandbox, void (*body)(Session *, void *), void *data,
                 Fault *fault);

#endif
