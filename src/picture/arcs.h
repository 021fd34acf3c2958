/* Draws the arrows between states that have their places already. */
#ifndef SPANLAB_PICTURE_ARCS_H
#define SPANLAB_PICTURE_ARCS_H

#include "picture/layout.h"

/* What spoils a picture. */
typedef struct {
    size_t collisions; /* arrows or labels that run into a state or a label, or along an arrow */
    size_t crossings;
} Blemishes;

/* Gives a curve and a label's place to every edge that has no curve yet, clear of the others as far
 * as that can be done. Only those edges count as blemishes. */
Blemishes draw_arcs(const Diagram *diagram, const EdgeRole *roles, Layout *layout);
/* The same, but it gives up, and leaves the layout unfinished, at the first collision or beyond so
 * many crossings. */
Blemishes draw_clean_arcs(const Diagram *diagram, const EdgeRole *roles, Layout *layout,
                          size_t most_crossings);

#endif
