/* A grid of terminal cells, on which text is placed and lines are routed round it. */
#ifndef SPANLAB_RENDER_CANVAS_H
#define SPANLAB_RENDER_CANVAS_H

#include "render/output.h"

typedef enum { EAST, SOUTH, WEST, NORTH, HEADINGS } Heading;

static inline Heading opposite(Heading heading) {
    return (Heading)((heading + 2) % HEADINGS);
}

/* As on a circuit board, lines of one net may join. Those of different nets only cross, at right
 * angles. */
typedef uint32_t Net;
enum { NO_NET = 0 };

typedef struct CanvasCell CanvasCell;

typedef struct {
    int width, height;
    CanvasCell *cells; /* row by row */
} Canvas;

Canvas canvas_new(int width, int height);
Canvas canvas_copy(const Canvas *canvas);
/* Whether so many cells of a row exist, and have neither text nor a line, nor are kept for one. */
bool canvas_is_free(const Canvas *canvas, int x, int y, int width);
/* False, with nothing written, if the cells are not free. */
bool canvas_write(Canvas *canvas, int x, int y, const char *text, Style style);
/* Keeps a cell for one net, unless it is taken already. */
void canvas_reserve(Canvas *canvas, int x, int y, Net net);

/* A cell beside some text, at which a line may begin or end. */
typedef struct {
    int x, y;
    Heading inward; /* from the cell into the text */
    int cost;       /* of using it */
} Port;

typedef VEC(Port) Ports;

typedef struct {
    Net net;
    Style style;
    bool heavy;
    bool arrow; /* the line ends in an arrowhead */
} Pen;

enum { NO_WAY = -1 };

/* Draws the cheapest line from one of the first ports to one of the second, and returns its cost.
 */
int canvas_route(Canvas *canvas, const Ports *from, const Ports *to, Pen pen);
size_t canvas_crossings(const Canvas *canvas);
/* Appends the rows to `lines`, and returns their width. It leaves out empty margins, and rows and
 * columns that only carry lines on; so a canvas may be laid out generously. */
size_t canvas_lines(const Canvas *canvas, const Output *out, Names *lines);

#endif
