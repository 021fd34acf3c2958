/* The backward pass as a lazy DFA. Its states are marks (prospects.h): the mark of a position, with
 * the letter before that position, gives the mark before that letter. */
#ifndef SPANLAB_WINNER_BACKWARD_H
#define SPANLAB_WINNER_BACKWARD_H

#include "engine/report.h"
#include "winner/readings.h"

/* A mark in the cache, by the place of its row in the table of transitions. That is the mark's
 * number times a power of two, plus its flags. So a search for a flag needs no look-up, and the
 * next transition needs no arithmetic. */
typedef uint32_t MarkRow;

/* Flags tell what happens right after the mark's letter. Number 0 says that a match may start. That
 * of a family of loops (survey.h) says that one of them reads the letter, and that the best path
 * from there leaves it. */
enum { START_FLAG = 0, FLAG_COUNT = 1 + LOOP_FAMILIES, ALL_FLAGS = (1 << FLAG_COUNT) - 1 };

/* The first numbers stand for no mark. */
enum {
    NOT_COMPUTED = 0,  /* every transition in its row is NOT_COMPUTED too */
    INSIDE_LETTER = 1, /* for the bytes of a letter after its first */
    FIRST_REAL_MARK = 2,
};

/* A mark by its contents, which outlives the cache. Equal marks have equal bytes. */
typedef Buffer SavedMark;

/* The region that it was made in must be current in every call. */
typedef struct {
    const Survey *survey;
    const Readings *readings;
    Prospects *prospects;
    ScanStatistics *statistics;
    size_t most_bytes;
    /* The column of the table for each byte. That of the bytes inside a letter leads back to the
     * same row. That of a first byte which does not settle the class of its letter is never filled
     * in. */
    const MarkRow *columns[UINT8_MAX + 1];
    unsigned shift;      /* from a mark's number to its row */
    uint64_t generation; /* it grows when the cache is emptied, which makes every MarkRow invalid */
    Region *cache;       /* holds the next two */
    Interner keys;       /* for the numbers from FIRST_REAL_MARK on */
    VEC(MarkRow) table;  /* a column for each Reading */
    Buffer key;          /* room for one */
} Backward;

Backward backward_new(Prospects *prospects, const Readings *readings, size_t most_bytes,
                      ScanStatistics *statistics);
/* The cache goes on growing when it is full. Its user empties it at a good moment. */
bool backward_is_full(const Backward *backward);
/* Whether the rows have a column for each reading that there is now. If not, it must be emptied. */
bool backward_is_wide_enough(const Backward *backward);
void backward_empty(Backward *backward);

/* The mark at the end of the text, where the class of the reading is CLASS_EDGE or CLASS_UNREAD. */
void backward_save_last(const Backward *backward, Reading reading, SavedMark *out);
void backward_save(const Backward *backward, MarkRow row, SavedMark *out);
MarkRow backward_restore(Backward *backward, const SavedMark *saved);
/* It is valid until the cache is emptied. */
Mark backward_mark(const Backward *backward, MarkRow row);

/* Fills in a transition that is NOT_COMPUTED. The table may move. */
MarkRow backward_compute(Backward *backward, MarkRow row, Reading reading);

static inline MarkRow backward_step(Backward *backward, MarkRow row, Reading reading) {
    const MarkRow known = backward->table.at[row + reading];
    return known != NOT_COMPUTED ? known : backward_compute(backward, row, reading);
}

static inline uint32_t backward_count(const Backward *backward) {
    return FIRST_REAL_MARK + interner_count(&backward->keys);
}

#endif
