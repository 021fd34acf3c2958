#include "engine/multi_lister.h"

#include "engine/drawing.h"
#include "engine/job_lister.h"
#include "engine/scan_search.h"
#include "text/span_lists.h"

/* ---- Brackets ---- */

typedef struct {
    JobLister base;
    const Plan *plan;
} BracketLister;

static SearchJob *new_job(const JobLister *lister, SearchJob wishes) {
    return scan_job_new(((const BracketLister *)lister)->plan, wishes);
}

static bool draw_brackets(Lister *lister, Draw *draw) {
    BracketLister *self = (BracketLister *)lister;
    draw_by_scanning(self->plan, lister->variables, lister->options.lines, &self->base.report,
                     draw);
    return true;
}

Lister *bracket_lister(const Brackets *brackets, EngineOptions options) {
    BracketLister *self = NEW(BracketLister);
    self->plan = plan_of_brackets(brackets);
    job_lister_init(&self->base, brackets->variables, options, new_job,
                    "lazy determinisation over brackets", brackets->automaton->state_count);
    self->base.lister.draw = draw_brackets;
    return &self->base.lister;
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
