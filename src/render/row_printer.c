#include "render/row_printer.h"

#include "render/csv_batch.h"
#include "text/spelling.h"

#include <string.h>

enum { FLUSH_BYTES = 32 * 1024 };

typedef struct {
    RowReceiver receiver; /* first, so that a pointer to it is one to the printer */
    Output *out;
    Rows rows;
    Region *region;
    bool begun;
    bool array_is_open; /* in the format `json` */
    RowStyle style;
    Page *page;  /* for the table format */
    Sink sink;   /* for the others… */
    Buffer text; /* …with the rows that are not written yet */
} RowPrinter;

/* CSV is exact, so on a terminal its control letters must be spelt out; the CR of CRLF just goes.
 */
static void write_printable(Output *out, const Buffer *text) {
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

/* The rows come as JSON Lines. Each gets a comma only when the next one arrives. */
static void write_array_elements(RowPrinter *printer, const Buffer *text) {
    const Scratch scratch = scratch_begin();
    Buffer elements = {0};
    for (size_t at = 0; at < text->count;) {
        const char *newline = memchr(text->at + at, '\n', text->count - at);
        INVARIANT(newline != NULL);
        const size_t length = (size_t)(newline - text->at) - at;
        put(&elements, printer->array_is_open ? ",\n" : "[\n");
        printer->array_is_open = true;
        put_bytes(&elements, text->at + at, length);
        at += length + 1;
    }
    output_write(printer->out, elements.at, elements.count);
    scratch_end(scratch);
}

/* This may run on a worker thread, but on one at a time. */
static void write_rows(void *data, Buffer *text) {
    RowPrinter *printer = data;
    Output *out = printer->out;
    if (out->format == FORMAT_JSON)
        write_array_elements(printer, text);
    else if (out->terminal && out->format == FORMAT_CSV)
        write_printable(out, text);
    else
        output_write(out, text->at, text->count);
}

static void flush(void *receiver) {
    RowPrinter *printer = receiver;
    if (printer->page != NULL)
        page_flush(printer->page);
    output_flush(printer->out);
    Buffer text = printer->text;
    printer->text.count = 0;
    write_rows(printer, &text);
}

static void begin_table(RowPrinter *printer, const char *file) {
    const Rows *rows = &printer->rows;
    if (printer->page != NULL) {
        page_set_file(printer->page, file);
        return;
    }
    const bool marks_spans =
        rows->document != NULL && !rows->lines && is_short_document(rows->document);
    printer->page = page_new(printer->out, printer->style, rows->shown_before + 1,
                             marks_spans ? rows->document : NULL);
}

static void begin_records(RowPrinter *printer) {
    Output *out = printer->out;
    /* A further page on the same stream goes on under the old header; a file needs its own. */
    const bool continues = printer->rows.shown_before > 0 && out->extension == NULL;
    if (out->format == FORMAT_CSV && !printer->begun && !continues) {
        Buffer header = {0};
        put_csv_header(&header, &printer->style);
        emit_bytes(out, header.at, header.count);
    }
    flush(printer); /* the sink writes past all buffers */
    printer->sink = (Sink){put_json_row, &printer->style, write_rows, printer, NULL};
    if (out->format == FORMAT_CSV) {
        printer->sink.format = put_csv_row;
        printer->sink.format_many = put_csv_rows;
    }
    printer->receiver.sink = &printer->sink;
}

static void begin(RowReceiver *receiver, const char *file) {
    RowPrinter *printer = (RowPrinter *)receiver;
    const Rows *rows = &printer->rows;
    Region *outer = region_enter(printer->region);
    file = file == NULL ? NULL : textf("%s", utf8_repair(file));
    printer->style =
        row_style_new(printer->out->format, rows->variables, rows->offsets, rows->lines, file);
    if (printer->out->format == FORMAT_TABLE)
        begin_table(printer, file);
    else
        begin_records(printer);
    printer->begun = true;
    region_enter(outer);
}

static void take(RowReceiver *receiver, const Row *row) {
    RowPrinter *printer = (RowPrinter *)receiver;
    INVARIANT(printer->begun);
    task_poll();
    if (printer->page != NULL) {
        page_add(printer->page, row);
        return;
    }
    Region *outer = region_enter(printer->region);
    printer->sink.format(&printer->style, row, &printer->text);
    region_enter(outer);
    if (printer->text.count > FLUSH_BYTES)
        flush(printer);
}

RowReceiver *row_printer_new(Output *out, const Rows *rows) {
    RowPrinter *printer = NEW(RowPrinter);
    *printer = (RowPrinter){.receiver = {.begin = begin, .take = take, .flush = flush},
                            .out = out,
                            .rows = *rows,
                            .region = region_current()};
    return &printer->receiver;
}

void row_printer_finish(RowReceiver *printer) {
    RowPrinter *own = (RowPrinter *)printer;
    flush(own);
    if (own->out->format == FORMAT_JSON)
        emit(own->out, own->array_is_open ? "\n]\n" : "[]\n");
}

void emit_rows(Output *out, const Rows *rows) {
    RowReceiver *printer = row_printer_new(out, rows);
    rows->produce(rows->data, printer);
    row_printer_finish(printer);
}
