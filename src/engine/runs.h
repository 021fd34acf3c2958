/* The lazily determinised automaton. A run state is the set of transitions that one partial
 * mapping can take next; all partial mappings with the same set share a run, whose register holds
 * them. A step says what a letter does to a run. */
#ifndef SPANLAB_ENGINE_RUNS_H
#define SPANLAB_ENGINE_RUNS_H

#include "base/bits.h"
#include "engine/prefilter.h"

typedef enum RunState { DEAD_RUN = INT32_MAX } RunState;

typedef enum {
    DO_EXTEND, /* target = each mapping of source, with `op` at this position */
    DO_APPEND, /* target takes over the mappings of source */
    DO_MOVE,
    DO_EMIT, /* the mappings of source are results */
} Verb;

typedef struct {
    uint16_t verb, op;
    uint32_t target, source;
} Instruction;

/* Register 0 holds the empty mapping. In a step, register 1 is the run's own. */
enum { UNIT_REGISTER, OWN_REGISTER };

typedef struct {
    uint32_t source;
    RunState state;
} Outcome;

typedef struct {
    const Instruction *code;
    const Outcome *outcomes;
    uint32_t code_length, outcome_count, register_count;
} Step;

typedef struct {
    const Step **steps;    /* by column; NULL until needed */
    bool idle;             /* its mapping is the empty one */
    bool waiting;          /* none of it has passed the prefilter's cut */
    uint32_t stamp, place; /* for whoever merges runs */
} RunInfo;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter;
    Region *region; /* holds the next three, and is replaced when it has grown too large */
    Interner keys;
    VEC(RunInfo) states;
    const Bits **viable; /* by column: the states that come to it without another letter */
    Visited visited;
    Ids key, targets; /* empty, with room for any step */
} Runs;

Runs runs_new(const Plan *plan, const Prefilter *prefilter);
/* The idle run at a place where the automaton starts, after such a letter. */
RunState runs_start(Runs *runs, Side before);
const Step *runs_compute_step(Runs *runs, RunState state, Column column);
/* Forgets all states but `kept`, which are numbered anew in place. */
void runs_flush(Runs *runs, Ids *kept);

static inline const Step *runs_step(Runs *runs, RunState state, Column column) {
    const Step *step = runs->states.at[state].steps[column];
    return step != NULL ? step : runs_compute_step(runs, state, column);
}

/* Equal for equal states of any two Runs of one plan. */
static inline IdSlice runs_key(const Runs *runs, RunState state) {
    return interner_ids(&runs->keys, state);
}

/* Past this many runs, or choices in one step, determinising is hopeless: FAULT_TOO_LARGE. */
void runs_check_count(const Runs *runs, size_t count);

#endif
