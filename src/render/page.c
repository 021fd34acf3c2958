#include "render/rows.h"

#include "render/cells.h"
#include "text/spelling.h"

#include <string.h>

enum { BATCH = 500, SHORT_DOCUMENT = 36, WIDEST_TEXT = 60, JUDGED_ROWS = 20 };

typedef struct {
    size_t begin, width; /* its text among `texts` */
} Field;

struct Page {
    Output *out;
    RowStyle style;
    const Text *document;
    Region *region;
    uint64_t number; /* of the first row of the batch */
    size_t columns, first_variable, text_width, rows;
    const char **headings;
    size_t *widths;
    bool headed;
    Buffer texts, line;
    VEC(Field) cells;
    VEC(Span) spans;  /* of the batch, if there is a document to mark them under */
    VEC(Span) judged; /* of the first rows */
    VEC(uint64_t) judged_lines;
};

static size_t glyph_columns(const Text *text, Pos end) {
    Buffer glyphs = {0};
    for (Pos at = 0; at < end; at = text_next(text, at))
        put_glyph(&glyphs, text_letter(text, at));
    return text_width(buffer_text(&glyphs));
}

bool is_short_document(const Text *text) {
    return text->end > 0 && text->end <= 4 * (Pos)SHORT_DOCUMENT &&
           glyph_columns(text, text->end) <= SHORT_DOCUMENT;
}

/* Only a terminal has long text cut short: anything else may be read by a program. Where columns
 * would be too narrow for it, long text gets a line of its own. */
static size_t room_for_text(const Output *out, size_t variables) {
    if (!out->terminal)
        return SIZE_MAX / 4;
    const size_t share = (out->width - 6) / MAX(variables, 1);
    return MIN(MAX(share < 24 ? out->width - 20 : share, 36) - 16, WIDEST_TEXT);
}

Page *page_new(Output *out, RowStyle style, uint64_t first_number, const Text *short_document) {
    const size_t count = variables_count(style.variables);
    Names headings = {0};
    if (style.file != NULL)
        PUSH(headings, "file");
    if (style.lines)
        PUSH(headings, "line");
    const size_t first_variable = headings.count;
    for (Var var = 0; var < MAX(count, 1); var++)
        PUSH(headings, count == 0 ? "mapping" : variable_name(style.variables, var));
    Page *page = NEW(Page);
    *page = (Page){.out = out,
                   .style = style,
                   .document = count == 0 || count > 8 ? NULL : short_document,
                   .region = region_current(),
                   .number = first_number,
                   .columns = headings.count,
                   .first_variable = first_variable,
                   .text_width = room_for_text(out, count),
                   .headings = headings.at,
                   .widths = NEW_ARRAY(size_t, headings.count)};
    for (size_t i = 0; i < page->columns; i++)
        page->widths[i] = text_width(headings.at[i]);
    return page;
}

void page_set_file(Page *page, const char *file) {
    page->style.file = file;
}

static void put_number(Buffer *out, uint64_t number) {
    RESERVE(*out, out->count + NUMBER_ROOM);
    out->count = (size_t)(write_number(out->at + out->count, number) - out->at);
}

/* Ends the cell whose text has been put since the last one. */
static void end_cell(Page *page) {
    const size_t begin =
        page->cells.count == 0
            ? 0
            : LAST(page->cells).begin + strlen(page->texts.at + LAST(page->cells).begin) + 1;
    put_char(&page->texts, '\0');
    const size_t column = page->cells.count % page->columns;
    PUSH(page->cells, {begin, text_width(page->texts.at + begin)});
    page->widths[column] =
        MAX(page->widths[column], MIN(LAST(page->cells).width, 2 * (size_t)WIDEST_TEXT));
}

static void add_span(Page *page, const Row *row, Span span) {
    Buffer *texts = &page->texts;
    const Offsets offsets = page->style.offsets;
    if (span_is_assigned(span)) {
        put_quoted_briefly(texts, text_at(row->text, span.start), (size_t)(span.end - span.start),
                           page->text_width);
        put(texts, " (");
        put_number(texts, text_offset(row->text, span.start, offsets) - row_origin(row, offsets));
        put_char(texts, ',');
        put_number(texts, text_offset(row->text, span.end, offsets) - row_origin(row, offsets));
    }
    put(texts, span_is_assigned(span) ? ")" : "⊥");
    end_cell(page);
    if (page->document != NULL)
        PUSH(page->spans, span);
    if (page->judged.count < JUDGED_ROWS * (page->columns - page->first_variable))
        PUSH(page->judged, span);
}

void page_add(Page *page, const Row *row) {
    Region *outer = region_enter(page->region);
    if (page->style.file != NULL) {
        put_printable(&page->texts, page->style.file, strlen(page->style.file));
        end_cell(page);
    }
    if (page->style.lines) {
        put_number(&page->texts, row->line);
        end_cell(page);
    }
    if (page->judged_lines.count < JUDGED_ROWS)
        PUSH(page->judged_lines, page->style.lines ? row->line : 0);
    for (Var var = 0; var < variables_count(page->style.variables); var++)
        add_span(page, row, row->mapping[var]);
    if (variables_count(page->style.variables) == 0) {
        put(&page->texts, "{} (the empty mapping: it matches)");
        end_cell(page);
    }
    region_enter(outer);
    if (++page->rows == BATCH || page->texts.count > 1 << 20)
        page_flush(page);
}

static void put_cell(Page *page, size_t column, const char *text, size_t width, Style style) {
    put(&page->line, "  ");
    put(&page->line, styled(page->out, style, text));
    if (column + 1 < page->columns || page->document != NULL)
        put_repeated(&page->line, " ", page->widths[column] - MIN(width, page->widths[column]));
}

