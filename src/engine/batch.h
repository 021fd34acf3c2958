/* Rows that a searcher gives at once. A row can take less time to find than a call through a
 * pointer does, and a loop over many rows is one that a processor learns to foresee. */
#ifndef SPANLAB_ENGINE_BATCH_H
#define SPANLAB_ENGINE_BATCH_H

#include "engine/row.h"

typedef struct {
    /* Each has its text already, and its mapping points to its own spans. */
    Row *rows;
    size_t count, capacity;
    size_t wanted; /* at most; from 1 to the capacity */
    size_t taken;  /* by whoever reads the batch */
    Span *spans;
    size_t width; /* the spans of each row */
} RowBatch;

/* An empty one in the current region, for `most` rows at most, and for fewer if they are wide. */
RowBatch batch_new(const Text *text, size_t width, size_t most);

static inline bool batch_is_full(const RowBatch *batch) {
    return batch->count == batch->wanted;
}

/* The spans of the row after the last. Whoever has filled them in raises `count`. */
static inline Span *batch_next_spans(const RowBatch *batch) {
    return batch->spans + batch->count * batch->width;
}

#endif
