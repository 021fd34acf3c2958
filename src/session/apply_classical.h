/* The functions of a first course on automata. */
#ifndef SPANLAB_SESSION_APPLY_CLASSICAL_H
#define SPANLAB_SESSION_APPLY_CLASSICAL_H

#include "session/invocation.h"

Application apply_complement, apply_complete, apply_intersect, apply_reverse;

#endif
