/* Compares each vector loop with its portable twin, on seeded random bytes at every alignment.
 *
 * tests/vectors.sh builds this for the machine at hand and for ARM, from the files that have vector
 * loops and no others. A cross compiler comes with no library but C's, so the two functions that
 * those files need from elsewhere are defined here. */
#include "base/task.h"
#include "engine/teddy.h"
#include "render/csv_field.h"
#include "text/bytes.h"
#include "winner/flags.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistr.h>

enum { ROUNDS = 4000, LONGEST_TEXT = 300, NO_VECTORS_STATUS = 77 };

static Context context;
static unsigned round_number;

Context *context_current(void) {
    return &context;
}

/* The length of the letter that starts here, by decoding it; 0 if there is none. */
static size_t letter_length(const uint8_t *bytes, size_t count) {
    static const uint32_t least_of_length[] = {0, 0, 0x80, 0x800, 0x10000};
    size_t length = 0;
    while (length < 8 && (bytes[0] & 0x80 >> length) != 0)
        length++;
    if (length == 0)
        return 1;
    if (length == 1 || length > 4 || length > count)
        return 0;
    uint32_t letter = bytes[0] & 0x7FU >> length;
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0) != 0x80)
            return 0;
        letter = letter << 6 | (bytes[i] & 0x3FU);
    }
    const bool is_surrogate = letter >= 0xD800 && letter <= 0xDFFF;
    return letter < least_of_length[length] || letter > 0x10FFFF || is_surrogate ? 0 : length;
}

const uint8_t *u8_check(const uint8_t *s, size_t n) {
    for (size_t done = 0; done < n;) {
        const size_t length = letter_length(s + done, n - done);
        if (length == 0)
            return s + done;
        done += length;
    }
    return NULL;
}

/* A number below the bound, from the Lehmer generator. */
static size_t draw(size_t bound) {
    static uint64_t state = 1;
    state = state * 16807 % 2147483647;
    return (size_t)state % bound;
}

static void require_same(const char *what, uint64_t by_vectors, uint64_t by_twin) {
    if (by_vectors == by_twin)
        return;
    printf("round %u: %s is %llu by vectors, but %llu without\n", round_number, what,
           (unsigned long long)by_vectors, (unsigned long long)by_twin);
    exit(1);
}

/* Valid text, of ASCII alone or also of the letters at the edges of UTF-8's ranges. Most get one
 * flaw. Returns its length. */
static size_t random_text(uint8_t text[LONGEST_TEXT]) {
    static const char *const letters[] = {"a",
                                          "\n",
                                          "\x7F",
                                          "\xC2\x80",
                                          "\xDF\xBF",
                                          "\xE0\xA0\x80",
                                          "\xED\x9F\xBF",
                                          "\xEF\xBF\xBF",
                                          "\xF0\x90\x80\x80",
                                          "\xF4\x8F\xBF\xBF"};
    static const uint8_t flaws[] = {'\r', 'a',  0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0,
                                    0xC1, 0xC2, 0xE0, 0xED, 0xF0, 0xF4, 0xF5, 0xFF};
    const size_t choices = draw(3) == 0 ? 3 : COUNT_OF(letters);
    const size_t goal = 1 + draw(LONGEST_TEXT - 4);
    size_t length = 0;
    while (length < goal)
        for (const char *byte = letters[draw(choices)]; *byte != '\0'; byte++)
            text[length++] = (uint8_t)*byte;
    if (draw(5) > 0)
        text[draw(length)] = flaws[draw(sizeof flaws)];
    return length;
}

static void compare_pass(const char *name, size_t (*pass)(const uint8_t *, size_t)) {
    uint8_t room[LONGEST_TEXT + 32];
    uint8_t *text = room + draw(32);
    const size_t length = random_text(text);
    context.tuning.no_vectors = true;
    const size_t by_twin = pass(text, length);
    context.tuning.no_vectors = false;
    require_same(name, pass(text, length), by_twin);
}

