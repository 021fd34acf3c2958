/* The sizes and outlines of the parts of a layout. */
#include "picture/layout.h"

NodeLines node_lines(const DiagramNode *node, const Theme *theme, Point centre) {
    const double line_pitch = 1.1;
    const double half_digit = 0.35; /* a digit's middle is this many ems above the baseline */
    NodeLines lines = {0};
    if (node->shape == SHAPE_DOT)
        return lines;
    const bool is_heading = node->shape == SHAPE_TEXT && node->emphasis != EMPHASIS_FAINT;
    PUSH(lines,
         {.text = shown_state_label(node), .font = is_heading ? theme->label : theme->state});
    const Names detail = shown_detail(node, theme);
    EACH (text, detail)
        PUSH(lines, {.text = *text, .font = theme->small});
    const double pitch = line_pitch * theme->state.size;
    double middle = centre.y - pitch * (double)(lines.count - 1) / 2;
    EACH (line, lines) {
        line->anchor = (Point){centre.x, middle + half_digit * line->font.size};
        middle += pitch;
    }
    return lines;
}

static PlacedNode sized_node(const DiagramNode *node, const Theme *theme) {
    const double dot_share = 0.38;      /* of a state's size */
    const double largest_circle = 1.45; /* likewise */
    const NodeLines lines = node_lines(node, theme, (Point){0, 0});
    double width = 0;
    EACH (line, lines)
        width = MAX(width, measure_text(line->text, line->font));
    const double height = 1.1 * theme->state.size * (double)lines.count;
    if (node->shape == SHAPE_TEXT)
        return (PlacedNode){.width = width + theme->padding, .height = height};
    double radius = MAX(theme->radius, width / 2 + theme->padding);
    if (lines.count > 1)
        radius = MAX(radius, hypot(width, 0.8 * height) / 2 + theme->padding / 2);
    if (node->shape == SHAPE_DOT)
        radius = dot_share * theme->radius;
    PlacedNode placed = {.width = 2 * radius, .height = 2 * radius, .corner = radius};
    if (node->shape == SHAPE_BOX || radius > largest_circle * theme->radius + (double)lines.count) {
        placed.height = MAX(2 * theme->radius, height + 2 * theme->padding);
        placed.width = MAX(placed.height, width + 4 * theme->padding);
        placed.corner = node->shape == SHAPE_BOX ? theme->radius / 2 : theme->radius;
    }
    if (node->final) {
        placed.width += 2 * theme->ring;
        placed.height += 2 * theme->ring;
        placed.corner += theme->ring;
    }
    return placed;
}

Layout *layout_new(const Diagram *diagram, const Theme *theme) {
    Layout *layout = NEW(Layout);
    layout->theme = *theme;
    layout->nodes = NEW_ARRAY(PlacedNode, diagram->nodes.count);
    layout->edges = NEW_ARRAY(PlacedEdge, diagram->edges.count);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        layout->nodes[i] = sized_node(&diagram->nodes.at[i], theme);
    return layout;
}

Box node_box(const PlacedNode *node) {
    return box_around(node->centre, node->width, node->height);
}

/* The outline is all that lies `corner` away from a smaller box with square corners. */
double node_distance(const PlacedNode *node, Point point) {
    const double across = fabs(point.x - node->centre.x) - (node->width / 2 - node->corner);
    const double down = fabs(point.y - node->centre.y) - (node->height / 2 - node->corner);
    if (across > 0 && down > 0)
        return sqrt(across * across + down * down) - node->corner;
    return MAX(across, down) - node->corner;
}

Point node_border(const PlacedNode *node, Point direction) {
    enum { HALVINGS = 16 };
    double inside = 0;
    double outside = node->width + node->height;
    for (int i = 0; i < HALVINGS; i++) {
        const double middle = (inside + outside) / 2;
        if (node_distance(node, point_moved(node->centre, direction, middle)) < 0)
            inside = middle;
        else
            outside = middle;
    }
    return point_moved(node->centre, direction, outside);
}

PlacedEdge straight_arrow(const Theme *theme, Point from, Point tip) {
    PlacedEdge arrow = {.tip = tip, .label = point_between(from, tip, 0.5)};
    PUSH(arrow.curve, from);
    curve_line_to(&arrow.curve, point_moved(tip, direction_between(tip, from), theme->arrowhead));
    return arrow;
}

PlacedEdge start_arrow(const Theme *theme, const PlacedNode *node) {
    const Point tip = {node_box(node).left, node->centre.y};
    return straight_arrow(theme, (Point){tip.x - 2.4 * theme->arrowhead, tip.y}, tip);
}

