#include "base/buffer.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void put_bytes(Buffer *out, const void *bytes, size_t count) {
    RESERVE(*out, out->count + count + 1);
    if (count > 0)
        memcpy(out->at + out->count, bytes, count);
    out->count += count;
}

void put(Buffer *out, const char *text) {
    put_bytes(out, text, strlen(text));
}

void put_char(Buffer *out, char byte) {
    PUSH(*out, byte);
}

void put_repeated(Buffer *out, const char *text, size_t times) {
    for (size_t i = 0; i < times; i++)
        put(out, text);
}

/* Measures first, so that no allocation can fail between va_start and va_end. */
#define PUT_FORMATTED(out, format)                                                                 \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        const int length = vsnprintf(NULL, 0, format, arguments);                                  \
        va_end(arguments);                                                                         \
        if (length < 0)                                                                            \
            fail("a line of output passed its limit of 2 GiB");                                    \
        RESERVE(*(out), (out)->count + (size_t)length + 1);                                        \
        va_start(arguments, format);                                                               \
        vsnprintf((out)->at + (out)->count, (size_t)length + 1, format, arguments);                \
        va_end(arguments);                                                                         \
        (out)->count += (size_t)length;                                                            \
    } while (0)

void putf(Buffer *out, const char *format, ...) {
    PUT_FORMATTED(out, format);
}

char *textf(const char *format, ...) {
    Buffer text = {0};
    PUT_FORMATTED(&text, format);
    return text.at;
}

char *buffer_text(Buffer *buffer) {
    RESERVE(*buffer, buffer->count + 1);
    buffer->at[buffer->count] = '\0';
    return buffer->at;
}

char *text_copy(const char *text, size_t length) {
    Buffer copy = {0};
    put_bytes(&copy, text, length);
    return buffer_text(&copy);
}

char *text_join(const char *const *parts, size_t count, const char *separator) {
    Buffer joined = {0};
    for (size_t i = 0; i < count; i++) {
        put(&joined, i > 0 ? separator : "");
        put(&joined, parts[i]);
    }
    return buffer_text(&joined);
}

bool text_equal(const char *left, const char *right) {
    return strcmp(left, right) == 0;
}

bool text_starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

char *counted(uint64_t count, const char *noun) {
    return textf("%" PRIu64 " %s%s", count, noun, count == 1 ? "" : "s");
}

enum { LONGEST_GUESS = 40 };

/* Insertions, deletions, substitutions and swaps of neighbours; letter case is free. */
static size_t edit_distance(const char *a, const char *b) {
    const size_t rows = strlen(a);
    const size_t columns = strlen(b);
    if (rows > LONGEST_GUESS || columns > LONGEST_GUESS)
        return SIZE_MAX;
    size_t cost[LONGEST_GUESS + 1][LONGEST_GUESS + 1] = {{0}};
    for (size_t i = 0; i <= rows; i++)
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = i + j;
                continue;
            }
            const bool same = tolower((unsigned char)a[i - 1]) == tolower((unsigned char)b[j - 1]);
            cost[i][j] = MIN(MIN(cost[i - 1][j], cost[i][j - 1]) + 1, cost[i - 1][j - 1] + !same);
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = MIN(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    return cost[rows][columns];
}

const char *did_you_mean(const char *word, const Names *candidates) {
    const size_t length = strlen(word);
    size_t bound = length < 2 ? 1 : length < 6 ? 2 : 3;
    const char *nearest = NULL;
    for (size_t i = 0; i < candidates->count; i++) {
        const char *candidate = candidates->at[i];
        size_t distance = edit_distance(word, candidate);
        if (length >= 3 && strlen(candidate) >= 3 &&
            (text_starts_with(candidate, word) || text_starts_with(word, candidate)))
            distance = MIN(distance, length < 6 ? 1 : 2);
        if (distance < bound && !text_equal(word, candidate)) {
            bound = distance;
            nearest = candidate;
        }
    }
    return nearest == NULL ? "" : textf("\ndid you mean `%s`?", nearest);
}