static Style column_style(const Page *page, size_t column) {
    return column < page->first_variable ? STYLE_PLAIN
                                         : variable_style(column - page->first_variable);
}

static void put_heading(Page *page, size_t number_width) {
    put_repeated(&page->line, " ", number_width);
    for (size_t i = 0; i < page->columns; i++)
        put_cell(page, i, page->headings[i], text_width(page->headings[i]), column_style(page, i));
    put(&page->line, page->document != NULL ? "  " : "");
    for (Pos at = 0; page->document != NULL && at < page->document->end;
         at = text_next(page->document, at))
        put_glyph(&page->line, text_letter(page->document, at));
    put_char(&page->line, '\n');
}

/* A span is the variable's initial and a line; an empty one is a caret at the next letter. Spans
 * that would collide go on further lines. */
static void put_marks(Page *page, const Span *mapping, size_t indent) {
    const size_t count = variables_count(page->style.variables);
    bool *drawn = NEW_ARRAY(bool, count);
    for (size_t column = 0, lines = 0;;) {
        size_t best = count;
        bool left_over = false;
        for (size_t var = 0; var < count; var++) {
            if (drawn[var] || !span_is_assigned(mapping[var]))
                continue;
            left_over = true;
            if (glyph_columns(page->document, mapping[var].start) >= column &&
                (best == count || mapping[var].start < mapping[best].start))
                best = var;
        }
        if (!left_over)
            return;
        if (best == count || lines++ == 0) {
            putf(&page->line, "%s%*s", best == count ? "\n" : "",
                 best == count ? (int)indent + 2 : 2, "");
            column = 0;
        }
        if (best == count)
            continue;
        const size_t start = glyph_columns(page->document, mapping[best].start);
        const size_t end = glyph_columns(page->document, mapping[best].end);
        Buffer mark = {0};
        putf(&mark, "%s%c", end == start ? "^" : "",
             variable_name(page->style.variables, (Var)best)[0]);
        put_repeated(&mark, "─", end - MIN(end, start + 1));
        put_repeated(&page->line, " ", start - column);
        put(&page->line, styled(page->out, variable_style(best), buffer_text(&mark)));
        column = start + text_width(mark.at);
        drawn[best] = true;
    }
}

/* For a terminal too narrow for the columns: a line for each field. */
static void put_record(Page *page, const Field *cells, size_t number_width) {
    size_t heading_width = 0;
    for (size_t i = 0; i < page->columns; i++)
        heading_width = MAX(heading_width, text_width(page->headings[i]));
    for (size_t i = 0; i < page->columns; i++)
        putf(&page->line, "%s%*s  %s%*s  %s", i == 0 ? "" : "\n", i == 0 ? 0 : (int)number_width,
             "", styled(page->out, column_style(page, i), page->headings[i]),
             (int)(heading_width - text_width(page->headings[i])), "",
             page->texts.at + cells[i].begin);
}

void page_flush(Page *page) {
    if (page->rows == 0)
        return;
    const Scratch scratch = scratch_begin();
    char digits[NUMBER_ROOM + 8];
    const size_t number_width =
        MAX((size_t)(write_number(digits, page->number + page->rows - 1) - digits), 3);
    size_t width = number_width;
    for (size_t i = 0; i < page->columns; i++)
        width += 2 + page->widths[i];
    const bool records = page->out->terminal && width > page->out->width && page->columns > 1;
    if (page->document != NULL &&
        width + 2 + glyph_columns(page->document, page->document->end) > page->out->width)
        page->document = NULL;
    page->line = (Buffer){0};
    if (!page->headed && !records)
        put_heading(page, number_width);
    page->headed = !records;
    for (size_t row = 0; row < page->rows; row++) {
        const Field *cells = page->cells.at + row * page->columns;
        const size_t length = (size_t)(write_number(digits, page->number++) - digits);
        put_repeated(&page->line, " ", number_width - length);
        put_bytes(&page->line, digits, length);
        for (size_t i = 0; i < page->columns && !records; i++)
            put_cell(page, i, page->texts.at + cells[i].begin, cells[i].width, STYLE_PLAIN);
        if (records)
            put_record(page, cells, number_width);
        else if (page->document != NULL)
            put_marks(page, page->spans.at + row * variables_count(page->style.variables), width);
        while (LAST(page->line) == ' ')
            page->line.count--;
        put_char(&page->line, '\n');
    }
    page->rows = page->cells.count = page->texts.count = page->spans.count = 0;
    emit_bytes(page->out, page->line.at, page->line.count);
    scratch_end(scratch);
}

static bool lies_inside(const Span *inner, const Span *outer, size_t count) {
    for (size_t var = 0; var < count; var++)
        if (span_is_assigned(inner[var]) != span_is_assigned(outer[var]) ||
            inner[var].start < outer[var].start || inner[var].end > outer[var].end)
            return false;
    return true;
}

bool page_is_mostly_nested(const Page *page) {
    const size_t count = MAX(variables_count(page->style.variables), 1);
    const size_t rows = page->style.file == NULL ? page->judged.count / count : 0;
    size_t nested = 0;
    for (size_t row = 0; row < rows; row++) {
        bool inside = false;
        for (size_t other = 0; other < rows; other++)
            inside |=
                other != row && page->judged_lines.at[row] == page->judged_lines.at[other] &&
                lies_inside(page->judged.at + row * count, page->judged.at + other * count, count);
        nested += inside;
    }
    return rows >= 4 && 2 * nested > rows;
}
