/* `save`, which writes the session as a script that restores it. */
#ifndef SPANLAB_COMMAND_SAVE_H
#define SPANLAB_COMMAND_SAVE_H

#include "session/command.h"

Handler run_save;

#endif
