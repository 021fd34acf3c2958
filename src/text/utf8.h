/* Letters, which are Unicode scalar values, and their encoding. Text inside the program is always
 * valid UTF-8 (reader.h sees to that), so nothing here checks. */
#ifndef SPANLAB_TEXT_UTF8_H
#define SPANLAB_TEXT_UTF8_H

#include "base/buffer.h"

typedef uint32_t Letter;
#define LAST_LETTER ((Letter)0x10FFFF)
#define NO_LETTER ((Letter)UINT32_MAX)

/* UTF-16 spells the letters past U+FFFF with two of these code points. They are no letters. */
enum { FIRST_SURROGATE = 0xD800, FIRST_LOW_SURROGATE = 0xDC00, LAST_SURROGATE = 0xDFFF };

static inline bool is_letter(uint64_t code) {
    return code <= LAST_LETTER && (code < FIRST_SURROGATE || code > LAST_SURROGATE);
}

static inline bool letter_is_ascii(Letter letter) {
    return letter < 0x80;
}

/* A letter is one lead byte, 0xxxxxxx, 110xxxxx, 1110xxxx or 11110xxx, and then as many
 * continuation bytes, 10xxxxxx, as make one, two, three or four bytes. The x are its bits. */
static inline bool utf8_is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

/* The number of bytes in the letter that starts with `lead`. */
static inline size_t utf8_length(uint8_t lead) {
    if (lead < 0xC0)
        return 1;
    if (lead < 0xE0)
        return 2;
    return lead < 0xF0 ? 3 : 4;
}

static inline Letter utf8_decode(const uint8_t *bytes) {
    const Letter lead = bytes[0];
    if (lead < 0x80)
        return lead;
    const Letter second = bytes[1] & 0x3FU;
    if (lead < 0xE0)
        return (lead & 0x1F) << 6 | second;
    const Letter third = bytes[2] & 0x3FU;
    if (lead < 0xF0)
        return (lead & 0x0F) << 12 | second << 6 | third;
    return (lead & 0x07) << 18 | second << 12 | third << 6 | (bytes[3] & 0x3FU);
}

/* Reads the letter at `*offset` and moves past it. */
static inline Letter utf8_next(const char *text, size_t *offset) {
    const uint8_t *bytes = (const uint8_t *)text + *offset;
    *offset += utf8_length(*bytes);
    return utf8_decode(bytes);
}

/* Returns the number of bytes. What is no letter becomes U+FFFD. */
size_t utf8_encode(Letter letter, uint8_t bytes[4]);
void put_letter(Buffer *out, Letter letter);
/* For text from outside, such as a path or an argument: stray bytes are read as Windows-1252. */
const char *utf8_repair(const char *text);
Letter letter_of_windows_1252(uint8_t byte);

#endif
