/* Implication between claims, by simulation.
 *
 * Take a set of pairs (s, t) of claims with this property: for each pair and each next letter, and
 * for the end of the document, the derivative of s implies that of t, provided that all the pairs
 * are implications one position later. Then they all are implications, by induction on the length
 * of the rest of the document. For plain automata such a set is called a simulation.
 *
 * We look for one on demand. A pair that is asked about is *assumed*, and waits for its check. The
 * check may lean on other pairs, which are assumed in turn. A pair whose check fails is refuted,
 * and those that leaned on it are checked again. When nothing waits, all that are still assumed
 * have the property, and are proved.
 *
 * Example. s is "\d+x matches here" and t is ".*x matches here". By a digit, the derivatives are
 * s' = "\d*x matches" and t again, so (s, t) leans on (s', t). By a digit that pair leans on
 * itself, and by x both derivatives are true. Any other letter makes s and s' false. Both pairs are
 * proved.
 *
 * Deciding implication exactly is PSPACE-hard, and a missed proof costs only states. So all the
 * work here is bounded, and gives up by answering no. */
#include "condition/implication.h"

#include "condition/tables.h"

enum {
    MOST_PAIRS = 400000,        /* some 40 MB of tables */
    MOST_STEPS_OF_CHECK = 4000, /* through two decision diagrams; this also bounds the recursion */
    SIGNATURE_BITS = 64,
};

typedef enum { PAIR_ASSUMED, PAIR_PROVED, PAIR_REFUTED } PairStatus;

typedef struct {
    Claim premise, conclusion;
} ClaimPair;

typedef struct {
    PairStatus status;
    bool waits;
    uint32_t last_leaner; /* in `leaners`; NO_ID if none */
} PairState;

/* A pair that leans on another, as a link in the other's chain of them. */
typedef struct {
    uint32_t pair, earlier;
} Leaner;

/* All the derivatives of a claim. A *case* is a kind of last letter, with a next letter or the end.
 */
typedef struct {
    const Condition *derivatives; /* for each case; NULL until they are wanted */
    uint32_t case_count;          /* if it does not look back, only those of the first kind */
    uint64_t signature; /* a bit, modulo 64, for each next letter with which it can hold */
} Profile;

struct Prover {
    Conditions *conditions;
    Examples examples;
    VEC(Past) pasts; /* one for each kind of last letter */
    VEC(Profile) profiles;

    Interner pairs;
    VEC(PairState) states;
    VEC(Leaner) leaners;
    Ids waiting;
    uint32_t settled_count; /* the pairs below this are proved or refuted */

    /* The check under way. */
    uint32_t checked_pair; /* NO_ID for a question from outside */
    Ids true_claims, false_claims;
    uint32_t steps_left;

    Interner questions;
    VEC(bool) answers;
};

Prover *prover_new(Conditions *conditions, Examples examples) {
    Prover *prover = NEW(Prover);
    *prover = (Prover){.conditions = conditions, .examples = examples};
    Interner seen = {0};
    for (uint32_t i = 0; i < examples.count; i++) {
        const Past past = past_after(conditions, NOTHING_REMEMBERED, examples.at[i],
                                     (Needs){.last_letter = true});
        if (intern_new(&seen, &past, sizeof past))
            PUSH(prover->pasts, past);
    }
    return prover;
}

/* ---- Pairs ---- */

static Profile compute_profile(Prover *prover, Claim claim) {
    const Examples examples = prover->examples;
    const bool looks_back = claim_sight(prover->conditions, claim) != SEES_NOTHING;
    const uint32_t kinds = looks_back ? (uint32_t)prover->pasts.count : 1;
    Condition *derivatives = NEW_ARRAY(Condition, (size_t)kinds * (examples.count + 1));
    Profile profile = {.derivatives = derivatives};
    for (uint32_t kind = 0; kind < kinds; kind++)
        for (uint32_t next = 0; next <= examples.count; next++) {
            const Letter letter = next < examples.count ? examples.at[next] : NO_LETTER;
            const Condition derivative =
                claim_after(prover->conditions, claim, prover->pasts.at[kind], letter);
            derivatives[profile.case_count++] = derivative;
            if (derivative != BDD_FALSE)
                profile.signature |= (uint64_t)1 << next % SIGNATURE_BITS;
        }
    return profile;
}

