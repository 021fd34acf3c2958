/* Named sets of letters, letter case, and the zero-width assertions that look at letters. */
#ifndef SPANLAB_TEXT_UNICODE_H
#define SPANLAB_TEXT_UNICODE_H

#include "text/charset.h"

/* A general category, script or binary property, as in \p{…}; NULL for an unknown name. */
const CharSet *charset_property(const char *name);
/* A class such as [:alpha:]; NULL for an unknown name. */
const CharSet *charset_posix(const char *name);
/* \d, \w or \s, by its letter. */
const CharSet *charset_shorthand(char letter, bool unicode);
/* The set with every other case of its letters. Only under `unicode` do ASCII letters pair with
 * others (k with the Kelvin sign). */
const CharSet *charset_caseless(const CharSet *set, bool unicode);
Letter letter_fold(Letter letter);

typedef enum {
    ASSERT_START,
    ASSERT_END,
    ASSERT_LINE_START,
    ASSERT_LINE_END,
    ASSERT_BOUNDARY,
    ASSERT_NO_BOUNDARY,
    ASSERT_UNICODE_BOUNDARY,
    ASSERT_NO_UNICODE_BOUNDARY,
} Assertion;

/* All that an assertion can tell about what stands on one side of a position. */
typedef enum {
    SIDE_OTHER,
    SIDE_EDGE, /* of the document */
    SIDE_NEWLINE,
    SIDE_WORD,
    SIDE_UNICODE_WORD,
    SIDE_COUNT,
} Side;

/* NO_LETTER is the edge of the document. */
Side side_of(Letter letter);
bool assertion_holds(Assertion assertion, Side before, Side after);
/* As a regex literal. */
const char *assertion_text(Assertion assertion);
/* For pictures and explanations, such as `\b`. */
const char *assertion_symbol(Assertion assertion);

/* `assertions` has a bit for each Assertion in use. Sides that none of them tells apart are
 * merged into SIDE_OTHER, and have no letters of their own. */
Side side_as_seen_by(unsigned assertions, Side side);
const CharSet *side_letters(unsigned assertions, Side side);

#endif
