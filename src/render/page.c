/* Mappings as a table for people:
 *
 *          x           y          aab
 *       1  "aa" (1,3)  "b" (3,4)  x─y
 *       2  "a" (2,3)   ⊥           x
 *
 * A column is as wide as its widest cell, which is not known before the last row. A listing may
 * never end, so rows are collected and written a batch at a time. */
#include "render/rows.h"

#include "render/cells.h"
#include "render/marks.h"
#include "render/table.h"
#include "text/spelling.h"

#include <string.h>

enum {
    BATCH_ROWS = 500,
    BATCH_BYTES = 1 << 20,
    GAP = 2,              /* before each column */
    NARROWEST_NUMBER = 3, /* the columns of a row's number */
    WIDEST_TEXT = 60,     /* of a span on a terminal */
    WIDEST_COLUMN = 120,  /* a wider cell pushes its own row out of line, and no other */
    SHORT_DOCUMENT = 36,  /* columns */
    EXCERPT_MARGIN = 12,  /* for the number of a record, before its text */
    MOST_MARKED = 8,      /* with more variables, marks under the document tell nothing */
};

typedef struct {
    size_t begin; /* of its text, among the page's `texts` */
    size_t width;
} Cell;

struct Page {
    Output *out;
    RowStyle style;
    const Text *document; /* under which spans are marked, or NULL */
    Region *region;
    size_t text_width; /* the most that a span's text may take */
    /* The columns: perhaps the file and the line, and then the variables. */
    size_t columns, first_variable;
    const char **headings;
    size_t *widths;
    bool headed; /* the rows that were last written stand under the headings */
    /* The batch: */
    uint64_t number; /* of its first row */
    size_t rows;
    Buffer texts; /* of the cells, each with a NUL */
    VEC(Cell) cells;
    /* If there is a document to mark them under: the spans, and where those of each row end. */
    Captures marks;
    VEC(size_t) marks_end;
    Names excerpts; /* for each row: its text with the spans marked, if it will be a record; or NULL
                     */
};

static size_t document_width(const Text *text) {
    return text_width(document_glyphs(text, text->end));
}

bool is_short_document(const Text *text) {
    const Pos most_bytes = 4 * (Pos)SHORT_DOCUMENT;
    return text->end > 0 && text->end <= most_bytes && document_width(text) <= SHORT_DOCUMENT;
}

/* Only a terminal has long text cut short: anything else may be read by a program. */
static size_t room_for_text(const Output *out, size_t variables) {
    enum { NUMBER = 6, OFFSETS = 16, HEADING = 20, NARROW_SHARE = 24, LEAST_TEXT = 20 };
    if (!out->terminal)
        return SIZE_MAX / 4;
    size_t share = (out->width - NUMBER) / MAX(variables, 1);
    if (share < NARROW_SHARE) /* then each span will have a line of its own, after its heading */
        share = out->width - HEADING;
    return MIN(MAX(share, OFFSETS + LEAST_TEXT) - OFFSETS, WIDEST_TEXT);
}

Page *page_new(Output *out, RowStyle style, uint64_t first_number, const Text *short_document) {
    const size_t variables = variables_count(style.variables);
    Names headings = {0};
    if (style.file != NULL)
        PUSH(headings, "file");
    if (style.lines)
        PUSH(headings, "line");
    const size_t first_variable = headings.count;
    for (Var var = 0; var < variables; var++)
        PUSH(headings, as_printable(variable_name(style.variables, var)));
    if (variables == 0)
        PUSH(headings, "mapping");
    Page *page = NEW(Page);
    *page = (Page){.out = out,
                   .style = style,
                   .region = region_current(),
                   .text_width = room_for_text(out, variables),
                   .columns = headings.count,
                   .first_variable = first_variable,
                   .headings = headings.at,
                   .widths = NEW_ARRAY(size_t, headings.count),
                   .number = first_number};
    if (variables > 0 && variables <= MOST_MARKED)
        page->document = short_document;
    for (size_t column = 0; column < page->columns; column++)
        page->widths[column] = text_width(headings.at[column]);
    return page;
}

void page_set_file(Page *page, const char *file) {
    page->style.file = file;
}

static size_t digit_count(uint64_t number) {
    char digits[NUMBER_ROOM];
    return (size_t)(write_number(digits, number) - digits);
}

