/* `sample E [, N]`. */
#ifndef SPANLAB_COMMAND_SAMPLING_H
#define SPANLAB_COMMAND_SAMPLING_H

#include "session/call.h"

Result run_sample(Call *call);

#endif
