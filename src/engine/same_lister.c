#include "engine/same_lister.h"

#include "engine/cursors.h"

typedef struct {
    Lister lister; /* first, so that a pointer to it is one to the whole */
    Lister *operand;
    const Core *core;
} SameLister;

typedef struct {
    Cursor cursor;
    Cursor *operand;
    const Core *core;
    Region *region;
    Equality equality;
    /* If it projects: */
    Span *projected;
    Row row;
    Region *seen_region;
    Interner seen; /* the mappings that it has given on the row's line */
} SameCursor;

static bool is_satisfied(const Equation *equation, Equality *equality, const Row *row) {
    const Span first = row->mapping.spans[equation->at[0]];
    EACH (var, *equation) {
        const Span span = row->mapping.spans[*var];
        if (!span_is_assigned(span) || !spans_hold_same_text(equality, row, first, span))
            return false;
    }
    return true;
}

const Equation *failed_equation(const Core *core, Equality *equality, const Row *row) {
    EACH (equation, core->equations)
        if (!is_satisfied(equation, equality, row))
            return equation;
    return NULL;
}

void project_core_row(const Core *core, const Row *row, Span *projected) {
    for (Var var = 0; var < variables_count(core->variables); var++)
        projected[var] = row->mapping.spans[core->sources[var]];
}

/* NULL if that projection has been given before. */
static const Row *projected_row(SameCursor *self, const Row *row) {
    if (self->seen_region == NULL || row->line != self->row.line) {
        Region *old = self->seen_region;
        self->seen_region = region_child();
        self->seen = (Interner){0};
        region_release(old);
    }
    project_core_row(self->core, row, self->projected);
    self->row = *row;
    self->row.mapping = mapping_of(self->projected);
    region_enter(self->seen_region);
    const size_t size = variables_count(self->core->variables) * sizeof(Span);
    const bool is_new = intern_new(&self->seen, self->projected, size);
    region_enter(self->region);
    return is_new ? &self->row : NULL;
}

static const Row *next_selected(Cursor *cursor) {
    enum { ROWS_BETWEEN_POLLS = 64 };
    SameCursor *self = (SameCursor *)cursor;
    Region *outer = region_enter(self->region);
    const Row *selected = NULL;
    const Row *row;
    for (uint64_t passed = 1;
         selected == NULL && (row = self->operand->next(self->operand)) != NULL; passed++) {
        if (passed % ROWS_BETWEEN_POLLS == 0) {
            task_reached(passed, "mappings with unequal texts");
            task_poll();
        }
        if (failed_equation(self->core, &self->equality, row) == NULL)
            selected = core_projects(self->core) ? projected_row(self, row) : row;
    }
    region_enter(outer);
    return selected;
}

static Cursor *open_unsorted(const SameLister *lister, Input input) {
    SameCursor *self = NEW(SameCursor);
    *self = (SameCursor){.cursor = {next_selected},
                         .operand = lister->operand->open(lister->operand, input),
                         .core = lister->core,
                         .region = region_current(),
                         .projected = mapping_new(lister->core->variables)};
    return &self->cursor;
}

static Cursor *open_cursor(Lister *lister, Input input) {
    if (!lister->options.sorted)
        return open_unsorted((SameLister *)lister, input);
    const Text *document = input_whole_text(input);
    return sorted_cursor(open_unsorted((SameLister *)lister, (Input){.text = document}), document,
                         lister->variables);
}

static void count_rows(Lister *lister, Input input, Natural *total) {
    Cursor *cursor = open_unsorted((SameLister *)lister, input);
    mp_limb_t count = 0;
    while (cursor->next(cursor) != NULL) {
        task_reached(++count, "mappings");
        task_poll();
    }
    natural_add(total, &count, 1);
}

Lister *same_lister(Lister *operand, const Core *core, EngineOptions options) {
    SameLister *self = NEW(SameLister);
    *self = (SameLister){.lister = {.variables = core->variables,
                                    .options = options,
                                    .report = operand->report,
                                    .open = open_cursor,
                                    .list = list_by_cursor,
                                    .count = count_rows},
                         .operand = operand,
                         .core = core};
    return &self->lister;
}
