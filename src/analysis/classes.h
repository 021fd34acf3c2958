/* The kinds and classes that `is` asks about, each verdict with its evidence. */
#ifndef SPANLAB_ANALYSIS_CLASSES_H
#define SPANLAB_ANALYSIS_CLASSES_H

#include "analysis/mistakes.h"
#include "analysis/verdict.h"
#include "convert/spanner.h"

typedef enum {
    /* How the spanner is written (section 3). */
    CLASS_FORMULA,
    CLASS_AUTOMATON,
    CLASS_STACK,
    CLASS_RULES,
    CLASS_FUNCTIONAL,     /* every match assigns every variable, once (section 4.1) */
    CLASS_SEQUENTIAL,     /* no match can use a variable twice (section 5.2) */
    CLASS_SPAN_REGEX,     /* spanRGX: a variable stands only for any text (section 3.3) */
    CLASS_HIERARCHICAL,   /* in each mapping, two spans are nested or disjoint (section 2) */
    CLASS_DETERMINISTIC,  /* in letters and in operations (section 6) */
    CLASS_COMPLETE,       /* every state has a transition on every letter */
    CLASS_MINIMAL,        /* deterministic, and no smaller one is equivalent */
    CLASS_RELATIONAL,     /* all mappings assign the same variables (section 5.2) */
    CLASS_POINT_DISJOINT, /* no two spans of a mapping share an end point (section 6) */
    CLASS_UNAMBIGUOUS,    /* no document has two mappings */
    /* Classes of rules (section 4.3). */
    CLASS_SIMPLE,
    CLASS_DAG_LIKE,
    CLASS_TREE_LIKE,
    CLASS_COUNT,
} SpannerClass;

/* As users write it. */
const char *class_name(SpannerClass class);

/* A class that does not apply to the spanner's kind gives a failed verdict that says so. The
 * classes that speak of mappings (hierarchical, relational, point-disjoint, unambiguous) need the
 * sequential automaton, which may be exponentially larger; the others cost little. */
Verdict class_verdict(const Spanner *spanner, SpannerClass class);
/* The same where only the documents over these letters count. The syntax of a formula or a rule is
 * judged as it stands. */
Verdict class_verdict_over(const Spanner *spanner, SpannerClass class, const CharSet *letters);

#endif
