/* Rows on their way to an output, in its format. */
#ifndef SPANLAB_RENDER_ROW_PRINTER_H
#define SPANLAB_RENDER_ROW_PRINTER_H

#include "render/result.h"

/* A receiver that prints such rows. It lives in the current region. Its user calls `flush` last.
 * The format `json` needs a last bracket too, and so goes through emit_rows(). */
RowReceiver *row_printer_new(Output *out, const Rows *rows);
/* Makes all the rows, and prints them. */
void emit_rows(Output *out, const Rows *rows);

#endif
