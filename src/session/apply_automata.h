/* The functions that give another automaton for the same spanner. */
#ifndef SPANLAB_SESSION_APPLY_AUTOMATA_H
#define SPANLAB_SESSION_APPLY_AUTOMATA_H

#include "session/invocation.h"

Application apply_thompson, apply_noeps, apply_trim, apply_det, apply_extended, apply_min;

#endif
