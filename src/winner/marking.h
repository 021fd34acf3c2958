/* The marks of all positions of one stretch of text, from the mark at its end. */
#ifndef SPANLAB_WINNER_MARKING_H
#define SPANLAB_WINNER_MARKING_H

#include "winner/flags.h"

/* A stretch, or a part of one, is made longer by up to so many bytes to end at a newline. */
enum { NEWLINE_NEAR = 1024 };

/* Marks that are in the cache together. */
typedef struct {
    Pos begin, end;
    /* One for each byte's position from `begin` to `end`, both included. Then come FLAGS_AT_ONCE
     * that have all flags and the number NOT_COMPUTED, so that no loop over marks needs another
     * test for the end. */
    const MarkRow *rows;
    const uint8_t *flags[FLAG_COUNT]; /* gathered (flags.h), up to the first of those */
} MarkView;

#define NO_VIEW ((MarkView){.begin = 1, .end = 0})

static inline bool view_has(const MarkView *view, Pos position) {
    return view->begin <= position && position <= view->end;
}

/* If the cache fills up within the stretch, that is cut into pieces. */
typedef struct {
    Pos end;
    SavedMark mark; /* at its end */
} Piece;

/* The region that it was made in must be current in every call. */
typedef struct {
    Backward backward;
    const Text *text;
    Span stretch;
    const Reading *readings; /* for each position of the stretch, or NULL if they are the classes */
    VEC(MarkRow) rows;       /* likewise, but only those of the view are valid */
    VEC(uint8_t) flags;      /* of the view */
    VEC(Piece) pieces; /* from the right; those from `piece_count` on are only kept for reuse */
    size_t piece_count;
    MarkView view;
} Marking;

/* Goes through a stretch, which begins and ends between letters, and leaves its beginning in view.
 * The text and the readings must stay as they are while marking_view() is used. */
void marking_run(Marking *marking, const Text *text, Span stretch, const Reading *readings,
                 const SavedMark *at_end);
/* Brings a position of the stretch into view, with the letter after it if the stretch has one.
 * Going through the stretch from left to right costs at most one more pass. */
MarkView marking_view(Marking *marking, Pos position);

#endif
