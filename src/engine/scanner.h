/* One pass over a document, resumable at any byte, that finds its mappings or counts them. A
 * scanner works in the region that it was made in, which must be current in every call. */
#ifndef SPANLAB_ENGINE_SCANNER_H
#define SPANLAB_ENGINE_SCANNER_H

#include "engine/forgetting.h"
#include "engine/prefilter.h"
#include "engine/report.h"
#include "engine/reservoir.h"
#include "engine/store.h"
#include "engine/table.h"
#include "engine/tally.h"

/* A way to pass text quickly, which rests for a while where it has not been paying. */
typedef struct {
    bool enabled;
    int64_t credit; /* the bytes that it has saved of late, less what trying it has cost */
    Pos rests_until;
} Shortcut;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter; /* or NULL */
    bool counting;              /* the registers are `tally`, not `store` */

    /* Where the pass stands. These alone decide its results. */
    Pos position;
    Config config; /* the live DFA states, as a row of the table; or NO_CONFIG, and then… */
    Ids states;    /* …they are here */
    Store store;
    Tally tally;
    Reservoir *reservoir;  /* if it draws mappings while it counts; otherwise NULL */
    Forgetting forgetting; /* of what is in `store` */

    /* Caches, and the choice among ways to go on. These decide only its speed. */
    ConfigTable table;
    Transition transition;
    size_t most_dfa_bytes, most_table_bytes;
    int64_t table_credit; /* in bytes served; it pays for new rows */
    Shortcut skipping, gliding;
    bool always_skips;
    int64_t density; /* positive while programs have been frequent; see follow() */
    Pos polled_at;
    Pos committed; /* a shortcut saw something coming before here, so none is tried until then */
    ScanStatistics statistics;
} Scanner;

/* Its caches stay within about `bytes`, unless the states that are alive at once need more. */
Scanner *scanner_new(const Plan *plan, const Prefilter *prefilter, bool counting, size_t bytes);
/* Begins a document at `position`, dropping all partial mappings and results. The count goes on. */
void scanner_start(Scanner *scanner, Pos position, Side before);
/* Reads on towards `limit`, and may stop early if there are results. Take all of those from
 * `store` before calling again. */
void scanner_advance(Scanner *scanner, const Text *text, Pos limit);
/* The document ends at the scanner's position. */
void scanner_finish(Scanner *scanner);
/* Whether results are due that were forgotten (forgetting.h). After either of the two calls above,
 * and once its results are taken, the scanner must then go back before it can go on. */
static inline bool scanner_must_go_back(const Scanner *scanner) {
    return scanner->forgetting.is_needed;
}
void scanner_go_back(Scanner *scanner);
/* Puts into `store` the results that this column would give next, and changes nothing else. The
 * caller must take or drop them. */
void scanner_rehearse(Scanner *scanner, Column column);
/* No later mapping starts before this. No result may be pending. */
Pos scanner_earliest(Scanner *scanner);
/* Appends all that decides the scanner's future, or says false if that is much. */
bool scanner_describe(const Scanner *scanner, Ids *out);

#endif
