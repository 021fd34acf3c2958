#include "engine/scan_search.h"

#include "engine/foresight.h"
#include "engine/list_walk.h"
#include "text/line_cursor.h"

typedef struct {
    SearchJob job;
    const Plan *plan;
    const Prefilter *prefilter; /* or NULL */
} ScanJob;

typedef struct {
    Searcher searcher;
    Region *region;
    const Window *window;
    bool lines;
    LineCursor line; /* at that of the last row */
    Scanner *scanner;
    Store *store;       /* the scanner's */
    ListWalk list_walk; /* if the plan has brackets */
    bool must_finish;   /* a document ends with the block, and the scanner has not seen that yet */
    /* At the end of a block that pauses. */
    bool has_looked_ahead;
    Foreseen foreseen;
    size_t given_early; /* so many of the scanner's next mappings have been given already */
} ScanSearcher;

static void start_at(ScanSearcher *self, Pos position, Side before) {
    Region *outer = region_enter(self->region);
    scanner_start(self->scanner, position, before);
    region_enter(outer);
    self->given_early = 0;
}

/* A newline ends its line. So after the block's last newline there is no line, not even an empty
 * one. */
static bool ends_document(const ScanSearcher *self) {
    const Text *text = &self->window->text;
    if (!self->lines)
        return self->window->final;
    return text->end > self->window->block_begin && *text_at(text, text->end - 1) != '\n';
}

static void resume(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    const Window *window = self->window;
    self->must_finish = ends_document(self);
    self->has_looked_ahead = false;
    if (self->lines) {
        start_at(self, window->block_begin, SIDE_EDGE);
        line_cursor_start(&self->line, &window->text, window->block_begin, window->lines_before);
    }
}

static void restart(Searcher *searcher) {
    start_at((ScanSearcher *)searcher, 0, SIDE_EDGE);
}

/* Most automata soon forget where they began, so the guess is that the document began a little
 * before the block. The mappings that end in that stretch belong to the block before. */
static void guess(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    resume(searcher);
    if (self->lines)
        return;
    const Window *window = self->window;
    Scanner *scanner = self->scanner;
    const Pos start = window_warm_up_start(window);
    start_at(self, start, start == 0 ? SIDE_EDGE : SIDE_OTHER);
    Region *outer = region_enter(self->region);
    forgetting_reset(&scanner->registers.forgetting, window->block_begin);
    while (scanner->position < window->block_begin) {
        scanner_advance(scanner, &window->text, window->block_begin, NULL);
        store_drop_results(self->store);
    }
    scanner->registers.tally.total.count = 0;
    region_enter(outer);
}

/* Scans until there are results, or for a while. False at the end of the block. */
static bool scan_some(ScanSearcher *self, RowBatch *batch) {
    Scanner *scanner = self->scanner;
    const Text *text = &self->window->text;
    if (scanner_must_go_back(scanner)) {
        scanner_go_back(scanner);
        self->must_finish = ends_document(self);
    }
    scanner_advance(scanner, text, text->end, batch);
    if (scanner->position < text->end || scanner_must_go_back(scanner))
        return true;
    if (!self->must_finish)
        return false;
    scanner_finish(scanner);
    self->must_finish = false;
    return true;
}

/* Says whether the store has results. If not, they are in the batch, which is empty or NULL before;
 * or else the block has no more. */
static bool scan_to_results(ScanSearcher *self, RowBatch *batch) {
    Forgetting *forgetting = &self->scanner->registers.forgetting;
    Region *outer = region_enter(self->region);
    bool more = true;
    while (more && self->store->results.count == 0 && (batch == NULL || batch->count == 0))
        more = scan_some(self, batch);
    region_enter(outer);
    if (forgetting->repeats > 0)
        forgetting_drop_repeats(forgetting, self->store);
    return self->store->results.count > 0;
}

/* A row that the scanner will give after the next letter, whichever that is; if there is one. */
static void add_foreseen(ScanSearcher *self, RowBatch *batch) {
    if (!self->window->pauses || self->lines || self->scanner->registers.kind != REGISTERS_LIST)
        return;
    if (!self->has_looked_ahead) {
        Region *outer = region_enter(self->region);
        foresee(self->scanner, &self->foreseen);
        region_enter(outer);
        self->has_looked_ahead = true;
    }
    if (self->given_early >= self->foreseen.count)
        return;
    for (size_t var = 0; var < batch->width; var++)
        batch->spans[var] = self->foreseen.spans.at[self->given_early * batch->width + var];
    self->given_early++;
    batch->rows[batch->count++].origin = 0;
}

