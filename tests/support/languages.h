/* The oracle for a course's operations: their definitions, on top of oracle_mappings(). */
#ifndef SPANLAB_TESTS_LANGUAGES_H
#define SPANLAB_TESTS_LANGUAGES_H

#include "random.h"

/* Every partial mapping over the variables of a mask that the expression lacks. */
Maps oracle_complement(const Expr *expr, int variables, const Doc *doc);
Maps oracle_intersection(const Expr *left, const Expr *right, const Doc *doc);
Maps oracle_reverse(const Expr *expr, const Doc *doc);
/* Whether all letters of the document are among these, which are ASCII. */
bool doc_is_over(const Doc *doc, const char *letters);

/* A machine without variables over a and b, which may have useless states. */
const Expr *random_nfa(void);
/* The same, and deterministic; it is often complete. */
const Expr *random_dfa(void);
/* Of a deterministic machine without variables: its states, as a mask; and the fewest that an equal
 * one can have besides a sink. The latter counts the different sets of suffixes, by trying words.
 */
int machine_states(const Expr *machine);
int oracle_residuals(const Expr *dfa, bool *has_empty_one);

#endif
