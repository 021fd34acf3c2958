#include "engine/table.h"

/* A row has the classes of letters, the end, the inner bytes of a letter, and its label. */
static size_t cells_in_row(const Plan *plan) {
    return (size_t)plan->inner_column + 2;
}

ConfigTable table_new(Dfa *dfa) {
    ConfigTable table = {.dfa = dfa,
                         .row_size = (uint32_t)(cells_in_row(dfa->plan) * sizeof(Cell)),
                         .region = region_child()};
    for (Side side = 0; side < SIDE_COUNT; side++)
        table.starts[side] = NO_CONFIG;
    return table;
}

void table_clear(ConfigTable *table) {
    Region *old = table->region;
    *table = table_new(table->dfa);
    region_release(old);
}

uint32_t table_flags_of(const ConfigTable *table, IdSlice states) {
    const DfaStateInfo *infos = table->dfa->states.at;
    if (states.count == 0)
        return CELL_STOPS;
    if (!infos[states.at[states.count - 1]].idle)
        return 0;
    const uint32_t idle_flag = states.count == 1 ? CELL_IDLE : 0;
    for (size_t i = 0; i < states.count; i++)
        if (!infos[states.at[i]].waiting)
            return idle_flag;
    return idle_flag | CELL_WAITING;
}

static Config add_row(ConfigTable *table, IdSlice states) {
    const Plan *plan = table->dfa->plan;
    const uint32_t number = intern(&table->keys, states.at, states.count * sizeof *states.at);
    INVARIANT((uint64_t)number * table->row_size < NO_CONFIG);
    const Config config = (Config)(number * table->row_size);
    RESERVE(table->cells, table->cells.count + cells_in_row(plan));
    Cell *row = table->cells.at + table->cells.count;
    table->cells.count += cells_in_row(plan);
    for (Column column = 0; column <= plan->end_column; column++)
        row[column] = (Cell){config, UNKNOWN_ACTION};
    /* A letter acts at its first byte, so its other bytes change nothing. They have no flags, so no
     * shortcut starts in the middle of a letter. */
    row[plan->inner_column] = (Cell){config, 0};
    const RowLabel label = {number, table_flags_of(table, states)};
    row[plan->inner_column + 1] = (Cell){(Config)label.number, label.flags};
    return config;
}

Config table_config(ConfigTable *table, IdSlice states, bool may_add) {
    const uint32_t known = interner_find(&table->keys, states.at, states.count * sizeof *states.at);
    if (known != NO_ID)
        return (Config)(known * table->row_size);
    if (!may_add)
        return NO_CONFIG;
    Region *outer = region_enter(table->region);
    const Config config = add_row(table, states);
    region_enter(outer);
    return config;
}

Config table_start(ConfigTable *table, Side before) {
    if (table->starts[before] == NO_CONFIG) {
        const Side seen = side_as_seen_by(table->dfa->plan->assertions, before);
        const uint32_t idle = table->dfa->kind->start(table->dfa, seen);
        const IdSlice states = {&idle, idle == DEAD_STATE ? 0 : 1};
        table->starts[before] = table_config(table, states, true);
    }
    return table->starts[before];
}

/* The index of the program's first instruction, which is never 0, as its header comes first. */
static uint32_t place_program(ConfigTable *table, Transition *transition) {
    transition_shorten(transition);
    const size_t length = transition->code.count;
    const uint32_t id =
        intern(&table->known_programs, transition->code.at, length * sizeof(Instruction));
    if (id == table->program_places.count) {
        PUSH(table->programs, {.target = (uint32_t)length});
        PUSH(table->program_places, (uint32_t)table->programs.count);
        for (size_t i = 0; i < length; i++)
            PUSH(table->programs, transition->code.at[i]);
    }
    return table->program_places.at[id];
}

void table_fill(ConfigTable *table, Config config, Column column, Transition *transition,
                Config next) {
    Region *outer = region_enter(table->region);
    uint32_t action = table_label(table, next).flags;
    if (transition->emits)
        action |= CELL_STOPS;
    /* Even an empty program makes the scanner leave its innermost loop. */
    if (transition->code.count > 0 || (action & CELL_STOPS) != 0)
        action |= place_program(table, transition) << CELL_FLAG_BITS;
    table->cells.at[config / sizeof(Cell) + column] = (Cell){next, action};
    region_enter(outer);
}
