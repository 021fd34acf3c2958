#include "render/canvas.h"

#include "text/spelling.h"

enum { BEND_COST = 5, CROSSING_COST = 12, HUG_COST = 2, MOST_COST = 64 };

static const int step_x[HEADINGS] = {1, 0, -1, 0};
static const int step_y[HEADINGS] = {0, 1, 0, -1};

static Heading opposite(Heading heading) {
    return (Heading)((heading + 2) % HEADINGS);
}

static CanvasCell *cell_at(const Canvas *canvas, int x, int y) {
    return x < 0 || y < 0 || x >= canvas->width || y >= canvas->height
               ? NULL
               : &canvas->cells[y * canvas->width + x];
}

Canvas canvas_new(int width, int height) {
    return (Canvas){width, height, NEW_ARRAY(CanvasCell, (size_t)width * (size_t)height)};
}

bool canvas_write(Canvas *canvas, int x, int y, const char *text, Style style) {
    const int width = (int)text_width(text);
    for (int i = 0; i < width; i++)
        if (cell_at(canvas, x + i, y) == NULL || cell_at(canvas, x + i, y)->text != NULL)
            return false;
    for (int i = 0; i < width; i++)
        *cell_at(canvas, x + i, y) = (CanvasCell){.text = i == 0 ? text : "", .style = style};
    return true;
}

void canvas_reserve(Canvas *canvas, int x, int y, uint32_t net) {
    CanvasCell *cell = cell_at(canvas, x, y);
    if (cell != NULL && cell->text == NULL && cell->nets[0] == 0)
        cell->nets[0] = cell->nets[1] = net;
}

static const char *const arrowheads[HEADINGS] = {"▶", "▼", "◀", "▲"};

static bool is_own(const CanvasCell *cell, uint32_t net) {
    return (cell->nets[0] == 0 || cell->nets[0] == net) &&
           (cell->nets[1] == 0 || cell->nets[1] == net);
}

/* The cost of passing through a cell, or -1 if that is not allowed. */
static int passing_cost(const Canvas *canvas, int x, int y, Heading in, Heading out, uint32_t net) {
    const CanvasCell *cell = cell_at(canvas, x, y);
    if (cell == NULL || cell->text != NULL || out == opposite(in))
        return -1;
    const uint32_t along = cell->nets[in % 2];
    if (!is_own(cell, net))
        return in == out && (along == 0 || along == net) ? CROSSING_COST : -1;
    int cost = in % 2 == 0 ? 2 : 3;
    for (Heading side = 0; side < HEADINGS; side++) {
        const CanvasCell *beside = cell_at(canvas, x + step_x[side], y + step_y[side]);
        cost += side % 2 == 0 && side != out && side != opposite(in) && beside != NULL &&
                        beside->text != NULL
                    ? HUG_COST
                    : 0;
    }
    return (cell->links != 0 ? cost - 1 : cost) + (in != out ? BEND_COST : 0);
}

/* A place is a cell and the heading on which it was entered. */
typedef struct {
    int cost; /* plus one; 0 if it has not been reached */
    int parent;
} Arrival;

static void draw_through(Canvas *canvas, int place, Heading out, Pen pen) {
    CanvasCell *cell = &canvas->cells[place / HEADINGS];
    const Heading in = (Heading)(place % HEADINGS);
    cell->style = cell->links == 0 || cell->style == pen.style ? pen.style : STYLE_PLAIN;
    cell->links |= (uint8_t)(1U << opposite(in) | 1U << out);
    cell->nets[in % 2] = cell->nets[out % 2] = pen.net;
    cell->heavy |= pen.heavy;
}

/* What it costs to end at a port from a place in its cell, or -1. An arrowhead takes the whole
 * cell, and may be shared by lines of its net that come straight at it. */
static int ending_cost(const Canvas *canvas, const Port *port, Heading in, Pen pen) {
    const CanvasCell *cell = cell_at(canvas, port->x, port->y);
    if (cell == NULL || !is_own(cell, pen.net))
        return -1;
    if (!pen.arrow) {
        const int cost = passing_cost(canvas, port->x, port->y, in, port->inward, pen.net);
        return cost < 0 ? -1 : cost + port->cost;
    }
    const bool shared = cell->text == arrowheads[port->inward] && cell->nets[0] == pen.net;
    return in == port->inward && (shared || (cell->text == NULL && cell->links == 0)) ? port->cost
                                                                                      : -1;
}

static void draw_path(Canvas *canvas, const Arrival *arrivals, int place, Heading out, Pen pen) {
    if (pen.arrow) {
        canvas->cells[place / HEADINGS] =
            (CanvasCell){.text = arrowheads[out], .style = pen.style, .nets = {pen.net, pen.net}};
        place = arrivals[place].parent;
    }
    for (; place >= 0; place = arrivals[place].parent) {
        draw_through(canvas, place, out, pen);
        out = (Heading)(place % HEADINGS);
    }
}

/* Dijkstra's algorithm with a ring of buckets, since costs are small. */
typedef struct {
    Arrival *arrivals;
    Ids buckets[MOST_COST];
    size_t waiting;
} Frontier;

