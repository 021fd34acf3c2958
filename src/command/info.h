/* `info`: what the analyses say of one spanner, and what the paper then guarantees. */
#ifndef SPANLAB_COMMAND_INFO_H
#define SPANLAB_COMMAND_INFO_H

#include "session/command.h"

Handler run_info;

#endif
