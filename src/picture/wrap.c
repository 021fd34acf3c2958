/* A layout from left to right is often a ribbon, far too wide for a slide. It is cut with upright
 * strokes that meet no state and no label. The pieces are stacked, and each arrow that was cut is
 * led round through the gutter between them:
 *
 *     (0)─a─▶(1)─b─▶(2)──╮
 *     ╭──────────────────╯
 *     ╰─c─▶(3)─d─▶(4)
 *
 * Several arrows that were cut keep their order through both bends, so they do not cross. The cuts
 * are chosen as TeX chooses line breaks, by dynamic programming over all places to cut. */
#include "picture/wrap.h"

enum { MOST_ARROWS_CUT = 3, MOST_NODES = 500 };

size_t row_of(const Cuts *cuts, double x) {
    size_t row = 0;
    while (row < cuts->count && cuts->at[row].x < x)
        row++;
    return row;
}

bool choose_cuts(const Cuts *possible, double left, double right, double width, Cuts *chosen) {
    /* Place 0 is the left end, place i is cut i - 1, and the last place is the right end. */
    typedef struct {
        double x, cost; /* of the best cuts up to here */
        size_t previous;
    } Place;
    const size_t last = possible->count + 1;
    Place *places = NEW_ARRAY(Place, last + 1);
    places[0].x = left;
    for (size_t i = 1; i <= last; i++) {
        const Cut cut = i < last ? possible->at[i - 1] : (Cut){.x = right};
        places[i] = (Place){.x = cut.x, .cost = INFINITY};
        for (size_t from = i; from-- > 0 && cut.x - places[from].x <= width;) {
            const double unused = 1 - (cut.x - places[from].x) / width;
            const double cost = places[from].cost + cut.cost + unused * unused;
            if (cost < places[i].cost)
                places[i] = (Place){cut.x, cost, from};
        }
    }
    if (isinf(places[last].cost))
        return false;
    Ids backwards = {0};
    for (size_t i = places[last].previous; i > 0; i = places[i].previous)
        PUSH(backwards, (uint32_t)(i - 1));
    *chosen = (Cuts){0};
    while (backwards.count > 0)
        PUSH(*chosen, possible->at[POP(backwards)]);
    return true;
}

/* Where a segment first crosses the upright line at x, or -1. */
static double crossing_of(const Point *segment, double x) {
    enum { PARTS = 8, HALVINGS = 24 };
    const bool starts_left = segment[0].x < x;
    for (int part = 1; part <= PARTS; part++) {
        double after = (double)part / PARTS;
        if ((segment_point(segment, after).x < x) == starts_left)
            continue;
        double before = after - 1.0 / PARTS;
        for (int i = 0; i < HALVINGS; i++) {
            const double middle = (before + after) / 2;
            if ((segment_point(segment, middle).x < x) == starts_left)
                before = middle;
            else
                after = middle;
        }
        return after;
    }
    return -1;
}

typedef struct {
    double y;
    double steepness; /* from 0 for level to 1 for upright */
} Crossing;

typedef VEC(Crossing) Crossings;

typedef struct {
    const Diagram *diagram;
    const Layout *row;
    Box bounds;
    Box *curve_boxes;
    VEC(Box) uncuttable; /* states, labels, arrowheads, loops and stubs */
} Ribbon;

static Crossings crossings_at(const Ribbon *ribbon, double x) {
    Crossings crossings = {0};
    for (size_t edge = 0; edge < ribbon->diagram->edges.count; edge++) {
        if (x < ribbon->curve_boxes[edge].left || x > ribbon->curve_boxes[edge].right)
            continue;
        const Curve *curve = &ribbon->row->edges[edge].curve;
        for (size_t i = 0; i + 3 < curve->count; i += 3) {
            const double t = crossing_of(curve->at + i, x);
            if (t < 0)
                continue;
            const Point point = segment_point(curve->at + i, t);
            const Point ahead = direction_between(segment_point(curve->at + i, t - 0.01), point);
            PUSH(crossings, {point.y, fabs(ahead.y)});
        }
    }
    return crossings;
}

static void offer_cut(const Ribbon *ribbon, double x, double cost, Cuts *cuts) {
    if (x <= ribbon->bounds.left || x >= ribbon->bounds.right)
        return;
    for (size_t i = 0; i < ribbon->uncuttable.count; i++)
        if (ribbon->uncuttable.at[i].left < x && x < ribbon->uncuttable.at[i].right)
            return;
    const Crossings crossings = crossings_at(ribbon, x);
    if (crossings.count > MOST_ARROWS_CUT)
        return;
    /* One arrow that is led round is easy to follow; each further one makes it much harder. */
    cost += MAX((double)(crossings.count * crossings.count), 0.5);
    EACH (crossing, crossings)
        cost += 3 * crossing->steepness;
    PUSH(*cuts, {x, cost});
}

static int compare_cuts(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const Cut *)left)->x, ((const Cut *)right)->x);
}

