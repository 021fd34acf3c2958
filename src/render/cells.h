/* Text as a value of JSON or a field of CSV. */
#ifndef SPANLAB_RENDER_CELLS_H
#define SPANLAB_RENDER_CELLS_H

#include "base/buffer.h"

#include <string.h>

/* These write at `at`, where there must be the room that …_ROOM gives, and return the new end. */
#define JSON_ROOM(count) (6 * (count) + 2)
#define CSV_ROOM(count) (2 * (count) + 3)
enum { NUMBER_ROOM = 24, SHORT_FIELD = 16 };

/* Exact. Controls are escaped, those above ASCII too. */
char *write_json(char *at, const uint8_t *bytes, size_t count);
/* RFC 4180, with a `'` before what a spreadsheet would run. */
char *write_csv(char *at, const uint8_t *bytes, size_t count);
/* The same, faster, where SHORT_FIELD bytes can be read and written whatever the count. */
char *write_short_csv(char *at, const uint8_t *bytes, size_t count);
char *write_long_number(char *at, uint64_t number);

enum { HUNDRED_MILLION = 100000000 };

/* The eight decimal digits of a number, one a byte, the first in the lowest. */
static inline uint64_t eight_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t high_twos = (fours * 10486 >> 20) & 0x0000007F0000007FU;
    const uint64_t twos = high_twos | (fours - 100 * high_twos) << 16;
    const uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000FU;
    return tens | (twos - 10 * tens) << 8;
}

static inline char *write_digits(char *at, uint64_t digits, unsigned skipped) {
    digits = (digits | 0x3030303030303030U) >> 8 * skipped;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(at, &digits, sizeof digits);
    return at + 8 - skipped;
}

/* Positions are most of a listing's bytes, so this has no loop. */
static inline char *write_number(char *at, uint64_t number) {
    if (number >= HUNDRED_MILLION)
        return write_long_number(at, number);
    const uint64_t digits = eight_digits(number);
    return write_digits(at, digits, (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8);
}

void put_json(Buffer *out, const void *bytes, size_t count);
const char *json_string(const char *text);
const char *csv_field(const char *text);

#endif
