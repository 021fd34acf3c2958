/* multi() by brute force: a mapping is a set of spans for each variable. */
#ifndef SPANLAB_TESTS_LISTS_H
#define SPANLAB_TESTS_LISTS_H

#include "oracle.h"

enum { LONGEST_FOR_LISTS = 7 };

/* For each variable, bit 8 * start + end for each of its spans, in letters from 0. */
typedef struct {
    uint64_t spans[VARS];
} Lists;

typedef VEC(Lists) ListSet;

static inline uint64_t span_bit(int start, int end) {
    return (uint64_t)1 << (8 * start + end);
}

void list_set_normalise(ListSet *set);

/* All three are normalised. This one takes a machine, or a formula in which look-around and atomic
 * groups have no captures. It fails with FAULT_TOO_LARGE where there are very many. */
ListSet oracle_lists(const Expr *expr, const Doc *doc);
/* These follow a backtracker, on a formula without rounds that may be empty. */
bool may_repeat_nothing(const Expr *formula);
ListSet oracle_lists_anywhere(const Expr *formula, const Doc *doc);
/* Of first(formula), or of each(formula) with the whole match as the variable w. */
ListSet oracle_lists_picked(const Expr *formula, const Doc *doc, bool each);

#endif
