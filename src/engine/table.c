#include "engine/table.h"

static ConfigTable empty_table(Runs runs) {
    ConfigTable table = {
        .runs = runs, .row_length = runs.plan->inner_column + 1, .region = region_child()};
    for (Side side = 0; side < SIDE_COUNT; side++)
        table.starts[side] = NO_CONFIG;
    return table;
}

ConfigTable table_new(const Plan *plan, const Prefilter *prefilter) {
    return empty_table(runs_new(plan, prefilter));
}

void table_flush(ConfigTable *table, Ids *kept) {
    Region *old = table->region;
    runs_flush(&table->runs, kept);
    *table = empty_table(table->runs);
    region_release(old);
}

/* Brings the register of each run to its place, first saving those that an earlier move hits. */
static void add_moves(const ConfigTable *table, Transition *transition) {
    size_t count = transition->next.count;
    count -= count > 0 && table->runs.states.at[LAST(transition->next)].idle;
    uint32_t *sources = transition->sources.at;
    transition->register_count = MAX(transition->register_count, (uint32_t)count + 1);
    RESERVE(transition->code, transition->code.count + 2 * count);
    Instruction *code = transition->code.at + transition->code.count;
    for (uint32_t place = 1; place <= count; place++)
        if (sources[place - 1] < place) {
            *code++ = (Instruction){DO_MOVE, 0, transition->register_count, sources[place - 1]};
            sources[place - 1] = transition->register_count++;
        }
    for (uint32_t place = 1; place <= count; place++)
        if (sources[place - 1] != place)
            *code++ = (Instruction){DO_MOVE, 0, place, sources[place - 1]};
    transition->code.count = (size_t)(code - transition->code.at);
}

static void next_stamp(ConfigTable *table, Transition *transition) {
    if (++transition->stamp != 0)
        return;
    for (size_t i = 0; i < table->runs.states.count; i++)
        table->runs.states.at[i].stamp = 0;
    transition->stamp = 1;
}

void table_compose(ConfigTable *table, IdSlice runs, Column column, Transition *transition) {
    next_stamp(table, transition);
    transition->code.count = transition->next.count = transition->sources.count = 0;
    transition->emits = false;
    uint32_t free = (uint32_t)runs.count + 1;
    free -= runs.count > 0 && table->runs.states.at[runs.at[runs.count - 1]].idle;
    for (uint32_t i = 0; i < runs.count; i++) {
        const Step *step = runs_step(&table->runs, (RunState)runs.at[i], column);
        const uint32_t shift = free - OWN_REGISTER - 1;
#define PLACED(reg) ((reg) > OWN_REGISTER ? (reg) + shift : (reg) * (i + 1))
        for (uint32_t k = 0; k < step->code_length; k++) {
            const Instruction local = step->code[k];
            PUSH(transition->code,
                 {local.verb, local.op, PLACED(local.target), PLACED(local.source)});
            transition->emits |= local.verb == DO_EMIT;
        }
        for (uint32_t k = 0; k < step->outcome_count; k++) {
            const Outcome outcome = step->outcomes[k];
            RunInfo *info = &table->runs.states.at[outcome.state];
            if (info->stamp == transition->stamp) {
                PUSH(transition->code, {DO_APPEND, 0, info->place, PLACED(outcome.source)});
                continue;
            }
            info->stamp = transition->stamp;
            info->place = PLACED(outcome.source);
            PUSH(transition->next, outcome.state);
            PUSH(transition->sources, info->place);
        }
#undef PLACED
        free = step->register_count + shift;
    }
    if (transition->next.count > 1024)
        runs_check_count(&table->runs, transition->next.count);
    transition->register_count = free;
    add_moves(table, transition);
}

uint32_t table_flags_of(const ConfigTable *table, IdSlice runs) {
    const RunInfo *states = table->runs.states.at;
    if (runs.count == 0)
        return CELL_STOPS;
    bool waiting = states[runs.at[runs.count - 1]].idle;
    for (size_t i = 0; i < runs.count && waiting; i++)
        waiting = states[runs.at[i]].waiting;
    return (states[runs.at[0]].idle ? CELL_IDLE : 0U) | (waiting ? CELL_WAITING : 0U);
}

Config table_config(ConfigTable *table, IdSlice runs, bool may_add) {
    uint32_t id = interner_find(&table->keys, runs.at, runs.count * sizeof *runs.at);
    if (id != NO_ID || !may_add)
        return id == NO_ID ? NO_CONFIG : (Config)(id * table->row_length);
    Region *outer = region_enter(table->region);
    intern(&table->keys, runs.at, runs.count * sizeof *runs.at);
    const size_t row = table->next.count;
    RESERVE(table->next, row + table->row_length);
    RESERVE(table->actions, row + table->row_length);
    table->next.count = table->actions.count = row + table->row_length;
    for (size_t cell = row; cell < table->next.count; cell++) {
        table->next.at[cell] = (uint32_t)row;
        table->actions.at[cell] = UNKNOWN_CELL;
    }
    PUSH(table->flags, table_flags_of(table, runs));
    table->actions.at[row + table->runs.plan->inner_column] = 0;
    region_enter(outer);
    return (Config)row;
}

Config table_start(ConfigTable *table, Side before) {
    if (table->starts[before] == NO_CONFIG) {
        const uint32_t run = runs_start(&table->runs, before);
        table->starts[before] = table_config(table, (IdSlice){&run, run != DEAD_RUN}, true);
    }
    return table->starts[before];
}

static uint32_t place_program(ConfigTable *table, const Transition *transition) {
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

void table_fill(ConfigTable *table, size_t cell, const Transition *transition, Config next) {
    Region *outer = region_enter(table->region);
    const uint32_t flags = table->flags.at[next / table->row_length] | transition->emits;
    const bool acts = transition->code.count > 0 || (flags & CELL_STOPS) != 0;
    table->next.at[cell] = next;
    table->actions.at[cell] = (acts ? place_program(table, transition) * CELL_FLAGS : 0) | flags;
    region_enter(outer);
}
