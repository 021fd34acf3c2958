/* Which variables a match of a formula could assign twice. A second assignment kills a run, so a
 * path must remember whether it has assigned these. The others, mostly all, cost nothing. */
#ifndef SPANLAB_PRIORITY_REUSE_H
#define SPANLAB_PRIORITY_REUSE_H

#include "syntax/tree.h"

/* The number of every group under multi(), where each round adds to a list. Such a group neither
 * overwrites nor kills. */
#define LISTED_GROUP (UINT32_MAX - 1)

/* A flag for each of `variables`, which include the formula's. A dialect counts as one assignment
 * of each of its names, however many groups and rounds have it. */
const bool *reusable_variables(const Node *formula, const Variables *variables);

#endif
