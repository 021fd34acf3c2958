#include "engine/natural.h"

size_t significant_limbs(const mp_limb_t *limbs, size_t count) {
    while (count > 0 && limbs[count - 1] == 0)
        count--;
    return count;
}

void natural_add(Natural *sum, const mp_limb_t *limbs, size_t count) {
    count = significant_limbs(limbs, count);
    if (count == 0)
        return;
    while (sum->count < count)
        PUSH(*sum, 0);
    const mp_limb_t carry =
        mpn_add(sum->at, sum->at, (mp_size_t)sum->count, limbs, (mp_size_t)count);
    if (carry != 0)
        PUSH(*sum, carry);
}

bool natural_is_zero(const Natural *number) {
    return significant_limbs(number->at, number->count) == 0;
}

const char *natural_text(const Natural *number) {
    const size_t count = significant_limbs(number->at, number->count);
    if (count == 0)
        return "0";
    mpz_t view;
    const mpz_srcptr value = mpz_roinit_n(view, number->at, (mp_size_t)count);
    const size_t room = mpz_sizeinbase(value, 10) + 2; /* GMP asks for a sign and a NUL */
    return mpz_get_str(NEW_ARRAY(char, room), 10, value);
}
