/* From a formula to an automaton: one direction of Theorems 4.3 and 4.4 of the paper.
 *
 * x{γ} becomes x⊢, then γ, then ⊣x. A run that reuses a variable is not valid, which is exactly
 * Table 2's demand that the parts of a concatenation assign disjoint variables. So neither
 * construction needs a sequential formula, and neither result need be sequential.
 *
 * A formula with look-around, atomic groups or dialects is beyond both. They then build only its
 * frame, and guarded.h does the rest. That result may be marked `whole_document`. */
#ifndef SPANLAB_AUTOMATON_THOMPSON_H
#define SPANLAB_AUTOMATON_THOMPSON_H

#include "automaton/observer.h"
#include "text/text.h"

/* The textbook construction. States are numbered from left to right, and edges know their origin.
 * Embedded automata must be sequential. (thompson.c) */
const Automaton *thompson(const Node *formula, Observer *observer);
/* The same, but each look-around, atomic group and dialect is left as guarded_frame() wants it. */
const Automaton *thompson_frame(const Node *formula, Observer *observer);
/* A smaller automaton for the same formula, in which alternatives share their prefixes. It has no
 * origins, and the formula must have no embedded automata. (compact.c) */
const Automaton *compact_automaton(const Node *formula);
/* The same, but it need be right only on one document and its lines. For a formula that is
 * `beyond_thompson`, that can be exponentially smaller. */
const Automaton *compact_automaton_for(const Node *formula, const Text *document);

/* In order of appearance, those of embedded automata too. */
const Variables *formula_variables(const Node *formula);
/* Fails at once if the formula, with its repetitions written out, cannot fit the memory budget. */
void check_unrolled_size(const Node *formula);

/* compact_automaton() lets alternatives share an edge only if its set has no more ranges than this.
 */
enum { MOST_SHARED_RANGES = 4 };

#endif
