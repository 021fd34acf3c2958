/* Tells whether two spans of a document hold the same text. */
#ifndef SPANLAB_ENGINE_EQUALITY_H
#define SPANLAB_ENGINE_EQUALITY_H

#include "engine/row.h"

/* A zeroed one is ready for use, on the rows of one cursor. It grows in the current region. */
typedef struct {
    uint64_t wasted; /* bytes compared in vain since the table was made */
    /* The table: the hashes of the text from `covered.start` up to each multiple of a stride. */
    VEC(uint64_t) hashes, powers;
    Span covered;
    uint64_t line;
} Equality;

/* The answer is exact. Over many calls, a "no" takes constant time however long the spans are. */
bool spans_hold_same_text(Equality *equality, const Row *row, Span left, Span right);

#endif
