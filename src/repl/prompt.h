/* The interactive loop, on Readline. */
#ifndef SPANLAB_REPL_PROMPT_H
#define SPANLAB_REPL_PROMPT_H

#include "session/session.h"

/* Returns at `quit` or at the end of input. */
void prompt_run(Session *session);

/* Makes Tab complete commands, functions, names, settings and paths. */
void completion_install(Session *session);

/* The history lasts in a file that several REPLs may append to at once. Trouble with the file is
 * not the user's concern, so neither of these reports any. */
void history_load(void);
void history_record(const char *entry);

#endif
