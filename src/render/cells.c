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

/* Whether eight bytes are all printable ASCII, and neither a quote nor a backslash. Subtracting
 * from a byte that is less sets its top bit, and adding 1 does that for DELETE. */
static inline bool are_plain_json(uint64_t bytes) {
    const uint64_t ones = 0x0101010101010101U;
    const uint64_t suspects = bytes | (bytes + ones) | (bytes - ' ' * ones) |
                              ((bytes ^ '"' * ones) - ones) | ((bytes ^ '\\' * ones) - ones);
    return (suspects & 0x80 * ones) == 0;
}

char *write_json(char *at, const uint8_t *bytes, size_t count) {
    *at++ = '"';
    size_t i = 0;
    for (uint64_t eight; i + sizeof eight <= count; i += sizeof eight, at += sizeof eight) {
        memcpy(&eight, bytes + i, sizeof eight);
        if (!are_plain_json(eight))
            break;
        memcpy(at, &eight, sizeof eight);
    }
    for (; i < count; i++) {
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

const uint8_t csv_traits[256] = {[','] = NEEDS_QUOTES,    ['"'] = NEEDS_QUOTES,
                                 ['\n'] = NEEDS_QUOTES,   ['\r'] = NEEDS_QUOTES | STARTS_FORMULA,
                                 ['\t'] = STARTS_FORMULA, ['='] = STARTS_FORMULA,
                                 ['+'] = STARTS_FORMULA,  ['-'] = STARTS_FORMULA,
                                 ['@'] = STARTS_FORMULA};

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

/* The initialisers for all numbers that begin with the given digits, and have one or two more. */
#define NUMBER(length, ...)                                                                        \
    { {__VA_ARGS__}, length }
#define TEN_NUMBERS(length, ...)                                                                   \
    NUMBER(length, __VA_ARGS__, '0'), NUMBER(length, __VA_ARGS__, '1'),                            \
        NUMBER(length, __VA_ARGS__, '2'), NUMBER(length, __VA_ARGS__, '3'),                        \
        NUMBER(length, __VA_ARGS__, '4'), NUMBER(length, __VA_ARGS__, '5'),                        \
        NUMBER(length, __VA_ARGS__, '6'), NUMBER(length, __VA_ARGS__, '7'),                        \
        NUMBER(length, __VA_ARGS__, '8'), NUMBER(length, __VA_ARGS__, '9')
#define HUNDRED_NUMBERS(first)                                                                     \
    TEN_NUMBERS(3, first, '0'), TEN_NUMBERS(3, first, '1'), TEN_NUMBERS(3, first, '2'),            \
        TEN_NUMBERS(3, first, '3'), TEN_NUMBERS(3, first, '4'), TEN_NUMBERS(3, first, '5'),        \
        TEN_NUMBERS(3, first, '6'), TEN_NUMBERS(3, first, '7'), TEN_NUMBERS(3, first, '8'),        \
        TEN_NUMBERS(3, first, '9')

const SmallNumber small_numbers[SMALL_NUMBERS] = {
    NUMBER(1, '0'),       NUMBER(1, '1'),       NUMBER(1, '2'),       NUMBER(1, '3'),
    NUMBER(1, '4'),       NUMBER(1, '5'),       NUMBER(1, '6'),       NUMBER(1, '7'),
    NUMBER(1, '8'),       NUMBER(1, '9'),       TEN_NUMBERS(2, '1'),  TEN_NUMBERS(2, '2'),
    TEN_NUMBERS(2, '3'),  TEN_NUMBERS(2, '4'),  TEN_NUMBERS(2, '5'),  TEN_NUMBERS(2, '6'),
    TEN_NUMBERS(2, '7'),  TEN_NUMBERS(2, '8'),  TEN_NUMBERS(2, '9'),  HUNDRED_NUMBERS('1'),
    HUNDRED_NUMBERS('2'), HUNDRED_NUMBERS('3'), HUNDRED_NUMBERS('4'), HUNDRED_NUMBERS('5'),
    HUNDRED_NUMBERS('6'), HUNDRED_NUMBERS('7'), HUNDRED_NUMBERS('8'), HUNDRED_NUMBERS('9')};

#define TEN_ENDINGS(start)                                                                         \
    start "0,", start "1,", start "2,", start "3,", start "4,", start "5,", start "6,",            \
        start "7,", start "8,", start "9,"
#define HUNDRED_ENDINGS(start)                                                                     \
    TEN_ENDINGS(start "0"), TEN_ENDINGS(start "1"), TEN_ENDINGS(start "2"),                        \
        TEN_ENDINGS(start "3"), TEN_ENDINGS(start "4"), TEN_ENDINGS(start "5"),                    \
        TEN_ENDINGS(start "6"), TEN_ENDINGS(start "7"), TEN_ENDINGS(start "8"),                    \
        TEN_ENDINGS(start "9")

const char last_digits[SMALL_NUMBERS][4] = {
    HUNDRED_ENDINGS("0"), HUNDRED_ENDINGS("1"), HUNDRED_ENDINGS("2"), HUNDRED_ENDINGS("3"),
    HUNDRED_ENDINGS("4"), HUNDRED_ENDINGS("5"), HUNDRED_ENDINGS("6"), HUNDRED_ENDINGS("7"),
    HUNDRED_ENDINGS("8"), HUNDRED_ENDINGS("9")};

char *write_long_number(char *at, uint64_t number) {
    return write_digits(write_number(at, number / HUNDRED_MILLION),
                        eight_digits(number % HUNDRED_MILLION), 0);
}

void put_decimal(Buffer *out, uint64_t number) {
    RESERVE(*out, out->count + NUMBER_ROOM);
    out->count = (size_t)(write_number(out->at + out->count, number) - out->at);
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
