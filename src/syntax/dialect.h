/* pcre(R), ruby(R) and grok(R): a regex as another engine reads it.
 *
 * R is text for that engine, not an expression, so these calls are read by the parser, and each
 * becomes a NODE_DIALECT (tree.h). R is a regex literal or a string. After it, grok() takes strings
 * of the form 'NAME regex', which define macros for this call. */
#ifndef SPANLAB_SYNTAX_DIALECT_H
#define SPANLAB_SYNTAX_DIALECT_H

#include "syntax/grok_library.h"
#include "syntax/lexer.h"
#include "syntax/tree.h"

typedef enum { NOTATION_PCRE, NOTATION_RUBY, NOTATION_GROK } Notation;

/* Whether a function of this name reads a notation, and which. */
bool notation_named(const char *name, Notation *notation);
/* At the `(` of a call whose name starts at `begin`. */
const Node *parse_dialect_call(Lexer *lexer, size_t begin, Notation notation, GrokFiles patterns);
/* A whole source as the R of such a call, as on the command line. Errors point into the source, and
 * the nodes into the text of dialect_call_text(). */
const Node *parse_dialect(const Source *regex, Notation notation, GrokFiles patterns);

/* The call that reads `regex`, such as `pcre('a/b')`, quoted as lightly as may be. */
const char *dialect_call_text(Notation notation, const char *regex);
/* The text of an expression that was parsed from `range`, with the definitions that its grok()
 * calls took from files added to them. It reads back the same without those files. */
const char *text_with_macros(const Node *expression, Range range);
/* The same for one NODE_DIALECT. */
void put_dialect_with_macros(Buffer *out, const DialectRegex *regex);

#endif
