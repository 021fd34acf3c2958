/* Blocks are read in order and written in order, but searched at the same time.
 *
 * A worker takes a ticket with each block that it reads, and writes when its ticket's turn comes.
 * The "true" track has seen every block before the turn. A worker whose turn has not come does not
 * know the true state at the start of its block, so it guesses that on a spare track, and works
 * ahead. Its guess is compared with the state that the true track has reached after the block
 * before. If they are equal, so is all that follows: its rows stand, and its track becomes the true
 * one. If not, it gives the block to the true track, and searches it again. So the output is always
 * that of one searcher that reads the whole document.
 *
 * The feed passes from worker to worker in the order of their tickets too. While a worker waits for
 * it, it copies the bytes that its block is likely to have, so that little is left to do then.
 *
 * Working ahead is optional, and so is all memory that it takes. A worker that runs out while it
 * guesses gives up its guess. If the worker whose turn it is runs short, it first has all others
 * give back what they hold. Either way, nobody guesses from then on. */
#include "engine/pipeline.h"

#include "engine/crew.h"
#include "engine/shelf.h"

#include <string.h>

enum {
    MOST_THREADS = 64,
    WRITE_BYTES = 64 * 1024,
    /* With less memory for each track, caches would thrash, and fewer threads are faster. */
    LEAST_TRACK_BYTES = 6 << 20,
};

/* ---- Searching a block ---- */

/* Takes at least one of the batch's rows that are left, and formats it. */
static void format_some(Worker *worker, RowBatch *batch) {
    const Sink *sink = worker->pipeline->sink;
    const Row *rows = batch->rows + batch->taken;
    size_t count = 1;
    if (sink->format_many != NULL)
        count = sink->format_many(sink->style, rows, batch->count - batch->taken, &worker->output);
    else
        sink->format(sink->style, rows, &worker->output);
    batch->taken += count;
    worker->rows += count;
}

/* Formats rows until the output has `enough` bytes. Says whether the block ended first. */
static bool produce(Worker *worker, Track *track, size_t enough) {
    if (worker->output_region == NULL)
        worker->output_region = region_child();
    Region *outer = region_enter(worker->output_region);
    RowBatch *batch = &track->batch;
    bool ended = false;
    while (!ended && worker->output.count < enough) {
        if (batch->taken < batch->count) {
            format_some(worker, batch);
        } else {
            task_poll();
            ended = !track_fetch_rows(track);
        }
    }
    region_enter(outer);
    return ended;
}

/* Counts and writes what the worker has produced. */
static void pass_on(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    Searcher *searcher = pipeline->truth->searcher;
    Region *outer = region_enter(pipeline->total_region);
    natural_add(pipeline->total, &(mp_limb_t){worker->rows}, 1);
    searcher->harvest(searcher, pipeline->total, &pipeline->job->report->scan);
    region_enter(outer);
    worker->rows = 0;
    if (worker->output.count > 0)
        pipeline->sink->write(pipeline->sink->data, &worker->output);
    worker->output.count = 0;
}

/* On the worker's turn, after the last row of a block. */
static bool is_true_state(const Pipeline *pipeline, const Ids *guess) {
    if (pipeline->job->lines)
        return true;
    const Scratch scratch = scratch_begin();
    Searcher *searcher = pipeline->truth->searcher;
    Ids truth = {0};
    const bool equal =
        searcher->describe(searcher, &truth) && truth.count == guess->count &&
        (truth.count == 0 || memcmp(truth.at, guess->at, truth.count * sizeof *truth.at) == 0);
    scratch_end(scratch);
    return equal;
}

/* On the worker's turn: the rest of the true track's block. */
static void deliver(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    Track *truth = pipeline->truth;
    for (bool ended = false; !ended;) {
        ended = produce(worker, truth, WRITE_BYTES);
        pass_on(worker);
    }
    pipeline->job->report->blocks++;
    if (!truth->window.final)
        track_trim(truth);
    if (!worker->is_holder && worker->output.capacity > 2 * (size_t)WRITE_BYTES)
        discard_output(worker);
    Worker *next = next_with_guess(worker);
    end_turn(worker, next != NULL && is_true_state(pipeline, &next->guess) ? next : NULL);
}

