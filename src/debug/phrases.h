/* Positions, spans and mappings as they stand in a sentence. */
#ifndef SPANLAB_DEBUG_PHRASES_H
#define SPANLAB_DEBUG_PHRASES_H

#include "text/text.h"

/* The columns that a sentence gives to a piece of the user's text before it abbreviates. */
enum { SHORT_QUOTE = 30, USUAL_QUOTE = 40, LONG_QUOTE = 60 };

/* The offset that users see for a position. */
const char *position_text(const Text *text, Pos position, Offsets offsets);
/* `"John" (9,13)` with the text cut to about `width`; `⊥`; or `open since 9`. */
const char *span_text(const Text *text, Span span, Offsets offsets, size_t width);
/* `x = "John" (9,13), y = ⊥`, or "the empty mapping". Among many variables, those that are not
 * assigned are left out. */
const char *mapping_text(const Text *text, const Variables *variables, const Span *mapping,
                         Offsets offsets);
/* What a yes rests on: that mapping or, without variables, `it accepts "abb"`. */
const char *acceptance_text(const Text *text, const Variables *variables, const Span *mapping,
                            Offsets offsets);
/* What a sentence calls the text that it is about. */
static inline const char *text_noun(bool is_line) {
    return is_line ? "line" : "document";
}

/* The letter after a position, in quotes, or "the end of the document". */
const char *found_text(const Text *text, Pos position);

#endif
