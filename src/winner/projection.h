/* The mappings of a search, cut down to some variables. Without the whole match, two matches of
 * each() may have the same mapping, and a spanner has each mapping once. */
#ifndef SPANLAB_WINNER_PROJECTION_H
#define SPANLAB_WINNER_PROJECTION_H

#include "text/mapping.h"

/* The region that it was made in must be current in every call. */
typedef struct Projection Projection;

/* `kept` are among `all`. */
Projection *projection_new(const Variables *all, const Variables *kept);
/* Forgets the mappings so far, for another document. */
void projection_clear(Projection *projection);
/* The mapping over `kept`, valid until the next call; or NULL if it has been given before. No span
 * of a later mapping may start before `horizon`. */
const Span *projection_apply(Projection *projection, const Span *mapping, Pos horizon);
/* Appends what it remembers that matters from `horizon` on; or says false if that is much. */
bool projection_describe(const Projection *projection, Pos horizon, Ids *out);

#endif
