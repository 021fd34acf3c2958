/* The partial mappings that runs have made up to a position, grouped by the states that they have
 * reached. There can be exponentially many, so a group only knows how many it has, and keeps the
 * oldest few as samples. */
#ifndef SPANLAB_DEBUG_PARTIALS_H
#define SPANLAB_DEBUG_PARTIALS_H

#include "debug/subject.h"

enum { SAMPLES = 3 };

typedef struct {
    IdSlice states;               /* of the product, in which they wait for a letter or accept */
    double count;                 /* exact up to 2⁵³ */
    const Span *samples[SAMPLES]; /* NULL beyond the count; an open span has no end */
} PartialGroup;

typedef VEC(PartialGroup) PartialGroups;

/* It works in the region that it was made in. It remembers checkpoints, so going back costs no
 * more than going on. */
typedef struct Partials Partials;

Partials *partials_new(const Subject *subject);
/* Fills `groups`, which must be empty, as they are after the operations at the position. Each
 * partial mapping is in one group. False if there are too many groups to follow. */
bool partials_at(Partials *partials, Pos position, PartialGroups *groups);

#endif
