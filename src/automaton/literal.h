/* Automata to and from the text of `automaton(…)`. */
#ifndef SPANLAB_AUTOMATON_LITERAL_H
#define SPANLAB_AUTOMATON_LITERAL_H

#include "automaton/automaton.h"

/* States keep the names that the text gives them. A transition that reads a word becomes a chain,
 * whose inner states are named after its source and what they have read: p_g for `p -> q : "go"`.
 */
const Automaton *automaton_of_text(const AutomatonText *text);

/* Enters a name into `taken` and returns it: `wanted`, with a number after it if that was taken. */
const char *unique_name(Interner *taken, const char *wanted);
/* The names of an automaton's states, as unique_name() takes them. */
Interner taken_names(const Automaton *automaton);
/* `extended` has the states of `original` and one more. It gets their names and subsets, and a name
 * like `wanted` for the last. */
void name_added_state(Automaton *extended, const Automaton *original, const char *wanted);

/* As the parser reads it, with a line for each transition. */
void print_automaton(Buffer *out, const Automaton *automaton);
/* As the parser reads them: `open x`, `"a"`. */
const char *label_text(const Automaton *automaton, const Label *label);
/* Quoted unless it is a plain name or number. */
const char *state_text(const Automaton *automaton, State state);
/* The same, but the name of a pair, such as [p,q], needs no quotes where no parser will read it. */
const char *state_caption(const Automaton *automaton, State state);
/* As in pictures: `x⊢`, `a`, `ε`. */
const char *label_symbol(const Automaton *automaton, const Label *label);
/* `q1 -> q2 : "a"` */
const char *edge_text(const Automaton *automaton, const Edge *edge);
/* `{q1, q4}`, with the middle of a long list left out. */
const char *states_text(const Automaton *automaton, IdSlice states);

#endif
