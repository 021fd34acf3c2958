/* The commands that make, drop and show definitions. */
#ifndef SPANLAB_COMMAND_DEFINE_H
#define SPANLAB_COMMAND_DEFINE_H

#include "session/command.h"

Handler run_let, run_unlet, run_defs, run_print;

/* What `let` does, without its warnings. The definition keeps the current region alive. */
void define(Call *call);

#endif
