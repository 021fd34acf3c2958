/* Counting: the same programs as store.h runs, on registers that hold numbers of any size. */
#ifndef SPANLAB_ENGINE_TALLY_H
#define SPANLAB_ENGINE_TALLY_H

#include "engine/runs.h"

#include <gmp.h>

/* A natural number. A zeroed one is 0. GMP works on our memory only, so a failure leaks nothing. */
typedef VEC(mp_limb_t) Natural;

void natural_add(Natural *sum, const mp_limb_t *limbs, size_t count);
bool natural_is_zero(const Natural *number);
const char *natural_text(const Natural *number);

typedef struct {
    mp_limb_t *registers;
    size_t register_count, width; /* all have the same number of limbs */
    Natural total;
} Tally;

Tally tally_new(void);
void tally_reserve(Tally *tally, size_t register_count);
void tally_execute(Tally *tally, const Instruction *code, size_t length);
/* Appends the value of a register, in a form that does not depend on the width. */
void tally_describe(const Tally *tally, uint32_t source, Ids *out);

#endif
