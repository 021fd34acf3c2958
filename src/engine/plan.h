/* What the fast engine knows about an automaton before it reads a document. Threads share it. */
#ifndef SPANLAB_ENGINE_PLAN_H
#define SPANLAB_ENGINE_PLAN_H

#include "automaton/alphabet.h"
#include "automaton/normal.h"
#include "automaton/walk.h"

/* A column of a transition table: a class of letters, or one of the three after them. */
typedef enum Column { NO_COLUMN = INT32_MAX } Column;

typedef struct {
    const Automaton *automaton; /* trim, sequential and in order; it may have ε and assertions */
    const Automaton *reversed;
    Ranks ranks;
    const uint8_t *delays; /* for each operation: how many bytes after its position it is done */
    const Alphabet *alphabet;
    unsigned assertions;
    Column end_column;    /* the end of the document */
    Column inner_column;  /* a continuation byte, on which nothing moves */
    Column decode_column; /* a lead byte that does not settle the class; no table has this one */
    Column byte_columns[256];
    const uint32_t *plane_columns; /* for letters below U+10000, if a lead byte needs them */
    const Side *sides;             /* for each column up to the end */
    const bool *certain;           /* states from which every text is accepted */
    Visited operates, looks_back;  /* states with an operation ahead; with an assertion at once */
} Plan;

enum { LONGEST_DELAY = 32 };

/* Fills `delays`, which is zeroed. */
const Automaton *delay_operations(const Automaton *sequential, uint8_t *delays);

/* NULL if the operations cannot be put in one order within reasonable bounds. */
const Plan *plan_new(const Automaton *sequential);

static inline Column plan_column(const Plan *plan, const uint8_t *letter) {
    const Column column = plan->byte_columns[*letter];
    if (__builtin_expect(column != plan->decode_column, 1))
        return column;
    const Letter decoded = utf8_decode(letter);
    return (Column)(decoded < 0x10000 ? plan->plane_columns[decoded]
                                      : alphabet_class(plan->alphabet, decoded));
}

#endif
