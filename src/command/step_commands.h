/* The commands that start stepping, and those that move about. */
#ifndef SPANLAB_COMMAND_STEP_COMMANDS_H
#define SPANLAB_COMMAND_STEP_COMMANDS_H

#include "session/command.h"

Handler run_debug, run_run, run_steps;
Handler run_step, run_back, run_goto, run_choose, run_continue, run_where;

#endif
