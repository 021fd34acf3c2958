/* Diagrams as text. */
#ifndef SPANLAB_RENDER_ART_H
#define SPANLAB_RENDER_ART_H

#include "base/view.h"
#include "render/output.h"

/* False, with nothing written, if no readable picture fits the output's width. This runs the
 * helper. */
bool emit_art(Output *out, const Diagram *diagram);
/* A grid always fits: it is cut into bands. */
void emit_grid_art(Output *out, const Diagram *diagram);

#endif
