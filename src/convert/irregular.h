/* multi() and same(): two kinds of spanner that are not the paper's, and have no automaton of its
 * kind. They are deferred spanners (spanner.h) whose construction fails, and says why. */
#ifndef SPANLAB_CONVERT_IRREGULAR_H
#define SPANLAB_CONVERT_IRREGULAR_H

#include "automaton/repeated.h"
#include "convert/picks.h"

/* False for multi(E), for same(E, …), and for a projection of that. */
bool spanner_is_regular(const Spanner *spanner);
/* Fails at `where` unless it is, with the reason why there is no automaton. */
void require_regular(const Spanner *spanner, Range where);
/* The same spanner round another regular one, which has all variables of the one that it replaces.
 */
const Spanner *irregular_round(const Spanner *spanner, const Spanner *regular);
/* The regular spanner within; of a regular one, itself. */
const Spanner *regular_part(const Spanner *spanner);
/* For spanner_text(). */
const char *irregular_text(const Spanner *spanner);

/* Any of the three, over these variables. It still needs its derivation. */
Spanner *spanner_irregular(const Variables *variables, const Spanner *operand);

/* ---- multi() ---- */

bool spanner_is_multi(const Spanner *spanner);
/* The formula with each capture a LISTED_GROUP, so that no round is dropped or refused. */
const Node *listed_formula(const Node *formula);
/* Fails if the formula has a look-ahead whose rounds could overlap those of another. */
void require_nesting_spans(const Node *formula);
/* Whether an operand of multi() can be seen to assign no variable twice. */
bool assigns_once(const Spanner *operand);
/* The automaton that users see for multi() of an operand. It has no stack and no sets. */
const Automaton *multi_shown(const Spanner *operand);
/* For an operand that is not picked: its automaton without guards, with all its operations. */
Repeating repeating_automaton(const Spanner *operand);

/* ---- same() ---- */

/* Variables of a regular spanner that must all be assigned, and hold equal text. */
typedef VEC(Var) Equation;

/* A core spanner in the normal form of Fagin, Kimelfeld, Reiss and Vansummeren (2015): a projection
 * of string-equality selections on a regular spanner. */
typedef struct {
    const Spanner *regular;
    VEC(Equation) equations;
    const Variables *variables; /* that are kept */
    const Var *sources;         /* for each of those, the regular spanner's variable */
} Core;

/* NULL unless it is same(E, …), or a projection of that. */
const Core *core_of(const Spanner *spanner);

static inline bool core_projects(const Core *core) {
    return variables_count(core->variables) < variables_count(core->regular->variables);
}

#endif
