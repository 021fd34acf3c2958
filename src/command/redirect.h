/* `> "path"` after a command. */
#ifndef SPANLAB_COMMAND_REDIRECT_H
#define SPANLAB_COMMAND_REDIRECT_H

#include "command/commands.h"

/* `target` stands after the `>`. The file is replaced only if the command succeeds. */
void perform_into_file(const Command *command, Call *call, Lexer target);

#endif
