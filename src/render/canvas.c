/* Lines are routed as wires are, by a search for a shortest path in the grid (Lee's maze router,
 * with costs). A bend costs more than a step and a crossing more than a bend. The cost of a step
 * depends on the heading before it, so the search is over places: a cell with the heading on which
 * it was entered. */
#include "render/canvas.h"

#include "text/spelling.h"

typedef enum { LEVEL, UPRIGHT, AXES } Axis;

struct CanvasCell {
    const char *text; /* "" for the further columns of a text; NULL if there is none */
    Style style;
    Net nets[AXES]; /* of the line along each axis */
    uint8_t links;  /* a bit for each Heading in which a line leaves the cell */
    bool heavy;
};

enum {
    LEVEL_LINKS = 1 << EAST | 1 << WEST,
    UPRIGHT_LINKS = 1 << NORTH | 1 << SOUTH,
};

enum {
    LEVEL_COST = 2, /* a cell is narrower than it is tall */
    UPRIGHT_COST = 3,
    SHARING_GAIN = 1, /* for going along a line of the same net */
    HUG_COST = 2,     /* for passing next to text, which looks as if it ended there */
    BEND_COST = 5,
    CROSSING_COST = 44,
    MOST_COST = 64, /* of any one step or port */
};

static const int step_x[HEADINGS] = {[EAST] = 1, [WEST] = -1};
static const int step_y[HEADINGS] = {[SOUTH] = 1, [NORTH] = -1};
static const char *const arrowheads[HEADINGS] = {"▶", "▼", "◀", "▲"};

static Axis axis_of(Heading heading) {
    return heading == EAST || heading == WEST ? LEVEL : UPRIGHT;
}

/* NULL outside the canvas. */
static CanvasCell *cell_at(const Canvas *canvas, int x, int y) {
    if (x < 0 || y < 0 || x >= canvas->width || y >= canvas->height)
        return NULL;
    return &canvas->cells[y * canvas->width + x];
}

static size_t cell_count(const Canvas *canvas) {
    return (size_t)canvas->width * (size_t)canvas->height;
}

Canvas canvas_new(int width, int height) {
    Canvas canvas = {width, height, NULL};
    canvas.cells = NEW_ARRAY(CanvasCell, cell_count(&canvas));
    return canvas;
}

Canvas canvas_copy(const Canvas *canvas) {
    return (Canvas){canvas->width, canvas->height,
                    duplicate(canvas->cells, cell_count(canvas), sizeof(CanvasCell))};
}

static bool is_open_to(const CanvasCell *cell, Net net) {
    return (cell->nets[LEVEL] == NO_NET || cell->nets[LEVEL] == net) &&
           (cell->nets[UPRIGHT] == NO_NET || cell->nets[UPRIGHT] == net);
}

bool canvas_is_free(const Canvas *canvas, int x, int y, int width) {
    for (int i = 0; i < width; i++) {
        const CanvasCell *cell = cell_at(canvas, x + i, y);
        if (cell == NULL || cell->text != NULL || !is_open_to(cell, NO_NET))
            return false;
    }
    return true;
}

bool canvas_write(Canvas *canvas, int x, int y, const char *text, Style style) {
    const int width = (int)text_width(text);
    if (!canvas_is_free(canvas, x, y, width))
        return false;
    for (int i = 0; i < width; i++)
        *cell_at(canvas, x + i, y) = (CanvasCell){.text = i == 0 ? text : "", .style = style};
    return true;
}

void canvas_reserve(Canvas *canvas, int x, int y, Net net) {
    if (canvas_is_free(canvas, x, y, 1))
        cell_at(canvas, x, y)->nets[LEVEL] = cell_at(canvas, x, y)->nets[UPRIGHT] = net;
}

typedef struct {
    int x, y;
    Heading in;
} Place;

static bool has_text(const Canvas *canvas, int x, int y) {
    const CanvasCell *cell = cell_at(canvas, x, y);
    return cell != NULL && cell->text != NULL;
}

/* The cost of passing through a place's cell and leaving it on a heading. */
static int passing_cost(const Canvas *canvas, Place place, Heading out, Net net) {
    const CanvasCell *cell = cell_at(canvas, place.x, place.y);
    if (cell->text != NULL || out == opposite(place.in))
        return NO_WAY;
    if (!is_open_to(cell, net)) {
        const Net along = cell->nets[axis_of(place.in)];
        const bool crosses = place.in == out && (along == NO_NET || along == net);
        /* A crossing hides the level line, so that must not begin or end in this cell. */
        const bool beside_text =
            has_text(canvas, place.x - 1, place.y) || has_text(canvas, place.x + 1, place.y);
        return crosses && !beside_text ? CROSSING_COST : NO_WAY;
    }
    int cost = axis_of(place.in) == LEVEL ? LEVEL_COST : UPRIGHT_COST;
    for (Heading side = 0; side < HEADINGS; side++)
        if (axis_of(side) == LEVEL && side != out && side != opposite(place.in) &&
            has_text(canvas, place.x + step_x[side], place.y))
            cost += HUG_COST;
    if (cell->links != 0)
        cost -= SHARING_GAIN;
    if (place.in != out)
        cost += BEND_COST;
    return cost;
}

