/* The inside of `Conditions`, which the files of this folder share. */
#ifndef SPANLAB_CONDITION_TABLES_H
#define SPANLAB_CONDITION_TABLES_H

#include "condition/condition.h"

/* A claim's number, which is its variable in the decision diagrams. */
typedef enum Claim { NO_CLAIM = INT32_MAX } Claim;

typedef enum { CLAIM_GETS_THROUGH, CLAIM_TEST, CLAIM_ASSERTION } ClaimKind;

/* What a claim says. Fields that do not apply are 0. */
typedef struct {
    ClaimKind kind;
    uint32_t program; /* its place in `Conditions` */
    Address address;
    union {
        uint32_t depth;
        Assertion assertion;
    };
} Statement;

/* How much of the past a derivative depends on. Each includes the ones before it. */
typedef enum { SEES_NOTHING, SEES_LAST_LETTER, SEES_WHOLE_PAST } Sight;

#define NEVER_SURE UINT32_MAX

/* What is known of a program's instructions beforehand. Each array has an entry for each. */
typedef struct {
    const Program *program;
    Sight *sight;
    uint64_t *look_behinds; /* as in Needs: those that it can ever come to */
    /* The least depth through which it is sure to get without reading, or NEVER_SURE. */
    uint32_t *sure_depth;
    uint32_t *behind_of_scope; /* for each scope that looks behind, its place in `behinds` */
} Survey;

/* A look-behind that needs more than the last letter. */
typedef struct {
    uint32_t program;
    ScopeId scope;
} Behind;

/* A way through a look-behind's body that waits at an instruction, and counts if its condition
 * holds. */
typedef struct {
    uint32_t behind;
    Address address;
    Condition condition;
} Track;

typedef VEC(Track) Tracks;

/* What a look-behind's body does at one position (past.c). */
typedef struct {
    Condition holds; /* on the next position: the body ends here */
    uint32_t tracks; /* the list of those that go on over the letter */
} BehindStep;

struct Conditions {
    Bdds bdds;
    Interner programs; /* the pointers */
    VEC(Survey) surveys;
    VEC(Behind) behinds;
    Interner statements; /* of the claims */

    /* What can be told about the last letter (past.c). */
    unsigned assertions_looking_back;
    VEC(const CharSet *) sets_looked_back_at;
    Interner letters_met, letter_kinds;
    Ids kind_of_letter_met;
    VEC(Letter) example_of_kind;

    Interner pasts, track_lists;
    Tracks tracks; /* room for one list */
    VEC(Tracks) spare_lists;
    Interner behind_steps;
    VEC(BehindStep) behind_results;

    /* Derivatives that are known (derivative.c). */
    Interner claim_steps, condition_steps;
    VEC(Condition) claim_results, condition_results;
    Ids waiting;    /* claims whose derivatives wait for those of others */
    uint32_t depth; /* of the recursion over conditions */

    Interner conditions_with_needs;
    VEC(Needs) needs;
};

/* ---- claims.c ---- */

Claim claim_for(Conditions *conditions, Statement statement);

static inline Statement claim_statement(const Conditions *conditions, Claim claim) {
    return *(const Statement *)interner_key(&conditions->statements, claim);
}

Sight claim_sight(const Conditions *conditions, Claim claim);
/* As condition_gets_through(), for a program by its place. */
Condition gets_through(Conditions *conditions, uint32_t program, Address address, uint32_t depth);
/* The bit of a look-behind in Needs. */
uint64_t behind_bit(uint32_t behind);

/* ---- derivative.c ---- */

Condition claim_after(Conditions *conditions, Claim claim, Past past, Letter letter);

/* ---- past.c ---- */

/* A letter that no claim tells from the last one, or NO_LETTER at the start of the document. */
Letter past_last_letter(const Conditions *conditions, Past past);
/* The derivative of the claim that a look-behind's body ends here. */
Condition behind_after(Conditions *conditions, uint32_t behind, Past past, Letter letter);

#endif
