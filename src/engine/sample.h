/* Different mappings drawn at random, so that every set of that many is as likely as any other. */
#ifndef SPANLAB_ENGINE_SAMPLE_H
#define SPANLAB_ENGINE_SAMPLE_H

#include "engine/lister.h"

typedef struct {
    RowVector rows; /* by lines and then by spans; all of them, if there are no more than wanted */
    Natural total;  /* the number of mappings that they were drawn from, to some 8 digits if it is
                       beyond 2⁵³ */
} Sampled;

/* In the current region. The same seed gives the same rows. */
Sampled sample_mappings(Lister *lister, const Text *document, size_t wanted, uint64_t seed);

#endif
