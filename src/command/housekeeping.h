/* The small commands about the session itself. */
#ifndef SPANLAB_COMMAND_HOUSEKEEPING_H
#define SPANLAB_COMMAND_HOUSEKEEPING_H

#include "session/command.h"

Handler run_echo, run_set, run_source, run_quit;

#endif
