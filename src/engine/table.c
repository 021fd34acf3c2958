#include "engine/table.h"

static ConfigTable empty_table(Runs runs) {
    ConfigTable table = {.runs = runs,
                         .row_size = (runs.plan->inner_column + 2) * (uint32_t)sizeof(Cell),
                         .region = region_child()};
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
static inline Instruction *add_moves(Instruction *code, uint32_t *sources, size_t count,
                                     uint32_t *free) {
    *free = MAX(*free, (uint32_t)count + 1);
    for (uint32_t place = 1; place <= count; place++)
        if (sources[place - 1] < place) {
            *code++ = (Instruction){DO_MOVE, 0, *free, sources[place - 1]};
            sources[place - 1] = (*free)++;
        }
    for (uint32_t place = 1; place <= count; place++) {
        *code = (Instruction){DO_MOVE, 0, place, sources[place - 1]};
        code += sources[place - 1] != place;
    }
    return code;
}

static void next_stamp(ConfigTable *table, Transition *transition) {
    if (++transition->stamp != 0)
        return;
    for (size_t i = 0; i < table->runs.states.count; i++)
        table->runs.states.at[i].stamp = 0;
    transition->stamp = 1;
}

/* Computes the steps that are not known yet, and makes room for all that they can need. */
static void prepare(ConfigTable *table, IdSlice runs, Column column, Transition *transition) {
    size_t instructions = 1;
    size_t outcomes = 1;
    RESERVE(transition->steps, runs.count);
    for (size_t i = 0; i < runs.count; i++) {
        const Step *step = runs_step(&table->runs, (RunState)runs.at[i], column);
        transition->steps.at[i] = step;
        instructions += step->code_length;
        outcomes += step->outcome_count;
    }
    RESERVE(transition->code, instructions + 2 * outcomes);
    RESERVE(transition->next, outcomes);
    RESERVE(transition->sources, outcomes);
}

/* A step's register, among those of run `own`, whose temporary ones are moved up by `shift`. */
static inline uint32_t placed(uint32_t local, uint32_t own, uint32_t shift) {
    return local > OWN_REGISTER ? local + shift : local * own;
}

void table_compose(ConfigTable *table, IdSlice runs, Column column, Transition *transition) {
    prepare(table, runs, column, transition);
    next_stamp(table, transition);
    RunInfo *const states = table->runs.states.at;
    const uint32_t stamp = transition->stamp;
    Instruction *code = transition->code.at;
    uint32_t *const next = transition->next.at;
    uint32_t *const sources = transition->sources.at;
    size_t count = 0;
    bool emits = false;
    uint32_t free =
        (uint32_t)runs.count + 1 - (runs.count > 0 && states[runs.at[runs.count - 1]].idle);
    for (uint32_t own = 1; own <= runs.count; own++) {
        const Step step = *transition->steps.at[own - 1];
        const uint32_t shift = free - OWN_REGISTER - 1;
        for (const Instruction *local = step.code; local != step.code + step.code_length; local++) {
            *code++ = (Instruction){local->verb, local->op, placed(local->target, own, shift),
                                    placed(local->source, own, shift)};
            emits |= local->verb == DO_EMIT;
        }
        for (const Outcome *outcome = step.outcomes; outcome != step.outcomes + step.outcome_count;
             outcome++) {
            RunInfo *info = &states[outcome->state];
            if (info->stamp == stamp) {
                *code++ =
                    (Instruction){DO_APPEND, 0, info->place, placed(outcome->source, own, shift)};
                continue;
            }
            info->stamp = stamp;
            sources[count] = info->place = placed(outcome->source, own, shift);
            next[count++] = outcome->state;
        }
        free = step.register_count + shift;
    }
    if (count > 1024)
        runs_check_count(&table->runs, count);
    code = add_moves(code, sources, count - (count > 0 && states[next[count - 1]].idle), &free);
    transition->code.count = (size_t)(code - transition->code.at);
    transition->next.count = count;
    transition->register_count = free;
    transition->emits = emits;
}

bool table_move_all(ConfigTable *table, IdSlice runs, Column column, Transition *transition) {
    RunInfo *const states = table->runs.states.at;
    if (runs.count > transition->next.capacity)
        return false;
    next_stamp(table, transition);
    for (size_t i = 0; i < runs.count; i++) {
        const Step *step = states[runs.at[i]].steps[column];
        if (step == NULL || step->code_length != 0 || step->outcome_count != 1)
            return false;
        const RunState next = step->outcomes->state;
        if (states[next].stamp == transition->stamp)
            return false;
        states[next].stamp = transition->stamp;
        transition->next.at[i] = next;
    }
    transition->next.count = runs.count;
    return true;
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
    const uint32_t known = interner_find(&table->keys, runs.at, runs.count * sizeof *runs.at);
    if (known != NO_ID || !may_add)
        return known == NO_ID ? NO_CONFIG : (Config)(known * table->row_size);
    Region *outer = region_enter(table->region);
    const uint32_t id = intern(&table->keys, runs.at, runs.count * sizeof *runs.at);
    const Config config = (Config)(id * table->row_size);
    const Column inner = table->runs.plan->inner_column;
    RESERVE(table->cells, table->cells.count + inner + 2);
    Cell *row = table->cells.at + table->cells.count;
    table->cells.count += inner + 2;
    for (Column column = 0; column < inner; column++)
        row[column] = (Cell){config, UNKNOWN_CELL};
    row[inner] = (Cell){config, 0};
    row[inner + 1] = (Cell){(Config)id, table_flags_of(table, runs)};
    region_enter(outer);
    return config;
}

Config table_start(ConfigTable *table, Side before) {
    if (table->starts[before] == NO_CONFIG) {
        const uint32_t run = runs_start(&table->runs, before);
        table->starts[before] = table_config(table, (IdSlice){&run, run != DEAD_RUN}, true);
    }
    return table->starts[before];
}

/* Where a new node is only moved to its place, it is made there, unless that is still in use. */
static size_t drop_moves(Instruction *code, size_t length) {
    enum { LOOK_BACK = 8 };
    size_t kept = 0;
    for (size_t i = 0; i < length; i++) {
        const Instruction move = code[i];
        bool merged = false;
        for (size_t k = kept; move.verb == DO_MOVE && k > 0 && kept - k < LOOK_BACK; k--) {
            Instruction *earlier = &code[k - 1];
            merged = earlier->verb == DO_EXTEND && earlier->target == move.source;
            earlier->target = merged ? move.target : earlier->target;
            if (earlier->source == move.source || earlier->source == move.target ||
                earlier->target == move.source || earlier->target == move.target)
                break;
        }
        if (!merged)
            code[kept++] = move;
    }
    return kept;
}

static uint32_t place_program(ConfigTable *table, Transition *transition) {
    const size_t length = drop_moves(transition->code.at, transition->code.count);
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
    const uint32_t flags = table_row_info(table, next)->action | transition->emits;
    const bool acts = transition->code.count > 0 || (flags & CELL_STOPS) != 0;
    const uint32_t action = (acts ? place_program(table, transition) * CELL_FLAGS : 0) | flags;
    table->cells.at[config / sizeof(Cell) + column] = (Cell){next, action};
    region_enter(outer);
}
