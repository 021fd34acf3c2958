/* `break`, which sets, lists and clears the breakpoints of `debug` and `run`. */
#ifndef SPANLAB_COMMAND_BREAKPOINTS_H
#define SPANLAB_COMMAND_BREAKPOINTS_H

#include "session/command.h"

Handler run_break;

#endif
