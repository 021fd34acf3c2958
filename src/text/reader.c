/* Bytes pass three stages: `raw` as the intake gives them, `decoded` into UTF-8, and handed out
 * with their line ends folded. Each stage holds back only what it cannot judge yet: an unfinished
 * letter, or a CR whose meaning depends on what follows. So the text does not depend on how the
 * input is cut into pieces, once the encoding is chosen.
 *
 * Clean UTF-8, which is nearly all input, skips the stages. It is read straight into the caller's
 * buffer, and only checked there. */
#include "text/reader.h"

#include "base/file.h"
#include "text/bytes.h"
#include "text/sniff.h"

#include <errno.h>
#include <iconv.h>
#include <inttypes.h>
#include <string.h>
#include <strings.h>
#include <unistr.h>

enum { READ_SIZE = 64 * 1024, BYTE_ORDER_MARK = 0xFEFF };

/* A lone CR ends a line only in a file that has no LF at all. */
typedef enum { ENDS_UNKNOWN, ENDS_LF, ENDS_CR } LineEnds;

struct Reader {
    Region *region;
    const char *name;
    Decoding decoding;
    Intake *intake;
    bool started;   /* the encoding has been chosen */
    bool converted; /* the text differs from the bytes */

    Buffer raw;
    uint64_t bytes_read; /* up to the end of `raw` */
    bool ended;          /* no more will come into `raw` */

    bool transcodes; /* by `converter`; otherwise the input is taken as UTF-8 */
    iconv_t converter;
    bool undecodable; /* `raw` begins with bytes that the converter rejects */
    bool noted_bad_byte;
    bool mark_possible; /* no letter has been decoded yet */

    Buffer decoded;
    size_t given;    /* how much of `decoded` has been handed out */
    size_t searched; /* how much of it is known to hold no LF */
    LineEnds line_ends;

    ReaderSample *sample; /* or NULL */
};

static bool is_open(iconv_t converter) {
    return (intptr_t)converter != -1;
}

bool encoding_is_known(const char *name) {
    iconv_t converter = iconv_open("UTF-8", name);
    if (!is_open(converter))
        return false;
    iconv_close(converter);
    return *name != '\0'; /* to iconv, that is the locale's encoding */
}

void note_shifted_offsets(const char *name) {
    task_note("%s was converted on reading, so byte offsets count the converted text and differ "
              "from the file's own; `raw` keeps marks and line ends",
              name);
}

static void mark_converted(Reader *reader) {
    if (!reader->converted && reader->decoding.byte_offsets)
        note_shifted_offsets(reader->name);
    reader->converted = true;
}

static void close_converter(void *data) {
    Reader *reader = data;
    if (reader->transcodes)
        iconv_close(reader->converter);
}

static Reader *reader_new(const char *name, Decoding decoding) {
    Reader *reader = NEW(Reader);
    *reader =
        (Reader){.region = region_for_document(), .name = utf8_repair(name), .decoding = decoding};
    region_defer(close_converter, reader);
    return reader;
}

Reader *reader_of_descriptor(int fd, const char *name, Decoding decoding) {
    Reader *reader = reader_new(name, decoding);
    Region *outer = region_enter(reader->region);
    reader->intake = intake_of_descriptor(fd, reader->name, !decoding.raw);
    region_enter(outer);
    return reader;
}

Reader *reader_of_memory(const void *bytes, size_t count, const char *name, Decoding decoding) {
    Reader *reader = reader_new(name, decoding);
    Region *outer = region_enter(reader->region);
    reader->intake = intake_of_memory(bytes, count, reader->name, !decoding.raw);
    region_enter(outer);
    return reader;
}

Reader *reader_open(const char *path, Decoding decoding) {
    return reader_of_descriptor(file_open(path), path, decoding);
}

/* ---- The first stage: raw bytes ---- */

static size_t take_in(Reader *reader, void *out, size_t capacity) {
    const size_t count = intake_read(reader->intake, out, capacity);
    reader->bytes_read += count;
    reader->ended = count == 0 && intake_has_ended(reader->intake);
    return count;
}

/* Says whether anything came, be it only the end. */
static bool read_raw(Reader *reader, size_t most) {
    Buffer *raw = &reader->raw;
    RESERVE(*raw, raw->count + most);
    const size_t count = take_in(reader, raw->at + raw->count, most);
    raw->count += count;
    return count > 0 || reader->ended;
}

static const uint8_t *raw_bytes(const Reader *reader) {
    return (const uint8_t *)reader->raw.at;
}