static Profile profile_of(Prover *prover, Claim claim) {
    while (prover->profiles.count <= claim)
        PUSH(prover->profiles, {0});
    if (prover->profiles.at[claim].derivatives == NULL)
        prover->profiles.at[claim] = compute_profile(prover, claim);
    return prover->profiles.at[claim];
}

/* Most pairs fail at the first letter, and are not worth storing. */
static bool is_worth_trying(Prover *prover, ClaimPair pair) {
    if (claim_sight(prover->conditions, pair.premise) == SEES_WHOLE_PAST ||
        claim_sight(prover->conditions, pair.conclusion) == SEES_WHOLE_PAST)
        return false;
    const uint64_t of_premise = profile_of(prover, pair.premise).signature;
    return (of_premise & ~profile_of(prover, pair.conclusion).signature) == 0;
}

static void make_wait(Prover *prover, uint32_t pair) {
    PairState *state = &prover->states.at[pair];
    if (state->status == PAIR_ASSUMED && !state->waits) {
        state->waits = true;
        PUSH(prover->waiting, pair);
    }
}

/* Whether the check under way may take it that one claim implies another. */
static bool may_lean_on(Prover *prover, ClaimPair pair) {
    if (!is_worth_trying(prover, pair))
        return false;
    uint32_t id = interner_find(&prover->pairs, &pair, sizeof pair);
    if (id == NO_ID) {
        if (prover->states.count == MOST_PAIRS)
            return false;
        id = intern(&prover->pairs, &pair, sizeof pair);
        PUSH(prover->states, {PAIR_ASSUMED, false, NO_ID});
        make_wait(prover, id);
    }
    PairState *state = &prover->states.at[id];
    if (state->status != PAIR_ASSUMED)
        return state->status == PAIR_PROVED;
    const bool is_noted = state->last_leaner != NO_ID &&
                          prover->leaners.at[state->last_leaner].pair == prover->checked_pair;
    if (prover->checked_pair != NO_ID && !is_noted) {
        PUSH(prover->leaners, {prover->checked_pair, state->last_leaner});
        state->last_leaner = (uint32_t)prover->leaners.count - 1;
    }
    return true;
}

/* ---- One condition against another ---- */

static bool is_listed(const Ids *claims, Claim claim) {
    EACH (listed, *claims)
        if (*listed == claim)
            return true;
    return false;
}

static bool must_be_true(Prover *prover, Claim claim) {
    if (is_listed(&prover->true_claims, claim))
        return true;
    EACH (known, prover->true_claims)
        if (may_lean_on(prover, (ClaimPair){(Claim)*known, claim}))
            return true;
    return false;
}

static bool must_be_false(Prover *prover, Claim claim) {
    if (is_listed(&prover->false_claims, claim))
        return true;
    EACH (known, prover->false_claims)
        if (may_lean_on(prover, (ClaimPair){claim, (Claim)*known}))
            return true;
    return false;
}

static bool take_step(Prover *prover) {
    if (prover->steps_left == 0)
        return false;
    prover->steps_left--;
    return true;
}

/* Whether the claims that are taken to be true or false rule out every path to false. */
static bool follows(Prover *prover, Condition conclusion) {
    if (bdd_is_constant(conclusion))
        return conclusion == BDD_TRUE;
    if (!take_step(prover))
        return false;
    const BddNode node = bdd_node(&prover->conditions->bdds, conclusion);
    const Claim claim = (Claim)node.variable;
    const bool fine_if_true =
        node.if_true == BDD_TRUE || must_be_false(prover, claim) || follows(prover, node.if_true);
    if (!fine_if_true)
        return false;
    return node.if_false == BDD_TRUE || must_be_true(prover, claim) ||
           follows(prover, node.if_false);
}

