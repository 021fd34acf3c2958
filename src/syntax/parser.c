#include "syntax/parser.h"

#include "syntax/automaton_text.h"
#include "syntax/class.h"
#include "syntax/dialect.h"
#include "syntax/regex.h"
#include "syntax/textbook.h"

#include <string.h>

typedef struct {
    Lexer *lexer;
    const Scope *scope;
    bool in_rule; /* where a bare `x` is a variable, and stands for `x{.*}` */
} Parser;

static const Node *parse_union(const Parser *parser);

static void collect_node(void *letters, Letter letter, Range range) {
    PUSH(*(Nodes *)letters, node_letters(charset_letter(letter), range));
}

static const Node *parse_word(Lexer *lexer) {
    const size_t begin = lexer->at;
    Nodes letters = {0};
    lex_string_letters(lexer, collect_node, &letters);
    if (letters.count == 1) /* its range takes in the quotes */
        return node_letters(letters.at[0]->letters, lexer_since(lexer, begin));
    return node_concat(&letters, lexer_since(lexer, begin));
}

/* literal = STRING | "ε" | "." | "Σ" | class | regex */
const Node *parse_literal(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    if (lex_sees_string(lexer))
        return parse_word(lexer);
    if (raw_accept(lexer, "ε") || raw_accept(lexer, "ϵ"))
        return node_empty(lexer_since(lexer, begin));
    if (raw_accept(lexer, ".") || raw_accept(lexer, "Σ"))
        return node_letters(charset_all(), lexer_since(lexer, begin));
    if (raw_sees(lexer, "[")) {
        const CharSet *letters = parse_class(lexer, (RegexFlags){0});
        return node_letters(letters, lexer_since(lexer, begin));
    }
    return raw_sees(lexer, "/") ? parse_regex_literal(lexer) : NULL;
}

/* rule = union (("&" | "∧") NAME (":" | ".") union)* */
static const Rule *parse_rule(const Parser *outer) {
    const Parser parser = {outer->lexer, outer->scope, true};
    Lexer *lexer = parser.lexer;
    Rule *rule = NEW(Rule);
    rule->root = parse_union(&parser);
    while (lex_accept(lexer, "&") || lex_accept(lexer, "∧")) {
        const size_t begin = lex_skip(lexer);
        const char *variable = lex_expect_variable(lexer, "a variable, as in `x: …`");
        const Range range = lexer_since(lexer, begin);
        if (!lex_accept(lexer, ":") && !(lex_accept(lexer, ".") && lex_sees(lexer, "(")))
            lex_fail_expected(
                lexer, textf("`%s: …` or `%s.(…)`", name_text(variable), name_text(variable)));
        PUSH(rule->conjuncts, {variable, range, parse_union(&parser)});
    }
    return rule;
}

/* textbook = STRING+, after the bracket at `opening` */
static const Node *parse_textbook_call(Lexer *lexer, size_t opening) {
    const size_t begin = lex_skip(lexer);
    if (!lex_sees_string(lexer))
        fail_at(lexer_here(lexer), "textbook takes its expression in quotes\n"
                                   "write for example textbook('(a+b)*abb')");
    Nodes letters = {0};
    size_t end = begin;
    while (lex_sees_string(lexer)) {
        lex_string_letters(lexer, collect_node, &letters);
        end = lexer->at;
    }
    lex_leave(lexer, ")", opening);
    return parse_textbook(&letters, (Range){lexer->source, begin, end});
}

/* call = NAME "(" (dialect | textbook | rule | automaton | union ("," union)*) ")" */
static const Node *parse_call(const Parser *parser, const char *name, size_t begin) {
    Lexer *lexer = parser->lexer;
    Notation notation;
    if (notation_named(name, &notation))
        return parse_dialect_call(lexer, begin, notation,
                                  parser->scope == NULL ? (GrokFiles){0} : parser->scope->patterns);
    const size_t opening = lexer->at++;
    lex_enter(lexer, opening);
    if (text_equal(name, "textbook"))
        return parse_textbook_call(lexer, opening);
    Node call = {.kind = NODE_CALL, .name = name};
    Nodes arguments = {0};
    if (text_equal(name, "rule")) {
        call = (Node){.kind = NODE_RULE, .rule = parse_rule(parser)};
    } else if (text_equal(name, "automaton") || text_equal(name, "stack_automaton")) {
        call =
            (Node){.kind = NODE_AUTOMATON,
                   .automaton_text = parse_automaton(lexer, text_equal(name, "stack_automaton"))};
    } else if (!lex_sees(lexer, ")")) {
        do
            PUSH(arguments, parse_union(parser));
        while (lex_accept(lexer, ","));
    }
    lex_leave(lexer, ")", opening);
    call.range = lexer_since(lexer, begin);
    return node_with(&call, &arguments);
}

