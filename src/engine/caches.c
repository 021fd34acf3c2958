#include "engine/caches.h"

#include "engine/wrapped.h"

enum {
    /* The bytes that the table must serve to earn a new row, after some that are free. This keeps
     * it from filling with configurations that never come again. */
    ROW_COST = 1024,
    FIRST_CREDIT = 256 * ROW_COST,
    /* A stepped byte earns more than a served one, as the table might have saved more there. */
    STEPPED_BYTE_CREDIT = 4,
};

/* A list of words has a DFA state for each state of its automaton, and a cache that cannot hold
 * them all is emptied again and again. The states of `longest` are pairs of its operand's, at
 * least. */
static size_t usual_caches_needed(const Plan *plan) {
    enum { MOVES_IN_USUAL_CACHE = 500000, FOR_WRAPPERS = 8 };
    const size_t moves = (size_t)plan->automaton->state_count * plan->end_column;
    const size_t caches = 1 + moves / MOVES_IN_USUAL_CACHE;
    return plan->wrappers.count > 0 ? caches + FOR_WRAPPERS : caches;
}

Caches *caches_new(const Plan *plan, const Prefilter *prefilter, bool lines, size_t bytes,
                   ScanStatistics *statistics) {
    const Tuning *tuning = current_tuning();
    const size_t share = bytes / 4; /* each of the two may double just before it is found full */
    Caches *caches = NEW(Caches);
    *caches =
        (Caches){.most_dfa_bytes = MIN(tuning->cache_bytes * usual_caches_needed(plan), share),
                 .most_table_bytes = MIN(tuning->table_bytes, share),
                 .credit = FIRST_CREDIT,
                 .statistics = statistics};
    table_init(&caches->table, wrapped_dfa_new(plan, prefilter), lines);
    return caches;
}

void caches_compose(Caches *caches, IdSlice states, Column column) {
    transition_compose(&caches->transition, caches->table.dfa, states, column);
    caches->most_registers = MAX(caches->most_registers, caches->transition.register_count);
}

static bool dfa_is_full(const Caches *caches) {
    return dfa_size(caches->table.dfa) > caches->most_dfa_bytes;
}

static bool table_is_full(const Caches *caches) {
    return region_size(caches->table.region) > caches->most_table_bytes ||
           caches->table.programs.count == MOST_PROGRAMS;
}

/* A configuration of one state is always worth a row, since skips start from those. */
static void fill_cell(Caches *caches, Config config, Column column) {
    ConfigTable *table = &caches->table;
    caches_compose(caches, table_states(table, config), column);
    const IdSlice states = {caches->transition.next.at, caches->transition.next.count};
    const size_t rows_before = interner_count(&table->keys);
    const Config next = table_config(table, states, caches->credit > 0 || states.count <= 1);
    if (next == NO_CONFIG)
        return;
    if (interner_count(&table->keys) > rows_before) {
        caches->credit -= ROW_COST;
        caches->statistics->configurations++;
    }
    table_fill(table, config, column, &caches->transition, next);
}

Cell caches_cell(Caches *caches, Config config, Column column) {
    const bool is_filled = cell_next(table_cell(&caches->table, config, column)) != NO_CONFIG;
    if (!is_filled && !dfa_is_full(caches) && !table_is_full(caches))
        fill_cell(caches, config, column);
    return table_cell(&caches->table, config, column);
}

Config caches_row(Caches *caches, IdSlice states, bool is_wanted) {
    return table_config(&caches->table, states, is_wanted && !table_is_full(caches));
}

/* Where single steps are close together, the table would have saved much. It lacked a row, so it is
 * granted one; and more, the longer the stepping lasted. Where they are far apart, as in a gap, it
 * would need a row for each letter between them, and would save little. */
void caches_earn_by_stepping(Caches *caches, Pos bytes, size_t single_steps) {
    enum { CLOSE_TOGETHER = 4 };
    if (bytes <= CLOSE_TOGETHER * single_steps)
        caches->credit += ROW_COST + STEPPED_BYTE_CREDIT * (int64_t)bytes;
    else
        caches->credit += (int64_t)bytes;
}

/* The DFA is emptied if it is full and most of its states are not alive. The table goes with it, or
 * alone if it is full and has earned its rows many times over, so that new rows are likely to pay
 * too. */
void caches_flush_if_full(Caches *caches, Ids *live, Ids *also_kept) {
    enum { TIMES_EARNED = 8 };
    Dfa *dfa = caches->table.dfa;
    const bool flushes_dfa = dfa->states.count > 2 * live->count && dfa_is_full(caches);
    const int64_t cost_of_rows = ROW_COST * (int64_t)interner_count(&caches->table.keys);
    const bool has_paid = caches->credit > TIMES_EARNED * cost_of_rows;
    if (!flushes_dfa && !(has_paid && table_is_full(caches)))
        return;
    table_clear(&caches->table);
    if (flushes_dfa)
        dfa_flush(dfa, live, also_kept);
    caches->credit = MIN(caches->credit, FIRST_CREDIT);
    caches->statistics->flushes++;
}
