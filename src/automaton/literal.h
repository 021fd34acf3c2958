/* Automata to and from the text of `automaton(…)`. */
#ifndef SPANLAB_AUTOMATON_LITERAL_H
#define SPANLAB_AUTOMATON_LITERAL_H

#include "automaton/automaton.h"

/* States keep the names that the text gives them. */
const Automaton *automaton_of_text(const AutomatonText *text);
/* As the parser reads it, with a line for each transition. */
void print_automaton(Buffer *out, const Automaton *automaton);
/* As the parser reads them: `open x`, `"a"`. */
const char *label_text(const Automaton *automaton, const Label *label);
/* Quoted unless it is a plain name or number. */
const char *state_text(const Automaton *automaton, State state);
/* As in pictures: `x⊢`, `a`, `ε`. */
const char *label_symbol(const Automaton *automaton, const Label *label);
/* `q1 -> q2 : "a"` */
const char *edge_text(const Automaton *automaton, const Edge *edge);
/* `{q1, q4}`, with the middle of a long list left out. */
const char *states_text(const Automaton *automaton, IdSlice states);

#endif
