/* Turns the match paths after a cut into a pattern for teddy.h, by following them byte by byte.
 *
 * All paths start in one bucket. Where those of a bucket can take several edges, each edge gets a
 * bucket of its own, which inherits the bytes so far. When the eight are used up, edges share, and
 * their bytes blur. A bucket in which some path may have accepted allows every byte from there on.
 * So the pattern allows all that a path can read, and as little else as it can.
 *
 * For "ca" ("t" | "r" "d"), bucket 0 is c, a, t and anything, and bucket 1 is c, a, r, d and
 * anything.
 */
#include "engine/match_paths.h"

#include <string.h>

enum { LONGEST_LETTER = 4 };

/* A path that is in a state at the start of a letter. */
typedef struct {
    uint32_t state, bucket;
} PathEnd;

typedef struct {
    MatchPaths *paths;
    TeddyPattern *pattern;
    /* In the text, in bytes. If that is ASCII, then `.` takes one byte, and blurs no others. */
    size_t longest_letter;
    VEC(PathEnd) ends[TEDDY_BYTES]; /* by offset */
    unsigned bucket_count;
} PathFollower;

static BucketSet only(unsigned bucket) {
    return (BucketSet)(1U << bucket);
}

/* Choosing a prefilter fills dozens of patterns, which shows in the time of a short search. So the
 * sets of eight bytes are changed at once. */
typedef uint64_t EightSets;
#define IN_EACH_OF_EIGHT ((EightSets)0x0101010101010101U)

static EightSets load_eight(const BucketSet *sets) {
    EightSets eight;
    memcpy(&eight, sets, sizeof eight);
    return eight;
}

static void store_eight(BucketSet *sets, EightSets eight) {
    memcpy(sets, &eight, sizeof eight);
}

static void allow(TeddyPattern *pattern, size_t offset, unsigned first, unsigned last,
                  BucketSet buckets) {
    if (offset >= TEDDY_BYTES)
        return;
    BucketSet *allowed = pattern->buckets[offset];
    unsigned byte = first;
    for (; byte + sizeof(EightSets) <= last + 1; byte += sizeof(EightSets))
        store_eight(allowed + byte, load_eight(allowed + byte) | buckets * IN_EACH_OF_EIGHT);
    for (; byte <= last; byte++)
        allowed[byte] |= buckets;
}

/* Allows a range of letters whose encodings all have `length` bytes. Once the encodings of its ends
 * have differed, any continuation byte can follow. */
static void allow_range(TeddyPattern *pattern, size_t offset, LetterRange range, size_t length,
                        BucketSet buckets) {
    uint8_t first[LONGEST_LETTER];
    uint8_t last[LONGEST_LETTER];
    utf8_encode(range.first, first);
    utf8_encode(range.last, last);
    for (size_t k = 0; k < length; k++) {
        if (memcmp(first, last, k) == 0)
            allow(pattern, offset + k, first[k], last[k], buckets);
        else
            allow(pattern, offset + k, 0x80, 0xBF, buckets);
    }
}

/* Allows the edge's letters at an offset, and notes where the path is after each length of them. */
static void follow_edge(PathFollower *follower, size_t offset, const Edge *edge, unsigned bucket) {
    static const LetterRange of_length[LONGEST_LETTER] = {
        {0, 0x7F}, {0x80, 0x7FF}, {0x800, 0xFFFF}, {0x10000, LAST_LETTER}};
    const CharSet *letters = edge->label.letters;
    for (size_t length = 1; length <= follower->longest_letter; length++) {
        bool occurs = false;
        for (size_t i = 0; i < letters->count; i++) {
            const LetterRange range = {MAX(letters->ranges[i].first, of_length[length - 1].first),
                                       MIN(letters->ranges[i].last, of_length[length - 1].last)};
            if (range.first > range.last)
                continue;
            allow_range(follower->pattern, offset, range, length, only(bucket));
            occurs = true;
        }
        if (occurs && offset + length < TEDDY_BYTES)
            PUSH(follower->ends[offset + length], {edge->to, bucket});
    }
}

/* A new bucket that allows the same bytes as `bucket` before `offset`. */
static unsigned split_bucket(PathFollower *follower, unsigned bucket, size_t offset) {
    const unsigned twin = follower->bucket_count++;
    for (size_t earlier = 0; earlier < offset; earlier++)
        for (unsigned byte = 0; byte < 256; byte += sizeof(EightSets)) {
            BucketSet *allowed = &follower->pattern->buckets[earlier][byte];
            const EightSets sets = load_eight(allowed);
            store_eight(allowed, sets | (sets >> bucket & IN_EACH_OF_EIGHT) << twin);
        }
    return twin;
}

/* The states from which the paths of a bucket can read a letter that starts at this offset. */
static Ids states_at(PathFollower *follower, size_t offset, unsigned bucket) {
    Ids states = {0};
    EACH (end, follower->ends[offset])
        if (end->bucket == bucket)
            PUSH(states, end->state);
    close_over(follower->paths->automaton, VIA_NO_LETTER, &states, &follower->paths->visited);
    return states;
}

/* Follows the paths of one bucket by one letter. Says false if the bucket ends here instead: if a
 * path may accept, or if they are so many that their bytes would tell nothing. */
static bool extend_bucket(PathFollower *follower, size_t offset, unsigned bucket) {
    enum { MOST_STATES = 4096 };
    const Automaton *automaton = follower->paths->automaton;
    const Ids states = states_at(follower, offset, bucket);
    if (states.count > MOST_STATES)
        return false;
    for (size_t i = 0; i < states.count; i++)
        if (automaton->final[states.at[i]])
            return false;
    /* Edges are dealt out in turn to the bucket and its twins. */
    unsigned family[TEDDY_BUCKETS] = {bucket};
    size_t members = 1;
    size_t dealt = 0;
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i]) {
            if (edge->label.kind != LABEL_LETTERS)
                continue;
            if (dealt == members && follower->bucket_count < TEDDY_BUCKETS)
                family[members++] = split_bucket(follower, bucket, offset);
            follow_edge(follower, offset, edge, family[dealt % members]);
            dealt++;
        }
    return true;
}

bool match_bytes_after(MatchPaths *paths, State cut, bool ascii, TeddyPattern *pattern) {
    PathFollower follower = {.paths = paths,
                             .pattern = pattern,
                             .longest_letter = ascii ? 1 : LONGEST_LETTER,
                             .bucket_count = 1};
    PUSH(follower.ends[0], {cut, 0});
    BucketSet ended = 0;
    for (size_t offset = 0; offset < TEDDY_BYTES; offset++) {
        const unsigned bucket_count = follower.bucket_count; /* new ones have this letter already */
        for (unsigned bucket = 0; bucket < bucket_count; bucket++)
            if ((ended & only(bucket)) == 0 && !extend_bucket(&follower, offset, bucket))
                ended |= only(bucket);
        if (offset == 0 && ended != 0)
            return false;
        allow(pattern, offset, 0, 0xFF, ended);
    }
    return true;
}
