/* Graphviz leads every arrow through the gaps between ranks, which is safe but needs much room and
 * makes long wavy lines. A blackboard has only straight arrows, arcs and loops. So this tries those
 * shapes for one arrow after another, short arrows first, and keeps the cheapest. What is drawn
 * already is recorded in a raster, and a shape pays for each cell of it that it touches.
 *
 * An arc leaves the line between two states at some angle, levels out at some height, and comes
 * down at the same angle:
 *
 *                ╭───────────╮   ┬
 *               ╱             ╲  │ height
 *        (from)╱ angle         ▼(to)
 *
 * Since short arcs come first and lower arcs are cheaper, arcs nest. Nothing is ever taken back, so
 * in a dense automaton the last arrows may find no clear way. The caller then learns of that. */
#include "picture/arcs.h"

/* What a cell of the raster holds. Each of them reaches a little beyond its ink. */
enum {
    HOLDS_NODE = 1,   /* with its clearance, which lines must respect and labels need not */
    HOLDS_INSIDE = 2, /* of a node */
    HOLDS_LABEL = 4,
    HOLDS_LINE = 8,
    HOLDS_ARROWHEAD = 16,
};

/* Prices, in which a length of one radius of a state is 1. */
static const double price_of_collision = 60; /* for each cell */
static const double price_of_crossing = 14;
static const double price_of_closeness = 1.2; /* for each cell that is near another line */
static const double price_of_arrowhead = 4;   /* likewise, where that is its arrowhead */
static const double price_of_height = 2.5;
static const double price_of_wrong_side = 3.5;

typedef struct {
    const Diagram *diagram;
    const EdgeRole *roles;
    const Junctions *junctions;
    Layout *layout;
    const Theme *theme;
    Box area;
    double cell; /* the side of one */
    size_t columns, rows;
    uint8_t *cells;
    PointList samples; /* of the shape in hand */
    size_t work;       /* the samples taken for the edge in hand */
} Router;

/* A way to draw one edge. */
typedef struct {
    PlacedEdge edge;
    double price;
    Blemishes blemishes;
} Attempt;

/* NULL outside the raster. */
static uint8_t *cell_at(const Router *router, Point point) {
    const double column = (point.x - router->area.left) / router->cell;
    const double row = (point.y - router->area.top) / router->cell;
    if (column < 0 || row < 0 || column >= (double)router->columns || row >= (double)router->rows)
        return NULL;
    return &router->cells[(size_t)row * router->columns + (size_t)column];
}

/* Adds `flags` to the cells of a box, and counts those that had one of `sought` before. Given a
 * node, it leaves out the cells that are not near its outline. */
static size_t visit_box(const Router *router, Box box, const PlacedNode *node, uint8_t flags,
                        uint8_t sought) {
    size_t found = 0;
    const size_t across = (size_t)(box_width(box) / router->cell) + 1;
    const size_t down = (size_t)(box_height(box) / router->cell) + 1;
    for (size_t row = 0; row <= down; row++)
        for (size_t column = 0; column <= across; column++) {
            const Point point = {box.left + box_width(box) * (double)column / (double)across,
                                 box.top + box_height(box) * (double)row / (double)down};
            uint8_t *cell = cell_at(router, point);
            if (cell == NULL ||
                (node != NULL && node_distance(node, point) > router->theme->clearance))
                continue;
            if ((*cell & sought) != 0)
                found++;
            *cell |= flags;
            if (node != NULL && node_distance(node, point) < router->cell / 2)
                *cell |= HOLDS_INSIDE;
        }
    return found;
}

static void sample_edge(Router *router, const PlacedEdge *edge) {
    curve_sample(&edge->curve, router->cell, &router->samples);
    const Point base = LAST(edge->curve);
    PUSH(router->samples, point_between(base, edge->tip, 0.4));
    PUSH(router->samples, point_between(base, edge->tip, 0.8));
}

