/* A place in program text, and the tokens that all the parsers share. Functions called lex_… skip
 * white space and comments first; those called raw_… do not.
 *
 * There is no stream of tokens, since what a letter means depends on who asks. A parser looks ahead
 * by copying its lexer, and takes what it has seen by copying it back. */
#ifndef SPANLAB_SYNTAX_LEXER_H
#define SPANLAB_SYNTAX_LEXER_H

#include "text/names.h"

typedef struct {
    const Source *source;
    size_t at, end; /* the bytes that are left to read */
    size_t nesting; /* the brackets that are open */
    /* The offset after the slash that ended the latest regex literal, or 0. When something goes
     * wrong after it, that slash may have been meant as a letter. */
    size_t after_slash;
} Lexer;

/* Copies the name, which may be NULL, and the text. */
const Source *source_new(const char *name, const char *text, size_t length, size_t first_line);
Lexer lexer_new(const Source *source);

/* From `begin` to where the lexer stands. */
Range lexer_since(const Lexer *lexer, size_t begin);
/* The next letter, or the end. */
Range lexer_here(const Lexer *lexer);
/* The text of a range. */
const char *range_text(Range range);
/* The same, short and without control letters, for a message. */
const char *printable_range(Range range);
/* The line on which a range starts. */
Range range_line(Range range);

/* The next letter, or NO_LETTER at the end. */
Letter raw_peek(const Lexer *lexer);
Letter raw_next(Lexer *lexer);
bool raw_sees(const Lexer *lexer, const char *text);
/* Whether one of these ASCII letters is next. */
bool raw_sees_one_of(const Lexer *lexer, const char *letters);
/* Reads `text` if it is next. */
bool raw_accept(Lexer *lexer, const char *text);
void raw_skip_spaces(Lexer *lexer);
/* Stops before the newline. */
void raw_skip_to_line_end(Lexer *lexer);
/* A plain name, or NULL. */
const char *raw_name(Lexer *lexer);
/* A plain name, or a free one in backquotes; or NULL. */
const char *raw_variable(Lexer *lexer);
/* The text of a range, which must be fit to name a variable. */
const char *variable_name_in(Range range);
/* False, with nothing changed, if no digit is next. Saturates at UINT64_MAX. */
bool raw_number(Lexer *lexer, uint64_t *number);
/* `{3}`, `{2,5}`, `{2,}` or `{,5}`. Anything else is left unread. */
bool raw_count(Lexer *lexer, uint32_t *min, uint32_t *max);

/* ---- Escapes. `begin` is where the backslash is, for errors. ---- */

typedef enum { OCTAL = 8, HEXADECIMAL = 16 } Radix;

/* Reads a backslash and one of these ASCII letters, and gives that letter; otherwise '\0'. */
char raw_accept_escape(Lexer *lexer, const char *letters);
/* The letter after a backslash, which must be there. */
Letter raw_escaped_letter(Lexer *lexer, size_t begin);
/* Reads up to `most` digits, and says how many there were. A value that is too large for a letter
 * becomes LAST_LETTER + 1. */
size_t raw_digits(Lexer *lexer, Radix radix, size_t most, Letter *value);
/* A letter's code in braces. */
Letter raw_braced_code(Lexer *lexer, Radix radix, size_t begin);
/* A letter's code: `digits` hexadecimal digits, or any number in braces. */
Letter raw_hexadecimal(Lexer *lexer, size_t digits, size_t begin);

/* ---- Tokens ---- */

/* Skips white space and comments, and returns the offset reached. */
size_t lex_skip(Lexer *lexer);
bool lex_at_end(Lexer *lexer);
bool lex_sees(Lexer *lexer, const char *text);
bool lex_accept(Lexer *lexer, const char *text);
void lex_expect(Lexer *lexer, const char *text);
/* Accepts a name only if it is `word`. */
bool lex_keyword(Lexer *lexer, const char *word);
const char *lex_name(Lexer *lexer);
const char *lex_expect_name(Lexer *lexer, const char *what);
/* As the last two, but they also take a name in backquotes. */
const char *lex_variable(Lexer *lexer);
const char *lex_expect_variable(Lexer *lexer, const char *what);
bool lex_number(Lexer *lexer, uint64_t *number);
/* Fails with "expected WHAT, found …" at the next token. */
_Noreturn void lex_fail_expected(Lexer *lexer, const char *what);

/* Counts an opening bracket against the limit. */
void lex_enter(Lexer *lexer, size_t opening);
/* Expects the bracket that closes the one at `opening`. */
void lex_leave(Lexer *lexer, const char *closing, size_t opening);

/* At the first slash of a regex literal: moves past the last, and gives a lexer for what is between
 * them. */
Lexer lex_between_slashes(Lexer *lexer);
/* For a parser that is about to fail here: if the likely cause is a slash that ended a regex too
 * early, as in /a/\d/, fails with that instead. */
void refuse_bare_slash(const Lexer *lexer);

bool lex_sees_string(Lexer *lexer);
/* Reads `"…"`, which has escapes, or `'…'`, which has none, calling `each` for its letters. */
void lex_string_letters(Lexer *lexer, void (*each)(void *, Letter, Range), void *data);
void lex_append_string(Lexer *lexer, Buffer *text);
/* Expects a string; `what` says what it is for. The text has a NUL after it. */
Buffer lex_string(Lexer *lexer, const char *what);
/* A string without NUL, such as a path. */
const char *lex_plain_string(Lexer *lexer, const char *what);

#endif
