/* The winning path, instruction by instruction, and what would have become of any other. This is
 * for explaining a match, and for whatever needs more of it than its last captures. It uses the
 * marks of the listing, but caches no steps, so a position costs time in proportion to the
 * program. */
#ifndef SPANLAB_WINNER_PATH_H
#define SPANLAB_WINNER_PATH_H

#include "winner/prospects.h"

/* A program on one whole document. It goes on allocating in the region that it was made in. */
typedef struct Backtracking Backtracking;

/* Takes time linear in the document. */
Backtracking *backtracking_new(const Program *program, const Text *document);
/* Turns to another document, and keeps all that it has learnt about the program. */
void backtracking_restart(Backtracking *backtracking, const Text *document);

/* What becomes of a backtracker that stands there. It is never PROSPECT_UNKNOWN. Within a
 * look-behind it means something only for the address of the body, where it tells whether the
 * look-behind's body has matched. Asking at one position again, or at one near it, is cheapest. */
Prospect backtracking_prospect(Backtracking *backtracking, Address address, Pos position);
/* Whether it then reaches the END of the main scope, or of the look-ahead that it is in. */
bool backtracking_succeeds(Backtracking *backtracking, Address address, Pos position);
/* The first position from this one on where a match starts, or NO_POS. */
Pos backtracking_next_start(Backtracking *backtracking, Pos position);

/* One instruction on a path. */
typedef struct {
    Address address;
    Pos position;
    /* Where the path goes from it: of a SPLIT this tells the choice, and if it is `other`, then
     * `next` fails there. NO_ADDRESS at an END. */
    Address to;
    uint32_t looks; /* the number of look-aheads that the path is in */
} PathStep;

/* False stops the path. */
typedef bool (*PathVisitor)(void *data, const PathStep *step);

/* Follows the best path from an instruction that succeeds. After the LOOK of a look-ahead that is
 * not negated comes the best path through its body, and then what follows the LOOK. So a group's
 * rounds are seen in the order in which a backtracker sets them. The visitor may ask for prospects.
 * Returns the position of the END, or NO_POS if it was stopped. */
Pos backtracking_follow(Backtracking *backtracking, Address from, Pos position, PathVisitor visitor,
                        void *data);

#endif
