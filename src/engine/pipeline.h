/* Drives an engine over a whole input, block by block, keeping only the text that it still needs.
 * The rows and their order are the same however the blocks fall, and with any number of threads. A
 * search that fits the memory budget on one thread fits it on many. */
#ifndef SPANLAB_ENGINE_PIPELINE_H
#define SPANLAB_ENGINE_PIPELINE_H

#include "engine/feed.h"
#include "engine/searcher.h"

/* Lists into `sink`, which is NULL if the job counts. `total` is the number of mappings. It grows
 * in the current region as they are passed on, so after a failure it tells whether any were. */
void pipeline_run(SearchJob *job, Input input, const Sink *sink, Natural *total);
/* The two usual calls of that. One returns the number of rows, and the other adds to `total`. */
uint64_t pipeline_list(SearchJob *job, Input input, const Sink *sink);
void pipeline_count(SearchJob *job, Input input, Natural *total);
/* The same rows one by one, on the caller's thread. The cursor lives, and goes on allocating, in
 * the current region; the job must last as long. */
Cursor *pipeline_open(SearchJob *job, Input input);

#endif
