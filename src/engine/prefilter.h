/* Skipping text that can hold no match. Every match passes one state of the automaton, the cut,
 * and then reads bytes that fit a pattern; so the engine need only run near where that is found. */
#ifndef SPANLAB_ENGINE_PREFILTER_H
#define SPANLAB_ENGINE_PREFILTER_H

#include "engine/threads.h"
#include "text/text.h"

typedef struct {
    Pattern patterns[2]; /* for any text, and for ASCII */
    const bool *beyond;  /* the states that are reached from the cut by a letter or more */
    Reach before;        /* the cut */
    bool starts_vary;    /* one run may hold threads that started at different places */
    /* A second pattern, which must be found within the reach of a whole match from the first. */
    bool confirms;
    Pattern confirmations[2];
    Reach whole;
} Prefilter;

/* The best for text like `sample`, or NULL if none would pay. For whole documents the automaton
 * must begin with `.*`; with `lines`, it only tells which lines to look at. */
const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size, bool lines);

/* Looks from `from` to `limit` for the next place where a match may be at the cut, which is the end
 * of the result. Its start is where to begin afresh for that, or `from`. Beginning there leaves
 * every run that can match in the very state it would have had anyway. */
Span prefilter_find(const Prefilter *prefilter, const Text *text, Pos from, Pos limit);

#endif
