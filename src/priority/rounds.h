/* What a backtracker does after a round of a repetition that has read nothing.
 *
 * Going on could loop for ever, so every engine checks some rounds: if a checked round was empty,
 * it counts, its captures stay, and the repetition ends there. Engines differ in which rounds they
 * check, and that shows in the captures. On `ab`, the group of `(|a){2}b` is the `a` if no round is
 * checked, since the first may then be empty and the second not. If both are, it is the empty text
 * after the `a`. */
#ifndef SPANLAB_PRIORITY_ROUNDS_H
#define SPANLAB_PRIORITY_ROUNDS_H

#include "syntax/tree.h"

#define NO_ROUND UINT32_MAX

/* Whether a formula may match without reading, if all its assertions and look-arounds held. */
bool may_read_nothing(const Node *formula);
/* The engine checks this round of a repetition, counting from 1, and all later ones. It is NO_ROUND
 * if none is checked or none can be empty. Formulas outside any dialect follow PCRE. */
uint32_t first_checked_round(const Node *repeat, Dialect dialect);

#endif
