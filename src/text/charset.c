#include "text/charset.h"

#include <string.h>
#include <unictype.h>

/* The ranges must be in the form that a set has. */
static const CharSet *wrap(const LetterRanges *ranges) {
    CharSet *set = NEW(CharSet);
    *set = (CharSet){ranges->at, ranges->count};
    return set;
}

/* Adds a range that starts no earlier than the last one, and merges the two if they touch. */
static void append_range(LetterRanges *sorted, Letter first, Letter last) {
    if (first > last)
        return;
    if (sorted->count > 0 && first <= LAST(*sorted).last + 1)
        LAST(*sorted).last = MAX(LAST(*sorted).last, last);
    else
        PUSH(*sorted, {first, last});
}

static int compare_ranges(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(((const LetterRange *)left)->first, ((const LetterRange *)right)->first);
}

const CharSet *charset_of_ranges(LetterRanges *ranges) {
    sort(ranges->at, ranges->count, sizeof(LetterRange), compare_ranges, NULL);
    /* First all that lies below the surrogates, and then all that lies above. */
    LetterRanges merged = {0};
    for (size_t i = 0; i < ranges->count; i++)
        append_range(&merged, ranges->at[i].first, MIN(ranges->at[i].last, FIRST_SURROGATE - 1));
    for (size_t i = 0; i < ranges->count; i++)
        append_range(&merged, MAX(ranges->at[i].first, LAST_SURROGATE + 1), ranges->at[i].last);
    return wrap(&merged);
}

void ranges_add_set(LetterRanges *ranges, const CharSet *set) {
    for (size_t i = 0; i < set->count; i++)
        PUSH(*ranges, set->ranges[i]);
}

const CharSet *charset_range(Letter first, Letter last) {
    LetterRange range = {first, last};
    return charset_of_ranges(&(LetterRanges){&range, 1, 1});
}

typedef struct {
    CharSet set;
    LetterRange range;
} Single;

/* A list of words has a set for each letter, so those of ASCII are made only once. */
#define SINGLE(letter)                                                                             \
    {                                                                                              \
        {&ascii_singles[letter].range, 1}, {                                                       \
            letter, letter                                                                         \
        }                                                                                          \
    }
#define FOUR_SINGLES(first)                                                                        \
    SINGLE(first), SINGLE((first) + 1), SINGLE((first) + 2), SINGLE((first) + 3)
#define SIXTEEN_SINGLES(first)                                                                     \
    FOUR_SINGLES(first), FOUR_SINGLES((first) + 4), FOUR_SINGLES((first) + 8),                     \
        FOUR_SINGLES((first) + 12)
static const Single ascii_singles[0x80] = {
    SIXTEEN_SINGLES(0x00), SIXTEEN_SINGLES(0x10), SIXTEEN_SINGLES(0x20), SIXTEEN_SINGLES(0x30),
    SIXTEEN_SINGLES(0x40), SIXTEEN_SINGLES(0x50), SIXTEEN_SINGLES(0x60), SIXTEEN_SINGLES(0x70)};

const CharSet *charset_letter(Letter letter) {
    if (letter < COUNT_OF(ascii_singles))
        return &ascii_singles[letter].set;
    Single *single = NEW(Single);
    *single = (Single){{&single->range, 1}, {letter, letter}};
    return &single->set;
}

const CharSet *charset_all(void) {
    static const LetterRange ranges[] = {{0, FIRST_SURROGATE - 1},
                                         {LAST_SURROGATE + 1, LAST_LETTER}};
    static const CharSet all = {ranges, COUNT_OF(ranges)};
    return &all;
}

const CharSet *charset_none(void) {
    static const CharSet none = {NULL, 0};
    return &none;
}

const CharSet *charset_copy(const CharSet *set) {
    return wrap(
        &(LetterRanges){duplicate(set->ranges, set->count, sizeof(LetterRange)), set->count, 0});
}

const CharSet *charset_union(const CharSet *left, const CharSet *right) {
    if (left->count == 0)
        return right;
    if (right->count == 0)
        return left;
    LetterRanges both = {0};
    ranges_add_set(&both, left);
    ranges_add_set(&both, right);
    return charset_of_ranges(&both);
}

