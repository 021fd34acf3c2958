/* What other commands share with `let`. */
#ifndef SPANLAB_COMMAND_DEFINE_H
#define SPANLAB_COMMAND_DEFINE_H

#include "command/session.h"

/* Tells what is surely a mistake, if that is cheap to find. Says whether there was any. */
bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where);

#endif
