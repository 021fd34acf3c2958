/* first() and each(): which of a formula's matches a backtracking search returns. */
#ifndef SPANLAB_PRIORITY_PICK_H
#define SPANLAB_PRIORITY_PICK_H

#include "syntax/tree.h"

typedef enum {
    /* The best path from the leftmost position that has any. */
    PICK_FIRST,
    /* That, and again from where it ended, and so on. After an empty match, the next match from
     * that same position must not be empty. */
    PICK_EACH,
} Pick;

#define WHOLE_MATCH "match"

/* "first" or "each". */
const char *pick_name(Pick pick);
/* The formula whose variables first(E) or each(E) has: for each(), and for an E without variables,
 * E within a capture of the whole match, which is then the first variable. Its name is WHOLE_MATCH,
 * with underscores after it if E has a variable of that name itself. */
const Node *pick_formula(Pick pick, const Node *formula);

#endif
