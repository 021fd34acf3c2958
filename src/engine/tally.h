/* Registers for counting. They run the same programs as those of store.h, but hold only how many
 * partial mappings each set has. No mapping is in two sets that are united, so sizes just add. */
#ifndef SPANLAB_ENGINE_TALLY_H
#define SPANLAB_ENGINE_TALLY_H

#include "engine/natural.h"
#include "engine/step.h"

/* It grows in the current region. */
typedef struct {
    mp_limb_t *registers; /* side by side */
    size_t register_count;
    size_t width;  /* the limbs of each; all are widened when one overflows */
    Natural total; /* of all that has been emitted */
} Tally;

Tally tally_new(void);
void tally_reserve(Tally *tally, size_t register_count);
void tally_execute(Tally *tally, const Instruction *code, size_t length);
/* Appends the value of a register, in a form that does not depend on the width. */
void tally_describe(const Tally *tally, uint32_t source, Ids *out);

#endif
