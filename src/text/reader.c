/* Bytes pass three stages: `raw` as read, `decoded` into UTF-8, and with line ends folded. Clean
 * UTF-8, which is nearly all input, skips them: it is read straight into the caller's buffer and
 * only checked there. */
#include "text/reader.h"

#include "base/file.h"
#include "text/bytes.h"
#include "text/sniff.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>
#include <unistr.h>

enum { READ_SIZE = 64 * 1024 };

struct Reader {
    Region *region;
    const char *name;
    Decoding decoding;
    int fd; /* or -1 for `memory` */
    const uint8_t *memory;
    size_t memory_left;
    uint64_t size_hint, bytes_read;
    bool started, ended, converted, noted_bad_byte, mark_possible;
    bool transcodes;
    iconv_t converter;
    enum { ENDS_UNKNOWN, ENDS_LF, ENDS_CR } line_ends;
    Buffer raw, decoded;
    size_t given;    /* how much of `decoded` has been passed on */
    size_t searched; /* how much of it is known to hold no LF */
};

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

bool encoding_is_known(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if (is_open(converter))
        iconv_close(converter);
    return is_open(converter) && *name != '\0';
}

void note_shifted_offsets(const char *name) {
    task_note("%s was converted on reading, so byte offsets count the converted text and differ "
              "from the file's own; `raw` keeps marks and line ends",
              name);
}

static void close_converter(void *context) {
    Reader *reader = context;
    if (reader->transcodes)
        iconv_close(reader->converter);
}

Reader *reader_of_descriptor(int fd, const char *name, Decoding decoding) {
    Region *region = region_for_document();
    Reader *reader = NEW(Reader);
    *reader = (Reader){.region = region, .name = utf8_repair(name), .decoding = decoding, .fd = fd};
    region_defer(close_converter, reader);
    struct stat status;
    if (fd >= 0 && fstat(fd, &status) == 0 && S_ISREG(status.st_mode))
        reader->size_hint = (uint64_t)status.st_size;
    return reader;
}

Reader *reader_open(const char *path, Decoding decoding) {
    return reader_of_descriptor(file_open(path), path, decoding);
}

Reader *reader_of_memory(const void *bytes, size_t count, const char *name, Decoding decoding) {
    Reader *reader = reader_of_descriptor(-1, name, decoding);
    reader->memory = bytes;
    reader->size_hint = reader->memory_left = count;
    return reader;
}

static size_t read_input(Reader *reader, void *out, size_t capacity) {
    size_t count = MIN(capacity, reader->memory_left);
    if (reader->fd >= 0) {
        count = file_read(reader->fd, reader->name, out, capacity);
    } else if (count > 0) {
        memcpy(out, reader->memory, count);
        reader->memory += count;
        reader->memory_left -= count;
    }
    reader->ended = count == 0;
    reader->bytes_read += count;
    return count;
}

static void read_raw(Reader *reader, size_t count) {
    RESERVE(reader->raw, reader->raw.count + count);
    reader->raw.count += read_input(reader, reader->raw.at + reader->raw.count, count);
}

static void mark_converted(Reader *reader) {
    if (!reader->converted && reader->decoding.byte_offsets)
        note_shifted_offsets(reader->name);
    reader->converted = true;
}

static const char *detect_encoding(Reader *reader) {
    Buffer *raw = &reader->raw;
    do
        read_raw(reader, SNIFF_SIZE - raw->count);
    while (!reader->ended && raw->count < SNIFF_SIZE &&
           !sniff_is_plain((const uint8_t *)raw->at, raw->count));
    const uint8_t *bytes = (const uint8_t *)raw->at;
    const char *encoding = sniff_mark(bytes, raw->count);
    if (encoding != NULL)
        return encoding;
    const char *format = sniff_binary(bytes, raw->count);
    encoding = sniff_wide_encoding(bytes, raw->count, reader->ended);
    if (encoding != NULL) {
        task_note("%s has no byte-order mark but looks like %s, and is read so; --encoding "
                  "chooses another reading",
                  reader->name, encoding);
    } else if (format != NULL) {
        task_note("%s seems to be %s, not text", reader->name, format);
        reader->noted_bad_byte = true;
    }
    return encoding;
}

