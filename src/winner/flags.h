/* The search for the next mark with a flag (backward.h), which is how the walk crosses a field and
 * how the search crosses text without a match.
 *
 * The flags of 64 marks are gathered into one word. While that lasts, the end of a field is a shift
 * and a count of zeros away, however long the field is. */
#ifndef SPANLAB_WINNER_FLAGS_H
#define SPANLAB_WINNER_FLAGS_H

#include "text/vector.h"
#include "winner/marking.h"

/* The walk inlines this, and so cannot choose at run time. It takes what every x86-64 has. */
#if defined(WITH_VECTORS) && defined(__SSE2__)
#define WITH_SIXTEEN_FLAGS

/* Four marks, each with the flag as its sign. */
static inline __m128i flags_as_signs(const MarkRow *rows, MarkRow flag) {
    return _mm_slli_epi32(_mm_loadu_si128((const __m128i *)rows), __builtin_clz(flag));
}

/* Packing with saturation keeps the signs. */
static inline uint64_t sixteen_flags(const MarkRow *rows, MarkRow flag) {
    const __m128i low = _mm_packs_epi32(flags_as_signs(rows, flag), flags_as_signs(rows + 4, flag));
    const __m128i high =
        _mm_packs_epi32(flags_as_signs(rows + 8, flag), flags_as_signs(rows + 12, flag));
    return (uint32_t)_mm_movemask_epi8(_mm_packs_epi16(low, high));
}
#elif defined(WITH_NEON)
#define WITH_SIXTEEN_FLAGS

/* Four marks, each as all ones if it has the flag. */
static inline uint16x4_t four_flags(const MarkRow *rows, MarkRow flag) {
    return vmovn_u32(vtstq_u32(vld1q_u32(rows), vdupq_n_u32(flag)));
}

static inline uint8x8_t eight_flags(const MarkRow *rows, MarkRow flag) {
    return vmovn_u16(vcombine_u16(four_flags(rows, flag), four_flags(rows + 4, flag)));
}

static inline uint64_t sixteen_flags(const MarkRow *rows, MarkRow flag) {
    return vector_top_bits(vcombine_u8(eight_flags(rows, flag), eight_flags(rows + 8, flag)));
}
#endif

static inline uint64_t gather_flags(const MarkRow *rows, MarkRow flag, bool vectors) {
#ifdef WITH_SIXTEEN_FLAGS
    if (vectors)
        return sixteen_flags(rows, flag) | sixteen_flags(rows + 16, flag) << 16 |
               sixteen_flags(rows + 32, flag) << 32 | sixteen_flags(rows + 48, flag) << 48;
#endif
    (void)vectors;
    uint64_t bits = 0;
    for (size_t i = 0; i < FLAGS_AT_ONCE; i++)
        bits |= (uint64_t)((rows[i] & flag) / flag) << i;
    return bits;
}

/* One flag of the marks of a view from `first` on. It is emptied by zeroing it. */
typedef struct {
    size_t first;
    uint64_t bits;
} FlagWord;

/* The first index from this one on, within a view, whose mark has the flag; or the one after the
 * view. */
static inline size_t find_flag(FlagWord *word, const MarkRow *rows, size_t index, MarkRow flag,
                               bool vectors) {
    const size_t passed = index - word->first;
    if (passed < FLAGS_AT_ONCE && word->bits >> passed != 0)
        return index + (size_t)__builtin_ctzll(word->bits >> passed);
    for (word->first = index;; word->first += FLAGS_AT_ONCE) {
        word->bits = gather_flags(rows + word->first, flag, vectors);
        if (word->bits != 0)
            return word->first + (size_t)__builtin_ctzll(word->bits);
    }
}

#endif
