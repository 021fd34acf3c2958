/* Diagrams as TikZ. The code needs no library of TikZ and nothing in the preamble, so a file works
 * on its own, through \input with the package standalone, and when its picture is pasted. */
#ifndef SPANLAB_PICTURE_TIKZ_H
#define SPANLAB_PICTURE_TIKZ_H

#include "picture/painting.h"

/* A whole document, whose picture fits a Beamer frame if it can at SLIDE_TYPE points. A note tells
 * if it does not. */
Buffer tikz_document(const Diagram *diagram);

/* For a picture of one's own: */

/* The definitions of the colours that the other functions name. */
void put_tikz_colours(Buffer *out);
const char *tikz_colour(Colour colour);
/* `(x,y)`, in a picture whose units are x=1bp and y=-1bp. */
const char *tikz_point(Point point);
/* The commands that select a font. */
const char *tex_font(Font font);
/* A scope of such a picture. Node number 3 is named n3. */
void put_tikz_diagram(Buffer *out, const Diagram *diagram, const Layout *layout,
                      Placement placement);

#endif