/* Makes a cell of what has been put into `texts` from `begin` on. */
static void end_cell(Page *page, size_t begin) {
    put_char(&page->texts, '\0');
    const Cell cell = {begin, text_width(page->texts.at + begin)};
    size_t *column_width = &page->widths[page->cells.count % page->columns];
    *column_width = MAX(*column_width, MIN(cell.width, WIDEST_COLUMN));
    PUSH(page->cells, cell);
}

static void add_text(Page *page, const char *text) {
    const size_t begin = page->texts.count;
    put_printable(&page->texts, text, strlen(text));
    end_cell(page, begin);
}

static void add_number(Page *page, uint64_t number) {
    const size_t begin = page->texts.count;
    put_decimal(&page->texts, number);
    end_cell(page, begin);
}

static void put_span(Page *page, const Row *row, Span span) {
    Buffer *texts = &page->texts;
    const Offsets offsets = page->style.offsets;
    const uint64_t origin = row_origin(row, offsets);
    put_quoted_briefly(texts, text_at(row->text, span.start), (size_t)(span.end - span.start),
                       page->text_width);
    put(texts, " (");
    put_decimal(texts, text_offset(row->text, span.start, offsets) - origin);
    put_char(texts, ',');
    put_decimal(texts, text_offset(row->text, span.end, offsets) - origin);
    put_char(texts, ')');
}

static void add_spans(Page *page, const Row *row, SpanList list) {
    const size_t begin = page->texts.count;
    if (list.count == 0)
        put(&page->texts, "⊥");
    for (size_t i = 0; i < list.count; i++) {
        if (i > 0)
            put(&page->texts, ", ");
        put_span(page, row, list.at[i]);
    }
    end_cell(page, begin);
}

