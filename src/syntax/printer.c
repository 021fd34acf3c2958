#include "syntax/printer.h"

#include "syntax/dialect.h"
#include "text/spelling.h"

#include <string.h>

/* How tightly the text of a node holds together. A node gets brackets where a tighter level is
 * needed than it has. */
typedef enum { LEVEL_UNION, LEVEL_CONCAT, LEVEL_POSTFIX, LEVEL_ATOM } Level;

typedef struct {
    Buffer *out;
    PlacedText *placed; /* whose text is `out`; NULL if nobody asks for places */
    bool in_rule;
} Printer;

static void print_formula(const Printer *printer, const Node *node, Level needed);
static void print_regex(const Printer *printer, const Node *node, Level needed);

/* ---- What both notations share ---- */

/* Starts the place of a part, and returns the number that place_end() needs. */
static size_t place_begin(const Printer *printer) {
    if (printer->placed == NULL)
        return 0;
    PUSH(printer->placed->places, {.begin = printer->out->count});
    return printer->placed->places.count - 1;
}

static void place_end(const Printer *printer, size_t place) {
    if (printer->placed != NULL)
        printer->placed->places.at[place].end = printer->out->count;
}

static Letter plain_letter(const Node *node) {
    return node->kind == NODE_LETTERS ? charset_single(node->letters) : NO_LETTER;
}

static Nodes factors_of(const Node *node) {
    Nodes factors = {0};
    node_factors(node, &factors);
    return factors;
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

/* ---- Between slashes ---- */

static Level regex_level(const Node *node) {
    switch (node->kind) {
    case NODE_UNION:
        return LEVEL_UNION;
    case NODE_EMPTY:
    case NODE_CONCAT:
        return LEVEL_CONCAT;
    case NODE_REPEAT:
        return LEVEL_POSTFIX;
    default:
        return LEVEL_ATOM;
    }
}

static void print_regex_letters(Buffer *out, const Node *node) {
    const Letter letter = plain_letter(node);
    if (letter == NO_LETTER) {
        put(out, charset_text(node->letters));
        return;
    }
    if (letter != 0 && letter_is_ascii(letter) && strchr("/|()[]{}.*+?^$!", (int)letter) != NULL)
        put_char(out, '\\');
    put_escaped(out, letter);
}

static void print_regex_assertion(Buffer *out, Assertion assertion) {
    /* The flag of `(?m)^` must not reach what follows. */
    const char *symbol = assertion_symbol(assertion);
    if (text_starts_with(symbol, "(?"))
        putf(out, "(?%c:%s)", symbol[2], symbol + strlen("(?m)"));
    else
        put(out, symbol);
}

/* What opens a look-around, an atomic group or a capture. */
static const char *group_opening(const Node *node) {
    if (node->kind == NODE_ATOMIC)
        return "(?>";
    if (node->kind == NODE_LOOK)
        return textf("(?%s%s", node->look.behind ? "<" : "", node->look.negated ? "!" : "=");
    const bool looks_like_a_look_behind = node->name[0] == '=' || node->name[0] == '!';
    return textf("(?%s<%s>", looks_like_a_look_behind ? "P" : "", node->name);
}

static void print_regex_bare(const Printer *printer, const Node *node) {
    Buffer *out = printer->out;
    switch (node->kind) {
    case NODE_EMPTY:
        break;
    case NODE_LETTERS:
        print_regex_letters(out, node);
        break;
    case NODE_ASSERT:
        print_regex_assertion(out, node->assertion);
        break;
    case NODE_CONCAT: {
        const Nodes factors = factors_of(node);
        EACH (factor, factors)
            print_regex(printer, *factor, LEVEL_POSTFIX);
        break;
    }
    case NODE_UNION:
        for (uint32_t i = 0; i < node->count; i++) {
            put(out, i > 0 ? "|" : "");
            print_regex(printer, node->children[i], LEVEL_CONCAT);
        }
        break;
    case NODE_REPEAT:
        print_regex(printer, node_body(node), LEVEL_ATOM);
        print_count(out, node->min, node->max);
        put(out, node->lazy ? "?" : "");
        break;
    default:
        INVARIANT(node->kind == NODE_LOOK || node->kind == NODE_ATOMIC ||
                  node->kind == NODE_CAPTURE);
        put(out, group_opening(node));
        print_regex(printer, node_body(node), LEVEL_UNION);
        put_char(out, ')');
    }
}

static void print_regex(const Printer *printer, const Node *node, Level needed) {
    const bool bracketed = regex_level(node) < needed;
    put(printer->out, bracketed ? "(?:" : "");
    const size_t place = place_begin(printer);
    print_regex_bare(printer, node);
    place_end(printer, place);
    put(printer->out, bracketed ? ")" : "");
}

/* ---- Formulas ---- */

static bool needs_slashes(const Node *node) {
    return node->kind == NODE_LOOK || node->kind == NODE_ATOMIC ||
           (node->kind == NODE_REPEAT && node->lazy);
}

static bool is_word(const Node *node) {
    if (node->kind != NODE_CONCAT)
        return plain_letter(node) != NO_LETTER;
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_word(node->children[i]))
            return false;
    return true;
}

static bool needs_brackets(const Node *node, Level needed) {
    if (node->kind == NODE_UNION)
        return needed > LEVEL_UNION;
    if (node->kind == NODE_CONCAT)
        return needed > LEVEL_CONCAT && !is_word(node);
    /* `"a"+?` would read back well, but looks like a lazy quantifier. */
    return node->kind == NODE_REPEAT && !node->lazy && needed > LEVEL_POSTFIX;
}