static double sample_room(const Theme *theme) {
    return 4 * theme->arrowhead;
}

PlacedEdge sample_stub(const Theme *theme, const PlacedNote *note) {
    const double y = note->start.y - 0.3 * theme->small.size;
    return straight_arrow(theme, (Point){note->start.x - sample_room(theme), y},
                          (Point){note->start.x - theme->arrowhead, y});
}

Box label_box(const Diagram *diagram, const Layout *layout, size_t edge) {
    return text_box(shown_edge_label(&diagram->edges.at[edge]), layout->theme.label,
                    layout->edges[edge].label);
}

Box node_extent(const Diagram *diagram, const Layout *layout, size_t node) {
    Box box = node_box(&layout->nodes[node]);
    if (diagram->nodes.at[node].start)
        box.left = start_arrow(&layout->theme, &layout->nodes[node]).curve.at[0].x;
    return box;
}

Box edge_extent(const Diagram *diagram, const Layout *layout, size_t edge) {
    const PlacedEdge *placed = &layout->edges[edge];
    const Box line = box_union(curve_box(&placed->curve), box_around(placed->tip, 0, 0));
    return box_union(line, label_box(diagram, layout, edge));
}

static void add_note(Layout *layout, const char *text, bool of_legend) {
    enum { NARROWEST_EMS = 24 };
    const Font font = layout->theme.small;
    const double left = layout->bounds.left + (of_legend ? sample_room(&layout->theme) : 0);
    const Names lines =
        break_lines(text, font, MAX(layout->bounds.right - left, NARROWEST_EMS * font.size));
    for (size_t i = 0; i < lines.count; i++) {
        const Point start = {left, layout->bounds.bottom + 1.05 * font.size};
        PUSH(layout->notes, {lines.at[i], start, of_legend, .after_stub = of_legend && i == 0});
        layout->bounds.right = MAX(layout->bounds.right, left + measure_text(lines.at[i], font));
        layout->bounds.bottom = start.y + 0.2 * font.size;
    }
}

static bool is_clear(const Diagram *diagram, const Layout *layout, Box box) {
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (boxes_overlap(box, node_extent(diagram, layout, i)))
            return false;
    PointList samples = {0};
    for (size_t i = 0; i < diagram->edges.count; i++) {
        if (boxes_overlap(box, label_box(diagram, layout, i)))
            return false;
        curve_sample(&layout->edges[i].curve, layout->theme.radius, &samples);
        PUSH(samples, layout->edges[i].tip);
        EACH (sample, samples)
            if (boxes_overlap(box, box_around(*sample, 0, 0)))
                return false;
    }
    return true;
}

/* A short first or last row leaves a corner free, in which the legend costs no height. */
static bool add_legend_in_corner(const Diagram *diagram, Layout *layout, const char *text) {
    const Font font = layout->theme.small;
    const Box bounds = layout->bounds;
    const double start = bounds.right - measure_text(text, font);
    const double left = start - sample_room(&layout->theme);
    const double tops[] = {bounds.top, bounds.bottom - font.size};
    for (size_t i = 0; i < COUNT_OF(tops) && left > bounds.left; i++) {
        const Box place = {left, tops[i], bounds.right, tops[i] + font.size};
        if (is_clear(diagram, layout, box_grown(place, font.size))) {
            PUSH(layout->notes, {text, {start, tops[i] + 0.8 * font.size}, true, true});
            return true;
        }
    }
    return false;
}

void layout_finish(const Diagram *diagram, Layout *layout) {
    Box bounds = diagram->nodes.count == 0 ? (Box){0} : NO_BOX;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        bounds = box_union(bounds, node_extent(diagram, layout, i));
    for (size_t i = 0; i < diagram->edges.count; i++)
        bounds = box_union(bounds, edge_extent(diagram, layout, i));
    layout->bounds = box_grown(bounds, 1.5 * layout->theme.line);
    /* The stubs show which states a legend is for, unless there are several to choose from. */
    for (size_t i = 0; i < diagram->legend.count; i++) {
        const LegendLine line = diagram->legend.at[i];
        const bool alone = diagram->legend.count == 1;
        if (alone && add_legend_in_corner(diagram, layout, line.rule))
            break;
        add_note(layout, alone ? line.rule : textf("in %s, %s", line.states, line.rule), true);
    }
    if (diagram->caption != NULL)
        add_note(layout, diagram->caption, false);
}
