#include "engine/cursors.h"

#include "paper/enumerate.h"

typedef struct {
    Cursor cursor;
    Region *region, *line_region;
    const Text *document;
    bool lines;
    bool enumerating; /* the document, or a line of it */
    Pos next_line;
    Enumeration enumeration;
    Span *mapping;
    Row row;
} PaperCursor;

/* Makes the next line a document of its own. False if there is none. */
static bool begin_line(PaperCursor *self) {
    if (!self->lines || self->next_line >= self->document->end)
        return false;
    const Span line = text_line(self->document, self->next_line);
    Region *outer = region_enter(self->region);
    Region *old = self->line_region;
    self->line_region = region_child();
    region_release(old);
    region_enter(self->line_region);
    self->row.text = text_part(self->document, line);
    region_enter(outer);
    enumeration_restart(&self->enumeration, self->row.text);
    self->row.line++;
    self->next_line = line.end + 1;
    return true;
}

static const Row *next_by_paper(Cursor *cursor) {
    PaperCursor *self = (PaperCursor *)cursor;
    while (!self->enumerating || !enumeration_next(&self->enumeration, self->mapping)) {
        self->enumerating = begin_line(self);
        if (!self->enumerating)
            return NULL;
    }
    return &self->row;
}

Cursor *paper_cursor(const Automaton *sequential, const Text *document, bool lines) {
    PaperCursor *self = NEW(PaperCursor);
    *self = (PaperCursor){.cursor = {next_by_paper},
                          .region = region_current(),
                          .document = document,
                          .lines = lines,
                          .enumerating = !lines,
                          .enumeration = enumeration_new(sequential, document, true),
                          .mapping = mapping_new(sequential->variables)};
    self->row = (Row){.text = document, .mapping = mapping_of(self->mapping)};
    return &self->cursor;
}

typedef struct {
    Cursor cursor;
    RowVector rows;
    size_t taken;
} SortedCursor;

static int compare_rows(const void *left, const void *right, const void *variables) {
    const Row *a = left;
    const Row *b = right;
    if (a->line != b->line)
        return COMPARE(a->line, b->line);
    return mapping_compare(a->mapping, b->mapping, variables);
}

void sort_rows(RowVector *rows, const Variables *variables) {
    sort(rows->at, rows->count, sizeof(Row), compare_rows, variables);
}

static const Row *next_sorted(Cursor *cursor) {
    SortedCursor *self = (SortedCursor *)cursor;
    return self->taken < self->rows.count ? &self->rows.at[self->taken++] : NULL;
}

Cursor *sorted_cursor(Cursor *unsorted, const Text *document, const Variables *variables) {
    SortedCursor *self = NEW(SortedCursor);
    self->cursor.next = next_sorted;
    for (const Row *row; (row = unsorted->next(unsorted)) != NULL;) {
        PUSH(self->rows, row_copy(row, document, variables));
        task_reached(self->rows.count, "mappings to sort");
    }
    /* Lines come in order, so each is sorted on its own. */
    Row *rows = self->rows.at;
    for (size_t first = 0, end = 0; first < self->rows.count; first = end) {
        while (end < self->rows.count && rows[end].line == rows[first].line)
            end++;
        sort(rows + first, end - first, sizeof(Row), compare_rows, variables);
    }
    return &self->cursor;
}

uint64_t cursor_drain(Cursor *cursor, const Sink *sink) {
    uint64_t rows = 0;
    Buffer text = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
        task_poll();
        task_reached(++rows, "mappings");
        text.count = 0;
        sink->format(sink->style, row, &text);
        sink->write(sink->data, &text);
    }
    return rows;
}
