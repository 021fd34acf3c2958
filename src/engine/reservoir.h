/* Registers for sampling. They run the same programs as those of store.h, but hold only the size of
 * each set, and some mappings that have been drawn from it. */
#ifndef SPANLAB_ENGINE_RESERVOIR_H
#define SPANLAB_ENGINE_RESERVOIR_H

#include "engine/lister.h"
#include "engine/step.h"

typedef struct Reservoir Reservoir;

/* In the current region, with a slot for each mapping that is wanted. */
Reservoir *reservoir_new(const Draw *draw);
void reservoir_reserve(Reservoir *reservoir, size_t register_count);
/* Runs a program for the letter at `position`. There must be room for its registers. */
void reservoir_execute(Reservoir *reservoir, const Instruction *code, size_t length, Pos position);
/* Fills in the total and the rows of the draw, once the pass is over. `variables` are those of the
 * rows. */
void reservoir_give_rows(const Reservoir *reservoir, const Plan *plan, const Variables *variables,
                         bool lines, Draw *draw);

#endif
