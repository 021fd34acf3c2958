/* What other commands share with `let` and `load`. */
#ifndef SPANLAB_COMMAND_DEFINE_H
#define SPANLAB_COMMAND_DEFINE_H

#include "command/session.h"

/* Tells what is surely a mistake, if that is cheap to find. Says whether there was any. */
bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where);
void load_document(Session *session, const char *path);
/* For `time` and --time. */
void tell_time(Session *session, double seconds);

#endif
