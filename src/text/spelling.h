/* Letters, words and classes as people write and read them. Nothing that comes out of here holds a
 * control character or another letter that a terminal would hide or obey. */
#ifndef SPANLAB_TEXT_SPELLING_H
#define SPANLAB_TEXT_SPELLING_H

#include "text/charset.h"

/* Whether the letter shows as itself. The plain space does; other spaces do not. */
bool letter_is_visible(Letter letter);
/* Terminal columns. */
size_t letter_width(Letter letter);
size_t text_width(const char *text);

/* As it stands between double quotes in the language. */
void put_escaped(Buffer *out, Letter letter);
/* A word of the language, with its quotes. */
void put_quoted(Buffer *out, const void *bytes, size_t count);
char *quoted(const char *text);
/* The same, with the middle left out (and marked) to fit about `width` columns. */
void put_quoted_briefly(Buffer *out, const void *bytes, size_t count, size_t width);
/* A letter on its own, in a picture or under a cursor: ␣ for a space, ↵ for a newline. */
void put_glyph(Buffer *out, Letter letter);
/* Any text made fit for a terminal. Newlines stay; other invisible letters are spelt out. */
void put_printable(Buffer *out, const char *text, size_t count);
const char *as_printable(const char *text);
/* `text`, or its start and an ellipsis if it is wider than `width`. */
const char *abbreviated(const char *text, size_t width);

/* As an expression of the language: `"a"`, `.` or `[^,\n]`. */
const char *charset_text(const CharSet *set);
/* As a label in a picture: `a`, `Σ` or `[^,↵]`. */
const char *charset_label(const CharSet *set);

#endif
