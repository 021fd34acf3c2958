#include "render/console.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

Console *console_new(int results_fd, int messages_fd) {
    Console *console = NEW(Console);
    console->results = output_new(results_fd, "standard output", FORMAT_TABLE, COLOR_AUTO);
    console->messages = output_new(messages_fd, "standard error", FORMAT_TABLE, COLOR_AUTO);
    console->results.progress_line = &console->progress_line;
    console->messages.progress_line = &console->progress_line;
    atomic_init(&console->progress_line.fd, -1);
    return console;
}

static void refresh(Output *out, Format format, ColorChoice color) {
    const Output now = output_new(out->fd, out->name, format, color);
    out->format = now.format;
    out->color = now.color;
    out->width = now.width;
}

void console_refresh(Console *console, Presentation presentation) {
    refresh(&console->results, presentation.format, presentation.color);
    refresh(&console->messages, FORMAT_TABLE, presentation.color);
}

typedef struct {
    Output *out;
    const Result *result;
    PictureChoice pictures;
} Printing;

static void print(void *data) {
    const Printing *printing = data;
    emit_result(printing->out, printing->result, printing->pictures);
    output_flush(printing->out);
}

static void present(void *data, const Result *result, Presentation presentation) {
    Console *console = data;
    Printing printing = {&console->results, result, presentation.pictures};
    if (result->kind == RESULT_MESSAGE) {
        output_flush(&console->results); /* both may go to one terminal, so order matters */
        printing.out = &console->messages;
        refresh(printing.out, FORMAT_TABLE, presentation.color);
    } else {
        refresh(printing.out, presentation.format, presentation.color);
    }
    Fault fault;
    if (protect(print, &printing, &fault))
        return;
    /* Half a result is of no use, and after Ctrl-C its reader may have stalled. */
    printing.out->text.count = 0;
    fail_again(&fault);
}

bool console_can_show_progress(const Console *console) {
    const char *kind = getenv("TERM");
    const bool is_dumb = kind == NULL || *kind == '\0' || text_equal(kind, "dumb");
    return console->messages.terminal && !is_dumb;
}

void console_show_progress(Console *console, double seconds, uint64_t amount, const char *unit) {
    char line[128];
    if (unit == NULL)
        snprintf(line, sizeof line, "working for %.0f s; Ctrl-C stops", seconds);
    else
        snprintf(line, sizeof line, "working for %.0f s, %" PRIu64 " %s so far; Ctrl-C stops",
                 seconds, amount, unit);
    output_progress(&console->messages, line);
}

Presenter console_presenter(Console *console) {
    return (Presenter){.present = present,
                       .data = console,
                       .terminal = console->results.terminal,
                       .progress_line = &console->progress_line};
}
