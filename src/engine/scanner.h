/* One pass over a document, resumable at any point, that finds its mappings or counts them. A
 * scanner works in the region that it was made in, which must be current in every call. */
#ifndef SPANLAB_ENGINE_SCANNER_H
#define SPANLAB_ENGINE_SCANNER_H

#include "engine/store.h"
#include "engine/table.h"
#include "engine/tally.h"

/* Bytes by how they were passed, and what that needed. */
typedef struct {
    uint64_t skipped, glided, followed, stepped, configurations, flushes;
} ScanStatistics;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter;
    bool counting;
    Store store;
    Tally tally;
    ConfigTable table;
    Pos position;
    Config config; /* or NO_CONFIG, and then `runs` has them */
    Ids runs;
    Transition transition;
    Pos committed;             /* the runs must be followed to here before anything is skipped */
    Pos skip_from, glide_from; /* each shortcut rests for a while where it did not pay */
    int64_t skip_credit, glide_credit, table_credit;
    ScanStatistics statistics;
} Scanner;

Scanner *scanner_new(const Plan *plan, const Prefilter *prefilter, bool counting);
/* Begins a document at `position`, dropping all runs and results. The count goes on. */
void scanner_start(Scanner *scanner, Pos position, Side before);
/* Reads on towards `limit`, and stops early once there are results; take all of those from
 * `store` before calling again. */
void scanner_advance(Scanner *scanner, const Text *text, Pos limit);
/* The document ends at the scanner's position. */
void scanner_finish(Scanner *scanner);
/* No later mapping starts before this. */
Pos scanner_earliest(Scanner *scanner);
/* All that decides the scanner's future, or false if that is much. */
bool scanner_describe(const Scanner *scanner, Ids *out);

#endif
