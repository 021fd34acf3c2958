/* Classes in brackets, and the escapes that stand for letters. Formulas and spanlab's own regexes
 * share all of it, and the dialects share the parts. */
#ifndef SPANLAB_SYNTAX_CLASS_H
#define SPANLAB_SYNTAX_CLASS_H

#include "syntax/lexer.h"
#include "text/charset.h"

/* Each with the letter that turns it on. */
typedef struct {
    bool caseless;             /* i */
    bool multiline;            /* m: `^` and `$` are line ends */
    bool dot_all;              /* s, and Ruby's m: a dot takes newlines */
    bool unicode;              /* u: \d, \s, \w and \b go beyond ASCII */
    bool extended;             /* x: white space and comments mean nothing */
    bool extended_classes;     /* xx: nor do blanks in a class */
    bool ungreedy;             /* U: a quantifier is lazy, and `?` makes it greedy */
    bool only_names_capture;   /* PCRE's n */
    bool dollar_is_end;        /* PCRE's D: `$` does not hold before a final newline */
    bool only_cr_and_lf_break; /* PCRE's (*BSR_ANYCRLF), for \R */
} RegexFlags;

/* At a `[`. */
const CharSet *parse_class(Lexer *lexer, RegexFlags flags);
/* At a backslash. */
const CharSet *parse_escape(Lexer *lexer, RegexFlags flags);
/* What a letter written as itself matches. */
const CharSet *literal_letters(Letter letter, RegexFlags flags);

/* ---- Parts. `begin` is where the escape's backslash is. ---- */

typedef struct {
    const CharSet *letters;
    bool negated; /* by the `^` of \p{^L} */
} Property;

/* After \p or \P. `lookup` is one of the functions of text/properties.h. */
Property parse_property(Lexer *lexer, size_t begin, const CharSet *(*lookup)(const char *));
/* After \N: whether braces follow that hold a name, and not a count. */
bool sees_letter_name(const Lexer *lexer);
Letter parse_letter_name(Lexer *lexer, size_t begin);
/* The newline for `n`, and so on for \r \t \f \v \a \e \b; NO_LETTER for any other letter. */
Letter control_escape(Letter letter);
/* Fails at `where` if the range runs backwards. */
LetterRange ordered_range(Letter first, Letter last, Range where);
const CharSet *negated_if(bool negated, const CharSet *set);
_Noreturn void fail_unclosed_class(const Lexer *lexer, size_t opening);
/* For `[:alpha:]` where `[[:alpha:]]` was meant. */
_Noreturn void fail_bare_posix_class(Range range);

#endif
