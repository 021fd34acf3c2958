#include "text/utf8.h"

#include <string.h>
#include <unistr.h>

size_t utf8_encode(Letter letter, uint8_t bytes[4]) {
    const int length = u8_uctomb(bytes, letter, 4);
    return (size_t)(length > 0 ? length : u8_uctomb(bytes, 0xFFFD, 4));
}

void put_letter(Buffer *out, Letter letter) {
    uint8_t bytes[4];
    put_bytes(out, bytes, utf8_encode(letter, bytes));
}

/* Not through iconv, which refuses five of these bytes; browsers read those as controls. */
Letter letter_of_windows_1252(uint8_t byte) {
    static const uint16_t above_7f[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    return byte >= 0x80 && byte < 0xA0 ? above_7f[byte - 0x80] : byte;
}

const char *utf8_repair(const char *text) {
    Buffer repaired = {0};
    const uint8_t *rest = (const uint8_t *)text;
    const uint8_t *end = rest + strlen(text);
    for (const uint8_t *bad; (bad = u8_check(rest, (size_t)(end - rest))) != NULL; rest = bad + 1) {
        put_bytes(&repaired, rest, (size_t)(bad - rest));
        put_letter(&repaired, letter_of_windows_1252(*bad));
    }
    put_bytes(&repaired, rest, (size_t)(end - rest));
    return buffer_text(&repaired);
}
