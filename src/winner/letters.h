/* The letters of a document as a program sees them: by class (automaton/alphabet.h), with two more
 * classes for places where there is no letter to read. */
#ifndef SPANLAB_WINNER_LETTERS_H
#define SPANLAB_WINNER_LETTERS_H

#include "automaton/alphabet.h"
#include "base/bits.h"
#include "priority/program.h"
#include "text/text.h"

typedef enum LetterClass {
    /* Either end of the document. If each line is a document, this is also the newline's class. No
     * instruction reads it, so a block of lines can be searched in one go. */
    CLASS_EDGE = 0,
    CLASS_UNREAD = 1, /* what follows the text that has been read so far */
    FIRST_REAL_CLASS = 2,
} LetterClass;

typedef struct {
    uint32_t count; /* of classes, the two above included */
    const Alphabet *alphabet;
    LetterClass ascii[ASCII_LETTERS];
    const uint32_t *set_of; /* for each LETTERS and PEEK instruction, the number of its set */
    const Bits *members;    /* for each set, `words` words with a bit for each of its classes */
    size_t words;
    /* For each class: */
    const Side *sides; /* as far as the program's assertions tell them apart */
    const bool *is_ascii;
    /* The first class that agrees with it in those two and in all peeks. Once a letter has been
     * read, nothing more about it matters. */
    const LetterClass *likeness;
} LetterClasses;

LetterClasses letter_classes_of(const Program *program, bool lines);

/* Whether the letters of a LETTERS or PEEK instruction include a class. */
static inline bool class_is_in(const LetterClasses *classes, LetterClass class, Address address) {
    return bits_has(classes->members + classes->set_of[address] * classes->words, class);
}

/* That of the letter whose first byte this is. */
static inline LetterClass class_at(const LetterClasses *classes, const uint8_t *bytes) {
    if (*bytes < ASCII_LETTERS)
        return classes->ascii[*bytes];
    return (LetterClass)(FIRST_REAL_CLASS + alphabet_class(classes->alphabet, utf8_decode(bytes)));
}

/* The first position of `text` counts as an edge. */
static inline LetterClass class_before(const LetterClasses *classes, const Text *text,
                                       Pos position) {
    if (position == text->begin)
        return CLASS_EDGE;
    const uint8_t *bytes = text_at(text, position - 1);
    while (utf8_is_continuation(*bytes))
        bytes--;
    return class_at(classes, bytes);
}

#endif
