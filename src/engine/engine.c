/* The planner: the fast engine wherever it can run, and the paper's where it is asked for or where
 * determinising turns out to be hopeless before any result has been given. */
#include "engine/engine.h"

#include "automaton/valid.h"
#include "engine/pipeline.h"
#include "paper/enumerate.h"

enum { MOST_COUNTED_SINGLY = 2000 };

static void fall_back(Engine *engine) {
    engine->plan = NULL;
    engine->report.strategy = "Algorithm 1 over EVAL";
}

Engine *engine_new(const Automaton *automaton, EngineOptions options) {
    Engine *engine = NEW(Engine);
    engine->options = options;
    engine->sequential = sequential_automaton(automaton);
    engine->plan = options.paper ? NULL : plan_new(engine->sequential);
    engine->report = (EngineReport){.strategy = "lazy determinisation",
                                    .planned_at = seconds_now(),
                                    .states = engine->sequential->state_count};
    if (engine->plan == NULL)
        fall_back(engine);
    return engine;
}

static const Text *whole_text(Input input) {
    if (input.text != NULL)
        return input.text;
    Region *region = region_for_document();
    Region *outer = region_enter(region);
    const Text *text = reader_read_all(input.reader);
    region_enter(outer);
    return text;
}

/* A small file is read whole, so that the other engine can start again on it. */
static Input rewindable_if_small(Input input) {
    const uint64_t size = input.reader == NULL ? 0 : reader_size_hint(input.reader);
    return size > 0 && size < current_tuning()->block_bytes / 4 ? (Input){.text = whole_text(input)}
                                                                : input;
}

typedef struct {
    Cursor cursor;
    Region *region, *line_region;
    const Text *document;
    bool lines, in_line;
    Pos next_line;
    Enumeration enumeration;
    Span *mapping;
    Row row;
} PaperCursor;

static bool begin_paper_line(PaperCursor *paper) {
    if (!paper->lines || paper->next_line >= paper->document->end)
        return false;
    const Span line = text_line(paper->document, paper->next_line);
    Region *outer = region_enter(paper->region);
    Region *old = paper->line_region;
    paper->line_region = region_child();
    region_release(old);
    region_enter(paper->line_region);
    paper->row.text = text_part(paper->document, line);
    region_enter(outer);
    enumeration_restart(&paper->enumeration, paper->row.text);
    paper->row.line++;
    paper->next_line = line.end + 1;
    return true;
}

static const Row *paper_next(Cursor *cursor) {
    PaperCursor *paper = (PaperCursor *)cursor;
    while (!paper->in_line || !enumeration_next(&paper->enumeration, paper->mapping))
        if (!(paper->in_line = begin_paper_line(paper)))
            return NULL;
    return &paper->row;
}

static Cursor *open_paper(const Engine *engine, const Text *document) {
    PaperCursor *paper = NEW(PaperCursor);
    *paper = (PaperCursor){.cursor = {paper_next},
                           .region = region_current(),
                           .document = document,
                           .lines = engine->options.lines,
                           .in_line = !engine->options.lines,
                           .enumeration = enumeration_new(engine->sequential, document, true),
                           .mapping = mapping_new(engine->sequential->variables)};
    paper->row = (Row){.text = document, .mapping = paper->mapping};
    return &paper->cursor;
}

typedef struct {
    Cursor cursor;
    Engine *engine;
    Region *region;
    Feed feed;
    Track *track;
    const Row *row;
    Cursor *stand_in;
} FastCursor;

static void fetch_row(void *context) {
    FastCursor *fast = context;
    Track *track = fast->track;
    while ((fast->row = track_next(track)) == NULL && !track->window.final) {
        track_trim(track);
        feed_next(&fast->feed, &track->window, false);
        track_continue(track);
    }
    if (track->scanner->store.results_taken <= 1)
        report_add_statistics(&fast->engine->report, track->scanner);
}

static const Row *fast_next(Cursor *cursor) {
    FastCursor *fast = (FastCursor *)cursor;
    if (fast->stand_in != NULL)
        return fast->stand_in->next(fast->stand_in);
    if (fast->row != NULL || fast->feed.input.text == NULL) {
        fetch_row(fast);
    } else if (!attempt(fetch_row, fast)) {
        Region *outer = region_enter(fast->region);
        region_release(fast->track->region);
        fall_back(fast->engine);
        fast->stand_in = open_paper(fast->engine, fast->feed.input.text);
        region_enter(outer);
        return fast_next(cursor);
    }
    return fast->row;
}

