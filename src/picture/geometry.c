#include "picture/geometry.h"

#include <stdlib.h>

Point direction_between(Point from, Point to) {
    const double length = point_distance(from, to);
    if (length < 1e-9)
        return (Point){1, 0};
    return (Point){(to.x - from.x) / length, (to.y - from.y) / length};
}

Point direction_turned(Point direction, double degrees) {
    const double radians_a_degree = 0.017453292519943295;
    const double sine = sin(degrees * radians_a_degree);
    const double cosine = cos(degrees * radians_a_degree);
    return (Point){direction.x * cosine - direction.y * sine,
                   direction.x * sine + direction.y * cosine};
}

Box box_around(Point centre, double width, double height) {
    return (Box){centre.x - width / 2, centre.y - height / 2, centre.x + width / 2,
                 centre.y + height / 2};
}

Box box_grown(Box box, double margin) {
    return (Box){box.left - margin, box.top - margin, box.right + margin, box.bottom + margin};
}

Box box_moved(Box box, Point shift) {
    return (Box){box.left + shift.x, box.top + shift.y, box.right + shift.x, box.bottom + shift.y};
}

Box box_union(Box a, Box b) {
    return (Box){MIN(a.left, b.left), MIN(a.top, b.top), MAX(a.right, b.right),
                 MAX(a.bottom, b.bottom)};
}

bool boxes_overlap(Box a, Box b) {
    return a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
}

void curve_to(Curve *curve, Point first_control, Point second_control, Point end) {
    INVARIANT(curve->count % 3 == 1);
    PUSH(*curve, first_control);
    PUSH(*curve, second_control);
    PUSH(*curve, end);
}

void curve_line_to(Curve *curve, Point end) {
    const Point start = LAST(*curve);
    curve_to(curve, point_between(start, end, 1.0 / 3), point_between(start, end, 2.0 / 3), end);
}

/* De Casteljau's construction: each round takes the points at t between neighbours. The first
 * points of the rounds make one half, and the last points the other. */
void segment_split(const Point *segment, double t, Point *before, Point *after) {
    Point points[] = {segment[0], segment[1], segment[2], segment[3]};
    for (size_t round = 0; round < 4; round++) {
        const size_t last = 3 - round;
        before[round] = points[0];
        after[last] = points[last];
        for (size_t i = 0; i < last; i++)
            points[i] = point_between(points[i], points[i + 1], t);
    }
}

Point segment_point(const Point *segment, double t) {
    const double s = 1 - t;
    const double weights[] = {s * s * s, 3 * s * s * t, 3 * s * t * t, t * t * t};
    Point point = {0, 0};
    for (size_t i = 0; i < COUNT_OF(weights); i++)
        point = point_moved(point, segment[i], weights[i]);
    return point;
}

/* A segment is never longer than the way through its control points. */
static double length_bound(const Point *segment) {
    return point_distance(segment[0], segment[1]) + point_distance(segment[1], segment[2]) +
           point_distance(segment[2], segment[3]);
}

void curve_sample(const Curve *curve, double step, PointList *samples) {
    samples->count = 0;
    if (curve->count > 0)
        PUSH(*samples, curve->at[0]);
    for (size_t i = 0; i + 3 < curve->count; i += 3) {
        const size_t parts = (size_t)ceil(length_bound(curve->at + i) / step);
        for (size_t part = 1; part <= parts; part++)
            PUSH(*samples, segment_point(curve->at + i, (double)part / (double)parts));
    }
}

Box curve_box(const Curve *curve) {
    enum { PARTS = 12 };
    Box box = NO_BOX;
    for (size_t i = 0; i + 3 < curve->count; i += 3)
        for (int part = 0; part <= PARTS; part++)
            box = box_union(box,
                            box_around(segment_point(curve->at + i, (double)part / PARTS), 0, 0));
    return box;
}

const char *decimal(double number) {
    INVARIANT(isfinite(number));
    const long long rounded = llround(number * 100);
    const char *sign = rounded < 0 ? "-" : "";
    const long long whole = llabs(rounded) / 100;
    const long long hundredths = llabs(rounded) % 100;
    if (hundredths == 0)
        return textf("%s%lld", sign, whole);
    if (hundredths % 10 == 0)
        return textf("%s%lld.%lld", sign, whole, hundredths / 10);
    return textf("%s%lld.%02lld", sign, whole, hundredths);
}
