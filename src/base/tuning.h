/* The engines' sizes and switches, which belong to a context (context.h). None of them changes a
 * result or its order; tests set them to force each strategy and to bring the edges of caches and
 * blocks close. */
#ifndef SPANLAB_BASE_TUNING_H
#define SPANLAB_BASE_TUNING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    enum { PREFILTER_IF_USEFUL, PREFILTER_NEVER, PREFILTER_ALWAYS } prefilter;
    bool episodes;      /* read rows off the agenda where that needs no store */
    size_t table_bytes; /* for configurations, a thread */
    size_t cache_bytes; /* for run states, a thread */
    size_t block_bytes; /* of input, a turn */
    size_t warm_up_bytes;
    size_t output_bytes;       /* a thread may hold before its turn */
    size_t collect_nodes;      /* the least number of nodes worth collecting */
    bool no_vectors;           /* use the portable twin of each vector loop */
    size_t segment_bytes;      /* of text that first() and each() mark at a time; at least 1 */
    size_t lane_bytes;         /* the least that is worth one of four lanes; SIZE_MAX for never */
    size_t dictionary_letters; /* the least in a list of words that gets an automaton of its own */
} Tuning;

#define DEFAULT_TUNING                                                                             \
    ((Tuning){.prefilter = PREFILTER_IF_USEFUL,                                                    \
              .episodes = true,                                                                    \
              .table_bytes = 10 << 20,                                                             \
              .cache_bytes = 12 << 20,                                                             \
              .block_bytes = 128 << 10,                                                            \
              .warm_up_bytes = 4 << 10,                                                            \
              .output_bytes = 4 << 20,                                                             \
              .collect_nodes = 256,                                                                \
              .segment_bytes = 16 << 10,                                                           \
              .lane_bytes = 64,                                                                    \
              .dictionary_letters = 50000})

#endif
