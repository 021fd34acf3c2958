#include "picture/slide_parts.h"

#include "text/spelling.h"

#include <string.h>

SlideType slide_type(bool for_tex) {
    const Font text = slide_theme(for_tex, false).small;
    return (SlideType){.title = {text.face, 1.25 * text.size},
                       .text = text,
                       .formula = {for_tex ? FACE_TEX_MONO : FACE_MONO, 1.25 * text.size},
                       .line_pitch = 1.15 * SLIDE_TYPE};
}

/* ---- Narration ---- */

static const char *one_line(const char *text) {
    Buffer line = {0};
    put_printable(&line, text, strlen(text));
    EACH (byte, line)
        if (*byte == '\n')
            *byte = ' ';
    return buffer_text(&line);
}

const char *step_title(const Narration *narration, const Snapshot *step) {
    const Names lines =
        break_lines(one_line(step->text), narration->type.title, narration->title_width);
    return lines.count == 0 ? "" : lines.at[0];
}

/* Lines of text, one under the other. */
typedef struct {
    Painting *painting;
    const Narration *narration;
    Point corner;
    double height; /* of the lines so far */
    double used;   /* of the last line */
} Typist;

static Point new_line(Typist *typist, Font font) {
    const SlideType *type = &typist->narration->type;
    const double pitch = type->line_pitch * font.size / type->text.size;
    typist->height += pitch;
    typist->used = 0;
    return (Point){typist->corner.x, typist->corner.y + typist->height - 0.25 * pitch};
}

/* The last of `most` lines ends in an ellipsis if there are more. Returns how many it took. */
static size_t type_paragraph(Typist *typist, const char *text, Font font, Colour colour,
                             size_t most) {
    const Names lines = break_lines(text, font, typist->narration->width - font.size);
    const size_t count = MIN(lines.count, most);
    for (size_t i = 0; i < count; i++) {
        const bool is_cut = i + 1 == count && count < lines.count;
        const char *line = is_cut ? textf("%s …", lines.at[i]) : lines.at[i];
        paint_text(typist->painting, line, new_line(typist, font), ANCHOR_START, font, colour);
        typist->used = measure_text(line, font);
    }
    return count;
}

static void type_working(Typist *typist, const Names *details) {
    enum { MOST_LINES = 7, MOST_LINES_EACH = 3 };
    const Narration *narration = typist->narration;
    const Font font = narration->type.text;
    const double gap = 1.6 * font.size;
    size_t lines = 0;
    for (size_t i = 0; i < details->count; i++) {
        const char *text = one_line(details->at[i]);
        const double end = typist->used + gap + measure_text(text, font);
        if (narration->flowing && lines > 0 && end <= narration->width) {
            const Point at = {typist->corner.x + typist->used + gap,
                              typist->corner.y + typist->height -
                                  0.25 * narration->type.line_pitch};
            paint_text(typist->painting, text, at, ANCHOR_START, font, COLOUR_TEXT);
            typist->used = end;
        } else if (lines + 1 >= MOST_LINES && i + 1 < details->count) {
            type_paragraph(typist, textf("… and %s", counted(details->count - i, "more line")),
                           font, COLOUR_QUIET, 1);
            return;
        } else {
            lines += type_paragraph(typist, text, font, COLOUR_TEXT, MOST_LINES_EACH);
        }
    }
}

/* The largest part of the same text that any step is about, and that holds this step's. For
 * Thompson's construction it is the whole formula. */
static Range surroundings(Steps steps, Range focus) {
    Range whole = focus;
    for (size_t i = 0; i < steps.count; i++) {
        const Range other = steps.at[i].focus;
        if (other.source == focus.source && other.begin <= whole.begin && other.end >= whole.end)
            whole = other;
    }
    return whole;
}

/* A piece of one line of the formula that is all lit or all plain. */
typedef struct {
    Buffer text;
    bool lit;
    size_t line;
    double x;
} Stretch;

typedef VEC(Stretch) Stretches;

