/* `misses E`: the lines without a mapping, in groups. */
#ifndef SPANLAB_COMMAND_MISSES_H
#define SPANLAB_COMMAND_MISSES_H

#include "session/command.h"

Handler run_misses;

#endif
