/* One way to a spanner's mappings on any input. Most spanners are listed through their automaton
 * (engine.h); some have a way round it. Commands do not know which they have. */
#ifndef SPANLAB_ENGINE_LISTER_H
#define SPANLAB_ENGINE_LISTER_H

#include "engine/engine.h"

typedef struct Lister Lister;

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
};

/* Both live in the current region. */
Lister *automaton_lister(const Automaton *automaton, EngineOptions options);
Lister *wrapped_lister(const Wrapped *wrapped, EngineOptions options);

#endif
