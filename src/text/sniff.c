#include "text/sniff.h"

#include "base/task.h"
#include "text/bytes.h"

#include <string.h>

typedef struct {
    const char *magic;
    size_t length;
    const char *meaning;
} Signature;
#define SIGNATURE(magic, meaning)                                                                  \
    { magic, sizeof(magic) - 1, meaning }

static const char *match(const Signature *table, size_t size, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < size; i++)
        if (count >= table[i].length && memcmp(bytes, table[i].magic, table[i].length) == 0)
            return table[i].meaning;
    return NULL;
}

const char *sniff_mark(const uint8_t *bytes, size_t count) {
    static const Signature marks[] = {
        SIGNATURE("\xEF\xBB\xBF", "UTF-8"), SIGNATURE("\xFF\xFE\0\0", "UTF-32LE"),
        SIGNATURE("\0\0\xFE\xFF", "UTF-32BE"), SIGNATURE("\xFF\xFE", "UTF-16LE"),
        SIGNATURE("\xFE\xFF", "UTF-16BE")};
    return match(marks, COUNT_OF(marks), bytes, count);
}

static bool is_odd_control(uint32_t unit) {
    return unit < ' ' && (unit < '\t' || unit > '\r') && unit != 0x1B;
}

static uint32_t unit_at(const uint8_t *bytes, size_t width, bool big_endian) {
    uint32_t unit = 0;
    for (size_t i = 0; i < width; i++)
        unit = unit << 8 | bytes[big_endian ? i : width - 1 - i];
    return unit;
}

static bool is_east_asian(uint32_t unit) {
    return (unit >= 0x3000 && unit < 0xA000) || (unit >= 0xAC00 && unit < 0xE000) ||
           (unit >= 0xFF00 && unit < 0xFFF0);
}

/* How many units speak for this reading; 0 if they are too few or one speaks against it. Text in
 * ASCII, read two bytes at a time, is Chinese; so that counts only if it is no valid UTF-8. */
static size_t wide_evidence(const uint8_t *bytes, size_t count, size_t width, bool big_endian) {
    const size_t units = count / width;
    size_t alphabetic = 0;
    size_t asian = 0;
    size_t controls = 0;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unit_at(bytes + i * width, width, big_endian);
        if (unit > 0x10FFFF || unit == 0xFFFE || unit == 0xFFFF)
            return 0;
        controls += is_odd_control(unit);
        alphabetic += width == 4 || unit < 0x900 || (unit >= 0xE00 && unit < 0xF00);
        asian += is_east_asian(unit);
    }
    if (units * width < 4 || controls * 8 > units)
        return 0;
    if (alphabetic * 4 >= units * 3)
        return alphabetic + units;
    const bool other_text =
        memchr(bytes, 0, count) == NULL || bytes_valid_prefix(bytes, count) + 3 >= count;
    return !other_text && (alphabetic + asian) * 20 >= units * 19 ? alphabetic + asian : 0;
}

const char *sniff_wide_encoding(const uint8_t *bytes, size_t count, bool whole) {
    static const char *const names[2][2] = {{"UTF-16LE", "UTF-16BE"}, {"UTF-32LE", "UTF-32BE"}};
    if (sniff_is_plain(bytes, count))
        return NULL;
    for (size_t width = 4; width >= 2; width -= 2) {
        const size_t little = wide_evidence(bytes, count, width, false);
        const size_t big = wide_evidence(bytes, count, width, true);
        if ((!whole || count % width == 0) && little + big > 0)
            return names[width == 4][big > little];
    }
    return NULL;
}

const char *sniff_binary(const uint8_t *bytes, size_t count) {
    static const Signature formats[] = {
        SIGNATURE("\x1F\x8B", "a gzip archive (zcat unpacks it)"),
        SIGNATURE("BZh91AY", "a bzip2 archive (bzcat unpacks it)"),
        SIGNATURE("\xFD"
                  "7zXZ",
                  "an xz archive (xzcat unpacks it)"),
        SIGNATURE("\x28\xB5\x2F\xFD", "a zstd archive (zstdcat unpacks it)"),
        SIGNATURE("7z\xBC\xAF", "a 7z archive"),
        SIGNATURE("PK\x03\x04", "a zip archive or an office document"),
        SIGNATURE("\xD0\xCF\x11\xE0", "an office document"),
        SIGNATURE("%PDF-", "a PDF document (pdftotext gives its text)"),
        SIGNATURE("\x89PNG", "a PNG image"),
        SIGNATURE("\xFF\xD8\xFF", "a JPEG image"),
        SIGNATURE("GIF89a", "a GIF image"),
        SIGNATURE("\x7F"
                  "ELF",
                  "an ELF program"),
        SIGNATURE("SQLite format 3\0", "an SQLite database")};
    const char *format = match(formats, COUNT_OF(formats), bytes, count);
    if (format != NULL)
        return format;
    if (count > 262 && memcmp(bytes + 257, "ustar", 5) == 0)
        return "a tar archive";
    size_t controls = 0;
    for (size_t i = 0; i < count; i++)
        controls += is_odd_control(bytes[i]);
    return count >= 32 && controls * 16 > count && bytes_valid_prefix(bytes, count) + 3 < count
               ? "binary data"
               : NULL;
}

bool sniff_is_plain(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++)
        if (is_odd_control(bytes[i]))
            return false;
    return count >= 2 && bytes_valid_prefix(bytes, count) == count;
}
