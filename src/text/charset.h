/* Immutable sets of letters, as lists of ranges. A result may share memory with an argument. */
#ifndef SPANLAB_TEXT_CHARSET_H
#define SPANLAB_TEXT_CHARSET_H

#include "text/utf8.h"

typedef struct {
    Letter first, last;
} LetterRange;

/* Ranges are sorted, do not touch, and hold no surrogate, so equal sets have equal ranges. */
typedef struct {
    const LetterRange *ranges;
    size_t count;
} CharSet;

typedef VEC(LetterRange) LetterRanges;

/* From ranges in any order, which it reorders. */
const CharSet *charset_of_ranges(LetterRanges *ranges);
/* Appends the ranges of a set. */
void ranges_add_set(LetterRanges *ranges, const CharSet *set);
const CharSet *charset_range(Letter first, Letter last);
const CharSet *charset_letter(Letter letter);
const CharSet *charset_all(void);
const CharSet *charset_none(void);
/* A copy that shares no memory with the original. */
const CharSet *charset_copy(const CharSet *set);

const CharSet *charset_union(const CharSet *left, const CharSet *right);
const CharSet *charset_intersection(const CharSet *left, const CharSet *right);
const CharSet *charset_complement(const CharSet *set);
const CharSet *charset_difference(const CharSet *left, const CharSet *right);

bool charset_has(const CharSet *set, Letter letter);
bool charset_equal(const CharSet *left, const CharSet *right);
bool charset_is_all(const CharSet *set);
bool charset_overlaps(const CharSet *left, const CharSet *right);
/* The only member, or NO_LETTER. */
Letter charset_single(const CharSet *set);
/* The member that reads best in an example, of a set that is not empty. */
Letter charset_example(const CharSet *set);
/* Lower for letters that read better in an example. */
uint32_t letter_awkwardness(Letter letter);

#endif
