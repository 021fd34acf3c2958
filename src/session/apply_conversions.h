/* The functions that carry the paper's theorems on expressiveness (section 4): each writes a
 * spanner in another formalism, or fails with the reason why that cannot be done. */
#ifndef SPANLAB_SESSION_APPLY_CONVERSIONS_H
#define SPANLAB_SESSION_APPLY_CONVERSIONS_H

#include "session/invocation.h"

Application apply_seq, apply_stack, apply_formula, apply_paths, apply_trees, apply_algebra,
    apply_dag;

#endif
