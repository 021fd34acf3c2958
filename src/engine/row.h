/* The results of a listing, and the two ways to take them: one by one from a cursor, or all at once
 * into a sink. */
#ifndef SPANLAB_ENGINE_ROW_H
#define SPANLAB_ENGINE_ROW_H

#include "text/text.h"

/* One mapping. It is valid until whatever gave it is next asked for a row. */
typedef struct {
    const Text *text; /* holds all the spans, and the origin */
    Mapping mapping;
    uint64_t line; /* from 1, or 0 if the document is not taken by lines */
    Pos origin;    /* where that line starts */
} Row;

typedef VEC(Row) RowVector;

/* A copy in the current region of a row of a document that is all in memory. */
static inline Row row_copy(const Row *row, const Text *document, const Variables *variables) {
    Row copy = *row;
    copy.mapping = mapping_copy(row->mapping, variables);
    copy.text = document;
    return copy;
}

/* What to subtract from text_offset() so that offsets count within the row's line. */
static inline uint64_t row_origin(const Row *row, Offsets offsets) {
    if (row->line == 0)
        return 0;
    const uint64_t origin = text_offset(row->text, row->origin, offsets);
    return offsets == OFFSETS_PAPER ? origin - 1 : origin;
}

typedef struct Cursor {
    /* The next row, or NULL at the end. After a failure the cursor must not be used again. */
    const Row *(*next)(struct Cursor *cursor);
} Cursor;

/* Where a whole listing goes. `format` may run on several threads at once, and must only append to
 * `out`. `write` gets the text in order, from one thread at a time. */
typedef struct {
    void (*format)(const void *style, const Row *row, Buffer *out);
    const void *style;
    void (*write)(void *data, Buffer *text);
    void *data;
    /* Does as `format` for the first rows of a batch, only faster; or is NULL. They all have the
     * same text. It returns how many it took, which is fewer than all if they are long. */
    size_t (*format_many)(const void *style, const Row *rows, size_t count, Buffer *out);
} Sink;

#endif
