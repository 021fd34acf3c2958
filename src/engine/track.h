/* A scanner with the window that it reads, taken as one document or line by line. A track has its
 * own region and can pass from thread to thread. */
#ifndef SPANLAB_ENGINE_TRACK_H
#define SPANLAB_ENGINE_TRACK_H

#include "engine/feed.h"
#include "engine/row.h"
#include "engine/scanner.h"

typedef struct {
    Region *region;
    Window window;
    bool lines;
    const Prefilter *line_filter;
    Scanner *scanner;
    Span *mapping;
    Row row;
    bool finished;  /* the scanner has seen the end of the document, or of its line */
    Span line;      /* that it is in; its end is NO_POS before the first of a block */
    size_t trim_at; /* the size of window at which to look for text to drop */
} Track;

/* It gets its scanner later, since the prefilter depends on the first block. */
Track *track_new(bool lines);
void track_equip(Track *track, const Plan *plan, const Prefilter *prefilter, bool counting);
/* Drops the text that no later mapping needs; call it between blocks. */
void track_trim(Track *track);
/* Takes up the window's latest block, going on from the last one. */
void track_continue(Track *track);
/* Takes it up on a guess: as if the document began a little before. */
void track_guess(Track *track);
/* Scans on to the next result; false at the end of the block. */
bool track_scan(Track *track);

/* The next row of the block, or NULL. A track that counts gives none. */
static inline const Row *track_next(Track *track) {
    while (!store_next(&track->scanner->store, track->mapping))
        if (!track_scan(track))
            return NULL;
    return &track->row;
}

#endif
