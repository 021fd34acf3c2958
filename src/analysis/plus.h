/* In a textbook, a+b is a union. Here it is "one or more a, and then b", and no error. */
#ifndef SPANLAB_ANALYSIS_PLUS_H
#define SPANLAB_ANALYSIS_PLUS_H

#include "analysis/mistakes.h"

/* A warning for the first `+` of an expression, as it was parsed, that looks like a union. Its text
 * is NULL if there is none. */
Warning plus_for_union(const Node *expression);

#endif
