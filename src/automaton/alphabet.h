/* Classes of letters. There are over a million letters, but an automaton tells few of them apart.
 * Its alphabet is the coarsest division of all letters into classes such that each transition reads
 * whole classes. Algorithms then work on classes where the textbooks work on letters. */
#ifndef SPANLAB_AUTOMATON_ALPHABET_H
#define SPANLAB_AUTOMATON_ALPHABET_H

#include "automaton/automaton.h"

enum { ASCII_LETTERS = 128 };

typedef struct {
    /* Classes with more readable letters come first, so that a search finds readable examples. */
    uint32_t class_count;
    const CharSet **letters;     /* of each class */
    const IdSlice *edge_classes; /* for each edge of the automaton, those that it reads, sorted */
    /* All letters, cut into intervals that each lie within one class. */
    Ids starts;                    /* the first letter of each interval */
    uint32_t *classes;             /* the class of each interval */
    uint32_t ascii[ASCII_LETTERS]; /* the class of each ASCII letter */
} Alphabet;

/* The classes also respect the sides (unicode.h) that the automaton's assertions tell apart. */
const Alphabet *alphabet_of(const Automaton *automaton);
/* The index of the interval that holds a letter. */
size_t alphabet_interval(const Alphabet *alphabet, Letter letter);

/* The class of all letters whose UTF-8 begins with this byte, or NO_ID if they may differ. */
uint32_t alphabet_class_by_first_byte(const Alphabet *alphabet, uint8_t byte);

static inline uint32_t alphabet_class(const Alphabet *alphabet, Letter letter) {
    if (letter < ASCII_LETTERS)
        return alphabet->ascii[letter];
    return alphabet->classes[alphabet_interval(alphabet, letter)];
}

/* Symbols number all that an edge of a plain automaton can do: first the classes, each under its
 * own number, then ε, then the assertions, and then the operations. */
typedef enum Symbol { NO_SYMBOL = INT32_MAX } Symbol;

/* How many symbols there are, with the operations on these variables. */
uint32_t symbol_count(const Alphabet *alphabet, const Variables *variables);
/* The symbol of a label that is ε, an assertion or one operation. */
Symbol symbol_of(const Alphabet *alphabet, const Label *label);
Label symbol_label(const Alphabet *alphabet, Symbol symbol);
/* Appends the symbols of an edge of the alphabet's automaton, in increasing order. */
void edge_symbols(const Alphabet *alphabet, const Automaton *automaton, const Edge *edge, Ids *out);

#endif
