/* What the first bytes of a file say about it. */
#ifndef SPANLAB_TEXT_SNIFF_H
#define SPANLAB_TEXT_SNIFF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { SNIFF_SIZE = 4096 };

/* The encoding that a byte-order mark names, as iconv calls it, or NULL. */
const char *sniff_mark(const uint8_t *bytes, size_t count);
/* UTF-16 or UTF-32 without a mark, or NULL. `whole` says that the file has no more bytes. */
const char *sniff_wide_encoding(const uint8_t *bytes, size_t count, bool whole);
/* What a file that is not text seems to be, such as "a gzip archive", or NULL. */
const char *sniff_binary(const uint8_t *bytes, size_t count);
/* Whether these bytes are plain text beyond doubt, so that there is no need to wait for more. */
bool sniff_is_plain(const uint8_t *bytes, size_t count);

#endif
