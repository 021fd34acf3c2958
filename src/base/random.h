/* Pseudo-random numbers that are the same for one seed on every system, which rand() is not. They
 * are for sampling, and no good for secrets. */
#ifndef SPANLAB_BASE_RANDOM_H
#define SPANLAB_BASE_RANDOM_H

#include <stdint.h>

typedef struct {
    uint64_t state; /* any seed */
} Random;

/* Steele, Lea and Flood's SplitMix64: a counter, scrambled. */
static inline uint64_t random_word(Random *random) {
    random->state += 0x9E3779B97F4A7C15U;
    uint64_t word = random->state;
    word = (word ^ word >> 30) * 0xBF58476D1CE4E5B9U;
    word = (word ^ word >> 27) * 0x94D049BB133111EBU;
    return word ^ word >> 31;
}

/* Each number below the bound is as likely as any other. The bound is not 0. */
uint64_t random_below(Random *random, uint64_t bound);
/* A number above 0 and at most 1. */
double random_fraction(Random *random);
/* A word in which each bit is set with this probability, whatever the others are. */
uint64_t random_bits(Random *random, double probability);
/* One that differs from call to call. */
uint64_t fresh_seed(void);

#endif
