/* As with `exit` in a shell, a `quit` in a sourced file ends everything. But a script must not pass
 * because a file that it checks has kept its assertions from running. */
#ifndef SPANLAB_SESSION_SKIPPED_H
#define SPANLAB_SESSION_SKIPPED_H

#include "session/session.h"

/* Commands that will not run, since the session is quitting. */
typedef struct {
    const char *text;
    size_t length;
    const char *path; /* of their script, or NULL */
} Skipped;

/* Reports a failed assertion at `where`, if the `quit` came from inside another command and these
 * commands, or the files that they source, have an `assert`. Says whether it did. */
bool check_skipped(Session *session, Skipped skipped, Range where);

#endif
