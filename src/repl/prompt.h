/* The interactive loop. */
#ifndef SPANLAB_REPL_PROMPT_H
#define SPANLAB_REPL_PROMPT_H

#include "session/session.h"

/* Returns at `quit` or at the end of input. The session must have a console. */
void prompt_run(Session *session);

#endif