/* The cost of ending at a port, from a place in its cell. An arrowhead takes the whole cell, and
 * may be shared by lines of its net that come straight at it. */
static int ending_cost(const Canvas *canvas, const Port *port, Place place, Pen pen) {
    const CanvasCell *cell = cell_at(canvas, place.x, place.y);
    if (port->x != place.x || port->y != place.y || !is_open_to(cell, pen.net))
        return NO_WAY;
    if (!pen.arrow) {
        const int cost = passing_cost(canvas, place, port->inward, pen.net);
        return cost == NO_WAY ? NO_WAY : cost + port->cost;
    }
    const bool is_shared = cell->text == arrowheads[port->inward];
    const bool is_empty = cell->text == NULL && cell->links == 0;
    return place.in == port->inward && (is_shared || is_empty) ? port->cost : NO_WAY;
}

/* Dijkstra's algorithm. Costs are small integers, so its queue is a ring of buckets. */
enum { NO_PLACE = -1 };

typedef struct {
    int cost; /* from 1; 0 if the place has not been reached */
    int previous;
} Arrival;

typedef struct {
    Canvas *canvas;
    Pen pen;
    Arrival *arrivals; /* by the number of the place */
    Ids buckets[MOST_COST];
    size_t waiting;
    /* The best ending so far: */
    int least_cost, last_place;
    Heading last_heading;
} Search;

static int place_number(const Canvas *canvas, Place place) {
    return (place.y * canvas->width + place.x) * HEADINGS + (int)place.in;
}

static Place place_of(const Canvas *canvas, int number) {
    const int cell = number / HEADINGS;
    return (Place){cell % canvas->width, cell / canvas->width, (Heading)(number % HEADINGS)};
}

static void offer(Search *search, Place place, int cost, int previous) {
    if (cell_at(search->canvas, place.x, place.y) == NULL)
        return;
    const int number = place_number(search->canvas, place);
    Arrival *arrival = &search->arrivals[number];
    if (arrival->cost != 0 && arrival->cost <= cost)
        return;
    *arrival = (Arrival){cost, previous};
    PUSH(search->buckets[cost % MOST_COST], (uint32_t)number);
    search->waiting++;
}

static void expand(Search *search, int number, const Ports *targets) {
    const Place place = place_of(search->canvas, number);
    const int cost = search->arrivals[number].cost;
    EACH (port, *targets) {
        const int more = ending_cost(search->canvas, port, place, search->pen);
        if (more != NO_WAY && cost + more < search->least_cost) {
            search->least_cost = cost + more;
            search->last_place = number;
            search->last_heading = port->inward;
        }
    }
    for (Heading out = 0; out < HEADINGS; out++) {
        const int more = passing_cost(search->canvas, place, out, search->pen.net);
        COSTLY_INVARIANT(more < MOST_COST);
        if (more != NO_WAY)
            offer(search, (Place){place.x + step_x[out], place.y + step_y[out], out}, cost + more,
                  number);
    }
}

static void draw_through(Canvas *canvas, Place place, Heading out, Pen pen) {
    CanvasCell *cell = cell_at(canvas, place.x, place.y);
    const bool styles_differ = cell->links != 0 && cell->style != pen.style;
    cell->style = styles_differ ? STYLE_PLAIN : pen.style;
    cell->links |= (uint8_t)(1U << opposite(place.in) | 1U << out);
    cell->nets[axis_of(place.in)] = cell->nets[axis_of(out)] = pen.net;
    cell->heavy |= pen.heavy;
}

/* From the end back to the start. */
static void draw_path(const Search *search) {
    const Pen pen = search->pen;
    int number = search->last_place;
    Heading out = search->last_heading;
    if (pen.arrow) {
        const Place tip = place_of(search->canvas, number);
        *cell_at(search->canvas, tip.x, tip.y) =
            (CanvasCell){.text = arrowheads[out], .style = pen.style, .nets = {pen.net, pen.net}};
        number = search->arrivals[number].previous;
    }
    for (; number != NO_PLACE; number = search->arrivals[number].previous) {
        const Place place = place_of(search->canvas, number);
        draw_through(search->canvas, place, out, pen);
        out = place.in;
    }
}

