/* A layout from left to right is often a ribbon, far too wide for a slide. This cuts it where only
 * one edge crosses, stacks the pieces as lines of text are stacked, and leads that edge round. */
#include "render/layout.h"

#include <math.h>

enum { WIDEST_ROW = 1100, GUTTER = 34, MARGIN = 26, CORNER = 10 };

typedef struct {
    double left, right, bottom, top;
} Box;

typedef struct {
    double x;
    size_t edge; /* the one that crosses */
} Cut;

typedef VEC(Cut) Cuts;

static const Box no_box = {INFINITY, -INFINITY, INFINITY, -INFINITY};

static void cover(Box *box, Point point, double half_width, double half_height) {
    *box = (Box){MIN(box->left, point.x - half_width), MAX(box->right, point.x + half_width),
                 MIN(box->bottom, point.y - half_height), MAX(box->top, point.y + half_height)};
}

static Box edge_box(const PlacedEdge *edge, const char *label) {
    Box box = no_box;
    for (size_t i = 0; i < edge->curve.count; i++)
        cover(&box, edge->curve.at[i], 0, 0);
    if (*label != '\0')
        cover(&box, edge->label, 0, 8);
    return box;
}

/* Just before the head of each forward edge that nothing else runs beside. */
static Cuts possible_cuts(const Diagram *diagram, const Layout *layout) {
    Cuts cuts = {0};
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const PlacedNode *from = &layout->nodes[diagram->edges.at[i].from];
        const PlacedNode *to = &layout->nodes[diagram->edges.at[i].to];
        const double x = to->centre.x - to->width / 2 - 2;
        bool alone = from->centre.x < x && layout->edges[i].curve.count >= 4;
        task_poll();
        for (size_t k = 0; k < diagram->edges.count && alone; k++) {
            const double a = layout->nodes[diagram->edges.at[k].from].centre.x;
            const double b = layout->nodes[diagram->edges.at[k].to].centre.x;
            alone = k == i || (a < x) == (b < x);
        }
        if (alone)
            PUSH(cuts, {x, i});
    }
    return cuts;
}

/* Greedily, the furthest cut within each row's width, or failing that the next one. */
static Cuts chosen_cuts(const Cuts *possible, Box whole, double row_width) {
    Cuts cuts = {0};
    for (double left = whole.left; whole.right - left > row_width * 1.1; left = LAST(cuts).x) {
        const Cut *best = NULL;
        EACH (cut, *possible)
            if (cut->x > left + row_width / 4 && whole.right - cut->x > row_width / 8 &&
                (best == NULL ||
                 fabs(cut->x - left - row_width) < fabs(best->x - left - row_width)))
                best = cut;
        if (best == NULL)
            break;
        PUSH(cuts, *best);
    }
    return cuts;
}

static size_t row_of(const Cuts *cuts, double x) {
    size_t row = 0;
    while (row < cuts->count && cuts->at[row].x < x)
        row++;
    return row;
}

static Point moved(Point point, Point shift) {
    return (Point){point.x + shift.x, point.y + shift.y};
}

static void line_to(PlacedEdge *edge, Point to) {
    const Point from = LAST(edge->curve);
    PUSH(edge->curve, from);
    PUSH(edge->curve, to);
    PUSH(edge->curve, to);
}

/* Goes to just before `corner`, and round it towards `next`. Both legs are level or upright. */
static void turn(PlacedEdge *edge, Point corner, Point next) {
    const Point from = LAST(edge->curve);
    line_to(edge, (Point){corner.x - CORNER * COMPARE(corner.x, from.x),
                          corner.y - CORNER * COMPARE(corner.y, from.y)});
    PUSH(edge->curve, corner);
    PUSH(edge->curve, corner);
    PUSH(edge->curve, {corner.x + CORNER * COMPARE(next.x, corner.x),
                       corner.y + CORNER * COMPARE(next.y, corner.y)});
}

static void lead_round(PlacedEdge *edge, const PlacedNode *to, double right, double gutter,
                       double left) {
    const Point corners[] = {{right, LAST(edge->curve).y},
                             {right, gutter},
                             {left, gutter},
                             {left, to->centre.y},
                             to->centre};
    for (size_t i = 0; i + 1 < COUNT_OF(corners); i++)
        turn(edge, corners[i], corners[i + 1]);
    edge->tip = (Point){to->centre.x - to->width / 2, to->centre.y};
    line_to(edge, (Point){edge->tip.x - 6.5, edge->tip.y});
}

static Box *row_boxes(const Diagram *diagram, const Layout *layout, const Cuts *cuts) {
    Box *boxes = NEW_ARRAY(Box, cuts->count + 1);
    for (size_t row = 0; row <= cuts->count; row++)
        boxes[row] = no_box;
    for (size_t i = 0; i < diagram->nodes.count; i++) {
        const PlacedNode *node = &layout->nodes[i];
        cover(&boxes[row_of(cuts, node->centre.x)], node->centre, node->width / 2,
              node->height / 2);
    }
    for (size_t i = 0; i < diagram->edges.count; i++) {
        const Box own = edge_box(&layout->edges[i], diagram->edges.at[i].label);
        Box *box = &boxes[row_of(cuts, layout->nodes[diagram->edges.at[i].from].centre.x)];
        if (own.left <= own.right) {
            cover(box, (Point){own.left, own.bottom}, 0, 0);
            cover(box, (Point){own.right, own.top}, 0, 0);
        }
    }
    return boxes;
}

void wrap_into_rows(const Diagram *diagram, Layout *layout) {
    const Box whole = row_boxes(diagram, layout, &(Cuts){0})[0];
    const double width = whole.right - whole.left;
    const double height = whole.top - whole.bottom + GUTTER;
    if (width < WIDEST_ROW || width < 5 * height)
        return;
    const double rows = MAX(round(width / MAX(sqrt(width * height * 2), WIDEST_ROW * 0.6)), 2);
    const Cuts possible = possible_cuts(diagram, layout);
    const Cuts cuts = chosen_cuts(&possible, whole, width / rows);
    const Box *boxes = row_boxes(diagram, layout, &cuts);
    Point *shifts = NEW_ARRAY(Point, cuts.count + 1);
    for (size_t row = 1; row <= cuts.count; row++)
        shifts[row] = (Point){whole.left - boxes[row].left,
                              shifts[row - 1].y + boxes[row - 1].bottom - GUTTER - boxes[row].top};
    for (size_t i = 0; i < diagram->edges.count; i++) {
        PlacedEdge *edge = &layout->edges[i];
        const Point shift =
            shifts[row_of(&cuts, layout->nodes[diagram->edges.at[i].from].centre.x)];
        for (size_t k = 0; k < edge->curve.count; k++)
            edge->curve.at[k] = moved(edge->curve.at[k], shift);
        edge->tip = moved(edge->tip, shift);
        edge->label = moved(edge->label, shift);
    }
    for (size_t i = 0; i < diagram->nodes.count; i++)
        layout->nodes[i].centre =
            moved(layout->nodes[i].centre, shifts[row_of(&cuts, layout->nodes[i].centre.x)]);
    for (size_t row = 0; row < cuts.count; row++)
        lead_round(&layout->edges[cuts.at[row].edge],
                   &layout->nodes[diagram->edges.at[cuts.at[row].edge].to],
                   boxes[row].right + shifts[row].x + CORNER,
                   boxes[row].bottom + shifts[row].y - GUTTER / 2.0, whole.left - MARGIN);
}