/* Of a pipe, it judges what has arrived. */
static bool is_plain_utf8(Reader *reader) {
    do
        read_raw(reader, READ_SIZE);
    while (!reader->ended && !file_would_block(reader->fd));
    return sniff_is_plain((const uint8_t *)reader->raw.at, reader->raw.count);
}

static void start(Reader *reader) {
    const char *encoding = reader->decoding.encoding;
    if (encoding != NULL && reader->decoding.utf8_first && is_plain_utf8(reader))
        encoding = NULL;
    else if (encoding == NULL && !reader->decoding.raw)
        encoding = detect_encoding(reader);
    reader->started = true;
    reader->mark_possible = !reader->decoding.raw;
    if (encoding == NULL || strcasecmp(encoding, "UTF-8") == 0 || strcasecmp(encoding, "UTF8") == 0)
        return;
    reader->converter = iconv_open("UTF-8", encoding);
    if (!is_open(reader->converter))
        fail("cannot read %s: iconv does not know the encoding %s", reader->name, encoding);
    reader->transcodes = true;
    reader->decoding.encoding = encoding;
    mark_converted(reader);
}

static uint64_t raw_offset(const Reader *reader, size_t used) {
    return reader->bytes_read - reader->raw.count + used;
}

/* Returns how much of `raw` it used; an unfinished letter waits for more input. */
static size_t decode_utf8(Reader *reader) {
    const uint8_t *bytes = (const uint8_t *)reader->raw.at;
    const size_t count = reader->raw.count;
    for (size_t used = 0;; used++) {
        const size_t valid = bytes_valid_prefix(bytes + used, count - used);
        put_bytes(&reader->decoded, bytes + used, valid);
        used += valid;
        Letter ignored;
        if (used == count ||
            (!reader->ended && u8_mbtoucr(&ignored, bytes + used, count - used) == -2))
            return used;
        if (!reader->noted_bad_byte)
            task_note("%s is not valid UTF-8 at byte %" PRIu64 " (0x%02X); such bytes are read as "
                      "Windows-1252, and --encoding chooses another reading",
                      reader->name, raw_offset(reader, used), bytes[used]);
        reader->noted_bad_byte = true;
        mark_converted(reader);
        put_letter(&reader->decoded, letter_of_windows_1252(bytes[used]));
    }
}

static size_t transcode(Reader *reader) {
    char *in = reader->raw.at;
    size_t left = reader->raw.count;
    Buffer *decoded = &reader->decoded;
    for (;;) {
        RESERVE(*decoded, decoded->count + left * 2 + 64);
        char *out = decoded->at + decoded->count;
        size_t room = decoded->capacity - decoded->count;
        const bool flushing = left == 0 && reader->ended;
        const bool failed =
            iconv(reader->converter, flushing ? NULL : &in, &left, &out, &room) == (size_t)-1;
        const int error = failed ? errno : 0;
        const size_t made = (size_t)(out - decoded->at) - decoded->count;
        const size_t used = reader->raw.count - left;
        if (error == EILSEQ || (error == EINVAL && reader->ended) ||
            bytes_valid_prefix((const uint8_t *)decoded->at + decoded->count, made) < made)
            fail("%s is not valid %s at byte %" PRIu64 "\n--encoding chooses another reading",
                 reader->name, reader->decoding.encoding, raw_offset(reader, used));
        decoded->count += made;
        if (error != E2BIG && (flushing || !reader->ended))
            return used;
    }
}

static void drop_front(Buffer *buffer, size_t count) {
    if (count > 0)
        memmove(buffer->at, buffer->at + count, buffer->count - count);
    buffer->count -= count;
}

static void decode_more(Reader *reader, bool read_first) {
    drop_front(&reader->decoded, reader->given);
    reader->searched -= MIN(reader->searched, reader->given);
    reader->given = 0;
    if (read_first)
        read_raw(reader, READ_SIZE);
    RESERVE(reader->raw, 1);
    drop_front(&reader->raw, reader->transcodes ? transcode(reader) : decode_utf8(reader));
    if (reader->mark_possible && reader->decoded.count > 0) {
        reader->mark_possible = false;
        if (utf8_decode((const uint8_t *)reader->decoded.at) == 0xFEFF) {
            reader->given = 3;
            mark_converted(reader);
        }
    }
}