static Stretches stretches_of(Range whole, Range focus, Font font, double width) {
    const char *source = whole.source->text;
    Stretches stretches = {0};
    size_t line = 0;
    double x = 0;
    for (size_t at = whole.begin; at < whole.end; at += utf8_length((uint8_t)source[at])) {
        const char *letter = one_line(text_copy(source + at, utf8_length((uint8_t)source[at])));
        const bool lit = at >= focus.begin && at < focus.end;
        if (x + measure_text(letter, font) > width) {
            line++;
            x = 0;
        }
        if (stretches.count == 0 || LAST(stretches).lit != lit || LAST(stretches).line != line)
            PUSH(stretches, {.lit = lit, .line = line, .x = x});
        put(&LAST(stretches).text, letter);
        x += measure_text(letter, font);
    }
    return stretches;
}

/* A long formula shows the lines from the lit part on. */
static void type_formula(Typist *typist, Range focus) {
    enum { MOST_LINES = 3 };
    const Font font = typist->narration->type.formula;
    const Stretches stretches = stretches_of(surroundings(typist->narration->steps, focus), focus,
                                             font, typist->narration->width);
    size_t first_line = 0;
    for (size_t i = stretches.count; i-- > 0;)
        if (stretches.at[i].lit)
            first_line = stretches.at[i].line - stretches.at[i].line % MOST_LINES;
    typist->height += 0.3 * font.size;
    Point start = {0, 0};
    EACH (stretch, stretches) {
        if (stretch->line < first_line || stretch->line >= first_line + MOST_LINES)
            continue;
        if (stretch->x == 0)
            start = new_line(typist, font);
        const char *text = buffer_text(&stretch->text);
        const Point at = {start.x + stretch->x, start.y};
        if (stretch->lit)
            paint_box(typist->painting,
                      (Box){at.x, at.y - 0.92 * font.size, at.x + measure_text(text, font),
                            at.y + 0.3 * font.size},
                      1, COLOUR_LIT);
        paint_text(typist->painting, text, at, ANCHOR_START, font, COLOUR_TEXT);
    }
}

double paint_narration(Painting *painting, const Narration *narration, const Snapshot *step,
                       double top) {
    enum { MOST_FURTHER_TITLE_LINES = 3 };
    Typist typist = {
        .painting = painting, .narration = narration, .corner = {narration->left, top}};
    const char *rest = one_line(step->text) + strlen(step_title(narration, step));
    const Font font = narration->flowing ? narration->type.text : narration->type.title;
    type_paragraph(&typist, rest + strspn(rest, " "), font, COLOUR_TITLE, MOST_FURTHER_TITLE_LINES);
    if (step->focus.source != NULL)
        type_formula(&typist, step->focus);
    type_working(&typist, &step->details);
    return typist.height;
}

double narration_height(const Narration *narration) {
    double height = 0;
    for (size_t i = 0; i < narration->steps.count; i++) {
        const Scratch scratch = scratch_begin();
        const double own = paint_narration(&(Painting){0}, narration, &narration->steps.at[i], 0);
        height = MAX(height, own);
        scratch_end(scratch);
    }
    return height;
}

/* ---- Tables ---- */

static size_t row_count(const Table *table) {
    return table->columns == 0 ? 0 : table->cells.count / table->columns;
}

/* NULL if no table has so many columns. */
static double *column_widths(const TableSize *size, size_t columns) {
    for (size_t i = 0; i < size->columns.count; i++)
        if (size->columns.at[i].count == columns)
            return size->columns.at[i].widths;
    return NULL;
}

/* If no column is wider than `most`. */
static double total_width(const double *widths, size_t columns, double most) {
    double total = 0;
    for (size_t column = 0; column < columns; column++)
        total += MIN(widths[column], most);
    return total;
}

TableSize table_size(Steps steps, const SlideType *type) {
    TableSize size = {0};
    for (size_t step = 0; step < steps.count; step++) {
        const Table *table = &steps.at[step].table;
        task_poll();
        if (table->columns == 0)
            continue;
        size.rows = MAX(size.rows, row_count(table));
        size.share += 1 / (double)steps.count;
        size.has_fresh_rows |= steps.at[step].fresh_rows.count > 0;
        if (column_widths(&size, table->columns) == NULL)
            PUSH(size.columns, {table->columns, NEW_ARRAY(double, table->columns)});
        double *widths = column_widths(&size, table->columns);
        for (size_t i = 0; i < table->cells.count; i++) {
            const double width = measure_text(table->cells.at[i], type->text);
            if (width > 0 && width + type->text.size > widths[i % table->columns])
                widths[i % table->columns] = width + type->text.size;
        }
        size.width = MAX(size.width, total_width(widths, table->columns, INFINITY));
    }
    return size;
}

