/* The results that are certain at the end of the text so far, although the next letter is not
 * known.
 *
 * A scanner does the operations of a position together with the letter after it. So the match of
 * `ERROR (?<m>[^\n]*)\n` would wait for the next line, which on a pipe may take hours. While a
 * writer pauses, every letter that could come is therefore tried, and the end of the document too.
 * The results that all of them would give first, and in the same order, can be given now. */
#ifndef SPANLAB_ENGINE_FORESIGHT_H
#define SPANLAB_ENGINE_FORESIGHT_H

#include "engine/scanner.h"

/* A zeroed one is ready for use, and grows in the current region. */
typedef struct {
    VEC(Span) spans; /* the mappings, side by side */
    size_t count;
} Foreseen;

/* Fills `foreseen` with the first mappings that the scanner will give, whatever it reads next. It
 * must list, and have no result pending; what it will give is not changed. */
void foresee(Scanner *scanner, Foreseen *foreseen);

#endif
