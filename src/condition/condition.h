/* Conditions on a position of a document, and how reading a letter changes them.
 *
 * A look-around holds or fails at a position. A backtracker takes the second branch of a choice
 * only if the first one fails from that position. Both are conditions built from *claims* about an
 * ordered program (priority/program.h):
 *
 *   - "from this instruction, the best way gets through to the end of that scope";
 *   - "the test of this instruction holds here".
 *
 * A condition is a Boolean function of claims (bdd.h). It speaks of text that an automaton has not
 * read yet. But given the next letter, it is equal to another condition on the next position: its
 * *derivative*, as Brzozowski's is for a regular expression. At the end of the document the
 * derivative is true or false. There are finitely many claims, and so finitely many conditions.
 * That is why a finite automaton can check one, by carrying it along.
 *
 * Example. Let A be the claim that `a*b` matches from here. The derivative of ¬A, the look-ahead
 * (?!a*b), is ¬A by a, false by b, and true by any other letter and at the end.
 *
 * A claim may also look back. All that any of them needs to know of the text so far is summed up in
 * a *past*, of which there are finitely many too. */
#ifndef SPANLAB_CONDITION_CONDITION_H
#define SPANLAB_CONDITION_CONDITION_H

#include "condition/bdd.h"
#include "priority/program.h"

/* Its variables are claims. */
typedef Bdd Condition;

/* A summary of the text before a position, by its number. */
typedef enum Past { NOTHING_REMEMBERED = 0 } Past;

/* How much of the past is wanted, now or at any later position. */
typedef struct {
    bool last_letter;
    uint64_t look_behinds; /* a bit for each one that looks at more than the last letter */
} Needs;

static inline Needs needs_of_both(Needs left, Needs right) {
    return (Needs){left.last_letter || right.last_letter, left.look_behinds | right.look_behinds};
}

/* The claims, conditions and pasts that have been met so far, with their derivatives. It grows in
 * the current region, so use it only in the one that made it, and no more after a failure. */
typedef struct Conditions Conditions;

typedef VEC(const Program *) Programs;

/* For conditions about these programs, and about the assertions that have a bit in `assertions`. */
Conditions *conditions_new(const Programs *programs, unsigned assertions);
Bdds *conditions_bdds(Conditions *conditions);

/* The best way from `address` reaches the end of the scope round it that has this depth. For the
 * instruction's own scope that is so if any way does. */
Condition condition_gets_through(Conditions *conditions, const Program *program, Address address,
                                 uint32_t depth);
/* The test of an ASSERT, PEEK or LOOK holds, whatever follows it. */
Condition condition_of_test(Conditions *conditions, const Program *program, Address address);
Condition condition_of_assertion(Conditions *conditions, Assertion assertion);
Needs condition_needs(Conditions *conditions, Condition condition);

/* The condition on the next position that is equal to this one, where `letter` comes next. For
 * NO_LETTER, the end of the document, it is a constant. The past must meet the condition's needs.
 */
Condition condition_after(Conditions *conditions, Condition condition, Past past, Letter letter);

/* The past at the start of a document. */
Past past_at_start(Conditions *conditions, Needs needs);
/* The past one letter later. `past` must know the look-behinds that `needs` names. */
Past past_after(Conditions *conditions, Past past, Letter letter, Needs needs);
/* The same past, without what is not needed. Forgetting lets states of an automaton coincide. */
Past past_reduced(Conditions *conditions, Past past, Needs needs);

#endif
