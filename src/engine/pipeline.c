/* Blocks are read in order and written in order, but scanned at the same time. A thread does not
 * know the scanner's state at the start of its block, so it guesses: it starts a little earlier, as
 * if the document began there. When its turn comes, it compares that state with the true one, which
 * the block before has left. If they are equal, so is all that follows, and its work stands. If
 * not, it scans the block again from the true state. Output is thus the same with any number of
 * threads. */
#include "engine/pipeline.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

enum { MOST_THREADS = 64, SMALL_DOCUMENT = 2048, WRITE_BYTES = 64 * 1024, STACK_BYTES = 8 << 20 };

typedef struct {
    Engine *engine;
    const Sink *sink;
    const Prefilter *prefilter;
    Feed feed; /* belongs to the lane that is reading */
    /* These belong to the lane whose turn it is. */
    Track *truth;
    Natural *total;
    Region *total_region;
    /* These are under the lock. */
    pthread_mutex_t lock;
    pthread_cond_t changed;
    uint64_t tickets, turn, guesses, wrong_guesses;
    bool reading, exhausted, stopped;
    Fault fault;
    atomic_uint changes; /* counts the broadcasts, for lanes that wait without the lock */
} Pipeline;

typedef struct {
    Pipeline *pipeline;
    Region *region;
    pthread_t thread;
    Track *track;
    uint64_t ticket, rows;
    bool has_ticket, reading;
    Buffer output;
    Ids guess, truth;
} Lane;

Track *pipeline_begin(Engine *engine, Feed *feed, bool counting, const Prefilter **prefilter) {
    Track *track = track_new(feed->lines);
    feed_next(feed, &track->window, false);
    const Text *text = &track->window.text;
    *prefilter = NULL;
    if (!feed->ended || text->end > SMALL_DOCUMENT ||
        current_tuning()->prefilter == PREFILTER_ALWAYS)
        *prefilter = prefilter_choose(engine->plan, text->bytes, (size_t)text->end, feed->lines);
    engine->report.prefilter_bytes =
        *prefilter == NULL ? 0 : (*prefilter)->patterns[text->ascii].length;
    engine->report.threads = MAX(engine->report.threads, 1);
    track_equip(track, engine->plan, *prefilter, counting);
    track_continue(track);
    return track;
}

void report_add_statistics(EngineReport *report, Scanner *scanner) {
    const ScanStatistics *more = &scanner->statistics;
    report->scan.skipped += more->skipped;
    report->scan.glided += more->glided;
    report->scan.followed += more->followed;
    report->scan.stepped += more->stepped;
    report->scan.configurations += more->configurations;
    report->scan.flushes += more->flushes;
    scanner->statistics = (ScanStatistics){0};
}

static bool may_read(const Lane *lane) {
    return !lane->pipeline->reading || lane->pipeline->exhausted;
}

static bool has_turn(const Lane *lane) {
    return lane->pipeline->turn == lane->ticket;
}

/* A block can take less time than waking a thread does, so a short wait is spent awake. */
static void linger(Lane *lane, bool (*condition)(const Lane *)) {
    Pipeline *pipeline = lane->pipeline;
    const double deadline = seconds_now() + 300e-6;
    while (!condition(lane) && !pipeline->stopped && seconds_now() < deadline) {
        const unsigned seen = atomic_load(&pipeline->changes);
        pthread_mutex_unlock(&pipeline->lock);
        while (atomic_load(&pipeline->changes) == seen && seconds_now() < deadline)
            sched_yield();
        pthread_mutex_lock(&pipeline->lock);
    }
}

/* Returns with the lock held. A lane that has failed elsewhere ends this one too. */
static void lock_when(Lane *lane, bool (*condition)(const Lane *)) {
    Pipeline *pipeline = lane->pipeline;
    for (;;) {
        pthread_mutex_lock(&pipeline->lock);
        linger(lane, condition);
        if (!condition(lane) && !pipeline->stopped) {
            struct timespec deadline;
            clock_gettime(CLOCK_REALTIME, &deadline);
            deadline.tv_sec += deadline.tv_nsec >= 950000000;
            deadline.tv_nsec = (deadline.tv_nsec + 50000000) % 1000000000;
            pthread_cond_timedwait(&pipeline->changed, &pipeline->lock, &deadline);
        }
        const bool stopped = pipeline->stopped;
        if (condition(lane) && !stopped)
            return;
        pthread_mutex_unlock(&pipeline->lock);
        if (stopped)
            fail_as(FAULT_REPORTED, "stopped");
        task_poll();
    }
}

