/* A shortest document on which two spanners differ may be one that never occurs. This tells whether
 * they differ on the user's own lines too. */
#ifndef SPANLAB_COMMAND_DIFFERING_LINES_H
#define SPANLAB_COMMAND_DIFFERING_LINES_H

#include "session/call.h"

/* Adds the first such line and their number to the "no" of `equiv`, or with `both_ways` off, to
 * that of `contained`. It does nothing unless the document came from a file or has several lines,
 * and gives up after a few seconds. */
void answer_add_differing_lines(Answer *answer, const Call *call, const Spanner *left,
                                const Spanner *right, bool both_ways);

#endif
