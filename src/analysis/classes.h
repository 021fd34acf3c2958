/* The kinds and classes of `is`, each verdict with its evidence. */
#ifndef SPANLAB_ANALYSIS_CLASSES_H
#define SPANLAB_ANALYSIS_CLASSES_H

#include "analysis/witness.h"
#include "convert/spanner.h"

typedef enum {
    CLASS_FORMULA,
    CLASS_AUTOMATON,
    CLASS_STACK,
    CLASS_RULES,
    CLASS_FUNCTIONAL,
    CLASS_SEQUENTIAL,
    CLASS_SPAN_REGEX,
    CLASS_HIERARCHICAL,
    CLASS_DETERMINISTIC,
    CLASS_RELATIONAL,
    CLASS_POINT_DISJOINT,
    CLASS_SIMPLE,
    CLASS_DAG_LIKE,
    CLASS_TREE_LIKE,
    CLASS_COUNT,
} SpannerClass;

/* As users write them. */
const char *class_name(SpannerClass class);

typedef struct {
    bool holds;
    const char *reason;     /* a clause without a full stop, or NULL */
    Range where;            /* the subformula at fault, if any */
    Names path;             /* the transitions at fault, if any */
    const Witness *witness; /* or NULL */
} Verdict;

Verdict class_verdict(const Spanner *spanner, SpannerClass class);

typedef struct {
    Range where;
    const char *text; /* further lines are advice */
} Warning;

typedef VEC(Warning) Warnings;

/* What is surely a mistake. Costs as much as `sat`, so callers bound it. */
void find_mistakes(const Spanner *spanner, Warnings *warnings);

#endif