static void unlock_and_tell(Pipeline *pipeline) {
    pthread_cond_broadcast(&pipeline->changed);
    pthread_mutex_unlock(&pipeline->lock);
    atomic_fetch_add(&pipeline->changes, 1);
}

static void await_turn(void *context) {
    Lane *lane = context;
    lock_when(lane, has_turn);
    pthread_mutex_unlock(&lane->pipeline->lock);
}

/* Formats rows until the block ends, which it says, or the output has grown to `enough`. */
static bool produce(Lane *lane, Track *track, size_t enough) {
    const Sink *sink = lane->pipeline->sink;
    for (const Row *row; lane->output.count < enough; lane->rows++) {
        if ((row = track_next(track)) == NULL)
            return true;
        sink->format(sink->style, row, &lane->output);
        if (lane->rows % 1024 == 1023)
            task_poll();
    }
    return false;
}

/* The rest of the true track's block, on the lane's turn. */
static void deliver(Lane *lane) {
    Pipeline *pipeline = lane->pipeline;
    Scanner *scanner = pipeline->truth->scanner;
    for (bool done = false; !done;) {
        done = produce(lane, pipeline->truth, WRITE_BYTES);
        Region *outer = region_enter(pipeline->total_region);
        natural_add(pipeline->total, &(mp_limb_t){lane->rows}, 1);
        natural_add(pipeline->total, scanner->tally.total.at, scanner->tally.total.count);
        region_enter(outer);
        scanner->tally.total.count = lane->rows = 0;
        if (lane->output.count > 0)
            pipeline->sink->write(pipeline->sink->context, &lane->output);
        lane->output.count = 0;
    }
    report_add_statistics(&pipeline->engine->report, scanner);
    pipeline->engine->report.blocks++;
    if (!pipeline->truth->window.final)
        track_trim(pipeline->truth);
    pthread_mutex_lock(&pipeline->lock);
    pipeline->turn++;
    lane->has_ticket = false;
    unlock_and_tell(pipeline);
}

static void end_reading(Lane *lane, bool exhausted) {
    Pipeline *pipeline = lane->pipeline;
    pthread_mutex_lock(&pipeline->lock);
    pipeline->reading = lane->reading = false;
    pipeline->exhausted = exhausted;
    unlock_and_tell(pipeline);
}

static bool guess_was_right(Lane *lane) {
    const Ids *guess = &lane->guess;
    return scanner_describe(lane->pipeline->truth->scanner, &lane->truth) &&
           guess->count == lane->truth.count &&
           (guess->count == 0 ||
            memcmp(guess->at, lane->truth.at, guess->count * sizeof *guess->at) == 0);
}

/* Works ahead on the lane's own track, then makes that the true one or leaves the block to it. */
static void work_ahead(Lane *lane, bool worth_guessing) {
    Pipeline *pipeline = lane->pipeline;
    Track *track = lane->track;
    const bool lines = track->lines;
    bool guessed = false;
    if (lines || worth_guessing) {
        track_guess(track);
        guessed = lines || scanner_describe(track->scanner, &lane->guess);
    }
    if (guessed)
        produce(lane, track, current_tuning()->output_bytes);
    await_turn(lane);
    const bool right = guessed && (lines || guess_was_right(lane));
    pthread_mutex_lock(&pipeline->lock);
    pipeline->guesses += worth_guessing;
    pipeline->wrong_guesses += worth_guessing && !right;
    pthread_mutex_unlock(&pipeline->lock);
    if (right) {
        lane->track = pipeline->truth;
        pipeline->truth = track;
        return;
    }
    lane->output.count = lane->rows = 0;
    track->scanner->statistics = (ScanStatistics){0};
    window_append(&pipeline->truth->window, &track->window, &pipeline->feed);
    track_continue(pipeline->truth);
}