int canvas_route(Canvas *canvas, const Ports *from, const Ports *to, Pen pen) {
    const Scratch scratch = scratch_begin();
    Search search = {.canvas = canvas,
                     .pen = pen,
                     .arrivals = NEW_ARRAY(Arrival, cell_count(canvas) * HEADINGS),
                     .least_cost = INT32_MAX,
                     .last_place = NO_PLACE};
    EACH (port, *from) {
        const CanvasCell *cell = cell_at(canvas, port->x, port->y);
        if (cell != NULL && is_open_to(cell, pen.net))
            offer(&search, (Place){port->x, port->y, opposite(port->inward)}, 1 + port->cost,
                  NO_PLACE);
    }
    for (int cost = 1; search.waiting > 0 && cost < search.least_cost; cost++)
        for (Ids *bucket = &search.buckets[cost % MOST_COST]; bucket->count > 0; search.waiting--) {
            const int number = (int)POP(*bucket);
            if (search.arrivals[number].cost == cost) /* and it was not reached for less since */
                expand(&search, number, to);
        }
    if (search.last_place != NO_PLACE)
        draw_path(&search);
    scratch_end(scratch);
    return search.last_place == NO_PLACE ? NO_WAY : search.least_cost;
}

static bool is_crossing(const CanvasCell *cell) {
    return cell->links == (LEVEL_LINKS | UPRIGHT_LINKS) && cell->nets[LEVEL] != cell->nets[UPRIGHT];
}

size_t canvas_crossings(const Canvas *canvas) {
    size_t crossings = 0;
    for (size_t i = 0; i < cell_count(canvas); i++)
        if (is_crossing(&canvas->cells[i]))
            crossings++;
    return crossings;
}

static const char *cell_glyph(const CanvasCell *cell) {
    /* By the cell's links. */
    static const char *const light[] = {" ", "─", "│", "╭", "─", "─", "╮", "┬",
                                        "│", "╰", "│", "├", "╯", "┴", "┤", "┼"};
    static const char *const heavy[] = {" ", "━", "┃", "┏", "━", "━", "┓", "┳",
                                        "┃", "┗", "┃", "┣", "┛", "┻", "┫", "╋"};
    if (cell->text != NULL)
        return cell->text;
    if (is_crossing(cell)) /* one passes over the other, since ┼ would be a junction */
        return "│";
    return cell->heavy ? heavy[cell->links] : light[cell->links];
}

/* The rows of a canvas, or its columns: "strips" along one axis. */
typedef struct {
    const Canvas *canvas;
    Axis axis;
    int count, length;
} Strips;

static const CanvasCell *strip_cell(Strips strips, int strip, int along) {
    if (strips.axis == LEVEL)
        return cell_at(strips.canvas, along, strip);
    return cell_at(strips.canvas, strip, along);
}

/* Whether a strip holds nothing but lines that go straight across it. */
static bool is_idle(Strips strips, int strip) {
    const uint8_t across = strips.axis == LEVEL ? UPRIGHT_LINKS : LEVEL_LINKS;
    for (int i = 0; i < strips.length; i++) {
        const CanvasCell *cell = strip_cell(strips, strip, i);
        if (cell->text != NULL || (cell->links != 0 && cell->links != across))
            return false;
    }
    return true;
}

/* Whether two strips have texts that would run together if they met, or a text and a crossing. An
 * arrowhead may stand directly above or below a text. */
static bool would_collide(Strips strips, int first, int second) {
    for (int i = 0; i < strips.length; i++) {
        const CanvasCell *before = strip_cell(strips, first, i);
        const CanvasCell *after = strip_cell(strips, second, i);
        const bool hides_an_end = (before->text != NULL && is_crossing(after)) ||
                                  (after->text != NULL && is_crossing(before));
        if (strips.axis == UPRIGHT && hides_an_end)
            return true;
        const bool has_arrowhead = !is_open_to(before, NO_NET) || !is_open_to(after, NO_NET);
        if (before->text != NULL && after->text != NULL && !(strips.axis == LEVEL && has_arrowhead))
            return true;
    }
    return false;
}

static Ids needed_strips(Strips strips) {
    Ids needed = {0};
    for (int strip = 0; strip < strips.count; strip++) {
        if (is_idle(strips, strip))
            continue;
        const bool after_gap = needed.count > 0 && (int)LAST(needed) + 1 < strip;
        if (after_gap && would_collide(strips, (int)LAST(needed), strip))
            PUSH(needed, (uint32_t)strip - 1);
        PUSH(needed, (uint32_t)strip);
    }
    return needed;
}

size_t canvas_lines(const Canvas *canvas, const Output *out, Names *lines) {
    const Ids columns = needed_strips((Strips){canvas, UPRIGHT, canvas->width, canvas->height});
    const Ids rows = needed_strips((Strips){canvas, LEVEL, canvas->height, canvas->width});
    EACH (row, rows) {
        Buffer line = {0};
        EACH (column, columns) {
            const CanvasCell *cell = cell_at(canvas, (int)*column, (int)*row);
            put(&line, styled(out, cell->style, cell_glyph(cell)));
        }
        while (line.count > 0 && LAST(line) == ' ')
            line.count--;
        PUSH(*lines, buffer_text(&line));
    }
    return columns.count;
}
