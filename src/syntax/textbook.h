/* Regular expressions as textbooks write them, in which `+` is a union. */
#ifndef SPANLAB_SYNTAX_TEXTBOOK_H
#define SPANLAB_SYNTAX_TEXTBOOK_H

#include "syntax/tree.h"

/* `string` is the node of a string, such as '(a+b)*abb'. The parts of the formula, and any error,
 * point at its letters. Fails if the node is no string. */
const Node *parse_textbook(const Node *string);

#endif