/* What a wrong guess has counted must not be added to a later one. */
static void drop_harvest(Searcher *searcher) {
    const Scratch scratch = scratch_begin();
    searcher->harvest(searcher, &(Natural){0}, &(ScanStatistics){0});
    scratch_end(scratch);
}

static void search_on_a_guess(void *data) {
    Worker *worker = data;
    const Pipeline *pipeline = worker->pipeline;
    Track *spare = worker->spare;
    if (spare->searcher == NULL)
        track_equip(spare, pipeline->job, pipeline->track_bytes);
    Searcher *searcher = spare->searcher;
    drop_harvest(searcher);
    spare->trim_at = 0;
    spare->batch.taken = spare->batch.count; /* a wrong guess may have left some */
    searcher->guess(searcher);
    worker->guess.count = 0;
    if (!pipeline->job->lines && !searcher->describe(searcher, &worker->guess))
        return;
    post_guess(worker);
    produce(worker, spare, pipeline->output_bytes);
    worker->has_guess = true;
}

/* The true track may well get by where a guess has not, so a lack of room is no error yet. */
static void work_ahead(Worker *worker) {
    Fault fault;
    if (!become_holder(worker) || protect(search_on_a_guess, worker, &fault))
        return;
    const bool was_true_track = withdraw_guess(worker);
    if (was_true_track || (fault.kind != FAULT_MEMORY && fault.kind != FAULT_TOO_LARGE))
        fail_again(&fault);
    give_back_all(worker);
}

/* On the worker's turn: makes its spare track the true one, or hands the block over. */
static void join_truth(Worker *worker, bool meant_to_guess) {
    Pipeline *pipeline = worker->pipeline;
    const bool is_confirmed = withdraw_guess(worker);
    /* Describing the truth may need the guess's memory, so the guess is asked for again. */
    const bool is_right =
        is_confirmed ||
        (worker->has_guess && is_true_state(pipeline, &worker->guess) && worker->has_guess);
    worker->has_guess = false;
    if (meant_to_guess)
        count_guess(pipeline, is_right);
    if (is_confirmed)
        return;
    Track *spare = worker->spare;
    if (is_right) {
        worker->spare = pipeline->truth;
        pipeline->truth = spare;
        return;
    }
    worker->output.count = 0;
    worker->rows = 0;
    window_append(&pipeline->truth->window, &spare->window);
    pipeline->truth->searcher->resume(pipeline->truth->searcher);
}

/* Reads the next block and sees it through. False if there was none. */
static bool work_on_block(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    Feed *feed = &pipeline->feed;
    const QueuePlace place = take_ticket(worker);
    Fetched fetched = {0};
    if (place.offset != NO_OFFSET)
        fetched = feed_fetch(feed, &worker->spare->window, place.offset, place.blocks_between);
    const FeedTurn turn = begin_reading(worker);
    if (turn == FEED_EXHAUSTED)
        return false;

    if ((turn == FEED_AHEAD_OF_TURN || fetched.count > 0) && feed_can_run_ahead(feed)) {
        feed_next_ahead(feed, &worker->spare->window, fetched);
        end_reading(worker, feed->ended);
        const bool guesses = pipeline->job->lines || guessing_pays(pipeline);
        if (guesses)
            work_ahead(worker);
        take_turn(worker);
        join_truth(worker, guesses);
    } else {
        /* Reading may have to wait for a writer, so all earlier rows must be out first. */
        take_turn(worker);
        if (search_has_ended(pipeline->job, pipeline->truth->searcher)) {
            end_reading(worker, true);
            end_turn(worker, NULL);
            return false;
        }
        feed_next(feed, &pipeline->truth->window);
        end_reading(worker, feed->ended);
        pipeline->truth->searcher->resume(pipeline->truth->searcher);
    }
    deliver(worker);
    return true;
}

static void work(void *data) {
    Worker *worker = data;
    while (work_on_block(worker)) {
    }
}

/* ---- Starting and stopping ---- */

static void run_worker(void *data) {
    Worker *worker = data;
    worker->self = pthread_self();
    Region *outer = region_enter(worker->region);
    Fault fault;
    if (!protect(work, worker, &fault))
        stop_all(worker, &fault);
    give_back_all(worker);
    region_enter(outer);
}

