/* Teddy, the vector search for several literals at once, here for sequences of sets of bytes.
 *
 * A vector shuffle looks up many values at once in a table of 16 entries. A byte has 256 values, so
 * it is split into nibbles, and each is looked up in a table of the buckets that allow it. The AND
 * of the two has every bucket that allows the byte, and perhaps some more. That is done at a few
 * offsets, the probes, and the results are ANDed again. Only where a bucket is left is the whole
 * pattern tested, byte by byte. So the probes can cost time, but never lose a match.
 *
 * Say bucket 0 allows `a` (0x61) and `r` (0x72) at a probe. Its low nibbles are 1 and 2, and its
 * high ones 6 and 7. So `b` (0x62) and `q` (0x71) pass too, and the full test rejects them.
 *
 * Teddy probes the first bytes. Here the probes are those offsets whose bytes are rarest in the
 * text at hand. */
#include "engine/teddy.h"

#include "base/task.h"
#include "text/bytes.h"
#include "text/vector.h"

#include <string.h>

/* ---- Choosing the probes ---- */

/* The chance that a random place passes some test. */
typedef struct {
    double in_bucket[TEDDY_BUCKETS];
    double in_any;
} Chances;

static const Chances always = {{1, 1, 1, 1, 1, 1, 1, 1}, 1};

static NibbleMasks masks_of(const BucketSet allowed[256]) {
    NibbleMasks masks = {{0}, {0}};
    for (size_t high = 0; high < 16; high++) {
        BucketSet of_row = 0;
        for (size_t low = 0; low < 16; low++) {
            masks.low[low] |= allowed[high * 16 + low];
            of_row |= allowed[high * 16 + low];
        }
        masks.high[high] = of_row;
    }
    return masks;
}

/* Neighbouring bytes are mostly allowed by the same buckets, so they are booked together. */
static Chances chances_of(const BucketSet allowed[256], const double frequencies[256]) {
    Chances chances = {{0}, 0};
    for (unsigned byte = 0; byte < 256;) {
        const BucketSet set = allowed[byte];
        if (set == 0) {
            byte++;
            continue;
        }
        double share = 0;
        for (; byte < 256 && allowed[byte] == set; byte++)
            share += frequencies[byte];
        chances.in_any += share;
        for (unsigned bucket = 0; bucket < TEDDY_BUCKETS; bucket++)
            if ((set >> bucket & 1) != 0)
                chances.in_bucket[bucket] += share;
    }
    return chances;
}

/* The same for a probe, which lets some more bytes pass. */
static Chances chances_of_probe(const BucketSet allowed[256], const double frequencies[256]) {
    const NibbleMasks masks = masks_of(allowed);
    BucketSet passed[256];
    for (unsigned byte = 0; byte < 256; byte++)
        passed[byte] = masks.low[byte % 16] & masks.high[byte / 16];
    return chances_of(passed, frequencies);
}

static Chances both(Chances left, const Chances *right) {
    for (size_t bucket = 0; bucket < TEDDY_BUCKETS; bucket++)
        left.in_bucket[bucket] *= right->in_bucket[bucket];
    left.in_any *= right->in_any;
    return left;
}

/* Two upper bounds on the chance that some bucket passes. The sum is too high where buckets
 * overlap, and `in_any` where each test is passed by another bucket. */
static double overall(Chances chances) {
    double sum = 0;
    for (size_t bucket = 0; bucket < TEDDY_BUCKETS; bucket++)
        sum += chances.in_bucket[bucket];
    return MIN(sum, chances.in_any);
}

/* Two probes are faster than four. They do if they let hardly more pass than really match. */
static bool two_probes_suffice(double chance_of_passing, double chance_of_match) {
    const double negligible = 3e-4;
    return chance_of_passing < negligible + 1.25 * chance_of_match;
}

/* Takes, one by one, the offset that lets the fewest places pass together with those before.
 * Returns the chance of passing them all. */
