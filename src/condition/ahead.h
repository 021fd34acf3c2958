/* What lies ahead of each instruction of an ordered program. */
#ifndef SPANLAB_CONDITION_AHEAD_H
#define SPANLAB_CONDITION_AHEAD_H

#include "base/bits.h"
#include "priority/program.h"

/* `marks` has a set of `words` words for each instruction. Adds to each set the marks of all the
 * instructions that it leads to, over letters and into the bodies of look-arounds too. */
void spread_marks_back(const Program *program, Bits *marks, size_t words);

#endif
