/* Nearly always one limb is enough, so each operation has a case for that which avoids GMP. */
#include "engine/tally.h"

#include <string.h>

static void resize(Tally *tally, size_t register_count, size_t width) {
    mp_limb_t *registers = NEW_ARRAY(mp_limb_t, register_count * width);
    for (size_t i = 0; i < tally->register_count; i++)
        memcpy(registers + i * width, tally->registers + i * tally->width,
               tally->width * sizeof(mp_limb_t));
    *tally = (Tally){registers, register_count, width, tally->total};
}

Tally tally_new(void) {
    enum { FIRST_REGISTERS = 16 };
    Tally tally = {0};
    resize(&tally, FIRST_REGISTERS, 1);
    tally.registers[UNIT_REGISTER] = 1;
    return tally;
}

void tally_reserve(Tally *tally, size_t register_count) {
    if (register_count > tally->register_count)
        resize(tally, register_count * 2, tally->width);
}

static inline void add_to_total(Natural *total, const mp_limb_t *source, size_t width) {
    if (width == 1 && total->count > 0 && total->at[0] <= GMP_NUMB_MAX - *source)
        total->at[0] += *source;
    else
        natural_add(total, source, width);
}

static inline void copy_number(mp_limb_t *target, const mp_limb_t *source, size_t width) {
    if (width == 1)
        *target = *source;
    else
        mpn_copyi(target, source, (mp_size_t)width);
}

/* Says whether there is a carry. */
static inline bool add_number(mp_limb_t *target, const mp_limb_t *source, size_t width) {
    if (width == 1)
        return __builtin_add_overflow(*target, *source, target);
    return mpn_add_n(target, target, source, (mp_size_t)width) != 0;
}

static void widen_for_carry(Tally *tally, uint32_t target) {
    const size_t old_width = tally->width;
    resize(tally, tally->register_count, old_width + old_width / 2 + 1);
    tally->registers[target * tally->width + old_width] = 1;
}

void tally_execute(Tally *tally, const Instruction *code, size_t length) {
    for (const Instruction *end = code + length; code < end; code++) {
        const size_t width = tally->width;
        const mp_limb_t *source = tally->registers + code->source * width;
        mp_limb_t *target = tally->registers + code->target * width;
        if (code->verb == DO_EMIT)
            add_to_total(&tally->total, source, width);
        else if (code->verb != DO_APPEND) /* extending a set does not change its size */
            copy_number(target, source, width);
        else if (add_number(target, source, width))
            widen_for_carry(tally, code->target);
    }
}

void tally_describe(const Tally *tally, uint32_t source, Ids *out) {
    const mp_limb_t *limbs = tally->registers + source * tally->width;
    const size_t count = significant_limbs(limbs, tally->width);
    PUSH(*out, (uint32_t)count);
    for (size_t i = 0; i < count; i++) {
        PUSH(*out, (uint32_t)((uint64_t)limbs[i] >> 32));
        PUSH(*out, (uint32_t)limbs[i]);
    }
}
