/* Tables, documents and program text for the terminal, with marks lined up by display width. */
#ifndef SPANLAB_RENDER_EXCERPT_H
#define SPANLAB_RENDER_EXCERPT_H

#include "debug/report.h"
#include "render/output.h"

/* In the output's format. */
void emit_table(Output *out, const Table *table);
/* Aligned for people, whatever the format. */
void emit_aligned(Output *out, const Table *table);
void emit_report(Output *out, const Report *report);

/* The start of a document, with positions under it. Returns where it stopped. */
Pos emit_ruler(Output *out, const Text *text, Offsets offsets, size_t most_lines);
/* The line on which a range starts, with the range underlined. */
void emit_source_line(Output *out, Range range);
/* "file:line:column: ", or "" for text from the prompt. */
const char *location_text(Range range);

#endif
