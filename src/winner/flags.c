#include "winner/flags.h"

#include "text/bytes.h"
#include "text/vector.h"

#ifdef WITH_VECTORS
WITH_VECTORS static void gather_by_vectors(const MarkRow *rows, size_t count, uint8_t *flags,
                                           size_t stride) {
    for (size_t byte = 0; byte < count / 8; byte += VECTOR_BYTES / 8) {
        const Vector marks = vector_of_low_bytes(rows + byte * 8);
#pragma GCC unroll 8
        for (size_t flag = 0; flag < FLAG_COUNT; flag++) {
            const uint32_t bits = vector_bits_at(marks, (int)flag);
            /* Both kinds of processor have the lowest byte first. */
            memcpy(flags + flag * stride + byte, &bits, VECTOR_BYTES / 8);
        }
    }
}
#endif

static uint8_t eight_flags(const MarkRow *rows, size_t flag) {
    unsigned bits = 0;
    for (size_t i = 0; i < 8; i++)
        bits |= (rows[i] >> flag & 1) << i;
    return (uint8_t)bits;
}

void gather_flags(const MarkRow *rows, size_t count, uint8_t *flags, size_t stride) {
#ifdef WITH_VECTORS
    if (vectors_enabled()) {
        gather_by_vectors(rows, count, flags, stride);
        return;
    }
#endif
    for (size_t byte = 0; byte < count / 8; byte++)
        for (size_t flag = 0; flag < FLAG_COUNT; flag++)
            flags[flag * stride + byte] = eight_flags(rows + byte * 8, flag);
}
