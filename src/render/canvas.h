/* A grid of terminal cells on which text is placed and lines are routed round it. */
#ifndef SPANLAB_RENDER_CANVAS_H
#define SPANLAB_RENDER_CANVAS_H

#include "render/output.h"

typedef enum { EAST, SOUTH, WEST, NORTH, HEADINGS } Heading;

/* Lines of one net may join. Lines of different nets only cross, at right angles. */
typedef struct {
    const char *text; /* "" for the further columns of wide text; NULL if there is none */
    Style style;
    uint32_t nets[2]; /* of the level and of the upright line here, or 0 */
    uint8_t links;    /* a bit for each Heading */
    bool heavy;
} CanvasCell;

typedef struct {
    int width, height;
    CanvasCell *cells;
} Canvas;

/* A cell beside some text, and the heading that leads from it into the text. */
typedef struct {
    int x, y;
    Heading inward;
    int cost;
} Port;

typedef VEC(Port) Ports;

Canvas canvas_new(int width, int height);
/* False, with nothing written, if it does not fit or other text is in the way. */
bool canvas_write(Canvas *canvas, int x, int y, const char *text, Style style);
/* Keeps a cell for one net. */
void canvas_reserve(Canvas *canvas, int x, int y, uint32_t net);

typedef struct {
    uint32_t net;
    Style style;
    bool heavy, arrow;
} Pen;

/* Draws the cheapest line from one of the first ports to one of the second; false if none exists.
 */
bool canvas_route(Canvas *canvas, const Ports *from, const Ports *to, Pen pen);
/* Leaves out empty margins, and rows or columns that only carry lines on. Gives the width. */
size_t canvas_lines(const Canvas *canvas, const Output *out, Names *lines);

#endif
