/* Where a command's time went. */
#ifndef SPANLAB_COMMAND_TIMING_H
#define SPANLAB_COMMAND_TIMING_H

#include "command/session.h"

/* For `time` and --time. */
void tell_time(Session *session, double seconds);

#endif
