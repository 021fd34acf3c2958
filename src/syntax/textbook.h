/* Regular expressions as textbooks write them, in which `+` is a union. */
#ifndef SPANLAB_SYNTAX_TEXTBOOK_H
#define SPANLAB_SYNTAX_TEXTBOOK_H

#include "syntax/tree.h"

/* `letters` has a node for each letter of the string `whole`, such as '(a+b)*abb'. The parts of the
 * formula, and any error, point at those. */
const Node *parse_textbook(const Nodes *letters, Range whole);
/* The other way, with nothing but +, *, ε, ∅ and Σ. NULL for a formula with variables or
 * assertions, or one that would be too long to read. (textbook_printer.c) */
const char *textbook_text(const Node *formula);
/* For the end of an error at `where`, after a newline: how to write what stands round it, if that
 * looks like textbook notation without its quotes. Otherwise "". */
const char *textbook_advice(Range where);

#endif
