/* The pass over a document that draws mappings from it (reservoir.h). */
#ifndef SPANLAB_ENGINE_DRAWING_H
#define SPANLAB_ENGINE_DRAWING_H

#include "engine/lister.h"
#include "engine/plan.h"

/* Does a lister's draw() in one pass. `variables` are those of the rows. */
void draw_by_scanning(const Plan *plan, const Variables *variables, bool lines,
                      EngineReport *report, Draw *draw);

#endif
