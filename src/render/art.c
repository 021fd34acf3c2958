/* States and labels are texts on a canvas (art_items.c places them). An arrow is two lines: from
 * its source to its label, and from there to its target.
 *
 *      ⟳ b    ⟳ a
 *     →(0)─a─▶(1)─b─▶(2)
 *              ▲      │
 *              ╰──a───╯
 *
 * Lines out of one state may share cells up to their labels, and lines into one state after theirs,
 * so every way from a state through a label to an arrowhead is a transition. Other lines only
 * cross. */
#include "render/art.h"

#include "render/art_items.h"
#include "render/canvas.h"
#include "render/table.h"
#include "text/spelling.h"

#include <stdlib.h>

enum { MOST_NODES = 100, MOST_EDGES = 160, MOST_LINES = 260, SPACINGS = 3 };

static Net net_into(uint32_t node) {
    return 1 + node;
}

/* An arc has its first line to itself: it would be hard to follow if that forked. */
static Net net_out_of(const Art *art, size_t edge) {
    const size_t nodes = art->diagram->nodes.count;
    if (!art->labels[edge].placed)
        return (Net)(1 + 2 * nodes + edge);
    return (Net)(1 + nodes + art->diagram->edges.at[edge].from);
}

static Net own_arrowhead(const Art *art, size_t edge) {
    return (Net)(1 + 2 * art->diagram->nodes.count + art->diagram->edges.count + edge);
}

static int middle_of(const Item *item) {
    return item->x + item->width / 2;
}

static bool write_centred(Canvas *canvas, const Item *item, int y, const char *text, Style style) {
    return canvas_write(canvas, middle_of(item) - (int)text_width(text) / 2, y, text, style);
}

static bool write_item(const Art *art, Canvas *canvas, const Item *item) {
    const bool downward = art->arrangement == ARRANGE_DOWN;
    const char *plain_line = downward ? "│" : "─";
    if (!canvas_write(canvas, item->x, item->y, *item->text != '\0' ? item->text : plain_line,
                      item->style))
        return false;
    if (downward)
        return canvas_write(canvas, item->x + item->width, item->y, item_aside(item), STYLE_PLAIN);
    return write_centred(canvas, item, item->y - 1, item->above, STYLE_PLAIN) &&
           write_centred(canvas, item, item->y + 1, item->below, STYLE_FAINT);
}

/* The middle of one side, which is named by the heading that leaves through it. */
static Port port_of(const Item *item, Heading side) {
    Port port = {.x = middle_of(item), .y = item->y, .inward = opposite(side)};
    if (side == EAST)
        port.x = item->x + item->width;
    else if (side == WEST)
        port.x = item->x - 1;
    else
        port.y += side == SOUTH ? 1 : -1;
    return port;
}

/* One port at each end, and three above and below. */
static Ports state_ports(const Item *state, Heading preferred) {
    enum { OTHER_SIDE_COST = 4, OFF_CENTRE_COST = 3 };
    Ports ports = {0};
    for (Heading side = 0; side < HEADINGS; side++) {
        const int reach = (side == NORTH || side == SOUTH) && state->width >= 3 ? 1 : 0;
        for (int offset = -reach; offset <= reach; offset++) {
            Port port = port_of(state, side);
            port.x += offset;
            port.cost = OFF_CENTRE_COST * abs(offset) + (side == preferred ? 0 : OTHER_SIDE_COST);
            PUSH(ports, port);
        }
    }
    return ports;
}

/* How an arrow passes its label, and by which sides it best leaves its source and enters its
 * target. */
typedef struct {
    Heading ahead, leaving, entering;
    Net last_net; /* of the line from the label on */
} Course;

static Course straight_course(const Art *art, size_t edge) {
    const Heading onwards = art->arrangement == ARRANGE_DOWN ? SOUTH : EAST;
    const Heading ahead = art->roles[edge] == ROLE_BACK ? opposite(onwards) : onwards;
    return (Course){ahead, ahead, opposite(ahead), net_into(art->diagram->edges.at[edge].to)};
}

static void reserve_ends(const Art *art, Canvas *canvas, size_t edge, const Item *label,
                         Course course) {
    const Port entry = port_of(label, opposite(course.ahead));
    const Port exit = port_of(label, course.ahead);
    canvas_reserve(canvas, entry.x, entry.y, net_out_of(art, edge));
    canvas_reserve(canvas, exit.x, exit.y, course.last_net);
}

