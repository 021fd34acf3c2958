/* What the benchmark's peers share: a mapped file, and rows of CSV in a buffer. They are inline, so
 * that a peer loses no time to calls that a program written for one job would not make. */
#ifndef SPANLAB_TESTS_BENCH_PEER_H
#define SPANLAB_TESTS_BENCH_PEER_H

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/stat.h>

/* A peer ends with REFUSED if its engine is missing, or does not take the regex. */
enum { FAILED = 2, REFUSED = 77 };

static inline _Noreturn void give_up(int status, const char *reason) {
    fprintf(stderr, "%s\n", reason);
    exit(status);
}

typedef struct {
    const unsigned char *begin, *end;
} Bytes;

static inline Bytes map_file(const char *path) {
    struct stat status;
    const int descriptor = open(path, O_RDONLY);
    if (descriptor < 0 || fstat(descriptor, &status) != 0)
        give_up(FAILED, "cannot open the file");
    int flags = MAP_PRIVATE;
#ifdef MAP_POPULATE
    flags |= MAP_POPULATE;
#endif
    const unsigned char *bytes =
        mmap(NULL, (size_t)status.st_size, PROT_READ, flags, descriptor, 0);
    if (bytes == MAP_FAILED)
        give_up(FAILED, "cannot map the file");
    return (Bytes){bytes, bytes + status.st_size};
}

/* Takes the first line off the rest, and gives it without its newline. */
static inline Bytes take_line(Bytes *rest) {
    const unsigned char *newline = memchr(rest->begin, '\n', (size_t)(rest->end - rest->begin));
    const Bytes line = {rest->begin, newline == NULL ? rest->end : newline};
    rest->begin = newline == NULL ? rest->end : newline + 1;
    return line;
}

/* ---- Rows. Each function writes at `out`, and returns the end of what it wrote. ---- */

enum { FLUSH_BYTES = 1 << 16, BUFFER_BYTES = 1 << 22, NUMBER_BYTES = 24 };

/* Fails unless a row of so many fields from this line is sure to fit the buffer. */
static inline void require_room(Bytes line, size_t fields) {
    const size_t field_bytes = 2 * (size_t)(line.end - line.begin) + 3 * (size_t)NUMBER_BYTES;
    if ((fields + 1) * field_bytes > BUFFER_BYTES - FLUSH_BYTES)
        give_up(FAILED, "a line is too long");
}

static inline char *write_number(char *out, size_t number) {
    char digits[NUMBER_BYTES];
    size_t first = sizeof digits;
    do {
        digits[--first] = (char)('0' + number % 10);
        number /= 10;
    } while (number > 0);
    memcpy(out, digits + first, sizeof digits - first);
    return out + sizeof digits - first;
}

/* The text, its start and its end, with offsets from 1 as spanlab has them. */
static inline char *write_field(char *out, const unsigned char *line, size_t start, size_t end) {
    *out++ = ',';
    *out++ = '"';
    for (size_t i = start; i < end; i++) {
        const char byte = (char)line[i];
        *out++ = byte;
        if (byte == '"')
            *out++ = '"';
    }
    *out++ = '"';
    *out++ = ',';
    out = write_number(out, start + 1);
    *out++ = ',';
    return write_number(out, end + 1);
}

static inline char *write_unset_field(char *out) {
    memset(out, ',', 3);
    return out + 3;
}

static inline char *flush_rows(char *buffer, const char *out) {
    fwrite(buffer, 1, (size_t)(out - buffer), stdout);
    return buffer;
}

static inline char *end_row(char *buffer, char *out) {
    *out++ = '\n';
    return out - buffer > FLUSH_BYTES ? flush_rows(buffer, out) : out;
}

#endif
