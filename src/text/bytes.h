/* Passes over many bytes. Each has a vector form, chosen at run time, and a portable twin. */
#ifndef SPANLAB_TEXT_BYTES_H
#define SPANLAB_TEXT_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Whether vector code runs: the processor has it, and the tuning allows it. */
bool vectors_enabled(void);

/* The length of the prefix that is ASCII and has no carriage return. */
size_t bytes_plain_prefix(const uint8_t *bytes, size_t count);
/* The length of the prefix that is valid UTF-8, in whole letters. */
size_t bytes_valid_prefix(const uint8_t *bytes, size_t count);
/* The number of letters that start among these bytes. */
size_t bytes_count_letters(const uint8_t *bytes, size_t count);
size_t bytes_count_newlines(const uint8_t *bytes, size_t count);

enum { NEWLINES_SPARE = 4 };
/* Lists the places of the newlines among at most UINT16_MAX bytes, and returns how many there are.
 * `places` has room for one at each byte, and for NEWLINES_SPARE more. */
size_t bytes_find_newlines(const uint8_t *bytes, size_t count, uint16_t *places);

#endif
