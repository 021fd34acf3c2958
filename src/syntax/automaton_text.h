/* The inside of `automaton(…)` and `stack_automaton(…)`, the paper's variable-set and
 * variable-stack automata: `start p; final r; p -> q : open x; q -> q : [a-z]; q -> r : close x`.
 * Statements need no separator. automaton/literal.h turns the result into an automaton. */
#ifndef SPANLAB_SYNTAX_AUTOMATON_TEXT_H
#define SPANLAB_SYNTAX_AUTOMATON_TEXT_H

#include "syntax/lexer.h"
#include "syntax/tree.h"

/* Reads up to the closing bracket. */
const AutomatonText *parse_automaton(Lexer *lexer, bool stack);
/* Reads labels between commas, and adds a transition for each. */
void parse_labels(Lexer *lexer, AutomatonText *automaton, const char *from, const char *to);
/* A name, a number or a string; NULL if none is next. */
const char *parse_state_name(Lexer *lexer);

#endif
