/* Where text goes, in which format, and what that place can show. */
#ifndef SPANLAB_RENDER_OUTPUT_H
#define SPANLAB_RENDER_OUTPUT_H

#include "base/buffer.h"

#include <stdatomic.h>

typedef enum {
    FORMAT_TABLE,
    FORMAT_CSV,
    FORMAT_JSONL,
    FORMAT_JSON, /* as JSON Lines, but the rows of one result form an array */
} Format;

static inline bool format_is_json(Format format) {
    return format == FORMAT_JSONL || format == FORMAT_JSON;
}

/* What a result must be made into for a file whose name promises it. */
typedef enum { FILE_PLAIN, FILE_CSV, FILE_JSON, FILE_LATEX, FILE_MARKDOWN, FILE_HTML } FileKind;

static inline bool file_is_marked_up(FileKind kind) {
    return kind == FILE_LATEX || kind == FILE_MARKDOWN || kind == FILE_HTML;
}

typedef enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } ColorChoice;

/* The line on a terminal that says how far a command is. The next write to any output that shares
 * it rubs it out. Worker threads write rows, so its fields are atomic. */
typedef struct {
    atomic_int fd; /* on which the line stands now, or -1 */
    atomic_bool terminal_was_written;
} ProgressLine;

enum { IN_MEMORY = -1 };

typedef struct {
    int fd; /* or IN_MEMORY, and then all stays in `text` */
    const char *name;
    const char *extension; /* of a file that `>` names, in lower case; otherwise NULL */
    FileKind file_kind;
    Format format;
    bool terminal, color;
    size_t width;                /* in columns */
    ProgressLine *progress_line; /* or NULL */
    Region *region;              /* of `text` */
    Buffer text;                 /* not written yet */
} Output;

/* Its buffer grows in the current region. */
Output output_new(int fd, const char *name, Format format, ColorChoice color);
/* Plain text of the default width, whatever the environment says. */
Output output_in_memory(Format format);
/* The columns that a table's lines may take: the width of a terminal, or that which COLUMNS asks
 * for. Otherwise a program may be reading them, and this is SIZE_MAX. */
size_t line_limit(const Output *out);
void output_flush(Output *out);
/* Writes at once, past the buffer, which must be empty. */
void output_write(Output *out, const void *bytes, size_t count);

/* Shows a line of progress, unless results have just appeared: they are progress enough. */
void output_progress(const Output *out, const char *line);
/* Accepts NULL. */
void progress_line_clear(ProgressLine *line);

/* These may be called in any region. */
void emit(Output *out, const char *text);
void emit_bytes(Output *out, const void *bytes, size_t count);
#define EMITF(out, ...) emit(out, textf(__VA_ARGS__))
/* With what a terminal would obey spelt out. */
void emit_printable(Output *out, const char *text);

typedef enum {
    STYLE_PLAIN,
    STYLE_BOLD,
    STYLE_FAINT,
    STYLE_GOOD,
    STYLE_BAD,
    STYLE_LIT,
    STYLE_VARIABLE
} Style;

enum { VARIABLE_STYLES = 4 };

/* Variables take turns with the styles from STYLE_VARIABLE on. */
static inline Style variable_style(size_t var) {
    return (Style)(STYLE_VARIABLE + var % VARIABLE_STYLES);
}

/* The text as it is, if the output has no colours. */
const char *styled(const Output *out, Style style, const char *text);

#endif
