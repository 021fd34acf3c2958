/* The syntactic classes of formulas: span regexes (section 3.3 of the paper), functional formulas
 * (4.1) and sequential ones (5.2). Each check says where a formula leaves its class. */
#ifndef SPANLAB_CONVERT_FLAWS_H
#define SPANLAB_CONVERT_FLAWS_H

#include "syntax/tree.h"

typedef struct {
    const Node *node;   /* the first subformula at fault; NULL if the formula is in the class */
    const char *reason; /* a clause that names the variable, if one is to blame */
} Flaw;

/* Sequential: no way through the formula captures a variable twice. */
Flaw sequential_flaw(const Node *formula);
/* Functional: every way through the formula captures each of its variables exactly once. */
Flaw functional_flaw(const Node *formula);
/* A span regex: every capture is x{.*}. */
Flaw span_regex_flaw(const Node *formula);

/* Whether some capture lies in a look-around, an atomic group or a dialect. Those depend on a
 * backtracker's order, so a conversion cannot take them apart as it does the paper's. */
bool has_ordered_captures(const Node *formula);

#endif
