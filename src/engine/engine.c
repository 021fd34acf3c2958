/* Chooses between the two engines. The fast one runs wherever it can. The paper's Algorithm 1 runs
 * where it is asked for, where there is no plan, and where determinising turns out to be hopeless.
 * The last shows only during the pass, as FAULT_TOO_LARGE. Algorithm 1 then starts again, which it
 * can if the document is in memory and no row has been given yet. */
#include "engine/engine.h"

#include "automaton/valid.h"
#include "engine/cursors.h"
#include "engine/pipeline.h"
#include "engine/scan_search.h"
#include "engine/shelf.h"

static void fall_back(Engine *engine) {
    if (engine->wrapped != NULL) {
        Region *outer = region_enter(engine->home);
        engine->sequential = sequential_automaton(engine->wrapped->build(engine->wrapped->data));
        engine->wrapped = NULL;
        region_enter(outer);
    }
    engine->plan = NULL;
    engine->report.strategy = "Algorithm 1 over EVAL";
}

static Engine *plan_engine(const Automaton *automaton, const Wrapped *wrapped,
                           EngineOptions options) {
    Engine *engine = NEW(Engine);
    *engine = (Engine){.sequential = sequential_automaton(automaton),
                       .wrapped = wrapped,
                       .home = region_current(),
                       .options = options};
    Wrappers wrappers = {0};
    const char *strategy = "lazy determinisation";
    if (wrapped != NULL) {
        wrappers = wrapped->wrappers;
        strategy = "lazy determinisation with each mapping's rivals";
    }
    if (!options.paper)
        engine->plan = plan_new(engine->sequential, wrappers);
    engine->report = (EngineReport){.strategy = strategy,
                                    .planned_at = seconds_now(),
                                    .states = engine->sequential->state_count};
    if (engine->plan == NULL)
        fall_back(engine);
    return engine;
}

Engine *engine_new(const Automaton *automaton, EngineOptions options) {
    return plan_engine(automaton, NULL, options);
}

Engine *engine_wrapped(const Wrapped *wrapped, EngineOptions options) {
    return plan_engine(wrapped->operand, wrapped, options);
}

/* A small file is read whole, so that the other engine can start again on it. */
static Input in_memory_if_small(Input input) {
    const uint64_t size = input_size_hint(input);
    if (size == 0 || size >= current_tuning()->block_bytes / 2)
        return input;
    return (Input){.text = input_whole_text(input)};
}

static SearchJob *new_job(Engine *engine, bool counts) {
    return scan_job_new(engine->plan, (SearchJob){.lines = engine->options.lines,
                                                  .counts = counts,
                                                  .threads = engine->options.threads,
                                                  .report = &engine->report});
}

static SearchJob *fast_job(Engine *engine, bool counts) {
    if (!engine->options.many_inputs)
        return new_job(engine, counts);
    if (engine->kept_job == NULL || engine->kept_job->counts != counts) {
        Region *outer = region_enter(engine->home);
        engine->kept_job = new_job(engine, counts);
        job_add_shelf(engine->kept_job);
        region_enter(outer);
    }
    return engine->kept_job;
}

static Cursor *open_paper(const Engine *engine, Input input) {
    return paper_cursor(engine->sequential, input_whole_text(input), engine->options.lines);
}

/* ---- Row by row ---- */

/* The fast engine's cursor, which gives way to the paper's if it gives up before its first row. */
typedef struct {
    Cursor cursor;
    Engine *engine;
    Input input;
    Region *region, *fast_region;
    Cursor *inner;
    bool started;
    const Row *first_row;
} FallbackCursor;

static void fetch_first_row(void *data) {
    FallbackCursor *self = data;
    self->first_row = self->inner->next(self->inner);
}

static const Row *next_or_fall_back(Cursor *cursor) {
    FallbackCursor *self = (FallbackCursor *)cursor;
    if (!self->started) {
        self->started = true;
        if (attempt(fetch_first_row, self))
            return self->first_row;
        region_release(self->fast_region);
        fall_back(self->engine);
        Region *outer = region_enter(self->region);
        self->inner = open_paper(self->engine, self->input);
        region_enter(outer);
    }
    return self->inner->next(self->inner);
}