/* Just after a state, or failing that just before the arrowhead that enters it. */
static Cuts possible_cuts(const Ribbon *ribbon) {
    const double hair = 0.2;
    Cuts cuts = {0};
    for (size_t i = 0; i < ribbon->diagram->nodes.count; i++) {
        const Box box = node_box(&ribbon->row->nodes[i]);
        offer_cut(ribbon, box.right + hair, 0, &cuts);
        offer_cut(ribbon, box.left - ribbon->row->theme.arrowhead - hair, 0.1, &cuts);
    }
    sort(cuts.at, cuts.count, sizeof *cuts.at, compare_cuts, NULL);
    return cuts;
}

static Ribbon ribbon_of(const Diagram *diagram, const Layout *row) {
    Ribbon ribbon = {diagram, row, NO_BOX, .curve_boxes = NEW_ARRAY(Box, diagram->edges.count)};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        PUSH(ribbon.uncuttable, node_extent(diagram, row, i));
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const DiagramEdge *edge = &diagram->edges.at[i];
        const PlacedEdge *placed = &row->edges[i];
        ribbon.curve_boxes[i] = curve_box(&placed->curve);
        ribbon.bounds = box_union(ribbon.bounds, ribbon.curve_boxes[i]);
        PUSH(ribbon.uncuttable, label_box(diagram, row, i));
        PUSH(ribbon.uncuttable,
             box_union(box_around(LAST(placed->curve), 0, 0), box_around(placed->tip, 0, 0)));
        if (edge->implied || edge->from == edge->to)
            PUSH(ribbon.uncuttable, ribbon.curve_boxes[i]);
    }
    EACH (box, ribbon.uncuttable)
        ribbon.bounds = box_union(ribbon.bounds, *box);
    return ribbon;
}

/* One of the pieces. */
typedef struct {
    Box ink;       /* where it was in the ribbon */
    Point shift;   /* to where it goes */
    Crossings cut; /* the arrows at its right end */
} Piece;

typedef struct {
    const Ribbon *ribbon;
    const Cuts *cuts;
    Piece *pieces;
    double track; /* between two arrows that are led round, and between them and a row */
} Folding;

static void cover(const Folding *folding, Box box) {
    if (box.left > box.right)
        return;
    Piece *piece = &folding->pieces[row_of(folding->cuts, box_centre(box).x)];
    piece->ink = box_union(piece->ink, box);
}

static void stack_pieces(const Folding *folding) {
    const Ribbon *ribbon = folding->ribbon;
    const Cuts *cuts = folding->cuts;
    Piece *pieces = folding->pieces;
    for (size_t row = 0; row <= cuts->count; row++)
        pieces[row].ink = NO_BOX;
    for (size_t i = 0; i < ribbon->uncuttable.count; i++)
        cover(folding, ribbon->uncuttable.at[i]);
    PointList samples = {0};
    for (size_t i = 0; i < ribbon->diagram->edges.count; i++) {
        curve_sample(&ribbon->row->edges[i].curve, ribbon->row->theme.radius, &samples);
        EACH (sample, samples)
            cover(folding, box_around(*sample, 0, 0));
    }
    for (size_t row = 0; row < cuts->count; row++) {
        Piece *upper = &pieces[row];
        Piece *lower = &pieces[row + 1];
        upper->cut = crossings_at(ribbon, cuts->at[row].x);
        const double gutter = folding->track * (double)(upper->cut.count + 1);
        const double indent = folding->track * (double)upper->cut.count;
        lower->shift = (Point){ribbon->bounds.left + indent - cuts->at[row].x,
                               upper->shift.y + upper->ink.bottom + gutter - lower->ink.top};
    }
}

/* Goes on through the points with level and upright lines, and rounds the corners between them. */
static void add_rounded_path(Curve *curve, const Point *points, size_t count, double radius) {
    for (size_t i = 1; i + 1 < count; i++) {
        const Point corner = points[i];
        const double room = i + 2 < count ? point_distance(corner, points[i + 1]) / 2
                                          : point_distance(corner, points[i + 1]);
        const double reach = MIN(radius, MIN(point_distance(LAST(*curve), corner), room));
        const Point before = point_moved(corner, direction_between(corner, points[i - 1]), reach);
        const Point after = point_moved(corner, direction_between(corner, points[i + 1]), reach);
        if (point_distance(LAST(*curve), before) > 0.01)
            curve_line_to(curve, before);
        curve_to(curve, point_between(before, corner, 0.55), point_between(after, corner, 0.55),
                 after);
    }
    curve_line_to(curve, points[count - 1]);
}

/* Leads an arrow that was cut at `point`, at the end of `row`, to the other side of the cut. The
 * lowest arrow takes the inner track on the right, and so the outer one on the left. */
