/* Formulas that are built a piece at a time, as by many times `let d = d | "w"`. Each step must
 * cost as much as its own text, and not as much as all of d. */
#ifndef SPANLAB_SESSION_GROWING_H
#define SPANLAB_SESSION_GROWING_H

#include "session/definitions.h"

/* The same formula. If it is a union or a concatenation that ends a long chain of them, the chain
 * becomes one node, so that the length of such a chain is not bounded by DEEPEST_TREE. */
const Node *chain_shortened(const Node *formula);

/* These take what is known of the definitions that the formula uses, and do not look into them. */

/* As spanner_of_formula(). */
Spanner *spanner_of_grown(const Node *formula, const Definitions *uses);
/* Whether its shape alone shows that a formula has a mapping, and can assign each variable, within
 * any text. So it has no assertion, no empty set of letters, and no way to use a variable twice. */
bool is_plainly_sound(const Node *formula, const Definitions *uses);
/* A union without those alternatives that are definitions in which no mistake was found. Any other
 * formula stays as it is. */
const Node *without_faultless_alternatives(const Node *formula, const Definitions *uses);

#endif
