/* A window together with the searcher that reads it. A track has a region of its own, so it can
 * pass from thread to thread. */
#ifndef SPANLAB_ENGINE_TRACK_H
#define SPANLAB_ENGINE_TRACK_H

#include "engine/feed.h"
#include "engine/searcher.h"

typedef struct {
    Region *region;
    Window window;
    size_t trim_at;          /* the size of window at which to look for text to drop */
    Region *searcher_region; /* NULL while it has no searcher */
    Searcher *searcher;
    RowBatch batch;    /* the rows that the searcher gave last */
    bool has_finished; /* the searcher has given the last row of the document */
} Track;

/* With an empty window and no searcher. It lives as long as the current region. */
Track *track_new(void);
/* Gives it an empty window, for another document. The searcher stays. */
void track_empty(Track *track);
/* Gives it a searcher whose caches take about `bytes`. */
void track_equip(Track *track, const SearchJob *job, size_t bytes);
/* Frees the searcher, if there is one. The window stays. */
void track_strip(Track *track);
/* Replaces the batch by the searcher's next. False if the block has no more rows. */
bool track_fetch_rows(Track *track);
/* Drops the text that no later row needs. Call it after the last row of a block. */
void track_trim(Track *track);

#endif
