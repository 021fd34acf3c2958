/* Text and numbers as values of JSON or fields of CSV.
 *
 * A large listing spends most of its time here. So the write_… functions neither allocate nor
 * fail, and are safe on any thread: each writes at `at`, where the caller has made the room that
 * …_ROOM names, and returns the new end. They may scribble anywhere within that room. */
#ifndef SPANLAB_RENDER_CELLS_H
#define SPANLAB_RENDER_CELLS_H

#include "base/buffer.h"

#include <string.h>

/* The most that one byte of text can grow to: \u001b in JSON, and a doubled quote in CSV. */
enum { JSON_EXPANSION = 6, CSV_EXPANSION = 2 };
#define JSON_ROOM(count) (JSON_EXPANSION * (count) + 2)
#define CSV_ROOM(count) (CSV_EXPANSION * (count) + 3)
enum { NUMBER_ROOM = 24 };

/* A string with its quotes, from valid UTF-8. Controls are escaped, those above ASCII too. */
char *write_json(char *at, const uint8_t *bytes, size_t count);

/* What a byte means to a reader of CSV: the first anywhere in a field, the second at its start. */
enum { NEEDS_QUOTES = 1, STARTS_FORMULA = 2 };
extern const uint8_t csv_traits[256];

/* A field of RFC 4180, with a `'` before what a spreadsheet would run as a formula. */
char *write_csv(char *at, const uint8_t *bytes, size_t count);

/* For a number of more than eight digits; call write_number(). */
char *write_long_number(char *at, uint64_t number);

enum { HUNDRED_MILLION = 100000000 };

/* The eight decimal digits of a number below a hundred million, one a byte, the first in the
 * lowest.
 *
 * The word is cut into ever narrower lanes, and one multiplication divides all lanes at once:
 * 12345678 becomes [1234][5678], then [12][34][56][78], then the digits. Within a lane's range,
 * n * 10486 >> 20 equals n / 100, and n * 103 >> 10 equals n / 10. */
static inline uint64_t eight_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t high_twos = (fours * 10486 >> 20) & 0x0000007F0000007FU;
    const uint64_t twos = high_twos | (fours - 100 * high_twos) << 16;
    const uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000FU;
    return tens | (twos - 10 * tens) << 8;
}

/* Writes the result of eight_digits(), less its first `skipped` digits. */
static inline char *write_digits(char *at, uint64_t digits, unsigned skipped) {
    const uint64_t ascii_zeros = 0x3030303030303030U;
    uint64_t text = (digits | ascii_zeros) >> 8 * skipped;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    text = __builtin_bswap64(text);
#endif
    memcpy(at, &text, sizeof text);
    return at + sizeof text - skipped;
}

/* Offsets within a line are mostly small, and are looked up. */
typedef struct {
    char digits[3];
    uint8_t length;
} SmallNumber;
enum { SMALL_NUMBERS = 1000 };
extern const SmallNumber small_numbers[SMALL_NUMBERS];
/* The same numbers as the end of a larger one in CSV: three digits and a comma. */
extern const char last_digits[SMALL_NUMBERS][4];

/* In decimal. Offsets are most of a listing's bytes, so this has no loop. */
static inline char *write_number(char *at, uint64_t number) {
    if (number < SMALL_NUMBERS) {
        const SmallNumber *small = &small_numbers[number];
        memcpy(at, small, sizeof *small);
        return at + small->length;
    }
    if (number >= HUNDRED_MILLION)
        return write_long_number(at, number);
    const uint64_t digits = eight_digits(number);
    const uint64_t last_digit = (uint64_t)1 << 56; /* stays even if it is a zero */
    const unsigned leading_zeros = (unsigned)__builtin_ctzll(digits | last_digit) / 8;
    return write_digits(at, digits, leading_zeros);
}

/* The same for callers that are in no hurry. These allocate. */
void put_decimal(Buffer *out, uint64_t number);
void put_json(Buffer *out, const void *bytes, size_t count);
const char *json_string(const char *text);
const char *csv_field(const char *text);

#endif
