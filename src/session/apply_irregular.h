/* multi(E) and same(E, x, y, …), and the projection of the latter. The results are deferred. */
#ifndef SPANLAB_SESSION_APPLY_IRREGULAR_H
#define SPANLAB_SESSION_APPLY_IRREGULAR_H

#include "session/invocation.h"

const Spanner *apply_multi(const Invocation *invocation);
const Spanner *apply_same(const Invocation *invocation);

/* Fails if an operand is multi(…) or same(…), and the function cannot take that. */
void require_fitting_operands(const Invocation *invocation);

#endif
