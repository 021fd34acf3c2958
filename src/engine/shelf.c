#include "engine/shelf.h"

/* A first block of no more bytes tells little about the next inputs. */
enum { POOR_SAMPLE = 2048 };

struct Shelf {
    Region *region; /* of the shelf, of its tracks, and of what the job has prepared */
    Track *track;   /* or NULL */
    bool is_prepared;
    Pos sample_bytes;
};

void job_add_shelf(SearchJob *job) {
    if (job->restart == NULL)
        return;
    Region *outer = region_enter(region_shared());
    job->shelf = NEW(Shelf);
    job->shelf->region = region_current();
    region_enter(outer);
}

typedef struct {
    Shelf *shelf;
    Track *track; /* NULL if making it has failed */
} Loan;

/* A searcher that was stopped halfway, perhaps by a failure, is not fit for another document. */
static void end_loan(void *data) {
    const Loan *loan = data;
    Track *track = loan->track;
    if (track == NULL)
        return;
    if (track->has_finished && loan->shelf->track == NULL)
        loan->shelf->track = track;
    else
        region_release(track->region);
}

Track *track_for(const SearchJob *job) {
    Shelf *shelf = job->shelf;
    if (shelf == NULL)
        return track_new();
    Loan *loan = NEW(Loan);
    *loan = (Loan){.shelf = shelf};
    region_depend_on(shelf->region);
    region_defer(end_loan, loan);
    loan->track = shelf->track;
    shelf->track = NULL;
    Region *outer = region_enter(shelf->region);
    if (loan->track == NULL)
        loan->track = track_new();
    else
        track_empty(loan->track);
    region_enter(outer);
    return loan->track;
}

static void prepare_once(SearchJob *job, Track *track) {
    Shelf *shelf = job->shelf;
    const Pos sample_bytes = track->window.text.end;
    const bool is_better = shelf->sample_bytes <= POOR_SAMPLE && sample_bytes > POOR_SAMPLE;
    if (shelf->is_prepared && !is_better)
        return;
    track_strip(track); /* its searcher was made for what was prepared before */
    Region *outer = region_enter(shelf->region);
    job->prepare(job, &track->window);
    region_enter(outer);
    shelf->is_prepared = true;
    shelf->sample_bytes = sample_bytes;
}

Track *track_begin(SearchJob *job, Feed *feed) {
    Track *track = track_for(job);
    feed_next(feed, &track->window);
    if (job->prepare != NULL && job->shelf != NULL)
        prepare_once(job, track);
    else if (job->prepare != NULL)
        job->prepare(job, &track->window);
    job->report->threads = MAX(job->report->threads, 1);
    return track;
}

void track_start(Track *track, const SearchJob *job, size_t bytes) {
    if (track->searcher == NULL)
        track_equip(track, job, bytes);
    else
        job->restart(track->searcher);
    track->batch.wanted = track->batch.capacity;
    track->searcher->resume(track->searcher);
}
