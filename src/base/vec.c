#include "base/vec.h"

#include <string.h>

enum {
    FIRST_CAPACITY = 4,
    FEW_IDS = 48, /* up to here, sorting by insertion beats merging */
};

/* Growing by half each time keeps the cost of a push constant on average. */
void *vec_grow(void *elements, size_t *capacity, size_t wanted, size_t size) {
    const size_t larger = MAX(MAX(wanted, FIRST_CAPACITY), *capacity + *capacity / 2);
    size_t bytes;
    if (__builtin_mul_overflow(larger, size, &bytes))
        bytes = SIZE_MAX; /* which reallocate() refuses */
    elements = reallocate(elements, *capacity * size, bytes);
    *capacity = larger;
    return elements;
}

static int compare_ids(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

/* An insertion sort that skips what it has already. On ids that are sorted it takes linear time, so
 * for many ids a merge sort goes first and leaves it only the repeats to drop. */
void ids_sort_unique(Ids *ids) {
    uint32_t *at = ids->at;
    if (ids->count > FEW_IDS)
        sort(at, ids->count, sizeof *at, compare_ids, NULL);
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        const uint32_t id = at[i];
        size_t place = kept;
        while (place > 0 && at[place - 1] > id)
            place--;
        if (place > 0 && at[place - 1] == id)
            continue;
        for (size_t j = kept; j > place; j--)
            at[j] = at[j - 1];
        at[place] = id;
        kept++;
    }
    ids->count = kept;
}

void ids_append(Ids *ids, const uint32_t *more, size_t count) {
    RESERVE(*ids, ids->count + count);
    if (count > 0)
        memcpy(ids->at + ids->count, more, count * sizeof *more);
    ids->count += count;
}

size_t ids_find(const uint32_t *sorted, size_t count, uint32_t id) {
    size_t low = 0;
    size_t high = count;
    while (low < high) {
        const size_t middle = low + (high - low) / 2;
        if (sorted[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low < count && sorted[low] == id ? low : SIZE_MAX;
}
