#include "picture/painting.h"

void paint_text(Painting *painting, const char *text, Point at, Anchor anchor, Font font,
                Colour colour) {
    if (*text != '\0')
        PUSH(painting->marks, {.kind = MARK_TEXT,
                               .fill = colour,
                               .stroke = NO_COLOUR,
                               .text = text,
                               .at = at,
                               .anchor = anchor,
                               .font = font});
}

void paint_box(Painting *painting, Box box, double corner, Colour fill) {
    PUSH(painting->marks,
         {.kind = MARK_BOX, .fill = fill, .stroke = NO_COLOUR, .box = box, .corner = corner});
}

static void paint_outline(Painting *painting, Box box, double corner, Colour fill, Ink ink,
                          const Theme *theme) {
    paint_box(painting, box, corner, fill);
    LAST(painting->marks).stroke = ink.line;
    LAST(painting->marks).line_width = ink.width * theme->line;
}

static void paint_line(Painting *painting, const Curve *curve, Colour colour, double width,
                       bool dashed) {
    const Curve copy = {duplicate(curve->at, curve->count, sizeof(Point)), curve->count,
                        curve->count};
    PUSH(painting->marks, {.kind = MARK_PATH,
                           .fill = NO_COLOUR,
                           .stroke = colour,
                           .line_width = width,
                           .dashed = dashed,
                           .path = copy});
}

static void paint_arrow(Painting *painting, const PlacedEdge *arrow, Ink ink, const Theme *theme,
                        bool dashed) {
    paint_line(painting, &arrow->curve, ink.line, ink.width * theme->line, dashed);
    const Point base = LAST(arrow->curve);
    const Point across = direction_turned(direction_between(base, arrow->tip), 90);
    const double half_width = 0.3 * theme->arrowhead + 0.4 * ink.width * theme->line;
    Curve head = {0};
    PUSH(head, arrow->tip);
    curve_line_to(&head, point_moved(base, across, half_width));
    curve_line_to(&head, point_moved(base, across, -half_width));
    PUSH(painting->marks, {.kind = MARK_PATH, .fill = ink.line, .stroke = NO_COLOUR, .path = head});
}

static void begin_group(Painting *painting, const char *group_class, const char *id) {
    PUSH(painting->marks, {.kind = MARK_GROUP, .group_class = group_class, .text = id});
}

static void end_group(Painting *painting) {
    PUSH(painting->marks, {.kind = MARK_GROUP_END});
}

static void paint_node(Painting *painting, const DiagramNode *node, const PlacedNode *placed,
                       const Theme *theme) {
    const Ink ink = node_ink(node);
    const Box box = node_box(placed);
    if (node->shape != SHAPE_TEXT)
        paint_outline(painting, box, placed->corner, ink.fill, ink, theme);
    if (node->final) {
        const Ink thin = {.line = ink.line, .width = 1};
        paint_outline(painting, box_grown(box, -theme->ring), placed->corner - theme->ring,
                      NO_COLOUR, thin, theme);
    }
    const NodeLines lines = node_lines(node, theme, placed->centre);
    for (size_t i = 0; i < lines.count; i++)
        paint_text(painting, lines.at[i].text, lines.at[i].anchor, ANCHOR_MIDDLE, lines.at[i].font,
                   i == 0 ? ink.text : COLOUR_INK);
}

static unsigned prominence(const DiagramEdge *edge) {
    static const unsigned ranks[] = {
        [EMPHASIS_FAINT] = 0, [EMPHASIS_NONE] = 1, [EMPHASIS_CITED] = 2, [EMPHASIS_LIT] = 3};
    return ranks[edge->emphasis];
}

static int compare_prominence(const void *left, const void *right, const void *data) {
    const DiagramEdge *edges = data;
    return COMPARE(prominence(&edges[*(const uint32_t *)left]),
                   prominence(&edges[*(const uint32_t *)right]));
}

Ids painting_order(const Diagram *diagram, bool every_stub) {
    Ids present = {0};
    for (uint32_t i = 0; i < diagram->edges.count; i++)
        if (diagram->edges.at[i].emphasis != EMPHASIS_ABSENT)
            PUSH(present, i);
    sort(present.at, present.count, sizeof *present.at, compare_prominence, diagram->edges.at);
    uint32_t *last_stub = NEW_ARRAY(uint32_t, diagram->nodes.count);
    EACH (index, present)
        if (diagram->edges.at[*index].implied)
            last_stub[diagram->edges.at[*index].from] = *index;
    Ids order = {0};
    EACH (index, present) {
        const DiagramEdge *edge = &diagram->edges.at[*index];
        if (every_stub || !edge->implied || last_stub[edge->from] == *index)
            PUSH(order, *index);
    }
    return order;
}

