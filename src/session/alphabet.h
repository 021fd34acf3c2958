/* The value of `set alphabet`: the letters of the documents that count. */
#ifndef SPANLAB_SESSION_ALPHABET_H
#define SPANLAB_SESSION_ALPHABET_H

#include "syntax/lexer.h"
#include "text/charset.h"

enum { LONGEST_ALPHABET = 1000 }; /* in bytes, as it is spelt */

/* Reads a string, a class, a set such as {a, b}, `all`, or else letters up to the next space. Gives
 * the spelling that `set` shows and `save` writes, which alphabet_letters() reads. */
const char *parse_alphabet(Lexer *lexer);
/* Passes over an alphabet, and gives it as it was written. */
const char *read_alphabet(Lexer *lexer);
const CharSet *alphabet_letters(const char *spelling);

#endif
