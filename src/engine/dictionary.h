/* A search for any of many words, .* x{"cat" | "car" | …} .*, as an automaton of Aho and Corasick.
 *
 * The fast engine would build much the same from configurations, at several times the cost in time
 * and memory, and once for each thread. This one is made at once, never changes, and needs no
 * registers: where a word ends, its length tells where it began. */
#ifndef SPANLAB_ENGINE_DICTIONARY_H
#define SPANLAB_ENGINE_DICTIONARY_H

#include "automaton/alphabet.h"

/* A state is a prefix of some word. Shorter ones have lower numbers, and the empty one has 0. */
typedef enum Prefix { EMPTY_PREFIX = 0, NO_PREFIX = INT32_MAX } Prefix;

typedef struct {
    uint32_t word_length; /* in letters, if the prefix is a word; otherwise 0 */
    Prefix shorter_word;  /* the longest word that is a proper suffix of it, or EMPTY_PREFIX */
    bool goes_on;         /* a longer word begins with it */
} PrefixInfo;

/* A move is the place in the table of its target's row, with this flag if some word ends there. */
#define ENDS_WORD ((uint32_t)1 << 31)

typedef struct {
    const Alphabet *alphabet; /* each letter of a word is one of its classes */
    /* For each prefix and class, the longest prefix that is a suffix of the two together. */
    VEC(uint32_t) moves;
    VEC(PrefixInfo) prefixes;
    uint32_t longest_word;
    unsigned before, after; /* a bit for each Assertion that must hold at that end of a word */
} Dictionary;

/* In the current region. The formula may have assertions round the words, and a word may ignore
 * case. NULL if it has another shape, if its words have fewer letters than the tuning asks for, or
 * if the table would take more than a share of the memory. With `lines`, no word may hold a
 * newline. */
const Dictionary *dictionary_of(const Node *formula, bool lines);

#endif
