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

#define EVERY_BYTE 0x0101010101010101U

/* The top bit of each byte that may need quotes; no false one comes before the first true one. */
static uint64_t quoted_bytes(uint64_t word) {
    const uint64_t commas = word ^ EVERY_BYTE * ',';
    const uint64_t quotes = word ^ EVERY_BYTE * '"';
    return (((word - EVERY_BYTE * ('\r' + 1)) & ~word) | ((commas - EVERY_BYTE) & ~commas) |
            ((quotes - EVERY_BYTE) & ~quotes)) &
           EVERY_BYTE * 0x80;
}

/* Most fields are short and plain, and are copied without a loop whose end would be a surprise. */
char *write_short_csv(char *at, const uint8_t *bytes, size_t count) {
    uint64_t words[2];
    memcpy(words, bytes, sizeof words);
    memcpy(at, words, sizeof words);
    const uint64_t first = quoted_bytes(words[0]);
    const uint64_t second = quoted_bytes(words[1]) | (uint64_t)1 << 63;
    const size_t plain =
        (size_t)(first != 0 ? __builtin_ctzll(first) : 64 + __builtin_ctzll(second)) / 8;
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ && count <= plain && csv_traits[bytes[0]] == 0
               ? at + count
               : write_csv(at, bytes, count);
}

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

char *write_long_number(char *at, uint64_t number) {
    return write_digits(write_number(at, number / HUNDRED_MILLION),
                        eight_digits(number % HUNDRED_MILLION), 0);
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
