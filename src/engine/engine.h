/* Listing and counting the mappings of an automaton on a document.
 *
 * The fast engine makes one pass that is linear in the document, gives each mapping once, as soon
 * as it is certain, and keeps only the text that is still needed. The order of its results depends
 * on nothing but the automaton and the document. */
#ifndef SPANLAB_ENGINE_ENGINE_H
#define SPANLAB_ENGINE_ENGINE_H

#include "engine/feed.h"
#include "engine/natural.h"
#include "engine/plan.h"
#include "engine/report.h"
#include "engine/row.h"

typedef struct {
    bool lines;     /* each line is a document of its own */
    bool sorted;    /* by spans, variable by variable, unassigned last */
    bool paper;     /* use Algorithm 1 */
    bool draws;     /* it is for a sample, whose rows for a seed depend on the engine */
    size_t threads; /* at most; 0 is taken as 1 */
    /* Many inputs will come, each in a region that ends before the next begins. So caches are worth
     * keeping between them. */
    bool many_inputs;
} EngineOptions;

/* An automaton inside operators that are applied during the scan. */
typedef struct {
    /* Its table of variables begins with those of the whole, in their order. It has no assertions
     * if `anywhere` is among the wrappers. */
    const Automaton *operand;
    Wrappers wrappers;
    const Variables *variables; /* of the whole */
    /* Makes the automaton of the whole. Only Algorithm 1 needs that. */
    const Automaton *(*build)(const void *data);
    const void *data;
} Wrapped;

typedef struct {
    const Automaton *sequential; /* of a wrapped automaton, that of the operand */
    const Wrapped *wrapped;      /* or NULL */
    Region *home;
    const Plan *plan; /* NULL if the paper's engine runs */
    EngineOptions options;
    EngineReport report;
    struct SearchJob *kept_job; /* with many inputs, that of the last; or NULL */
} Engine;

/* In the current region. It serves any number of documents, one after the other. */
Engine *engine_new(const Automaton *automaton, EngineOptions options);
Engine *engine_wrapped(const Wrapped *wrapped, EngineOptions options);

/* The cursor lives, and goes on allocating, in the current region. */
Cursor *engine_open(Engine *engine, Input input);
/* For hints and examples, which are not worth Algorithm 1: NULL if the fast engine has no plan. */
Cursor *engine_open_if_fast(const Automaton *automaton, bool lines, Input input);
/* The same rows as a cursor's, on several threads. Returns how many there were. */
uint64_t engine_list(Engine *engine, Input input, const Sink *sink);
/* Adds the number of mappings to `total`. */
void engine_count(Engine *engine, Input input, Natural *total);

#endif
