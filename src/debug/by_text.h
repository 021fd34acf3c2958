/* Demands by text, such as user="root". People know the value that they expect, not its offsets.
 *
 * Such a demand is met by any span that holds the text. All else in the debugger works on spans, so
 * these demands are turned into spans first: those of a mapping if there is one, and otherwise
 * those on which the failure is most worth explaining. */
#ifndef SPANLAB_DEBUG_BY_TEXT_H
#define SPANLAB_DEBUG_BY_TEXT_H

#include "debug/why.h"

/* The runs in which the variable holds the word. Each path of `valid` must be a run. Guards stay,
 * and origins go. */
const Automaton *holding_word(const Automaton *valid, Var var, const Text *word);

/* It works in the region that it was made in, and serves the document and any of its lines. */
typedef struct Placer Placer;

Placer *placer_new(const Spanner *spanner, const Text *document, Wordings wordings);
/* For a valid automaton, which may have guards. It places a failure at a word's first occurrence.
 */
Placer *placer_of_runs(const Automaton *valid, Wordings wordings);
/* One whose word the text does not hold anywhere, or NULL. */
const Wording *absent_wording(const Wordings *wordings, const Text *text);
/* A sentence that says so. */
const char *absence_text(const Wording *wording);
/* Adds a demand for a span for each wording, of which none may be absent. The question then has a
 * mapping exactly if it had one with those texts. */
void place_wordings(Placer *placer, Question *question);

#endif
