/* Running commands, one transaction each, from text that may arrive in pieces. */
#ifndef SPANLAB_COMMAND_SCRIPT_H
#define SPANLAB_COMMAND_SCRIPT_H

#include "command/session.h"
#include "syntax/extent.h"

#include <sys/types.h>

typedef struct Script {
    const char *name; /* in messages; NULL at the prompt, where errors do not stop it */
    const char *path; /* of its file, or NULL */
    dev_t device;
    ino_t inode;
    const struct Script *outer;
    Region *region;
    Buffer text;              /* from the line on which the next command starts */
    size_t begin, line_begin; /* of that command, and of its line */
    size_t line;
    Extent extent;
} Script;

Script script_new(const char *name);
/* Runs the commands that `text` completes. False if one failed; the user has been told. */
bool script_feed(Session *session, Script *script, const char *text, size_t length, bool at_end);
/* Whether a command has begun and is waiting for its closing bracket. */
bool script_is_waiting(const Script *script);
void script_discard(Script *script);

bool session_run_text(Session *session, const char *name, const char *text);
/* From a path, or from standard input if that is NULL. Fails if it cannot be read. */
bool session_run_file(Session *session, const char *path);

/* Runs `body` as a command: in a region of its own, under the budget. A fault is told to the user,
 * at `*where` if it has no place of its own, and gives false. `where` may be NULL. */
bool session_transact(Session *session, void (*body)(void *), void *context, const Range *where);

#endif