static Cursor *open_fast(Engine *engine, Input input) {
    if (input.text == NULL)
        return pipeline_open(fast_job(engine, false), input);
    FallbackCursor *self = NEW(FallbackCursor);
    *self = (FallbackCursor){.cursor = {next_or_fall_back},
                             .engine = engine,
                             .input = input,
                             .region = region_current(),
                             .fast_region = region_child()};
    region_enter(self->fast_region);
    self->inner = pipeline_open(fast_job(engine, false), input);
    region_enter(self->region);
    return &self->cursor;
}

typedef struct {
    Engine *engine;
    Input input;
    Cursor *cursor;
} Sorting;

static void sort_fast_rows(void *data) {
    Sorting *sorting = data;
    Cursor *unsorted = pipeline_open(fast_job(sorting->engine, false), sorting->input);
    sorting->cursor =
        sorted_cursor(unsorted, sorting->input.text, sorting->engine->sequential->variables);
}

static Cursor *open_sorted(Engine *engine, Input input) {
    Sorting sorting = {engine, {.text = input_whole_text(input)}, NULL};
    if (attempt(sort_fast_rows, &sorting))
        return sorting.cursor;
    fall_back(engine);
    return open_paper(engine, sorting.input);
}

Cursor *engine_open(Engine *engine, Input input) {
    if (engine->plan == NULL)
        return open_paper(engine, input);
    if (engine->options.sorted)
        return open_sorted(engine, input);
    return open_fast(engine, in_memory_if_small(input));
}

Cursor *engine_open_if_fast(const Automaton *automaton, bool lines, Input input) {
    Engine *engine = engine_new(automaton, (EngineOptions){.lines = lines});
    return engine->plan == NULL ? NULL : engine_open(engine, input);
}

/* ---- All at once ---- */

typedef struct {
    Engine *engine;
    Input input;
    const Sink *sink; /* NULL to count */
    Natural total;
} WholePass;

static void run_pipeline(void *data) {
    WholePass *pass = data;
    pipeline_run(fast_job(pass->engine, pass->sink == NULL), pass->input, pass->sink, &pass->total);
}

/* Says false if Algorithm 1 must do the pass instead. */
static bool pass_fast(WholePass *pass) {
    if (pass->engine->plan == NULL)
        return false;
    Fault fault;
    if (protect(run_pipeline, pass, &fault))
        return true;
    const bool has_written = pass->sink != NULL && !natural_is_zero(&pass->total);
    if (fault.kind != FAULT_TOO_LARGE || pass->input.text == NULL || has_written)
        fail_again(&fault);
    fall_back(pass->engine);
    return false;
}

uint64_t engine_list(Engine *engine, Input input, const Sink *sink) {
    WholePass pass = {engine, in_memory_if_small(input), sink, {0}};
    if (engine->options.sorted || !pass_fast(&pass))
        return cursor_drain(engine_open(engine, pass.input), sink);
    return pass.total.count == 0 ? 0 : pass.total.at[0];
}

/* Whoever has not asked for Algorithm 1 expects a count at once, so it stops after a while. */
static mp_limb_t count_one_by_one(const Engine *engine, Input input) {
    enum { MOST_UNASKED = 2000 };
    Cursor *cursor = open_paper(engine, input);
    mp_limb_t count = 0;
    while (cursor->next(cursor) != NULL) {
        task_poll();
        task_reached(++count, "mappings");
        if (!engine->options.paper && count > MOST_UNASKED)
            fail_exhausted(FAULT_TOO_LARGE, "gave up counting one by one",
                           "this spanner cannot be determinised within bounds; `set engine paper` "
                           "counts on regardless");
    }
    return count;
}

void engine_count(Engine *engine, Input input, Natural *total) {
    WholePass pass = {engine, in_memory_if_small(input), NULL, {0}};
    if (pass_fast(&pass))
        natural_add(total, pass.total.at, pass.total.count);
    else
        natural_add(total, &(mp_limb_t){count_one_by_one(engine, pass.input)}, 1);
}