/* If the system has no more threads to give, fewer do the work. Returns how many did. */
static size_t run_workers(Pipeline *pipeline, size_t count) {
    Context *context = context_current();
    const Relief outer_relief = context->relief;
    context->relief = (Relief){relieve, pipeline};
    Worker *workers = pipeline->workers;
    size_t started = 1;
    while (started < count &&
           thread_start(&workers[started].thread, THREAD_BESIDE, run_worker, &workers[started]))
        started++;
    run_worker(&workers[0]);
    for (size_t i = 1; i < started; i++)
        thread_join(&workers[i].thread);
    context->relief = outer_relief;
    return started;
}

/* No more threads than have a few blocks each, and memory enough for their caches. */
static size_t count_workers(const Pipeline *pipeline) {
    if (pipeline->feed.ended)
        return 1;
    size_t count = MIN(pipeline->job->threads, MOST_THREADS);
    const uint64_t size = input_size_hint(pipeline->feed.input);
    if (size > 0)
        count = (size_t)MIN(count, size / current_tuning()->block_bytes / 4 + 1);
    const size_t tracks = memory_left() / LEAST_TRACK_BYTES;
    if (tracks <= count) /* there is one more track than workers */
        count = tracks - MIN(tracks, 1);
    return MAX(count, 1);
}

/* A fifth of a track's share is for its output, whose buffer may be twice as large as its text. */
static void share_memory(Pipeline *pipeline, size_t workers) {
    const size_t share = workers == 1 ? memory_left() : memory_left() / (workers + 1);
    pipeline->track_bytes = share / 5 * 4;
    pipeline->output_bytes = MIN(current_tuning()->output_bytes, share / 10 + 1);
}

static Worker *new_workers(Pipeline *pipeline, size_t count) {
    Worker *workers = NEW_ARRAY(Worker, count);
    for (size_t i = 0; i < count; i++) {
        workers[i] = (Worker){.pipeline = pipeline, .region = region_child()};
        if (count > 1)
            workers[i].spare = track_for(pipeline->job);
    }
    return workers;
}

void pipeline_run(SearchJob *job, Input input, const Sink *sink, Natural *total) {
    INVARIANT(job->counts == (sink == NULL));
    const Scratch scratch = scratch_begin();
    Pipeline *pipeline = NEW(Pipeline);
    *pipeline = (Pipeline){.job = job,
                           .sink = sink,
                           .feed = feed_new(input, job->lines),
                           .total = total,
                           .total_region = scratch.outer,
                           .monitor = monitor_new(),
                           .next_ticket = 1,
                           .feed_turn = 1};
    pipeline->truth = track_begin(job, &pipeline->feed);
    pipeline->exhausted = pipeline->feed.ended;
    pipeline->feed_offset = feed_offset(&pipeline->feed);
    const size_t count = count_workers(pipeline);
    share_memory(pipeline, count);
    pipeline->workers = new_workers(pipeline, count);
    pipeline->worker_count = count;

    /* The first block, with ticket 0, is done before any thread is started. */
    track_start(pipeline->truth, job, pipeline->track_bytes);
    region_enter(pipeline->workers[0].region);
    deliver(&pipeline->workers[0]);
    region_enter(scratch.inner);

    const size_t started = run_workers(pipeline, count);
    job->report->threads = MAX(job->report->threads, started);
    job->report->wrong_guesses += pipeline->wrong_guesses;
    job->report->fetched_blocks += pipeline->feed.fetched_blocks;
    if (pipeline->stopped)
        fail_again(&pipeline->fault);
    pipeline->truth->has_finished = true;
    scratch_end(scratch);
}

uint64_t pipeline_list(SearchJob *job, Input input, const Sink *sink) {
    Natural total = {0};
    pipeline_run(job, input, sink, &total);
    return total.count == 0 ? 0 : total.at[0];
}

void pipeline_count(SearchJob *job, Input input, Natural *total) {
    Natural own = {0};
    pipeline_run(job, input, NULL, &own);
    natural_add(total, own.at, own.count);
}
