/* Listing and counting the mappings of an automaton on a document.
 *
 * The fast engine makes one pass that is linear in the document, gives each mapping once, as soon
 * as it is certain, and keeps only the text that is still needed. The order of its results depends
 * on nothing but the automaton and the document. */
#ifndef SPANLAB_ENGINE_ENGINE_H
#define SPANLAB_ENGINE_ENGINE_H

#include "engine/feed.h"
#include "engine/row.h"
#include "engine/scanner.h"

typedef struct {
    bool lines, sorted, paper;
    size_t threads;
} EngineOptions;

/* What `time` tells. */
typedef struct {
    const char *strategy; /* NULL if no engine has run */
    double planned_at;    /* on the clock of seconds_now() */
    size_t states, threads, prefilter_bytes;
    uint64_t blocks, wrong_guesses;
    ScanStatistics scan;
} EngineReport;

typedef struct {
    const Automaton *sequential;
    const Plan *plan; /* NULL if the paper's engine runs */
    EngineOptions options;
    EngineReport report;
} Engine;

Engine *engine_new(const Automaton *automaton, EngineOptions options);

typedef struct Cursor {
    /* The next row, or NULL at the end. After a failure the cursor must not be used again. */
    const Row *(*next)(struct Cursor *cursor);
} Cursor;

/* It lives, and goes on allocating, in the current region. */
Cursor *engine_open(Engine *engine, Input input);
/* For hints and examples, which are not worth Algorithm 1: NULL if the fast engine has no plan. */
Cursor *engine_open_if_fast(const Automaton *automaton, bool lines, Input input);

/* Where a whole listing goes. `format` may run on any thread, and must only append to `out`;
 * `write` gets the text in order. */
typedef struct {
    void (*format)(const void *style, const Row *row, Buffer *out);
    const void *style;
    void (*write)(void *context, Buffer *text);
    void *context;
} Sink;

/* The same rows as a cursor's, on several threads. Returns how many there were. */
uint64_t engine_list(Engine *engine, Input input, const Sink *sink);
/* Adds the number of mappings to `total`. */
void engine_count(Engine *engine, Input input, Natural *total);

#endif
