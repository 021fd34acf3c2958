#include "engine/pattern.h"

#include "base/task.h"
#include "text/bytes.h"

#include <string.h>

#ifdef WITH_AVX2
#include <immintrin.h>
#endif

/* For each bucket, and last for any of them. */
typedef double Chances[PATTERN_BUCKETS + 1];
#define CERTAIN                                                                                    \
    { 1, 1, 1, 1, 1, 1, 1, 1, 1 }

static void split_into_halves(const uint8_t buckets[256], uint8_t low[16], uint8_t high[16]) {
    uint8_t columns[16] = {0};
    for (size_t row = 0; row < 16; row++) {
        uint8_t any = 0;
        for (size_t column = 0; column < 16; column++) {
            columns[column] |= buckets[row * 16 + column];
            any |= buckets[row * 16 + column];
        }
        high[row] = any;
    }
    memcpy(low, columns, sizeof columns);
}

static void add_chances(Chances chances, const uint8_t buckets[256],
                        const double frequencies[256]) {
    double by_buckets[256] = {0};
    for (unsigned byte = 0; byte < 256; byte++)
        if (buckets[byte] != 0)
            by_buckets[buckets[byte]] += frequencies[byte];
    for (unsigned set = 1; set < 256; set++)
        for (unsigned bucket = 0; by_buckets[set] > 0 && bucket <= PATTERN_BUCKETS; bucket++)
            chances[bucket] +=
                ((set | 1U << PATTERN_BUCKETS) >> bucket & 1) != 0 ? by_buckets[set] : 0;
}

static double combined(const Chances left, const Chances right) {
    double sum = 0;
    for (size_t bucket = 0; bucket < PATTERN_BUCKETS; bucket++)
        sum += left[bucket] * right[bucket];
    return MIN(sum, left[PATTERN_BUCKETS] * right[PATTERN_BUCKETS]); /* buckets may overlap */
}

/* Greedily, the offsets that together let the fewest places pass. Two are enough if they let few
 * more pass than the whole pattern, whose chance is `exact`. */
static double choose_probes(Pattern *pattern, Chances by_halves[PATTERN_BYTES], double exact) {
    Chances passing = CERTAIN;
    double chance = 1;
    for (size_t probe = 0; probe < PATTERN_PROBES; probe++) {
        size_t best = 0;
        for (size_t offset = 1; offset < pattern->length; offset++)
            if (combined(passing, by_halves[offset]) < combined(passing, by_halves[best]))
                best = offset;
        if (probe == 2 && chance < 3e-4 + 1.25 * exact)
            break;
        chance = combined(passing, by_halves[best]);
        pattern->probe_count = probe + 1;
        for (size_t bucket = 0; bucket <= PATTERN_BUCKETS; bucket++) {
            passing[bucket] *= by_halves[best][bucket];
            by_halves[best][bucket] = 1;
        }
        pattern->probes[probe] = best;
        split_into_halves(pattern->buckets[best], pattern->low[probe], pattern->high[probe]);
    }
    return chance;
}

double pattern_prepare(Pattern *pattern, const double frequencies[256], double *probe_chance) {
    Chances by_halves[PATTERN_BYTES] = {{0}};
    Chances matching = CERTAIN;
    pattern->length = 1;
    for (size_t offset = 0; offset < PATTERN_BYTES; offset++) {
        const uint8_t *buckets = pattern->buckets[offset];
        uint8_t low[16];
        uint8_t high[16];
        Chances exact = {0};
        split_into_halves(buckets, low, high);
        uint8_t widened[256];
        for (unsigned byte = 0; byte < 256; byte++)
            widened[byte] = low[byte % 16] & high[byte / 16];
        add_chances(exact, buckets, frequencies);
        add_chances(by_halves[offset], widened, frequencies);
        if (memcmp(buckets, buckets + 1, 255) != 0)
            pattern->length = offset + 1;
        for (size_t bucket = 0; bucket <= PATTERN_BUCKETS; bucket++)
            matching[bucket] *= exact[bucket];
    }
    const double chance = combined(matching, (Chances)CERTAIN);
    *probe_chance = choose_probes(pattern, by_halves, chance);
    return chance;
}

static inline bool matches(const Pattern *pattern, const uint8_t *at) {
    unsigned alive = 0xFF;
    for (size_t offset = 0; offset < pattern->length && alive != 0; offset++)
        alive &= pattern->buckets[offset][at[offset]];
    return alive != 0;
}

#ifdef WITH_AVX2
/* Stops at a match, or where fewer than 32 places up to `last` are left. */
WITH_AVX2 __attribute__((always_inline)) static inline const uint8_t *
find_by_probes(const Pattern *pattern, const uint8_t *at, const uint8_t *last, size_t count) {
    __m256i low[PATTERN_PROBES];
    __m256i high[PATTERN_PROBES];
    size_t offsets[PATTERN_PROBES];
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        low[i] = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)pattern->low[i]));
        high[i] = _mm256_broadcastsi128_si256(_mm_loadu_si128((const __m128i *)pattern->high[i]));
        offsets[i] = pattern->probes[i];
    }
    const __m256i half = _mm256_set1_epi8(0x0F);
    for (; last - at >= 32; at += 32) {
        __m256i alive = _mm256_set1_epi8(-1);
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            const __m256i bytes = _mm256_loadu_si256((const __m256i *)(at + offsets[i]));
            alive &= _mm256_shuffle_epi8(low[i], bytes & half) &
                     _mm256_shuffle_epi8(high[i], _mm256_srli_epi16(bytes, 4) & half);
        }
        unsigned places =
            ~(unsigned)_mm256_movemask_epi8(_mm256_cmpeq_epi8(alive, _mm256_setzero_si256()));
        for (; places != 0; places &= places - 1)
            if (matches(pattern, at + __builtin_ctz(places)))
                return at + __builtin_ctz(places);
    }
    return at;
}

WITH_AVX2 static const uint8_t *find_in_blocks(const Pattern *pattern, const uint8_t *at,
                                               const uint8_t *last) {
    return pattern->probe_count == 2 ? find_by_probes(pattern, at, last, 2)
                                     : find_by_probes(pattern, at, last, PATTERN_PROBES);
}
#endif

const uint8_t *pattern_find(const Pattern *pattern, const uint8_t *at, const uint8_t *end) {
    if ((size_t)(end - at) < pattern->length)
        return at;
    const uint8_t *last = end - pattern->length;
#ifdef WITH_AVX2
    if (vectors_enabled()) {
        at = find_in_blocks(pattern, at, last);
        if (last - at >= 32)
            return at;
    }
#endif
    const size_t first = pattern->probes[0];
    const size_t second = pattern->probes[1];
    for (; at <= last; at++)
        if ((pattern->buckets[first][at[first]] & pattern->buckets[second][at[second]]) != 0 &&
            matches(pattern, at))
            break;
    return at;
}
