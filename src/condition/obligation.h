/* What the rest of a document owes to a run: the conditions that the run has relied on, and that
 * the letters so far have neither confirmed nor broken. */
#ifndef SPANLAB_CONDITION_OBLIGATION_H
#define SPANLAB_CONDITION_OBLIGATION_H

#include "condition/implication.h"

/* A set of conditions that must all hold, by its number. */
typedef enum Obligation { NOTHING_OWED = 0, BROKEN = INT32_MAX } Obligation;

/* It grows in the current region, as its conditions do. No function takes BROKEN. */
typedef struct Obligations Obligations;

/* A class of letters is a place among the examples. */
Obligations *obligations_new(Conditions *conditions, Examples examples);
/* With one more condition. */
Obligation obligation_with(Obligations *obligations, Obligation obligation, Condition condition);
/* Fills `results` with what is owed one letter later, for each of these classes in turn. */
void obligation_after(Obligations *obligations, Obligation obligation, Past past, IdSlice classes,
                      Obligation *results);
/* Whether it is met if the document ends here. */
bool obligation_ends_well(Obligations *obligations, Obligation obligation, Past past);
/* True only if it cannot be met where `condition` holds, at any position after the first letter. */
bool obligation_excludes(Obligations *obligations, Obligation obligation, Condition condition);
Needs obligation_needs(const Obligations *obligations, Obligation obligation);

#endif
