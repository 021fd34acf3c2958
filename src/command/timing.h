/* Where a command's time went. */
#ifndef SPANLAB_COMMAND_TIMING_H
#define SPANLAB_COMMAND_TIMING_H

#include "session/command.h"

Handler run_time;

/* For `time` and --time: tells of the work that has just ended, and took so long. */
void tell_time(Session *session, double seconds);

#endif
