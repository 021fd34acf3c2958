/* Where the mapping in a register comes from, if a program unites no sets. */
#ifndef SPANLAB_ENGINE_LINEAGE_H
#define SPANLAB_ENGINE_LINEAGE_H

#include "engine/step.h"

enum { LINEAGE_REGISTERS = 8, LINEAGE_OPERATIONS = 7 };

/* A mapping after a program is that of `source` before it, with these operations. */
typedef struct {
    uint16_t source, count;
    struct {
        uint16_t op, delay;
    } done[LINEAGE_OPERATIONS];
} Lineage;

/* One for each register after a program. The unit register needs none, so its place has that of the
 * mapping which the program emits. */
typedef struct {
    Lineage of[LINEAGE_REGISTERS];
} Lineages;

/* False if the program unites sets, emits more than one, or is too large for these. `delays` are
 * the plan's. */
bool lineages_of(const Instruction *code, size_t length, const uint8_t *delays, Lineages *out);

#endif
