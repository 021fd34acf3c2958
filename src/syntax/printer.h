/* Trees as text that the parser reads back. Brackets keep the tree's shape, but for nested
 * concatenations.
 *
 * The notation is that of formulas. It has no lazy repetition, look-around or atomic group, so such
 * a part is written as a regex literal; and a dialect is written as the user wrote it, with the
 * grok definitions that it needs. */
#ifndef SPANLAB_SYNTAX_PRINTER_H
#define SPANLAB_SYNTAX_PRINTER_H

#include "syntax/tree.h"

/* Formulas, calls and rules. */
void print_node(Buffer *out, const Node *node);
const char *node_text(const Node *node);
/* With `x{.*}` as a bare `x`, as inside a rule. */
const char *rule_body_text(const Node *node);
void print_rule(Buffer *out, const Rule *rule);

/* Where the parts of a tree stand in its text, for copy.c. */
typedef struct {
    size_t begin, end;
} TextPlace;

typedef struct {
    Buffer text;
    /* Of each node before those of its children, where the children of a concatenation are its
     * node_factors(). The body of a dialect has none; `x` in a rule's `x: …` has one. */
    VEC(TextPlace) places;
} PlacedText;

/* These append to both parts. They leave out the definitions that grok() took from files. */
void print_node_placed(PlacedText *out, const Node *node);
void print_rule_placed(PlacedText *out, const Rule *rule);

#endif
