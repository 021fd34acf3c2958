/* A fast search for places where one of eight sequences of byte sets begins. */
#ifndef SPANLAB_ENGINE_PATTERN_H
#define SPANLAB_ENGINE_PATTERN_H

#include <stddef.h>
#include <stdint.h>

enum { PATTERN_BYTES = 16, PATTERN_BUCKETS = 8, PATTERN_PROBES = 4 };

typedef struct {
    size_t length;
    uint8_t buckets[PATTERN_BYTES][256]; /* for each offset and byte, the sequences that allow it */
    /* The vector search tests a few offsets by the two halves of their bytes. */
    size_t probes[PATTERN_PROBES], probe_count;
    uint8_t low[PATTERN_PROBES][16], high[PATTERN_PROBES][16];
} Pattern;

/* Sets the length and the probes from `buckets`, given the share of each byte in a text. Returns
 * the chance of a match at a random place, and in `probe_chance` that of passing the probes. */
double pattern_prepare(Pattern *pattern, const double frequencies[256], double *probe_chance);
/* The first match from `at` on, or else the first place too near `end` to tell. */
const uint8_t *pattern_find(const Pattern *pattern, const uint8_t *at, const uint8_t *end);

#endif
