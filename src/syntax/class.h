/* Classes in brackets, and the escapes that stand for letters; both notations share them. */
#ifndef SPANLAB_SYNTAX_CLASS_H
#define SPANLAB_SYNTAX_CLASS_H

#include "syntax/lexer.h"
#include "text/charset.h"

typedef struct {
    bool caseless, multiline, dot_all, unicode, extended;
} RegexFlags;

/* At a `[`. */
const CharSet *parse_class(Lexer *lexer, RegexFlags flags);
/* At a backslash. */
const CharSet *parse_escape(Lexer *lexer, RegexFlags flags);
/* What a letter written as itself matches. */
const CharSet *literal_letters(Letter letter, RegexFlags flags);

#endif
