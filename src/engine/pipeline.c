/* Blocks are read in order and written in order, but searched at the same time.
 *
 * A worker takes a ticket with each block that it reads, and writes when its ticket's turn comes.
 * The "true" track has seen every block before the turn. A worker whose turn has not come does not
 * know the true state at the start of its block, so it guesses that on a spare track, and works
 * ahead. When its turn comes, it compares its guess with the state that the true track has reached.
 * If they are equal, so is all that follows: its rows stand, and its track becomes the true one. If
 * not, it gives the block to the true track, and searches it again. So the output is always that of
 * one searcher that reads the whole document.
 *
 * The feed passes from worker to worker in the order of their tickets too. While a worker waits for
 * it, it copies the bytes that its block is likely to have, so that little is left to do then.
 *
 * Working ahead is optional, and so is all memory that it takes. A worker that runs out while it
 * guesses gives up its guess. If the worker whose turn it is runs short, it first has all others
 * give back what they hold. Either way, nobody guesses from then on. */
#include "engine/pipeline.h"

#include "base/thread.h"
#include "engine/monitor.h"
#include "engine/shelf.h"

#include <string.h>

enum {
    MOST_THREADS = 64,
    WRITE_BYTES = 64 * 1024,
    /* With less memory for each track, caches would thrash, and fewer threads are faster. */
    LEAST_TRACK_BYTES = 6 << 20,
    /* Guessing stops once the wrong guesses outnumber the right ones by so many. */
    WRONG_GUESSES_FORGIVEN = 8,
};

typedef struct Worker Worker;

typedef struct {
    SearchJob *job;
    const Sink *sink;
    Worker *workers;
    size_t track_bytes;  /* for the caches of each track */
    size_t output_bytes; /* that a worker may hold before its turn */

    Feed feed; /* belongs to the worker that is reading */

    /* These belong to the worker that has taken its turn. */
    Track *truth;
    Natural *total;
    Region *total_region;

    /* The rest is guarded by the monitor. */
    Monitor *monitor;
    uint64_t next_ticket, turn;
    uint64_t feed_turn;   /* the ticket that has the feed, or will take it next */
    uint64_t feed_offset; /* as the feed told it before that ticket */
    uint64_t guesses, wrong_guesses;
    bool exhausted; /* the feed has no more blocks, or they can bring no row */
    bool frugal;    /* memory has run short, so nobody may work ahead */
    size_t holders; /* the workers that hold memory for working ahead */
    Worker *driver; /* the one that has taken its turn, or NULL */
    bool stopped;   /* by this fault: */
    Fault fault;
} Pipeline;

struct Worker {
    Pipeline *pipeline;
    Region *region;
    Thread thread;  /* but the first worker has the caller's */
    pthread_t self; /* on whichever it runs */
    uint64_t ticket;
    bool has_block, is_reading;
    bool is_holder;
    Track *spare;
    bool has_guess; /* the spare track has searched the block, from the state in `guess` */
    Ids guess;
    /* Rows that are not written yet. */
    Region *output_region;
    Buffer output;
    uint64_t rows;
};

/* ---- Memory for working ahead ---- */

static void discard_output(Worker *worker) {
    region_release(worker->output_region);
    worker->output_region = NULL;
    worker->output = (Buffer){0};
    worker->rows = 0;
}

/* Says whether the worker may go on to take memory for a guess. */
static bool become_holder(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    monitor_enter(pipeline->monitor);
    const bool allowed = !pipeline->frugal;
    if (allowed && !worker->is_holder) {
        worker->is_holder = true;
        pipeline->holders++;
    }
    monitor_leave(pipeline->monitor);
    return allowed;
}

/* The block in the spare track's window stays. */
static void give_back_spare(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    if (!worker->is_holder)
        return;
    track_strip(worker->spare);
    worker->has_guess = false;
    monitor_enter(pipeline->monitor);
    worker->is_holder = false;
    pipeline->holders--;
    monitor_announce(pipeline->monitor);
}

