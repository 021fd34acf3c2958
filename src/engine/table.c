#include "engine/table.h"

#include "engine/shorten.h"

#include <string.h>

/* A row has the classes of letters, the end, and the two columns for parts of a letter. */
static size_t cells_in_row(const Plan *plan) {
    return (size_t)plan->decode_column + 1;
}

static void point_at_columns(ConfigTable *table) {
    const Plan *plan = table->dfa->plan;
    for (size_t byte = 0; byte < ASCII_LETTERS; byte++)
        table->columns[byte] = table->cells.at + table->ascii_columns[byte];
    for (size_t byte = ASCII_LETTERS; byte <= UINT8_MAX; byte++)
        table->columns[byte] = table->cells.at + plan->byte_columns[byte];
}

/* None of its cells is filled. */
static Config add_empty_row(ConfigTable *table) {
    const size_t first = table->cells.count;
    const size_t end = first + cells_in_row(table->dfa->plan);
    INVARIANT(end * sizeof(Cell) < CONFIG_LIMIT);
    if (end > table->cells.capacity) {
        RESERVE(table->cells, end);
        point_at_columns(table);
    }
    memset(table->cells.at + first, 0, table->row_size);
    table->cells.count = end;
    return (Config)(first * sizeof(Cell));
}

void table_init(ConfigTable *table, Dfa *dfa, bool lines) {
    *table = (ConfigTable){.dfa = dfa,
                           .lines = lines,
                           .row_size = (uint32_t)(cells_in_row(dfa->plan) * sizeof(Cell)),
                           .region = region_child()};
    memcpy(table->ascii_columns, dfa->plan->byte_columns, sizeof table->ascii_columns);
    if (lines)
        table->ascii_columns['\n'] = dfa->plan->end_column;
    Region *outer = region_enter(table->region);
    add_empty_row(table); /* that of NO_CONFIG */
    region_enter(outer);
}

void table_clear(ConfigTable *table) {
    Region *old = table->region;
    table_init(table, table->dfa, table->lines);
    region_release(old);
}

bool states_are_waiting(const Dfa *dfa, IdSlice states) {
    const DfaStateInfo *infos = dfa->states.at;
    for (size_t i = 0; i < states.count; i++)
        if (!infos[states.at[i]].waiting)
            return false;
    return configuration_registers(dfa, states) < states.count;
}

Config table_config(ConfigTable *table, IdSlice states, bool may_add) {
    const size_t size = states.count * sizeof *states.at;
    const uint32_t known = interner_find(&table->keys, states.at, size);
    if (known != NO_ID)
        return (Config)((known + 1) * table->row_size);
    if (!may_add)
        return NO_CONFIG;
    Region *outer = region_enter(table->region);
    intern(&table->keys, states.at, size);
    const Config config = add_empty_row(table);
    region_enter(outer);
    /* A letter acts at its first byte, so its other bytes change nothing. They have no flags, so no
     * skip starts in the middle of a letter. */
    table->cells.at[config / sizeof(Cell) + table->dfa->plan->inner_column] = config;
    return config;
}

Config table_add_start(ConfigTable *table, Side before) {
    const Side seen = side_as_seen_by(table->dfa->plan->assertions, before);
    const uint32_t idle = table->dfa->kind->start(table->dfa, seen);
    const IdSlice states = {&idle, idle == DEAD_STATE ? 0 : 1};
    table->starts[before] = table_config(table, states, true);
    return table->starts[before];
}

static void add_program(ConfigTable *table, const Instruction *code, size_t length) {
    INVARIANT(table->programs.count < MOST_PROGRAMS);
    const Plan *plan = table->dfa->plan;
    Lineages lineages;
    const bool has_lineages = lineages_of(code, length, plan->delays, &lineages);
    PUSH(table->programs, {code, code + length});
    PUSH(table->lineages, lineages);
    PUSH(table->is_tangled, !has_lineages);
    table->longest_program = MAX(table->longest_program, length);
}

/* The part of a cell that tells its program. */
static Cell record_program(ConfigTable *table, Transition *transition) {
    transition_shorten(transition);
    const size_t length = transition->code.count;
    Region *outer = region_enter(table->region);
    const uint32_t id =
        intern(&table->known_programs, transition->code.at, length * sizeof(Instruction));
    if (id == table->programs.count)
        add_program(table, interner_key(&table->known_programs, id), length);
    region_enter(outer);
    return CELL_ACTS | (table->is_tangled.at[id] ? CELL_TANGLED : 0) |
           (Cell)id << CELL_PROGRAM_SHIFT;
}

void table_fill(ConfigTable *table, Config config, Column column, Transition *transition,
                Config next) {
    const Dfa *dfa = table->dfa;
    Cell cell = next;
    if (table->lines && column == dfa->plan->end_column)
        cell = table_start(table, SIDE_EDGE) | CELL_WAITS;
    else if (!table->lines && states_are_waiting(dfa, table_states(table, next)))
        cell |= CELL_WAITS;
    if (configuration_registers(dfa, table_states(table, config)) == 0)
        cell |= CELL_FRESH;
    if (transition->emits)
        cell |= CELL_EMITS;
    if (transition->code.count > 0)
        cell |= record_program(table, transition);
    table->cells.at[config / sizeof(Cell) + column] = cell;
}
