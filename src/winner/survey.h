/* What is worked out about a program once, before any text is read. It takes time linear in the
 * program, and is immutable, so that threads can share it. */
#ifndef SPANLAB_WINNER_SURVEY_H
#define SPANLAB_WINNER_SURVEY_H

#include "winner/letters.h"

typedef VEC(Address) Addresses;

/* For each instruction, some that lead to it: those from `first[address]` up to
 * `first[address + 1]` in `all`. */
typedef struct {
    const uint32_t *first;
    const Address *all;
} Sources;

#define EACH_SOURCE(source, sources, address)                                                      \
    for (const Address *source = (sources).all + (sources).first[address];                         \
         (source) < (sources).all + (sources).first[(address) + 1]; (source)++)

enum { NO_LOOP, LOOP_FAMILIES = 3 };

typedef struct {
    const Program *program;
    LetterClasses classes;

    /* The program turned round, for the backward pass. That pass leaves look-behinds to behind.h,
     * but for the atomic groups within them. */
    Sources readers;   /* LETTERS instructions, by their `next` */
    Sources passers;   /* the others, by `next` and `other` */
    Addresses exits;   /* END and LEAVE instructions, which succeed within their scope anywhere */
    Addresses letters; /* all LETTERS instructions */

    /* For each instruction: */
    const bool *captures_ahead; /* some path from it opens or closes a group */
    /* If it is the one letter of a loop such as \S+ or .*? that a walk of the main scope may go
     * round, the family of that loop, from 1 to LOOP_FAMILIES. Otherwise NO_LOOP. */
    const uint8_t *loop_family;
    const bool *looks_back; /* what it does before reading may depend on the letter before */

    /* A look-behind holds a look-ahead or an atomic group, so the two passes need each other. */
    bool behinds_look_ahead;

    /* A match is recorded in an array of spans, one for each group. Its beginning is the mapping:
     * the lowest-numbered group of each variable has that variable's own place. */
    const uint32_t *span_of_group;
    uint32_t span_count;
    const Var
        *stands_in_for; /* for each further span, whose is it? They go by their groups' numbers. */
} Survey;

/* With `lines`, each line of a text is a document. */
const Survey *survey_of(const Program *program, bool lines);

#endif