static void give_back_all(Worker *worker) {
    discard_output(worker);
    give_back_spare(worker);
}

/* The context calls this on any thread that is about to pass the budget. */
static void relieve(void *data) {
    Pipeline *pipeline = data;
    monitor_enter(pipeline->monitor);
    pipeline->frugal = true;
    Worker *driver = pipeline->driver;
    const bool is_driver = driver != NULL && pthread_equal(driver->self, pthread_self());
    monitor_announce(pipeline->monitor);
    if (!is_driver)
        return;
    give_back_spare(driver);
    const double since = seconds_now();
    monitor_enter(pipeline->monitor);
    while (pipeline->holders > 0 && !pipeline->stopped)
        monitor_wait(pipeline->monitor, since);
    monitor_leave(pipeline->monitor);
}

/* ---- Waiting ---- */

static bool may_read(const Worker *worker) {
    return worker->pipeline->feed_turn == worker->ticket || worker->pipeline->exhausted;
}

static bool turn_has_come(const Worker *worker) {
    return worker->pipeline->turn == worker->ticket;
}

/* Returns inside the monitor. A failure of another worker ends this one too. */
static void enter_when(Worker *worker, bool (*condition)(const Worker *)) {
    Pipeline *pipeline = worker->pipeline;
    const double since = seconds_now();
    for (;;) {
        monitor_enter(pipeline->monitor);
        const bool must_give_back = pipeline->frugal && worker->is_holder;
        if (!condition(worker) && !pipeline->stopped && !must_give_back)
            monitor_wait(pipeline->monitor, since);
        const bool stopped = pipeline->stopped;
        if (condition(worker) && !stopped && !must_give_back)
            return;
        monitor_leave(pipeline->monitor);
        if (stopped)
            fail_as(FAULT_STOPPED, "another thread has failed");
        if (must_give_back)
            give_back_all(worker);
        task_poll();
    }
}

static void take_turn(void *data) {
    Worker *worker = data;
    enter_when(worker, turn_has_come);
    worker->pipeline->driver = worker;
    monitor_leave(worker->pipeline->monitor);
}

static void end_turn(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    const bool has_ended = search_has_ended(pipeline->job, pipeline->truth->searcher);
    monitor_enter(pipeline->monitor);
    if (has_ended)
        pipeline->exhausted = true;
    pipeline->turn++;
    pipeline->driver = NULL;
    worker->has_block = false;
    monitor_announce(pipeline->monitor);
}

static void end_reading(Worker *worker, bool exhausted) {
    Pipeline *pipeline = worker->pipeline;
    const uint64_t offset = exhausted ? NO_OFFSET : feed_offset(&pipeline->feed);
    monitor_enter(pipeline->monitor);
    worker->is_reading = false;
    pipeline->feed_turn++;
    pipeline->feed_offset = offset;
    if (exhausted)
        pipeline->exhausted = true;
    monitor_announce(pipeline->monitor);
}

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
    end_turn(worker);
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
    produce(worker, spare, pipeline->output_bytes);
    worker->has_guess = true;
}

/* The true track may well get by where a guess has not, so a lack of room is no error yet. */
static void work_ahead(Worker *worker) {
    Fault fault;
    if (!become_holder(worker) || protect(search_on_a_guess, worker, &fault))
        return;
    if (fault.kind != FAULT_MEMORY && fault.kind != FAULT_TOO_LARGE)
        fail_again(&fault);
    give_back_all(worker);
}

static bool guess_was_right(Worker *worker) {
    const Pipeline *pipeline = worker->pipeline;
    if (!worker->has_guess || pipeline->job->lines)
        return worker->has_guess;
    const Scratch scratch = scratch_begin();
    Searcher *searcher = pipeline->truth->searcher;
    const Ids *guess = &worker->guess;
    Ids truth = {0};
    const bool equal =
        searcher->describe(searcher, &truth) && truth.count == guess->count &&
        (truth.count == 0 || memcmp(truth.at, guess->at, truth.count * sizeof *truth.at) == 0);
    scratch_end(scratch);
    return equal && worker->has_guess; /* describing may have needed the guess's memory */
}