/* The offset in the file of a byte of `raw`. */
static uint64_t raw_offset(const Reader *reader, size_t index) {
    return reader->bytes_read - reader->raw.count + index;
}

/* ---- Choosing the encoding ---- */

/* Reads until the first bytes tell the encoding. A slow writer is given only a moment to settle a
 * doubt, since rows may be waiting. False if nothing has arrived at all. */
static bool read_evidence(Reader *reader) {
    const double most_seconds = 0.25;
    const Buffer *raw = &reader->raw;
    const double deadline = seconds_now() + most_seconds;
    while (!reader->ended && raw->count < SNIFF_SIZE &&
           !sniff_is_plain(raw_bytes(reader), raw->count)) {
        if (read_raw(reader, SNIFF_SIZE - raw->count))
            continue;
        const SniffDoubt doubt = sniff_doubt(raw_bytes(reader), raw->count);
        if (doubt == DOUBT_TOTAL)
            return false;
        const int milliseconds = (int)((deadline - seconds_now()) * 1000);
        if (doubt == DOUBT_NONE || milliseconds <= 0 ||
            !intake_wait_briefly(reader->intake, milliseconds))
            break;
    }
    return true;
}

/* NULL for UTF-8. */
static const char *detect_encoding(Reader *reader) {
    const uint8_t *bytes = raw_bytes(reader);
    const size_t count = reader->raw.count;
    const char *marked = sniff_mark(bytes, count);
    if (marked != NULL)
        return marked;
    const char *wide = sniff_wide_encoding(bytes, count, reader->ended);
    if (wide != NULL) {
        task_note("%s has no byte-order mark but looks like %s, and is read so; --encoding "
                  "chooses another reading",
                  reader->name, wide);
        return wide;
    }
    const char *format = sniff_binary(bytes, count);
    if (format != NULL) {
        task_note("%s seems to be %s, not text", reader->name, format);
        reader->noted_bad_byte = true; /* one note is enough */
    }
    return NULL;
}

static void use_encoding(Reader *reader, const char *encoding) {
    if (encoding == NULL || strcasecmp(encoding, "UTF-8") == 0 || strcasecmp(encoding, "UTF8") == 0)
        return;
    reader->converter = iconv_open("UTF-8", encoding);
    if (!is_open(reader->converter))
        fail("cannot read %s: iconv does not know the encoding %s", reader->name, encoding);
    reader->transcodes = true;
    reader->decoding.encoding = encoding;
    mark_converted(reader);
}

/* Chooses the encoding, or says false if that must wait for input. */
static bool start(Reader *reader) {
    const Decoding *decoding = &reader->decoding;
    const char *encoding = decoding->encoding;
    RESERVE(reader->raw, 1);
    if (encoding != NULL && decoding->utf8_first) {
        while (!reader->ended && read_raw(reader, READ_SIZE)) {
        }
        if (reader->raw.count == 0 && !reader->ended)
            return false;
        if (sniff_is_plain(raw_bytes(reader), reader->raw.count))
            encoding = NULL;
    } else if (encoding == NULL && !decoding->raw) {
        if (!read_evidence(reader))
            return false;
        encoding = detect_encoding(reader);
    }
    reader->started = true;
    reader->mark_possible = !decoding->raw;
    use_encoding(reader, encoding);
    return true;
}

/* ---- The second stage: decoding. Both ways return how much of `raw` they have used. ---- */

static bool is_unfinished_letter(const uint8_t *bytes, size_t count) {
    enum { INCOMPLETE = -2 };
    Letter ignored;
    return u8_mbtoucr(&ignored, bytes, count) == INCOMPLETE;
}