/* Whether the conclusion follows on each of the premise's paths to true. */
static bool follows_on_all_paths(Prover *prover, Condition premise, Condition conclusion) {
    if (premise == BDD_FALSE || premise == conclusion)
        return true;
    if (premise == BDD_TRUE)
        return follows(prover, conclusion);
    if (!take_step(prover))
        return false;
    const BddNode node = bdd_node(&prover->conditions->bdds, premise);
    PUSH(prover->true_claims, node.variable);
    const bool if_true = follows_on_all_paths(prover, node.if_true, conclusion);
    prover->true_claims.count--;
    if (!if_true)
        return false;
    PUSH(prover->false_claims, node.variable);
    const bool if_false = follows_on_all_paths(prover, node.if_false, conclusion);
    prover->false_claims.count--;
    return if_false;
}

/* It leans on pairs that may still be refuted. */
static bool seems_to_imply(Prover *prover, Condition premise, Condition conclusion) {
    prover->steps_left = MOST_STEPS_OF_CHECK;
    return follows_on_all_paths(prover, premise, conclusion);
}

/* ---- Settling ---- */

static Condition derivative_in(Profile profile, uint32_t which_case) {
    return profile.derivatives[which_case % profile.case_count];
}

static bool passes_check(Prover *prover, uint32_t id) {
    const ClaimPair pair = *(const ClaimPair *)interner_key(&prover->pairs, id);
    const Profile premise = profile_of(prover, pair.premise);
    const Profile conclusion = profile_of(prover, pair.conclusion);
    const uint32_t case_count = MAX(premise.case_count, conclusion.case_count);
    /* A first pass finds the plain failures, before any new pair is assumed for nothing. */
    for (uint32_t i = 0; i < case_count; i++)
        if (derivative_in(premise, i) != BDD_FALSE && derivative_in(conclusion, i) == BDD_FALSE)
            return false;
    prover->checked_pair = id;
    for (uint32_t i = 0; i < case_count; i++) {
        const bool as_before = i > 0 &&
                               derivative_in(premise, i) == derivative_in(premise, i - 1) &&
                               derivative_in(conclusion, i) == derivative_in(conclusion, i - 1);
        if (!as_before &&
            !seems_to_imply(prover, derivative_in(premise, i), derivative_in(conclusion, i)))
            return false;
    }
    return true;
}

static void refute(Prover *prover, uint32_t id) {
    prover->states.at[id].status = PAIR_REFUTED;
    uint32_t link = prover->states.at[id].last_leaner;
    for (; link != NO_ID; link = prover->leaners.at[link].earlier)
        make_wait(prover, prover->leaners.at[link].pair);
}

static void settle(Prover *prover) {
    while (prover->waiting.count > 0) {
        const uint32_t id = POP(prover->waiting);
        task_poll();
        prover->states.at[id].waits = false;
        if (!passes_check(prover, id))
            refute(prover, id);
    }
    for (; prover->settled_count < prover->states.count; prover->settled_count++)
        if (prover->states.at[prover->settled_count].status == PAIR_ASSUMED)
            prover->states.at[prover->settled_count].status = PAIR_PROVED;
    prover->leaners.count = 0;
}

/* An answer is final once it has been reached without assuming anything new. */
static bool find_proof(Prover *prover, Condition premise, Condition conclusion) {
    for (;;) {
        prover->checked_pair = NO_ID;
        const bool seems_so = seems_to_imply(prover, premise, conclusion);
        if (prover->waiting.count == 0)
            return seems_so;
        settle(prover);
    }
}

bool proves(Prover *prover, Condition premise, Condition conclusion) {
    const struct { Condition premise, conclusion; } question = {premise, conclusion};
    const uint32_t place = intern(&prover->questions, &question, sizeof question);
    if (place == prover->answers.count)
        PUSH(prover->answers, find_proof(prover, premise, conclusion));
    return prover->answers.at[place];
}
