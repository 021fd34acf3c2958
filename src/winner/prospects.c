/* This is the one place that says what backtracking means. A backtracker computes the outcome of an
 * instruction at a position by recursion, and may do so exponentially often. But the outcome
 * depends only on outcomes at the next position, and on those of lower addresses at this one. So a
 * table can be filled from the end of the text to its start, and at each position from address 0
 * upwards:
 *
 *     END          1
 *     LETTERS      that of `next` at the next position if the letter fits, and otherwise 0
 *     SPLIT        that of `next` unless it is 0, and otherwise that of `other`
 *     LEAVE        one more than that of `next`
 *     ENTER        one less than that of `next`, unless it is 0
 *     a condition  that of `next` if it holds, and otherwise 0
 *
 * Example. (?>a|ab)c at the start of `abc`. The c fails after the `a`, so the LEAVE there has 0 +
 * 1, and so has the first branch. After `ab` the c succeeds, so the second branch has 2. The SPLIT
 * takes the 1 of the first, which the ENTER makes 0: there is no match.
 *
 * Where the text ends for now, every LETTERS instruction is UNKNOWN, and so is all that has to ask
 * one. A known prospect therefore stays true whatever text comes, and so does the path behind
 * it. */
#include "winner/prospects.h"

Prospects prospects_new(const Survey *survey) {
    const size_t count = survey->program->instruction_count;
    Prospects prospects = {
        .survey = survey, .of = NEW_ARRAY(Prospect, count), .pending = bits_new(count)};
    RESERVE(prospects.hopeful, count);
    return prospects;
}

/* ---- Conditions ---- */

static Truth truth_of(bool holds) {
    return holds ? TRUTH_YES : TRUTH_NO;
}

static Truth test_assertion(const LetterClasses *classes, Assertion assertion, LetterClass before,
                            LetterClass after) {
    const Side behind = classes->sides[before];
    if (after != CLASS_UNREAD)
        return truth_of(assertion_holds(assertion, behind, classes->sides[after]));
    const bool at_edge = assertion_holds(assertion, behind, SIDE_EDGE);
    for (Side ahead = 0; ahead < SIDE_COUNT; ahead++)
        if (assertion_holds(assertion, behind, ahead) != at_edge)
            return TRUTH_UNKNOWN;
    return truth_of(at_edge);
}

Truth test_between(const Survey *survey, Address address, LetterClass before, LetterClass after) {
    const Instruction *instruction = program_at(survey->program, address);
    if (instruction->kind == DO_ASSERT)
        return test_assertion(&survey->classes, instruction->assertion, before, after);
    const LetterClass peeked = instruction->look.behind ? before : after;
    if (peeked == CLASS_UNREAD)
        return TRUTH_UNKNOWN;
    return truth_of(class_is_in(&survey->classes, peeked, address) != instruction->look.negated);
}

Truth test_look(const Instruction *look, Prospect of_body) {
    if (of_body == PROSPECT_UNKNOWN)
        return TRUTH_UNKNOWN;
    return truth_of((of_body != PROSPECT_FAILS) != look->look.negated);
}

/* ---- One instruction ---- */

static Prospect under_condition(Truth condition, Prospect of_next) {
    if (condition == TRUTH_NO || of_next == PROSPECT_FAILS)
        return PROSPECT_FAILS;
    return condition == TRUTH_YES ? of_next : PROSPECT_UNKNOWN;
}

static Prospect of_split(const Prospects *prospects, Address address) {
    const Survey *survey = prospects->survey;
    const Instruction *split = program_at(survey->program, address);
    const Prospect preferred = prospects->of[split->next];
    const Prospect other = prospects->of[split->other];
    if (preferred == PROSPECT_FAILS)
        return other;
    /* If it cannot show which way is taken, it is enough to know that one of them succeeds. So a
     * row of first() need not wait for the end of a `.*` that follows its last group. */
    if (preferred == PROSPECT_UNKNOWN && other == PROSPECT_LEAVES &&
        !survey->captures_ahead[address] && scope_of(survey->program, split)->depth == 0)
        return other;
    return preferred;
}

static Prospect of_leave(const Prospects *prospects, const Instruction *leave) {
    const Program *program = prospects->survey->program;
    /* The rest of a look-behind is the forward pass's business, which only asks the way through. */
    if (program->scopes[scope_of(program, leave)->parent].kind == SCOPE_BEHIND)
        return PROSPECT_LEAVES;
    const Prospect outside = prospects->of[leave->next];
    return outside == PROSPECT_UNKNOWN ? outside : (Prospect)(outside + 1);
}

static Prospect of_enter(Prospect inside) {
    if (inside == PROSPECT_FAILS || inside == PROSPECT_UNKNOWN)
        return inside;
    return (Prospect)(inside - 1);
}

static Prospect of_instruction(const Prospects *prospects, Address address, LetterClass before,
                               LetterClass after) {
    const Instruction *instruction = program_at(prospects->survey->program, address);
    const Prospect *of = prospects->of;
    switch (instruction->kind) {
    case DO_END:
        return PROSPECT_LEAVES;
    case DO_SPLIT:
        return of_split(prospects, address);
    case DO_LEAVE:
        return of_leave(prospects, instruction);
    case DO_ENTER:
        return of_enter(of[instruction->next]);
    case DO_ASSERT:
    case DO_PEEK:
        return under_condition(test_between(prospects->survey, address, before, after),
                               of[instruction->next]);
    case DO_LOOK:
        return under_condition(test_look(instruction, of[instruction->body]),
                               of[instruction->next]);
    default:
        COSTLY_INVARIANT(instruction->kind == DO_OPEN || instruction->kind == DO_CLOSE);
        return of[instruction->next];
    }
}

/* ---- All instructions ---- */

static void begin_with(Prospects *prospects, Mark mark) {
    const Survey *survey = prospects->survey;
    EACH (address, prospects->hopeful)
        prospects->of[*address] = PROSPECT_FAILS;
    prospects->hopeful.count = 0;
    EACH (address, survey->exits)
        bits_add(prospects->pending, *address);
    for (size_t i = 0; i < mark.count; i++) {
        prospects->of[mark.findings[i].address] = mark.findings[i].prospect;
        bits_add(prospects->pending, mark.findings[i].address);
    }
    if (mark.letter != CLASS_UNREAD)
        return;
    EACH (address, survey->letters) {
        prospects->of[*address] = PROSPECT_UNKNOWN;
        bits_add(prospects->pending, *address);
    }
}

/* Most instructions fail at most positions. So only those are looked at that lead to one which does
 * not. They have higher addresses, and so are still to come in the one pass over `pending`. */
void prospects_compute(Prospects *prospects, Mark mark, LetterClass before) {
    const Survey *survey = prospects->survey;
    const size_t words = bits_words(survey->program->instruction_count);
    begin_with(prospects, mark);
    EACH_BIT (bit, prospects->pending, words) {
        const Address address = (Address)bit;
        bits_remove(prospects->pending, address);
        if (prospects->of[address] == PROSPECT_FAILS) /* the mark has not given it */
            prospects->of[address] = of_instruction(prospects, address, before, mark.letter);
        if (prospects->of[address] == PROSPECT_FAILS)
            continue;
        prospects->hopeful.at[prospects->hopeful.count++] = address;
        EACH_SOURCE(source, survey->passers, address) {
            COSTLY_INVARIANT(*source > address);
            bits_add(prospects->pending, *source);
        }
    }
}