/* After a name, `{` opens a capture unless it opens a count. */
static bool sees_capture(const Lexer *lexer) {
    Lexer ahead = *lexer;
    uint32_t ignored;
    return lex_sees(&ahead, "{") && !raw_count(&ahead, &ignored, &ignored);
}

/* In a rule, `f(…)` may be the variable f and then a bracket, so a new function must not take that
 * meaning away. This list is therefore closed, and any other function is called there as `$f(…)`.
 */
static bool is_function_in_rules(const char *name) {
    static const char names[] =
        " algebra anywhere automaton dag det extended formula import join longest "
        "maximal min minus noeps paths project rename rule seq stack "
        "stack_automaton thompson total trees trim ";
    return strstr(names, textf(" %s ", name)) != NULL;
}

static NameKind kind_of_name(const Parser *parser, const char *name) {
    const Scope *scope = parser->scope;
    return scope == NULL ? NAME_FUNCTION : scope->classify(scope->data, name);
}

/* After a name, `(` opens a call unless the name is a definition, or in a rule a variable: then it
 * opens the next factor of a concatenation. */
static bool sees_call(const Parser *parser, const char *name) {
    if (!raw_sees(parser->lexer, "("))
        return false;
    const NameKind kind = kind_of_name(parser, name);
    if (!parser->in_rule)
        return kind != NAME_DEFINITION;
    if (kind != NAME_FUNCTION || is_function_in_rules(name))
        return kind == NAME_FUNCTION;
    if (parser->scope != NULL)
        task_note("in a rule, %s is a variable; for the function, write $%s(…)", name, name);
    return false;
}

/* named = call | variable "{" union? "}" | variable;  variable = NAME | "`" text "`" */
static const Node *parse_named(const Parser *parser, const char *name, size_t begin) {
    Lexer *lexer = parser->lexer;
    const bool in_backquotes = lexer->source->text[begin] == '`';
    if (!in_backquotes && sees_call(parser, name))
        return parse_call(parser, name, begin);
    if (sees_capture(lexer)) {
        const size_t opening = lex_skip(lexer);
        lexer->at++;
        lex_enter(lexer, opening);
        const Node *body =
            lex_sees(lexer, "}") ? node_empty(lexer_since(lexer, lexer->at)) : parse_union(parser);
        lex_leave(lexer, "}", opening);
        return node_capture(name, body, lexer_since(lexer, begin));
    }
    const Range range = lexer_since(lexer, begin);
    if (parser->in_rule)
        return node_capture(
            name, node_repeat(node_letters(charset_all(), range), 0, UNBOUNDED, range), range);
    return node_new((Node){.kind = NODE_NAME, .name = name, .range = range});
}

static void refuse_regex_syntax(const Lexer *lexer) {
    if (!raw_sees_one_of(lexer, "\\^!") && !raw_sees(lexer, "(?"))
        return;
    refuse_bare_slash(lexer);
    fail_at(lexer_here(lexer), "this is regex syntax, which goes between slashes\n"
                               "write for example /^!x{\\d+}\\b/, or x{[\\d]+}");
}

/* primary = literal | "(" union ")" | "$" NAME | named; NULL if none is next */
static const Node *parse_primary(const Parser *parser) {
    Lexer *lexer = parser->lexer;
    const size_t before = lexer->at;
    const size_t begin = lex_skip(lexer);
    refuse_regex_syntax(lexer);
    if (raw_accept(lexer, "(")) {
        lex_enter(lexer, begin);
        const Node *inner = parse_union(parser);
        lex_leave(lexer, ")", begin);
        return inner;
    }
    if (raw_accept(lexer, "$")) {
        const char *name = lex_expect_name(lexer, "the name of a definition after `$`");
        if (raw_sees(lexer, "(") && kind_of_name(parser, name) == NAME_FUNCTION)
            return parse_call(parser, name, begin + strlen("$"));
        return node_new(
            (Node){.kind = NODE_NAME, .name = name, .range = lexer_since(lexer, begin)});
    }
    const char *name = raw_variable(lexer);
    const Node *node = name != NULL ? parse_named(parser, name, begin) : parse_literal(lexer);
    if (node == NULL)
        lexer->at = before;
    return node;
}

