/* What the fast engine knows about an automaton before it reads a document. A plan never changes,
 * so threads share it. */
#ifndef SPANLAB_ENGINE_PLAN_H
#define SPANLAB_ENGINE_PLAN_H

#include "automaton/alphabet.h"
#include "automaton/brackets.h"
#include "automaton/normal.h"
#include "automaton/walk.h"
#include "base/bits.h"
#include "engine/gaps.h"
#include "engine/wrapper.h"

/* A column of a transition table: a class of letters that the automaton does not tell apart, or one
 * of the three that follow those. */
typedef enum Column { NO_COLUMN = INT32_MAX } Column;

/* No operation is done more than so many bytes after its position. */
enum { LONGEST_DELAY = 32 };
/* The letters below this, Unicode's basic plane, have their columns in an array. */
enum { PLANE_SIZE = 0x10000 };

typedef struct {
    /* Trim and sequential, and between two letters its operations come in order of rank. It may
     * have ε-transitions and assertions. */
    const Automaton *automaton;
    const Automaton *reversed;
    /* Of multi(), whose automaton is that of the brackets and not sequential; otherwise NULL. */
    const Brackets *brackets;
    Ranks ranks;
    const uint8_t *delays; /* for each operation: how many bytes after its position it is done */
    const Alphabet *alphabet;
    unsigned assertions; /* a bit for each that it has */

    Column end_column;    /* the end of the document */
    Column inner_column;  /* a byte of a letter other than its first; nothing moves on it */
    Column decode_column; /* a first byte that does not settle the class; no table has this one */
    Column byte_columns[256];
    const uint32_t *plane_columns; /* NULL if no byte has `decode_column` */
    const Side *sides;             /* for each column up to the end: how assertions see it */

    /* For each edge, a bit for each column that it reads; or NULL if there are too many. */
    const Bits *edge_columns;

    /* Sets of states. */
    const bool *certain; /* those from which every text is accepted with no further operation */
    Visited operates;    /* those that have an operation somewhere ahead */
    Visited looks_back;  /* those that come to an assertion before the next letter */

    /* The operators round the automaton. The rest is filled in only if there are any. */
    Wrappers wrappers;
    Visited finishes;            /* the states that can accept with no further operation */
    const bool *always_assigned; /* variables that every mapping is known to assign */
    const GapEdge *gaps;         /* for each edge */
} Plan;

/* NULL if the operations cannot be put in one order within reasonable bounds. */
const Plan *plan_new(const Automaton *sequential, Wrappers wrappers);
const Plan *plan_of_brackets(const Brackets *brackets);
bool plan_has_wrapper(const Plan *plan, WrapperKind kind);

/* That of the lower rank. NO_OP comes after all others. */
static inline Op earlier_operation(const Plan *plan, Op left, Op right) {
    if (left == NO_OP || right == NO_OP)
        return MIN(left, right);
    return plan->ranks[right] < plan->ranks[left] ? right : left;
}

/* The column of the byte at `letter`, which is in valid UTF-8. */
static inline Column plan_column(const Plan *plan, const uint8_t *letter) {
    const Column column = plan->byte_columns[*letter];
    if (__builtin_expect(column != plan->decode_column, 1))
        return column;
    const Letter decoded = utf8_decode(letter);
    if (decoded < PLANE_SIZE)
        return (Column)plan->plane_columns[decoded];
    return (Column)alphabet_class(plan->alphabet, decoded);
}

/* Two parts of plan_new(), each in a file of its own. */

/* The automaton with some operations moved behind letters. Fills `delays`, which is zeroed. */
const Automaton *delay_operations(const Automaton *sequential, uint8_t *delays);
/* For a plan that has its automata and its alphabet. It may miss states, and adds none wrongly. */
const bool *find_certain_states(const Plan *plan);

#endif