/* Each row comes with the position at which it was emitted as its origin. */
static void find_origins(ScanSearcher *self, RowBatch *batch) {
    Row *const end = batch->rows + batch->count;
    if (!self->lines) {
        for (Row *row = batch->rows; row < end; row++)
            row->origin = 0;
        return;
    }
    for (Row *row = batch->rows; row < end; row++) {
        line_cursor_seek(&self->line, row->origin);
        row->line = self->line.number;
        row->origin = self->line.line.start;
    }
}

static void next(Searcher *searcher, RowBatch *batch) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    do {
        while (self->given_early > 0 && store_next(self->store, batch->spans))
            self->given_early--;
        while (!batch_is_full(batch) && store_next(self->store, batch_next_spans(batch)))
            batch->rows[batch->count++].origin = store_last_position(self->store);
    } while (batch->count == 0 && scan_to_results(self, self->given_early == 0 ? batch : NULL));
    find_origins(self, batch);
    if (batch->count == 0)
        add_foreseen(self, batch);
}

/* For multi(), a row at a time. Nothing is foreseen, so a row may wait for one more letter. */
static void next_with_lists(Searcher *searcher, RowBatch *batch) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    Region *outer = region_enter(self->region);
    bool found;
    do
        found = list_walk_next(&self->list_walk, self->store, &batch->rows->mapping);
    while (!found && scan_to_results(self, NULL));
    region_enter(outer);
    if (found)
        batch->rows[batch->count++].origin = store_last_position(self->store);
    find_origins(self, batch);
}

static bool describe(Searcher *searcher, Ids *out) {
    const ScanSearcher *self = (ScanSearcher *)searcher;
    PUSH(*out, (uint32_t)self->given_early);
    return scanner_describe(self->scanner, out);
}

static Pos earliest(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    if (self->lines)
        return self->window->text.end;
    Region *outer = region_enter(self->region);
    const Pos position = scanner_earliest(self->scanner);
    region_enter(outer);
    return position;
}

static void harvest(Searcher *searcher, Natural *count, ScanStatistics *statistics) {
    Scanner *scanner = ((ScanSearcher *)searcher)->scanner;
    Natural *total = &scanner->registers.tally.total;
    natural_add(count, total->at, total->count);
    total->count = 0;
    statistics_move(statistics, &scanner->statistics);
}

static Searcher *new_searcher(const SearchJob *job, const Window *window, size_t bytes) {
    const ScanJob *scan = (const ScanJob *)job;
    ScanSearcher *self = NEW(ScanSearcher);
    *self = (ScanSearcher){.searcher = {resume, guess, next, describe, earliest, harvest},
                           .region = region_current(),
                           .window = window,
                           .lines = job->lines};
    self->scanner = scanner_new((ScannerOptions){.plan = scan->plan,
                                                 .prefilter = scan->prefilter,
                                                 .lines = job->lines,
                                                 .counts = job->counts,
                                                 .bytes = bytes});
    self->store = &self->scanner->registers.store;
    if (scan->plan->brackets != NULL) {
        self->list_walk = list_walk_new(scan->plan->brackets);
        self->searcher.next = next_with_lists;
    }
    scanner_start(self->scanner, 0, SIDE_EDGE);
    return &self->searcher;
}

/* The first block is the sample by which the prefilter is chosen. On a small document, choosing
 * would take longer than scanning it all. */
static void prepare(SearchJob *job, const Window *first) {
    enum { SMALL_DOCUMENT = 2048 };
    ScanJob *scan = (ScanJob *)job;
    const Text *text = &first->text;
    const bool small = first->final && text->end <= SMALL_DOCUMENT;
    if (!small || current_tuning()->prefilter == PREFILTER_ALWAYS)
        scan->prefilter = prefilter_choose(scan->plan, text->bytes, (size_t)text->end, job->lines);
    job->report->prefilter_bytes = 0;
    if (scan->prefilter != NULL)
        job->report->prefilter_bytes = prefilter_pattern(&scan->prefilter->after_cut, text)->length;
}

SearchJob *scan_job_new(const Plan *plan, SearchJob wishes) {
    ScanJob *scan = NEW(ScanJob);
    *scan = (ScanJob){.job = wishes, .plan = plan};
    scan->job.width = variables_count(plan->automaton->variables);
    scan->job.prepare = prepare;
    scan->job.new_searcher = new_searcher;
    scan->job.restart = restart;
    return &scan->job;
}
