#include "engine/multi_lister.h"

#include "engine/cursors.h"
#include "engine/pipeline.h"
#include "engine/reservoir.h"
#include "engine/scan_search.h"
#include "text/span_lists.h"

/* ---- Brackets ---- */

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    const Plan *plan;
    EngineReport report;
} BracketLister;

static SearchJob *job_for(Lister *lister, bool counts) {
    BracketLister *self = (BracketLister *)lister;
    return scan_job_new(self->plan, (SearchJob){.lines = lister->options.lines,
                                                .counts = counts,
                                                .threads = lister->options.threads,
                                                .report = &self->report});
}

static Cursor *open_brackets(Lister *lister, Input input) {
    if (!lister->options.sorted)
        return pipeline_open(job_for(lister, false), input);
    const Text *document = input_whole_text(input);
    Cursor *unsorted = pipeline_open(job_for(lister, false), (Input){.text = document});
    return sorted_cursor(unsorted, document, lister->variables);
}

static uint64_t list_brackets(Lister *lister, Input input, const Sink *sink) {
    if (lister->options.sorted)
        return list_by_cursor(lister, input, sink);
    return pipeline_list(job_for(lister, false), input, sink);
}

static void count_brackets(Lister *lister, Input input, Natural *total) {
    pipeline_count(job_for(lister, true), input, total);
}

static bool draw_brackets(Lister *lister, Draw *draw) {
    BracketLister *self = (BracketLister *)lister;
    draw_by_scanning(self->plan, lister->variables, lister->options.lines, &self->report, draw);
    return true;
}

Lister *bracket_lister(const Brackets *brackets, EngineOptions options) {
    BracketLister *self = NEW(BracketLister);
    *self = (BracketLister){.lister = {.variables = brackets->variables,
                                       .options = options,
                                       .report = &self->report,
                                       .open = open_brackets,
                                       .list = list_brackets,
                                       .count = count_brackets,
                                       .draw = draw_brackets},
                            .plan = plan_of_brackets(brackets)};
    self->report = (EngineReport){.strategy = "lazy determinisation over brackets",
                                  .planned_at = seconds_now(),
                                  .states = brackets->automaton->state_count};
    return &self->lister;
}

/* ---- Lists of one ---- */

typedef struct {
    Lister lister;
    Lister *operand;
} SingletonLister;

typedef struct {
    Cursor cursor;
    Cursor *operand;
    Region *region;
    ListBuilder lists;
    Row row;
} SingletonCursor;

static Mapping as_lists(ListBuilder *lists, Mapping mapping) {
    list_builder_clear(lists);
    for (Var var = 0; var < lists->variable_count; var++)
        if (span_is_assigned(mapping.spans[var]))
            list_builder_add(lists, var, mapping.spans[var]);
    return list_builder_finish(lists);
}

static const Row *next_singletons(Cursor *cursor) {
    SingletonCursor *self = (SingletonCursor *)cursor;
    const Row *row = self->operand->next(self->operand);
    if (row == NULL)
        return NULL;
    Region *outer = region_enter(self->region);
    self->row = *row;
    self->row.mapping = as_lists(&self->lists, row->mapping);
    region_enter(outer);
    return &self->row;
}

static Cursor *open_singletons(Lister *lister, Input input) {
    Lister *operand = ((SingletonLister *)lister)->operand;
    SingletonCursor *self = NEW(SingletonCursor);
    *self = (SingletonCursor){.cursor = {next_singletons},
                              .operand = operand->open(operand, input),
                              .region = region_current(),
                              .lists = list_builder_new(lister->variables)};
    return &self->cursor;
}

static void count_singletons(Lister *lister, Input input, Natural *total) {
    Lister *operand = ((SingletonLister *)lister)->operand;
    operand->count(operand, input, total);
}

static bool draw_singletons(Lister *lister, Draw *draw) {
    Lister *operand = ((SingletonLister *)lister)->operand;
    if (operand->draw == NULL || !operand->draw(operand, draw))
        return false;
    ListBuilder lists = list_builder_new(lister->variables);
    EACH (row, draw->rows)
        row->mapping = mapping_copy(as_lists(&lists, row->mapping), lister->variables);
    return true;
}

Lister *singleton_lister(Lister *operand) {
    SingletonLister *self = NEW(SingletonLister);
    *self = (SingletonLister){.lister = {.variables = operand->variables,
                                         .options = operand->options,
                                         .report = operand->report,
                                         .open = open_singletons,
                                         .list = list_by_cursor,
                                         .count = count_singletons,
                                         .draw = draw_singletons},
                              .operand = operand};
    return &self->lister;
}
