/* `help`, which draws on the tables of commands, functions and settings, and on topics.h. */
#ifndef SPANLAB_INTERPRETER_HELP_H
#define SPANLAB_INTERPRETER_HELP_H

#include "session/command.h"

Handler run_help;

/* All the words that `help` takes. */
Names help_topics(CommandTable commands);
/* The example of a command, function or topic, or NULL. */
const char *help_example(CommandTable commands, const char *word);

#endif