static size_t decode_utf8(Reader *reader) {
    const uint8_t *bytes = raw_bytes(reader);
    const size_t count = reader->raw.count;
    for (size_t used = 0;; used++) {
        const size_t valid = bytes_valid_prefix(bytes + used, count - used);
        put_bytes(&reader->decoded, bytes + used, valid);
        used += valid;
        if (used == count || (!reader->ended && is_unfinished_letter(bytes + used, count - used)))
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

/* Converts all that it can, or with `in` NULL what the converter has kept back. Returns 0, EINVAL
 * at an unfinished letter, or EILSEQ at bytes that are no letter. */
static int convert(Reader *reader, char **in, size_t *left) {
    enum { LEAST_ROOM = 64 };
    Buffer *decoded = &reader->decoded;
    int error;
    do {
        RESERVE(*decoded, decoded->count + *left * 2 + LEAST_ROOM);
        char *const begin = decoded->at + decoded->count;
        char *out = begin;
        size_t room = decoded->capacity - decoded->count;
        error = iconv(reader->converter, in, left, &out, &room) == (size_t)-1 ? errno : 0;
        /* Some converters let values pass that are no letters of Unicode. */
        const size_t valid = bytes_valid_prefix((const uint8_t *)begin, (size_t)(out - begin));
        decoded->count += valid;
        if (begin + valid < out)
            return EILSEQ;
    } while (error == E2BIG);
    return error;
}

static size_t transcode(Reader *reader) {
    char *in = reader->raw.at;
    size_t left = reader->raw.count;
    int error = convert(reader, &in, &left);
    if (error == EINVAL && reader->ended) {
        task_note(
            "%s ends in the middle of a letter of %s, at byte %" PRIu64 "; that letter is left out",
            reader->name, reader->decoding.encoding, raw_offset(reader, reader->raw.count - left));
        left = 0;
        error = 0;
    }
    if (error == 0 && reader->ended)
        error = convert(reader, NULL, &left);
    reader->undecodable = error != 0 && error != EINVAL;
    return reader->raw.count - left;
}

static void drop_front(Buffer *buffer, size_t count) {
    if (count > 0)
        memmove(buffer->at, buffer->at + count, buffer->count - count);
    buffer->count -= count;
}

static void decode_raw(Reader *reader) {
    drop_front(&reader->decoded, reader->given);
    reader->searched -= MIN(reader->searched, reader->given);
    reader->given = 0;
    drop_front(&reader->raw, reader->transcodes ? transcode(reader) : decode_utf8(reader));
    if (!reader->mark_possible || reader->decoded.count == 0)
        return;
    reader->mark_possible = false;
    const uint8_t *first = (const uint8_t *)reader->decoded.at;
    if (utf8_decode(first) == BYTE_ORDER_MARK) {
        reader->given = utf8_length(*first);
        mark_converted(reader);
    }
}

/* ---- The third stage: line ends ---- */

static void settle_line_ends(Reader *reader) {
    if (reader->line_ends != ENDS_UNKNOWN)
        return;
    const Buffer *decoded = &reader->decoded;
    if (memchr(decoded->at + reader->searched, '\n', decoded->count - reader->searched) != NULL)
        reader->line_ends = ENDS_LF;
    else if (reader->ended)
        reader->line_ends = ENDS_CR;
    reader->searched = decoded->count;
}

/* Hands out whole letters up to the next CR that needs folding. Returns their length. */
static size_t give_up_to_cr(Reader *reader, uint8_t *out, size_t capacity) {
    const uint8_t *rest = (const uint8_t *)reader->decoded.at + reader->given;
    const size_t left = reader->decoded.count - reader->given;
    size_t length = MIN(left, capacity);
    while (length < left && utf8_is_continuation(rest[length]))
        length--;
    const uint8_t *cr = reader->decoding.raw ? NULL : memchr(rest, '\r', length);
    if (cr != NULL)
        length = (size_t)(cr - rest);
    memcpy(out, rest, length);
    reader->given += length;
    return length;
}

/* Whether the next thing to hand out is a CR, and enough is known to tell what it means. */
static bool is_at_settled_cr(const Reader *reader) {
    const size_t left = reader->decoded.count - reader->given;
    if (left == 0 || reader->decoded.at[reader->given] != '\r')
        return false;
    return reader->line_ends != ENDS_UNKNOWN && (left > 1 || reader->ended);
}

static size_t give_decoded(Reader *reader, uint8_t *out, size_t capacity) {
    const Buffer *decoded = &reader->decoded;
    if (reader->given == decoded->count)
        return 0;
    settle_line_ends(reader);
    size_t count = 0;
    for (;;) {
        count += give_up_to_cr(reader, out + count, capacity - count);
        if (count == capacity || !is_at_settled_cr(reader))
            return count;
        reader->given++;
        if (reader->given < decoded->count && decoded->at[reader->given] == '\n')
            mark_converted(reader); /* the CR of a CRLF just goes */
        else
            out[count++] = reader->line_ends == ENDS_CR ? '\n' : '\r';
    }
}

/* ---- Reading ---- */

static bool may_skip_stages(const Reader *reader) {
    return !reader->transcodes && !reader->mark_possible && reader->given == reader->decoded.count;
}

/* Reads into `out`, keeps the clean prefix there, and leaves the rest to the stages. Returns the
 * length of that prefix. `raw` holds no more than an unfinished letter, which comes first. */
static size_t read_directly(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    const size_t held = reader->raw.count;
    INVARIANT(held < capacity);
    memcpy(out, reader->raw.at, held);
    const size_t count = held + take_in(reader, out + held, capacity - held);
    size_t clean = bytes_plain_prefix(out, count);
    *ascii = clean == count;
    const uint8_t *cr = reader->decoding.raw ? NULL : memchr(out + clean, '\r', count - clean);
    const size_t before_cr = cr == NULL ? count : (size_t)(cr - out);
    clean += bytes_valid_prefix(out + clean, before_cr - clean);
    if (reader->line_ends == ENDS_UNKNOWN && memchr(out, '\n', clean) != NULL)
        reader->line_ends = ENDS_LF;
    reader->raw.count = 0;
    put_bytes(&reader->raw, out + clean, count - clean);
    return clean;
}

static size_t read_arrived(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    if (!reader->started) {
        if (!start(reader))
            return 0;
        decode_raw(reader);
    }
    for (;;) {
        size_t count = give_decoded(reader, out, capacity);
        *ascii = bytes_plain_prefix(out, count) == count;
        if (count > 0 || reader->ended || reader->undecodable)
            return count;
        const uint64_t read_before = reader->bytes_read;
        if (may_skip_stages(reader))
            count = read_directly(reader, out, capacity, ascii);
        else
            read_raw(reader, READ_SIZE);
        if (reader->bytes_read == read_before && !reader->ended)
            return 0;
        decode_raw(reader);
        if (count > 0)
            return count;
    }
}

DirectRead reader_next_read(const Reader *reader) {
    if (!reader->started || !may_skip_stages(reader))
        return (DirectRead){NO_OFFSET, 0};
    return (DirectRead){intake_offset(reader->intake), reader->raw.count};
}

Intake *reader_intake(const Reader *reader) {
    return reader->intake;
}

void reader_keep_sample(Reader *reader, ReaderSample *sample) {
    reader->sample = sample;
}

static void add_to_sample(ReaderSample *sample, const uint8_t *letters, size_t count) {
    if (sample->cut)
        return;
    size_t length = MIN(count, sample->capacity - sample->count);
    sample->cut = length < count;
    while (length < count && utf8_is_continuation(letters[length]))
        length--;
    if (length > 0)
        memcpy(sample->bytes + sample->count, letters, length);
    sample->count += length;
}

size_t reader_read_arrived(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    Region *outer = region_enter(reader->region);
    const size_t count = read_arrived(reader, out, capacity, ascii);
    region_enter(outer);
    if (count == 0)
        *ascii = true;
    else if (reader->sample != NULL)
        add_to_sample(reader->sample, out, count);
    return count;
}

bool reader_has_ended(const Reader *reader) {
    return reader->ended && !reader->undecodable && reader->given == reader->decoded.count;
}

bool reader_would_block(const Reader *reader) {
    return reader->undecodable || intake_would_block(reader->intake);
}

void reader_wait(Reader *reader) {
    if (reader->undecodable)
        fail("%s is not valid %s at byte %" PRIu64 "\n--encoding chooses another reading",
             reader->name, reader->decoding.encoding, raw_offset(reader, 0));
    intake_wait(reader->intake);
}

size_t reader_read(Reader *reader, uint8_t *out, size_t capacity, bool *ascii) {
    for (;;) {
        const size_t count = reader_read_arrived(reader, out, capacity, ascii);
        if (count > 0 || reader_has_ended(reader))
            return count;
        reader_wait(reader);
    }
}

uint64_t reader_size_hint(const Reader *reader) {
    return intake_size_hint(reader->intake);
}

bool reader_converted(const Reader *reader) {
    return reader->converted;
}

const Text *reader_read_all(Reader *reader) {
    enum { BYTES_BETWEEN_POLLS = 1 << 20, LEAST_ROOM = 64 };
    Buffer all = {0};
    RESERVE(all, (size_t)reader_size_hint(reader) + LEAST_ROOM);
    size_t count;
    do {
        task_poll();
        task_reached(all.count, "bytes");
        RESERVE(all, all.count + LEAST_ROOM);
        bool ascii;
        count = reader_read(reader, (uint8_t *)all.at + all.count,
                            MIN(all.capacity - all.count, BYTES_BETWEEN_POLLS), &ascii);
        all.count += count;
    } while (count > 0);
    return text_new(buffer_text(&all), all.count);
}
