/* The ordered program of a formula: an automaton whose choices are in the order in which a
 * backtracker tries them.
 *
 * A path starts at some position of a document, and follows instructions until it comes to an END
 * or cannot go on. Of two paths from one place, the better is the one that takes `next` at the
 * first SPLIT where they part. A backtracker returns the best path that reaches the END of the main
 * scope, with the one proviso that a path which has left an atomic group rules out all worse ways
 * through that group.
 *
 * All else that a backtracker keeps track of has been compiled away, by copying instructions:
 * counted repetitions, its rule for a round that reads nothing (rounds.h), and that a variable of
 * the paper's kind is assigned only once. What happens from an instruction on thus depends on the
 * position alone. And no path goes round in a circle without reading: every link that reads no
 * letter, `other` and `body` included, leads to a lower address.
 *
 * Example. `pcre(/(a|)+b/)`, in which an empty round counts and ends the loop. It starts at 7.
 *
 *     7  OPEN 1   → 6                                   0  END
 *     6  SPLIT    → 3, or else 2                        1  LETTERS b → 0
 *     3  LETTERS a → 9                                  2  CLOSE 1   → 1    the round was empty
 *     9  CLOSE 1  → 8        the round has read         8  SPLIT     → 7, or else 1
 *
 * (The addresses are for illustration; only their order is promised.) */
#ifndef SPANLAB_PRIORITY_PROGRAM_H
#define SPANLAB_PRIORITY_PROGRAM_H

#include "syntax/tree.h"

/* Places in the three tables of a program. */
typedef enum Address { NO_ADDRESS = INT32_MAX } Address;
typedef enum ScopeId { MAIN_SCOPE = 0, NO_SCOPE = INT32_MAX } ScopeId;
typedef enum GroupId { NO_GROUP = INT32_MAX } GroupId;

typedef enum {
    DO_LETTERS, /* read one of `letters` */
    DO_SPLIT,   /* go to `next`, or else to `other` */
    DO_OPEN,    /* `group` starts here; a later round overwrites that */
    DO_CLOSE,   /* `group` ends here */
    DO_ASSERT,  /* go on if `assertion` holds */
    /* A look-around at one letter: go on if the letter after the position, or with `look.behind`
     * the one before it, is one of `letters`; with `look.negated`, if there is no such letter. */
    DO_PEEK,
    /* Any other look-around: go on if `body` reaches its END from here, or with `look.behind` if it
     * does so here from some earlier place; with `look.negated`, if it does not. A look-ahead that
     * is not negated also does the OPENs and CLOSEs of its body's best path. No other has any. */
    DO_LOOK,
    DO_ENTER, /* an atomic group, which is the scope of `next` */
    DO_LEAVE, /* the atomic group that is its own scope */
    DO_END,   /* of the main scope, which is a match, or of a look-around's body */
    DO_FAIL,  /* a variable would be assigned twice, or a match would be empty that must not be */
} InstructionKind;

typedef struct {
    InstructionKind kind;
    Address next; /* NO_ADDRESS for END and FAIL */
    ScopeId scope;
    Look look; /* of PEEK and LOOK */
    union {
        const CharSet *letters;
        Assertion assertion;
        GroupId group;
        Address body;
        struct {
            Address other;
            /* If the origin is a union, `other` leads to its children from this one on, and `next`
             * to earlier ones. If it is a repetition, so many rounds have been made, at least. */
            uint32_t branch;
        };
    };
    const Node *origin; /* the part of the formula that it stands for; never NULL */
} Instruction;

typedef enum { SCOPE_MAIN, SCOPE_ATOMIC, SCOPE_AHEAD, SCOPE_BEHIND } ScopeKind;

/* The whole formula, an atomic group, or a look-around's body. A body is compiled left to right
 * even if it looks behind, and all copies of its LOOK share it. So only an atomic group has a
 * parent. */
typedef struct {
    ScopeKind kind;
    ScopeId parent; /* or NO_SCOPE */
    ScopeId root;   /* the scope without a parent that it lies in, or itself */
    uint32_t depth; /* the number of parents up to there */
    /* The first instruction of a look-around's body, or NO_ADDRESS if no path comes to its LOOK.
     * Other scopes have none. */
    Address entry;
    const Node *origin;
} ProgramScope;

/* When a path has matched, each variable gets the span of its lowest-numbered group that is set. */
typedef struct {
    Var variable;
    uint32_t number; /* within its dialect; 0 for a capture of the paper's kind */
} Group;

typedef struct {
    const Variables *variables; /* those of the formula, in order of appearance */
    const Instruction *instructions;
    const ProgramScope *scopes;
    const Group *groups;
    uint32_t instruction_count, scope_count, group_count;
    /* The look-behinds that have an entry, each after all that lie within it. */
    const ScopeId *behinds;
    uint32_t behind_count;
    /* The program is anchored: it matches from where it is started, and does not search. */
    Address start;
    /* The same, but a path that reaches the END without having read a letter fails there. */
    Address start_nonempty;
} Program;

enum { MOST_INSTRUCTIONS = 8000000 };

/* It lives in the current region, and points into the formula. Past MOST_INSTRUCTIONS it fails with
 * FAULT_TOO_LARGE. Its size is that of the formula with its repetitions written out, times the
 * depth to which loops that may read nothing are nested. It is exponential only in the number of
 * variables that the formula could assign twice. */
const Program *program_of(const Node *formula);

static inline const Instruction *program_at(const Program *program, Address address) {
    return &program->instructions[address];
}

static inline const ProgramScope *scope_of(const Program *program, const Instruction *instruction) {
    return &program->scopes[instruction->scope];
}

/* The links of an instruction that read no letter: of `body`, `next` and `other`, those that
 * apply. */
typedef struct {
    Address at[2];
    size_t count;
} Links;

Links links_without_letter(const Instruction *instruction);

#endif
