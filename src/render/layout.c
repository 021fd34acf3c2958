#include "render/layout.h"

#include "base/installed.h"
#include "base/process.h"
#include "render/dot.h"
#include "text/spelling.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

bool run_graphviz(const char *action, const char *engine, const Buffer *input, double seconds,
                  Buffer *output) {
    const char *helper = installed_helper();
    ProcessResult result =
        process_run((const char *const[]){helper, action, engine, NULL}, input, seconds);
    if (result.outcome == PROCESS_NOT_STARTED)
        fail("cannot start the Graphviz helper %s: %s\n`show` and `dot` work without it", helper,
             strerror(result.code));
    if (result.outcome == PROCESS_CRASHED)
        fail("the Graphviz helper crashed (%s)\n`show` and `dot` work without it",
             strsignal(result.code));
    if (result.outcome == PROCESS_EXITED && (result.code != 0 || result.output.count == 0)) {
        const char *complaint = utf8_repair(buffer_text(&result.errors));
        fail("Graphviz failed: %s",
             *complaint == '\0' ? "the helper gave no result"
                                : abbreviated(text_copy(complaint, strcspn(complaint, "\n")), 300));
    }
    *output = result.output;
    return result.outcome == PROCESS_EXITED;
}

static double next_number(const char **text) {
    char *end;
    const double number = strtod(*text, &end);
    if (end == *text || !(fabs(number) < 1e9))
        fail("the Graphviz helper gave a layout that cannot be read");
    *text = end;
    return number;
}

static Point next_point(const char **text) {
    const double x = next_number(text);
    return (Point){x, next_number(text)};
}

static size_t next_index(const char **text, size_t count) {
    const double index = next_number(text);
    if (index < 0 || index >= (double)count)
        fail("the Graphviz helper gave a layout for another graph");
    return (size_t)index;
}

Layout *layout_of_dot(const Buffer *dot, const char *engine, size_t node_count, size_t edge_count,
                      double seconds) {
    Buffer reply;
    if (!run_graphviz("layout", engine, dot, seconds, &reply))
        return NULL;
    Layout *layout = NEW(Layout);
    *layout = (Layout){NEW_ARRAY(PlacedNode, node_count), NEW_ARRAY(PlacedEdge, edge_count)};
    for (const char *text = buffer_text(&reply); *text != '\0'; text += strspn(text, " \n")) {
        if (*text++ == 'n') {
            PlacedNode *node = &layout->nodes[next_index(&text, node_count)];
            node->centre = next_point(&text);
            node->width = next_number(&text);
            node->height = next_number(&text);
            continue;
        }
        PlacedEdge *edge = &layout->edges[next_index(&text, edge_count)];
        edge->tip = next_point(&text);
        edge->label = next_point(&text);
        for (size_t points = next_index(&text, 100000); points > 0; points--)
            PUSH(edge->curve, next_point(&text));
    }
    return layout;
}

Layout *layout_diagram(const Diagram *diagram) {
    enum { DENSE_EDGES = 150, SPARSE_EDGES = 450 };
    if (diagram->grid)
        return layout_grid(diagram);
    const size_t nodes = diagram->nodes.count;
    const size_t edges = diagram->edges.count;
    Layout *layout = NULL;
    if (edges <= DENSE_EDGES || (edges <= SPARSE_EDGES && 2 * edges <= 3 * nodes)) {
        const Buffer dot = dot_for_layout(diagram, false);
        layout = layout_of_dot(&dot, "dot", nodes, edges, 4);
    }
    if (layout != NULL) {
        wrap_into_rows(diagram, layout);
        return layout;
    }
    const Buffer dot = dot_for_layout(diagram, true);
    layout = layout_of_dot(&dot, "sfdp", nodes, edges, 20);
    if (layout == NULL)
        fail("Graphviz found no layout within 20 seconds\n`show` gives the table");
    return layout;
}

enum { COLUMN_PITCH = 17, ROW_PITCH = 26, DOT_SIZE = 10, ARROW_LENGTH = 5, LETTER_WIDTH = 8 };

static Point towards(Point from, Point to, double distance) {
    const double length = MAX(hypot(to.x - from.x, to.y - from.y), 1e-9);
    return (Point){from.x + (to.x - from.x) * distance / length,
                   from.y + (to.y - from.y) * distance / length};
}

/* Straight from column to column; within one, a bow to the left with the label beside it. */
static PlacedEdge grid_edge(Point from, Point to, const char *label) {
    const double bow = from.x != to.x ? 0 : fabs(from.y - to.y) == ROW_PITCH ? 0 : 12;
    const Point first = {(2 * from.x + to.x) / 3 - bow,
                         (2 * from.y + to.y) / 3 + (bow > 0 && from.y == to.y ? 8 : 0)};
    const Point second = {(from.x + 2 * to.x) / 3 - bow,
                          (from.y + 2 * to.y) / 3 - (bow > 0 && from.y == to.y ? 8 : 0)};
    PlacedEdge edge = {.tip = towards(to, second, DOT_SIZE / 2.0),
                       .label = {from.x + 3 + 3.0 * (double)text_width(label),
                                 to.y + (from.y >= to.y ? 1 : -1) * ROW_PITCH / 2.0}};
    PUSH(edge.curve, towards(from, first, DOT_SIZE / 2.0));
    PUSH(edge.curve, first);
    PUSH(edge.curve, bow > 0 ? second : towards(to, second, DOT_SIZE / 2.0 + ARROW_LENGTH));
    PUSH(edge.curve, towards(to, second, DOT_SIZE / 2.0 + ARROW_LENGTH));
    return edge;
}

Layout *layout_grid(const Diagram *diagram) {
    Layout *layout = NEW(Layout);
    *layout = (Layout){NEW_ARRAY(PlacedNode, diagram->nodes.count),
                       NEW_ARRAY(PlacedEdge, diagram->edges.count)};
    /* A position takes two columns, and a label must fit between two positions. */
    double pitch = COLUMN_PITCH;
    EACH (edge, diagram->edges)
        pitch = MAX(pitch, 3.0 * (double)text_width(abbreviated(edge->label, 24)) + 9);
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        const double width =
            node->shape == SHAPE_DOT ? DOT_SIZE : LETTER_WIDTH * (double)text_width(node->label);
        layout->nodes[i] = (PlacedNode){
            {node->column == 0 ? -width / 2 : COLUMN_PITCH + (double)(node->column - 1) * pitch,
             node->row == 0 ? -ROW_PITCH / 2.0 : -(double)node->row * ROW_PITCH},
            width,
            DOT_SIZE};
    }
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        layout->edges[i] = grid_edge(layout->nodes[edge->from].centre,
                                     layout->nodes[edge->to].centre, edge->label);
    }
    return layout;
}
