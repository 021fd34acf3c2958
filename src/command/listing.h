/* Listing mappings, at the prompt and as a filter. */
#ifndef SPANLAB_COMMAND_LISTING_H
#define SPANLAB_COMMAND_LISTING_H

#include "command/session.h"

typedef struct Listing Listing;

void listing_forget(Session *session);
/* What `find` lists. */
const Spanner *spanner_found(const Spanner *spanner, Range where);
Engine *engine_for(Session *session, const Spanner *spanner);
Natural count_mappings(Session *session, const Spanner *spanner, Input input);

/* For -e and -x: one spanner over a series of inputs, with one header. */
typedef struct Filter Filter;

Filter *filter_new(Session *session, const Spanner *spanner, bool counts);
/* `file` is NULL unless there are several. */
void filter_run(Filter *filter, Input input, const char *file);
/* Prints the count, if it counts. Says whether there was any mapping. */
bool filter_finish(Filter *filter);
/* Whether `find` would have a mapping, if that is cheap to tell. `input` is unread. */
bool matches_a_part(Session *session, const Spanner *spanner, Input input);
/* After a `list` without mappings: says so if `find` would have some. `input` is unread. */
void hint_at_find(Session *session, const Spanner *spanner, Input input, const char *advice);

#endif
