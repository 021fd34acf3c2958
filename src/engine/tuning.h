/* The fast engine's sizes and switches. None of them changes a result or its order; tests set
 * them to force each strategy and to bring the edges of caches and blocks close. */
#ifndef SPANLAB_ENGINE_TUNING_H
#define SPANLAB_ENGINE_TUNING_H

#include <stdbool.h>
#include <stddef.h>

typedef struct {
    enum { PREFILTER_IF_USEFUL, PREFILTER_NEVER, PREFILTER_ALWAYS } prefilter;
    bool glide;         /* cross stretches without a match by the table alone */
    size_t table_bytes; /* for configurations, a thread */
    size_t cache_bytes; /* for run states, a thread */
    size_t block_bytes; /* of input, a turn */
    size_t warm_up_bytes;
    size_t output_bytes;  /* a thread may hold before its turn */
    size_t collect_nodes; /* the least number of nodes worth collecting */
} Tuning;

#define DEFAULT_TUNING                                                                             \
    { PREFILTER_IF_USEFUL, true, 10 << 20, 12 << 20, 256 << 10, 4 << 10, 4 << 20, 4096 }

extern Tuning tuning;

#endif
