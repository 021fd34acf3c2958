/* Deciding the guards of an automaton (guarded.h) on a document. */
#ifndef SPANLAB_AUTOMATON_VERDICTS_H
#define SPANLAB_AUTOMATON_VERDICTS_H

#include "automaton/automaton.h"
#include "text/text.h"

/* It remembers its work in a region of its own, which goes with the current one. It stays usable
 * after a failure. */
typedef struct Verdicts Verdicts;

/* NULL if the automaton has no guards. */
Verdicts *verdicts_new(const Automaton *automaton);
/* Positions may be asked about in any order. All of them together take time linear in the document.
 * Documents are told apart by where they lie in memory. */
bool guard_holds(Verdicts *verdicts, const struct Guard *guard, const Text *document, Pos position);
/* For when another document may have taken the place of the last one. Accepts NULL. */
void verdicts_forget_document(Verdicts *verdicts);

#endif
