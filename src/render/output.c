#include "render/output.h"

#include "base/file.h"
#include "base/portable.h"
#include "text/spelling.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum {
    NARROWEST = 30,
    TERMINAL_WIDTH = 80, /* of one that does not tell */
    DEFAULT_WIDTH = 100,
    WIDEST = 10000,
    FLUSH_BYTES = 32 * 1024,
};

/* 0 if the environment names none. */
static size_t wanted_columns(void) {
    const char *columns = getenv("COLUMNS");
    const long wanted = columns == NULL ? 0 : strtol(columns, NULL, 10);
    return wanted > 0 && wanted <= WIDEST ? (size_t)wanted : 0;
}

/* COLUMNS may be left over from before the terminal shrank, so it can only narrow that. */
static size_t width_of(int fd, bool terminal) {
    const size_t real = terminal_columns(fd);
    const size_t wanted = wanted_columns();
    if (real == 0 && wanted == 0)
        return terminal ? TERMINAL_WIDTH : DEFAULT_WIDTH;
    if (real == 0 || (wanted > 0 && wanted < real))
        return MAX(wanted, NARROWEST);
    return MAX(real, NARROWEST);
}

size_t line_limit(const Output *out) {
    const bool is_stream = out->fd != IN_MEMORY && out->extension == NULL;
    return out->terminal || (is_stream && wanted_columns() > 0) ? out->width : SIZE_MAX;
}

static bool terminal_wants_color(void) {
    const char *refusal = getenv("NO_COLOR");
    const char *terminal = getenv("TERM");
    return (refusal == NULL || *refusal == '\0') && terminal != NULL &&
           !text_equal(terminal, "dumb");
}

Output output_new(int fd, const char *name, Format format, ColorChoice color) {
    const bool terminal = isatty(fd) != 0;
    return (Output){.fd = fd,
                    .name = name,
                    .format = format,
                    .terminal = terminal,
                    .color = color == COLOR_ALWAYS ||
                             (color == COLOR_AUTO && terminal && terminal_wants_color()),
                    .width = width_of(fd, terminal),
                    .region = region_current()};
}

Output output_in_memory(Format format) {
    return (Output){.fd = IN_MEMORY,
                    .name = "memory",
                    .format = format,
                    .width = DEFAULT_WIDTH,
                    .region = region_current()};
}

static const char rub_out[] = "\r\033[K";

void progress_line_clear(ProgressLine *line) {
    const int fd = line == NULL ? -1 : atomic_exchange(&line->fd, -1);
    if (fd >= 0)
        dprintf(fd, "%s", rub_out);
}

void output_progress(const Output *out, const char *line) {
    INVARIANT(out->progress_line != NULL);
    if (atomic_exchange(&out->progress_line->terminal_was_written, false))
        return;
    dprintf(out->fd, "%s%s", rub_out, line);
    atomic_store(&out->progress_line->fd, out->fd);
}

static void keep(Output *out, const void *bytes, size_t count) {
    Region *outer = region_enter(out->region);
    put_bytes(&out->text, bytes, count);
    region_enter(outer);
}

void output_write(Output *out, const void *bytes, size_t count) {
    if (out->fd == IN_MEMORY) {
        keep(out, bytes, count);
        return;
    }
    if (out->terminal && count > 0 && out->progress_line != NULL) {
        atomic_store(&out->progress_line->terminal_was_written, true);
        progress_line_clear(out->progress_line);
    }
    file_write(out->fd, out->name, bytes, count);
}

void output_flush(Output *out) {
    if (out->fd == IN_MEMORY)
        return;
    /* The buffer is emptied first, so that a write that fails is not tried again. */
    const size_t count = out->text.count;
    out->text.count = 0;
    output_write(out, out->text.at, count);
}

void emit_bytes(Output *out, const void *bytes, size_t count) {
    if (out->text.count + count <= FLUSH_BYTES) {
        keep(out, bytes, count);
        return;
    }
    output_flush(out);
    output_write(out, bytes, count);
}

void emit(Output *out, const char *text) {
    emit_bytes(out, text, strlen(text));
}

void emit_printable(Output *out, const char *text) {
    Buffer printable = {0};
    text = utf8_repair(text);
    put_printable(&printable, text, strlen(text));
    emit_bytes(out, printable.at, printable.count);
}

const char *styled(const Output *out, Style style, const char *text) {
    static const char *const codes[STYLE_VARIABLE + VARIABLE_STYLES] = {
        [STYLE_BOLD] = "1",          [STYLE_FAINT] = "2",         [STYLE_GOOD] = "1;32",
        [STYLE_BAD] = "1;31",        [STYLE_LIT] = "1;30;43",     [STYLE_VARIABLE] = "34",
        [STYLE_VARIABLE + 1] = "33", [STYLE_VARIABLE + 2] = "32", [STYLE_VARIABLE + 3] = "35"};
    if (!out->color || style == STYLE_PLAIN || *text == '\0')
        return text;
    return textf("\033[%sm%s\033[0m", codes[style], text);
}