/* The offset of the next token. The lexer stays put, so that no range ends in white space. */
static size_t next_token(const Parser *parser) {
    Lexer ahead = *parser->lexer;
    return lex_skip(&ahead);
}

/* bounds = "*" | "+" | "?" | count; false if none is next */
static bool parse_bounds(Lexer *lexer, uint32_t *min, uint32_t *max) {
    Lexer ahead = *lexer;
    lex_skip(&ahead);
    *min = 0;
    *max = UNBOUNDED;
    if (raw_accept(&ahead, "+"))
        *min = 1;
    else if (raw_accept(&ahead, "?"))
        *max = 1;
    else if (!raw_accept(&ahead, "*") && !raw_count(&ahead, min, max))
        return false;
    *lexer = ahead;
    return true;
}

/* postfix = primary bounds*; NULL if none is next */
static const Node *parse_postfix(const Parser *parser) {
    const size_t begin = next_token(parser);
    const Node *node = parse_primary(parser);
    uint32_t min;
    uint32_t max;
    while (node != NULL && parse_bounds(parser->lexer, &min, &max))
        node = node_repeat(node, min, max, lexer_since(parser->lexer, begin));
    return node;
}

/* A digit cannot start an expression, so (0+1)* fails at its first letter. */
static void refuse_textbook_notation(const Parser *parser) {
    Lexer ahead = *parser->lexer;
    lex_skip(&ahead);
    const char *advice = textbook_advice(lexer_here(&ahead));
    if (*advice != '\0' && raw_sees_one_of(&ahead, "0123456789"))
        fail_at(lexer_here(&ahead), "a letter needs quotes here, as in \"0\"%s", advice);
}

/* concatenation = postfix ("·"? postfix)* */
static const Node *parse_concatenation(const Parser *parser) {
    Lexer *lexer = parser->lexer;
    const size_t begin = next_token(parser);
    Nodes parts = {0};
    for (;;) {
        const bool required = parts.count == 0 || lex_accept(lexer, "·") || lex_accept(lexer, "⋅");
        const Node *part = parse_postfix(parser);
        if (part == NULL && required)
            refuse_textbook_notation(parser);
        if (part == NULL && required)
            lex_fail_expected(lexer, "an expression, such as \"word\", [a-z], x{…} or /regex/");
        if (part == NULL)
            return node_concat(&parts, lexer_since(lexer, begin));
        PUSH(parts, part);
    }
}

/* join = concatenation ("⋈" concatenation)* */
static const Node *parse_join(const Parser *parser) {
    const size_t begin = next_token(parser);
    Nodes parts = {0};
    do
        PUSH(parts, parse_concatenation(parser));
    while (lex_accept(parser->lexer, "⋈") || lex_accept(parser->lexer, "⨝"));
    if (parts.count == 1)
        return parts.at[0];
    return node_with(
        &(Node){.kind = NODE_CALL, .name = "join", .range = lexer_since(parser->lexer, begin)},
        &parts);
}

/* union = join (("|" | "∨" | "∪") join)* */
static const Node *parse_union(const Parser *parser) {
    Lexer *lexer = parser->lexer;
    const size_t begin = next_token(parser);
    Nodes parts = {0};
    do
        PUSH(parts, parse_join(parser));
    while (lex_accept(lexer, "|") || lex_accept(lexer, "∨") || lex_accept(lexer, "∪"));
    return node_union(&parts, lexer_since(lexer, begin));
}

const Node *parse_expression(Lexer *lexer, const Scope *scope) {
    return parse_union(&(Parser){lexer, scope, false});
}

const Node *parse_printed(const char *text) {
    Lexer lexer = lexer_new(source_new(NULL, text, strlen(text), 1));
    const Node *node = parse_expression(&lexer, NULL);
    if (!lex_at_end(&lexer))
        lex_fail_expected(&lexer, "the end of the expression");
    return node;
}