static void print_word(const Printer *printer, const Node *const *letters, size_t count) {
    put_char(printer->out, '"');
    for (size_t i = 0; i < count; i++) {
        const size_t place = place_begin(printer);
        put_escaped(printer->out, plain_letter(letters[i]));
        place_end(printer, place);
    }
    put_char(printer->out, '"');
}

/* Letters in a row go between one pair of quotes. */
static void print_concat(const Printer *printer, const Node *node) {
    const Nodes factors = factors_of(node);
    for (size_t i = 0; i < factors.count;) {
        put(printer->out, i > 0 ? " " : "");
        size_t letters = 0;
        while (i + letters < factors.count && plain_letter(factors.at[i + letters]) != NO_LETTER)
            letters++;
        if (letters > 1)
            print_word(printer, factors.at + i, letters);
        else
            print_formula(printer, factors.at[i], LEVEL_CONCAT);
        i += MAX(letters, 1);
    }
}

static void print_children(const Printer *printer, const Node *node, const char *separator,
                           Level needed) {
    for (uint32_t i = 0; i < node->count; i++) {
        put(printer->out, i > 0 ? separator : "");
        print_formula(printer, node->children[i], needed);
    }
}

/* Gives a part that is not written, and its own parts, the place from `begin` to here. */
static void place_unwritten(const Printer *printer, const Node *node, size_t begin) {
    for (uint32_t i = 0; i < node->size && printer->placed != NULL; i++)
        PUSH(printer->placed->places, {begin, printer->out->count});
}

static void print_capture(const Printer *printer, const Node *node) {
    Buffer *out = printer->out;
    const Node *body = node_body(node);
    const size_t begin = out->count;
    put(out, name_text(node->name));
    if (printer->in_rule && node_is_anything(body)) {
        place_unwritten(printer, body, begin);
        return;
    }
    put_char(out, '{');
    if (body->kind == NODE_EMPTY)
        place_unwritten(printer, body, out->count);
    else
        print_formula(printer, body, LEVEL_UNION);
    put_char(out, '}');
}

static void print_whole_rule(Printer printer, const Rule *rule) {
    printer.in_rule = true;
    put(printer.out, "rule(");
    print_formula(&printer, rule->root, LEVEL_UNION);
    EACH (conjunct, rule->conjuncts) {
        put(printer.out, "  &  ");
        const size_t place = place_begin(&printer);
        put(printer.out, name_text(conjunct->variable));
        place_end(&printer, place);
        put(printer.out, ": ");
        print_formula(&printer, conjunct->body, LEVEL_UNION);
    }
    put_char(printer.out, ')');
}

static void print_formula_bare(const Printer *printer, const Node *node) {
    Buffer *out = printer->out;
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
        print_concat(printer, node);
        break;
    case NODE_UNION:
        print_children(printer, node, " | ", LEVEL_CONCAT);
        break;
    case NODE_REPEAT:
        print_formula(printer, node_body(node), LEVEL_ATOM);
        print_count(out, node->min, node->max);
        break;
    case NODE_CAPTURE:
        print_capture(printer, node);
        break;
    case NODE_DIALECT:
        if (printer->in_rule) /* where a bare name is a variable */
            put_char(out, '$');
        if (printer->placed != NULL)
            put(out, node->regex->written);
        else
            put_dialect_with_macros(out, node->regex);
        break;
    case NODE_NAME:
        put(out, name_text(node->name));
        break;
    case NODE_CALL:
        putf(out, "%s(", node->name);
        print_children(printer, node, ", ", LEVEL_UNION);
        put_char(out, ')');
        break;
    case NODE_RULE:
        print_whole_rule(*printer, node->rule);
        break;
    default:
        INVARIANT(node->kind == NODE_AUTOMATON || node->kind == NODE_EMBEDDED);
        put(out, "automaton(…)");
    }
}

static void print_formula(const Printer *printer, const Node *node, Level needed) {
    if (needs_slashes(node)) {
        put_char(printer->out, '/');
        print_regex(printer, node, LEVEL_UNION);
        put_char(printer->out, '/');
        return;
    }
    const bool bracketed = needs_brackets(node, needed);
    put(printer->out, bracketed ? "(" : "");
    const size_t place = place_begin(printer);
    print_formula_bare(printer, node);
    place_end(printer, place);
    put(printer->out, bracketed ? ")" : "");
}

void print_node(Buffer *out, const Node *node) {
    print_formula(&(Printer){.out = out}, node, LEVEL_UNION);
}

const char *node_text(const Node *node) {
    Buffer text = {0};
    print_node(&text, node);
    return buffer_text(&text);
}

const char *rule_body_text(const Node *node) {
    Buffer text = {0};
    print_formula(&(Printer){.out = &text, .in_rule = true}, node, LEVEL_UNION);
    return buffer_text(&text);
}

void print_rule(Buffer *out, const Rule *rule) {
    print_whole_rule((Printer){.out = out}, rule);
}

void print_node_placed(PlacedText *out, const Node *node) {
    print_formula(&(Printer){.out = &out->text, .placed = out}, node, LEVEL_UNION);
}

void print_rule_placed(PlacedText *out, const Rule *rule) {
    print_whole_rule((Printer){.out = &out->text, .placed = out}, rule);
}
