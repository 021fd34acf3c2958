/* Expressions of the language, with rule and automaton literals. */
#ifndef SPANLAB_SYNTAX_PARSER_H
#define SPANLAB_SYNTAX_PARSER_H

#include "syntax/lexer.h"
#include "syntax/tree.h"

/* Whether `f(…)` is a call or a concatenation depends on what `f` is. */
typedef enum { NAME_UNKNOWN, NAME_DEFINITION, NAME_FUNCTION } NameKind;

typedef struct {
    NameKind (*classify)(const void *context, const char *name);
    const void *context;
} Scope;

/* Reads as far as an expression goes. Without a scope, no name is known. */
const Node *parse_expression(Lexer *lexer, const Scope *scope);
/* Reads text that printer.h wrote, so that what a conversion made has source ranges too. */
const Node *parse_printed(const char *text);
/* A word, ε, a class, `.` or a regex literal; NULL if none is next. */
const Node *parse_literal(Lexer *lexer);

#endif
