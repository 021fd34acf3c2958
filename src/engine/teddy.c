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

/* Each probe takes time. So many do, if they let hardly more pass than really match. */
static bool probes_suffice(size_t count, double chance_of_passing, double chance_of_match) {
    const double negligible = 3e-4;
    return count >= 2 && chance_of_passing < negligible + 1.25 * chance_of_match;
}

/* Takes, one by one, the offset that lets the fewest places pass together with those before.
 * Returns the chance of passing them all. */
static double choose_probes(TeddyPattern *pattern, Chances of_probe[TEDDY_BYTES],
                            double chance_of_match) {
    Chances passing = always;
    for (size_t probe = 0; probe < TEDDY_PROBES; probe++) {
        if (probes_suffice(probe, overall(passing), chance_of_match))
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

static void note_single_bytes(TeddyPattern *pattern) {
    pattern->probes_are_bytes = true;
    for (size_t probe = 0; probe < pattern->probe_count; probe++) {
        const BucketSet *allowed = pattern->buckets[pattern->probes[probe]];
        size_t count = 0;
        for (unsigned byte = 0; byte < 256 && count < 2; byte++)
            if (allowed[byte] != 0) {
                pattern->probed_bytes[probe] = (uint8_t)byte;
                count++;
            }
        if (count != 1)
            pattern->probes_are_bytes = false;
    }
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
    const TeddyChances chances = {of_match, choose_probes(pattern, of_probe, of_match)};
    note_single_bytes(pattern);
    return chances;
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
enum { STRIDE = 2 * VECTOR_BYTES };

/* The probes of a pattern. The functions that take these are inlined for each `count` and each
 * kind, so that all stay in the processor's registers. */
typedef struct {
    size_t count;
    bool are_bytes;
    size_t offsets[TEDDY_PROBES];
    Vector low[TEDDY_PROBES], high[TEDDY_PROBES]; /* of bytes, only `low` */
} Probes;

/* For each of a vector of places, whether some bucket is left: 0 if not. */
WITH_VECTORS __attribute__((always_inline)) static inline Vector probe(const Probes *probes,
                                                                       const uint8_t *at) {
    Vector alive = vector_splat(0xFF);
#pragma GCC unroll 4
    for (size_t i = 0; i < probes->count; i++) {
        const Vector bytes = vector_load(at + probes->offsets[i]);
        if (probes->are_bytes)
            alive &= vectors_equal(bytes, probes->low[i]);
        else
            alive &= vector_by_low_nibble(probes->low[i], bytes) &
                     vector_by_high_nibble(probes->high[i], bytes);
    }
    return alive;
}

/* Returns a match, or NULL after the vectors that start before `stop`. It takes two at a time,
 * which halves the branches. */
WITH_VECTORS __attribute__((always_inline)) static inline const uint8_t *
find_by_probes(const TeddyPattern *pattern, const uint8_t **at, const uint8_t *stop, size_t count,
               bool are_bytes) {
    Probes probes;
    probes.count = count;
    probes.are_bytes = are_bytes;
#pragma GCC unroll 4
    for (size_t i = 0; i < count; i++) {
        probes.offsets[i] = pattern->probes[i];
        probes.low[i] = are_bytes ? vector_splat(pattern->probed_bytes[i])
                                  : vector_table(pattern->masks[i].low);
        probes.high[i] = vector_table(pattern->masks[i].high);
    }
    const uint8_t *here = *at;
    for (; here < stop; here += STRIDE) {
        const Vector first = probe(&probes, here);
        const Vector second = probe(&probes, here + VECTOR_BYTES);
        if (vector_nonzero_bits(first | second) == 0)
            continue;
        uint64_t places = vector_nonzero_bits(first) | (uint64_t)vector_nonzero_bits(second)
                                                           << VECTOR_BYTES;
        for (; places != 0; places &= places - 1)
            if (matches(pattern, here + __builtin_ctzll(places)))
                return here + __builtin_ctzll(places);
    }
    *at = here;
    return NULL;
}

WITH_VECTORS __attribute__((always_inline)) static inline const uint8_t *
find_by_kind(const TeddyPattern *pattern, const uint8_t **at, const uint8_t *stop, bool are_bytes) {
    if (pattern->probe_count == 2)
        return find_by_probes(pattern, at, stop, 2, are_bytes);
    if (pattern->probe_count == 3)
        return find_by_probes(pattern, at, stop, 3, are_bytes);
    return find_by_probes(pattern, at, stop, TEDDY_PROBES, are_bytes);
}

WITH_VECTORS static const uint8_t *find_by_vectors(const TeddyPattern *pattern, const uint8_t **at,
                                                   const uint8_t *stop) {
    if (pattern->probes_are_bytes)
        return find_by_kind(pattern, at, stop, true);
    return find_by_kind(pattern, at, stop, false);
}
#endif

const uint8_t *teddy_find_before(const TeddyPattern *pattern, const uint8_t *at,
                                 const uint8_t *enough, const uint8_t *end) {
    if ((size_t)(end - at) < pattern->length)
        return at;
    const uint8_t *last = end - pattern->length; /* the last place where a match would fit */
#ifdef WITH_VECTORS
    if (pattern->uses_vectors && last - at >= STRIDE) {
        const uint8_t *found = find_by_vectors(pattern, &at, MIN(enough, last - STRIDE + 1));
        if (found != NULL)
            return found;
    }
#endif
    const size_t first = pattern->probes[0];
    const size_t second = pattern->probes[1];
    for (; at <= last && at < enough; at++)
        if ((pattern->buckets[first][at[first]] & pattern->buckets[second][at[second]]) != 0 &&
            matches(pattern, at))
            break;
    return at;
}

const uint8_t *teddy_find(const TeddyPattern *pattern, const uint8_t *at, const uint8_t *end) {
    return teddy_find_before(pattern, at, end, end);
}
