/* The partial mappings that valid runs have made up to a position, grouped by the states they
 * have reached. A group knows how many it has and keeps the oldest few. */
#ifndef SPANLAB_DEBUG_PARTIALS_H
#define SPANLAB_DEBUG_PARTIALS_H

#include "debug/subject.h"

enum { SAMPLES = 3 };

typedef struct {
    IdSlice states; /* of the product, in which they wait for a letter or accept */
    double count;
    const Span *samples[SAMPLES]; /* NULL beyond the count; an open span has no end */
} PartialGroup;

typedef VEC(PartialGroup) PartialGroups;

/* It works in the region that it was made in, and remembers checkpoints. */
typedef struct Partials Partials;

Partials *partials_new(const Subject *subject);
/* After the operations at the position. False if there are too many groups to follow. */
bool partials_at(Partials *partials, Pos position, PartialGroups *groups);

#endif
