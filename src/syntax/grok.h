/* Grok: regexes with macros, as Logstash has them.
 *
 * `%{NAME}` stands for `(?:definition)`, and `%{NAME:field}` or `%{NAME:field:type}` for
 * `(?<field>definition)`. Definitions use macros in turn. As in Logstash the replacement is one of
 * text, made before any of it is read as a regex. */
#ifndef SPANLAB_SYNTAX_GROK_H
#define SPANLAB_SYNTAX_GROK_H

#include "syntax/grok_library.h"
#include "syntax/tree.h"

/* A pattern with its macros replaced, and a record of where each piece of it came from. */
typedef struct Expansion Expansion;

/* Where a part of an expansion was written. */
typedef struct {
    Range range; /* in the pattern: the part itself, or the `%{…}` that brought it in */
    const MacroPlace *macro; /* or NULL */
} Origin;

/* Fails for an unknown or cyclic name, and past the limits of tree.h, at a place in `pattern`. */
const Expansion *grok_expand(const Source *pattern, GrokLibrary *library);
const Source *expansion_text(const Expansion *expansion);
/* The definitions that it took from files, each as `NAME regex`. */
Names expansion_macros(const Expansion *expansion);
/* Whether a definition supplied the byte at this offset of the text. */
bool expansion_is_in_macro(const Expansion *expansion, size_t offset);
/* Of a range of the text: the innermost macro that holds all of it. */
Origin expansion_origin(const Expansion *expansion, Range range);

/* Moves a fault to an origin, and makes its message name the macro and quote its definition. */
void fault_move_to(Fault *fault, Origin origin);

#endif
