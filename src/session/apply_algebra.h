/* The functions that combine and filter mappings: the paper's algebra, and more of its kind. */
#ifndef SPANLAB_SESSION_APPLY_ALGEBRA_H
#define SPANLAB_SESSION_APPLY_ALGEBRA_H

#include "session/invocation.h"

Application apply_join, apply_project, apply_rename, apply_minus, apply_total, apply_maximal,
    apply_longest;

#endif
