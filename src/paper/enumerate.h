/* Algorithm 1 of the paper, which lists all mappings with polynomial delay by asking EVAL (Theorem
 * 5.1). It is an iterator here, so that `next` and `steps list` can stop at any call. */
#ifndef SPANLAB_PAPER_ENUMERATE_H
#define SPANLAB_PAPER_ENUMERATE_H

#include "paper/eval.h"

/* The stack of calls of ENUMERATE(γ, d, μ, V). The variables are taken in their order, so the first
 * `depth` of them are dom(μ), and the others are V. Callers may read it, but not change it. */
typedef struct {
    Eval *gamma;
    const Text *document;
    Demand *demands; /* μ of the latest call */
    uint32_t variable_count, depth;
    bool started;
    bool answer; /* of EVAL, in the latest call */
    bool by_start;
} Enumeration;

/* With `by_start`, it asks first whether a variable can start at a position at all, and if not it
 * passes over all the spans that start there. The mappings and their order are the same, for fewer
 * calls by a factor of the document's length. */
Enumeration enumeration_new(const Automaton *sequential, const Text *document, bool by_start);
/* Begins anew, on another document. */
void enumeration_restart(Enumeration *enumeration, const Text *document);
/* Goes on to the next call of ENUMERATE, and asks EVAL there. False if the algorithm has ended. */
bool enumeration_call(Enumeration *enumeration);
/* Whether the latest call outputs its μ. */
bool enumeration_outputs(const Enumeration *enumeration);
/* Goes on to the next output, and fills `mapping` with it. False if there is none. */
bool enumeration_next(Enumeration *enumeration, Span *mapping);

#endif
