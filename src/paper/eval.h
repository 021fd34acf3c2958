/* EVAL, the decision problem of section 5.1 of the paper:
 *
 *     Input:     an expression γ, a document d, and an extended mapping μ.
 *     Question:  is there a mapping μ′ ∈ ⟦γ⟧d with μ ⊆ μ′?
 *
 * Non-emptiness is EVAL with μ = ∅, and model checking is EVAL with a span or ⊥ for every variable.
 *
 * Here γ is a sequential automaton, for which the problem is in PTIME (Theorem 5.7). Any other
 * spanner is made sequential first (Proposition 5.6), at a cost that is exponential in the number
 * of variables alone; that is the bound of Theorem 5.10. */
#ifndef SPANLAB_PAPER_EVAL_H
#define SPANLAB_PAPER_EVAL_H

#include "paper/extended.h"

/* γ, ready for many questions. It goes on allocating in the region that it was made in. */
typedef struct Eval Eval;

/* No path of the automaton may repeat an operation: it is sequential, or a product of valid.h. */
Eval *eval_new(const Automaton *sequential);
/* `mu` has a demand for each variable, or is NULL for ∅. It takes time linear in the document, and
 * memory that does not depend on the document. */
bool eval(Eval *gamma, const Text *document, const Demand *mu);

#endif
