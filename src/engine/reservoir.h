/* Registers for sampling. They run beside those of tally.h, and each holds a number of mappings
 * that have been drawn from its set. */
#ifndef SPANLAB_ENGINE_RESERVOIR_H
#define SPANLAB_ENGINE_RESERVOIR_H

#include "engine/lister.h"
#include "engine/tally.h"

typedef struct Reservoir Reservoir;

/* Runs a program for the letter at `position`, on the tally too. */
void reservoir_execute(Reservoir *reservoir, Tally *tally, const Instruction *code, size_t length,
                       Pos position);

/* Does a lister's draw() in one counting pass. `variables` are those of the rows. */
void draw_by_scanning(const Plan *plan, const Variables *variables, bool lines,
                      EngineReport *report, Draw *draw);

#endif
