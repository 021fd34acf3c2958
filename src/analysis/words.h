/* The documents that have a mapping, the shorter first and then by code point. */
#ifndef SPANLAB_ANALYSIS_WORDS_H
#define SPANLAB_ANALYSIS_WORDS_H

#include "automaton/automaton.h"
#include "text/text.h"

/* It works, and goes on allocating, in the region that it was made in. */
typedef struct Words Words;

/* Of any automaton. Nothing is determinised. */
Words *words_new(const Automaton *automaton);
/* The next document, in the current region; NULL after the last. The wait is polynomial in the
 * automaton's size and the document's length. */
const Text *words_next(Words *words);

#endif
