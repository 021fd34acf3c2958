/* Where text goes, in which format, and what that place can show. */
#ifndef SPANLAB_RENDER_OUTPUT_H
#define SPANLAB_RENDER_OUTPUT_H

#include "base/buffer.h"

typedef enum { FORMAT_TABLE, FORMAT_CSV, FORMAT_JSONL } Format;
typedef enum { COLOR_AUTO, COLOR_ALWAYS, COLOR_NEVER } ColorChoice;

typedef struct {
    int fd;
    const char *name;
    Format format;
    bool terminal, color;
    size_t width;   /* in columns */
    Region *region; /* of `text` */
    Buffer text;    /* not written yet */
} Output;

Output output_new(int fd, const char *name, Format format, ColorChoice color);
void output_flush(Output *out);

/* A line of progress on a terminal, which the next write to any terminal rubs out. */
void output_progress(const Output *out, const char *line);
void output_clear_progress(void);
/* Writes at once, past the buffer, which must be empty. */
void output_write(const Output *out, const void *bytes, size_t count);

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

/* Each variable has its own, from STYLE_VARIABLE on. */
static inline Style variable_style(size_t var) {
    return (Style)(STYLE_VARIABLE + var % 4);
}

/* The text as it is, if the output has no colours. */
const char *styled(const Output *out, Style style, const char *text);

#endif
