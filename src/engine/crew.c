#include "engine/crew.h"

/* ---- Guesses ---- */

bool guessing_pays(Pipeline *pipeline) {
    enum { WRONG_GUESSES_FORGIVEN = 8 }; /* by so many they may outnumber the right ones */
    monitor_enter(pipeline->monitor);
    const bool pays = 2 * pipeline->wrong_guesses < pipeline->guesses + WRONG_GUESSES_FORGIVEN;
    monitor_leave(pipeline->monitor);
    return pays;
}

void count_guess(Pipeline *pipeline, bool was_right) {
    monitor_enter(pipeline->monitor);
    pipeline->guesses++;
    if (!was_right)
        pipeline->wrong_guesses++;
    monitor_leave(pipeline->monitor);
}

void post_guess(Worker *worker) {
    monitor_enter(worker->pipeline->monitor);
    worker->guess_is_posted = true;
    monitor_leave(worker->pipeline->monitor);
}

bool withdraw_guess(Worker *worker) {
    monitor_enter(worker->pipeline->monitor);
    worker->guess_is_posted = false;
    const bool is_confirmed = worker->guess_is_confirmed;
    monitor_leave(worker->pipeline->monitor);
    return is_confirmed;
}

Worker *next_with_guess(const Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    Worker *found = NULL;
    monitor_enter(pipeline->monitor);
    for (Worker *other = pipeline->workers; other < pipeline->workers + pipeline->worker_count;
         other++)
        if (other->guess_is_posted && other->ticket == worker->ticket + 1)
            found = other;
    monitor_leave(pipeline->monitor);
    return found;
}

/* ---- Memory for working ahead ---- */

void discard_output(Worker *worker) {
    region_release(worker->output_region);
    worker->output_region = NULL;
    worker->output = (Buffer){0};
    worker->rows = 0;
}

bool become_holder(Worker *worker) {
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

void give_back_all(Worker *worker) {
    if (!withdraw_guess(worker))
        discard_output(worker);
    give_back_spare(worker);
}

void relieve(void *data) {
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

/* Returns inside the monitor. */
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

void take_turn(void *data) {
    Worker *worker = data;
    enter_when(worker, turn_has_come);
    worker->pipeline->driver = worker;
    monitor_leave(worker->pipeline->monitor);
}

/* Inside the monitor. The heir's track has been searching from the true state, so it is the true
 * one, and the heir drives it from now on. The worker keeps the track that it has just used, whose
 * caches are warm, and the unused one goes to the heir. So a third set of caches is seldom needed.
 */
static void hand_over(Worker *worker, Worker *heir) {
    Pipeline *pipeline = worker->pipeline;
    Track *unused = worker->spare;
    worker->spare = pipeline->truth;
    pipeline->truth = heir->spare;
    heir->spare = unused;
    heir->guess_is_posted = false;
    heir->guess_is_confirmed = true;
    pipeline->driver = heir;
    if (!worker->is_holder)
        pipeline->holders++;
    worker->is_holder = true;
}

void end_turn(Worker *worker, Worker *heir) {
    Pipeline *pipeline = worker->pipeline;
    const bool has_ended = search_has_ended(pipeline->job, pipeline->truth->searcher);
    monitor_enter(pipeline->monitor);
    if (has_ended)
        pipeline->exhausted = true;
    pipeline->turn++;
    pipeline->driver = NULL;
    if (heir != NULL && heir->guess_is_posted && !pipeline->frugal)
        hand_over(worker, heir);
    worker->has_block = false;
    monitor_announce(pipeline->monitor);
}

void end_reading(Worker *worker, bool exhausted) {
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

QueuePlace take_ticket(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    monitor_enter(pipeline->monitor);
    worker->ticket = pipeline->next_ticket++;
    worker->guess_is_confirmed = false;
    const QueuePlace place = {turn_has_come(worker) ? NO_OFFSET : pipeline->feed_offset,
                              worker->ticket - pipeline->feed_turn};
    monitor_leave(pipeline->monitor);
    return place;
}

FeedTurn begin_reading(Worker *worker) {
    Pipeline *pipeline = worker->pipeline;
    enter_when(worker, may_read);
    FeedTurn turn = turn_has_come(worker) ? FEED_IN_TURN : FEED_AHEAD_OF_TURN;
    if (pipeline->exhausted)
        turn = FEED_EXHAUSTED;
    monitor_leave(pipeline->monitor);
    worker->is_reading = turn != FEED_EXHAUSTED;
    worker->has_block = worker->is_reading;
    return turn;
}

void stop_all(Worker *worker, const Fault *fault) {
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
