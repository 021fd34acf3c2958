/* Threads are followed byte by byte in buckets. Where the threads of a bucket can take several
 * edges, each gets a bucket of its own for as long as there are any left. */
#include "engine/threads.h"

#include <string.h>

typedef struct {
    uint32_t state, bucket;
} Arrival;

typedef struct {
    Threads *threads;
    Pattern *pattern;
    VEC(Arrival) arrivals[PATTERN_BYTES];
    unsigned bucket_count;
    const CharSet *alphabet;
} Follower;

static void allow(Pattern *pattern, size_t offset, unsigned first, unsigned last, uint8_t buckets) {
    for (unsigned byte = first; byte <= last && offset < PATTERN_BYTES; byte++)
        pattern->buckets[offset][byte] |= buckets;
}

/* Allows the encodings of a set at an offset. Returns a bit for each length that they have. */
static unsigned allow_letters(Pattern *pattern, size_t offset, const CharSet *set,
                              uint8_t buckets) {
    static const LetterRange by_length[] = {
        {0, 0x7F}, {0x80, 0x7FF}, {0x800, 0xFFFF}, {0x10000, LAST_LETTER}};
    unsigned lengths = 0;
    for (size_t i = 0; i < set->count; i++)
        for (size_t length = 1; length <= COUNT_OF(by_length); length++) {
            const Letter first = MAX(set->ranges[i].first, by_length[length - 1].first);
            const Letter last = MIN(set->ranges[i].last, by_length[length - 1].last);
            if (first > last)
                continue;
            uint8_t low[4];
            uint8_t high[4];
            utf8_encode(first, low);
            utf8_encode(last, high);
            lengths |= 1U << length;
            for (size_t k = 0; k < length; k++) {
                const bool same_prefix = memcmp(low, high, k) == 0;
                allow(pattern, offset + k, same_prefix ? low[k] : 0x80,
                      same_prefix ? high[k] : 0xBF, buckets);
            }
        }
    return lengths;
}

static unsigned split_bucket(Follower *follower, unsigned bucket, size_t offset) {
    const unsigned twin = follower->bucket_count++;
    for (size_t earlier = 0; earlier < offset; earlier++)
        for (unsigned byte = 0; byte < 256; byte++) {
            uint8_t *buckets = &follower->pattern->buckets[earlier][byte];
            *buckets |= (uint8_t)((*buckets >> bucket & 1U) << twin);
        }
    return twin;
}

/* Follows the threads of one bucket at one offset by a letter. Says whether one may end here. */
static bool extend_bucket(Follower *follower, size_t offset, unsigned bucket) {
    const Automaton *automaton = follower->threads->automaton;
    Ids states = {0};
    for (size_t i = 0; i < follower->arrivals[offset].count; i++)
        if (follower->arrivals[offset].at[i].bucket == bucket)
            PUSH(states, follower->arrivals[offset].at[i].state);
    close_over(automaton, VIA_NO_LETTER, &states, &follower->threads->visited);
    for (size_t i = 0; i < states.count; i++)
        if (automaton->final[states.at[i]] || states.count > 4096)
            return true;
    unsigned family[PATTERN_BUCKETS] = {bucket};
    size_t members = 1;
    size_t dealt = 0;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i]) {
            if (edge->label.kind != LABEL_LETTERS)
                continue;
            if (dealt == members && follower->bucket_count < PATTERN_BUCKETS)
                family[members++] = split_bucket(follower, bucket, offset);
            const unsigned own = family[dealt++ % members];
            const unsigned lengths =
                allow_letters(follower->pattern, offset,
                              charset_intersection(edge->label.letters, follower->alphabet),
                              (uint8_t)(1U << own));
            for (size_t length = 1; length <= 4 && offset + length < PATTERN_BYTES; length++)
                if ((lengths >> length & 1) != 0)
                    PUSH(follower->arrivals[offset + length], {edge->to, own});
        }
    return false;
}

bool threads_pattern(Threads *threads, State cut, bool ascii, Pattern *pattern) {
    Follower follower = {.threads = threads,
                         .pattern = pattern,
                         .bucket_count = 1,
                         .alphabet = ascii ? charset_range(0, 0x7F) : charset_all()};
    PUSH(follower.arrivals[0], {cut, 0});
    uint8_t ended = 0;
    for (size_t offset = 0; offset < PATTERN_BYTES; offset++) {
        for (unsigned bucket = 0; bucket < PATTERN_BUCKETS; bucket++)
            if ((ended >> bucket & 1) == 0 && extend_bucket(&follower, offset, bucket))
                ended |= (uint8_t)(1U << bucket);
        if (offset == 0 && ended != 0)
            return false;
        allow(pattern, offset, 0, 0xFF, ended);
    }
    return true;
}