static Cursor *open_fast(Engine *engine, Input input) {
    FastCursor *fast = NEW(FastCursor);
    *fast = (FastCursor){.cursor = {fast_next},
                         .engine = engine,
                         .region = region_current(),
                         .feed = feed_new(input, engine->options.lines)};
    const Prefilter *prefilter;
    fast->track = pipeline_begin(engine, &fast->feed, false, &prefilter);
    return &fast->cursor;
}

typedef struct {
    Cursor cursor;
    VEC(Row) rows;
    size_t taken;
} SortedCursor;

static int compare_rows(const void *left, const void *right, const void *context) {
    const Span *a = ((const Row *)left)->mapping;
    const Span *b = ((const Row *)right)->mapping;
    for (size_t var = 0; var < *(const size_t *)context; var++)
        if (a[var].start != b[var].start || a[var].end != b[var].end)
            return a[var].start != b[var].start ? COMPARE(a[var].start, b[var].start)
                                                : COMPARE(a[var].end, b[var].end);
    return 0;
}

static const Row *sorted_next(Cursor *cursor) {
    SortedCursor *sorted = (SortedCursor *)cursor;
    return sorted->taken < sorted->rows.count ? &sorted->rows.at[sorted->taken++] : NULL;
}

/* Algorithm 1 gives this order by itself. Lines come in order, so each is sorted on its own. */
static Cursor *open_sorted(Engine *engine, const Text *document) {
    Cursor *unsorted = open_fast(engine, (Input){.text = document});
    SortedCursor *sorted = NEW(SortedCursor);
    sorted->cursor.next = sorted_next;
    const size_t variable_count = variables_count(engine->sequential->variables);
    for (const Row *row; (row = unsorted->next(unsorted)) != NULL;) {
        if (engine->plan == NULL)
            return open_paper(engine, document);
        PUSH(sorted->rows, {document, duplicate(row->mapping, variable_count, sizeof(Span)),
                            row->line, row->origin});
        task_reached(sorted->rows.count, "mappings to sort");
    }
    for (size_t first = 0, end = 0; first < sorted->rows.count; first = end) {
        while (end < sorted->rows.count && sorted->rows.at[end].line == sorted->rows.at[first].line)
            end++;
        sort(sorted->rows.at + first, end - first, sizeof(Row), compare_rows, &variable_count);
    }
    return &sorted->cursor;
}

Cursor *engine_open(Engine *engine, Input input) {
    if (engine->plan == NULL)
        return open_paper(engine, whole_text(input));
    return engine->options.sorted ? open_sorted(engine, whole_text(input))
                                  : open_fast(engine, rewindable_if_small(input));
}

Cursor *engine_open_if_fast(const Automaton *automaton, bool lines, Input input) {
    Engine *engine = engine_new(automaton, (EngineOptions){.lines = lines});
    return engine->plan == NULL ? NULL : engine_open(engine, input);
}

typedef struct {
    Engine *engine;
    Input input;
    const Sink *sink;
    Natural total;
} Job;

static void run_pipeline(void *context) {
    Job *job = context;
    pipeline_run(job->engine, job->input, job->sink, &job->total);
}

static void run_cursor(Job *job) {
    Cursor *cursor = job->sink == NULL ? open_paper(job->engine, whole_text(job->input))
                                       : engine_open(job->engine, job->input);
    Buffer text = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL; text.count = 0) {
        task_poll();
        natural_add(&job->total, &(mp_limb_t){1}, 1);
        task_reached(job->total.at[0], "mappings");
        if (job->sink == NULL && !job->engine->options.paper &&
            job->total.at[0] > MOST_COUNTED_SINGLY)
            fail_exhausted(FAULT_TOO_LARGE, "gave up counting one by one",
                           "this spanner cannot be determinised within bounds; `set engine paper` "
                           "counts on regardless");
        if (job->sink != NULL) {
            job->sink->format(job->sink->style, row, &text);
            job->sink->write(job->sink->context, &text);
        }
    }
}

static Natural run_job(Engine *engine, Input input, const Sink *sink) {
    Job job = {engine, rewindable_if_small(input), sink, {0}};
    if (engine->plan != NULL && (sink == NULL || !engine->options.sorted)) {
        Fault fault;
        if (protect(run_pipeline, &job, &fault))
            return job.total;
        if (fault.kind != FAULT_TOO_LARGE || job.input.text == NULL ||
            (sink != NULL && !natural_is_zero(&job.total)))
            fail_again(&fault);
        job.total.count = 0;
        fall_back(engine);
    }
    run_cursor(&job);
    return job.total;
}

uint64_t engine_list(Engine *engine, Input input, const Sink *sink) {
    const Natural total = run_job(engine, input, sink);
    return total.count == 0 ? 0 : total.at[0];
}

void engine_count(Engine *engine, Input input, Natural *total) {
    const Natural own = run_job(engine, input, NULL);
    natural_add(total, own.at, own.count);
}
