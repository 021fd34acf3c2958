/* Parts of documents and of program text for the terminal, with marks under them that are lined up
 * by display width. */
#ifndef SPANLAB_RENDER_EXCERPT_H
#define SPANLAB_RENDER_EXCERPT_H

#include "debug/report.h"
#include "render/table.h"

/* Each block of the report in turn, for people. */
void emit_report(Output *out, const Report *report);
/* The start of a document, with offsets under it. Returns where it stopped. */
Pos emit_ruler(Output *out, const Text *text, Offsets offsets, size_t most_lines);
/* The line on which a range starts, with the range underlined. */
void emit_source_line(Output *out, Range range);
/* "file:line:column: ", or "" for text from the prompt. */
const char *location_text(Range range);

#endif
