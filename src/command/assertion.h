/* `assert`, which turns a question into a test. */
#ifndef SPANLAB_COMMAND_ASSERTION_H
#define SPANLAB_COMMAND_ASSERTION_H

#include "session/command.h"

Handler run_assert;

#endif
