/* A gzip file is a series of members (RFC 1952), as `cat a.gz b.gz` and log rotation make them.
 * zlib unpacks and checks one member. This file finds them, and what may follow the last. */
#include "text/intake.h"

#include "base/file.h"

#include <inttypes.h>
#include <poll.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define ZLIB_CONST
#include <zlib.h>

enum { PACKED_BYTES = 64 * 1024 };

/* The two bytes that identify gzip, and its one method of compression. */
static const uint8_t gzip_magic[] = {0x1F, 0x8B, 0x08};

typedef enum {
    INTAKE_UNDECIDED, /* too few bytes have come to tell whether they are gzip */
    INTAKE_PLAIN,
    INTAKE_IN_MEMBER,
    INTAKE_AFTER_MEMBER,
    INTAKE_ENDED,
    INTAKE_DAMAGED,
} IntakeStage;

struct Intake {
    const char *name;
    int fd; /* or -1 for `memory` */
    const uint8_t *memory;
    size_t memory_size;
    off_t first_byte; /* where a plain file stood when it was handed over */
    Fetched offered;
    bool has_accepted; /* the last offer */
    bool may_block;
    uint64_t size_hint;
    uint64_t source_bytes; /* read from the descriptor or the memory */
    bool source_ended;

    IntakeStage stage;
    /* What has been read from the source and not used is at `stream.next_in`, inside `held`. */
    uint8_t *held;
    z_stream stream;
    bool has_inflater;
    char damage[160];
};

static void end_inflater(void *data) {
    Intake *intake = data;
    if (intake->has_inflater)
        inflateEnd(&intake->stream);
}

static Intake *intake_new(int fd, const char *name, bool unpack) {
    Intake *intake = NEW(Intake);
    *intake = (Intake){.name = name, .fd = fd, .stage = unpack ? INTAKE_UNDECIDED : INTAKE_PLAIN};
    if (unpack) {
        intake->held = reallocate(NULL, 0, PACKED_BYTES);
        intake->stream.next_in = intake->held;
        region_defer(end_inflater, intake);
    }
    return intake;
}

static bool starts_as_gzip(const uint8_t *bytes, size_t count) {
    return count >= sizeof gzip_magic && memcmp(bytes, gzip_magic, sizeof gzip_magic) == 0;
}

static bool file_starts_as_gzip(int fd) {
    uint8_t first[sizeof gzip_magic];
    const ssize_t count = pread(fd, first, sizeof first, lseek(fd, 0, SEEK_CUR));
    return count > 0 && starts_as_gzip(first, (size_t)count);
}

Intake *intake_of_descriptor(int fd, const char *name, bool unpack) {
    Intake *intake = intake_new(fd, name, unpack);
    struct stat status;
    if (fstat(fd, &status) != 0 || !S_ISREG(status.st_mode))
        intake->may_block = true;
    else if (!unpack || !file_starts_as_gzip(fd))
        intake->size_hint = (uint64_t)status.st_size;
    if (intake->size_hint > 0)
        intake->first_byte = lseek(fd, 0, SEEK_CUR);
    return intake;
}

Intake *intake_of_memory(const void *bytes, size_t count, const char *name, bool unpack) {
    Intake *intake = intake_new(-1, name, unpack);
    intake->memory = bytes;
    intake->memory_size = count;
    if (!unpack || !starts_as_gzip(bytes, count))
        intake->size_hint = count;
    return intake;
}

/* ---- The source ---- */

static bool source_would_block(const Intake *intake) {
    return intake->may_block && !intake->source_ended && file_would_block(intake->fd);
}

static size_t copy_memory(const Intake *intake, uint64_t offset, void *out, size_t capacity) {
    const size_t count =
        (size_t)MIN(capacity, intake->memory_size - MIN(intake->memory_size, offset));
    if (count > 0)
        memcpy(out, intake->memory + offset, count);
    return count;
}

/* The number of bytes that are in their place already. The descriptor moves on as if they had been
 * read, since the caller may share it. */
