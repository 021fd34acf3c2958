/* A vector search for the places where one of eight sequences of byte sets begins. */
#ifndef SPANLAB_ENGINE_TEDDY_H
#define SPANLAB_ENGINE_TEDDY_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { TEDDY_BYTES = 16, TEDDY_BUCKETS = 8, TEDDY_PROBES = 4 };

/* Each sequence is called a bucket. A set of buckets is a byte, with a bit for each. */
typedef uint8_t BucketSet;

/* For each value of a byte's low and high four bits, the buckets that allow some byte with it. */
typedef struct {
    BucketSet low[16], high[16];
} NibbleMasks;

typedef struct {
    /* For each offset and byte, the buckets that allow it. The caller fills this in. */
    BucketSet buckets[TEDDY_BYTES][256];
    /* teddy_prepare() sets the rest. */
    size_t length;                            /* later offsets are not worth testing */
    size_t probes[TEDDY_PROBES], probe_count; /* the offsets that the vector loop tests */
    NibbleMasks masks[TEDDY_PROBES];
    /* Each probe allows just one byte, and these are they. A comparison then does for the masks. */
    bool probes_are_bytes;
    uint8_t probed_bytes[TEDDY_PROBES];
    bool uses_vectors;
} TeddyPattern;

/* The chances at a random place, if bytes were independent. */
typedef struct {
    double of_match, of_passing_probes;
} TeddyChances;

/* Chooses the probes, given the share that each byte has of a text. */
TeddyChances teddy_prepare(TeddyPattern *pattern, const double frequencies[256]);
/* The first match from `at` on, or else the first place that is too near `end` to tell. */
const uint8_t *teddy_find(const TeddyPattern *pattern, const uint8_t *at, const uint8_t *end);
/* The same, but it may stop at any place from `enough` on, where there need be no match. */
const uint8_t *teddy_find_before(const TeddyPattern *pattern, const uint8_t *at,
                                 const uint8_t *enough, const uint8_t *end);

#endif
