#include "text/span_lists.h"

#include <string.h>

ListBuilder list_builder_new(const Variables *variables) {
    const uint32_t count = variables_count(variables);
    return (ListBuilder){.variable_count = count, .starts = NEW_ARRAY(uint32_t, count + 1)};
}

void list_builder_clear(ListBuilder *builder) {
    builder->closed.count = 0;
    builder->open.count = 0;
}

void list_builder_add(ListBuilder *builder, Var variable, Span span) {
    if (builder->closed.count == UINT32_MAX)
        fail_as(FAULT_TOO_LARGE, "a mapping can have at most 2^32 spans");
    PUSH(builder->closed, {variable, span});
}

void list_builder_apply(ListBuilder *builder, Op op, Pos position) {
    Captures *open = &builder->open;
    if (!op_closes(op)) {
        PUSH(*open, {op_var(op), {position, NO_POS}});
        return;
    }
    size_t above = open->count;
    while (above > 0 && open->at[above - 1].variable != op_var(op))
        above--;
    INVARIANT(above > 0);
    list_builder_add(builder, op_var(op), (Span){open->at[above - 1].span.start, position});
    for (; above < open->count; above++)
        open->at[above - 1] = open->at[above];
    open->count--;
}

/* A counting sort by variable, which keeps the order within each. It leaves in starts[v] the end of
 * the spans of v. */
static void distribute(ListBuilder *builder) {
    uint32_t *next = builder->starts;
    memset(next, 0, (builder->variable_count + 1) * sizeof *next);
    EACH (capture, builder->closed)
        next[capture->variable + 1]++;
    for (uint32_t var = 0; var < builder->variable_count; var++)
        next[var + 1] += next[var];
    RESERVE(builder->spans, builder->closed.count + 1);
    EACH (capture, builder->closed)
        builder->spans.at[next[capture->variable]++] = capture->span;
}

static int compare_spans(const void *left, const void *right, const void *data) {
    (void)data;
    return span_compare(*(const Span *)left, *(const Span *)right);
}

/* Spans are mostly closed from left to right, so there is seldom anything to do. */
static void put_in_order(Span *spans, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (span_compare(spans[i - 1], spans[i]) > 0) {
            sort(spans, count, sizeof(Span), compare_spans, NULL);
            return;
        }
}

Mapping list_builder_finish(ListBuilder *builder) {
    distribute(builder);
    Span *spans = builder->spans.at;
    uint32_t first = 0;
    uint32_t kept = 0;
    for (uint32_t var = 0; var < builder->variable_count; var++) {
        const uint32_t end = builder->starts[var];
        put_in_order(spans + first, end - first);
        builder->starts[var] = kept;
        for (uint32_t i = first; i < end; i++)
            if (i == first || span_compare(spans[kept - 1], spans[i]) != 0)
                spans[kept++] = spans[i];
        first = end;
    }
    builder->starts[builder->variable_count] = kept;
    return (Mapping){spans, builder->starts};
}
