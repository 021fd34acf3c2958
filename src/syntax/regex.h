/* Regex literals, in the syntax of PCRE, Python, Rust, JavaScript and REmatch. */
#ifndef SPANLAB_SYNTAX_REGEX_H
#define SPANLAB_SYNTAX_REGEX_H

#include "syntax/lexer.h"
#include "syntax/tree.h"

/* `/regex/flags`, at the first slash. */
const Node *parse_regex_literal(Lexer *lexer);
/* A whole source as a regex without slashes. */
const Node *parse_regex(const Source *source);

#endif
