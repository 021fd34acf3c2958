#include "engine/track.h"

enum { BATCH_ROWS = 64 };

Track *track_new(void) {
    Region *region = region_child();
    Region *outer = region_enter(region);
    Track *track = NEW(Track);
    *track = (Track){.region = region, .window = window_new()};
    region_enter(outer);
    return track;
}

void track_empty(Track *track) {
    track->has_finished = false;
    track->trim_at = 0;
    region_release(track->window.region);
    Region *outer = region_enter(track->region);
    track->window = window_new();
    region_enter(outer);
}

void track_equip(Track *track, const SearchJob *job, size_t bytes) {
    INVARIANT(track->searcher_region == NULL);
    Region *outer = region_enter(track->region);
    track->searcher_region = region_child();
    region_enter(track->searcher_region);
    track->batch = batch_new(&track->window.text, job->width, BATCH_ROWS);
    track->searcher = job->new_searcher(job, &track->window, bytes);
    region_enter(outer);
}

void track_strip(Track *track) {
    region_release(track->searcher_region);
    track->searcher_region = NULL;
    track->searcher = NULL;
    track->batch = (RowBatch){0};
}

bool track_fetch_rows(Track *track) {
    track->batch.count = 0;
    track->batch.taken = 0;
    track->searcher->next(track->searcher, &track->batch);
    return track->batch.count > 0;
}

/* A look costs as much as the text and the partial mappings that stay. It is repeated only when the
 * window has doubled, so that a long unfinished match does not make the pass quadratic. */
void track_trim(Track *track) {
    Window *window = &track->window;
    if (window->storage.count < track->trim_at)
        return;
    const Pos needed = track->searcher->earliest(track->searcher);
    Pos first = MIN(MAX(needed, window->text.begin), window->text.end);
    while (first < window->text.end && utf8_is_continuation(*text_at(&window->text, first)))
        first++;
    window_drop(window, first);
    track->trim_at = 2 * window->storage.count;
}