/* A lone CR ends a line only in a file with no LF, so text waits at one until that is known. */
static bool settle_line_ends(Reader *reader) {
    if (reader->line_ends != ENDS_UNKNOWN)
        return true;
    const Buffer *decoded = &reader->decoded;
    if (memchr(decoded->at + reader->searched, '\n', decoded->count - reader->searched) != NULL)
        reader->line_ends = ENDS_LF;
    else if (reader->ended)
        reader->line_ends = ENDS_CR;
    reader->searched = decoded->count;
    return reader->line_ends != ENDS_UNKNOWN;
}

static size_t give_decoded(Reader *reader, uint8_t *out, size_t capacity) {
    if (reader->given == reader->decoded.count)
        return 0;
    const bool settled = settle_line_ends(reader);
    const uint8_t *rest = (const uint8_t *)reader->decoded.at + reader->given;
    const uint8_t *end = (const uint8_t *)reader->decoded.at + reader->decoded.count;
    size_t count = 0;
    while (rest < end && count < capacity) {
        size_t length = MIN((size_t)(end - rest), capacity - count);
        while (rest + length < end && utf8_is_continuation(rest[length]))
            length--;
        const uint8_t *cr = reader->decoding.raw ? NULL : memchr(rest, '\r', length);
        length = cr == NULL ? length : (size_t)(cr - rest);
        memcpy(out + count, rest, length);
        count += length;
        rest += length;
        if (cr == NULL || !settled || (cr + 1 == end && !reader->ended))
            break;
        rest++;
        if (rest < end && *rest == '\n')
            mark_converted(reader);
        else
            out[count++] = reader->line_ends == ENDS_CR ? '\n' : '\r';
    }
    reader->given = reader->decoded.count - (size_t)(end - rest);
    return count;
}

/* Keeps the clean prefix of what it reads in `out`, and leaves the rest to the stages. */
static size_t read_directly(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    const size_t held = reader->raw.count;
    if (held > 0)
        memcpy(out, reader->raw.at, held);
    const size_t count = held + read_input(reader, out + held, capacity - held);
    size_t clean = bytes_plain_prefix(out, count);
    *ascii = clean == count;
    const uint8_t *cr = reader->decoding.raw ? NULL : memchr(out + clean, '\r', count - clean);
    clean += bytes_valid_prefix(out + clean, (cr == NULL ? count : (size_t)(cr - out)) - clean);
    if (reader->line_ends == ENDS_UNKNOWN && memchr(out, '\n', clean) != NULL)
        reader->line_ends = ENDS_LF;
    reader->raw.count = 0;
    put_bytes(&reader->raw, out + clean, count - clean);
    decode_more(reader, false);
    return clean;
}

size_t reader_read(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    Region *outer = region_enter(reader->region);
    if (!reader->started) {
        start(reader);
        decode_more(reader, false);
    }
    size_t count;
    for (;;) {
        count = give_decoded(reader, out, capacity);
        *ascii = bytes_plain_prefix(out, count) == count;
        if (count > 0 || reader->ended)
            break;
        if (reader->transcodes || reader->mark_possible || reader->given < reader->decoded.count)
            decode_more(reader, true);
        else if ((count = read_directly(reader, out, capacity, ascii)) > 0)
            break;
    }
    region_enter(outer);
    return count;
}

bool reader_would_block(const Reader *reader) {
    const size_t waiting = reader->decoded.count - reader->given;
    const bool held_back = waiting == 0 || (reader->decoded.at[reader->given] == '\r' &&
                                            (waiting == 1 || reader->line_ends == ENDS_UNKNOWN));
    return !reader->ended && reader->size_hint == 0 && reader->fd >= 0 && held_back &&
           file_would_block(reader->fd);
}

uint64_t reader_size_hint(const Reader *reader) {
    return reader->size_hint;
}

bool reader_converted(const Reader *reader) {
    return reader->converted;
}

const Text *reader_read_all(Reader *reader) {
    enum { SLICE = 1 << 20, LEAST_ROOM = 64 };
    Buffer all = {0};
    RESERVE(all, (size_t)reader->size_hint + LEAST_ROOM);
    for (size_t count = 1; count > 0; all.count += count) {
        task_poll();
        task_reached(all.count, "bytes");
        RESERVE(all, all.count + LEAST_ROOM);
        bool ascii;
        count = reader_read(reader, (uint8_t *)all.at + all.count,
                            MIN(all.capacity - all.count, SLICE), &ascii);
    }
    return text_new(buffer_text(&all), all.count);
}
