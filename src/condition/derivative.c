/* The derivative of a claim by the next letter. Write ⟨i, d⟩ for the claim that the best way from
 * instruction i gets through the scope of depth d round it. By the kind of i:
 *
 *     LETTERS   ⟨next, d⟩ on the next position if the letter is one of them, and otherwise false
 *     a test    the derivative of the test, and that of ⟨next, d⟩
 *     SPLIT     that of ⟨next, d⟩ or that of ⟨other, d⟩, if d is the depth of its own scope
 *     SPLIT     if ⟨next, own depth⟩ then ⟨next, d⟩ else ⟨other, d⟩, if d lies further out
 *
 * The last line is all there is to an atomic group: once the first branch gets out of the group,
 * the second is never tried, whatever happens afterwards.
 *
 * Example. In (?>a|ab)c with the letter a next, the first branch is sure to get out of the group.
 * So the derivative is "c matches here", and the claim that "bc matches here" has dropped out.
 *
 * Links that read no letter lead to lower addresses, so the definition is not circular. But a union
 * of many words is a long chain of them, and so claims wait on a stack of our own, not on that of
 * C. */
#include "condition/tables.h"

/* A claim or a condition, with what its derivative depends on. */
typedef struct {
    uint32_t subject;
    Past past;
    Letter letter;
} Step;

typedef struct {
    Conditions *conditions;
    Past past;
    Letter letter;
    Claim missing; /* a claim whose derivative was wanted and is not known yet; or NO_CLAIM */
} Derivation;

/* The place of a claim's derivative in `claim_results`, which holds NO_BDD until it is known. */
static uint32_t place_of(const Derivation *derivation, Claim claim) {
    Conditions *conditions = derivation->conditions;
    const bool looks_back = claim_sight(conditions, claim) != SEES_NOTHING;
    const Step step = {claim, looks_back ? derivation->past : NOTHING_REMEMBERED,
                       derivation->letter};
    const uint32_t place = intern(&conditions->claim_steps, &step, sizeof step);
    if (place == conditions->claim_results.count)
        PUSH(conditions->claim_results, NO_BDD);
    return place;
}

static bool is_among(Letter letter, const CharSet *letters) {
    return letter != NO_LETTER && charset_has(letters, letter);
}

/* The derivative of a claim about a LETTERS, which is cheaper to find than to remember; or NO_BDD
 * for any other claim. */
static Condition derive_at_once(const Derivation *derivation, Claim claim) {
    Conditions *conditions = derivation->conditions;
    const Statement statement = claim_statement(conditions, claim);
    if (statement.kind != CLAIM_GETS_THROUGH)
        return NO_BDD;
    const Instruction *instruction =
        program_at(conditions->surveys.at[statement.program].program, statement.address);
    if (instruction->kind != DO_LETTERS)
        return NO_BDD;
    if (!is_among(derivation->letter, instruction->letters))
        return BDD_FALSE;
    return gets_through(conditions, statement.program, instruction->next, statement.depth);
}

/* The derivative of ⟨address, depth⟩ if it is known. If not, it notes the claim as missing, and
 * what it returns means nothing. */
static Condition known(Derivation *derivation, uint32_t program, Address address, uint32_t depth) {
    Conditions *conditions = derivation->conditions;
    const Condition condition = gets_through(conditions, program, address, depth);
    if (bdd_is_constant(condition))
        return condition;
    const Claim claim = (Claim)bdd_node(&conditions->bdds, condition).variable;
    const Condition at_once = derive_at_once(derivation, claim);
    if (at_once != NO_BDD)
        return at_once;
    const uint32_t place = place_of(derivation, claim);
    if (conditions->claim_results.at[place] != NO_BDD)
        return conditions->claim_results.at[place];
    if (derivation->missing == NO_CLAIM)
        derivation->missing = claim;
    return BDD_FALSE;
}

static Condition derive_assertion(const Derivation *derivation, Assertion assertion) {
    Side before = SIDE_OTHER;
    if (assertion != ASSERT_END && assertion != ASSERT_LINE_END)
        before = side_of(past_last_letter(derivation->conditions, derivation->past));
    return bdd_constant(assertion_holds(assertion, before, side_of(derivation->letter)));
}

/* Whether a look-around finds what it looks for, before any negation. */
static Condition derive_finding(Derivation *derivation, uint32_t program, const Instruction *look) {
    Conditions *conditions = derivation->conditions;
    if (look->kind == DO_PEEK) {
        const Letter seen =
            look->look.behind ? past_last_letter(conditions, derivation->past) : derivation->letter;
        return bdd_constant(is_among(seen, look->letters));
    }
    if (!look->look.behind)
        return known(derivation, program, look->body, 0);
    const Survey *survey = &conditions->surveys.at[program];
    const uint32_t behind = survey->behind_of_scope[program_at(survey->program, look->body)->scope];
    return behind_after(conditions, behind, derivation->past, derivation->letter);
}

