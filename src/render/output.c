#include "render/output.h"

#include "base/file.h"
#include "text/spelling.h"

#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

enum { DEFAULT_WIDTH = 100, NARROWEST = 30, FLUSH_BYTES = 32 * 1024 };

static size_t width_of(int fd, bool terminal) {
    struct winsize size;
    if (terminal && ioctl(fd, TIOCGWINSZ, &size) == 0 && size.ws_col > 0)
        return MAX(size.ws_col, NARROWEST);
    const char *columns = getenv("COLUMNS");
    const long wanted = columns == NULL ? 0 : strtol(columns, NULL, 10);
    return wanted >= NARROWEST && wanted <= 10000 ? (size_t)wanted : terminal ? 80 : DEFAULT_WIDTH;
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

static const char rub_out[] = "\r\033[K";
static atomic_int progress_fd = -1;
static atomic_bool terminal_was_written;

void output_clear_progress(void) {
    const int fd = atomic_exchange(&progress_fd, -1);
    if (fd >= 0)
        dprintf(fd, "%s", rub_out);
}

void output_progress(const Output *out, const char *line) {
    if (atomic_exchange(&terminal_was_written, false)) /* results are progress enough */
        return;
    dprintf(out->fd, "%s%s", rub_out, line);
    atomic_store(&progress_fd, out->fd);
}

void output_write(const Output *out, const void *bytes, size_t count) {
    if (out->terminal && count > 0) {
        atomic_store(&terminal_was_written, true);
        output_clear_progress();
    }
    file_write(out->fd, out->name, bytes, count);
}

void output_flush(Output *out) {
    const size_t count = out->text.count;
    out->text.count = 0;
    output_write(out, out->text.at, count);
}

void emit_bytes(Output *out, const void *bytes, size_t count) {
    if (out->text.count + count > FLUSH_BYTES) {
        output_flush(out);
        output_write(out, bytes, count);
        return;
    }
    Region *outer = region_enter(out->region);
    put_bytes(&out->text, bytes, count);
    region_enter(outer);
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
    static const char *const codes[] = {"",        "1",  "2",  "1;32", "1;31",
                                        "1;30;43", "34", "33", "32",   "35"};
    return !out->color || style == STYLE_PLAIN || *text == '\0'
               ? text
               : textf("\033[%sm%s\033[0m", codes[style], text);
}
