/* Reading rows straight off an agenda, without registers. */
#ifndef SPANLAB_ENGINE_EPISODES_H
#define SPANLAB_ENGINE_EPISODES_H

#include "engine/agenda.h"
#include "engine/batch.h"

/* Fills an empty batch with the rows of the episodes from `begin` on, which is a CELL_FRESH, for as
 * long as they are simple and fit. Places count from `origin`, and each row gets the position at
 * which it is emitted as its own origin. Returns the start of the first episode that is left, which
 * the last always is. */
const Cell *episodes_read(const ConfigTable *table, const Cell *begin, const Cell *end, Pos origin,
                          RowBatch *batch);

#endif