static void run_lane(void *context) {
    Lane *lane = context;
    Pipeline *pipeline = lane->pipeline;
    for (;;) {
        lock_when(lane, may_read);
        if (pipeline->exhausted) {
            pthread_mutex_unlock(&pipeline->lock);
            return;
        }
        pipeline->reading = lane->reading = lane->has_ticket = true;
        lane->ticket = pipeline->tickets++;
        bool ahead = !has_turn(lane);
        const bool worth_guessing = pipeline->wrong_guesses * 2 < pipeline->guesses + 8;
        pthread_mutex_unlock(&pipeline->lock);
        if (ahead && feed_would_block(&pipeline->feed)) { /* let earlier results out first */
            await_turn(lane);
            ahead = false;
        }
        if (ahead && lane->track == NULL) {
            lane->track = track_new(pipeline->feed.lines);
            track_equip(lane->track, pipeline->engine->plan, pipeline->prefilter,
                        pipeline->sink == NULL);
        }
        feed_next(&pipeline->feed, &(ahead ? lane->track : pipeline->truth)->window, ahead);
        end_reading(lane, pipeline->feed.ended);
        if (ahead)
            work_ahead(lane, worth_guessing);
        else
            track_continue(pipeline->truth);
        deliver(lane);
    }
}

/* A fault waits for its turn, so that all results before it come out. */
static void *guard_lane(void *context) {
    Lane *lane = context;
    Pipeline *pipeline = lane->pipeline;
    Region *outer = region_enter(lane->region);
    Fault fault;
    Fault later;
    if (!protect(run_lane, lane, &fault)) {
        if (lane->reading)
            end_reading(lane, true);
        if (lane->has_ticket && fault.kind == FAULT_INPUT)
            protect(await_turn, lane, &later);
        pthread_mutex_lock(&pipeline->lock);
        if (!pipeline->stopped)
            pipeline->fault = fault;
        pipeline->stopped = true;
        unlock_and_tell(pipeline);
    }
    region_enter(outer);
    return NULL;
}

#ifdef __linux__
/* Linux may leave a new thread on its parent's core for longer than a whole listing takes. */
static void start_elsewhere(pthread_attr_t *attributes) {
    cpu_set_t others;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof others, &others) != 0 || CPU_COUNT(&others) < 2)
        return;
    CPU_CLR((size_t)here, &others);
    pthread_attr_setaffinity_np(attributes, sizeof others, &others);
}

static void *start_lane(void *lane) {
    cpu_set_t all;
    if (sched_getaffinity(getpid(), sizeof all, &all) == 0)
        sched_setaffinity(0, sizeof all, &all);
    return guard_lane(lane);
}
#else
#define start_elsewhere(attributes)
#define start_lane guard_lane
#endif

/* Lane 0 runs on this thread. If no more threads can be had, fewer do the work. */
static size_t run_lanes(Lane *lanes, size_t count) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    start_elsewhere(&attributes);
    size_t started = 1;
    while (started < count &&
           pthread_create(&lanes[started].thread, &attributes, start_lane, &lanes[started]) == 0)
        started++;
    pthread_attr_destroy(&attributes);
    guard_lane(&lanes[0]);
    for (size_t i = 1; i < started; i++)
        pthread_join(lanes[i].thread, NULL);
    return started;
}

void pipeline_run(Engine *engine, Input input, const Sink *sink, Natural *total) {
    Region *outer = region_current();
    const Scratch scratch = scratch_begin();
    Pipeline *pipeline = NEW(Pipeline);
    *pipeline = (Pipeline){.engine = engine,
                           .sink = sink,
                           .feed = feed_new(input, engine->options.lines),
                           .total = total,
                           .total_region = outer,
                           .lock = PTHREAD_MUTEX_INITIALIZER,
                           .changed = PTHREAD_COND_INITIALIZER,
                           .tickets = 1};
    pipeline->truth = pipeline_begin(engine, &pipeline->feed, sink == NULL, &pipeline->prefilter);
    pipeline->exhausted = pipeline->feed.ended;
    const uint64_t size = input.text != NULL ? input.text->end : reader_size_hint(input.reader);
    size_t count = pipeline->exhausted ? 1 : MIN(MAX(engine->options.threads, 1), MOST_THREADS);
    count = size == 0 ? count : (size_t)MIN(count, size / current_tuning()->block_bytes / 2 + 1);
    Lane *lanes = NEW_ARRAY(Lane, count);
    for (size_t i = 0; i < count; i++)
        lanes[i] = (Lane){.pipeline = pipeline, .region = region_child()};
    region_enter(lanes[0].region);
    deliver(&lanes[0]);
    region_enter(scratch.inner);
    const size_t started = run_lanes(lanes, count);
    engine->report.threads = MAX(engine->report.threads, started);
    engine->report.wrong_guesses += pipeline->wrong_guesses;
    if (pipeline->stopped)
        fail_again(&pipeline->fault);
    scratch_end(scratch);
}