static void keep_marks(Page *page, const Row *row) {
    for (Var var = 0; var < variables_count(page->style.variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        for (size_t i = 0; i < list.count; i++)
            PUSH(page->marks, {var, list.at[i]});
    }
    PUSH(page->marks_end, page->marks.count);
}

/* A record takes so many lines that a person needs to see where its fields come from. */
static const char *excerpt_for_record(const Page *page, const Row *row) {
    size_t width = NARROWEST_NUMBER;
    for (size_t column = 0; column < page->columns; column++)
        width += GAP + page->widths[column];
    if (!page->out->terminal || width <= line_limit(page->out))
        return NULL;
    const Scratch scratch = scratch_begin();
    const Names lines = marked_excerpt(page->out, page->style.variables, row,
                                       page->out->width - MIN(page->out->width, EXCERPT_MARGIN));
    region_enter(scratch.outer);
    const char *excerpt = lines.count == 0 ? NULL : text_join(lines.at, lines.count, "\n");
    scratch_end(scratch);
    return excerpt;
}

void page_add(Page *page, const Row *row) {
    Region *outer = region_enter(page->region);
    const size_t variables = variables_count(page->style.variables);
    if (page->style.file != NULL)
        add_text(page, page->style.file);
    if (page->style.lines)
        add_number(page, row->line);
    for (Var var = 0; var < variables; var++)
        add_spans(page, row, mapping_spans(row->mapping, var));
    if (page->document != NULL)
        keep_marks(page, row);
    if (variables == 0)
        add_text(page, "{} (it accepts this word)");
    PUSH(page->excerpts, excerpt_for_record(page, row));
    region_enter(outer);
    page->rows++;
    INVARIANT(page->cells.count == page->rows * page->columns);
    if (page->rows == BATCH_ROWS || page->texts.count > BATCH_BYTES)
        page_flush(page);
}

/* A batch on its way out. */
typedef struct {
    const Page *page;
    Buffer text;
    size_t number_width;
    size_t width; /* of the number and all columns */
} Sheet;

static void put_cell(Sheet *sheet, size_t column, const char *text, size_t width) {
    const Page *page = sheet->page;
    put_repeated(&sheet->text, " ", GAP);
    put(&sheet->text, text);
    if (column + 1 < page->columns || page->document != NULL)
        put_repeated(&sheet->text, " ", page->widths[column] - MIN(width, page->widths[column]));
}

static const char *styled_heading(const Page *page, size_t column) {
    if (column < page->first_variable)
        return page->headings[column];
    return styled(page->out, variable_style(column - page->first_variable), page->headings[column]);
}

static void put_headings(Sheet *sheet) {
    const Page *page = sheet->page;
    put_repeated(&sheet->text, " ", sheet->number_width);
    for (size_t column = 0; column < page->columns; column++)
        put_cell(sheet, column, styled_heading(page, column), text_width(page->headings[column]));
    if (page->document != NULL)
        putf(&sheet->text, "%*s%s", GAP, "", document_glyphs(page->document, page->document->end));
    put_char(&sheet->text, '\n');
}

static void put_in_columns(Sheet *sheet, size_t row) {
    const Page *page = sheet->page;
    const Cell *cells = page->cells.at + row * page->columns;
    for (size_t column = 0; column < page->columns; column++)
        put_cell(sheet, column, page->texts.at + cells[column].begin, cells[column].width);
    if (page->document == NULL)
        return;
    const size_t first = row == 0 ? 0 : page->marks_end.at[row - 1];
    const size_t count = page->marks_end.at[row] - first;
    if (count == 0)
        return;
    const Names marks =
        span_marks(page->out, page->style.variables, page->document, page->marks.at + first, count);
    for (size_t i = 0; i < marks.count; i++) {
        if (i > 0)
            putf(&sheet->text, "\n%*s", (int)sheet->width, "");
        putf(&sheet->text, "%*s%s", GAP, "", marks.at[i]);
    }
}

/* Where the columns do not fit, each cell has a line of its own after its heading, or several. */
static void put_as_record(Sheet *sheet, size_t row) {
    enum { NARROWEST_CELL = 12 };
    const Page *page = sheet->page;
    const Cell *cells = page->cells.at + row * page->columns;
    const size_t limit = line_limit(page->out);
    size_t heading_width = 0;
    for (size_t column = 0; column < page->columns; column++)
        heading_width = MAX(heading_width, text_width(page->headings[column]));
    const size_t heading_start = sheet->number_width + GAP;
    const bool beside = heading_start + heading_width + GAP + NARROWEST_CELL <= limit;
    const size_t cell_start = heading_start + GAP + (beside ? heading_width : 0);
    for (size_t column = 0; column < page->columns; column++) {
        if (column > 0)
            putf(&sheet->text, "\n%*s", (int)sheet->number_width, "");
        putf(&sheet->text, "%*s%s", GAP, "", styled_heading(page, column));
        const size_t used = heading_start + text_width(page->headings[column]);
        const Names lines = folded(page->texts.at + cells[column].begin, limit - cell_start);
        for (size_t i = 0; i < lines.count; i++)
            if (i == 0 && beside)
                putf(&sheet->text, "%*s%s", (int)(cell_start - used), "", lines.at[i]);
            else
                putf(&sheet->text, "\n%*s%s", (int)cell_start, "", lines.at[i]);
    }
    for (const char *line = page->excerpts.at[row]; line != NULL;) {
        const char *end = strchr(line, '\n');
        const size_t length = end == NULL ? strlen(line) : (size_t)(end - line);
        putf(&sheet->text, "\n%*s%.*s", (int)heading_start, "", (int)length, line);
        line = end == NULL ? NULL : end + 1;
    }
}

void page_flush(Page *page) {
    if (page->rows == 0)
        return;
    const Scratch scratch = scratch_begin();
    const uint64_t last_number = page->number + page->rows - 1;
    Sheet sheet = {.page = page, .number_width = MAX(digit_count(last_number), NARROWEST_NUMBER)};
    sheet.width = sheet.number_width;
    for (size_t column = 0; column < page->columns; column++)
        sheet.width += GAP + page->widths[column];
    const bool in_columns = sheet.width <= line_limit(page->out);
    if (page->document != NULL &&
        sheet.width + GAP + document_width(page->document) > page->out->width)
        page->document = NULL;
    if (in_columns && !page->headed)
        put_headings(&sheet);
    page->headed = in_columns;
    for (size_t row = 0; row < page->rows; row++) {
        put_repeated(&sheet.text, " ", sheet.number_width - digit_count(page->number));
        put_decimal(&sheet.text, page->number++);
        if (in_columns)
            put_in_columns(&sheet, row);
        else
            put_as_record(&sheet, row);
        while (LAST(sheet.text) == ' ')
            sheet.text.count--;
        put_char(&sheet.text, '\n');
    }
    page->rows = page->cells.count = page->texts.count = 0;
    page->marks.count = page->marks_end.count = page->excerpts.count = 0;
    emit_bytes(page->out, sheet.text.at, sheet.text.count);
    scratch_end(scratch);
}
