/* Regex literals in spanlab's own reading, which takes the syntax of PCRE, Python, Rust, JavaScript
 * and REmatch. A capture is a variable, as in the paper, and a dot is any letter. For the readings
 * of other engines, see dialect.h. */
#ifndef SPANLAB_SYNTAX_REGEX_H
#define SPANLAB_SYNTAX_REGEX_H

#include "syntax/lexer.h"
#include "syntax/tree.h"

/* `/regex/flags`, at the first slash. */
const Node *parse_regex_literal(Lexer *lexer);
/* A whole source as a regex without slashes. */
const Node *parse_regex(const Source *source);

#endif
