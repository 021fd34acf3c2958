/* A cache of transitions (transition.h), as a table with a row for each configuration and a column
 * for each class of letters. With it a letter costs one look-up, however many DFA states are alive.
 *
 * The scanner's inner loops wait for nothing but that look-up. That is why a configuration is known
 * by the address of its row, and why all else about a cell is in one word. */
#ifndef SPANLAB_ENGINE_TABLE_H
#define SPANLAB_ENGINE_TABLE_H

#include "engine/transition.h"

/* A configuration that is in the table: the offset of its row, in bytes. */
typedef enum Config { NO_CONFIG = INT32_MAX } Config;

/* An action is these flags, and above them the place of a program; see action_program(). */
enum {
    CELL_STOPS = 1,   /* the transition emits, or no state is left after it */
    CELL_IDLE = 2,    /* only the idle state is left after it */
    CELL_WAITING = 4, /* the idle state is left after it, and all states are `waiting` */
    CELL_FLAG_BITS = 3,
    /* The action of a cell that is not filled yet. It has every flag, so every loop stops there. */
    UNKNOWN_ACTION = INT32_MAX,
};
#define CELL_PROGRAM_MASK (UINT32_MAX << CELL_FLAG_BITS)

typedef struct {
    Config next;
    uint32_t action;
} Cell;

/* It takes the place of one more cell at the end of each row. */
typedef struct {
    uint32_t number; /* of the row, and of its key */
    uint32_t flags;  /* those that any cell which leads here has */
} RowLabel;

typedef struct {
    const Instruction *code;
    size_t length;
} CellProgram;

typedef struct {
    Dfa *dfa;
    uint32_t row_size; /* in bytes */
    Region *region;    /* holds the rest */
    Interner keys;     /* for each row, its DFA states */
    VEC(Cell) cells;
    /* The distinct programs, each after a header whose `target` is its length. */
    VEC(Instruction) programs;
    Interner known_programs;
    Ids program_places; /* for each known program, the index of its first instruction */
    Config starts[SIDE_COUNT];
} ConfigTable;

/* Its region is a child of the current one. */
ConfigTable table_new(Dfa *dfa);
/* Drops every row. That must be done whenever the DFA is flushed, since rows name its states. */
void table_clear(ConfigTable *table);
/* The flags of a configuration, whether or not it is in the table. */
uint32_t table_flags_of(const ConfigTable *table, IdSlice states);
/* The row of a configuration. NO_CONFIG if it has none and `may_add` is not set. */
Config table_config(ConfigTable *table, IdSlice states, bool may_add);
/* The configuration at a place where the automaton starts, after a letter of this side. */
Config table_start(ConfigTable *table, Side before);
/* Records a transition that was composed for this cell, and whose target has the row `next`. */
void table_fill(ConfigTable *table, Config config, Column column, Transition *transition,
                Config next);

static inline Cell table_cell(const ConfigTable *table, Config config, Column column) {
    return table->cells.at[config / sizeof(Cell) + column];
}

static inline RowLabel table_label(const ConfigTable *table, Config config) {
    const Cell last = table_cell(table, config, table->dfa->plan->inner_column + 1);
    return (RowLabel){.number = last.next, .flags = last.action};
}

static inline IdSlice table_states(const ConfigTable *table, Config config) {
    return interner_ids(&table->keys, table_label(table, config).number);
}

static inline bool action_has_program(uint32_t action) {
    return action >= 1U << CELL_FLAG_BITS;
}

static inline CellProgram action_program(const ConfigTable *table, uint32_t action) {
    const Instruction *code = table->programs.at + (action >> CELL_FLAG_BITS);
    const Instruction *header = code - 1;
    return (CellProgram){code, header->target};
}

#endif
