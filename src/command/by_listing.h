/* Some spanners are cheap to list although their automata are huge: first(), each(), and often
 * `longest` and `maximal`. A question about one of them is answered by going through its rows. */
#ifndef SPANLAB_COMMAND_BY_LISTING_H
#define SPANLAB_COMMAND_BY_LISTING_H

#include "debug/why.h"
#include "engine/engine.h"

/* Whether it is a `longest` or `maximal` whose automaton is not to be had quickly. */
bool has_huge_filter(const Spanner *spanner);
/* Its rows, by the best way that there is. */
Cursor *open_rows(const Spanner *spanner, const Text *text, bool lines);
/* As find_mapping() and explain(), but without the automaton of a huge filter. */
const Span *find_mapping_cheaply(const Spanner *spanner, const Question *question);
Explanation explain_cheaply(const Spanner *spanner, const Question *question);

#endif
