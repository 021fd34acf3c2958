/* One pass forward over a long stretch of the document, for a search that asks the same thing at
 * each position: does a breakpoint hold here? how far into the formula does this letter lead?
 *
 * Such an answer depends only on the subset of states that runs are in and on the letters next to
 * the position, and few of these combinations occur. So a march keeps a *memo* for each. The caller
 * works an answer out once, and every later position of the same kind costs one look-up. */
#ifndef SPANLAB_DEBUG_MARCH_H
#define SPANLAB_DEBUG_MARCH_H

#include "automaton/alphabet.h"
#include "paper/reduction.h"

/* All that an automaton can tell about a position before a letter: the class of that letter and,
 * if it has assertions, the side of the one before. A *column* numbers these cases. */
typedef struct {
    const Alphabet *alphabet;
    size_t sides, count;
} Columns;

Columns columns_of(const Automaton *automaton);

static inline size_t column_at(const Columns *columns, const Text *text, Pos position) {
    const size_t class = alphabet_class(columns->alphabet, utf8_decode(text_at(text, position)));
    if (columns->sides == 1)
        return class;
    return class * columns->sides + side_of(text_letter_before(text, position));
}

typedef struct {
    bool known;
    uint32_t value;
} Memo;

/* It works in the region that it was made in. Callers may read `text`, `position` and `reached`. */
typedef struct {
    const Text *text;
    Pos position;
    Reached reached; /* after the operations at the position */
    Reduction *reduction;
    Columns columns;
    Region *home, *memo_region;
    VEC(Memo *) memos;   /* for each subset: NULL, or one for each column */
    uint64_t generation; /* of the reduction's cache, by whose numbers the memos go */
    size_t letters;      /* read since the last pause */
} March;

/* No path of the automaton may repeat an operation. At first nothing is demanded. */
March *march_new(const Automaton *valid);
/* One demand for each variable, or NULL. It takes effect with the next start. */
void march_demand(March *march, const Demand *demands);
/* Starts afresh, from these states and all that they reach at the position. The memos stay. */
void march_start(March *march, const Text *text, IdSlice states, Pos position);
/* Goes on from states that a sweep with the same demands has reached at the position. */
void march_resume(March *march, const Text *text, CountedStates states, Pos position);
/* Reads the next letter. False, and no move, at the end of the text or if no run reads it. */
bool march_on(March *march);

/* Valid until the march next moves. */
static inline CountedStates march_states(const March *march) {
    return reduction_states(march->reduction, march->reached);
}

/* Whether the march is at the end of the text, with a run that accepts. */
bool march_accepts(const March *march);
/* That of the present position, which must be before a letter. Valid until the march next moves. */
Memo *march_memo(March *march);

#endif
