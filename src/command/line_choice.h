/* With `lines` on, a question that names no line is about all of them. These choose the one to
 * answer it on. Lines count from 1. */
#ifndef SPANLAB_COMMAND_LINE_CHOICE_H
#define SPANLAB_COMMAND_LINE_CHOICE_H

#include "command/arguments.h"

/* The first line with a mapping that meets the demands. If there is none: with `to_explain`, the
 * line on which an attempt comes nearest, and otherwise any that the spans fit into. `model` gives
 * the offsets, and whether the demands are exact. */
uint64_t telling_line(const Arguments *arguments, Question model, bool to_explain);
/* The first line without a mapping among those that start before `limit`, or 0. */
uint64_t first_unmatched_line(const Arguments *arguments, Pos limit);

#endif