static size_t accept_offer(Intake *intake, const void *out, size_t capacity) {
    const Fetched offered = intake->offered;
    intake->offered = (Fetched){0};
    if (offered.bytes != out || offered.offset != intake->source_bytes)
        return 0;
    const size_t count = MIN(offered.count, capacity);
    intake->has_accepted = intake->fd < 0 || lseek(intake->fd, (off_t)count, SEEK_CUR) >= 0;
    return intake->has_accepted ? count : 0;
}

static size_t read_source(Intake *intake, void *out, size_t capacity) {
    if (intake->source_ended || source_would_block(intake))
        return 0;
    size_t count = accept_offer(intake, out, capacity);
    if (count == 0 && intake->fd >= 0)
        count = file_read(intake->fd, intake->name, out, capacity);
    else if (count == 0)
        count = copy_memory(intake, intake->source_bytes, out, capacity);
    intake->source_ended = count == 0;
    intake->source_bytes += count;
    return count;
}

/* Reads on behind the bytes that are held, up to `most` in all. Says whether any came. */
static bool hold_more(Intake *intake, size_t most) {
    z_stream *stream = &intake->stream;
    memmove(intake->held, stream->next_in, stream->avail_in);
    stream->next_in = intake->held;
    const size_t count =
        read_source(intake, intake->held + stream->avail_in, most - stream->avail_in);
    stream->avail_in += (uInt)count;
    return count > 0;
}

/* Whether the bytes that are held could still turn out to begin a member. */
static bool may_become_gzip(const Intake *intake) {
    const z_stream *stream = &intake->stream;
    return !intake->source_ended && stream->avail_in < sizeof gzip_magic &&
           memcmp(stream->next_in, gzip_magic, stream->avail_in) == 0;
}

/* The offset in the source of the first byte that is held. */
static uint64_t source_offset(const Intake *intake) {
    return intake->source_bytes - intake->stream.avail_in;
}

/* ---- Unpacking. Each stage's function says whether it got anywhere. ---- */

static _Noreturn void fail_in_zlib(void) {
    fail_exhausted(FAULT_MEMORY, "the machine has no more memory to give", "");
}

static void begin_member(Intake *intake) {
    enum { GZIP_ONLY = 16 }; /* zlib's way to ask for gzip's header and checksum */
    if (intake->has_inflater)
        inflateReset(&intake->stream);
    else if (inflateInit2(&intake->stream, MAX_WBITS + GZIP_ONLY) != Z_OK)
        fail_in_zlib();
    intake->has_inflater = true;
    intake->stage = INTAKE_IN_MEMBER;
}

static bool decide_format(Intake *intake) {
    if (may_become_gzip(intake))
        return hold_more(intake, sizeof gzip_magic) || intake->source_ended;
    if (starts_as_gzip(intake->stream.next_in, intake->stream.avail_in))
        begin_member(intake);
    else
        intake->stage = INTAKE_PLAIN;
    return true;
}

static bool unpack_member(Intake *intake) {
    z_stream *stream = &intake->stream;
    const int status = inflate(stream, Z_SYNC_FLUSH);
    if (status == Z_MEM_ERROR)
        fail_in_zlib();
    if (status == Z_STREAM_END) {
        intake->stage = INTAKE_AFTER_MEMBER;
    } else if (status != Z_OK && status != Z_BUF_ERROR) {
        intake->stage = INTAKE_DAMAGED;
        snprintf(intake->damage, sizeof intake->damage,
                 "is a damaged gzip file: %s before byte %" PRIu64,
                 stream->msg != NULL ? stream->msg : "invalid data", source_offset(intake));
    } else if (stream->avail_out > 0 && !hold_more(intake, PACKED_BYTES)) {
        if (!intake->source_ended)
            return false;
        intake->stage = INTAKE_DAMAGED;
        snprintf(intake->damage, sizeof intake->damage,
                 "is a gzip file that was cut short: it ends at byte %" PRIu64
                 ", in the middle of its data",
                 source_offset(intake));
    }
    return true;
}

