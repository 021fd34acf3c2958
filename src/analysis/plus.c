/* It is the way of writing that gives a textbook's union away, so this looks at the source text. It
 * stays silent where an engineer could well mean what is written:
 *
 *     a hint     /(a+b)*abb/    ("0"+"1")*    "a" + "b"    "(a+b)*"
 *     none       /a+b/    /(\d+x)/    /(a+)b/    ("a"+ "b")*    pcre(/(a+b)c/) */
#include "analysis/plus.h"

#include "text/names.h"

#include <string.h>

/* The byte at an offset of a node's source; NUL beyond its ends. */
static char source_byte(const Node *node, size_t offset) {
    const Source *source = node->range.source;
    if (source == NULL || offset >= source->length)
        return '\0';
    return source->text[offset];
}

static bool is_written_plus(const Node *node) {
    return node->kind == NODE_REPEAT && node->min == 1 && node->max == UNBOUNDED &&
           source_byte(node, node->range.end - 1) == '+' &&
           source_byte(node, node->range.end - 2) != '^'; /* which is the textbook's own */
}

/* Whether it reads nothing but single letters, such as a textbook's a, b, 0 and 1. */
static bool has_bare_letters_only(const Node *node) {
    if (node->kind == NODE_LETTERS) {
        const Letter letter = charset_single(node->letters);
        return letter != NO_LETTER && (is_name_letter(letter) || !letter_is_ascii(letter));
    }
    for (uint32_t i = 0; i < node->count; i++)
        if (!has_bare_letters_only(node->children[i]))
            return false;
    return node->kind == NODE_EMPTY || node->kind == NODE_CONCAT || node->kind == NODE_REPEAT;
}

/* A postfix operator clings to its operand, and one between two operands is spaced evenly. */
static bool is_spaced_like_infix(const Node *plus) {
    const size_t end = plus->range.end;
    const bool space_is_operand = node_body(plus)->range.end == end - 1;
    return source_byte(plus, end - 2) == ' ' && source_byte(plus, end) == ' ' && !space_is_operand;
}

static bool is_in_plain_brackets(const Node *concat) {
    return source_byte(concat, concat->range.begin - 1) == '(' &&
           source_byte(concat, concat->range.end) == ')';
}

static const Node *suspect_among_factors(const Node *concat) {
    /* Who ends with a + knows that it is postfix. */
    const bool like_textbook = is_in_plain_brackets(concat) && has_bare_letters_only(concat) &&
                               !is_written_plus(concat->children[concat->count - 1]);
    for (uint32_t i = 0; i + 1 < concat->count; i++) {
        const Node *factor = concat->children[i];
        if (!is_written_plus(factor))
            continue;
        const bool clings_to_both = source_byte(factor, factor->range.end) != ' ';
        if (is_spaced_like_infix(factor) || (like_textbook && clings_to_both))
            return factor;
    }
    return NULL;
}

/* Whether a word holds something like (a+b)* */
static bool spells_starred_union(const char *word) {
    static const char plain[] = "abcdefghijklmnopqrstuvwxyz0123456789+";
    for (const char *open = strchr(word, '('); open != NULL; open = strchr(open + 1, '(')) {
        const size_t length = strspn(open + 1, plain);
        if (memchr(open + 1, '+', length) != NULL && text_starts_with(open + 1 + length, ")*"))
            return true;
    }
    return false;
}

static bool has_letter(const Node *node, Letter letter) {
    for (uint32_t i = 0; i < node->count; i++)
        if (has_letter(node->children[i], letter))
            return true;
    return node->kind == NODE_LETTERS && charset_has(node->letters, letter);
}

static Warning judge_concat(const Node *concat) {
    const Node *plus = suspect_among_factors(concat);
    if (plus != NULL)
        return (Warning){{plus->range.source, plus->range.end - 1, plus->range.end},
                         "this + means \"one or more\", and is no union\n"
                         "write | for a union, or use textbook notation: textbook('(a+b)*abb')"};
    const char first = source_byte(concat, concat->range.begin);
    const bool may_be_such_a_word = (first == '"' || first == '\'') && has_letter(concat, '+');
    const char *word = may_be_such_a_word ? node_word(concat) : NULL;
    if (word != NULL && spells_starred_union(word))
        return (Warning){concat->range, "this is a plain word, whose + and * are letters\n"
                                        "for a regular expression, put it in textbook(…)"};
    return (Warning){0};
}

Warning plus_for_union(const Node *expression) {
    Warning warning = {0};
    /* Who names an engine means its syntax, and the operand of import is a path. */
    if (expression->kind == NODE_DIALECT ||
        (expression->kind == NODE_CALL && text_equal(expression->name, "import")))
        return warning;
    if (expression->kind == NODE_CONCAT)
        warning = judge_concat(expression);
    for (uint32_t i = 0; i < expression->count && warning.text == NULL; i++)
        warning = plus_for_union(expression->children[i]);
    return warning;
}
