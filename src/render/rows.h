/* Mappings as CSV and JSON Lines. A listing may have hundreds of millions of rows, so these are
 * written straight into a buffer, and all that the rows share is worked out beforehand. */
#ifndef SPANLAB_RENDER_ROWS_H
#define SPANLAB_RENDER_ROWS_H

#include "engine/row.h"
#include "render/cells.h"
#include "render/output.h"

/* Two numbers, and as much again for punctuation, fixed keys and a short text. */
enum { ROOM_A_SPAN = 4 * NUMBER_ROOM };

/* Bytes that are copied into each row. */
typedef struct {
    const char *text;
    size_t length;
} Boilerplate;

typedef struct {
    const Variables *variables;
    Offsets offsets;
    bool lines;       /* rows tell their line */
    const char *file; /* rows tell this file; NULL unless there are several */
    /* From row_style_new(): */
    Boilerplate prefix;      /* all before the line's number or the first variable */
    const Boilerplate *keys; /* for each variable, its JSON up to the value of `start` */
    size_t fixed_room;       /* enough for a row whose spans are all empty */
} RowStyle;

RowStyle row_style_new(Format format, const Variables *variables, Offsets offsets, bool lines,
                       const char *file);
void put_csv_header(Buffer *out, const RowStyle *style);
/* Each appends one line. `data` is a RowStyle, which they only read, so any thread may call them.
 */
void put_csv_row(const void *data, const Row *row, Buffer *out);
void put_json_row(const void *data, const Row *row, Buffer *out);
/* The object alone, for a witness. */
const char *mapping_json(const Variables *variables, const Text *text, const Span *mapping,
                         Offsets offsets);

/* A table for people, written in batches of rows, since columns need widths. Columns only grow. */
typedef struct Page Page;

/* The page lives in the current region; the other functions may be called in any. `short_document`,
 * unless NULL, heads a last column in which the spans are marked. */
Page *page_new(Output *out, RowStyle style, uint64_t first_number, const Text *short_document);
/* Copies what it needs of the row, and writes the batch if that is full. */
void page_add(Page *page, const Row *row);
/* Writes the rows that are waiting. */
void page_flush(Page *page);
/* The rows that follow come from another file. */
void page_set_file(Page *page, const char *file);
/* Whether the document is narrow enough to head a column. */
bool is_short_document(const Text *text);

#endif
