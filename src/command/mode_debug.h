/* `debug`: all runs together, a letter at a time. */
#ifndef SPANLAB_COMMAND_MODE_DEBUG_H
#define SPANLAB_COMMAND_MODE_DEBUG_H

#include "command/stepping.h"

extern const SteppingMode debug_mode;

#endif
