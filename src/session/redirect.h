/* `> "path"` after a command. */
#ifndef SPANLAB_SESSION_REDIRECT_H
#define SPANLAB_SESSION_REDIRECT_H

#include "session/command.h"

/* `target` stands after the `>`. The file is replaced only if the command succeeds. */
void perform_into_file(const Command *command, Call *call, Lexer target);

#endif
