/* Boolean functions as reduced ordered binary decision diagrams.
 *
 * A function is a constant, or a node that asks about one variable and goes on to one function if
 * it is false and to another if it is true. Lower variables are asked first, no node has two equal
 * children, and no node is stored twice. So equal functions have equal numbers. */
#ifndef SPANLAB_CONDITION_BDD_H
#define SPANLAB_CONDITION_BDD_H

#include "base/interner.h"

typedef enum Bdd { BDD_FALSE = 0, BDD_TRUE = 1, NO_BDD = INT32_MAX } Bdd;

typedef struct {
    uint32_t variable; /* NO_ID for a constant */
    Bdd if_false, if_true;
} BddNode;

/* The functions made so far. A zeroed table is ready for use, and grows in the current region. */
typedef struct {
    Interner nodes;
    Interner choices; /* the arguments of bdd_choose() that it has met */
    VEC(Bdd) results; /* for those */
    uint32_t depth;   /* of its recursion */
} Bdds;

/* Recursion over a function goes as deep as it has variables on one path. Beyond this many, the
 * operations fail with FAULT_TOO_LARGE. */
enum { DEEPEST_BDD = 10000 };
_Noreturn void fail_deep_bdd(void);

static inline bool bdd_is_constant(Bdd function) {
    return function == BDD_FALSE || function == BDD_TRUE;
}

static inline Bdd bdd_constant(bool value) {
    return value ? BDD_TRUE : BDD_FALSE;
}

BddNode bdd_node(const Bdds *bdds, Bdd function);
/* The function that is true where the variable is. */
Bdd bdd_variable(Bdds *bdds, uint32_t variable);
/* `then` where `test` is true, and `otherwise` elsewhere. */
Bdd bdd_choose(Bdds *bdds, Bdd test, Bdd then, Bdd otherwise);

static inline Bdd bdd_not(Bdds *bdds, Bdd function) {
    return bdd_choose(bdds, function, BDD_FALSE, BDD_TRUE);
}

static inline Bdd bdd_and(Bdds *bdds, Bdd left, Bdd right) {
    return bdd_choose(bdds, left, right, BDD_FALSE);
}

static inline Bdd bdd_or(Bdds *bdds, Bdd left, Bdd right) {
    return bdd_choose(bdds, left, BDD_TRUE, right);
}

/* Appends functions whose conjunction is the given one, which must not be false: each variable or
 * negated variable that it implies, and then what is left of it, unless that is true. */
void bdd_conjuncts(Bdds *bdds, Bdd function, Ids *conjuncts);
/* Appends the variables that a function depends on, perhaps with repeats. */
void bdd_variables(const Bdds *bdds, Bdd function, Ids *variables);

#endif