/* Returns the cost of both lines, or NO_WAY. */
static int route_edge(const Art *art, Canvas *canvas, size_t index, const Item *label,
                      Course course) {
    const DiagramEdge *edge = &art->diagram->edges.at[index];
    Port entry = port_of(label, opposite(course.ahead));
    Port exit = port_of(label, course.ahead);
    const Ports sources = state_ports(&art->states[edge->from], course.leaving);
    const Ports targets = state_ports(&art->states[edge->to], course.entering);
    Pen pen = {net_out_of(art, index), label->style, .heavy = edge->emphasis == EMPHASIS_LIT};
    const int first = canvas_route(canvas, &sources, &(Ports){&entry, 1, 1}, pen);
    if (first == NO_WAY)
        return NO_WAY;
    pen.net = course.last_net;
    pen.arrow = true;
    const int second = canvas_route(canvas, &(Ports){&exit, 1, 1}, &targets, pen);
    return second == NO_WAY ? NO_WAY : first + second;
}

/* A place for the label of an arc. */
typedef struct {
    Item label;
    Course course;
    int cost;
} Detour;

static int draw_detour(const Art *art, Canvas *canvas, size_t edge, const Detour *detour) {
    write_item(art, canvas, &detour->label);
    reserve_ends(art, canvas, edge, &detour->label, detour->course);
    return route_edge(art, canvas, edge, &detour->label, detour->course);
}

/* Draws it on a copy of the canvas, to learn what it adds to the cost that it has. */
static void try_detour(const Art *art, const Canvas *canvas, size_t edge, Detour detour,
                       Detour *best) {
    const Scratch scratch = scratch_begin();
    Canvas copy = canvas_copy(canvas);
    const int cost = draw_detour(art, &copy, edge, &detour);
    scratch_end(scratch);
    detour.cost += cost;
    if (cost != NO_WAY && detour.cost < best->cost)
        *best = detour;
}

/* Tries the first free rows from `y` on, towards `side`. */
static void try_detours(const Art *art, const Canvas *canvas, size_t edge, int y, Heading side,
                        Heading ahead, Detour *best) {
    enum { TRIES = 2, UPPER_SIDE_COST = 7, MERGING_COST = 24 };
    const DiagramEdge *ends = &art->diagram->edges.at[edge];
    Detour detour = {.label = art->labels[edge], .course = {ahead, side, side}};
    const int middle =
        (middle_of(&art->states[ends->from]) + middle_of(&art->states[ends->to])) / 2;
    detour.label.x = middle - detour.label.width / 2;
    for (int tries = 0; tries < TRIES && y >= 0 && y < canvas->height;
         y += side == SOUTH ? 1 : -1) {
        if (!canvas_is_free(canvas, detour.label.x - 1, y, detour.label.width + 2))
            continue;
        tries++;
        detour.label.y = y;
        detour.cost = side == NORTH ? UPPER_SIDE_COST : 0;
        detour.course.last_net = own_arrowhead(art, edge);
        try_detour(art, canvas, edge, detour, best);
        detour.cost += MERGING_COST;
        detour.course.last_net = net_into(ends->to);
        try_detour(art, canvas, edge, detour, best);
    }
}

/* Within a band, an arc goes below or above. Between bands, its label is in the gap. */
static bool route_arc(const Art *art, Canvas *canvas, size_t edge) {
    enum { ROOM_FOR_ARROWHEAD = 2 };
    const Item *from = &art->states[art->diagram->edges.at[edge].from];
    const Item *to = &art->states[art->diagram->edges.at[edge].to];
    const Heading ahead = middle_of(to) >= middle_of(from) ? EAST : WEST;
    Detour best = {.cost = INT32_MAX};
    if (from->band != to->band) {
        const int gap = (int)art->band_bottoms.at[MIN(from->band, to->band)] + BAND_GAP / 2;
        try_detours(art, canvas, edge, gap, SOUTH, ahead, &best);
    } else {
        try_detours(art, canvas, edge, MAX(from->y, to->y) + ROOM_FOR_ARROWHEAD, SOUTH, ahead,
                    &best);
        try_detours(art, canvas, edge, MIN(from->y, to->y) - ROOM_FOR_ARROWHEAD, NORTH, ahead,
                    &best);
        if (from->y != to->y)
            try_detours(art, canvas, edge, (from->y + to->y) / 2, SOUTH, ahead, &best);
    }
    return best.cost != INT32_MAX && draw_detour(art, canvas, edge, &best) != NO_WAY;
}

