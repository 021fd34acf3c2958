/* What the prefilter needs to know about the shape of an automaton. A thread is a path after its
 * last use of the leading `.*`. Assertions are taken to hold. */
#ifndef SPANLAB_ENGINE_THREADS_H
#define SPANLAB_ENGINE_THREADS_H

#include "engine/pattern.h"
#include "engine/plan.h"

typedef struct {
    const Automaton *automaton; /* without the leading loop */
    uint32_t plan_states; /* the first states are the plan's own, and `certain` is about those */
    const bool *certain;
    const uint32_t *component;
    Ids cuts; /* the states that every accepting thread passes, in order */
    Visited visited;
} Threads;

/* A bound on a stretch of any thread: at most `letters` of its letters have a countable first byte.
 */
typedef struct {
    bool countable[256];
    bool all_count;
    size_t letters;
} Reach;

/* NULL if the automaton has no leading loop, unless `anchored` says that it needs none. */
Threads *threads_of(const Plan *plan, bool anchored);
/* From the start up to `cut`; for NO_STATE, up to where the thread is certain to accept. */
Reach threads_reach(Threads *threads, State cut);
/* Whether threads that start at different places may do their first operation at the same one. */
bool threads_start_apart(Threads *threads);
/* Marks the states that are reached from the cut by a letter or more. */
void threads_mark_beyond(Threads *threads, State cut, bool *beyond);
/* Whether threads can part, or go round, at this state. */
bool threads_branch_at(const Threads *threads, State state);
/* Fills in the bytes that can follow the cut, in any text or in `ascii` text, where a class takes
 * one byte and so blurs nothing after it. False if a thread can end there. */
bool threads_pattern(Threads *threads, State cut, bool ascii, Pattern *pattern);

#endif
