#include "picture/grid.h"

#include "base/interner.h"

static double row_pitch(const Theme *theme) {
    return 0.9 * theme->radius + theme->label.size;
}

/* A position takes two columns, and the label of an operation must fit between two positions. */
static double column_pitch(const Diagram *grid, const Theme *theme) {
    double widest = 0;
    for (size_t i = 0; i < grid->edges.count; i++)
        widest = MAX(widest, measure_text(shown_edge_label(&grid->edges.at[i]), theme->label));
    for (size_t i = 0; i < grid->nodes.count; i++)
        if (grid->nodes.at[i].column > 0)
            widest = MAX(widest, measure_text(grid->nodes.at[i].label, theme->label));
    return MAX(1.25 * theme->radius, (widest + theme->radius) / 2);
}

static double names_width(const Diagram *grid, const Theme *theme) {
    double widest = 0;
    for (size_t i = 0; i < grid->nodes.count; i++)
        if (grid->nodes.at[i].column == 0)
            widest = MAX(widest, measure_text(shown_state_label(&grid->nodes.at[i]), theme->label));
    return widest;
}

/* Adds the columns from `first` to `last`, both of them positions, from `*top_row` on. */
static void add_band(Diagram *banded, const Diagram *grid, uint32_t first, uint32_t last,
                     uint32_t *top_row) {
    Ids rows = {0};
    for (size_t i = 0; i < grid->nodes.count; i++)
        if (grid->nodes.at[i].column >= first && grid->nodes.at[i].column <= last)
            PUSH(rows, grid->nodes.at[i].row);
    ids_sort_unique(&rows);
    uint32_t *copies = NEW_ARRAY(uint32_t, grid->nodes.count);
    for (size_t i = 0; i < grid->nodes.count; i++) {
        DiagramNode node = grid->nodes.at[i];
        const size_t row = ids_find(rows.at, rows.count, node.row);
        const bool is_name = node.column == 0;
        copies[i] = NO_ID;
        if (row == SIZE_MAX || (!is_name && (node.column < first || node.column > last)))
            continue;
        node.row = *top_row + (uint32_t)row;
        if (!is_name)
            node.column -= first - 1;
        copies[i] = (uint32_t)banded->nodes.count;
        PUSH(banded->nodes, node);
    }
    for (size_t i = 0; i < grid->edges.count; i++) {
        DiagramEdge edge = grid->edges.at[i];
        edge.from = copies[edge.from];
        edge.to = copies[edge.to];
        if (edge.from != NO_ID && edge.to != NO_ID)
            PUSH(banded->edges, edge);
    }
    *top_row += (uint32_t)rows.count + 1;
}

const Diagram *grid_in_bands(const Diagram *grid, const Theme *theme, double width) {
    uint32_t last_column = 1;
    for (size_t i = 0; i < grid->nodes.count; i++)
        last_column = MAX(last_column, grid->nodes.at[i].column);
    const uint32_t letters = last_column / 2;
    const double pitch = 2 * column_pitch(grid, theme);
    const double room = width - names_width(grid, theme) - pitch - theme->radius;
    const uint32_t most_letters = (uint32_t)MAX(room / pitch, 1);
    if (letters <= most_letters)
        return grid;
    const uint32_t bands = (letters + most_letters - 1) / most_letters;
    const uint32_t band_columns = 2 * ((letters + bands - 1) / bands);
    Diagram *banded = NEW(Diagram);
    *banded = (Diagram){.grid = true, .caption = grid->caption};
    uint32_t top_row = 0;
    for (uint32_t first = 1; first < last_column; first += band_columns)
        add_band(banded, grid, first, MIN(first + band_columns, last_column), &top_row);
    return banded;
}

/* A letter leads straight to the next position. An operation stays at its own, so it bows to the
 * left past any rows between; its label is to the right, next to its target. */
static PlacedEdge grid_edge(const Layout *layout, const DiagramEdge *edge) {
    const Theme *theme = &layout->theme;
    const PlacedNode *from = &layout->nodes[edge->from];
    const PlacedNode *to = &layout->nodes[edge->to];
    const double drop = to->centre.y - from->centre.y;
    const bool next_row = fabs(fabs(drop) - row_pitch(theme)) < 1;
    PlacedEdge placed = {0};
    if (from->centre.x != to->centre.x || next_row) {
        placed =
            straight_arrow(theme, node_border(from, direction_between(from->centre, to->centre)),
                           node_border(to, direction_between(to->centre, from->centre)));
    } else {
        const double bow = edge->from == edge->to ? 1.6 * theme->radius : theme->radius;
        const double spread = edge->from == edge->to ? theme->radius : drop / 3;
        const Point first = {from->centre.x - bow, from->centre.y + spread};
        const Point second = {to->centre.x - bow, to->centre.y - spread};
        const Point back = direction_between(to->centre, second);
        placed.tip = node_border(to, back);
        PUSH(placed.curve, node_border(from, direction_between(from->centre, first)));
        curve_to(&placed.curve, first, second, point_moved(placed.tip, back, theme->arrowhead));
    }
    const double half_width = measure_text(shown_edge_label(edge), theme->label) / 2;
    const double middle = to->centre.y + row_pitch(theme) * (drop > 0 ? -0.5 : 0.5);
    placed.label =
        (Point){to->centre.x + theme->padding + half_width, middle + 0.3 * theme->label.size};
    return placed;
}

Layout *layout_grid(const Diagram *grid, const Theme *theme) {
    Theme fine = *theme;
    fine.arrowhead *= 0.7;
    Layout *layout = layout_new(grid, &fine);
    const double pitch = column_pitch(grid, theme);
    for (size_t i = 0; i < grid->nodes.count; i++) {
        const DiagramNode *node = &grid->nodes.at[i];
        PlacedNode *placed = &layout->nodes[i];
        placed->centre = (Point){pitch * node->column, row_pitch(theme) * node->row};
        if (node->column == 0)
            placed->centre.x = -placed->width / 2;
        else if (node->column % 2 == 0) /* a letter, which stands close above the offsets */
            placed->centre.y += 0.4 * row_pitch(theme);
    }
    for (size_t i = 0; i < grid->edges.count; i++)
        layout->edges[i] = grid_edge(layout, &grid->edges.at[i]);
    layout_finish(grid, layout);
    return layout;
}
