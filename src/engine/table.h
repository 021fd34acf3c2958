/* A cache of transitions (transition.h), as a table with a row for each configuration and a column
 * for each class of letters. With it a letter costs one look-up, however many DFA states are alive.
 *
 * The inner loops wait for nothing but that look-up. That is why a configuration is known by the
 * offset of its row, and why a whole cell is one word.
 *
 * If each line is a document, a newline is in the column of the end, and leads to the configuration
 * in which a document starts. So a block of lines is one text to those who use the table. */
#ifndef SPANLAB_ENGINE_TABLE_H
#define SPANLAB_ENGINE_TABLE_H

#include "engine/lineage.h"
#include "engine/transition.h"

/* A configuration that is in the table: the offset of its row, in bytes. A cell that is not filled
 * yet leads to NO_CONFIG, and so do all cells in the row of that. A loop may thus run on for a
 * while before it looks whether it has met one. */
typedef enum Config { NO_CONFIG = 0, CONFIG_LIMIT = INT32_MAX } Config;

/* From the lowest bit: the next Config in 32 bits; 16 that are zero in the table, and that hold the
 * place of a cell on an agenda (agenda.h); the number of its program in 11; and five flags. */
typedef uint64_t Cell;
enum { CELL_PLACE_SHIFT = 32, CELL_PROGRAM_SHIFT = 48, MOST_PROGRAMS = 1 << 11 };
#define CELL_TANGLED ((Cell)1 << 59) /* its program has no lineages */
#define CELL_WAITS ((Cell)1 << 60)   /* a skip may start after it */
#define CELL_FRESH ((Cell)1 << 61)   /* no register is in use before it */
#define CELL_EMITS ((Cell)1 << 62)
#define CELL_ACTS ((Cell)1 << 63) /* it has a program */

typedef struct {
    const Instruction *code, *end;
} CellProgram;

typedef struct {
    Dfa *dfa;
    bool lines;
    uint32_t row_size; /* in bytes */
    Region *region;    /* holds the rest */
    Interner keys;     /* for each row after that of NO_CONFIG, its DFA states */
    VEC(Cell) cells;
    /* For each byte, its cell in the first row. That of a first byte which does not settle the
     * class of its letter is never filled. */
    const Cell *columns[UINT8_MAX + 1];
    Column ascii_columns[ASCII_LETTERS];
    Interner known_programs;
    VEC(CellProgram) programs;
    VEC(Lineages) lineages; /* for each of those, unless it is tangled */
    VEC(bool) is_tangled;
    size_t longest_program;
    Config starts[SIDE_COUNT];
} ConfigTable;

/* Its region is a child of the current one. */
void table_init(ConfigTable *table, Dfa *dfa, bool lines);
/* Drops every row. That must be done whenever the DFA is flushed, since rows name its states. */
void table_clear(ConfigTable *table);
/* The row of a configuration. NO_CONFIG if it has none and `may_add` is not set. */
Config table_config(ConfigTable *table, IdSlice states, bool may_add);
/* For table_start(). */
Config table_add_start(ConfigTable *table, Side before);
/* Records a transition that was composed for this cell, and whose target has the row `next`. There
 * must be fewer than MOST_PROGRAMS. */
void table_fill(ConfigTable *table, Config config, Column column, Transition *transition,
                Config next);
/* Whether the idle state is among these, and all of them are `waiting`. */
bool states_are_waiting(const Dfa *dfa, IdSlice states);

/* The configuration at a place where the automaton starts, after a letter of this side. */
static inline Config table_start(ConfigTable *table, Side before) {
    const Config known = table->starts[before];
    return known != NO_CONFIG ? known : table_add_start(table, before);
}

/* The column of the byte at `letter`, which is in valid UTF-8. */
static inline Column table_column(const ConfigTable *table, const uint8_t *letter) {
    if (*letter < ASCII_LETTERS)
        return table->ascii_columns[*letter];
    return plan_column(table->dfa->plan, letter);
}

static inline Cell table_cell(const ConfigTable *table, Config config, Column column) {
    return table->cells.at[config / sizeof(Cell) + column];
}

/* The quick way, given the table's `columns`. */
static inline Cell look_up(const Cell *const *columns, size_t config, uint8_t byte) {
    return *(const Cell *)((const char *)columns[byte] + config);
}

static inline Config cell_next(Cell cell) {
    return (Config)(uint32_t)cell;
}

/* Its place among the table's programs. */
static inline size_t cell_program(Cell cell) {
    return cell >> CELL_PROGRAM_SHIFT & (MOST_PROGRAMS - 1);
}

static inline IdSlice table_states(const ConfigTable *table, Config config) {
    return interner_ids(&table->keys, config / table->row_size - 1);
}

#endif
