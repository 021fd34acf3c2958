/* Any formula as a sequential one, and that as a union of functional ones. */
#ifndef SPANLAB_CONVERT_PATHS_H
#define SPANLAB_CONVERT_PATHS_H

#include "convert/flaws.h"
#include "convert/markers.h"

/* Proposition 5.6: an equivalent sequential formula, which is the given one if that is sequential.
 * Otherwise it may be exponentially larger in the number of variables, and the given one must not
 * be `beyond_thompson`. */
const Node *sequential_formula(const Node *formula);
/* The path union of Theorem 4.3: functional formulas whose union is the given sequential one. In
 * each of them no union has a variable. There are none if the formula has no mappings. It
 * must not have ordered captures (flaws.h). */
Nodes functional_paths(const Node *sequential);

#endif
