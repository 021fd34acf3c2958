/* Operators that the fast engine applies while it scans, as a lazy DFA on top of their operand's.
 * Their automata can be exponential, and a document visits very little of them. */
#ifndef SPANLAB_ENGINE_WRAPPER_H
#define SPANLAB_ENGINE_WRAPPER_H

#include "text/mapping.h"

typedef enum { WRAP_LONGEST, WRAP_MAXIMAL, WRAP_ANYWHERE, WRAP_PROJECT } WrapperKind;

typedef struct {
    WrapperKind kind;
    const Variables *kept; /* by a projection */
} Wrapper;

/* The innermost first. */
typedef VEC(Wrapper) Wrappers;

#endif
