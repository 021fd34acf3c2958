/* Proving that one condition implies another. That lets an automaton drop what says nothing new,
 * and give up early where it is bound to fail. */
#ifndef SPANLAB_CONDITION_IMPLICATION_H
#define SPANLAB_CONDITION_IMPLICATION_H

#include "condition/condition.h"

/* One letter of each class that the programs and assertions tell apart. */
typedef struct {
    const Letter *at;
    uint32_t count;
} Examples;

/* It grows in the current region, as its conditions do. */
typedef struct Prover Prover;

Prover *prover_new(Conditions *conditions, Examples examples);
/* True only if, at every position after the first letter of every document, the conclusion holds
 * wherever the premise does. False may also mean that no proof was found. */
bool proves(Prover *prover, Condition premise, Condition conclusion);

#endif
