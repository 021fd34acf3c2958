/* Constructors of formulas that tidy as they build, for the formulas that conversions print.
 * Operands and results are sequential. */
#ifndef SPANLAB_CONVERT_SIMPLIFY_H
#define SPANLAB_CONVERT_SIMPLIFY_H

#include "syntax/tree.h"

const Node *simple_concat(const Node *left, const Node *right);
const Node *simple_union(const Node *left, const Node *right);
const Node *simple_repeat(const Node *body, uint32_t min, uint32_t max);
const Node *simple_capture(const char *variable, const Node *body);
/* Rebuilds a formula with these, and writes long runs such as `. . . .` with a count. */
const Node *simplified(const Node *formula);

#endif
