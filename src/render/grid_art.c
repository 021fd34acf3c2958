/* A trellis as text. Only the steps of accepting runs are drawn, and the operations that lead into
 * a state are written after its name:
 *
 *              a b
 *             1 2 3
 *     q0      ●
 *     q1 x⊢   ●━●
 *     q2 ⊣x     ●
 *     q3         ╲◉
 */
#include "render/art.h"

#include "render/table.h"
#include "text/spelling.h"

#include <string.h>

#define LEVEL_STEP "━"
#define DEAD_END "·"

typedef struct {
    size_t columns, rows;
    const char **cells;
    size_t *widths;
} Grid;

static const char **cell_at(const Grid *grid, size_t row, size_t column) {
    return &grid->cells[row * grid->columns + column];
}

static const char *node_glyph(const DiagramNode *node) {
    if (node->shape != SHAPE_DOT)
        return node->label;
    if (node->emphasis != EMPHASIS_LIT)
        return DEAD_END;
    return node->final ? "◉" : "●";
}

static void add_operation(const Grid *grid, const DiagramNode *to, const char *label, size_t room) {
    const char **name = cell_at(grid, to->row, 0);
    if (strstr(*name, label) == NULL)
        *name = abbreviated(textf("%s %s", *name, label), room);
}

/* The cell before a position can show one step into it. A level one goes first. */
static void add_step(const Grid *grid, const DiagramNode *from, const DiagramNode *to) {
    const char **cell = cell_at(grid, to->row, to->column - 1);
    if (from->row == to->row)
        *cell = LEVEL_STEP;
    else if (**cell == '\0')
        *cell = from->row < to->row ? "╲" : "╱";
}

static Grid grid_of(const Diagram *diagram, size_t width) {
    enum { WIDEST_NAME = 24, GAP_AFTER_NAMES = 2 };
    const size_t name_room = MIN(WIDEST_NAME, width / 2);
    Grid grid = {.columns = 1, .rows = 1};
    EACH (node, diagram->nodes) {
        grid.columns = MAX(grid.columns, node->column + 1);
        grid.rows = MAX(grid.rows, node->row + 1);
    }
    grid.cells = NEW_ARRAY(const char *, grid.columns *grid.rows);
    for (size_t i = 0; i < grid.columns * grid.rows; i++)
        grid.cells[i] = "";
    EACH (node, diagram->nodes)
        *cell_at(&grid, node->row, node->column) = abbreviated(node_glyph(node), name_room);
    EACH (edge, diagram->edges) {
        const DiagramNode *from = &diagram->nodes.at[edge->from];
        const DiagramNode *to = &diagram->nodes.at[edge->to];
        if (from->column == to->column)
            add_operation(&grid, to, edge->label, name_room);
        else if (edge->emphasis == EMPHASIS_LIT)
            add_step(&grid, from, to);
    }
    grid.widths = NEW_ARRAY(size_t, grid.columns);
    for (size_t i = 0; i < grid.columns * grid.rows; i++) {
        size_t *column_width = &grid.widths[i % grid.columns];
        *column_width = MAX(*column_width, MAX(text_width(grid.cells[i]), 1));
    }
    grid.widths[0] += GAP_AFTER_NAMES;
    return grid;
}

/* A band has whole pairs of a position and its letter, and one at least. */
static size_t band_end(const Grid *grid, size_t first, size_t width) {
    size_t used = grid->widths[0];
    size_t end = first;
    while (end < grid->columns) {
        const size_t next = MIN(end + 2, grid->columns);
        for (size_t column = end; column < next; column++)
            used += grid->widths[column];
        if (used >= width && end > first)
            break;
        end = next;
    }
    return end;
}

static void put_cell(const Output *out, const Grid *grid, size_t row, size_t column, Buffer *line) {
    enum { OFFSETS_ROW = 1 };
    const char *text = *cell_at(grid, row, column);
    const bool before_step = column > 0 && column + 1 < grid->columns &&
                             text_equal(*cell_at(grid, row, column + 1), LEVEL_STEP);
    const bool faint = row == OFFSETS_ROW || text_equal(text, DEAD_END);
    const bool joined = row >= GRID_HEADING_ROWS && (before_step || text_equal(text, LEVEL_STEP));
    put(line, styled(out, faint ? STYLE_FAINT : STYLE_PLAIN, text));
    put_repeated(line, joined ? LEVEL_STEP : " ", grid->widths[column] - text_width(text));
}

/* A state that no run is in here has no line. */
static void emit_band(Output *out, const Grid *grid, size_t first, size_t end) {
    Buffer line = {0};
    for (size_t row = 0; row < grid->rows; row++) {
        bool is_used = row < GRID_HEADING_ROWS;
        for (size_t column = first; column < end; column++)
            if (**cell_at(grid, row, column) != '\0')
                is_used = true;
        if (!is_used)
            continue;
        put_cell(out, grid, row, 0, &line);
        for (size_t column = first; column < end; column++)
            put_cell(out, grid, row, column, &line);
        emit_line(out, &line);
    }
    emit(out, "\n");
}

void emit_grid_art(Output *out, const Diagram *diagram) {
    const Grid grid = grid_of(diagram, out->width);
    for (size_t first = 1; first < grid.columns;) {
        const size_t end = band_end(&grid, first, out->width);
        emit_band(out, &grid, first, end);
        first = end;
    }
    const Names key =
        folded("● on an accepting run   ◉ accepts   · reached, but leads nowhere", out->width);
    EMITF(out, "%s\n", text_join(key.at, key.count, "\n"));
}