static double choose_probes(TeddyPattern *pattern, Chances of_probe[TEDDY_BYTES],
                            double chance_of_match) {
    Chances passing = always;
    for (size_t probe = 0; probe < TEDDY_PROBES; probe++) {
        if (probe == 2 && two_probes_suffice(overall(passing), chance_of_match))
            break;
        size_t best = 0;
        for (size_t offset = 1; offset < pattern->length; offset++)
            if (overall(both(passing, &of_probe[offset])) < overall(both(passing, &of_probe[best])))
                best = offset;
        passing = both(passing, &of_probe[best]);
        of_probe[best] = always; /* testing it again would tell nothing new */
        pattern->probes[probe] = best;
        pattern->masks[probe] = masks_of(pattern->buckets[best]);
        pattern->probe_count = probe + 1;
    }
    return overall(passing);
}

TeddyChances teddy_prepare(TeddyPattern *pattern, const double frequencies[256]) {
    Chances of_probe[TEDDY_BYTES];
    Chances matching = always;
    Chances exact = always;
    /* The bytes inside a field, as after the bracket of \[[^]]*\], would reject next to nothing. */
    const double worth_testing = 0.9;
    pattern->length = 1;
    pattern->uses_vectors = vectors_enabled();
    for (size_t offset = 0; offset < TEDDY_BYTES; offset++) {
        const BucketSet *allowed = pattern->buckets[offset];
        if (offset > 0 && memcmp(allowed, pattern->buckets[offset - 1], 256) == 0) {
            of_probe[offset] = of_probe[offset - 1];
        } else {
            exact = chances_of(allowed, frequencies);
            of_probe[offset] = chances_of_probe(allowed, frequencies);
        }
        const Chances further = both(matching, &exact);
        if (overall(further) < worth_testing * overall(matching))
            pattern->length = offset + 1;
        matching = further;
    }
    const double of_match = overall(matching);
    return (TeddyChances){of_match, choose_probes(pattern, of_probe, of_match)};
}

/* ---- Searching ---- */

/* Stopping at the first wrong byte would cost more, as a branch that cannot be predicted. */
static inline bool matches(const TeddyPattern *pattern, const uint8_t *at) {
    unsigned alive = 0xFF;
    for (size_t offset = 0; offset < pattern->length; offset++)
        alive &= pattern->buckets[offset][at[offset]];
    return alive != 0;
}

#ifdef WITH_VECTORS
/* Stops at a match, or where less than a vector of places up to `last` is left. It is inlined for
 * each `count`, so that all tables stay in the processor's registers. */
WITH_VECTORS __attribute__((always_inline)) static inline const uint8_t *
find_by_probes(const TeddyPattern *pattern, const uint8_t *at, const uint8_t *last, size_t count) {
    Vector low[TEDDY_PROBES];
    Vector high[TEDDY_PROBES];
    size_t offsets[TEDDY_PROBES];
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        low[i] = vector_table(pattern->masks[i].low);
        high[i] = vector_table(pattern->masks[i].high);
        offsets[i] = pattern->probes[i];
    }
    for (; last - at >= VECTOR_BYTES; at += VECTOR_BYTES) {
        Vector alive = vector_splat(0xFF); /* for each place, the buckets that are left */
#pragma GCC unroll 4
        for (size_t i = 0; i < count; i++) {
            const Vector bytes = vector_load(at + offsets[i]);
            alive &= vector_by_low_nibble(low[i], bytes) & vector_by_high_nibble(high[i], bytes);
        }
        for (uint32_t places = vector_nonzero_bits(alive); places != 0; places &= places - 1)
            if (matches(pattern, at + __builtin_ctz(places)))
                return at + __builtin_ctz(places);
    }
    return at;
}

WITH_VECTORS static const uint8_t *find_by_vectors(const TeddyPattern *pattern, const uint8_t *at,
                                                   const uint8_t *last) {
    if (pattern->probe_count == 2)
        return find_by_probes(pattern, at, last, 2);
    return find_by_probes(pattern, at, last, TEDDY_PROBES);
}

_Static_assert((int)VECTOR_BYTES <= (int)TEDDY_VECTOR_BYTES, "callers leave room for one vector");
#endif

const uint8_t *teddy_find(const TeddyPattern *pattern, const uint8_t *at, const uint8_t *end) {
    if ((size_t)(end - at) < pattern->length)
        return at;
    const uint8_t *last = end - pattern->length; /* the last place where a match would fit */
#ifdef WITH_VECTORS
    if (pattern->uses_vectors) {
        at = find_by_vectors(pattern, at, last);
        if (last - at >= VECTOR_BYTES)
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
