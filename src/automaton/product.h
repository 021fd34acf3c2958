/* The product of two automata, with the pair that each state stands for. It is the heart of a join
 * and of an intersection. (join.c) */
#ifndef SPANLAB_AUTOMATON_PRODUCT_H
#define SPANLAB_AUTOMATON_PRODUCT_H

#include "automaton/automaton.h"

typedef enum { LEFT_OPERAND, RIGHT_OPERAND, OPERAND_COUNT } Operand;

typedef enum {
    PRODUCT_JOIN,        /* either side may assign a variable that the other leaves alone */
    PRODUCT_INTERSECTION /* both sides do every operation together */
} ProductKind;

typedef struct {
    State states[OPERAND_COUNT];
    /* The variables that each side has opened alone, as far as that still matters. */
    IdSlice claims[OPERAND_COUNT];
} ProductState;

typedef struct {
    const Automaton *operands[OPERAND_COUNT]; /* over the product's variables */
    /* Its states are the pairs that the start reaches, breadth first, useless ones included. They
     * are named as in [p,q]. */
    const Automaton *automaton;
    const ProductState *pairs; /* for each state */
} Product;

/* Whether the two can run side by side as they are: both are plain and sequential, have no
 * assertions, and do their operations in one order. Two normal_forms() always can. */
bool can_run_in_parallel(const Automaton *left, const Automaton *right);
/* The operands must be able to. */
Product automaton_product(const Automaton *left, const Automaton *right, ProductKind kind);

#endif
