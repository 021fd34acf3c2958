/* Letter case, for matching without regard to it. */
#ifndef SPANLAB_TEXT_CASES_H
#define SPANLAB_TEXT_CASES_H

#include "text/charset.h"

/* The one letter that stands for all the cases of this one: Unicode's simple case folding. */
Letter letter_fold(Letter letter);
/* The set with every other case of its letters. Only under `unicode` do ASCII letters pair with
 * others (k with the Kelvin sign). */
const CharSet *charset_caseless(const CharSet *set, bool unicode);

enum { LONGEST_FOLDING = 3 };

/* A letter that Unicode's full case folding turns into several, as ß into ss. */
typedef struct {
    Letter letter;
    Letter folded[LONGEST_FOLDING];
    size_t length;
} LongFolding;

typedef VEC(LongFolding) LongFoldings;

/* All of them, by ascending letter; there are about a hundred. */
LongFoldings long_foldings(void);

#endif
