#include "text/sniff.h"

#include "base/task.h"
#include "text/bytes.h"

#include <string.h>

/* ---- Bytes that a file begins with ---- */

typedef struct {
    const char *magic;
    size_t length;
    const char *meaning;
} Signature;
#define SIGNATURE(magic, meaning)                                                                  \
    { magic, sizeof(magic) - 1, meaning }

/* The mark of UTF-32LE begins with that of UTF-16LE, so it comes first. */
static const Signature marks[] = {
    SIGNATURE("\xEF\xBB\xBF", "UTF-8"), SIGNATURE("\xFF\xFE\0\0", "UTF-32LE"),
    SIGNATURE("\0\0\xFE\xFF", "UTF-32BE"), SIGNATURE("\xFF\xFE", "UTF-16LE"),
    SIGNATURE("\xFE\xFF", "UTF-16BE")};

/* The reader unpacks gzip, so this table sees it only if it was packed twice. */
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

static const char *match(const Signature *table, size_t size, const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < size; i++)
        if (count >= table[i].length && memcmp(bytes, table[i].magic, table[i].length) == 0)
            return table[i].meaning;
    return NULL;
}

const char *sniff_mark(const uint8_t *bytes, size_t count) {
    return match(marks, COUNT_OF(marks), bytes, count);
}

/* ---- Text or not ---- */

/* A control letter that text hardly has: any but white space and the escape of colours. */
static bool is_odd_control(uint32_t unit) {
    enum { ESCAPE = 0x1B };
    return unit < ' ' && (unit < '\t' || unit > '\r') && unit != ESCAPE;
}

static size_t count_odd_controls(const uint8_t *bytes, size_t count) {
    size_t controls = 0;
    for (size_t i = 0; i < count; i++)
        if (is_odd_control(bytes[i]))
            controls++;
    return controls;
}

/* A sample may end up to three bytes into a letter. */
static bool could_be_utf8(const uint8_t *bytes, size_t count) {
    return bytes_valid_prefix(bytes, count) + 3 >= count;
}

/* One byte might be the first half of a letter in UTF-16. */
bool sniff_is_plain(const uint8_t *bytes, size_t count) {
    return count >= 2 && count_odd_controls(bytes, count) == 0 &&
           bytes_valid_prefix(bytes, count) == count;
}

const char *sniff_binary(const uint8_t *bytes, size_t count) {
    enum { TAR_MAGIC_AT = 257, TAR_MAGIC_LENGTH = 5, ENOUGH_TO_JUDGE = 32 };
    const char *format = match(formats, COUNT_OF(formats), bytes, count);
    if (format != NULL)
        return format;
    if (count > TAR_MAGIC_AT + TAR_MAGIC_LENGTH &&
        memcmp(bytes + TAR_MAGIC_AT, "ustar", TAR_MAGIC_LENGTH) == 0)
        return "a tar archive";
    /* About one random byte in ten is an odd control. */
    const bool many_controls = count_odd_controls(bytes, count) * 16 > count;
    if (count >= ENOUGH_TO_JUDGE && many_controls && !could_be_utf8(bytes, count))
        return "binary data";
    return NULL;
}

/* ---- UTF-16 and UTF-32 without a mark ----
 *
 * Each reading is tried, and judged by the units that it gives. Text in an alphabet has small ones,
 * which is unlikely by chance. Chinese, Japanese and Korean have large ones, but so has ASCII when
 * it is read two bytes at a time; so those count only if the bytes are no text in themselves. */

typedef struct {
    const char *name;
    size_t width;
    bool big_endian;
} WideEncoding;

static uint32_t unit_at(const uint8_t *bytes, const WideEncoding *encoding) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding->width; i++)
        unit = unit << 8 | bytes[encoding->big_endian ? i : encoding->width - 1 - i];
    return unit;
}

/* From Latin to Arabic, and Thai and Lao. The blocks between have a tab, a newline or a CR as their
 * high byte, so plain text would pass for them. */
