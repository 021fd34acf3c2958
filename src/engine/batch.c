#include "engine/batch.h"

RowBatch batch_new(const Text *text, size_t width, size_t most) {
    enum { MOST_SPANS = 512 }; /* so that a batch stays in the processor's nearest cache */
    const size_t capacity = MAX(MIN(most, MOST_SPANS / MAX(width, 1)), 1);
    const RowBatch batch = {.rows = NEW_ARRAY(Row, capacity),
                            .capacity = capacity,
                            .wanted = capacity,
                            .spans = NEW_ARRAY(Span, capacity * width),
                            .width = width};
    for (size_t i = 0; i < capacity; i++)
        batch.rows[i] = (Row){.text = text, .mapping = mapping_of(batch.spans + i * width)};
    return batch;
}
