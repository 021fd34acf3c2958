/* What a job keeps from one input to the next: all that it has prepared, and one track with the
 * caches of its searcher. Without that, a large pattern would be determinised again for each of
 * many small files. No result depends on what a cache holds, or on the sample that chose a
 * prefilter. */
#ifndef SPANLAB_ENGINE_SHELF_H
#define SPANLAB_ENGINE_SHELF_H

#include "engine/track.h"

/* Lets the job serve many inputs, one after the other, for as long as the current region lives. The
 * region of each pass must end before the next pass begins. It has no effect on a job without
 * `restart`. */
void job_add_shelf(SearchJob *job);

/* A track with an empty window, which is the current region's until that ends. It is the one from
 * the shelf, with its searcher, if one is there. */
Track *track_for(const SearchJob *job);
/* A track that has the first block. The job is prepared with that block, unless it has been with as
 * good a one. */
Track *track_begin(SearchJob *job, Feed *feed);
/* Has its searcher take up the first block. If it has none, it gets one whose caches take about
 * `bytes`. */
void track_start(Track *track, const SearchJob *job, size_t bytes);

#endif