static void record_edge(Router *router, const PlacedEdge *edge, const char *label) {
    sample_edge(router, edge);
    EACH (sample, router->samples)
        visit_box(router, box_around(*sample, 1.6 * router->cell, 1.6 * router->cell), NULL,
                  HOLDS_LINE, 0);
    const double head = 0.8 * router->theme->arrowhead;
    visit_box(router, box_around(LAST(edge->curve), head, head), NULL, HOLDS_LINE | HOLDS_ARROWHEAD,
              0);
    if (*label != '\0') {
        const Box ink = text_box(label, router->theme->label, edge->label);
        visit_box(router, box_grown(ink, 0.16 * router->theme->label.size), NULL, HOLDS_LABEL, 0);
    }
}

/* Prices the line of an attempt, whose samples are in hand. All arrows of a state meet at it, so
 * closeness there is no crossing. */
static void price_line(const Router *router, const DiagramEdge *edge, Attempt *attempt) {
    enum { LONGEST_CROSSING = 16 }; /* cells; beyond that one line runs along the other */
    const PlacedNode *from = &router->layout->nodes[edge->from];
    const PlacedNode *to = &router->layout->nodes[edge->to];
    size_t close_cells = 0; /* in a row */
    bool collides = false;
    for (size_t i = 0; i < router->samples.count; i++) {
        const Point point = router->samples.at[i];
        const uint8_t *cell = cell_at(router, point);
        if (cell == NULL || *cell == 0) {
            close_cells = 0;
            continue;
        }
        const double from_ends = MIN(node_distance(from, point), node_distance(to, point));
        const bool at_end = from_ends < router->theme->clearance + 1.5 * router->cell;
        if ((*cell & HOLDS_LABEL) != 0 || ((*cell & HOLDS_NODE) != 0 && !at_end)) {
            attempt->price += price_of_collision;
            collides = true;
        }
        if ((*cell & HOLDS_LINE) == 0) {
            close_cells = 0;
            continue;
        }
        attempt->price += (*cell & HOLDS_ARROWHEAD) != 0 ? price_of_arrowhead : price_of_closeness;
        if (!at_end && close_cells++ == 0) {
            attempt->price += price_of_crossing;
            attempt->blemishes.crossings++;
        }
        if (close_cells > LONGEST_CROSSING) {
            attempt->price += price_of_collision;
            collides = true;
        }
    }
    if (collides)
        attempt->blemishes.collisions++;
}

/* The anchor of a label whose ink just clears a line at `point`, on the side of `outward`. */
static Point label_beside(const Router *router, const char *label, Point point, Point outward) {
    const Box ink = text_box(label, router->theme->label, (Point){0, 0});
    const double reach =
        fabs(outward.x) * box_width(ink) / 2 + fabs(outward.y) * box_height(ink) / 2;
    const Point centre = point_moved(point, outward, reach + 0.17 * router->theme->label.size);
    return (Point){centre.x, centre.y - box_centre(ink).y};
}

static bool covers_sample(const Router *router, Box box) {
    for (size_t i = 0; i < router->samples.count; i++)
        if (boxes_overlap(box, box_around(router->samples.at[i], 0, 0)))
            return true;
    return false;
}

/* The sample at this share of the way from the source to the tip. */
static size_t sample_at(const Router *router, double share) {
    const Point *points = router->samples.at;
    const size_t last = router->samples.count - 1;
    double length = 0.2 * router->theme->arrowhead; /* beyond the last sample */
    for (size_t i = 0; i < last; i++)
        length += point_distance(points[i], points[i + 1]);
    size_t index = 0;
    for (double left = share * length; index + 1 < last; index++) {
        const double step = point_distance(points[index], points[index + 1]);
        if (left < step / 2)
            break;
        left -= step;
    }
    return index;
}

/* Best in the middle, and on the outside of the bend. `side` is 1 if that is to the right of the
 * way the arrow goes, and -1 if it is to the left. */
