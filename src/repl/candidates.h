/* What may be typed next. This knows the commands, and nothing of Readline. */
#ifndef SPANLAB_REPL_CANDIDATES_H
#define SPANLAB_REPL_CANDIDATES_H

#include "session/session.h"

typedef struct {
    Names words;
    bool is_path; /* the word is a file's path inside a string, and `words` is empty */
} Candidates;

/* For the word that follows `before`, which is the line up to that word. It fails if the line is
 * too broken to tell. */
Candidates candidates_after(Session *session, const char *before);

#endif