/* Walks both lists at once, and says whether they share a letter. It appends all that they share to
 * `common`, or stops at the first if that is NULL. */
static bool intersect(const CharSet *left, const CharSet *right, LetterRanges *common) {
    for (size_t i = 0, j = 0; i < left->count && j < right->count;) {
        const LetterRange a = left->ranges[i];
        const LetterRange b = right->ranges[j];
        if (a.first <= b.last && b.first <= a.last) {
            if (common == NULL)
                return true;
            append_range(common, MAX(a.first, b.first), MIN(a.last, b.last));
        }
        /* The range that ends first cannot meet a later one of the other list. */
        if (a.last <= b.last)
            i++;
        if (b.last <= a.last)
            j++;
    }
    return common != NULL && common->count > 0;
}

const CharSet *charset_intersection(const CharSet *left, const CharSet *right) {
    if (left == right || charset_is_all(right))
        return left;
    if (charset_is_all(left))
        return right;
    LetterRanges common = {0};
    return intersect(left, right, &common) ? wrap(&common) : charset_none();
}

bool charset_overlaps(const CharSet *left, const CharSet *right) {
    return intersect(left, right, NULL);
}

const CharSet *charset_complement(const CharSet *set) {
    LetterRanges gaps = {0};
    Letter next = 0;
    for (size_t i = 0; i < set->count; i++) {
        if (set->ranges[i].first > next)
            PUSH(gaps, {next, set->ranges[i].first - 1});
        next = set->ranges[i].last + 1;
    }
    if (next <= LAST_LETTER)
        PUSH(gaps, {next, LAST_LETTER});
    return charset_of_ranges(&gaps);
}

const CharSet *charset_difference(const CharSet *left, const CharSet *right) {
    return charset_intersection(left, charset_complement(right));
}

bool charset_has(const CharSet *set, Letter letter) {
    size_t low = 0;
    size_t high = set->count;
    while (low < high) {
        const size_t middle = (low + high) / 2;
        if (set->ranges[middle].last < letter)
            low = middle + 1;
        else
            high = middle;
    }
    return low < set->count && set->ranges[low].first <= letter;
}

bool charset_equal(const CharSet *left, const CharSet *right) {
    return left->count == right->count &&
           (left->count == 0 ||
            memcmp(left->ranges, right->ranges, left->count * sizeof(LetterRange)) == 0);
}

bool charset_is_all(const CharSet *set) {
    return charset_equal(set, charset_all());
}

Letter charset_single(const CharSet *set) {
    if (set->count != 1 || set->ranges[0].first != set->ranges[0].last)
        return NO_LETTER;
    return set->ranges[0].first;
}

/* Tiers of letters, the best for an example first: small letters, digits, capitals, punctuation
 * that needs no escape, the rest of ASCII, the newline, and accented Latin. After them come all
 * other letters that show, and last those that do not. */
static const LetterRange readable[] = {{'a', 'z'}, {'0', '9'},   {'A', 'Z'},   {'#', '['},
                                       {' ', '~'}, {'\n', '\n'}, {0xC0, 0x24F}};

uint32_t letter_awkwardness(Letter letter) {
    uint32_t tier = 0;
    while (tier < COUNT_OF(readable) &&
           (letter < readable[tier].first || letter > readable[tier].last))
        tier++;
    if (tier == COUNT_OF(readable) && (!uc_is_graph(letter) || letter < 0xC0))
        tier++;
    /* By tier, and within a tier by code point. */
    return tier * (LAST_LETTER + 1) + letter;
}

Letter charset_example(const CharSet *set) {
    INVARIANT(set->count > 0);
    Letter best = set->ranges[0].first;
    for (size_t i = 0; i < set->count; i++)
        for (size_t tier = 0; tier < COUNT_OF(readable); tier++) {
            const Letter candidate = MAX(set->ranges[i].first, readable[tier].first);
            if (candidate <= set->ranges[i].last &&
                letter_awkwardness(candidate) < letter_awkwardness(best))
                best = candidate;
        }
    return best;
}
