/* Skipping text that can hold no match. A factor is a few bytes that every match contains, such as
 * the `=` of (\w+)=(\S*), and a vector search finds it much faster than marks are made. */
#ifndef SPANLAB_WINNER_FACTOR_H
#define SPANLAB_WINNER_FACTOR_H

#include "engine/teddy.h"
#include "winner/survey.h"

typedef struct {
    TeddyPattern pattern;
    bool precedes[UINT8_MAX + 1]; /* the bytes that a match can have before its factor */
} Factor;

/* The rarest in text like the sample, or NULL if none is rare enough to pay. */
const Factor *factor_choose(const Survey *survey, bool lines, const uint8_t *sample, size_t size);

/* No match starts from `from` up to the start of the result. Its end is the first place where the
 * factor is, or may be once more text has come. Both are between letters, and the time is in
 * proportion to the distance to that end. */
Span factor_find(const Factor *factor, const Text *text, Pos from, Pos limit);

#endif