/* On the worker's turn: makes its spare track the true one, or hands the block over. */
static void join_truth(Worker *worker, bool meant_to_guess) {
    Pipeline *pipeline = worker->pipeline;
    Track *spare = worker->spare;
    const bool right = guess_was_right(worker);
    worker->has_guess = false;
    monitor_enter(pipeline->monitor);
    if (meant_to_guess)
        pipeline->guesses++;
    if (meant_to_guess && !right)
        pipeline->wrong_guesses++;
    monitor_leave(pipeline->monitor);
    if (right) {
        worker->spare = pipeline->truth;
        pipeline->truth = spare;
        return;
    }
    worker->output.count = 0;
    worker->rows = 0;
    window_append(&pipeline->truth->window, &spare->window);
    pipeline->truth->searcher->resume(pipeline->truth->searcher);
}

/* Takes a ticket, and if other blocks come before its own, fetches that if it can. */
static Fetched take_ticket(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    monitor_enter(pipeline->monitor);
    worker->ticket = pipeline->next_ticket++;
    const uint64_t offset = turn_has_come(worker) ? NO_OFFSET : pipeline->feed_offset;
    const uint64_t blocks_between = worker->ticket - pipeline->feed_turn;
    monitor_leave(pipeline->monitor);
    if (offset == NO_OFFSET)
        return (Fetched){0};
    return feed_fetch(&pipeline->feed, &worker->spare->window, offset, blocks_between);
}

/* Reads the next block and sees it through. False if there was none. */
static bool work_on_block(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    Feed *feed = &pipeline->feed;
    const Fetched fetched = take_ticket(worker);
    enter_when(worker, may_read);
    if (pipeline->exhausted) {
        monitor_leave(pipeline->monitor);
        return false;
    }
    worker->is_reading = true;
    worker->has_block = true;
    const bool is_ahead = !turn_has_come(worker) || fetched.count > 0;
    const bool guessing_pays =
        2 * pipeline->wrong_guesses < pipeline->guesses + WRONG_GUESSES_FORGIVEN;
    monitor_leave(pipeline->monitor);

    if (is_ahead && feed_can_run_ahead(feed)) {
        feed_next_ahead(feed, &worker->spare->window, fetched);
        end_reading(worker, feed->ended);
        const bool guesses = guessing_pays || pipeline->job->lines;
        if (guesses)
            work_ahead(worker);
        take_turn(worker);
        join_truth(worker, guesses);
    } else {
        /* Reading may have to wait for a writer, so all earlier rows must be out first. */
        take_turn(worker);
        if (search_has_ended(pipeline->job, pipeline->truth->searcher)) {
            end_reading(worker, true);
            end_turn(worker);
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

static void stop_all(Worker *worker, const Fault *fault) {
    Pipeline *pipeline = worker->pipeline;
    if (worker->is_reading)
        end_reading(worker, true);
    /* An error in the input waits for its turn, so that all rows before it come out. */
    Fault ignored;
    if (worker->has_block && fault->kind == FAULT_INPUT)
        protect(take_turn, worker, &ignored);
    monitor_enter(pipeline->monitor);
    if (!pipeline->stopped)
        pipeline->fault = *fault;
    pipeline->stopped = true;
    monitor_announce(pipeline->monitor);
}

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

/* No more threads than have a couple of blocks each, and memory enough for their caches. */
static size_t count_workers(const Pipeline *pipeline) {
    if (pipeline->feed.ended)
        return 1;
    size_t count = MIN(pipeline->job->threads, MOST_THREADS);
    const uint64_t size = input_size_hint(pipeline->feed.input);
    if (size > 0)
        count = (size_t)MIN(count, size / current_tuning()->block_bytes / 2 + 1);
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
