/* Sorting, and the order of names. */
#include "base/vec.h"

#include <string.h>

enum { ELEMENTS_WORTH_A_POLL = 1024 };

typedef struct {
    char *spare; /* room for half of the elements */
    size_t size;
    Comparison compare;
    const void *data;
} Sorter;

/* Merges two sorted neighbours, [elements, right) and [right, end). The left one moves out of the
 * way first. The output never overtakes `right`, and once the left one is used up, the rest of the
 * right one is in its place already. Ties go to the left, which makes the sort stable. */
static void merge(const Sorter *sorter, char *elements, const char *right, const char *end) {
    const size_t size = sorter->size;
    const size_t left_bytes = (size_t)(right - elements);
    const char *left = memcpy(sorter->spare, elements, left_bytes);
    const char *left_end = left + left_bytes;
    for (char *out = elements; left < left_end; out += size) {
        if (right < end && sorter->compare(left, right, sorter->data) > 0) {
            memcpy(out, right, size);
            right += size;
        } else {
            memcpy(out, left, size);
            left += size;
        }
    }
}

static void merge_sort(const Sorter *sorter, char *elements, size_t count) {
    if (count < 2)
        return;
    const size_t size = sorter->size;
    const size_t half = count / 2;
    char *right = elements + half * size;
    merge_sort(sorter, elements, half);
    merge_sort(sorter, right, count - half);
    if (count > ELEMENTS_WORTH_A_POLL)
        task_poll();
    const bool in_order = sorter->compare(right - size, right, sorter->data) <= 0;
    if (!in_order)
        merge(sorter, elements, right, elements + count * size);
}

void sort(void *elements, size_t count, size_t size, Comparison compare, const void *data) {
    uint64_t on_stack[256]; /* most sorts are small, and need no allocation */
    Sorter sorter = {.spare = (char *)on_stack, .size = size, .compare = compare, .data = data};
    const size_t spare_bytes = count / 2 * size;
    if (spare_bytes <= sizeof on_stack) {
        merge_sort(&sorter, elements, count);
        return;
    }
    const Scratch scratch = scratch_begin();
    sorter.spare = reallocate(NULL, 0, spare_bytes);
    merge_sort(&sorter, elements, count);
    scratch_end(scratch);
}

static bool is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static size_t count_digits(const char *text) {
    return strspn(text, "0123456789");
}

/* Names are compared byte by byte, except where they first differ inside a number. Of two whole
 * numbers the shorter is less. A number with a leading zero counts as the digits of a fraction, and
 * more zeros make it less: 000, 00, 01, 010, 09, 0, 1, 9, 10. */
int names_compare(const char *left, const char *right) {
    size_t at = 0;
    while (left[at] == right[at] && left[at] != '\0')
        at++;
    const int by_bytes = COMPARE((unsigned char)left[at], (unsigned char)right[at]);

    size_t start = at; /* of the digits that both have just before the difference */
    while (start > 0 && is_digit(left[start - 1]))
        start--;
    const bool both_numbers = is_digit(left[start]) && is_digit(right[start]);
    if (!both_numbers)
        return by_bytes;

    const size_t left_digits = count_digits(left + at);
    const size_t right_digits = count_digits(right + at);
    const bool both_whole = left[start] != '0' && right[start] != '0';
    if (both_whole)
        return left_digits != right_digits ? COMPARE(left_digits, right_digits) : by_bytes;

    const bool only_zeros_so_far = start + strspn(left + start, "0") >= at;
    if (only_zeros_so_far && left_digits == 0 && right_digits > 0)
        return 1;
    if (only_zeros_so_far && left_digits > 0 && right_digits == 0)
        return -1;
    return by_bytes;
}

static int compare_names(const void *left, const void *right, const void *data) {
    (void)data;
    return names_compare(*(const char *const *)left, *(const char *const *)right);
}

void names_sort(Names *names) {
    sort(names->at, names->count, sizeof *names->at, compare_names, NULL);
}
