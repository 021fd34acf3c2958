#include "render/table.h"

#include "render/cells.h"
#include "text/spelling.h"

#include <string.h>

enum {
    GAP = 2,            /* before each column */
    WIDEST_COLUMN = 60, /* a wider cell pushes its own row out of line, and no other */
    LONGEST_WORD = 24,  /* a column need not be wide enough for a longer word */
    SHORT_PHRASE = 14,  /* nor is it made narrower than this, which would leave a word a line */
};

void put_padded(Buffer *line, const char *text, size_t width) {
    put(line, text);
    put_repeated(line, " ", width - MIN(width, text_width(text)));
}

void emit_line(Output *out, Buffer *line) {
    while (line->count > 0 && LAST(*line) == ' ')
        line->count--;
    put_char(line, '\n');
    emit_bytes(out, line->at, line->count);
    line->count = 0;
}

/* The bytes of `text` that go on a line. Several spaces part the items of a list, such as the
 * transitions of a state, so they are a better place to break than one space. */
static size_t first_line_length(const char *text, size_t width) {
    size_t before_item = 0;
    size_t before_word = 0;
    size_t used = 0;
    for (size_t at = 0; text[at] != '\0';) {
        const size_t begin = at;
        if (text_starts_with(text + at, "  ") && at > 0 && text[at - 1] != ' ')
            before_item = at;
        if (text[at] == ' ')
            before_word = at;
        used += letter_width(utf8_next(text, &at));
        if (used <= width || begin == 0)
            continue;
        if (before_item > 0)
            return before_item;
        return before_word > 0 ? before_word : begin;
    }
    return strlen(text);
}

Names folded(const char *text, size_t width) {
    Names lines = {0};
    do {
        const size_t length = first_line_length(text, width);
        PUSH(lines, text_copy(text, length));
        text += length + strspn(text + length, " ");
    } while (*text != '\0');
    return lines;
}

static size_t widest_word(const char *text) {
    size_t widest = 0;
    size_t width = 0;
    for (size_t at = 0; text[at] != '\0';) {
        const Letter letter = utf8_next(text, &at);
        width = letter == ' ' ? 0 : width + letter_width(letter);
        widest = MAX(widest, width);
    }
    return widest;
}

/* For each column, the largest measure of any of its cells, up to `most`. */
static size_t *column_widths(const Table *table, size_t (*measure)(const char *), size_t most) {
    size_t *widths = NEW_ARRAY(size_t, table->columns);
    for (size_t i = 0; i < table->cells.count; i++) {
        size_t *width = &widths[i % table->columns];
        *width = MAX(*width, MIN(measure(table->cells.at[i]), most));
    }
    return widths;
}

/* Narrows the widest columns until all fit. False if that would make one too narrow to read. */
static bool squeeze(const Table *table, size_t *widths, size_t limit) {
    const size_t *words = column_widths(table, widest_word, LONGEST_WORD);
    size_t total = 0;
    for (size_t column = 0; column < table->columns; column++)
        total += GAP + widths[column];
    for (; total > limit; total--) {
        size_t *widest = NULL;
        for (size_t column = 0; column < table->columns; column++) {
            const bool can_give = widths[column] > MAX(words[column], SHORT_PHRASE);
            if (can_give && (widest == NULL || widths[column] > *widest))
                widest = &widths[column];
        }
        if (widest == NULL)
            return false;
        --*widest;
    }
    return true;
}

/* `cells` has the lines of each cell of the row. */
static void emit_row(Output *out, const Names *cells, const size_t *widths, size_t columns,
                     Style style) {
    size_t height = 0;
    for (size_t column = 0; column < columns; column++)
        height = MAX(height, cells[column].count);
    Buffer line = {0};
    for (size_t i = 0; i < height; i++) {
        for (size_t column = 0; column < columns; column++) {
            const char *text = i < cells[column].count ? cells[column].at[i] : "";
            put_repeated(&line, " ", GAP);
            put(&line, styled(out, style, text));
            put_repeated(&line, " ", widths[column] - MIN(widths[column], text_width(text)));
        }
        emit_line(out, &line);
    }
}

static void emit_columns(Output *out, const Table *table, const size_t *widths, bool fold) {
    for (size_t first = 0; first < table->cells.count; first += table->columns) {
        const Scratch scratch = scratch_begin();
        Names *cells = NEW_ARRAY(Names, table->columns);
        for (size_t column = 0; column < table->columns; column++)
            cells[column] =
                folded(table->cells.at[first + column], fold ? widths[column] : SIZE_MAX);
        emit_row(out, cells, widths, table->columns, first == 0 ? STYLE_BOLD : STYLE_PLAIN);
        scratch_end(scratch);
    }
}

/* With its further lines indented some more. */
static void emit_item(Output *out, const char *text, size_t indent, Style style) {
    const Names lines = folded(text, line_limit(out) - indent - GAP);
    for (size_t i = 0; i < lines.count; i++)
        EMITF(out, "%*s%s\n", (int)(i == 0 ? indent : indent + GAP), "",
              styled(out, style, lines.at[i]));
}

/* Each row as its first cell, and under that the others with their headings. */
static void emit_as_lists(Output *out, const Table *table) {
    for (size_t i = table->columns; i < table->cells.count; i++) {
        const size_t column = i % table->columns;
        const char *heading = table->cells.at[column];
        const char *cell = table->cells.at[i];
        if (*cell == '\0')
            continue;
        if (column == 0)
            emit_item(out, cell, 0, STYLE_BOLD);
        else
            emit_item(out, *heading == '\0' ? cell : textf("%s: %s", heading, cell), GAP,
                      STYLE_PLAIN);
    }
}

static size_t widest_line(const Table *table, const size_t *widths) {
    size_t widest = 0;
    size_t used = 0;
    for (size_t i = 0; i < table->cells.count; i++) {
        const size_t column = i % table->columns;
        const size_t width = text_width(table->cells.at[i]);
        if (column == 0)
            used = 0;
        if (width > 0)
            widest = MAX(widest, used + GAP + width);
        used += GAP + MAX(width, widths[column]);
    }
    return widest;
}

void emit_aligned(Output *out, const Table *table) {
    const size_t limit = line_limit(out);
    size_t *widths = column_widths(table, text_width, WIDEST_COLUMN);
    if (widest_line(table, widths) <= limit) {
        emit_columns(out, table, widths, false);
        return;
    }
    widths = column_widths(table, text_width, limit);
    if (squeeze(table, widths, limit))
        emit_columns(out, table, widths, true);
    else
        emit_as_lists(out, table);
}

void emit_table(Output *out, const Table *table) {
    INVARIANT(table->columns > 0 && table->cells.count % table->columns == 0);
    INVARIANT(!format_is_json(out->format));
    if (out->format == FORMAT_TABLE) {
        emit_aligned(out, table);
        return;
    }
    for (size_t i = 0; i < table->cells.count; i++) {
        const bool ends_row = (i + 1) % table->columns == 0;
        emit(out, csv_field(table->cells.at[i]));
        emit(out, ends_row ? "\r\n" : ",");
    }
}
