/* Mappings as CSV, JSON Lines and tables. */
#ifndef SPANLAB_RENDER_ROWS_H
#define SPANLAB_RENDER_ROWS_H

#include "engine/row.h"
#include "render/output.h"

typedef struct {
    const Variables *variables;
    Offsets offsets;
    bool lines;
    const char *file; /* NULL unless there are several */
    /* From row_style_new(): */
    const char *prefix;
    size_t prefix_length, fixed_room;
} RowStyle;

RowStyle row_style_new(Format format, const Variables *variables, Offsets offsets, bool lines,
                       const char *file);
void put_csv_header(Buffer *out, const RowStyle *style);
/* `context` is a RowStyle. These two are safe on any thread. */
void put_csv_row(const void *context, const Row *row, Buffer *out);
void put_json_row(const void *context, const Row *row, Buffer *out);
/* The object alone, for a witness. */
const char *mapping_json(const Variables *variables, const Text *text, const Span *mapping,
                         Offsets offsets);

/* A table for people, written in batches of rows, since columns need widths. Columns only grow. */
typedef struct Page Page;

/* `short_document`, unless NULL, heads a last column in which the spans are marked. */
Page *page_new(Output *out, RowStyle style, uint64_t first_number, const Text *short_document);
void page_add(Page *page, const Row *row);
void page_flush(Page *page);
/* The rows that follow come from another file. */
void page_set_file(Page *page, const char *file);
/* Whether, among its first rows, most lie inside another. */
bool page_is_mostly_nested(const Page *page);
bool is_short_document(const Text *text);

#endif
