/* One way to a spanner's mappings on any input. Most spanners are listed through their automaton
 * (engine.h); some have a way round it. Commands do not know which they have. */
#ifndef SPANLAB_ENGINE_LISTER_H
#define SPANLAB_ENGINE_LISTER_H

#include "base/random.h"
#include "engine/engine.h"

typedef struct Lister Lister;

enum { MOST_DRAWS = 4096 };

/* A request for mappings at random. Each is drawn from all, so one may come twice. */
typedef struct {
    const Text *document;
    Random *random;
    size_t wanted; /* from 1 to MOST_DRAWS */
    /* The answer, in the current region: */
    RowVector rows; /* so many, or none if there are no mappings */
    Natural total;
} Draw;

/* All three give the same mappings, the first two in the same order. */
struct Lister {
    const Variables *variables;
    EngineOptions options;
    const EngineReport *report; /* kept up to date, for `time` */
    /* The cursor lives, and goes on allocating, in the current region. */
    Cursor *(*open)(Lister *lister, Input input);
    /* Lists all, perhaps on several threads. Returns how many there were. */
    uint64_t (*list)(Lister *lister, Input input, const Sink *sink);
    /* Adds the number of mappings to `total`. */
    void (*count)(Lister *lister, Input input, Natural *total);
    /* Draws without listing, or says false if it cannot. The function may be NULL. */
    bool (*draw)(Lister *lister, Draw *draw);
};

/* The `list` of a lister that has no better way than its cursor. */
uint64_t list_by_cursor(Lister *lister, Input input, const Sink *sink);

/* Both live in the current region. */
Lister *automaton_lister(const Automaton *automaton, EngineOptions options);
Lister *wrapped_lister(const Wrapped *wrapped, EngineOptions options);

#endif
