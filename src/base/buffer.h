/* Strings in the current region: buffers that grow, and texts that end with a NUL. A zeroed buffer
 * is empty. It may hold any bytes, and has no NUL after them until buffer_text() is called. */
#ifndef SPANLAB_BASE_BUFFER_H
#define SPANLAB_BASE_BUFFER_H

#include "base/vec.h"

typedef VEC(char) Buffer;

/* These append. What they are given must not lie in the buffer itself, which may move. */
void put_bytes(Buffer *out, const void *bytes, size_t count);
void put(Buffer *out, const char *text);
void put_char(Buffer *out, char byte);
void put_repeated(Buffer *out, const char *text, size_t times);
void putf(Buffer *out, const char *format, ...) PRINTF_LIKE(2, 3);
/* The contents with a NUL after them, valid until the buffer next grows. */
char *buffer_text(Buffer *buffer) __attribute__((returns_nonnull));

/* These make a new text. text_copy() takes exactly `length` bytes, and adds the NUL. */
char *textf(const char *format, ...) PRINTF_LIKE(1, 2) __attribute__((returns_nonnull));
char *text_copy(const char *text, size_t length) __attribute__((returns_nonnull));
char *text_join(const char *const *parts, size_t count, const char *separator);

bool text_equal(const char *left, const char *right);
bool text_starts_with(const char *text, const char *prefix);
/* "1 state", "2 states". */
char *counted(uint64_t count, const char *noun);

/* "\ndid you mean `x`?" for the candidate nearest to a misspelt word, or "" if none is near. */
const char *did_you_mean(const char *word, const Names *candidates);

#endif
