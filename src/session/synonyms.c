#include "session/synonyms.h"

#include "base/buffer.h"

#include <ctype.h>
#include <string.h>

static const Synonym synonyms[] = {
    {" dfa dfas ", "course",
     "write a DFA with automaton(…), or make one with det(E); `is deterministic` checks it"},
    {" nfa nfas enfa fa fsa fsm finite machine nondeterministic nondeterminism ", "course",
     "write an NFA with automaton(…), or make one from a formula with thompson(E)"},
    {" regular language languages classical lecture ", "course",
     "a regular language is a spanner without variables"},
    {" determinise determinize determinisation determinization subset powerset todfa to_dfa ",
     "det", "det(E) is the subset construction, and `steps det(E)` shows it"},
    {" minimise minimize minimisation minimization moore hopcroft nerode myhill partition "
     "distinguishable ",
     "min", "min(E) is the minimal automaton, and `steps min(E)` shows Moore's refinement"},
    {" intersection product and ", "intersect",
     "intersect(E, F) is the intersection, and `steps intersect(E, F)` shows the product"},
    {" complementation negation negate not ", "complement", "complement(E) has the other words"},
    {" difference subtract ", "minus", "minus(E, F) is the difference"},
    {" reversal mirror ", "reverse", "reverse(E) is the reversal"},
    {" union or alternation plus ", "expressions",
     "a union is E | F; a + is \"one or more\", except in textbook('a+b')"},
    {" concatenation concatenate concat ", "expressions", "a concatenation is E F, side by side"},
    {" star kleene repetition ", "expressions", "the Kleene star is E*, and one or more is E+"},
    {" epsilon eps lambda closure eclose ", "noeps",
     "the empty word is \"\" or ε; noeps(E) removes ε-transitions, and `steps noeps(E)` shows the "
     "closures"},
    {" sink trap dead completion ", "complete",
     "complete(E) adds a sink, or trap state, and trim(E) takes it away"},
    {" unreachable useless reachable ", "trim",
     "trim(E) drops the states that no accepting run uses"},
    {" elimination eliminate gnfa arden toregex to_regex ", "formula",
     "formula(E) turns an automaton into an expression, and `steps formula(E)` shows state "
     "elimination"},
    {" re regexp expression notation ", "textbook",
     "textbook('(a+b)*abb') reads an expression as textbooks write it"},
    {" accept accepts accepted reject rejects member membership test input ", "eval",
     "to test a word, write eval E, \"abb\"; `why` in its place explains, and `words E` lists"},
    {" simulate simulation configuration ", "debug",
     "debug E, \"abb\" follows all runs, a letter at a time"},
    {" word enumerate generate strings examples ", "words", "`words E` lists the accepted words"},
    {" empty emptiness nonempty ", "sat", "`sat E` tells whether it accepts any word"},
    {" equivalent equivalence equal equals compare ", "equiv",
     "`equiv E, F` compares two languages, with a shortest counterexample"},
    {" inclusion containment included ", "contained",
     "`contained E, F` tells whether F has every word of E"},
    {" universal universality ", "equiv", "`equiv E, .*` tells whether it accepts every word"},
    {" sigma letters symbols ", "alphabet", "set alphabet \"ab\" says what Σ is"},
    {" table transition transitions delta ", "show", "`show E` gives the transition table"},
    {" state states initial start final accepting ", "automata",
     "automaton(start p; final q; p -> q : \"a\") names its states"},
    {" diagram graph picture ", "draw", "`draw E` gives the state diagram"},
    {" jflap jff open export ", "import",
     "import(\"x.jff\") reads JFLAP's finite automata, and draw E > \"x.jff\" writes them"},
    {" pda pushdown grammar grammars cfg turing mealy transducer pumping ", "course",
     "spanlab has finite automata and regular expressions only, so not this"},
};

const Synonym *synonym_find(const char *word) {
    char *key = textf(" %s ", word);
    for (char *letter = key; *letter != '\0'; letter++)
        *letter = (char)tolower((unsigned char)*letter);
    for (size_t i = 0; i < COUNT_OF(synonyms); i++)
        if (strstr(synonyms[i].words, key) != NULL)
            return &synonyms[i];
    return NULL;
}

const char *synonym_advice(const char *word) {
    const Synonym *synonym = synonym_find(word);
    return synonym == NULL ? "" : textf("\n%s", synonym->advice);
}

const Synonym *synonym_at(unsigned place) {
    return place < COUNT_OF(synonyms) ? &synonyms[place] : NULL;
}
