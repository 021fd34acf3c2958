/* Sets of variables as small values. A table stores each set once, so equal sets have equal
 * numbers, and a set can be a field in the key of a state. */
#ifndef SPANLAB_AUTOMATON_VAR_SETS_H
#define SPANLAB_AUTOMATON_VAR_SETS_H

#include "text/mapping.h"

/* A set's number in its table. */
typedef enum VarSet { NO_VARIABLES = 0 } VarSet;

/* A zeroed table is ready for use. */
typedef struct {
    Interner sets; /* those that are not empty; a set's number is its id plus one */
    Ids scratch;
} VarSets;

/* In increasing order. They never move. */
IdSlice var_set_members(const VarSets *table, VarSet set);
bool var_set_has(const VarSets *table, VarSet set, Var var);
/* The set with one more member, or one less. */
VarSet var_set_with(VarSets *table, VarSet set, Var var);
VarSet var_set_without(VarSets *table, VarSet set, Var var);
/* The set of these variables, which must be in increasing order. */
VarSet var_set_of(VarSets *table, const Ids *members);

#endif
