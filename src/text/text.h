/* A document in memory, or the part of a streamed one that is still needed.
 *
 * Engines work with positions, which count bytes, while users see offsets, which mostly count
 * letters. To turn one into the other in constant time, a text that is not ASCII keeps the number
 * of letters before every 256th byte, and the rest are counted on the spot. */
#ifndef SPANLAB_TEXT_TEXT_H
#define SPANLAB_TEXT_TEXT_H

#include "text/mapping.h"
#include "text/utf8.h"

typedef struct {
    const uint8_t *bytes;    /* those of positions [begin, end), whole letters */
    Pos begin, end;          /* a whole document begins at 0 */
    uint64_t letters_before; /* the number of letters before `begin` */
    bool ascii;              /* if false, `marks` is filled */
    const uint64_t *marks;   /* the letters from `begin` up to each multiple of MARK_SPACING */
} Text;

enum { MARK_SPACING = 256 };
typedef VEC(uint64_t) Marks;

/* A whole document over `bytes`, which are not copied. */
const Text *text_new(const void *bytes, size_t count);
/* Sets text->marks, extending `marks`, which is empty or was made for a prefix of the text. */
void text_index(Text *text, Marks *marks);

/* The bytes from a position on, which lies between `begin` and `end`. */
static inline const uint8_t *text_at(const Text *text, Pos position) {
    return text->bytes + (position - text->begin);
}

/* The letter after or before a position, or NO_LETTER at that end of the text. */
Letter text_letter(const Text *text, Pos position);
Letter text_letter_before(const Text *text, Pos position);
/* The position one letter on or back; the text must have one. */
Pos text_next(const Text *text, Pos position);
Pos text_previous(const Text *text, Pos position);
/* Moves by up to `letters`, stopping at the ends. */
Pos text_move(const Text *text, Pos position, int64_t letters);

/* The letters between `begin` and a position, in a text that has marks. */
uint64_t text_count_letters(const Text *text, Pos position);

/* The number of letters before a position, in constant time. */
static inline uint64_t text_letters_before(const Text *text, Pos position) {
    if (text->ascii)
        return text->letters_before + (position - text->begin);
    return text->letters_before + text_count_letters(text, position);
}

/* The line that starts at `start`, without its newline. */
Span text_line(const Text *text, Pos start);
/* That part of a text as a document of its own. */
const Text *text_part(const Text *text, Span span);

/* How users number positions: letters from 1, as in the paper; letters from 0; bytes from 0. */
typedef enum { OFFSETS_PAPER, OFFSETS_CHARS, OFFSETS_BYTES } Offsets;

static inline uint64_t text_offset(const Text *text, Pos position, Offsets offsets) {
    if (offsets == OFFSETS_BYTES)
        return position;
    const uint64_t letters = text_letters_before(text, position);
    return offsets == OFFSETS_PAPER ? letters + 1 : letters;
}

/* The inverse, for a whole document; NO_POS if there is no such position. */
Pos text_position(const Text *text, uint64_t offset, Offsets offsets);

#endif
