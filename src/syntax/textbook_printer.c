/* Formulas in textbook notation. That has no classes, options or counts, so those are written out:
 * [ab]? becomes ε+a+b, and "a"{2,} becomes aaa*. */
#include "syntax/textbook.h"

#include "text/spelling.h"

#include <string.h>
#include <unictype.h>

enum { LONGEST_TEXT = 400 }; /* in bytes; nobody reads more than that */

/* What an operand must at least be to need no brackets. */
typedef enum { ANY_SUM, PRODUCT, ATOM } Tightness;

/* Each of these returns false if the formula cannot be written, or has become too long. */
static bool put_formula(Buffer *out, const Node *node, Tightness needed);

static bool put_one_letter(Buffer *out, Letter letter) {
    if (!letter_is_visible(letter))
        return false;
    Buffer text = {0};
    put_letter(&text, letter);
    if (!uc_is_alnum(letter) || strstr("εϵλΛØΣ", buffer_text(&text)) != NULL)
        put_char(out, '\\');
    put(out, buffer_text(&text));
    return out->count <= LONGEST_TEXT;
}

static bool put_class(Buffer *out, const CharSet *letters, Tightness needed) {
    if (letters->count == 0 || charset_is_all(letters)) {
        put(out, letters->count == 0 ? "∅" : "Σ");
        return true;
    }
    const bool bracketed = needed > ANY_SUM && charset_single(letters) == NO_LETTER;
    const char *before = bracketed ? "(" : "";
    for (size_t i = 0; i < letters->count; i++)
        for (Letter one = letters->ranges[i].first; one <= letters->ranges[i].last; one++) {
            put(out, before);
            if (!put_one_letter(out, one))
                return false;
            before = "+";
        }
    put(out, bracketed ? ")" : "");
    return true;
}

static bool put_children(Buffer *out, const Node *node, Tightness own, Tightness needed) {
    put(out, needed > own ? "(" : "");
    for (uint32_t i = 0; i < node->count; i++) {
        if (i > 0 && own == ANY_SUM)
            put(out, "+");
        if (!put_formula(out, node->children[i], own))
            return false;
    }
    put(out, needed > own ? ")" : "");
    return true;
}

/* The same words from concatenations, unions and one star: r{1,3} is r (ε+r) (ε+r). */
static const Node *written_out(const Node *repetition) {
    const Node *body = node_body(repetition);
    Nodes factors = {0};
    for (uint32_t i = 0; i < repetition->min; i++)
        PUSH(factors, body);
    if (repetition->max == UNBOUNDED)
        PUSH(factors, node_repeat(body, 0, UNBOUNDED, NOWHERE));
    const Node *choices[] = {node_empty(NOWHERE), body};
    for (uint32_t i = repetition->min; repetition->max != UNBOUNDED && i < repetition->max; i++)
        PUSH(factors, node_union(&(Nodes){.at = choices, .count = COUNT_OF(choices)}, NOWHERE));
    return node_concat(&factors, NOWHERE);
}

static bool put_repetition(Buffer *out, const Node *node, Tightness needed) {
    if (node->min == 0 && node->max == UNBOUNDED) {
        const bool written = put_formula(out, node_body(node), ATOM);
        put(out, "*");
        return written;
    }
    const uint64_t copies = node->max == UNBOUNDED ? node->min : node->max;
    return copies * node_body(node)->size <= LONGEST_TEXT &&
           put_formula(out, written_out(node), needed);
}

static bool put_formula(Buffer *out, const Node *node, Tightness needed) {
    if (out->count > LONGEST_TEXT)
        return false;
    switch (node->kind) {
    case NODE_EMPTY:
        put(out, "ε");
        return true;
    case NODE_LETTERS:
        return put_class(out, node->letters, needed);
    case NODE_UNION:
        return put_children(out, node, ANY_SUM, needed);
    case NODE_CONCAT:
        return put_children(out, node, PRODUCT, needed);
    case NODE_REPEAT:
        return put_repetition(out, node, needed);
    default:
        return false;
    }
}

const char *textbook_text(const Node *formula) {
    Buffer text = {0};
    return put_formula(&text, formula, ANY_SUM) ? buffer_text(&text) : NULL;
}
