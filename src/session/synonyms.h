/* The words of an automata course, for things that have another name here. */
#ifndef SPANLAB_SESSION_SYNONYMS_H
#define SPANLAB_SESSION_SYNONYMS_H

typedef struct {
    const char *words;  /* in lower case, with a space before and after each */
    const char *page;   /* the command, function or topic of `help` that tells more */
    const char *advice; /* a sentence without a full stop */
} Synonym;

/* Case does not matter. NULL if the word is none of them. */
const Synonym *synonym_find(const char *word);
/* The advice after a newline, for the end of an error; or "". */
const char *synonym_advice(const char *word);
/* For tests: the synonym at a place in the table, or NULL past its end. */
const Synonym *synonym_at(unsigned place);

#endif
