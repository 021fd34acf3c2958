/* From expressions to spanners. */
#ifndef SPANLAB_SESSION_EVALUATE_H
#define SPANLAB_SESSION_EVALUATE_H

#include "session/call.h"
#include "session/functions.h"
#include "syntax/grok_library.h"

/* Where grok() finds its definitions. */
GrokFiles session_patterns(const Session *session);
/* Reads an expression from the call. */
const Node *call_expression(Call *call);
const Spanner *evaluate(Call *call, const Node *node);
/* Reads and evaluates an expression that ends the command. */
const Spanner *call_spanner(Call *call);
/* Checks the arguments of a function's call and evaluates them, without applying it. */
Invocation prepare_invocation(Call *call, const Node *node);

/* `.* E .*`, with the whole match captured as `variable` unless that is NULL. */
const Spanner *spanner_anywhere(const Spanner *spanner, const char *variable, Range where);
/* What `find` lists: the spanner anywhere, as `match` if it has no variables. */
const Spanner *spanner_found(const Spanner *spanner, Range where);

#endif
