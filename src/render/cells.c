#include "render/cells.h"

#include <string.h>

/* The controls U+0080 to U+009F, which a terminal may obey, are C2 80 to C2 9F in UTF-8. */
enum { DELETE = 0x7F, HIGH_CONTROL_LEAD = 0xC2, HIGH_CONTROL_END = 0xA0 };

/* For a letter below U+0100. */
static char *write_json_escape(char *at, uint8_t letter) {
    static const char short_forms[] = {
        ['\t'] = 't', ['\n'] = 'n', ['\r'] = 'r', ['"'] = '"', ['\\'] = '\\'};
    static const char hexadecimal[] = "0123456789abcdef";
    *at++ = '\\';
    if (letter < sizeof short_forms && short_forms[letter] != '\0') {
        *at++ = short_forms[letter];
        return at;
    }
    *at++ = 'u';
    *at++ = '0';
    *at++ = '0';
    *at++ = hexadecimal[letter / 16];
    *at++ = hexadecimal[letter % 16];
    return at;
}

char *write_json(char *at, const uint8_t *bytes, size_t count) {
    *at++ = '"';
    for (size_t i = 0; i < count; i++) {
        const uint8_t byte = bytes[i];
        if (byte == HIGH_CONTROL_LEAD && bytes[i + 1] < HIGH_CONTROL_END)
            at = write_json_escape(at, bytes[++i]);
        else if (byte < ' ' || byte == '"' || byte == '\\' || byte == DELETE)
            at = write_json_escape(at, byte);
        else
            *at++ = (char)byte;
    }
    *at++ = '"';
    return at;
}

static size_t count_digits(const uint8_t *bytes, size_t count, size_t from) {
    size_t at = from;
    while (at < count && bytes[at] >= '0' && bytes[at] <= '9')
        at++;
    return at - from;
}

static bool is_sign(uint8_t byte) {
    return byte == '+' || byte == '-';
}

/* Such as -5, +.5 or -1.5e-3. It starts as a formula does, but a spreadsheet reads a number. */
static bool is_signed_number(const uint8_t *bytes, size_t count) {
    if (!is_sign(bytes[0]))
        return false;
    const size_t whole = count_digits(bytes, count, 1);
    size_t at = 1 + whole;
    size_t fraction = 0;
    if (at < count && bytes[at] == '.') {
        fraction = count_digits(bytes, count, at + 1);
        at += 1 + fraction;
    }
    if (whole + fraction == 0)
        return false;
    if (at == count)
        return true;
    if (bytes[at] != 'e' && bytes[at] != 'E')
        return false;
    at++;
    if (at < count && is_sign(bytes[at]))
        at++;
    return at < count && at + count_digits(bytes, count, at) == count;
}

/* What a byte means to a reader of CSV: the first anywhere in a field, the second at its start. */
enum { NEEDS_QUOTES = 1, STARTS_FORMULA = 2 };
static const uint8_t csv_traits[256] = {
    [','] = NEEDS_QUOTES,    ['"'] = NEEDS_QUOTES,
    ['\n'] = NEEDS_QUOTES,   ['\r'] = NEEDS_QUOTES | STARTS_FORMULA,
    ['\t'] = STARTS_FORMULA, ['='] = STARTS_FORMULA,
    ['+'] = STARTS_FORMULA,  ['-'] = STARTS_FORMULA,
    ['@'] = STARTS_FORMULA};

#define EVERY_BYTE 0x0101010101010101U

/* Sets the top bit of each byte of `word` that is below `bound`: only such a byte borrows in the
 * subtraction. The borrow may mark later bytes too, but the first mark is always right. */
static uint64_t bytes_below(uint64_t word, uint8_t bound) {
    return (word - EVERY_BYTE * bound) & ~word & EVERY_BYTE * 0x80;
}

static uint64_t bytes_equal_to(uint64_t word, uint8_t byte) {
    return bytes_below(word ^ EVERY_BYTE * byte, 1);
}

/* Marks the bytes that need quotes, and with them the other controls up to the carriage return. */
static uint64_t suspect_bytes(uint64_t word) {
    return bytes_below(word, '\r' + 1) | bytes_equal_to(word, ',') | bytes_equal_to(word, '"');
}

/* Most fields are short and plain. A loop over one ends where the processor cannot foresee it, so
 * this copies and tests sixteen bytes at once, and then looks whether the field was among them. */
char *write_short_csv(char *at, const uint8_t *bytes, size_t count) {
    if (__BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__)
        return write_csv(at, bytes, count);
    uint64_t words[SHORT_FIELD / sizeof(uint64_t)];
    memcpy(words, bytes, sizeof words);
    memcpy(at, words, sizeof words);
    const uint64_t last_byte = (uint64_t)1 << 63; /* is marked, so that there always is a mark */
    const uint64_t first = suspect_bytes(words[0]);
    const uint64_t second = suspect_bytes(words[1]) | last_byte;
    const int first_mark = first != 0 ? __builtin_ctzll(first) : 64 + __builtin_ctzll(second);
    const size_t plain_bytes = (size_t)first_mark / 8;
    if (count <= plain_bytes && csv_traits[bytes[0]] == 0)
        return at + count;
    return write_csv(at, bytes, count);
}

/* The field is copied as if it were plain, and written again in the rare case that it is not. */
char *write_csv(char *at, const uint8_t *bytes, size_t count) {
    unsigned traits = 0;
    for (size_t i = 0; i < count; i++) {
        traits |= csv_traits[bytes[i]];
        at[i] = (char)bytes[i];
    }
    if (traits == 0)
        return at + count;
    const bool formula =
        (csv_traits[bytes[0]] & STARTS_FORMULA) != 0 && !is_signed_number(bytes, count);
    const bool quoted = (traits & NEEDS_QUOTES) != 0;
    if (!formula && !quoted)
        return at + count;
    if (quoted)
        *at++ = '"';
    if (formula)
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
