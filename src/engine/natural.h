/* Natural numbers of any size, for counts of mappings. */
#ifndef SPANLAB_ENGINE_NATURAL_H
#define SPANLAB_ENGINE_NATURAL_H

#include "base/vec.h"

#include <gmp.h>

/* Limbs, the least significant first. A zeroed one is 0, and it grows in the current region. GMP
 * only ever works on this memory, so a failure leaks nothing. */
typedef VEC(mp_limb_t) Natural;

/* The number of limbs that are left without the leading zeros. */
size_t significant_limbs(const mp_limb_t *limbs, size_t count);
void natural_add(Natural *sum, const mp_limb_t *limbs, size_t count);
bool natural_is_zero(const Natural *number);
/* In decimal. */
const char *natural_text(const Natural *number);

#endif
