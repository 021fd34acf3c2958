/* The syntax of PCRE2 10.42, compiled with PCRE2_UTF. For dialect.c. */
#ifndef SPANLAB_SYNTAX_PCRE_H
#define SPANLAB_SYNTAX_PCRE_H

#include "syntax/regex_parser.h"

/* Reads the flag letter that is next, after a literal's last slash; false if there is no such. */
bool pcre_parse_literal_flag(Lexer *lexer, RegexFlags *flags);
/* Reads all of the parser's text. It sets the grammar. */
const Node *pcre_parse(RegexParser *parser);

/* The letters of a regex, from pcre_class.c. Each starts at the bracket or backslash. */
const CharSet *pcre_parse_class(Lexer *lexer, RegexFlags flags);
/* Any escape that stands for one letter or a set of them, as it reads outside a class. */
const CharSet *pcre_parse_escape(Lexer *lexer, RegexFlags flags);
const CharSet *pcre_literal_letters(Letter letter, RegexFlags flags);
const CharSet *pcre_word_letters(RegexFlags flags);

#endif
