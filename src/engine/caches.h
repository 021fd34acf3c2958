/* The care of a scanner's two caches, its lazy DFA and its table of configurations: what may be
 * added to them, and when they are emptied. None of this affects a result. */
#ifndef SPANLAB_ENGINE_CACHES_H
#define SPANLAB_ENGINE_CACHES_H

#include "engine/prefilter.h"
#include "engine/report.h"
#include "engine/table.h"

/* The region that it was made in must be current in every call. */
typedef struct {
    ConfigTable table; /* with the DFA */
    Transition transition;
    uint32_t most_registers; /* that any transition so far has needed */
    size_t most_dfa_bytes, most_table_bytes;
    int64_t credit; /* in bytes that the table has served; it pays for new rows */
    ScanStatistics *statistics;
} Caches;

/* They stay within about `bytes` together, unless the states that are alive at once need more. */
Caches *caches_new(const Plan *plan, const Prefilter *prefilter, bool lines, size_t bytes,
                   ScanStatistics *statistics);
/* Fills in `transition`. */
void caches_compose(Caches *caches, IdSlice states, Column column);
/* The cell, which is filled first if need be. It leads to NO_CONFIG if there is no room for that,
 * or if it needs a new row that has not been earned. The table's cells may move. */
Cell caches_cell(Caches *caches, Config config, Column column);
/* The row of some states, or NO_CONFIG. A new one is added only if it `is_wanted`. */
Config caches_row(Caches *caches, IdSlice states, bool is_wanted);
/* Grants credit to a scanner that has been out of the table for so many bytes, and has taken so
 * many of them one by one. */
void caches_earn_by_stepping(Caches *caches, Pos bytes, size_t single_steps);
/* Empties a cache if that is likely to help. Every Config is void afterwards, and the DFA states in
 * the two lists, which are the live ones and any others that must last, are numbered anew. */
void caches_flush_if_full(Caches *caches, Ids *live, Ids *also_kept);

#endif