static void offer(Frontier *frontier, const Canvas *canvas, int x, int y, Heading in, int cost,
                  int parent) {
    if (cell_at(canvas, x, y) == NULL)
        return;
    const int place = (y * canvas->width + x) * HEADINGS + (int)in;
    if (frontier->arrivals[place].cost != 0 && frontier->arrivals[place].cost <= cost)
        return;
    frontier->arrivals[place] = (Arrival){cost, parent};
    PUSH(frontier->buckets[cost % MOST_COST], (uint32_t)place);
    frontier->waiting++;
}

bool canvas_route(Canvas *canvas, const Ports *from, const Ports *to, Pen pen) {
    const Scratch scratch = scratch_begin();
    Frontier frontier = {
        .arrivals = NEW_ARRAY(Arrival, (size_t)canvas->width * (size_t)canvas->height * HEADINGS)};
    EACH (port, *from)
        if (cell_at(canvas, port->x, port->y) != NULL &&
            is_own(cell_at(canvas, port->x, port->y), pen.net))
            offer(&frontier, canvas, port->x, port->y, opposite(port->inward), 1 + port->cost, -1);
    int least = INT32_MAX;
    int best = -1;
    Heading last = EAST;
    for (int cost = 1; frontier.waiting > 0 && cost < least; cost++)
        for (Ids *bucket = &frontier.buckets[cost % MOST_COST]; bucket->count > 0;
             frontier.waiting--) {
            const int place = (int)POP(*bucket);
            const int x = place / HEADINGS % canvas->width;
            const int y = place / HEADINGS / canvas->width;
            const Heading in = (Heading)(place % HEADINGS);
            if (frontier.arrivals[place].cost != cost)
                continue;
            EACH (port, *to) {
                const int more =
                    port->x == x && port->y == y ? ending_cost(canvas, port, in, pen) : -1;
                if (more >= 0 && cost + more < least) {
                    least = cost + more;
                    best = place;
                    last = port->inward;
                }
            }
            for (Heading out = 0; out < HEADINGS; out++) {
                const int more = passing_cost(canvas, x, y, in, out, pen.net);
                if (more >= 0)
                    offer(&frontier, canvas, x + step_x[out], y + step_y[out], out, cost + more,
                          place);
            }
        }
    if (best >= 0)
        draw_path(canvas, frontier.arrivals, best, last, pen);
    scratch_end(scratch);
    return best >= 0;
}

static const char *line_glyph(const CanvasCell *cell) {
    static const char *const glyphs[2][16] = {
        {" ", "─", "│", "╭", "─", "─", "╮", "┬", "│", "╰", "│", "├", "╯", "┴", "┤", "┼"},
        {" ", "━", "┃", "┏", "━", "━", "┓", "┳", "┃", "┗", "┃", "┣", "┛", "┻", "┫", "╋"}};
    const bool crossing = cell->links == 15 && cell->nets[0] != cell->nets[1];
    return crossing ? "│" : glyphs[cell->heavy][cell->links]; /* one passes over the other */
}

/* Whether a row, or a column, holds nothing but lines that go straight across it. */
static bool is_idle(const Canvas *canvas, int index, bool row) {
    for (int i = 0; i < (row ? canvas->width : canvas->height); i++) {
        const CanvasCell *cell = row ? cell_at(canvas, i, index) : cell_at(canvas, index, i);
        if (cell->text != NULL || (cell->links != 0 && cell->links != (row ? 10 : 5)))
            return false;
    }
    return true;
}

/* An idle line stays only where it parts two cells that would otherwise run together. */
static bool is_needed(const Canvas *canvas, int index, int kept, bool row) {
    if (!is_idle(canvas, index, row))
        return true;
    const int size = row ? canvas->height : canvas->width;
    if (kept < 0 || index + 1 == size || is_idle(canvas, index + 1, row))
        return false;
    for (int i = 0; i < (row ? canvas->width : canvas->height); i++) {
        const CanvasCell *before = row ? cell_at(canvas, i, kept) : cell_at(canvas, kept, i);
        const CanvasCell *after =
            row ? cell_at(canvas, i, index + 1) : cell_at(canvas, index + 1, i);
        const bool arrow = before->nets[0] != 0 || after->nets[0] != 0;
        if (before->text != NULL && after->text != NULL && !(row && arrow))
            return true;
    }
    return false;
}

size_t canvas_lines(const Canvas *canvas, const Output *out, Names *lines) {
    Ids columns = {0};
    for (int x = 0; x < canvas->width; x++)
        if (is_needed(canvas, x, columns.count == 0 ? -1 : (int)LAST(columns), false))
            PUSH(columns, (uint32_t)x);
    for (int y = 0, kept = -1; y < canvas->height; y++) {
        if (!is_needed(canvas, y, kept, true))
            continue;
        kept = y;
        Buffer line = {0};
        for (size_t i = 0; i < columns.count; i++) {
            const CanvasCell *cell = cell_at(canvas, (int)columns.at[i], y);
            put(&line,
                styled(out, cell->style, cell->text != NULL ? cell->text : line_glyph(cell)));
        }
        while (line.count > 0 && LAST(line) == ' ')
            line.count--;
        PUSH(*lines, buffer_text(&line));
    }
    return columns.count;
}
