/* Automata for formulas with look-around, atomic groups and dialects, and for first() and each().
 *
 * They are built in two steps. The first gives a *guarded* automaton. It is about as large as
 * Thompson's and keeps its origins, but some transitions are guards: they read nothing, and may be
 * taken only where a condition on the whole document holds. The second step compiles the guards
 * into letters, and gives an automaton as in the paper. That one can be exponentially larger.
 *
 * On a given document a guard is simply true or false at each position (verdicts.h). So the
 * debugger steps through the guarded automaton, and never needs the second step. Nothing else takes
 * guards. */
#ifndef SPANLAB_AUTOMATON_GUARDED_H
#define SPANLAB_AUTOMATON_GUARDED_H

#include "automaton/automaton.h"
#include "condition/condition.h"
#include "priority/pick.h"
#include "text/text.h"

typedef enum {
    GUARD_LOOK,     /* the look-around from `address` up to `end` holds */
    GUARD_ELSE,     /* the preferred branch, at `address`, does not get through its scope */
    GUARD_NO_MATCH, /* no match starts here, so the search moves on; `address` is the start */
} GuardKind;

typedef struct Guard {
    GuardKind kind;
    const Program *program;
    Address address;
    /* Of a look-around, what follows it. That is the next instruction, unless it is an anchor that
     * the parser wrote out as a union of several tests, such as Ruby's \b. */
    Address end;
    const Node *origin; /* the look-around, the union or repetition that chooses, or the formula */
} Guard;

Label label_guard(Guard guard);
/* `conditions` must know the guard's program. */
Condition guard_condition(Conditions *conditions, const Guard *guard);
/* For pictures and explanations: a look-around as it was written, or "else". */
const char *guard_symbol(const Guard *guard);
/* What a run cannot do where a GUARD_ELSE fails, and why: "try a later branch: an earlier one …".
 */
const char *passed_over_text(const Guard *guard);

/* An instruction of a program; `program` is NULL for none. */
typedef struct {
    const Program *program;
    Address address;
} Site;

typedef struct {
    const Automaton *automaton;
    Programs programs; /* all that its guards and sites speak of */
    /* For each state, the instruction from which every accepting run goes on to the end. */
    const Site *sites;
} Guarded;

/* ---- The first step (frames.c, calls.c, expand.c) ----
 *
 * Many optional groups under one repetition make even the guarded automaton enormous. `document` is
 * NULL, or else the only text that the result will read, as a whole or line by line. An enormous
 * automaton is then built only as far as runs on that text can get. */

/* For a formula, on the frame of Thompson's automaton. */
Guarded guarded_formula(const Node *formula, const Text *document);
/* For first(E) or each(E), where `formula` is pick_formula() of E. */
Guarded guarded_pick(Pick pick, const Node *formula, const Text *document);
/* For the frame of a formula: an automaton in which each outermost look-around, atomic group and
 * dialect is an ε-transition. That has the node as its origin, and is the only one to leave its
 * state. */
Guarded guarded_frame(const Automaton *automaton, const Text *document);

/* ---- The second step (unguard.c) ---- */

/* Trim, without guards, and with the same mappings on whole documents. If there were guards, it has
 * no assertions either, and is marked `whole_document`. */
const Automaton *resolve_guards(const Guarded *guarded);
/* The same in a shape that the engine can search with, though that may have the assertion ^. The
 * frame must be compact.c's, for a formula that begins with `.*`. */
const Automaton *resolve_guards_of_search(const Guarded *guarded);
/* The same, but right only on one document and its lines. It has only the states that those reach.
 */
const Automaton *resolve_guards_for(const Guarded *guarded, const Text *document);
/* Both steps, and without ε-transitions or states that behave alike. */
const Automaton *pick_automaton(Pick pick, const Node *formula);

#endif
