/* What other commands share with `let` and `print`. */
#ifndef SPANLAB_COMMAND_DEFINE_H
#define SPANLAB_COMMAND_DEFINE_H

#include "command/session.h"

/* Tells what is surely a mistake, if that is cheap to find. Says whether there was any. */
bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where);
/* For a spanner that is written out, and so loses the mark that keeps it out of larger formulas. */
void note_if_whole_document(const Spanner *spanner);

#endif
