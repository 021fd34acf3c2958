/* The paper's Algorithm 1, in the appendix's form, as an iterator. */
#ifndef SPANLAB_PAPER_ENUMERATE_H
#define SPANLAB_PAPER_ENUMERATE_H

#include "paper/sweep.h"

typedef struct {
    Sweep *sweep;
    const Text *text;
    uint32_t variable_count;
    Demand *demands; /* the extended mapping of the latest call */
    uint32_t depth;  /* how many variables it fixes */
    bool started, answer;
    /* Ask first whether a variable can start at a position at all, and if not pass over its spans
     * there. The results are the same, for a factor of the document's length fewer calls. */
    bool by_start;
} Enumeration;

Enumeration enumeration_new(const Automaton *sequential, const Text *text, bool by_start);
void enumeration_restart(Enumeration *enumeration, const Text *text);
/* Makes the next call to EVAL; false if there is none. */
bool enumeration_call(Enumeration *enumeration);
/* Whether the latest call found a whole mapping. */
bool enumeration_outputs(const Enumeration *enumeration);
/* Calls on to the next mapping; false if there is none. */
bool enumeration_next(Enumeration *enumeration, Span *mapping);

#endif
