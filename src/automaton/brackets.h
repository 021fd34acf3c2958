/* A normal form for multi(), as normal.h is for the paper's spanners: an automaton that spells each
 * mapping with lists by exactly one word. The fast engine can then list and count its words. */
#ifndef SPANLAB_AUTOMATON_BRACKETS_H
#define SPANLAB_AUTOMATON_BRACKETS_H

#include "automaton/normal.h"
#include "automaton/repeated.h"

/* In the order in which they stand at one position. */
typedef enum {
    BRACKET_CLOSING, /* a span that is not empty ends */
    BRACKET_EMPTY,   /* there is an empty span */
    BRACKET_OPENING, /* a span that is not empty starts */
} BracketKind;

typedef struct {
    BracketKind kind;
    Var variable;
    uint32_t ordinal; /* so many of the same kind and variable come before it at its position */
} Bracket;

typedef struct {
    const Variables *variables; /* of the mappings */
    /* It is trim. Each of its own variables stands for a bracket, and is only ever opened. Between
     * two letters they come in order of rank. */
    const Automaton *automaton;
    const Bracket *brackets; /* for each of those variables */
    Ranks ranks;
} Brackets;

/* The source has no guards. The result is exponential in the number of variables that can have an
 * empty span at one position, each whether or not the others do. */
const Brackets *brackets_of(Repeating source);

#endif
