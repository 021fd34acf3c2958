/* Remarks about a spanner that several commands make. None of them is worth a long wait, so each
 * gives up in silence if it would need much memory. */
#ifndef SPANLAB_COMMAND_WARNINGS_H
#define SPANLAB_COMMAND_WARNINGS_H

#include "session/session.h"

/* Tells what is surely a mistake, at `where` if it has no place of its own. Says whether there was
 * any. */
bool warn_of_mistakes(Session *session, const Spanner *spanner, Range where);
/* The same for a new definition, without searching the definitions in it again. */
Soundness warn_of_definition(Session *session, const Definition *definition);
/* For a spanner that is written out, and so loses the mark that keeps it out of larger formulas. */
void note_if_whole_document(const Spanner *spanner);

/* Whether `find` would have a mapping. Nothing of `input` has been read. */
bool matches_a_part(const Session *session, const Spanner *spanner, Input input);

#endif
