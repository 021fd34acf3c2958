/* Growing arrays in the current region. A zeroed one is empty. Growth moves the elements, so keep
 * indices into a vector rather than pointers, and grow it only in the region where it began.
 *
 * The macros take the vector itself, not its address, and evaluate it more than once. */
#ifndef SPANLAB_BASE_VEC_H
#define SPANLAB_BASE_VEC_H

#include "base/region.h"

#define VEC(Type)                                                                                  \
    struct {                                                                                       \
        Type *at;                                                                                  \
        size_t count, capacity;                                                                    \
    }

/* For RESERVE. */
void *vec_grow(void *elements, size_t *capacity, size_t wanted, size_t size)
    __attribute__((returns_nonnull));

/* Makes room for `wanted` elements in all. The new ones are not zeroed. */
#define RESERVE(vec, wanted)                                                                       \
    ((wanted) > (vec).capacity || (vec).at == NULL                                                 \
         ? (void)((vec).at = vec_grow((vec).at, &(vec).capacity, wanted, sizeof *(vec).at))        \
         : (void)0)
/* The element is computed first, so it may read the vector or push to it. */
#define PUSH(vec, ...)                                                                             \
    do {                                                                                           \
        __typeof__(*(vec).at) pushed_ = __VA_ARGS__;                                               \
        RESERVE(vec, (vec).count + 1);                                                             \
        (vec).at[(vec).count++] = pushed_;                                                         \
    } while (0)
/* Loops with `element` pointing to each in turn. The vector must not grow meanwhile. */
#define EACH(element, vec)                                                                         \
    for (__typeof__(*(vec).at) *element = (vec).at;                                                \
         (element) != NULL && (element) < (vec).at + (vec).count; (element)++)
/* For these two the vector must not be empty. */
#define POP(vec) ((vec).at[--(vec).count])
#define LAST(vec) ((vec).at[(vec).count - 1])

typedef VEC(uint32_t) Ids;
typedef VEC(const char *) Names;

/* Sorts, and drops repeats. */
void ids_sort_unique(Ids *ids);
void ids_append(Ids *ids, const uint32_t *more, size_t count);
/* The place of `id` in a sorted array, or SIZE_MAX. */
size_t ids_find(const uint32_t *sorted, size_t count, uint32_t id);

/* The order that people expect of names with numbers in them, q2 before q10. It is that of GNU's
 * strverscmp(), on every system, since it decides the order of the columns in a listing. */
int names_compare(const char *left, const char *right);
void names_sort(Names *names);

/* Negative if `left` comes first, positive if `right` does, and otherwise 0. */
typedef int (*Comparison)(const void *left, const void *right, const void *data);
/* A stable sort. Unlike qsort() it can be interrupted, and `compare` may fail. */
void sort(void *elements, size_t count, size_t size, Comparison compare, const void *data);
/* The result of a Comparison for two numbers; their difference could overflow. */
#define COMPARE(a, b) (((a) > (b)) - ((a) < (b)))

#endif
