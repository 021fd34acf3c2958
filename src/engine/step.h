/* What one letter does to the partial mappings in one state of a lazy DFA (dfa.h).
 *
 * A DFA tells this as a decision diagram over the variable operations that may come before the
 * letter. The diagram is compiled into a step: a short program for registers that hold sets of
 * partial mappings, and the states that those sets are in afterwards. */
#ifndef SPANLAB_ENGINE_STEP_H
#define SPANLAB_ENGINE_STEP_H

#include "automaton/normal.h"

/* States are numbered in order of discovery. From the dead one nothing is ever accepted. */
typedef enum DfaState { DEAD_STATE = INT32_MAX } DfaState;

/* Where a partial mapping arrives once the letter is read. */
typedef struct {
    DfaState state;
    bool emits; /* the mapping, as it stands, has just become a result */
} Arrival;

/* A node of a diagram. Either a fork, where `op` is done or passed over, or a leaf, where the
 * letter is read. Below a fork there are only operations of higher rank. */
typedef struct {
    Op op;                  /* NO_OP at a leaf */
    uint32_t with, without; /* the nodes below a fork; NO_ID leads nowhere */
    Arrival arrival;        /* at a leaf */
} Decision;

/* Node 0 is the root, and all nodes are reached from it. With no nodes, the letter ends all. */
typedef struct {
    const Decision *at;
    uint32_t count;
} Decisions;

typedef enum {
    DO_EXTEND, /* target = each mapping of source, with `op` done at this position */
    DO_APPEND, /* target gains the mappings of source, which is not used again */
    DO_MOVE,   /* target = source */
    DO_EMIT,   /* the mappings of source are results */
} Verb;

typedef struct {
    uint16_t verb; /* a Verb */
    uint16_t op;   /* an Op */
    uint32_t target, source;
} Instruction;

/* The unit register always holds just the empty mapping. In a step, the own register holds the
 * partial mappings of the state that takes it, and the higher ones are temporary. */
enum { UNIT_REGISTER, OWN_REGISTER, FIRST_TEMPORARY };

/* After the program, the mappings in register `source` are in `state`. */
typedef struct {
    uint32_t source;
    DfaState state;
} Outcome;

typedef struct {
    const Instruction *code;
    const Outcome *outcomes; /* that of doing no operation, if there is one, is the last */
    uint32_t code_length, outcome_count, register_count;
} Step;

/* The step for a state whose mappings are in `source`, the unit or the own register. It is put in
 * `home`. Compiling also leaves garbage in the current region. */
const Step *step_of_decisions(Decisions decisions, uint32_t source, Ranks ranks, Region *home);
/* The same for a diagram that is one leaf, without any garbage. */
const Step *step_of_arrival(Arrival arrival, uint32_t source, Region *home);

#endif
