/* Seeded random spanners and documents. SPANLAB_SEED changes the seed, and SPANLAB_EFFORT, a
 * percentage, the number of rounds. */
#ifndef SPANLAB_TESTS_RANDOM_H
#define SPANLAB_TESTS_RANDOM_H

#include "oracle.h"

void random_restart(void);
int below(int bound);
int rounds(int usual);

/* A rich formula or document also has spaces, newlines and letters beyond ASCII, and anchors. */
const Expr *random_formula(int depth, bool rich);
/* With look-around, atomic groups and lazy repetitions. Only expr_regex() shows all laziness. */
const Expr *random_ordered_formula(int depth, bool rich);
const Expr *random_machine(bool stack);
/* Over span regexes; a simple one constrains no variable twice. */
const Expr *random_rule(bool simple, bool functional);
/* Of any kind, under any operators. */
const Expr *random_spanner(int depth);
/* A join of two searches, whose spans can overlap. */
const Expr *random_overlap(void);
Doc random_doc(int longest, bool rich);

typedef VEC(Doc) Docs;
/* All documents over these letters up to a length, the shorter first. */
Docs all_docs(const char *letters, int longest);

#endif
