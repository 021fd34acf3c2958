/* What an engine must supply for pipeline.h to stream a document through it, on any number of
 * threads. scan_search.c is an example.
 *
 * A searcher reads one window, which the pipeline fills block by block. For each block it calls
 * resume() or guess(), and then next() until that gives no row. A searcher is used by one thread at
 * a time, but not always the same. Any region may be current in a call, so it must enter the one
 * that it was made in before it allocates; that region is released without notice. */
#ifndef SPANLAB_ENGINE_SEARCHER_H
#define SPANLAB_ENGINE_SEARCHER_H

#include "engine/batch.h"
#include "engine/natural.h"
#include "engine/report.h"
#include "engine/window.h"

typedef struct Searcher Searcher;
typedef struct Shelf Shelf;

struct Searcher {
    /* Takes up the window's latest block, which is the first or follows the one that it had last.
     */
    void (*resume)(Searcher *searcher);
    /* Takes up the latest block without having seen those before: it drops all its state, and
     * guesses that at the block's start, usually by reading from window_warm_up_start(). If blocks
     * are lines there is nothing to guess, and this must be exact. */
    void (*guess)(Searcher *searcher);
    /* Fills an empty batch with some of the next rows that are certain by the end of the block, or
     * with none if there are no more. If the window is `final`, the document ends there. A searcher
     * that only counts gives none. */
    void (*next)(Searcher *searcher, RowBatch *batch);
    /* Appends to `out`, in the current region, all that decides its future rows, in a form that is
     * the same for every searcher of the search; or says false, if that would be much. It is called
     * after guess(), and after the last row of a block. A guess stands if the two are equal. Never
     * called if blocks are lines. */
    bool (*describe)(Searcher *searcher, Ids *out);
    /* After the last row of a block: it will never need the text before this position. */
    Pos (*earliest)(Searcher *searcher);
    /* Adds the mappings that it has counted without giving rows to `count`, in the current region,
     * and its statistics to `statistics`. Both start again from zero. */
    void (*harvest)(Searcher *searcher, Natural *count, ScanStatistics *statistics);
};

/* One pass over one document, or with a shelf over each of many. An engine embeds it in a structure
 * with what its searchers share. */
typedef struct SearchJob {
    /* Called with a first block, while the job has no searcher; or NULL. What it allocates lasts as
     * long as the searchers that are made afterwards. */
    void (*prepare)(struct SearchJob *job, const Window *first);
    /* A searcher at position 0, in the current region. It should keep its caches within `bytes`.
     * This may run on several threads at once. */
    Searcher *(*new_searcher)(const struct SearchJob *job, const Window *window, size_t bytes);
    /* After the last row of a block: whether no text can bring another row, so that the rest of the
     * input need not be read. NULL if that is never known. */
    bool (*has_ended)(const Searcher *searcher);
    /* After the last row of a document: goes to position 0 of another, whose first block is in the
     * window, and keeps only its caches. resume() follows. NULL if searchers cannot do that. */
    void (*restart)(Searcher *searcher);
    Shelf *shelf;   /* or NULL; see shelf.h */
    size_t width;   /* the spans that a searcher needs for each row of a batch */
    bool lines;     /* each line is a document, and blocks are whole lines */
    bool counts;    /* only the number of mappings is wanted */
    size_t threads; /* at most */
    EngineReport *report;
} SearchJob;

static inline bool search_has_ended(const SearchJob *job, const Searcher *searcher) {
    return job->has_ended != NULL && job->has_ended(searcher);
}

#endif
