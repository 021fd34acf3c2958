/* Building only the part of an automaton that one document needs. */
#ifndef SPANLAB_AUTOMATON_ON_DOCUMENT_H
#define SPANLAB_AUTOMATON_ON_DOCUMENT_H

#include "automaton/automaton.h"
#include "text/text.h"

/* An automaton whose states get their transitions one at a time. State 0 is its start. */
typedef struct {
    const Builder *builder;
    /* Appends the transitions of a state to the builder, which may add states. */
    void (*expand)(void *data, State state);
    void *data;
} LazyAutomaton;

/* Expands, once each, at least the states that runs reach on the document or on any of its lines.
 * The others stay dead ends, so the automaton is right on those texts and may be wrong on others.
 */
void expand_on_document(LazyAutomaton automaton, const Text *document);

#endif
