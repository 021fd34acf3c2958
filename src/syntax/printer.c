#include "syntax/printer.h"

#include "text/spelling.h"

typedef enum { LEVEL_UNION, LEVEL_CONCAT, LEVEL_POSTFIX } Level;

static void print_at(Buffer *out, const Node *node, Level level, bool in_rule);

static Letter plain_letter(const Node *node) {
    return node->kind == NODE_LETTERS ? charset_single(node->letters) : NO_LETTER;
}

static void print_concat(Buffer *out, const Node *node, Level level, bool in_rule) {
    Nodes factors = {0};
    node_factors(node, &factors);
    bool one_word = true;
    for (size_t i = 0; i < factors.count; i++)
        one_word &= plain_letter(factors.at[i]) != NO_LETTER;
    const bool bracketed = level > LEVEL_CONCAT && !one_word;
    put(out, bracketed ? "(" : "");
    for (size_t i = 0; i < factors.count;) {
        put(out, i > 0 ? " " : "");
        if (plain_letter(factors.at[i]) == NO_LETTER) {
            print_at(out, factors.at[i++], LEVEL_CONCAT, in_rule);
            continue;
        }
        put_char(out, '"');
        while (i < factors.count && plain_letter(factors.at[i]) != NO_LETTER)
            put_escaped(out, plain_letter(factors.at[i++]));
        put_char(out, '"');
    }
    put(out, bracketed ? ")" : "");
}

static void print_count(Buffer *out, uint32_t min, uint32_t max) {
    if (max == UNBOUNDED && min <= 1)
        put(out, min == 0 ? "*" : "+");
    else if (min == 0 && max == 1)
        put(out, "?");
    else if (max == UNBOUNDED)
        putf(out, "{%u,}", min);
    else if (min == max)
        putf(out, "{%u}", min);
    else
        putf(out, "{%u,%u}", min, max);
}

static void print_children(Buffer *out, const Node *node, const char *separator, Level level,
                           bool in_rule) {
    for (uint32_t i = 0; i < node->count; i++) {
        put(out, i > 0 ? separator : "");
        print_at(out, node->children[i], level, in_rule);
    }
}

static void print_at(Buffer *out, const Node *node, Level level, bool in_rule) {
    switch (node->kind) {
    case NODE_EMPTY:
        put(out, "\"\"");
        break;
    case NODE_LETTERS:
        put(out, charset_text(node->letters));
        break;
    case NODE_ASSERT:
        put(out, assertion_text(node->assertion));
        break;
    case NODE_CONCAT:
        print_concat(out, node, level, in_rule);
        break;
    case NODE_UNION:
        put(out, level > LEVEL_UNION ? "(" : "");
        print_children(out, node, " | ", LEVEL_CONCAT, in_rule);
        put(out, level > LEVEL_UNION ? ")" : "");
        break;
    case NODE_REPEAT: {
        /* `"a"+?` would read back well, but looks like a lazy quantifier. */
        const bool nested = node_body(node)->kind == NODE_REPEAT;
        put(out, nested ? "(" : "");
        print_at(out, node_body(node), LEVEL_POSTFIX, in_rule);
        put(out, nested ? ")" : "");
        print_count(out, node->min, node->max);
        break;
    }
    case NODE_CAPTURE:
        put(out, node->name);
        if (in_rule && node_is_anything(node_body(node)))
            break;
        put_char(out, '{');
        if (node_body(node)->kind != NODE_EMPTY)
            print_at(out, node_body(node), LEVEL_UNION, in_rule);
        put_char(out, '}');
        break;
    case NODE_LOOK:
    case NODE_ATOMIC:
        put(out, "/…/");
        break;
    case NODE_DIALECT:
        put(out, node->regex->written);
        break;
    case NODE_NAME:
        put(out, node->name);
        break;
    case NODE_CALL:
        putf(out, "%s(", node->name);
        print_children(out, node, ", ", LEVEL_UNION, in_rule);
        put_char(out, ')');
        break;
    case NODE_RULE:
        print_rule(out, node->rule);
        break;
    case NODE_AUTOMATON:
    case NODE_EMBEDDED:
        put(out, "automaton(…)");
        break;
    }
}

void print_node(Buffer *out, const Node *node) {
    print_at(out, node, LEVEL_UNION, false);
}

const char *node_text(const Node *node) {
    Buffer text = {0};
    print_node(&text, node);
    return buffer_text(&text);
}

const char *rule_body_text(const Node *node) {
    Buffer text = {0};
    print_at(&text, node, LEVEL_UNION, true);
    return buffer_text(&text);
}

void print_rule(Buffer *out, const Rule *rule) {
    put(out, "rule(");
    print_at(out, rule->root, LEVEL_UNION, true);
    for (size_t i = 0; i < rule->conjuncts.count; i++) {
        putf(out, "  &  %s: ", rule->conjuncts.at[i].variable);
        print_at(out, rule->conjuncts.at[i].body, LEVEL_UNION, true);
    }
    put_char(out, ')');
}
