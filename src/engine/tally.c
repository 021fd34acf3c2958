#include "engine/tally.h"

#include <string.h>

static size_t significant(const mp_limb_t *limbs, size_t count) {
    while (count > 0 && limbs[count - 1] == 0)
        count--;
    return count;
}

void natural_add(Natural *sum, const mp_limb_t *limbs, size_t count) {
    count = significant(limbs, count);
    while (sum->count < count)
        PUSH(*sum, 0);
    if (count > 0 && mpn_add(sum->at, sum->at, (mp_size_t)sum->count, limbs, (mp_size_t)count) != 0)
        PUSH(*sum, 1);
}

bool natural_is_zero(const Natural *number) {
    return significant(number->at, number->count) == 0;
}

const char *natural_text(const Natural *number) {
    const size_t count = significant(number->at, number->count);
    mpz_t view;
    const mpz_srcptr value =
        mpz_roinit_n(view, count == 0 ? &(mp_limb_t){0} : number->at, (mp_size_t)count);
    return mpz_get_str(NEW_ARRAY(char, mpz_sizeinbase(value, 10) + 2), 10, value);
}

static void resize(Tally *tally, size_t register_count, size_t width) {
    mp_limb_t *registers = NEW_ARRAY(mp_limb_t, register_count * width);
    for (size_t i = 0; i < tally->register_count; i++)
        memcpy(registers + i * width, tally->registers + i * tally->width,
               tally->width * sizeof(mp_limb_t));
    *tally = (Tally){registers, register_count, width, tally->total};
}

Tally tally_new(void) {
    Tally tally = {0};
    resize(&tally, 16, 1);
    tally.registers[UNIT_REGISTER] = 1;
    return tally;
}

void tally_reserve(Tally *tally, size_t register_count) {
    if (register_count > tally->register_count)
        resize(tally, register_count * 2, tally->width);
}

void tally_execute(Tally *tally, const Instruction *code, size_t length) {
    for (const Instruction *end = code + length; code < end; code++) {
        const size_t width = tally->width;
        const mp_limb_t *source = tally->registers + code->source * width;
        mp_limb_t *target = tally->registers + code->target * width;
        if (code->verb == DO_EMIT) {
            if (width == 1 && tally->total.count > 0 &&
                tally->total.at[0] <= GMP_NUMB_MAX - *source)
                tally->total.at[0] += *source;
            else
                natural_add(&tally->total, source, width);
        } else if (code->verb != DO_APPEND) {
            if (width == 1)
                *target = *source;
            else
                mpn_copyi(target, source, (mp_size_t)width);
        } else if (width == 1 ? __builtin_add_overflow(*target, *source, target)
                              : mpn_add_n(target, target, source, (mp_size_t)width) != 0) {
            resize(tally, tally->register_count, width + width / 2 + 1);
            tally->registers[code->target * tally->width + width] = 1;
        }
    }
}

void tally_describe(const Tally *tally, uint32_t source, Ids *out) {
    const mp_limb_t *limbs = tally->registers + source * tally->width;
    const size_t count = significant(limbs, tally->width);
    PUSH(*out, (uint32_t)count);
    for (size_t i = 0; i < count; i++)
        ids_append(out,
                   (const uint32_t[]){(uint32_t)((uint64_t)limbs[i] >> 32), (uint32_t)limbs[i]}, 2);
}
