/* The one table of commands, which drives dispatch, help and completion. It stands above all their
 * handlers, and a session gets it when it is made. */
#ifndef SPANLAB_INTERPRETER_COMMANDS_H
#define SPANLAB_INTERPRETER_COMMANDS_H

#include "session/command.h"

extern const Command commands_table[];
extern const size_t commands_count;

CommandTable all_commands(void);

#endif
