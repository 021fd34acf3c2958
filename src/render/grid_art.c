#include "render/art.h"

#include "text/spelling.h"

#include <string.h>

/* The text of each cell. A state's name is followed by the operations that lead to it. */
static const char **grid_cells(const Diagram *diagram, size_t columns, size_t rows) {
    const char **cells = NEW_ARRAY(const char *, columns *rows);
    for (size_t i = 0; i < columns * rows; i++)
        cells[i] = "";
    EACH (node, diagram->nodes)
        cells[node->row * columns + node->column] = node->shape != SHAPE_DOT         ? node->label
                                                    : node->emphasis != EMPHASIS_LIT ? "·"
                                                    : node->final                    ? "◉"
                                                                                     : "●";
    EACH (edge, diagram->edges) {
        const DiagramNode *from = &diagram->nodes.at[edge->from];
        const DiagramNode *to = &diagram->nodes.at[edge->to];
        const char **name = &cells[to->row * columns];
        if (from->column == to->column && strstr(*name, edge->label) == NULL)
            *name = abbreviated(textf("%s %s", *name, edge->label), 24);
        const char **link = &cells[to->row * columns + to->column - 1];
        if (from->column != to->column && edge->emphasis == EMPHASIS_LIT &&
            (**link == '\0' || from->row == to->row))
            *link = from->row == to->row ? "━" : from->row < to->row ? "╲" : "╱";
    }
    return cells;
}

void emit_grid_art(Output *out, const Diagram *diagram) {
    size_t columns = 1;
    size_t rows = 1;
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        columns = MAX(columns, diagram->nodes.at[i].column + 1);
        rows = MAX(rows, diagram->nodes.at[i].row + 1);
    }
    const char **cells = grid_cells(diagram, columns, rows);
    size_t *widths = NEW_ARRAY(size_t, columns);
    for (size_t i = 0; i < columns * rows; i++)
        widths[i % columns] = MAX(widths[i % columns], text_width(cells[i]) + (*cells[i] == '\0'));
    widths[0] += 2;
    for (size_t first = 1, end; first < columns; first = end) {
        size_t used = widths[0];
        for (end = first;
             end < columns && (end < first + 2 || used + 12 < out->width || end % 2 == 0); end++)
            used += widths[end];
        for (size_t row = 0; row < rows; row++) {
            bool used_here = row < 2; /* the headings */
            for (size_t column = first; column < end; column++)
                used_here |= *cells[row * columns + column] != '\0';
            if (!used_here)
                continue;
            Buffer line = {0};
            for (size_t column = 0; column < end; column = column == 0 ? first : column + 1) {
                const char *const *cell = &cells[row * columns + column];
                const bool joined = text_equal(*cell, "━") || (column > 0 && column + 1 < columns &&
                                                               text_equal(cell[1], "━"));
                put(&line,
                    styled(out, row == 1 || text_equal(*cell, "·") ? STYLE_FAINT : STYLE_PLAIN,
                           *cell));
                put_repeated(&line, joined ? "━" : " ", widths[column] - text_width(*cell));
            }
            while (line.count > 0 && LAST(line) == ' ')
                line.count--;
            EMITF(out, "%s\n", buffer_text(&line));
        }
        emit(out, "\n");
    }
    emit(out, "● on an accepting run   ◉ accepts   · reached, but leads nowhere\n");
}
