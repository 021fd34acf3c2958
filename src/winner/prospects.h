/* What becomes of a backtracker that stands at an instruction and a position. */
#ifndef SPANLAB_WINNER_PROSPECTS_H
#define SPANLAB_WINNER_PROSPECTS_H

#include "winner/survey.h"

/* The number of scopes that it gets out of. With 0 it fails inside its own scope, and the
 * alternatives there are tried. With 1 it leaves that scope, so they are not, whether or not it
 * fails afterwards. One more than the depth of its scope means that it reaches the END. */
typedef enum Prospect {
    PROSPECT_FAILS = 0,
    PROSPECT_LEAVES = 1,
    PROSPECT_UNKNOWN = INT32_MAX, /* it depends on text that has not been read */
} Prospect;

/* Whether a condition holds. */
typedef enum { TRUTH_NO, TRUTH_UNKNOWN, TRUTH_YES } Truth;

typedef struct {
    Address address;
    Prospect prospect;
} Finding;

/* All that the prospects at a position depend on, but for the letter before it. */
typedef struct {
    LetterClass letter; /* the likeness of the one after the position */
    /* The LETTERS instructions that do not fail there. Also the look-behinds that do not, each
     * under the address of its body. */
    const Finding *findings;
    size_t count;
} Mark;

/* The prospects of all instructions at one position. */
typedef struct {
    const Survey *survey;
    Prospect *of;      /* for each instruction */
    Addresses hopeful; /* those that do not fail, in increasing order */
    Bits *pending;
} Prospects;

/* It allocates all that it will ever need. */
Prospects prospects_new(const Survey *survey);
/* Takes time in proportion to the instructions that do not fail. */
void prospects_compute(Prospects *prospects, Mark mark, LetterClass before);

/* The way that the best path takes from a SPLIT whose prospect is known, and is not to fail. */
static inline Address split_way(const Prospects *prospects, const Instruction *split) {
    const Prospect preferred = prospects->of[split->next];
    return preferred != PROSPECT_FAILS && preferred != PROSPECT_UNKNOWN ? split->next
                                                                        : split->other;
}

/* Whether the condition of an ASSERT or a PEEK holds between two letters. */
Truth test_between(const Survey *survey, Address address, LetterClass before, LetterClass after);
/* Whether that of a LOOK holds, given the prospect of its body. */
Truth test_look(const Instruction *look, Prospect of_body);

#endif
