/* What is legal in a spanner, and yet surely not what its author meant. */
#ifndef SPANLAB_ANALYSIS_MISTAKES_H
#define SPANLAB_ANALYSIS_MISTAKES_H

#include "convert/spanner.h"

typedef struct {
    Range where;
    const char *text; /* further lines are advice */
} Warning;

typedef VEC(Warning) Warnings;

/* Appends a warning for a repeated capture, for a spanner without any mapping, and for a variable
 * that no mapping assigns. It costs as much as `sat`, which is NP-complete (Theorem 6.1), so
 * callers bound it. The cheap warnings come first, and stay in `warnings` if the rest fails. */
void find_mistakes(const Spanner *spanner, Warnings *warnings);

#endif
