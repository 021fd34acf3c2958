/* Sets of small numbers, such as states or variables, as arrays of words: number n is bit n % 64 of
 * word n / 64. A set does not know its size, so callers keep the number of words. */
#ifndef SPANLAB_BASE_BITS_H
#define SPANLAB_BASE_BITS_H

#include "base/region.h"

typedef uint64_t Bits;

/* How many words hold the numbers below `bit_count`. */
static inline size_t bits_words(size_t bit_count) {
    return (bit_count + 63) / 64;
}

/* An empty set in the current region. */
static inline Bits *bits_new(size_t bit_count) {
    return NEW_ARRAY(Bits, bits_words(bit_count));
}

static inline bool bits_has(const Bits *set, size_t bit) {
    return (set[bit / 64] >> (bit % 64) & 1) != 0;
}

static inline void bits_add(Bits *set, size_t bit) {
    set[bit / 64] |= (Bits)1 << (bit % 64);
}

static inline void bits_remove(Bits *set, size_t bit) {
    set[bit / 64] &= ~((Bits)1 << (bit % 64));
}

/* Adds the members of `other`, and says whether `set` grew. */
static inline bool bits_unite(Bits *set, const Bits *other, size_t words) {
    Bits gained = 0;
    for (size_t i = 0; i < words; i++) {
        gained |= other[i] & ~set[i];
        set[i] |= other[i];
    }
    return gained != 0;
}

static inline bool bits_subset(const Bits *part, const Bits *whole, size_t words) {
    for (size_t i = 0; i < words; i++)
        if ((part[i] & ~whole[i]) != 0)
            return false;
    return true;
}

/* The first member from `bit` on, or SIZE_MAX. */
static inline size_t bits_next(const Bits *set, size_t words, size_t bit) {
    for (size_t i = bit / 64; i < words; i++) {
        Bits rest = set[i];
        if (i == bit / 64)
            rest &= ~(Bits)0 << (bit % 64); /* without the members before `bit` */
        if (rest != 0)
            return i * 64 + (size_t)__builtin_ctzll(rest);
    }
    return SIZE_MAX;
}

/* Loops over the members in rising order. It sees changes beyond the current one. */
#define EACH_BIT(bit, set, words)                                                                  \
    for (size_t bit = bits_next(set, words, 0); (bit) != SIZE_MAX;                                 \
         (bit) = bits_next(set, words, (bit) + 1))

#endif
