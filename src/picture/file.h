/* A diagram as the contents of a file. */
#ifndef SPANLAB_PICTURE_FILE_H
#define SPANLAB_PICTURE_FILE_H

#include "base/buffer.h"
#include "base/view.h"

/* No picture has more nodes or edges. */
enum { MOST_DRAWN_NODES = 1000, MOST_DRAWN_EDGES = 2500 };

/* svg, png, pdf, tex, dot or gv. */
bool is_picture_extension(const char *extension);
/* The contents of such a file. A very large diagram is cut to a neighbourhood, with a note. */
Buffer picture_bytes(const Diagram *diagram, const char *extension);

#endif
