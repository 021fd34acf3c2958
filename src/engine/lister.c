#include "engine/lister.h"

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    Engine *engine;
} AutomatonLister;

static Engine *engine_of(Lister *lister) {
    return ((AutomatonLister *)lister)->engine;
}

static Cursor *open_cursor(Lister *lister, Input input) {
    return engine_open(engine_of(lister), input);
}

static uint64_t list_all(Lister *lister, Input input, const Sink *sink) {
    return engine_list(engine_of(lister), input, sink);
}

static void count_all(Lister *lister, Input input, Natural *total) {
    engine_count(engine_of(lister), input, total);
}

Lister *automaton_lister(const Automaton *automaton, EngineOptions options) {
    Engine *engine = engine_new(automaton, options);
    AutomatonLister *whole = NEW(AutomatonLister);
    *whole = (AutomatonLister){.lister = {.variables = engine->sequential->variables,
                                          .options = options,
                                          .report = &engine->report,
                                          .open = open_cursor,
                                          .list = list_all,
                                          .count = count_all},
                               .engine = engine};
    return &whole->lister;
}