bool note_is_shown(const Diagram *diagram, const PlacedNote *note) {
    for (size_t i = 0; i < diagram->edges.count; i++)
        if (diagram->edges.at[i].implied && diagram->edges.at[i].emphasis != EMPHASIS_ABSENT)
            return true;
    return !note->of_legend;
}

/* Glows go under everything else, as the strokes of a highlighter do. */
static void paint_glows(Painting *painting, const Diagram *diagram, const Layout *layout,
                        const Ids *order) {
    const Theme *theme = &layout->theme;
    for (size_t i = 0; i < order->count; i++) {
        const Colour glow = edge_ink(&diagram->edges.at[order->at[i]]).fill;
        if (glow == NO_COLOUR)
            continue;
        const PlacedEdge *edge = &layout->edges[order->at[i]];
        paint_line(painting, &edge->curve, glow, GLOW_WIDTH * theme->line, false);
        curve_line_to(&LAST(painting->marks).path, edge->tip);
    }
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const Colour glow = node_glow(&diagram->nodes.at[i]);
        const double margin = GLOW_WIDTH * theme->line * 0.7;
        if (glow != NO_COLOUR)
            paint_box(painting, box_grown(node_box(&layout->nodes[i]), margin),
                      layout->nodes[i].corner + margin, glow);
    }
}

static void paint_notes(Painting *painting, const Diagram *diagram, const Layout *layout) {
    const Ink plain = edge_ink(&(DiagramEdge){0});
    for (size_t i = 0; i < layout->notes.count; i++) {
        const PlacedNote *note = &layout->notes.at[i];
        if (!note_is_shown(diagram, note))
            continue;
        if (note->after_stub) {
            const PlacedEdge sample = sample_stub(&layout->theme, note);
            paint_arrow(painting, &sample, plain, &layout->theme, true);
        }
        paint_text(painting, note->text, note->start, ANCHOR_START, layout->theme.small,
                   note->of_legend ? COLOUR_TEXT : COLOUR_QUIET);
    }
}

static Point placed_point(Point point, Box bounds, Placement placement) {
    return point_moved(placement.corner, (Point){point.x - bounds.left, point.y - bounds.top},
                       placement.scale);
}

static void place_mark(PaintMark *mark, Box bounds, Placement placement) {
    const Point first = placed_point((Point){mark->box.left, mark->box.top}, bounds, placement);
    const Point last = placed_point((Point){mark->box.right, mark->box.bottom}, bounds, placement);
    mark->box = (Box){first.x, first.y, last.x, last.y};
    mark->at = placed_point(mark->at, bounds, placement);
    EACH (point, mark->path)
        *point = placed_point(*point, bounds, placement);
    mark->line_width *= placement.scale;
    mark->corner *= placement.scale;
    mark->font.size *= placement.scale;
}

void paint_diagram(Painting *painting, const Diagram *diagram, const Layout *layout,
                   Placement placement, bool ids) {
    const Theme *theme = &layout->theme;
    const size_t first_mark = painting->marks.count;
    const Ids order = painting_order(diagram, ids);
    paint_glows(painting, diagram, layout, &order);
    EACH (index, order) {
        const DiagramEdge *edge = &diagram->edges.at[*index];
        const Ink ink = edge_ink(edge);
        begin_group(painting, edge->implied ? "stub" : "edge", ids ? textf("e%u", *index) : NULL);
        paint_arrow(painting, &layout->edges[*index], ink, theme, edge->implied);
        paint_text(painting, shown_edge_label(edge), layout->edges[*index].label, ANCHOR_MIDDLE,
                   theme->label, ink.text);
        end_group(painting);
    }
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const DiagramNode *node = &diagram->nodes.at[i];
        if (node->emphasis == EMPHASIS_ABSENT)
            continue;
        if (node->start) {
            const PlacedEdge arrow = start_arrow(theme, &layout->nodes[i]);
            paint_arrow(painting, &arrow, edge_ink(&(DiagramEdge){0}), theme, false);
        }
        begin_group(painting, "node", ids ? textf("n%zu", i) : NULL);
        paint_node(painting, node, &layout->nodes[i], theme);
        end_group(painting);
    }
    paint_notes(painting, diagram, layout);
    for (size_t i = first_mark; i < painting->marks.count; i++)
        place_mark(&painting->marks.at[i], layout->bounds, placement);
}

void painting_magnify(Painting *painting, double factor) {
    painting->width *= factor;
    painting->height *= factor;
    EACH (mark, painting->marks)
        place_mark(mark, (Box){0}, (Placement){.scale = factor});
}

Painting painting_of(const Diagram *diagram, const Layout *layout) {
    enum { MARGIN = 10 };
    Painting painting = {.width = ceil(box_width(layout->bounds)) + 2 * MARGIN,
                         .height = ceil(box_height(layout->bounds)) + 2 * MARGIN};
    paint_diagram(&painting, diagram, layout, (Placement){{MARGIN, MARGIN}, 1}, true);
    return painting;
}
