/* One result of a listing. */
#ifndef SPANLAB_ENGINE_ROW_H
#define SPANLAB_ENGINE_ROW_H

#include "text/text.h"

/* It is valid until its cursor next moves. */
typedef struct {
    const Text *text; /* holds all the spans, and the origin */
    const Span *mapping;
    uint64_t line; /* from 1, or 0 if the document is not taken by lines */
    Pos origin;    /* where that line starts */
} Row;

/* What to take from text_offset() so that positions count within the line. */
static inline uint64_t row_origin(const Row *row, Offsets offsets) {
    return row->line == 0
               ? 0
               : text_offset(row->text, row->origin, offsets) - (offsets == OFFSETS_PAPER);
}

#endif
