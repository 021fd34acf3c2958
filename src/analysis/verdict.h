/* The answer to "is this spanner in that class?", with its evidence. */
#ifndef SPANLAB_ANALYSIS_VERDICT_H
#define SPANLAB_ANALYSIS_VERDICT_H

#include "analysis/witness.h"

typedef struct {
    bool holds;
    const char *reason;     /* a clause without a full stop; it may be NULL if the verdict holds */
    Range where;            /* the subformula at fault, if any */
    Names path;             /* the transitions at fault, if any, in their order */
    const Witness *witness; /* a document and a mapping that show the fault, or NULL */
} Verdict;

#define VERDICT_HOLDS ((Verdict){.holds = true})

#endif
