#include "base/buffer.h"

#include <inttypes.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

void put_bytes(Buffer *out, const void *bytes, size_t count) {
    RESERVE(*out, out->count + count + 1); /* so that buffer_text() need not move it */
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
        if (i > 0)
            put(&joined, separator);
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
