/* Gathers spans, in any order and with repeats, into a mapping with lists (mapping.h). */
#ifndef SPANLAB_TEXT_SPAN_LISTS_H
#define SPANLAB_TEXT_SPAN_LISTS_H

#include "text/mapping.h"

typedef struct {
    Var variable;
    Span span;
} Capture;

typedef VEC(Capture) Captures;

/* It is meant to be used for one mapping after another, and grows in the current region. */
typedef struct {
    uint32_t variable_count;
    Captures closed;
    Captures open; /* the innermost last; their spans have no end */
    VEC(Span) spans;
    uint32_t *starts;
} ListBuilder;

ListBuilder list_builder_new(const Variables *variables);
/* Begins another mapping. */
void list_builder_clear(ListBuilder *builder);
void list_builder_add(ListBuilder *builder, Var variable, Span span);
/* A close ends the span of its variable that was opened last, and there must be one. */
void list_builder_apply(ListBuilder *builder, Op op, Pos position);
/* The spans that have been closed. The result is valid until the builder is used again. */
Mapping list_builder_finish(ListBuilder *builder);

#endif