static void place_label(Router *router, const char *label, double side, Attempt *attempt) {
    static const double shares[] = {0.49, 0.4, 0.6, 0.3, 0.7, 0.18, 0.82};
    const double price_of_inside = 2;
    double least = INFINITY;
    size_t least_overlap = 0;
    for (size_t i = 0; i < COUNT_OF(shares); i++) {
        const size_t at = sample_at(router, shares[i]);
        const Point point = router->samples.at[at];
        const Point ahead = direction_between(point, router->samples.at[at + 1]);
        for (int inside = 0; inside < 2; inside++) {
            double price = 6 * fabs(shares[i] - shares[0]) + (inside ? price_of_inside : 0);
            if (price >= least)
                continue;
            const Point outward = direction_turned(ahead, inside ? -90 * side : 90 * side);
            const Point anchor = label_beside(router, label, point, outward);
            const Box ink = text_box(label, router->theme->label, anchor);
            size_t overlap =
                visit_box(router, ink, NULL, 0, HOLDS_INSIDE | HOLDS_LABEL | HOLDS_LINE);
            if (covers_sample(router, ink))
                overlap += 8;
            price += 4 * (double)overlap;
            /* Two labels that are close could each be taken for the other's. */
            const Box surroundings = box_grown(ink, 0.4 * router->theme->label.size);
            if (visit_box(router, surroundings, NULL, 0, HOLDS_LABEL) > 0)
                price += price_of_inside + 1;
            if (price < least) {
                least = price;
                least_overlap = overlap;
                attempt->edge.label = anchor;
            }
        }
    }
    enum { GRAZE = 5 }; /* cells that only touch the margin of something */
    attempt->price += least;
    if (least_overlap > GRAZE)
        attempt->blemishes.collisions++;
}

/* Keeps the shape in `best` if it is cheaper, with all that it touches, than the one there. */
static void consider(Router *router, const DiagramEdge *edge, Attempt attempt, double side,
                     Attempt *best) {
    if (attempt.price >= best->price)
        return;
    sample_edge(router, &attempt.edge);
    router->work += router->samples.count;
    price_line(router, edge, &attempt);
    const char *label = shown_edge_label(edge);
    if (attempt.price < best->price && *label != '\0')
        place_label(router, label, side, &attempt);
    if (attempt.price < best->price)
        *best = attempt;
}

/* False if the states are too near for an arc so high and so flat. */
static bool make_arc(const Theme *theme, const PlacedNode *from, const PlacedNode *to, double angle,
                     double height, PlacedEdge *arc) {
    const Point ahead = direction_between(from->centre, to->centre);
    const Point rising = direction_turned(ahead, angle);
    const Point falling = direction_turned(ahead, 180 - angle); /* as seen from the target */
    const double sine = fabs(direction_turned((Point){1, 0}, angle).y);
    const double slope_length = height / sine;
    const Point start = node_border(from, rising);
    const Point tip = node_border(to, falling);
    const Point end = point_moved(tip, falling, theme->arrowhead);
    if (slope_length < point_distance(from->centre, start) + 1 ||
        slope_length < point_distance(to->centre, end) + 0.5)
        return false;
    /* The corners, where the slopes would meet the level part, are rounded off. */
    const Point first = point_moved(from->centre, rising, slope_length);
    const Point second = point_moved(to->centre, falling, slope_length);
    const double level = (second.x - first.x) * ahead.x + (second.y - first.y) * ahead.y;
    if (level < 0.5 * theme->radius)
        return false;
    const double rounding = MIN(level / 2, 1.6 * slope_length);
    const Point top_begin = point_moved(first, ahead, rounding);
    const Point top_end = point_moved(second, ahead, -rounding);
    const double pull = 0.75;
    *arc = (PlacedEdge){.tip = tip};
    PUSH(arc->curve, start);
    curve_to(&arc->curve, point_between(start, first, pull), point_between(top_begin, first, pull),
             top_begin);
    if (rounding < level / 2)
        curve_line_to(&arc->curve, top_end);
    curve_to(&arc->curve, point_between(top_end, second, pull), point_between(end, second, pull),
             end);
    return true;
}

static void try_straight(Router *router, const DiagramEdge *edge, Attempt *best) {
    const PlacedNode *from = &router->layout->nodes[edge->from];
    const PlacedNode *to = &router->layout->nodes[edge->to];
    const Point ahead = direction_between(from->centre, to->centre);
    const Point start = node_border(from, ahead);
    const Point tip = node_border(to, direction_turned(ahead, 180));
    /* The label goes above, but under an arrow that slopes down from a fork or up to a join. */
    const double above = ahead.x >= 0 ? -1 : 1;
    const double slope = 0.2;
    const bool lower_branch = (ahead.y > slope && router->junctions[edge->from].out > 1) ||
                              (ahead.y < -slope && router->junctions[edge->to].in > 1);
    consider(router, edge, (Attempt){.edge = straight_arrow(router->theme, start, tip)},
             lower_branch ? -above : above, best);
}

