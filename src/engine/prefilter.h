/* Skipping text that can hold no match. Every match passes one state of the automaton, the cut,
 * and then reads bytes that fit a pattern; so the engine need only run near where that is found. */
#ifndef SPANLAB_ENGINE_PREFILTER_H
#define SPANLAB_ENGINE_PREFILTER_H

#include "engine/pattern.h"
#include "engine/plan.h"
#include "text/text.h"

typedef struct {
    Pattern pattern;
    const bool *beyond; /* the states that are reached from the cut by a letter or more */
    /* Before the cut, a match reads at most `reach` letters whose first byte is `countable`. */
    bool countable[256];
    size_t reach;
    bool idle_reads; /* a match may read letters before its first operation */
} Prefilter;

/* The best for text like `sample`, or NULL if none would pay. For whole documents the automaton
 * must begin with `.*`; with `lines`, it only tells which lines to look at. */
const Prefilter *prefilter_choose(const Plan *plan, const uint8_t *sample, size_t size, bool lines);

/* Where to start afresh for a pattern found at `found`; `floor` if that is no further. Starting
 * there leaves every run that can match in the very state it would have had anyway. */
Pos prefilter_restart(const Prefilter *prefilter, const Text *text, Pos floor, Pos found);

#endif
