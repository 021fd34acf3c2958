#include "base/vec.h"

#include <string.h>

void *vec_grow(void *elements, size_t *capacity, size_t wanted, size_t size) {
    const size_t larger = MAX(MAX(wanted, 4), *capacity + *capacity / 2);
    elements = reallocate(elements, *capacity * size, larger * size);
    *capacity = larger;
    return elements;
}

static int compare_ids(const void *left, const void *right, const void *context) {
    (void)context;
    return COMPARE(*(const uint32_t *)left, *(const uint32_t *)right);
}

void ids_sort_unique(Ids *ids) {
    uint32_t *at = ids->at;
    if (ids->count > 48)
        sort(at, ids->count, sizeof *at, compare_ids, NULL);
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        const uint32_t id = at[i];
        size_t place = kept;
        while (place > 0 && at[place - 1] > id)
            place--;
        if (place > 0 && at[place - 1] == id)
            continue;
        for (size_t j = kept++; j > place; j--)
            at[j] = at[j - 1];
        at[place] = id;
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

typedef struct {
    char *spare;
    size_t size;
    Comparison compare;
    const void *context;
} Sorter;

static void merge_sort(const Sorter *sorter, char *elements, size_t count) {
    if (count < 2)
        return;
    const size_t size = sorter->size;
    const size_t half = count / 2;
    char *right = elements + half * size;
    merge_sort(sorter, elements, half);
    merge_sort(sorter, right, count - half);
    if (count > 1024)
        task_poll();
    if (sorter->compare(right - size, right, sorter->context) <= 0)
        return;
    const char *left = memcpy(sorter->spare, elements, half * size);
    const char *left_end = left + half * size;
    const char *right_end = elements + count * size;
    for (char *out = elements; left < left_end; out += size) {
        if (right < right_end && sorter->compare(left, right, sorter->context) > 0) {
            memcpy(out, right, size);
            right += size;
        } else {
            memcpy(out, left, size);
            left += size;
        }
    }
}

void sort(void *elements, size_t count, size_t size, Comparison compare, const void *context) {
    uint64_t small[256];
    Sorter sorter = {(char *)small, size, compare, context};
    if (count / 2 * size <= sizeof small) {
        merge_sort(&sorter, elements, count);
        return;
    }
    const Scratch scratch = scratch_begin();
    sorter.spare = reallocate(NULL, 0, count / 2 * size);
    merge_sort(&sorter, elements, count);
    scratch_end(scratch);
}

static int compare_names(const void *left, const void *right, const void *context) {
    (void)context;
    return strverscmp(*(const char *const *)left, *(const char *const *)right);
}

void names_sort(Names *names) {
    sort(names->at, names->count, sizeof *names->at, compare_names, NULL);
}