/* Short arrows of the backbone come first, and get the straight lines. Those that lead to another
 * band come last, and go round everything. */
static int turn_of(const Art *art, uint32_t edge) {
    enum { LATER = 1000 };
    const Item *from = &art->states[art->diagram->edges.at[edge].from];
    const Item *to = &art->states[art->diagram->edges.at[edge].to];
    int turn = abs(from->x - to->x) + 2 * abs(from->y - to->y);
    if (!is_backbone(art->roles[edge]))
        turn += LATER;
    if (from->band != to->band)
        turn += art->roles[edge] == ROLE_SPINE ? 4 * LATER : 2 * LATER;
    return turn;
}

static int compare_turns(const void *left, const void *right, const void *data) {
    const int a = turn_of(data, *(const uint32_t *)left);
    const int b = turn_of(data, *(const uint32_t *)right);
    return COMPARE(a, b);
}

static bool draw_arranged(const Art *art, Canvas *canvas) {
    const Diagram *diagram = art->diagram;
    for (size_t i = 0; i < diagram->nodes.count; i++)
        if (!write_item(art, canvas, &art->states[i]))
            return false;
    Ids order = {0};
    for (uint32_t i = 0; i < diagram->edges.count; i++) {
        if (art->labels[i].placed && !write_item(art, canvas, &art->labels[i]))
            return false;
        if (art->roles[i] != ROLE_LOOP && art->roles[i] != ROLE_STUB)
            PUSH(order, i);
    }
    EACH (edge, order)
        if (art->labels[*edge].placed)
            reserve_ends(art, canvas, *edge, &art->labels[*edge], straight_course(art, *edge));
    sort(order.at, order.count, sizeof *order.at, compare_turns, art);
    EACH (edge, order) {
        const Item *label = &art->labels[*edge];
        if (label->placed
                ? route_edge(art, canvas, *edge, label, straight_course(art, *edge)) == NO_WAY
                : !route_arc(art, canvas, *edge))
            return false;
    }
    return true;
}

typedef struct {
    Names lines; /* none if there is no such picture */
    size_t crossings;
} Drawn;

/* As tight as its lines find their ways. */
static Drawn drawn_as(Art *art, Arrangement arrangement, const Output *out) {
    for (int spacing = 0; spacing < SPACINGS; spacing++) {
        if (!art_arrange(art, arrangement, spacing, out->width))
            break;
        Canvas canvas = canvas_new(art->width, art->height);
        if (!draw_arranged(art, &canvas))
            continue;
        Drawn drawn = {.crossings = canvas_crossings(&canvas)};
        if (canvas_lines(&canvas, out, &drawn.lines) <= out->width &&
            drawn.lines.count <= MOST_LINES)
            return drawn;
        break;
    }
    return (Drawn){0};
}

static size_t demerits(const Drawn *drawn) {
    enum { LINES_A_CROSSING = 6 };
    if (drawn->lines.count == 0)
        return SIZE_MAX;
    return drawn->lines.count + LINES_A_CROSSING * drawn->crossings;
}

static void emit_footnote(Output *out, const char *text) {
    const Names lines = folded(text, out->width - 2);
    for (size_t i = 0; i < lines.count; i++)
        EMITF(out, "%s%s\n", i == 0 ? "" : "  ", lines.at[i]);
}

bool emit_art(Output *out, const Diagram *diagram) {
    size_t arrows = 0;
    EACH (edge, diagram->edges)
        if (!edge->implied)
            arrows++;
    if (diagram->nodes.count > MOST_NODES || arrows > MOST_EDGES)
        return false;
    Art art = art_new(diagram);
    Drawn best = {0};
    for (Arrangement arrangement = ARRANGE_IN_BANDS; arrangement <= ARRANGE_DOWN; arrangement++) {
        const Drawn drawn = drawn_as(&art, arrangement, out);
        if (demerits(&drawn) < demerits(&best))
            best = drawn;
        if (best.lines.count > 0 && best.crossings <= diagram->nodes.count / 8)
            break;
    }
    if (best.lines.count == 0)
        return false;
    EMITF(out, "%s\n", text_join(best.lines.at, best.lines.count, "\n"));
    EACH (line, diagram->legend)
        emit_footnote(out, textf("in %s, %s", line->states, line->rule));
    EACH (footnote, art.footnotes)
        emit_footnote(out, *footnote);
    return true;
}