static bool is_alphabetic(uint32_t unit) {
    return unit < 0x900 || (unit >= 0xE00 && unit < 0xF00);
}

/* Kana and ideographs; Hangul and surrogates; full-width forms. */
static bool is_east_asian(uint32_t unit) {
    return (unit >= 0x3000 && unit < 0xA000) || (unit >= 0xAC00 && unit < 0xE000) ||
           (unit >= 0xFF00 && unit < 0xFFF0);
}

/* A score for this reading: 0 if it is implausible, and higher for alphabets than for the rest. */
static size_t evidence_for(const WideEncoding *encoding, const uint8_t *bytes, size_t count) {
    enum { LEAST_BYTES = 4 };
    const size_t units = count / encoding->width;
    size_t alphabetic = 0;
    size_t asian = 0;
    size_t controls = 0;
    for (size_t i = 0; i < units; i++) {
        const uint32_t unit = unit_at(bytes + i * encoding->width, encoding);
        if (unit > 0x10FFFF || unit == 0xFFFE || unit == 0xFFFF)
            return 0;
        if (is_odd_control(unit))
            controls++;
        if (encoding->width == 4 || is_alphabetic(unit)) /* any valid unit of UTF-32 is telling */
            alphabetic++;
        if (is_east_asian(unit))
            asian++;
    }
    if (units * encoding->width < LEAST_BYTES || controls * 8 > units)
        return 0;
    if (alphabetic * 4 >= units * 3)
        return alphabetic + units;
    const bool is_narrow_text = memchr(bytes, 0, count) == NULL || could_be_utf8(bytes, count);
    if (is_narrow_text || (alphabetic + asian) * 20 < units * 19)
        return 0;
    return alphabetic + asian;
}

const char *sniff_wide_encoding(const uint8_t *bytes, size_t count, bool whole) {
    /* A file that ends inside a unit may have been cut. If it is this short, it is rather not wide.
     */
    enum { LEAST_UNITS_IF_CUT = 8 };
    static const WideEncoding pairs[][2] = {{{"UTF-32LE", 4, false}, {"UTF-32BE", 4, true}},
                                            {{"UTF-16LE", 2, false}, {"UTF-16BE", 2, true}}};
    if (sniff_is_plain(bytes, count))
        return NULL;
    for (size_t i = 0; i < COUNT_OF(pairs); i++) {
        const WideEncoding *little = &pairs[i][0];
        const WideEncoding *big = &pairs[i][1];
        if (whole && count % little->width != 0 && count / little->width < LEAST_UNITS_IF_CUT)
            continue;
        const size_t for_little = evidence_for(little, bytes, count);
        const size_t for_big = evidence_for(big, bytes, count);
        if (for_big > for_little)
            return big->name;
        if (for_little > 0)
            return little->name;
    }
    return NULL;
}

/* ---- A writer that has paused ---- */

static bool is_part_of_mark(const uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < COUNT_OF(marks); i++)
        if (count < marks[i].length && memcmp(bytes, marks[i].magic, count) == 0)
            return true;
    return false;
}

/* A last byte 0x0A may be a newline, or the first byte of one in a little-endian encoding. */
static bool is_narrow_lines(const uint8_t *bytes, size_t count) {
    enum { LEAST_BYTES = 4 };
    if (count < LEAST_BYTES || count >= SNIFF_SIZE || bytes[count - 1] != '\n')
        return false;
    uint8_t completed[SNIFF_SIZE] = {0};
    memcpy(completed, bytes, count);
    return sniff_wide_encoding(bytes, count, false) == NULL &&
           sniff_wide_encoding(completed, count + 1, false) == NULL;
}

SniffDoubt sniff_doubt(const uint8_t *bytes, size_t count) {
    if (is_part_of_mark(bytes, count))
        return DOUBT_TOTAL;
    if (sniff_mark(bytes, count) != NULL || is_narrow_lines(bytes, count))
        return DOUBT_NONE;
    return DOUBT_SOME;
}
