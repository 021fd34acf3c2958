/* The search for the next mark with a flag (backward.h), which is how the walk crosses a field and
 * how the search crosses text without a match.
 *
 * Each flag of all marks is gathered into a row of bits. The end of a field is then a load, a shift
 * and a count of zeros away, and no loop ends where the processor cannot foresee it. */
#ifndef SPANLAB_WINNER_FLAGS_H
#define SPANLAB_WINNER_FLAGS_H

#include "winner/backward.h"

#include <string.h>

/* Marks are gathered in groups of so many. */
enum { FLAGS_AT_ONCE = 32 };

/* The bytes for the flags of so many marks, with room to read a word from the last of them. */
static inline size_t flag_bytes(size_t marks) {
    return (marks + FLAGS_AT_ONCE) / 8 + sizeof(uint64_t);
}

/* For a multiple of FLAGS_AT_ONCE marks. Each flag has a row of bytes, `stride` after that of the
 * flag before, and bit i % 8 of its byte i / 8 becomes that flag of mark i. */
void gather_flags(const MarkRow *rows, size_t count, uint8_t *flags, size_t stride);

/* The first index from this one on whose flag is set. There must be one. */
static inline size_t find_flag(const uint8_t *flags, size_t index) {
    enum { SURELY_IN_WORD = 56 };
    for (;; index += SURELY_IN_WORD) {
        uint64_t word;
        memcpy(&word, flags + index / 8, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        word = __builtin_bswap64(word);
#endif
        word >>= index % 8;
        if (__builtin_expect(word != 0, true))
            return index + (size_t)__builtin_ctzll(word);
    }
}

#endif