static void try_arcs(Router *router, size_t index, Attempt *best) {
    enum { MOST_WORK = 50000 }; /* in a thicket every arc is dear, and trying all would take long */
    static const double angles[] = {40, 55, 27, 70, 86};
    const DiagramEdge *edge = &router->diagram->edges.at[index];
    const PlacedNode *from = &router->layout->nodes[edge->from];
    const PlacedNode *to = &router->layout->nodes[edge->to];
    const double radius = router->theme->radius;
    /* To the right of an arrow that leads onwards is below. Arcs go there, and loops above. */
    const double below = to->centre.x >= from->centre.x ? 1 : -1;
    for (int step = 0;; step++) {
        const double height = radius * (1.1 + 0.18 * step + 0.008 * step * step);
        const double base_price = 4 + price_of_height * height / radius;
        if (base_price >= best->price || router->work > MOST_WORK ||
            height > box_height(router->area) / 2)
            return;
        for (size_t i = 0; i < 2 * COUNT_OF(angles); i++) {
            const bool is_below = i < COUNT_OF(angles);
            const double side = is_below ? below : -below;
            const size_t choice = i % COUNT_OF(angles);
            Attempt attempt = {.price = base_price + 0.5 * (double)choice};
            if (!is_below)
                attempt.price += price_of_wrong_side;
            if (attempt.price < best->price &&
                make_arc(router->theme, from, to, side * angles[choice], height, &attempt.edge))
                consider(router, edge, attempt, side, best);
        }
    }
}

static void try_loops(Router *router, const DiagramEdge *edge, Attempt *best) {
    static const double bearings[] = {-90, 90, -55, -125, 55, 125, 0, 180};
    const double spread = 24;
    const Theme *theme = router->theme;
    const PlacedNode *node = &router->layout->nodes[edge->from];
    const double reach = 1.25 * theme->radius + theme->arrowhead / 2;
    for (size_t i = 0; i < COUNT_OF(bearings); i++) {
        const Point outward = direction_turned((Point){1, 0}, bearings[i]);
        const Point leaving = direction_turned(outward, -spread);
        const Point entering = direction_turned(outward, spread);
        const Point start = node_border(node, leaving);
        Attempt attempt = {.edge.tip = node_border(node, entering), .price = 3.0 * (double)i};
        const Point end =
            point_moved(attempt.edge.tip, direction_turned(outward, spread / 2), theme->arrowhead);
        PUSH(attempt.edge.curve, start);
        curve_to(&attempt.edge.curve, point_moved(start, leaving, reach),
                 point_moved(end, direction_turned(outward, spread / 2), reach - theme->arrowhead),
                 end);
        consider(router, edge, attempt, -1, best);
    }
}

/* A stub points down and back, as the arrows would that it stands for. */
static void try_stubs(Router *router, const DiagramEdge *edge, Attempt *best) {
    static const double bearings[] = {118, 90, 62, -118, -90, -62};
    const PlacedNode *node = &router->layout->nodes[edge->from];
    for (size_t i = 0; i < COUNT_OF(bearings); i++) {
        const Point outward = direction_turned((Point){1, 0}, bearings[i]);
        const Point start = node_border(node, outward);
        const Point tip = point_moved(start, outward, 2.7 * router->theme->arrowhead);
        const Attempt attempt = {straight_arrow(router->theme, start, tip),
                                 .price = 3.0 * (double)i};
        consider(router, edge, attempt, 1, best);
    }
}

static Attempt cheapest_way(Router *router, size_t index) {
    const DiagramEdge *edge = &router->diagram->edges.at[index];
    Attempt best = {.price = INFINITY};
    router->work = 0;
    if (router->roles[index] == ROLE_STUB) {
        try_stubs(router, edge, &best);
    } else if (router->roles[index] == ROLE_LOOP) {
        try_loops(router, edge, &best);
    } else {
        try_straight(router, edge, &best);
        if (!is_backbone(router->roles[index]) || best.blemishes.collisions > 0)
            try_arcs(router, index, &best);
    }
    INVARIANT(best.edge.curve.count > 0);
    return best;
}

