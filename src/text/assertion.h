/* Assertions, such as ^ and \b: they read nothing, and look at one letter on each side of a
 * position. What they can tell about a letter is its Side, so an automaton needs to remember only
 * the side of the last letter to decide them. */
#ifndef SPANLAB_TEXT_ASSERTION_H
#define SPANLAB_TEXT_ASSERTION_H

#include "text/charset.h"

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
    SIDE_WORD,         /* a letter of \w */
    SIDE_UNICODE_WORD, /* one that \w takes only under flag u */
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