/* Rows [first, end) under the header, counted from 0. */
typedef struct {
    size_t first, end;
} RowWindow;

static RowWindow row_window(const Snapshot *step, size_t lines) {
    const size_t rows = row_count(&step->table) - 1;
    if (rows + 1 <= lines)
        return (RowWindow){0, rows};
    const size_t shown = lines - 2; /* the header and the count of the others take a line each */
    const size_t focus = step->fresh_rows.count > 0 ? step->fresh_rows.at[0] : 0;
    /* It moves by half its height at a time, and so stands still for most steps. */
    const size_t stride = MAX(shown / 2, 1);
    const size_t first = MIN(focus < shown ? 0 : (focus / stride - 1) * stride, rows - shown);
    return (RowWindow){first, first + shown};
}

typedef struct {
    Painting *painting;
    const SlideType *type;
    const Table *table;
    const double *widths;
    double widest_column;
    Box line; /* the next one */
} TablePainter;

static Point cell_start(const TablePainter *painter) {
    return (Point){painter->line.left + painter->type->text.size / 2,
                   painter->line.bottom - 0.27 * painter->type->line_pitch};
}

static void paint_row(TablePainter *painter, size_t row, Colour colour) {
    const Table *table = painter->table;
    const Font font = painter->type->text;
    Point at = cell_start(painter);
    for (size_t column = 0; column < table->columns; column++) {
        const double width = MIN(painter->widths[column], painter->widest_column);
        const char *cell = one_line(table->cells.at[row * table->columns + column]);
        if (*cell != '\0' && width < painter->widths[column] &&
            measure_text(cell, font) > width - font.size)
            cell = textf("%s…", break_lines(cell, font, width - 2 * font.size).at[0]);
        paint_text(painter->painting, cell, at, ANCHOR_START, font, colour);
        at.x += width;
    }
    painter->line = box_moved(painter->line, (Point){0, painter->type->line_pitch});
}

void paint_table(Painting *painting, const TableSize *size, const Snapshot *step,
                 const SlideType *type, Box box, bool abbreviate) {
    enum { NARROWEST_EMS = 3, FEWEST_LINES = 3 };
    const Table *table = &step->table;
    const size_t lines = (size_t)(box_height(box) / type->line_pitch + 0.01);
    if (table->columns == 0 || lines < MIN(row_count(table), FEWEST_LINES))
        return;
    TablePainter painter = {painting, type, table, column_widths(size, table->columns),
                            .widest_column = INFINITY};
    double width = total_width(painter.widths, table->columns, INFINITY);
    while (width > box_width(box) + 0.01) {
        painter.widest_column = 0.95 * MIN(painter.widest_column, box_width(box));
        if (!abbreviate || painter.widest_column < NARROWEST_EMS * type->text.size)
            return;
        width = total_width(painter.widths, table->columns, painter.widest_column);
    }
    const double left = box_centre(box).x - width / 2;
    painter.line = (Box){left, box.top, left + width, box.top + type->line_pitch};
    const Box rule = {left, painter.line.bottom - 0.4, left + width, painter.line.bottom};
    paint_box(painting, rule, 0, COLOUR_INK);
    paint_row(&painter, 0, COLOUR_TITLE);
    const RowWindow window = row_window(step, lines);
    for (size_t row = window.first; row < window.end; row++) {
        if (ids_find(step->fresh_rows.at, step->fresh_rows.count, (uint32_t)row) != SIZE_MAX)
            paint_box(painting, painter.line, 0, COLOUR_LIT);
        paint_row(&painter, row + 1, COLOUR_TEXT);
    }
    const size_t rows = row_count(table) - 1;
    if (window.end - window.first < rows)
        paint_text(painting, textf("rows %zu–%zu of %zu", window.first + 1, window.end, rows),
                   cell_start(&painter), ANCHOR_START, type->text, COLOUR_QUIET);
}
