/* What the prefilter needs to know about the shape of an automaton.
 *
 * A search begins with a loop that reads any letter. A match path is a path from the start that
 * does not use this loop: what a run does once its match has begun. Assertions are taken to hold,
 * so there are more match paths than there are runs, and what is true of all the former is true of
 * the latter. */
#ifndef SPANLAB_ENGINE_MATCH_PATHS_H
#define SPANLAB_ENGINE_MATCH_PATHS_H

#include "engine/plan.h"
#include "engine/teddy.h"

typedef struct {
    /* Without the leading loop. Its first states are the plan's own, with the same numbers. */
    const Automaton *automaton;
    const Plan *plan;
    const uint32_t *component; /* for each state, its strongly connected one */
    Ids cuts;                  /* the states that every accepting path passes, in that order */
    Visited visited;
} MatchPaths;

/* A bound on the text that some part of any match path reads. A loop makes the length unbounded,
 * but only in the letters that the loop can read. So the bound is on the others: at most `letters`
 * of the text's bytes are `countable`. For [a-z]+ "=" [0-9], it is two bytes outside a to z. */
typedef struct {
    bool countable[256];
    bool all_count; /* there is no loop, so the first byte of every letter is countable */
    size_t letters;
} Reach;

/* NULL if the automaton has no leading loop, unless `anchored` says that it needs none. */
MatchPaths *match_paths_of(const Plan *plan, bool anchored);
/* From the start up to `cut`; for NO_STATE, up to where the path is certain to accept, or ends. */
Reach match_paths_reach(MatchPaths *paths, State cut);
/* Whether paths that start at different places may do their first operation at the same one. Then
 * one subset can hold runs of both. */
bool match_paths_start_apart(const MatchPaths *paths);
/* Marks those of the plan's states that are reached from the cut by a letter or more. */
void match_paths_mark_beyond(MatchPaths *paths, State cut, bool *beyond);
/* Whether paths can part, or go round, at this state. */
bool match_paths_branch_at(const MatchPaths *paths, State state);
/* Fills the buckets of a zeroed pattern with the bytes that can follow the cut, in any text or in
 * `ascii` text. False if a path can accept at the cut, so that nothing need follow. */
bool match_bytes_after(MatchPaths *paths, State cut, bool ascii, TeddyPattern *pattern);

#endif
