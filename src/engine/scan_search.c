#include "engine/scan_search.h"

#include "base/portable.h"
#include "engine/foresight.h"
#include "engine/list_walk.h"
#include "text/bytes.h"

typedef struct {
    SearchJob job;
    const Plan *plan;
    const Prefilter *prefilter; /* or NULL */
    Reservoir *reservoir;       /* or NULL */
} ScanJob;

typedef struct {
    Searcher searcher;
    Region *region;
    const Window *window;
    bool lines;
    const Prefilter *line_filter; /* tells which lines can have a mapping; or NULL */
    Scanner *scanner;
    Span *mapping;
    ListWalk list_walk; /* if the plan has brackets */
    Row row;
    bool finished; /* the scanner has seen the end of the document, or of its line */
    Pos line_end;  /* of the line that it is in */
    Pos next_line; /* where the line after that starts */
    /* At the end of a block that pauses. */
    bool has_looked_ahead;
    Foreseen foreseen;
    size_t given_early; /* so many of the scanner's next mappings have been given already */
} ScanSearcher;

static void resume(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    self->finished = self->lines;
    self->has_looked_ahead = false;
    if (self->lines) {
        self->next_line = self->window->block_begin;
        self->row.line = self->window->lines_before;
    }
}

static void restart(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    Region *outer = region_enter(self->region);
    scanner_start(self->scanner, 0, SIDE_EDGE);
    region_enter(outer);
    self->given_early = 0;
    self->scanner->skipping.rests_until = 0;
    self->scanner->gliding.rests_until = 0;
}

/* Most automata soon forget where they began, so the guess is that the document began a little
 * before the block. The mappings that end in that stretch belong to the block before. */
static void guess(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    resume(searcher);
    if (self->lines)
        return;
    Region *outer = region_enter(self->region);
    const Window *window = self->window;
    Scanner *scanner = self->scanner;
    const Pos start = window_warm_up_start(window);
    scanner_start(scanner, start, start == 0 ? SIDE_EDGE : SIDE_OTHER);
    forgetting_reset(&scanner->forgetting, window->block_begin);
    self->given_early = 0;
    scanner->skipping.rests_until = 0;
    scanner->gliding.rests_until = 0;
    while (scanner->position < window->block_begin) {
        scanner_advance(scanner, &window->text, window->block_begin);
        store_drop_results(&scanner->store);
    }
    scanner->tally.total.count = 0;
    region_enter(outer);
}

/* Moves on to the first line that has the bytes which every match has. */
static void skip_hopeless_lines(ScanSearcher *self) {
    const Text *text = &self->window->text;
    const uint8_t *begin = text_at(text, self->next_line);
    const uint8_t *found = teddy_find(prefilter_pattern(&self->line_filter->after_cut, text), begin,
                                      text_at(text, text->end));
    const uint8_t *newline = portable_memrchr(begin, '\n', (size_t)(found - begin));
    if (newline == NULL)
        return;
    const size_t skipped = (size_t)(newline - begin) + 1;
    self->row.line += bytes_count_newlines(begin, skipped);
    self->scanner->statistics.skipped += skipped;
    self->next_line += skipped;
}

/* False if the block has no more lines. */
static bool begin_line(ScanSearcher *self) {
    const Text *text = &self->window->text;
    if (self->next_line < text->end && self->line_filter != NULL)
        skip_hopeless_lines(self);
    if (self->next_line >= text->end)
        return false;
    const Span line = text_line(text, self->next_line);
    self->line_end = line.end;
    self->next_line = line.end + 1;
    self->row.line++;
    self->row.origin = line.start;
    self->finished = false;
    scanner_start(self->scanner, line.start, SIDE_EDGE);
    return true;
}

