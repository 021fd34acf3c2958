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

static const Row *next_row(Cursor *cursor) {
    TrackCursor *self = (TrackCursor *)cursor;
    Track *track = self->track;
    const Row *row;
    while ((row = track->searcher->next(track->searcher)) == NULL && !track->window.final &&
           !search_has_ended(self->job, track->searcher)) {
        track_trim(track);
        feed_next(&self->feed, &track->window);
        track->searcher->resume(track->searcher);
    }
    update_report(self);
    track->has_finished = row == NULL;
    return row;
}

Cursor *pipeline_open(SearchJob *job, Input input) {
    INVARIANT(!job->counts);
    TrackCursor *self = NEW(TrackCursor);
    *self = (TrackCursor){.cursor = {next_row}, .job = job, .feed = feed_new(input, job->lines)};
    self->track = track_begin(job, &self->feed);
    track_start(self->track, job, memory_left());
    return &self->cursor;
}
