/* What the first bytes of a file say about it. */
#ifndef SPANLAB_TEXT_SNIFF_H
#define SPANLAB_TEXT_SNIFF_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* No more than so many bytes are ever needed. */
enum { SNIFF_SIZE = 4096 };

/* The encoding that a byte-order mark names, as iconv calls it, or NULL. */
const char *sniff_mark(const uint8_t *bytes, size_t count);
/* UTF-16 or UTF-32 without a mark, or NULL. `whole` says that the file has no more bytes. */
const char *sniff_wide_encoding(const uint8_t *bytes, size_t count, bool whole);
/* What a file that is not text seems to be, such as "a PNG image", or NULL. */
const char *sniff_binary(const uint8_t *bytes, size_t count);
/* Whether these bytes are plain text beyond doubt, so that there is no need to wait for more. */
bool sniff_is_plain(const uint8_t *bytes, size_t count);

typedef enum {
    DOUBT_NONE,  /* they begin with a mark, or are whole lines that look like no wide encoding */
    DOUBT_SOME,  /* more bytes might change the verdict */
    DOUBT_TOTAL, /* they are none, or only the beginning of a mark */
} SniffDoubt;

/* How safe it is to choose an encoding by these bytes, when their writer has paused. */
SniffDoubt sniff_doubt(const uint8_t *bytes, size_t count);

#endif
