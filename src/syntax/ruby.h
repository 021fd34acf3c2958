/* The Ruby syntax of Oniguruma 6.9.8, on UTF-8. For dialect.c. */
#ifndef SPANLAB_SYNTAX_RUBY_H
#define SPANLAB_SYNTAX_RUBY_H

#include "syntax/regex_parser.h"

/* Reads the flag letter that is next, after a literal's last slash; false if there is no such. */
bool ruby_parse_literal_flag(Lexer *lexer, RegexFlags *flags);
/* Reads all of the parser's text. It sets the grammar. */
const Node *ruby_parse(RegexParser *parser);

/* The letters of a regex, from ruby_class.c. None of these knows of flag i. */
typedef struct {
    const CharSet *members;
    bool negated;
} RubyClass;

/* At a `[`. */
RubyClass ruby_parse_class(Lexer *lexer);
/* An escape such as \d or \p{Greek}, outside a class; NULL, with nothing read, if none is next. */
const CharSet *ruby_parse_set_escape(Lexer *lexer);
/* A letter outside a class, written as itself or as any other escape. */
Letter ruby_parse_letter(Lexer *lexer);

#endif
