/* Results as text and as JSON. */
#ifndef SPANLAB_RENDER_PRESENT_H
#define SPANLAB_RENDER_PRESENT_H

#include "render/picture.h"
#include "render/result.h"

/* The settings that say how a result should look. */
typedef struct {
    Format format;
    ColorChoice color;
    PictureChoice pictures;
} Presentation;

/* Whoever gets a session's results: the console, or a program that embeds the library. */
typedef struct {
    /* It may fail, and that fails the command. A message can arrive while rows are being made. */
    void (*present)(void *data, const Result *result, Presentation presentation);
    void *data;
    bool terminal;               /* a person reads the results, so listings come in pages */
    ProgressLine *progress_line; /* or NULL */
} Presenter;

/* In the output's format. What is written for people alone, such as help, is text in every format;
 * a picture takes the format that the output's extension names. */
void emit_result(Output *out, const Result *result, PictureChoice pictures);
/* As JSON, whatever the kind: what emit_result() would write as text becomes {"text":…}. The
 * output's format must be JSON. */
void emit_result_json(Output *out, const Result *result);
/* "error", "note", … */
const char *message_label(MessageKind kind);

#endif
