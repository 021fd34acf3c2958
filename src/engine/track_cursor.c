/* The pipeline's rows one by one: a single track, which gets a block whenever it has run dry. */
#include "engine/pipeline.h"

#include "engine/shelf.h"

typedef struct {
    Cursor cursor;
    SearchJob *job;
    Feed feed;
    Track *track;
} TrackCursor;

static void update_report(TrackCursor *self) {
    Searcher *searcher = self->track->searcher;
    Natural none = {0};
    searcher->harvest(searcher, &none, &self->job->report->scan);
}

/* False at the end of the document. */
static bool fetch_rows(TrackCursor *self) {
    Track *track = self->track;
    bool found;
    while (!(found = track_fetch_rows(track)) && !track->window.final &&
           !search_has_ended(self->job, track->searcher)) {
        track_trim(track);
        feed_next(&self->feed, &track->window);
        track->searcher->resume(track->searcher);
    }
    update_report(self);
    track->has_finished = !found;
    return found;
}

static const Row *next_row(Cursor *cursor) {
    TrackCursor *self = (TrackCursor *)cursor;
    return fetch_rows(self) ? self->track->batch.rows : NULL;
}

Cursor *pipeline_open(SearchJob *job, Input input) {
    INVARIANT(!job->counts);
    TrackCursor *self = NEW(TrackCursor);
    *self = (TrackCursor){.cursor = {next_row}, .job = job, .feed = feed_new(input, job->lines)};
    self->track = track_begin(job, &self->feed);
    track_start(self->track, job, memory_left());
    /* Whoever takes rows one by one may want no more, and is promised a short wait for each. */
    self->track->batch.wanted = 1;
    return &self->cursor;
}