/* Scans until there are results, or to the end of a line. False at the end of the block. */
static bool scan_some(ScanSearcher *self) {
    Scanner *scanner = self->scanner;
    if (scanner_must_go_back(scanner)) {
        scanner_go_back(scanner);
        self->finished = false;
    }
    if (self->finished && !(self->lines && begin_line(self)))
        return false;
    const Window *window = self->window;
    const Pos limit = self->lines ? self->line_end : window->text.end;
    scanner_advance(scanner, &window->text, limit);
    if (scanner->position < limit || scanner_must_go_back(scanner))
        return true;
    if (!self->lines && !window->final)
        return false;
    scanner_finish(scanner);
    self->finished = true;
    return true;
}

/* False if the block has no more results. */
static bool scan_to_results(ScanSearcher *self) {
    Scanner *scanner = self->scanner;
    Store *store = &scanner->store;
    Region *outer = region_enter(self->region);
    bool more = true;
    while (more && store->results.count == 0)
        more = scan_some(self);
    region_enter(outer);
    if (scanner->forgetting.repeats > 0)
        forgetting_drop_repeats(&scanner->forgetting, store);
    return store->results.count > 0;
}

/* A row that the scanner will give after the next letter, whichever that is; or NULL. */
static const Row *next_foreseen(ScanSearcher *self) {
    if (!self->window->pauses || self->lines || self->scanner->counting)
        return NULL;
    if (!self->has_looked_ahead) {
        Region *outer = region_enter(self->region);
        foresee(self->scanner, &self->foreseen);
        region_enter(outer);
        self->has_looked_ahead = true;
    }
    if (self->given_early >= self->foreseen.count)
        return NULL;
    const size_t width = self->scanner->store.variable_count;
    for (size_t var = 0; var < width; var++)
        self->mapping[var] = self->foreseen.spans.at[self->given_early * width + var];
    self->given_early++;
    return &self->row;
}

static const Row *next(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    for (;;) {
        if (store_next(&self->scanner->store, self->mapping)) {
            if (self->given_early == 0)
                return &self->row;
            self->given_early--;
        } else if (!scan_to_results(self)) {
            return next_foreseen(self);
        }
    }
}

/* For multi(). Nothing is foreseen here, so a row may wait for one more letter. */
static const Row *next_with_lists(Searcher *searcher) {
    ScanSearcher *self = (ScanSearcher *)searcher;
    Region *outer = region_enter(self->region);
    bool found;
    do
        found = list_walk_next(&self->list_walk, &self->scanner->store, &self->row.mapping);
    while (!found && scan_to_results(self));
    region_enter(outer);
    return found ? &self->row : NULL;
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
    natural_add(count, scanner->tally.total.at, scanner->tally.total.count);
    scanner->tally.total.count = 0;
    statistics_move(statistics, &scanner->statistics);
}

static Searcher *new_searcher(const SearchJob *job, const Window *window, size_t bytes) {
    const ScanJob *scan = (const ScanJob *)job;
    ScanSearcher *self = NEW(ScanSearcher);
    *self = (ScanSearcher){.searcher = {resume, guess, next, describe, earliest, harvest},
                           .region = region_current(),
                           .window = window,
                           .lines = job->lines,
                           .mapping = mapping_new(scan->plan->automaton->variables)};
    self->row = (Row){.text = &window->text, .mapping = mapping_of(self->mapping)};
    if (job->lines) {
        self->line_filter = scan->prefilter;
        self->scanner = scanner_new(scan->plan, NULL, job->counts, bytes);
    } else {
        self->scanner = scanner_new(scan->plan, scan->prefilter, job->counts, bytes);
    }
    if (scan->plan->brackets != NULL) {
        self->list_walk = list_walk_new(scan->plan->brackets);
        self->searcher.next = next_with_lists;
    }
    self->scanner->reservoir = scan->reservoir;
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
    scan->job.prepare = prepare;
    scan->job.new_searcher = new_searcher;
    scan->job.restart = restart;
    return &scan->job;
}

SearchJob *scan_job_drawing(const Plan *plan, Reservoir *reservoir, SearchJob wishes) {
    wishes.counts = true;
    wishes.threads = 1;
    SearchJob *job = scan_job_new(plan, wishes);
    ((ScanJob *)job)->reservoir = reservoir;
    return job;
}