static Condition derive_test(Derivation *derivation, uint32_t program, const Instruction *test) {
    if (test->kind == DO_ASSERT)
        return derive_assertion(derivation, test->assertion);
    const Condition finds = derive_finding(derivation, program, test);
    return test->look.negated ? bdd_not(&derivation->conditions->bdds, finds) : finds;
}

static Condition derive_split(Derivation *derivation, Statement claim, const Instruction *split) {
    const Program *program = derivation->conditions->surveys.at[claim.program].program;
    const uint32_t own_depth = scope_of(program, split)->depth;
    const Condition first_gets_out = known(derivation, claim.program, split->next, own_depth);
    Condition first = BDD_TRUE; /* where it gets out of the scope in question, that is all */
    if (claim.depth != own_depth)
        first = known(derivation, claim.program, split->next, claim.depth);
    const Condition second = known(derivation, claim.program, split->other, claim.depth);
    if (derivation->missing != NO_CLAIM)
        return NO_BDD;
    return bdd_choose(&derivation->conditions->bdds, first_gets_out, first, second);
}

/* The result means nothing if a claim turns out to be missing. */
static Condition derive(Derivation *derivation, Statement claim) {
    Conditions *conditions = derivation->conditions;
    if (claim.kind == CLAIM_ASSERTION)
        return derive_assertion(derivation, claim.assertion);
    const Instruction *instruction =
        program_at(conditions->surveys.at[claim.program].program, claim.address);
    if (claim.kind == CLAIM_TEST)
        return derive_test(derivation, claim.program, instruction);
    if (instruction->kind == DO_SPLIT)
        return derive_split(derivation, claim, instruction);
    INVARIANT(instruction->kind == DO_ASSERT || instruction->kind == DO_PEEK ||
              instruction->kind == DO_LOOK); /* gets_through() makes no claim about the others */
    const Condition holds = derive_test(derivation, claim.program, instruction);
    if (holds == BDD_FALSE)
        return BDD_FALSE;
    const Condition rest = known(derivation, claim.program, instruction->next, claim.depth);
    return bdd_and(&conditions->bdds, holds, rest);
}

Condition claim_after(Conditions *conditions, Claim claim, Past past, Letter letter) {
    Derivation derivation = {conditions, past, letter, NO_CLAIM};
    const Condition at_once = derive_at_once(&derivation, claim);
    if (at_once != NO_BDD)
        return at_once;
    const uint32_t wanted = place_of(&derivation, claim);
    /* A look-behind comes here again while claims are waiting, and finds them below its own. */
    Ids *waiting = &conditions->waiting;
    const size_t bottom = waiting->count;
    if (conditions->claim_results.at[wanted] == NO_BDD)
        PUSH(*waiting, claim);
    while (waiting->count > bottom) {
        const Claim top = (Claim)LAST(*waiting);
        task_poll();
        derivation.missing = NO_CLAIM;
        const Condition result = derive(&derivation, claim_statement(conditions, top));
        if (derivation.missing != NO_CLAIM) {
            PUSH(*waiting, derivation.missing);
            continue;
        }
        const uint32_t place = place_of(&derivation, top);
        conditions->claim_results.at[place] = result;
        waiting->count--;
    }
    return conditions->claim_results.at[wanted];
}

/* Each claim in a condition is replaced by its derivative. */
Condition condition_after(Conditions *conditions, Condition condition, Past past, Letter letter) {
    if (bdd_is_constant(condition))
        return condition;
    const BddNode node = bdd_node(&conditions->bdds, condition);
    if (bdd_is_constant(node.if_true) && bdd_is_constant(node.if_false)) {
        const Condition only = claim_after(conditions, (Claim)node.variable, past, letter);
        return bdd_choose(&conditions->bdds, only, node.if_true, node.if_false);
    }
    const Step step = {condition, past, letter};
    const uint32_t place = intern(&conditions->condition_steps, &step, sizeof step);
    if (place < conditions->condition_results.count) {
        INVARIANT(conditions->condition_results.at[place] != NO_BDD); /* nothing waits for itself */
        return conditions->condition_results.at[place];
    }
    PUSH(conditions->condition_results, NO_BDD);
    if (++conditions->depth > DEEPEST_BDD)
        fail_deep_bdd();
    const Condition claim = claim_after(conditions, (Claim)node.variable, past, letter);
    const Condition if_true = condition_after(conditions, node.if_true, past, letter);
    const Condition if_false = condition_after(conditions, node.if_false, past, letter);
    const Condition result = bdd_choose(&conditions->bdds, claim, if_true, if_false);
    conditions->depth--;
    conditions->condition_results.at[place] = result;
    return result;
}
