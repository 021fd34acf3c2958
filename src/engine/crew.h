/* The threads of a pipeline (pipeline.c), and all by which they take turns: for the feed, for the
 * output, and for memory. */
#ifndef SPANLAB_ENGINE_CREW_H
#define SPANLAB_ENGINE_CREW_H

#include "base/thread.h"
#include "engine/monitor.h"
#include "engine/track.h"

typedef struct Worker Worker;

typedef struct {
    SearchJob *job;
    const Sink *sink;
    Worker *workers;
    size_t worker_count;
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
    /* These two are guarded by the monitor. The worker before this one may look at a guess that is
     * posted, and if that is right, make the spare track the true one. The guess is then confirmed.
     */
    bool guess_is_posted, guess_is_confirmed;
    /* Rows that are not written yet. */
    Region *output_region;
    Buffer output;
    uint64_t rows;
};

/* ---- Turns ---- */

typedef struct {
    uint64_t
        offset; /* the feed's, or NO_OFFSET if the worker's block is not worth fetching ahead */
    uint64_t blocks_between;
} QueuePlace;

/* Gives the worker its place in both queues. */
QueuePlace take_ticket(Worker *worker);

typedef enum { FEED_EXHAUSTED, FEED_IN_TURN, FEED_AHEAD_OF_TURN } FeedTurn;

/* Waits for the feed, and takes it unless it is exhausted. A failure of another worker ends this
 * one too, here and wherever it waits. */
FeedTurn begin_reading(Worker *worker);
void end_reading(Worker *worker, bool exhausted);
/* Waits until all earlier blocks are written. `data` is the worker. */
void take_turn(void *data);
/* With an `heir`, whose posted guess has been found right, it hands the truth over if it still can.
 */
void end_turn(Worker *worker, Worker *heir);
/* Makes all workers stop, for this fault unless there has been one. */
void stop_all(Worker *worker, const Fault *fault);

/* ---- Guesses ---- */

/* False once guesses have been wrong too often. */
bool guessing_pays(Pipeline *pipeline);
void count_guess(Pipeline *pipeline, bool was_right);
void post_guess(Worker *worker);
/* Says whether it has been confirmed. Nobody can do that afterwards. */
bool withdraw_guess(Worker *worker);
/* The worker with the next ticket, if it has posted a guess; otherwise NULL. */
Worker *next_with_guess(const Worker *worker);

/* ---- Memory for working ahead ---- */

/* Says whether the worker may go on to take memory for a guess. */
bool become_holder(Worker *worker);
void discard_output(Worker *worker);
/* Frees its spare searcher, and its output unless that is confirmed. The block in the spare track's
 * window stays. */
void give_back_all(Worker *worker);
/* For the context, which calls it on any thread that is about to pass the budget. `data` is the
 * pipeline. */
void relieve(void *data);

#endif
