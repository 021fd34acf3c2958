/* Tables, for people and for programs. */
#ifndef SPANLAB_RENDER_TABLE_H
#define SPANLAB_RENDER_TABLE_H

#include "base/view.h"
#include "render/output.h"

/* In the output's format. */
void emit_table(Output *out, const Table *table);
/* For people, whatever the format. Where lines have a limit, the table keeps within it and loses
 * nothing: cells take several lines, or each row becomes a list. */
void emit_aligned(Output *out, const Table *table);

/* The columns that a table's lines may take; SIZE_MAX if a program may be reading them. */
size_t line_limit(const Output *out);
/* Cuts text into lines of at most `width` columns, between words if it can. There is at least one.
 */
Names folded(const char *text, size_t width);
/* Appends the text, and then spaces up to `width` columns. */
void put_padded(Buffer *line, const char *text, size_t width);
/* Writes the line without the spaces at its end, and empties the buffer. */
void emit_line(Output *out, Buffer *line);

#endif
