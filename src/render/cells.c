#include "render/cells.h"

#include <string.h>

char *write_json(char *at, const uint8_t *bytes, size_t count) {
    *at++ = '"';
    for (size_t i = 0; i < count; i++) {
        uint8_t byte = bytes[i];
        const bool high_control = byte == 0xC2 && bytes[i + 1] < 0xA0;
        if (byte >= ' ' && byte != '"' && byte != '\\' && byte != 0x7F && !high_control) {
            *at++ = (char)byte;
            continue;
        }
        byte = high_control ? bytes[++i] : byte;
        *at++ = '\\';
        if (byte == '"' || byte == '\\' || byte == '\n' || byte == '\r' || byte == '\t') {
            *at++ = (char)(byte == '\n' ? 'n' : byte == '\r' ? 'r' : byte == '\t' ? 't' : byte);
            continue;
        }
        *at++ = 'u';
        *at++ = '0';
        *at++ = '0';
        *at++ = "0123456789abcdef"[byte / 16];
        *at++ = "0123456789abcdef"[byte % 16];
    }
    *at++ = '"';
    return at;
}

static size_t skip_digits(const uint8_t *bytes, size_t count, size_t at) {
    while (at < count && bytes[at] >= '0' && bytes[at] <= '9')
        at++;
    return at;
}

/* After a sign: digits, a fraction, an exponent. */
static bool is_signed_number(const uint8_t *bytes, size_t count) {
    size_t at = skip_digits(bytes, count, 1);
    const bool point = at < count && bytes[at] == '.';
    at = point ? skip_digits(bytes, count, at + 1) : at;
    if (at <= 1 + (size_t)point)
        return false;
    if (at + 1 < count && (bytes[at] | 0x20) == 'e') {
        const size_t digits = at + 1 + (bytes[at + 1] == '+' || bytes[at + 1] == '-');
        return digits < count && skip_digits(bytes, count, digits) == count;
    }
    return at == count;
}

enum { QUOTED = 1, RUNS = 2 };
static const uint8_t csv_traits[256] = {[','] = QUOTED,         ['"'] = QUOTED, ['\n'] = QUOTED,
                                        ['\r'] = QUOTED | RUNS, ['\t'] = RUNS,  ['='] = RUNS,
                                        ['+'] = RUNS,           ['-'] = RUNS,   ['@'] = RUNS};

char *write_csv(char *at, const uint8_t *bytes, size_t count) {
    unsigned traits = 0;
    for (size_t i = 0; i < count; i++) {
        traits |= csv_traits[bytes[i]];
        at[i] = (char)bytes[i];
    }
    const bool runs = (traits & RUNS) != 0 && (csv_traits[bytes[0]] & RUNS) != 0 &&
                      !((bytes[0] == '+' || bytes[0] == '-') && is_signed_number(bytes, count));
    const bool quoted = (traits & QUOTED) != 0;
    if (!runs && !quoted)
        return at + count;
    if (quoted)
        *at++ = '"';
    if (runs)
        *at++ = '\'';
    for (size_t i = 0; i < count; i++) {
        if (bytes[i] == '"')
            *at++ = '"';
        *at++ = (char)bytes[i];
    }
    if (quoted)
        *at++ = '"';
    return at;
}

/* The eight decimal digits of a number, one a byte, the first in the lowest. */
static uint64_t eight_digits(uint64_t number) {
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t high_twos = (fours * 10486 >> 20) & 0x0000007F0000007FU;
    const uint64_t twos = high_twos | (fours - 100 * high_twos) << 16;
    const uint64_t tens = (twos * 103 >> 10) & 0x000F000F000F000FU;
    return tens | (twos - 10 * tens) << 8;
}

char *write_number(char *at, uint64_t number) {
    enum { HUNDRED_MILLION = 100000000 };
    const bool longer = number >= HUNDRED_MILLION;
    if (longer)
        at = write_number(at, number / HUNDRED_MILLION);
    uint64_t digits = eight_digits(longer ? number % HUNDRED_MILLION : number);
    const unsigned zeros = longer ? 0 : (unsigned)__builtin_ctzll(digits | (uint64_t)1 << 56) / 8;
    digits = (digits | 0x3030303030303030U) >> 8 * zeros;
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    digits = __builtin_bswap64(digits);
#endif
    memcpy(at, &digits, sizeof digits);
    return at + 8 - zeros;
}

void put_json(Buffer *out, const void *bytes, size_t count) {
    RESERVE(*out, out->count + JSON_ROOM(count));
    out->count = (size_t)(write_json(out->at + out->count, bytes, count) - out->at);
}

const char *json_string(const char *text) {
    Buffer out = {0};
    put_json(&out, text, strlen(text));
    return buffer_text(&out);
}

const char *csv_field(const char *text) {
    char *field = NEW_ARRAY(char, CSV_ROOM(strlen(text)) + 1);
    *write_csv(field, (const uint8_t *)text, strlen(text)) = '\0';
    return field;
}