/* Pattern and text share a few random bytes, so that matches and near misses are both common. */
static void compare_teddy(void) {
    static TeddyPattern pattern;
    uint8_t alphabet[12];
    double frequencies[256] = {0};
    for (size_t i = 0; i < sizeof alphabet; i++) {
        alphabet[i] = (uint8_t)draw(256);
        frequencies[alphabet[i]] += 1.0 / sizeof alphabet;
    }
    const size_t length = 1 + draw(5);
    memset(pattern.buckets, 0xFF, sizeof pattern.buckets);
    memset(pattern.buckets, 0, length * sizeof pattern.buckets[0]);
    const bool is_literal = draw(3) == 0;
    const size_t choices = is_literal ? 1 : 2;
    for (size_t bucket = is_literal ? TEDDY_BUCKETS - 1 : draw(TEDDY_BUCKETS);
         bucket < TEDDY_BUCKETS; bucket++)
        for (size_t i = 0; i < choices * length; i++)
            pattern.buckets[i / choices][alphabet[draw(sizeof alphabet)]] |=
                (BucketSet)(1U << bucket);
    teddy_prepare(&pattern, frequencies);

    uint8_t text[LONGEST_TEXT];
    const uint8_t *end = text + draw(LONGEST_TEXT);
    for (size_t i = 0; i < LONGEST_TEXT; i++)
        text[i] = alphabet[draw(sizeof alphabet)];
    for (const uint8_t *at = text; at < end; at++) {
        pattern.uses_vectors = true;
        const uint8_t *by_vectors = teddy_find(&pattern, at, end);
        pattern.uses_vectors = false;
        at = teddy_find(&pattern, at, end);
        require_same("teddy_find", (uint64_t)(by_vectors - text), (uint64_t)(at - text));
    }
}

static void compare_flags(void) {
    enum { MARKS = 2 * FLAGS_AT_ONCE, STRIDE = MARKS / 8 + 3 };
    MarkRow room[MARKS + 4];
    for (size_t i = 0; i < COUNT_OF(room); i++)
        room[i] = (MarkRow)(draw(1 << 16) << 16 | draw(1 << 16));
    const MarkRow *rows = room + draw(4);
    uint8_t flags[2][FLAG_COUNT * STRIDE] = {{0}};
    for (size_t vectors = 0; vectors < 2; vectors++) {
        context.tuning.no_vectors = vectors == 0;
        gather_flags(rows, MARKS, flags[vectors], STRIDE);
    }
    for (size_t i = 0; i < sizeof flags[0]; i++)
        require_same("gather_flags", flags[1][i], flags[0][i]);
}

/* A checksum of the places. */
static size_t find_newlines(const uint8_t *bytes, size_t count) {
    uint16_t places[LONGEST_TEXT + NEWLINES_SPARE];
    const size_t found = bytes_find_newlines(bytes, count, places);
    size_t sum = found;
    for (size_t i = 0; i < found; i++)
        sum = sum * 31 + places[i];
    return sum;
}

#ifdef WITH_VECTORS
WITH_VECTORS static void compare_field(void) {
    static const char rare[] = ",\"\n\r\t=+-@\1\xAC\x8A\xA2";
    uint8_t bytes[LONGEST_TEXT + VECTOR_BYTES];
    const size_t spacing = 1 + draw(100);
    for (size_t i = 0; i < sizeof bytes; i++)
        bytes[i] =
            draw(spacing) == 0 ? (uint8_t)rare[draw(sizeof rare)] : (uint8_t)('0' + draw(40));
    const size_t count = draw(draw(2) == 0 ? 40 : LONGEST_TEXT);
    char plain[CSV_ROOM(LONGEST_TEXT)];
    char fast[CSV_ROOM(LONGEST_TEXT) + VECTOR_BYTES];
    const size_t length = (size_t)(write_csv(plain, bytes, count) - plain);
    const char *end = write_if_short_and_plain(fast, bytes, count)
                          ? fast + count
                          : write_any_field(fast, bytes, count);
    require_same("letters_among", letters_among(bytes, count),
                 bytes_count_letters(bytes, MIN(count, VECTOR_BYTES)));
    require_same("the length of a field", (uint64_t)(end - fast), length);
    for (size_t i = 0; i < length; i++)
        require_same("a byte of a field", (uint8_t)fast[i], (uint8_t)plain[i]);
}
#endif

int main(void) {
    if (!vectors_enabled()) {
        puts("there is no vector code for this processor");
        return NO_VECTORS_STATUS;
    }
    for (round_number = 0; round_number < ROUNDS; round_number++) {
        compare_pass("bytes_plain_prefix", bytes_plain_prefix);
        compare_pass("bytes_valid_prefix", bytes_valid_prefix);
        compare_pass("bytes_count_letters", bytes_count_letters);
        compare_pass("bytes_count_newlines", bytes_count_newlines);
        compare_pass("bytes_find_newlines", find_newlines);
        compare_flags();
#ifdef WITH_VECTORS
        compare_field();
#endif
        if (round_number % 8 == 0)
            compare_teddy();
    }
    return 0;
}
