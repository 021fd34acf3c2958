/* Tables, for people and for programs. */
#ifndef SPANLAB_RENDER_TABLE_H
#define SPANLAB_RENDER_TABLE_H

#include "base/view.h"
#include "render/output.h"

/* For people or as CSV, as the output's format says; present.c makes JSON of a table. */
void emit_table(Output *out, const Table *table);
/* For people, whatever the format. Where lines have a limit, the table keeps within it and loses
 * nothing: cells take several lines, or each row becomes a list. */
void emit_aligned(Output *out, const Table *table);

/* Cuts text into lines of at most `width` columns, between words if it can. There is at least one.
 */
Names folded(const char *text, size_t width);
/* Appends the text, and then spaces up to `width` columns. */
void put_padded(Buffer *line, const char *text, size_t width);
/* Writes the line without the spaces at its end, and empties the buffer. */
void emit_line(Output *out, Buffer *line);

#endif
