/* Trees as text that the parser reads back. Brackets keep the tree's shape, but for nested
 * concatenations. */
#ifndef SPANLAB_SYNTAX_PRINTER_H
#define SPANLAB_SYNTAX_PRINTER_H

#include "syntax/tree.h"

/* Formulas, calls and rules. */
void print_node(Buffer *out, const Node *node);
const char *node_text(const Node *node);
/* With `x{.*}` as a bare `x`, as inside a rule. */
const char *rule_body_text(const Node *node);
void print_rule(Buffer *out, const Rule *rule);

#endif
