/* Ways to look at a formula, which the laws of simplify.c are stated in. */
#ifndef SPANLAB_CONVERT_SHAPE_H
#define SPANLAB_CONVERT_SHAPE_H

#include "syntax/tree.h"

/* body{min,max}. The counts are wide, so that sums and products of them cannot overflow. */
typedef struct {
    const Node *body;
    uint64_t min, max; /* `max` may be UNBOUNDED */
} Power;

/* Any formula is a power, if only the first of itself. */
Power power_of(const Node *node);
/* Whether the counts are within what a formula may have. */
bool power_fits(Power power);
/* The sum of two counts, either of which may be UNBOUNDED. */
uint64_t count_sum(uint64_t left, uint64_t right);

/* Any formula is a concatenation: ε of no factors, and most others of one. */
Nodes factors_of(const Node *node);
/* The concatenation of the factors [begin, end). */
const Node *factors_between(const Nodes *factors, size_t begin, size_t end);

/* Whether the formula matches the empty word at any position, and assigns nothing there. */
bool is_nullable(const Node *node);
/* Whether `star` is a class under a star, and `node` has no capture and no letter outside that
 * class. Then the first matches all that the second does. */
bool star_covers(const Node *star, const Node *node);

#endif