static void lead_round(const Folding *folding, size_t row, Point point, bool onwards,
                       Curve *curve) {
    const Piece *upper = &folding->pieces[row];
    const Piece *lower = &folding->pieces[row + 1];
    size_t lower_arrows = 0;
    for (size_t i = 0; i < upper->cut.count; i++)
        if (upper->cut.at[i].y > point.y + 0.01)
            lower_arrows++;
    const double outer = folding->track * (double)(lower_arrows + 1);
    const double inner = folding->track * (double)(MAX(upper->cut.count, 1) - lower_arrows);
    const Point out = point_sum(point, upper->shift);
    const Point in = point_sum(point, lower->shift);
    const double gutter = upper->ink.bottom + upper->shift.y + outer;
    const Point path[] = {out,
                          {out.x + outer, out.y},
                          {out.x + outer, gutter},
                          {in.x - inner, gutter},
                          {in.x - inner, in.y},
                          in};
    Point ordered[COUNT_OF(path)];
    for (size_t i = 0; i < COUNT_OF(path); i++)
        ordered[i] = path[onwards ? i : COUNT_OF(path) - 1 - i];
    add_rounded_path(curve, ordered, COUNT_OF(ordered), folding->track);
}

static Point shifted(const Folding *folding, Point point) {
    return point_sum(point, folding->pieces[row_of(folding->cuts, point.x)].shift);
}

/* Adds a segment that starts in `*row`, and leads it round at each cut that it crosses. */
static void fold_segment(const Folding *folding, const Point *whole, size_t *row, Curve *curve) {
    const Cuts *cuts = folding->cuts;
    /* A row is left only a little beyond its cut. On the cut itself, rounding could send the rest
     * of the segment back and forth for ever. */
    const double overshoot = 0.001;
    Point rest[] = {whole[0], whole[1], whole[2], whole[3]};
    for (;;) {
        const double onward =
            *row < cuts->count ? crossing_of(rest, cuts->at[*row].x + overshoot) : -1;
        const double backward = *row > 0 ? crossing_of(rest, cuts->at[*row - 1].x - overshoot) : -1;
        const bool onwards = onward >= 0 && (backward < 0 || onward < backward);
        const bool is_cut = onward >= 0 || backward >= 0;
        Point part[] = {rest[0], rest[1], rest[2], rest[3]};
        if (is_cut)
            segment_split(part, onwards ? onward : backward, part, rest);
        const Point shift = folding->pieces[*row].shift;
        curve_to(curve, point_sum(part[1], shift), point_sum(part[2], shift),
                 point_sum(part[3], shift));
        if (!is_cut)
            return;
        lead_round(folding, onwards ? *row : *row - 1, part[3], onwards, curve);
        *row = onwards ? *row + 1 : *row - 1;
    }
}

static Layout *folded_at(const Ribbon *ribbon, const Cuts *cuts) {
    const Diagram *diagram = ribbon->diagram;
    const Layout *old = ribbon->row;
    const Folding folding = {ribbon, cuts, NEW_ARRAY(Piece, cuts->count + 1),
                             .track = 0.27 * old->theme.shortest_edge};
    stack_pieces(&folding);
    Layout *layout = NEW(Layout);
    layout->theme = old->theme;
    layout->nodes = duplicate(old->nodes, diagram->nodes.count, sizeof(PlacedNode));
    layout->edges = NEW_ARRAY(PlacedEdge, diagram->edges.count);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        layout->nodes[i].centre = shifted(&folding, old->nodes[i].centre);
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const Curve *curve = &old->edges[i].curve;
        PlacedEdge *edge = &layout->edges[i];
        edge->tip = shifted(&folding, old->edges[i].tip);
        edge->label = shifted(&folding, old->edges[i].label);
        PUSH(edge->curve, shifted(&folding, curve->at[0]));
        size_t row = row_of(cuts, curve->at[0].x);
        for (size_t k = 0; k + 3 < curve->count; k += 3)
            fold_segment(&folding, curve->at + k, &row, &edge->curve);
    }
    for (size_t i = 0; i < cuts->count; i++)
        layout->tangle += cuts->at[i].cost;
    return layout;
}

static bool cuts_equal(const Cuts *a, const Cuts *b) {
    for (size_t i = 0; i < MIN(a->count, b->count); i++)
        if (a->at[i].x != b->at[i].x)
            return false;
    return a->count == b->count;
}

Layouts wrappings_of(const Diagram *diagram, Layout *row) {
    const double narrowing = 0.985;
    Layouts layouts = {0};
    PUSH(layouts, row);
    if (diagram->nodes.count > MOST_NODES)
        return layouts;
    const Ribbon ribbon = ribbon_of(diagram, row);
    const Cuts possible = possible_cuts(&ribbon);
    const Box bounds = ribbon.bounds;
    /* Narrower rows than this would make the picture taller than it is wide. */
    const double narrowest = 0.7 * sqrt(box_width(bounds) * box_height(bounds));
    Cuts before = {0};
    Cuts cuts;
    double width = narrowing * box_width(bounds);
    while (width > narrowest && choose_cuts(&possible, bounds.left, bounds.right, width, &cuts)) {
        if (!cuts_equal(&cuts, &before))
            PUSH(layouts, folded_at(&ribbon, &cuts));
        before = cuts;
        width *= narrowing;
    }
    return layouts;
}
