/* Rows on their way to an output, in its format. */
#ifndef SPANLAB_RENDER_ROW_PRINTER_H
#define SPANLAB_RENDER_ROW_PRINTER_H

#include "render/result.h"

/* A receiver that prints such rows. It lives in the current region. */
RowReceiver *row_printer_new(Output *out, const Rows *rows);
/* Prints what follows the last row. A listing that has failed gets only a `flush`, so that under
 * the format `json` no parser takes its rows for all of them. */
void row_printer_finish(RowReceiver *printer);
/* Makes all the rows, and prints them. */
void emit_rows(Output *out, const Rows *rows);

#endif
