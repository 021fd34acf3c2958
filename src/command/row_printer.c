#include "command/row_printer.h"

#include "text/spelling.h"

#include <string.h>

Printer printer_new(Output *out, const Session *session, const Variables *variables, bool lines,
                    const char *file) {
    return (Printer){.out = out,
                     .style = row_style_new(out->format, variables,
                                            (Offsets)session->settings.offsets, lines, file),
                     .region = region_current()};
}

void print_header(Printer *printer) {
    if (printer->out->format != FORMAT_CSV)
        return;
    Buffer header = {0};
    put_csv_header(&header, &printer->style);
    emit_bytes(printer->out, header.at, header.count);
}

/* CSV is exact, so on a terminal its control characters must be spelt out. */
static void write_rows(void *context, Buffer *text) {
    const Output *out = ((const Printer *)context)->out;
    if (!out->terminal || out->format != FORMAT_CSV) {
        output_write(out, text->at, text->count);
        return;
    }
    const Scratch scratch = scratch_begin();
    Buffer printable = {0};
    for (size_t at = 0, length; at < text->count; at += length) {
        length = utf8_length((uint8_t)text->at[at]);
        if (text->at[at] != '\r' || at + 1 == text->count || text->at[at + 1] != '\n')
            put_printable(&printable, text->at + at, length);
    }
    output_write(out, printable.at, printable.count);
    scratch_end(scratch);
}

void flush_rows(void *context) {
    Printer *printer = context;
    if (printer->page != NULL)
        page_flush(printer->page);
    output_flush(printer->out);
    Buffer text = printer->text;
    printer->text.count = 0;
    write_rows(printer, &text);
}

void print_row(Printer *printer, const Row *row) {
    task_poll();
    if (printer->page != NULL) {
        page_add(printer->page, row);
    } else {
        Region *outer = region_enter(printer->region);
        (printer->out->format == FORMAT_CSV ? put_csv_row : put_json_row)(&printer->style, row,
                                                                          &printer->text);
        region_enter(outer);
    }
    printer->rows++;
    if (printer->text.count > 32 * (size_t)1024)
        flush_rows(printer);
}

void print_all(Printer *printer, Engine *engine, Input input) {
    output_flush(printer->out);
    const Sink sink = {printer->out->format == FORMAT_CSV ? put_csv_row : put_json_row,
                       &printer->style, write_rows, printer};
    printer->rows += engine_list(engine, input, &sink);
}

void fail_cut_short(Printer *printer, const Fault *fault) {
    if (fault->kind != FAULT_INTERRUPT) {
        Fault ignored;
        protect_aside(flush_rows, printer, &ignored);
    }
    if (fault->kind != FAULT_INTERRUPT && !fault_is_exhaustion(fault))
        fail_again(fault);
    const int first_line = (int)strcspn(fault->message, "\n");
    fail_as(fault->kind, "%.*s; the listing was cut short%s", first_line, fault->message,
            fault->message + first_line);
}
