/* The one table of functions, which drives evaluation, help and completion. */
#ifndef SPANLAB_SESSION_FUNCTIONS_H
#define SPANLAB_SESSION_FUNCTIONS_H

#include "session/invocation.h"

extern const Builtin functions_table[];
extern const size_t functions_count;

/* NULL if there is none of this name. */
const Builtin *function_find(const char *name);

#endif
