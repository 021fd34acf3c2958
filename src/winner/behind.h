/* The forward pass, which finds out where look-behinds hold. Only a program with a look-behind of
 * more than one letter has it. */
#ifndef SPANLAB_WINNER_BEHIND_H
#define SPANLAB_WINNER_BEHIND_H

#include "winner/marking.h"

/* A state of the pass by its contents. Equal states have equal bytes, in whole 32-bit words. */
typedef Buffer SavedBehind;

/* The region that it was made in must be current in every call. */
typedef struct Behind Behind;

Behind *behind_new(Prospects *prospects, Readings *readings, size_t most_bytes);
/* It must be emptied whenever the readings are. */
void behind_empty(Behind *behind);

/* The state as if the document began after a letter of this class. */
void behind_save_first(const Survey *survey, LetterClass before, SavedBehind *out);
/* Whether a state is as it will stay, whatever text comes later. */
bool behind_is_certain(const SavedBehind *saved);

/* One pass over a stretch of text. */
typedef struct {
    const Text *text;
    Span stretch;
    const SavedBehind *at_begin;
    LetterClass after; /* CLASS_EDGE or CLASS_UNREAD: what to take as following the stretch */
    /* The marks of the stretch, for look-behinds that look ahead. Without, what those see is
     * unknown. */
    Marking *marking;
} BehindPass;

/* Finds the reading of each position of the stretch, its end included, and the state at its end. If
 * it had marks, says whether a reading differs from that of the pass before. */
bool behind_run(Behind *behind, BehindPass run, SavedBehind *at_end);
/* Those readings, from the beginning of the stretch. */
const Reading *behind_readings(const Behind *behind);
/* The state at a position of that stretch. False if the cache no longer has it. */
bool behind_save_at(const Behind *behind, Pos position, SavedBehind *out);

#endif
