/* One pass over a document, resumable at any byte, that finds its mappings or counts them. A
 * scanner works in the region that it was made in, which must be current in every call. */
#ifndef SPANLAB_ENGINE_SCANNER_H
#define SPANLAB_ENGINE_SCANNER_H

#include "engine/batch.h"
#include "engine/live.h"
#include "engine/registers.h"

/* A way to pass text quickly, which rests for a while where it has not been paying. */
typedef struct {
    bool enabled;
    int64_t credit; /* the time that it has saved of late, in bytes that four lanes pass in it */
    Pos rests_until;
    Pos next_rest; /* its length */
} Shortcut;

/* How far the table has been followed beyond the programs that have been run. */
typedef struct {
    const Cell *due, *end; /* what is left of the agenda */
    Pos origin;            /* of its places */
    Pos position;
    Config config;
    bool is_stuck; /* at a cell that cannot be filled */
} Lead;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter; /* or NULL */
    bool lines;                 /* each line is a document */
    bool counts;
    /* Its caches stay within about so many bytes, unless the states that are alive need more. */
    size_t bytes;
} ScannerOptions;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter;
    bool lines;

    /* Where the pass stands. These alone decide its results. */
    Pos position;
    Live live;
    Registers registers;

    /* These decide only its speed. */
    Caches *caches;
    VEC(Cell) agenda, lane_room;
    Lead lead;
    size_t stretch; /* the most bytes that it follows before it runs their programs */
    Shortcut skipping, racing, pruning; /* by the prefilter; in lanes; of their agenda */
    bool always_skips;
    Pos committed; /* a skip saw something coming before here, so none is tried until then */
    ScanStatistics statistics;
} Scanner;

Scanner *scanner_new(ScannerOptions options);
/* Begins a document at `position`, dropping all partial mappings and results. The count goes on. */
void scanner_start(Scanner *scanner, Pos position, Side before);
/* Reads on towards `limit`, and may stop early if there are results. Take all of those from the
 * store before calling again. If it is given an empty batch, it may put results there instead, each
 * with the position at which it was emitted as its origin. */
void scanner_advance(Scanner *scanner, const Text *text, Pos limit, RowBatch *batch);
/* The document ends at the scanner's position. By lines, a newline does this by itself. */
void scanner_finish(Scanner *scanner);
/* Whether results are due that were forgotten (forgetting.h). After either of the two calls above,
 * and once its results are taken, the scanner must then go back before it can go on. */
static inline bool scanner_must_go_back(const Scanner *scanner) {
    return scanner->registers.forgetting.is_needed;
}
void scanner_go_back(Scanner *scanner);
/* Puts into the store the results that this column would give next, and changes nothing else. The
 * caller must take or drop them. */
void scanner_rehearse(Scanner *scanner, Column column);
/* No later mapping starts before this. No result may be pending. */
Pos scanner_earliest(Scanner *scanner);
/* Appends all that decides the scanner's future, or says false if that is much. */
bool scanner_describe(const Scanner *scanner, Ids *out);

#endif
