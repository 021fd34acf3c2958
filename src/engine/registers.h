/* A scanner's registers, of whichever kind its job needs: sets of partial mappings, or their sizes.
 * They grow in the current region. */
#ifndef SPANLAB_ENGINE_REGISTERS_H
#define SPANLAB_ENGINE_REGISTERS_H

#include "engine/agenda.h"
#include "engine/forgetting.h"
#include "engine/store.h"
#include "engine/tally.h"

typedef enum { REGISTERS_LIST, REGISTERS_COUNT } RegisterKind;

typedef struct {
    RegisterKind kind;
    uint32_t count; /* that there is room for */
    Store store;
    Forgetting forgetting; /* of what is in `store` */
    Tally tally;
} Registers;

/* A store keeps to about `bytes`. */
Registers registers_new(const Plan *plan, bool counts, size_t bytes);
/* Runs the transition that the caches have composed last, for the letter at `position`. */
void registers_run(Registers *registers, const Caches *caches, Pos position);
/* Runs the programs on an agenda that is not empty, and whose places count from `origin`. It may
 * stop early, after one at least, and returns the cell after the last that it has run. */
const Cell *registers_run_agenda(Registers *registers, const Caches *caches, const Cell *begin,
                                 const Cell *end, Pos origin);

#endif
