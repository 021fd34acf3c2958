/* A place in program text, and the tokens that all the parsers share. Functions called lex_… skip
 * white space and comments first; those called raw_… do not. */
#ifndef SPANLAB_SYNTAX_LEXER_H
#define SPANLAB_SYNTAX_LEXER_H

#include "text/utf8.h"

typedef struct {
    const Source *source;
    size_t at, end;
    size_t nesting;
} Lexer;

const Source *source_new(const char *name, const char *text, size_t length, size_t first_line);
Lexer lexer_new(const Source *source);

/* From `begin` to where the lexer stands. */
Range lexer_since(const Lexer *lexer, size_t begin);
/* The next letter, or the end. */
Range lexer_here(const Lexer *lexer);
/* The text of a range. */
const char *range_text(Range range);
/* The line on which a range starts. */
Range range_line(Range range);

/* The next letter, or NO_LETTER at the end. */
Letter raw_peek(const Lexer *lexer);
Letter raw_next(Lexer *lexer);
bool raw_sees(const Lexer *lexer, const char *text);
bool raw_accept(Lexer *lexer, const char *text);
/* A name, or NULL. */
const char *raw_name(Lexer *lexer);
/* Saturates at UINT64_MAX. */
bool raw_number(Lexer *lexer, uint64_t *number);
/* `{3}`, `{2,5}`, `{2,}` or `{,5}`. Anything else is left unread. */
bool raw_count(Lexer *lexer, uint32_t *min, uint32_t *max);
/* The digits of an escape that began at `begin`: `digits` of them, or any number in braces. */
Letter raw_hexadecimal(Lexer *lexer, size_t digits, size_t begin);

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
bool lex_number(Lexer *lexer, uint64_t *number);
/* Fails with "expected WHAT, found …" at the next token. */
_Noreturn void lex_fail_expected(Lexer *lexer, const char *what);

/* Counts an opening bracket against the limit. */
void lex_enter(Lexer *lexer, size_t opening);
/* Expects the bracket that closes the one at `opening`. */
void lex_leave(Lexer *lexer, const char *closing, size_t opening);

bool lex_sees_string(Lexer *lexer);
/* Reads `"…"` or `'…'`, calling `each` for its letters. */
void lex_string_letters(Lexer *lexer, void (*each)(void *, Letter, Range), void *context);
void lex_append_string(Lexer *lexer, Buffer *text);
Buffer lex_string(Lexer *lexer, const char *what);
/* A string without NUL, such as a path. */
const char *lex_plain_string(Lexer *lexer, const char *what);

bool is_name_letter(Letter letter);
bool is_name(const char *text);

#endif
