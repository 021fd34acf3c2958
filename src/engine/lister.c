#include "engine/lister.h"

#include "engine/cursors.h"
#include "engine/drawing.h"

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

typedef struct {
    Lister *lister;
    Draw *draw;
} Drawing;

static void draw_fast(void *data) {
    const Drawing *drawing = data;
    Engine *engine = engine_of(drawing->lister);
    draw_by_scanning(engine->plan, drawing->lister->variables, engine->options.lines,
                     &engine->report, drawing->draw);
}

static bool draw_some(Lister *lister, Draw *draw) {
    return engine_of(lister)->plan != NULL && attempt(draw_fast, &(Drawing){lister, draw});
}

uint64_t list_by_cursor(Lister *lister, Input input, const Sink *sink) {
    return cursor_drain(lister->open(lister, input), sink);
}

static Lister *lister_of_engine(Engine *engine, const Variables *variables) {
    AutomatonLister *whole = NEW(AutomatonLister);
    *whole = (AutomatonLister){.lister = {.variables = variables,
                                          .options = engine->options,
                                          .report = &engine->report,
                                          .open = open_cursor,
                                          .list = list_all,
                                          .count = count_all,
                                          .draw = draw_some},
                               .engine = engine};
    return &whole->lister;
}

Lister *automaton_lister(const Automaton *automaton, EngineOptions options) {
    Engine *engine = engine_new(automaton, options);
    return lister_of_engine(engine, engine->sequential->variables);
}

Lister *wrapped_lister(const Wrapped *wrapped, EngineOptions options) {
    return lister_of_engine(engine_wrapped(wrapped, options), wrapped->variables);
}
