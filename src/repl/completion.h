/* What Tab does at the prompt. */
#ifndef SPANLAB_REPL_COMPLETION_H
#define SPANLAB_REPL_COMPLETION_H

#include "session/session.h"

/* Makes Tab complete commands, functions, names, settings and paths. */
void completion_install(Session *session);

#endif
