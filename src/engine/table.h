/* The table of configurations. A configuration is the list of live runs, oldest first and the idle
 * one last; run n has register n + 1. The table gives, for a configuration and a column, the next
 * one and a program for the registers, so a letter costs one look-up however many runs there are.
 */
#ifndef SPANLAB_ENGINE_TABLE_H
#define SPANLAB_ENGINE_TABLE_H

#include "engine/runs.h"

/* A configuration is the offset of its row in the table, in bytes. */
typedef enum Config { NO_CONFIG = INT32_MAX } Config;

enum {
    CELL_STOPS = 1,   /* it emits, or ends all runs, or is not known yet */
    CELL_IDLE = 2,    /* only the idle run is left after it */
    CELL_WAITING = 4, /* no run has passed the prefilter's cut after it */
    CELL_FLAGS = 8,   /* the rest of an action is the place of a program, times this; 0 is none */
    UNKNOWN_CELL = INT32_MAX,
};

typedef struct {
    Config next;
    uint32_t action;
} Cell;

/* What one letter does to a list of runs. */
typedef struct {
    VEC(Instruction) code;
    Ids next, sources;
    VEC(const Step *) steps;
    uint32_t register_count;
    bool emits;
    uint32_t stamp;
} Transition;

typedef struct {
    Runs runs;
    uint32_t row_size; /* in bytes */
    Region *region;    /* holds the rest */
    Interner keys;
    VEC(Cell) cells;
    /* A program is preceded by an instruction whose `target` is its length. */
    VEC(Instruction) programs;
    Interner known_programs;
    Ids program_places;
    Config starts[SIDE_COUNT];
} ConfigTable;

ConfigTable table_new(const Plan *plan, const Prefilter *prefilter);
/* Composes the steps of `runs`, in the caller's region. */
void table_compose(ConfigTable *table, IdSlice runs, Column column, Transition *transition);
/* The usual case, faster: each run moves on and none meets another. Then it sets only `next` of the
 * transition; otherwise it returns false. */
bool table_move_all(ConfigTable *table, IdSlice runs, Column column, Transition *transition);
uint32_t table_flags_of(const ConfigTable *table, IdSlice runs);
/* NO_CONFIG if it is new and `may_add` is not set. */
Config table_config(ConfigTable *table, IdSlice runs, bool may_add);
Config table_start(ConfigTable *table, Side before);
void table_fill(ConfigTable *table, Config config, Column column, Transition *transition,
                Config next);
/* Forgets everything but the runs in `kept`, which are numbered anew in place. */
void table_flush(ConfigTable *table, Ids *kept);

/* The configuration is added last, since only that waits for the letter before. */
static inline const Cell *table_cell(const Cell *cells, Config config, Column column) {
    return (const Cell *)((const char *)(cells + column) + config);
}

/* The last cell of a row describes the row: its number, and its flags. */
static inline const Cell *table_row_info(const ConfigTable *table, Config config) {
    return table_cell(table->cells.at, config, table->runs.plan->inner_column + 1);
}

static inline IdSlice table_runs(const ConfigTable *table, Config config) {
    return interner_ids(&table->keys, table_row_info(table, config)->next);
}

#endif
