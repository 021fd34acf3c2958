/* A listing that fails has usually shown some rows already. It must not pass for a whole one. */
#ifndef SPANLAB_COMMAND_CUT_SHORT_H
#define SPANLAB_COMMAND_CUT_SHORT_H

#include "render/result.h"

/* Passes on the rows that the receiver holds back, and fails saying that more may be missing. */
_Noreturn void fail_cut_short(RowReceiver *receiver, const Fault *fault);

#endif
