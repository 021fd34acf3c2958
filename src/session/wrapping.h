/* `longest` and `maximal` as deferred spanners, and `anywhere` and `project` round those. Such a
 * spanner is "wrapped": the engine lists it from the automaton of its innermost operand. */
#ifndef SPANLAB_SESSION_WRAPPING_H
#define SPANLAB_SESSION_WRAPPING_H

#include "convert/spanner.h"
#include "engine/lister.h"

bool spanner_is_wrapped(const Spanner *spanner);
/* The spanner itself, unless it has so many wrappers that recursing through them would be a danger;
 * then with its automaton made. */
const Spanner *built_if_wrapped_deeply(const Spanner *spanner);
/* Whether a wrapped spanner's automaton would be right on whole documents only. */
bool wrapped_needs_whole_document(const Spanner *spanner);

/* The spanner without any `longest` and `maximal` that are known to drop none of its mappings. That
 * is so for first() and most each(), which must be listed without their automata too. */
const Spanner *without_idle_filters(const Spanner *spanner);

/* For a wrapped spanner. It goes through the automaton if that is small, and otherwise round it. */
Lister *wrapping_lister(const Spanner *spanner, EngineOptions options);
/* The way round, whatever the size. */
Lister *scanning_lister(const Spanner *spanner, EngineOptions options);

#endif
