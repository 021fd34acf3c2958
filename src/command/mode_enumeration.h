/* `steps list E`: the paper's Algorithm 1, a call to EVAL at a time. */
#ifndef SPANLAB_COMMAND_MODE_ENUMERATION_H
#define SPANLAB_COMMAND_MODE_ENUMERATION_H

#include "command/mode_construction.h"

extern const SteppingMode enumeration_mode;

/* Its first calls as steps, `most` of them at most. */
Storyboard enumeration_steps(const Stepping *stepping, size_t most, Offsets offsets);

#endif
