/* Rows on their way to an output, in any format. */
#ifndef SPANLAB_COMMAND_ROW_PRINTER_H
#define SPANLAB_COMMAND_ROW_PRINTER_H

#include "command/session.h"
#include "render/rows.h"

typedef struct {
    Output *out;
    RowStyle style;
    Page *page; /* the caller sets it for the table format */
    Buffer text;
    Region *region;
    uint64_t rows;
} Printer;

Printer printer_new(Output *out, const Session *session, const Variables *variables, bool lines,
                    const char *file);
/* That of CSV; other formats have none here. */
void print_header(Printer *printer);
void print_row(Printer *printer, const Row *row);
/* A whole listing in CSV or JSON Lines, on all threads. */
void print_all(Printer *printer, Engine *engine, Input input);
/* `context` is a Printer. */
void flush_rows(void *context);
/* Passes on the rows that a failed listing had, and fails saying that more may be missing. */
_Noreturn void fail_cut_short(Printer *printer, const Fault *fault);

#endif
