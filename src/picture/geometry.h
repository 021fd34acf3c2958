/* Points, boxes and curves. Lengths are in points of 1/72 inch, and y grows downwards. */
#ifndef SPANLAB_PICTURE_GEOMETRY_H
#define SPANLAB_PICTURE_GEOMETRY_H

#include "base/buffer.h"

#include <math.h>

typedef struct {
    double x, y;
} Point;

typedef VEC(Point) PointList;

static inline Point point_sum(Point a, Point b) {
    return (Point){a.x + b.x, a.y + b.y};
}

/* `distance` times `direction` away from `from`. */
static inline Point point_moved(Point from, Point direction, double distance) {
    return (Point){from.x + direction.x * distance, from.y + direction.y * distance};
}

/* `from` for a share of 0, and `to` for 1. */
static inline Point point_between(Point from, Point to, double share) {
    return (Point){from.x + (to.x - from.x) * share, from.y + (to.y - from.y) * share};
}

static inline double point_distance(Point a, Point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

/* Directions have length 1. That between equal points is to the right. */
Point direction_between(Point from, Point to);
/* Clockwise, as one sees it. */
Point direction_turned(Point direction, double degrees);

typedef struct {
    double left, top, right, bottom;
} Box;

/* Covers nothing. */
#define NO_BOX ((Box){INFINITY, INFINITY, -INFINITY, -INFINITY})

static inline double box_width(Box box) {
    return MAX(box.right - box.left, 0);
}

static inline double box_height(Box box) {
    return MAX(box.bottom - box.top, 0);
}

static inline Point box_centre(Box box) {
    return (Point){(box.left + box.right) / 2, (box.top + box.bottom) / 2};
}

Box box_around(Point centre, double width, double height);
Box box_grown(Box box, double margin);
Box box_moved(Box box, Point shift);
Box box_union(Box a, Box b);
bool boxes_overlap(Box a, Box b);

/* Cubic Bézier segments: a starting point, and then two control points and an end for each. */
typedef PointList Curve;

/* These go on from the last point, which must exist. */
void curve_to(Curve *curve, Point first_control, Point second_control, Point end);
void curve_line_to(Curve *curve, Point end);
/* On the segment whose four points start at `segment`, for t from 0 to 1. */
Point segment_point(const Point *segment, double t);
/* The part of a segment from t on, and the part before. Each has room for four points. */
void segment_split(const Point *segment, double t, Point *before, Point *after);
/* Replaces `samples` by points along the curve, both ends included, about `step` apart or less. */
void curve_sample(const Curve *curve, double step, PointList *samples);
Box curve_box(const Curve *curve);

/* To two decimal places at most, with a point in every locale. */
const char *decimal(double number);

#endif
