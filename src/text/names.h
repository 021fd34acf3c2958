/* Names of definitions and variables.
 *
 * A plain name is ASCII letters, digits and `_`, not starting with a digit. A variable may also
 * have a free name, as grok's fields do: any text without `>` or a control letter. The language
 * writes that between backquotes, with a backquote in it doubled. */
#ifndef SPANLAB_TEXT_NAMES_H
#define SPANLAB_TEXT_NAMES_H

#include "text/utf8.h"

bool is_name_letter(Letter letter);
/* Whether the text is a plain name. */
bool is_name(const char *text);
/* Why these bytes cannot name a variable, as a message; NULL if they can. */
const char *variable_name_flaw(const char *name, size_t length);
/* A variable's name as the language reads it: `x`, or `[http][version]` with its backquotes. */
const char *name_text(const char *name);

#endif
