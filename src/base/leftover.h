/* What a command has made outside the process and must not leave behind: a temporary file, or a
 * helper program. Its region removes such a thing when the command ends or fails. But a signal such
 * as SIGTERM ends the process with no unwinding, so the context lists them for a handler too.
 *
 * The list changes only on the command's own thread while signals are held (thread.h), and no other
 * thread takes signals. So a handler never sees it half changed. Hold signals from before the thing
 * is made until it is listed. */
#ifndef SPANLAB_BASE_LEFTOVER_H
#define SPANLAB_BASE_LEFTOVER_H

#include "base/region.h"

#include <sys/types.h>

typedef struct Leftover {
    const char *path; /* of a file to remove, or NULL */
    pid_t child;      /* a child to kill, with its process group; or 0 */
    Context *context;
    struct Leftover *next;
} Leftover;

/* An empty entry, which is listed until the current region goes and is destroyed then. Its owner
 * sets the path or the child, and clears it once there is nothing to destroy. */
Leftover *leftover_new(void);
/* Removes the file, or kills and awaits the child, now. */
void leftover_destroy(Leftover *leftover);
/* The same for all of a context. Safe in a signal handler. */
void leftovers_destroy(Context *context);

#endif
