/* `steps list E`: the paper's Algorithm 1, a call to EVAL at a time. */
#ifndef SPANLAB_COMMAND_MODE_ENUMERATION_H
#define SPANLAB_COMMAND_MODE_ENUMERATION_H

#include "command/stepping.h"

extern const SteppingMode enumeration_mode;

#endif