/* Zeros may pad a file to a whole block. As gzip does, this warns of anything else and stops. */
static bool look_for_member(Intake *intake) {
    z_stream *stream = &intake->stream;
    while (stream->avail_in > 0 && *stream->next_in == 0) {
        stream->next_in++;
        stream->avail_in--;
    }
    if (may_become_gzip(intake))
        return hold_more(intake, PACKED_BYTES) || intake->source_ended;
    if (stream->avail_in > 0 &&
        memcmp(stream->next_in, gzip_magic, MIN(stream->avail_in, sizeof gzip_magic)) == 0) {
        begin_member(intake);
        return true;
    }
    if (stream->avail_in > 0)
        task_note("%s goes on after its gzip data, at byte %" PRIu64 "; that part is not read",
                  intake->name, source_offset(intake));
    intake->stage = INTAKE_ENDED;
    return true;
}

static size_t read_packed(Intake *intake, uint8_t *out, size_t capacity) {
    z_stream *stream = &intake->stream;
    stream->next_out = out;
    stream->avail_out = (uInt)MIN(capacity, UINT32_MAX);
    for (bool progress = true; progress && stream->avail_out > 0;) {
        task_poll();
        if (intake->stage == INTAKE_IN_MEMBER)
            progress = unpack_member(intake);
        else
            progress = intake->stage == INTAKE_AFTER_MEMBER && look_for_member(intake);
    }
    return (size_t)(stream->next_out - out);
}

/* First come the few bytes that were held to tell the format. */
static size_t read_plain(Intake *intake, uint8_t *out, size_t capacity) {
    z_stream *stream = &intake->stream;
    size_t count = MIN(capacity, stream->avail_in);
    if (count > 0) {
        memcpy(out, stream->next_in, count);
        stream->next_in += count;
        stream->avail_in -= (uInt)count;
    }
    if (count < capacity)
        count += read_source(intake, out + count, capacity - count);
    if (count == 0 && intake->source_ended)
        intake->stage = INTAKE_ENDED;
    return count;
}

size_t intake_read(Intake *intake, void *out, size_t capacity) {
    INVARIANT(capacity > 0);
    while (intake->stage == INTAKE_UNDECIDED)
        if (!decide_format(intake))
            return 0;
    if (intake->stage == INTAKE_PLAIN)
        return read_plain(intake, out, capacity);
    return read_packed(intake, out, capacity);
}

bool intake_has_ended(const Intake *intake) {
    return intake->stage == INTAKE_ENDED;
}

bool intake_would_block(const Intake *intake) {
    return intake->stage == INTAKE_DAMAGED || source_would_block(intake);
}

void intake_wait(Intake *intake) {
    if (intake->stage == INTAKE_DAMAGED)
        fail("%s %s\nzcat gives what can be saved of it; `raw` reads the packed bytes",
             intake->name, intake->damage);
    if (intake->may_block && !intake->source_ended)
        task_wait(intake->fd, POLLIN);
}

bool intake_wait_briefly(Intake *intake, int milliseconds) {
    if (intake->stage == INTAKE_DAMAGED)
        return false;
    struct pollfd request = {.fd = intake->fd, .events = POLLIN};
    return !intake->may_block || intake->source_ended || poll(&request, 1, milliseconds) != 0;
}

uint64_t intake_size_hint(const Intake *intake) {
    return intake->size_hint;
}

uint64_t intake_offset(const Intake *intake) {
    const bool is_plain = intake->stage == INTAKE_PLAIN && intake->stream.avail_in == 0;
    if (!is_plain || intake->size_hint == 0 || intake->first_byte < 0)
        return NO_OFFSET;
    return intake->source_bytes;
}

Fetched intake_fetch(const Intake *intake, uint64_t offset, uint8_t *out, size_t capacity) {
    if (intake->fd < 0)
        return (Fetched){offset, out, copy_memory(intake, offset, out, capacity)};
    const ssize_t count = pread(intake->fd, out, capacity, intake->first_byte + (off_t)offset);
    return (Fetched){offset, out, count < 0 ? 0 : (size_t)count};
}

void intake_offer(Intake *intake, Fetched fetched) {
    intake->offered = fetched;
    intake->has_accepted = false;
}

bool intake_end_offer(Intake *intake) {
    intake->offered = (Fetched){0};
    return intake->has_accepted;
}
