#include "base/random.h"

#include <time.h>
#include <unistd.h>

/* The lowest words would make the small remainders a little more likely, so they are drawn again.
 */
uint64_t random_below(Random *random, uint64_t bound) {
    const uint64_t unfair = (0 - bound) % bound;
    uint64_t word = random_word(random);
    while (word < unfair)
        word = random_word(random);
    return word % bound;
}

double random_fraction(Random *random) {
    enum { SPARE_BITS = 64 - 53 };
    return (double)((random_word(random) >> SPARE_BITS) + 1) * 0x1p-53;
}

/* Each bit stands for a random number between 0 and 1, which is compared with the probability one
 * binary digit at a time. A digit decides half of those that are left, so about seven will do. */
uint64_t random_bits(Random *random, double probability) {
    uint64_t below = 0;
    uint64_t undecided = UINT64_MAX;
    while (undecided != 0) {
        const uint64_t digits = random_word(random);
        probability *= 2;
        if (probability >= 1) {
            probability -= 1;
            below |= undecided & ~digits;
            undecided &= digits;
        } else {
            undecided &= ~digits;
        }
    }
    return below;
}

uint64_t fresh_seed(void) {
    struct timespec now = {0};
    clock_gettime(CLOCK_REALTIME, &now);
    Random mixer = {(uint64_t)now.tv_sec << 30 ^ (uint64_t)now.tv_nsec};
    return random_word(&mixer) ^ (uint64_t)getpid();
}
