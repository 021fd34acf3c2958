/* Listing a dialect with many optional groups under one repetition, such as (?:a=(\d+) |b=(\d+)
 * |…)*. Its whole automaton would not fit the memory, so one is built for each input
 * (automaton/expand.c). */
#ifndef SPANLAB_SESSION_REPEATED_GROUPS_H
#define SPANLAB_SESSION_REPEATED_GROUPS_H

#include "convert/spanner.h"
#include "engine/lister.h"

bool has_many_repeated_groups(const Spanner *spanner);
/* For such a spanner. It reads all of an input before it gives the first row. */
Lister *repeated_groups_lister(const Spanner *spanner, EngineOptions options);

#endif