/* The backbone, then loops, then arcs by length, and stubs wherever room is left. */
static double turn_of(const Router *router, uint32_t index) {
    const DiagramEdge *edge = &router->diagram->edges.at[index];
    const PlacedNode *nodes = router->layout->nodes;
    if (router->roles[index] == ROLE_STUB)
        return INFINITY;
    if (is_backbone(router->roles[index]))
        return -1;
    return point_distance(nodes[edge->from].centre, nodes[edge->to].centre);
}

static int compare_turns(const void *left, const void *right, const void *data) {
    const double a = turn_of(data, *(const uint32_t *)left);
    const double b = turn_of(data, *(const uint32_t *)right);
    return COMPARE(a, b);
}

/* A raster round all states, with the states and the start arrows in it. */
static Router router_new(const Diagram *diagram, const EdgeRole *roles, Layout *layout) {
    const double most_cells = 8e6;
    const Theme *theme = &layout->theme;
    Box area = box_around((Point){0, 0}, 0, 0);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        area = box_union(area, node_box(&layout->nodes[i]));
    area = box_grown(area, 14 * theme->radius);
    Router router = {diagram, roles, backbone_junctions(diagram, roles), layout,
                     theme,   area,  .cell = theme->arrowhead / 4};
    router.cell = MAX(router.cell, sqrt(box_width(area) * box_height(area) / most_cells));
    router.columns = (size_t)(box_width(area) / router.cell) + 1;
    router.rows = (size_t)(box_height(area) / router.cell) + 1;
    router.cells = NEW_ARRAY(uint8_t, router.columns * router.rows);
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const PlacedNode *node = &layout->nodes[i];
        visit_box(&router, box_grown(node_box(node), theme->clearance), node, HOLDS_NODE, 0);
        if (diagram->nodes.at[i].start) {
            const PlacedEdge arrow = start_arrow(theme, node);
            record_edge(&router, &arrow, "");
        }
    }
    return router;
}

static Blemishes draw_within(const Diagram *diagram, const EdgeRole *roles, Layout *layout,
                             Blemishes most) {
    const Scratch scratch = scratch_begin();
    Router router = router_new(diagram, roles, layout);
    Ids order = {0};
    for (uint32_t i = 0; i < diagram->edges.count; i++)
        if (layout->edges[i].curve.count == 0)
            PUSH(order, i);
        else
            record_edge(&router, &layout->edges[i], shown_edge_label(&diagram->edges.at[i]));
    sort(order.at, order.count, sizeof *order.at, compare_turns, &router);
    const PlacedEdge **stubs = NEW_ARRAY(const PlacedEdge *, diagram->nodes.count);
    Blemishes blemishes = {0};
    EACH (index, order) {
        const DiagramEdge *edge = &diagram->edges.at[*index];
        PlacedEdge *placed = &layout->edges[*index];
        task_poll();
        if (edge->implied && stubs[edge->from] != NULL) { /* one stub stands for them all */
            *placed = *stubs[edge->from];
            continue;
        }
        const Attempt best = cheapest_way(&router, *index);
        record_edge(&router, &best.edge, shown_edge_label(edge));
        blemishes.collisions += best.blemishes.collisions;
        blemishes.crossings += best.blemishes.crossings;
        if (blemishes.collisions > most.collisions || blemishes.crossings > most.crossings)
            break;
        *placed = best.edge;
        region_enter(scratch.outer);
        placed->curve.at = duplicate(best.edge.curve.at, best.edge.curve.count, sizeof(Point));
        placed->curve.capacity = placed->curve.count;
        region_enter(scratch.inner);
        if (edge->implied)
            stubs[edge->from] = placed;
    }
    scratch_end(scratch);
    return blemishes;
}

Blemishes draw_arcs(const Diagram *diagram, const EdgeRole *roles, Layout *layout) {
    return draw_within(diagram, roles, layout, (Blemishes){SIZE_MAX, SIZE_MAX});
}

Blemishes draw_clean_arcs(const Diagram *diagram, const EdgeRole *roles, Layout *layout,
                          size_t most_crossings) {
    return draw_within(diagram, roles, layout, (Blemishes){0, most_crossings});
}
