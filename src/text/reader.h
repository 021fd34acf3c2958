/* The one place where files and pipes become text: unpacked if they are gzip, in valid UTF-8,
 * without a byte-order mark, and with `\n` for line ends. Where the reading is a guess, a note says
 * so. If the input is damaged, all text before the damage is given, and then comes the error. */
#ifndef SPANLAB_TEXT_READER_H
#define SPANLAB_TEXT_READER_H

#include "text/intake.h"
#include "text/text.h"

typedef struct {
    const char *encoding; /* a name that iconv knows, or NULL to detect it */
    bool raw;             /* keep the mark and the line ends, and detect and unpack nothing */
    bool utf8_first;      /* `encoding` applies only if the input is not plain UTF-8 */
    bool byte_offsets;    /* the user sees byte offsets, so a note tells if they shift */
} Decoding;

typedef struct Reader Reader;

/* A reader lives as long as the current region. `name` is for messages. */
Reader *reader_open(const char *path, Decoding decoding);
/* The descriptor stays the caller's. */
Reader *reader_of_descriptor(int fd, const char *name, Decoding decoding);
Reader *reader_of_memory(const void *bytes, size_t count, const char *name, Decoding decoding);

/* Gives whole letters, as many as have arrived and fit, and waits if there are none; 0 is the end.
 * `capacity` is at least 4. Sets `*ascii` if all of them are known to be ASCII. */
size_t reader_read(Reader *reader, uint8_t *out, size_t capacity, bool *ascii);
/* All that is left, in the current region, with a NUL after it. */
const Text *reader_read_all(Reader *reader);

/* For a caller that has something to do before it waits. This is reader_read() without the wait,
 * so after a 0 either reader_has_ended(), or it is time for reader_wait(). */
size_t reader_read_arrived(Reader *reader, uint8_t *out, size_t capacity, bool *ascii);
bool reader_has_ended(const Reader *reader);
/* After a 0: whether another try would be as vain. */
bool reader_would_block(const Reader *reader);
/* Waits until reading is worth another try, or fails if what follows is damaged. */
void reader_wait(Reader *reader);

/* For fetching ahead (intake.h). While the input is clean UTF-8, it is read straight into the
 * caller's buffer, behind the first bytes of a letter that the last read has left unfinished. */
typedef struct {
    uint64_t offset; /* NO_OFFSET if the next read is not of that kind */
    size_t held;
} DirectRead;

DirectRead reader_next_read(const Reader *reader);
Intake *reader_intake(const Reader *reader);

/* The start of a text that cannot be read again. The caller supplies `bytes` and `capacity`. */
typedef struct {
    uint8_t *bytes;
    size_t count, capacity;
    bool cut; /* more was given than fits */
} ReaderSample;

/* From now on the reader copies what it gives into the sample, in whole letters, until it is full.
 */
void reader_keep_sample(Reader *reader, ReaderSample *sample);

/* The size of a regular file that is not packed, otherwise 0. */
uint64_t reader_size_hint(const Reader *reader);
/* Whether the text so far differs from the bytes of the file, as unpacked. */
bool reader_converted(const Reader *reader);

bool encoding_is_known(const char *name);
/* The note that byte offsets no longer are those of the file with this name. */
void note_shifted_offsets(const char *name);

#endif
