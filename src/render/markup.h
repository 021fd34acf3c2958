/* Results as files of LaTeX, Markdown or HTML. Each is a whole document; one of LaTeX also works
 * through \input with the package standalone. The output's `file_kind` says which it is. */
#ifndef SPANLAB_RENDER_MARKUP_H
#define SPANLAB_RENDER_MARKUP_H

#include "render/result.h"

void emit_marked_up_table(Output *out, const Table *table);
/* Makes all the rows, and writes each as it comes. */
void emit_marked_up_rows(Output *out, const Rows *rows);
/* Lines of printable text, to be shown as they are. */
void emit_marked_up_text(Output *out, const char *text);

#endif
