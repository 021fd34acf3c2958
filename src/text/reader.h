/* The one place where files and pipes become text: valid UTF-8, without a byte-order mark, with
 * `\n` for line ends. Where the reading is a guess, a note says so. */
#ifndef SPANLAB_TEXT_READER_H
#define SPANLAB_TEXT_READER_H

#include "text/text.h"

typedef struct {
    const char *encoding; /* a name that iconv knows, or NULL to detect it */
    bool raw;             /* keep the mark and the line ends, and detect nothing */
    bool utf8_first;      /* `encoding` applies only if the input is not plain UTF-8 */
    bool byte_offsets;    /* the user sees byte offsets, so a note tells if they shift */
} Decoding;

typedef struct Reader Reader;

Reader *reader_open(const char *path, Decoding decoding);
/* The descriptor stays the caller's. */
Reader *reader_of_descriptor(int fd, const char *name, Decoding decoding);
Reader *reader_of_memory(const void *bytes, size_t count, const char *name, Decoding decoding);

/* Gives whole letters, as many as have arrived and fit, or 0 at the end. `capacity` is at least
 * 4. Sets `*ascii` if all of them are known to be ASCII. */
size_t reader_read(Reader *reader, uint8_t *out, size_t capacity, bool *ascii);
/* Whether reader_read() would have to wait for a writer. */
bool reader_would_block(const Reader *reader);
/* The size of a regular file, otherwise 0. */
uint64_t reader_size_hint(const Reader *reader);
/* Whether the text so far differs from the file's bytes. */
bool reader_converted(const Reader *reader);
/* All that is left, in the current region, with a NUL after it. */
const Text *reader_read_all(Reader *reader);

bool encoding_is_known(const char *name);
void note_shifted_offsets(const char *name);

#endif
