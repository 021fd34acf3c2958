/* Constructors of formulas that tidy as they build, for the formulas that conversions print. Each
 * result has the mappings that the plain constructor of tree.h would give, but no source range.
 * Operands must be sequential, and so must what is asked for. */
#ifndef SPANLAB_CONVERT_SIMPLIFY_H
#define SPANLAB_CONVERT_SIMPLIFY_H

#include "syntax/tree.h"

const Node *simple_concat(const Node *left, const Node *right);
const Node *simple_union(const Node *left, const Node *right);
const Node *simple_repeat(const Node *body, uint32_t min, uint32_t max);
const Node *simple_capture(const char *variable, const Node *body);
/* Rebuilds a whole formula with these. It also joins loops that state elimination has cut in two,
 * and writes a factor that comes several times in a row, such as `. . . .`, with a count. */
const Node *simplified(const Node *formula);

#endif
