/* Sets of letters that have names: Unicode properties, POSIX classes, and \d, \s and \w.
 *
 * Engines disagree on many of them, so each function asks whose reading is meant. */
#ifndef SPANLAB_TEXT_PROPERTIES_H
#define SPANLAB_TEXT_PROPERTIES_H

#include "text/charset.h"

typedef enum {
    READING_ASCII,     /* spanlab's own, and PCRE2's, without flag u */
    READING_UNICODE,   /* spanlab's own under flag u */
    READING_PCRE_UCP,  /* PCRE2's under (*UCP) */
    READING_ONIGURUMA, /* always Unicode */
} ClassReading;

/* A general category, script or binary property, as in \p{…}; NULL for an unknown name. Case,
 * spaces, `_` and `-` mean nothing in a name. A bare script is `sc=`, not `scx=`. */
const CharSet *charset_property(const char *name);
/* The same in PCRE2, where a bare script is `scx=`, and which has \p{Xan} and its like. */
const CharSet *charset_pcre_property(const char *name);
/* The same in Oniguruma, which has the POSIX classes too, and blocks, as in \p{InArrows}. */
const CharSet *charset_oniguruma_property(const char *name);

/* A class such as [:alpha:]; NULL for an unknown name. */
const CharSet *charset_posix(const char *name, ClassReading reading);
/* \d, \w or \s, by its letter, in spanlab's own reading. */
const CharSet *charset_shorthand(char letter, bool unicode);
/* The same in any reading. */
const CharSet *charset_shorthand_in(char letter, ClassReading reading);
/* Oniguruma's \w outside brackets, which its \b goes by: a little more than its [\w]. */
const CharSet *charset_oniguruma_word(void);
/* Whether \w takes the letter under flag u. */
bool letter_is_word(Letter letter);
/* PCRE2's \h and \v. */
const CharSet *charset_horizontal_space(void);
const CharSet *charset_vertical_space(void);

#endif
