/* The coarsest division of all letters that some sets respect. Algorithms work on its classes. */
#ifndef SPANLAB_AUTOMATON_ALPHABET_H
#define SPANLAB_AUTOMATON_ALPHABET_H

#include "automaton/automaton.h"

typedef struct {
    uint32_t class_count; /* classes with more readable letters come first */
    const CharSet **letters;
    const IdSlice *edge_classes; /* for each edge of the automaton, sorted */
    Ids starts;                  /* the first letters of the intervals… */
    uint32_t *classes;           /* …and their classes */
    uint32_t ascii[128];
} Alphabet;

/* It respects the automaton's letters, and the sides that its assertions tell apart. */
const Alphabet *alphabet_of(const Automaton *automaton);
/* The index of the interval that holds a letter. */
size_t alphabet_interval(const Alphabet *alphabet, Letter letter);

static inline uint32_t alphabet_class(const Alphabet *alphabet, Letter letter) {
    return letter < 128 ? alphabet->ascii[letter]
                        : alphabet->classes[alphabet_interval(alphabet, letter)];
}

/* Symbols number all that an edge can do: classes, then ε, then assertions, then operations. */
typedef enum Symbol { NO_SYMBOL = INT32_MAX } Symbol;

/* The symbol of a label other than letters, a set of operations or a bare close. */
Symbol symbol_of(const Alphabet *alphabet, const Label *label);
Label symbol_label(const Alphabet *alphabet, Symbol symbol);
/* Appends the symbols of an edge. */
void edge_symbols(const Alphabet *alphabet, const Automaton *automaton, const Edge *edge, Ids *out);

#endif
