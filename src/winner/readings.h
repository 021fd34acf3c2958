/* What the backward pass reads at a position: the class of the letter that starts there, and which
 * look-behinds hold there. Each pair that occurs gets a number. A class with no look-behind has its
 * own number, so a program without any needs no other. */
#ifndef SPANLAB_WINNER_READINGS_H
#define SPANLAB_WINNER_READINGS_H

#include "winner/prospects.h"

typedef enum Reading { NO_READING = INT32_MAX } Reading;

typedef VEC(Finding) Findings;

typedef struct {
    uint32_t class_count;
    Region *home, *region; /* the second holds the table */
    Interner table;        /* of the numbers from `class_count` on */
    Buffer key;
} Readings;

/* It goes on allocating in the current region. */
Readings readings_new(const Survey *survey);
/* Forgets all numbers but those of the classes. */
void readings_clear(Readings *readings);

static inline uint32_t readings_count(const Readings *readings) {
    return readings->class_count + interner_count(&readings->table);
}

/* The look-behinds that do not fail are given as in a Mark. */
Reading reading_of(Readings *readings, LetterClass class, const Findings *behinds);
/* Its class, as `letter`, and its look-behinds. */
Mark reading_parts(const Readings *readings, Reading reading);

#endif
