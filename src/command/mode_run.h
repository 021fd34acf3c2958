/* `run`: one run, a transition at a time. */
#ifndef SPANLAB_COMMAND_MODE_RUN_H
#define SPANLAB_COMMAND_MODE_RUN_H

#include "command/stepping.h"

extern const SteppingMode run_mode;

#endif
