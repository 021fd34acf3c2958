/* Running commands, one transaction each, from text that may arrive in pieces. */
#ifndef SPANLAB_SESSION_SCRIPT_H
#define SPANLAB_SESSION_SCRIPT_H

#include "session/running_script.h"
#include "session/session.h"
#include "syntax/extent.h"

typedef struct {
    RunningScript running;
    Region *region;
    Buffer text;              /* from the line on which the next command starts */
    size_t begin, line_begin; /* of that command, and of its line */
    size_t line;              /* that line's number */
    Extent extent;            /* how much of that command has been scanned */
} Script;

/* It lives in a child of the current region. */
Script script_new(const char *name);
/* Runs the commands that `text` completes. False if one failed; the user has been told. */
bool script_feed(Session *session, Script *script, const char *text, size_t length, bool at_end);
/* Whether a command has begun and is waiting for its closing bracket. */
bool script_is_waiting(const Script *script);
/* Forgets the text that has not run. */
void script_discard(Script *script);

/* As script_feed(), for a whole text. */
bool session_run_text(Session *session, const char *name, const char *text);
/* From a path, or from standard input if that is NULL. Fails if it cannot be read. */
bool session_run_file(Session *session, const char *path);

#endif
