/* The layout of a diagram that is a grid, such as a trellis. It needs no Graphviz. */
#ifndef SPANLAB_PICTURE_GRID_H
#define SPANLAB_PICTURE_GRID_H

#include "picture/layout.h"

/* The same grid, cut into bands that are at most `width` wide and stand under each other. Each band
 * repeats the last position of the one before, and has only the rows that it uses. */
const Diagram *grid_in_bands(const Diagram *grid, const Theme *theme, double width);
/* It is finished. */
Layout *layout_grid(const Diagram *grid, const Theme *theme);

#endif
