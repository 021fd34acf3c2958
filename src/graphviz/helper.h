/* spanlab-graphviz ACTION ENGINE reads its standard input and answers on its standard output. It is
 * a program of its own because a layout cannot be interrupted, Graphviz exits and leaks, and its
 * licence and Readline's do not mix in one binary.
 *
 * All numbers are integers, which no locale changes. Lengths are in hundredths of a point. A
 * complaint goes to standard error, and each function returns the exit status. */
#ifndef SPANLAB_GRAPHVIZ_HELPER_H
#define SPANLAB_GRAPHVIZ_HELPER_H

#include <stdbool.h>

enum { STATUS_USAGE = 2, STATUS_LACKS_ENGINE = 4 };

/* `layout` takes DOT. It answers with a line for each node or edge whose id is nN or eN:
 *
 *     n N x y
 *     e N tip-x tip-y label-x label-y count x y x y …
 */
int answer_layout(const char *engine);

/* `read` takes DOT that must hold exactly one digraph. It answers with fields, each ended by NUL:
 *
 *     spanlab_format, spanlab_kind, spanlab_rules
 *     "node", name, shape, style, peripheries, spanlab_name     for each node
 *     "edge", tail, head, "text" or "html", label, style, dir   for each edge
 */
int answer_read(void);

/* `png` and `pdf` take a script of one command a line, and answer with the file. y grows downwards.
 *
 *     p width height                            begins a page
 *     b PEN left top right bottom corner        a box with rounded corners
 *     c PEN count x y x y …                     a point and so many Bézier segments
 *     t colour mono bold anchor size x y text   anchor: 0 start, 1 middle, 2 end of the baseline
 *
 * PEN is: fill stroke width dashed. A colour is 0xRRGGBB in decimal, and any more for none. */
int answer_painting(bool as_pdf);

#endif
