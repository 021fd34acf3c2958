/* The `.*` with which a search begins, where what follows it looks back. */
#ifndef SPANLAB_AUTOMATON_LEAD_IN_H
#define SPANLAB_AUTOMATON_LEAD_IN_H

#include "automaton/alphabet.h"
#include "condition/implication.h"

/* All the pasts that some text can leave, as a deterministic automaton. Number 0 is the start's. */
typedef struct {
    const Alphabet *alphabet;
    VEC(Past) pasts;
    Ids successors; /* a row for each past, with a number for each class */
} PastTable;

PastTable past_table(Conditions *conditions, const Alphabet *alphabet, Examples examples,
                     Needs needs);

/* Adds states that read any text, and then go by ε to the entry for the past that it leaves: state
 * number i for the past number i. Returns the first of them. They may use the assertion ^. */
State add_lead_in(Builder *builder, const PastTable *table);

#endif
