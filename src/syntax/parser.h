/* Expressions of the language, with rule and automaton literals. The parser descends recursively,
 * and each of its functions has its rule of the grammar above it. */
#ifndef SPANLAB_SYNTAX_PARSER_H
#define SPANLAB_SYNTAX_PARSER_H

#include "syntax/grok_library.h"
#include "syntax/lexer.h"
#include "syntax/tree.h"

/* Whether `f(…)` is a call or a concatenation depends on what `f` is. */
typedef enum { NAME_UNKNOWN, NAME_DEFINITION, NAME_FUNCTION } NameKind;

typedef struct {
    NameKind (*classify)(const void *data, const char *name);
    const void *data;
    GrokFiles patterns;
} Scope;

/* Reads as far as an expression goes. Without a scope, every `f(` is a call. */
const Node *parse_expression(Lexer *lexer, const Scope *scope);
/* Reads all of a text that printer.h wrote, such as the rule in an exported picture. */
const Node *parse_printed(const char *text);
/* A word, ε, a class, `.` or a regex literal; NULL if none is next. */
const Node *parse_literal(Lexer *lexer);

#endif
