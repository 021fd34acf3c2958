/* There are four ways to pass a byte, and all leave the same runs in the same order:
 *
 *   skip    the prefilter's vector search, while no run has passed its cut;
 *   glide   the table alone, ignoring programs, from one place where only the idle run lives to the
 *           last such place before a result;
 *   follow  the table with its programs;
 *   step    each run on its own, when configurations do not repeat enough to be worth a table, as
 *           in a long gap. It ends when only the idle run is left. */
#include "engine/scanner.h"

#include "engine/tuning.h"

enum {
    SLICE = 32 * 1024, /* bytes between two polls */
    RESULT_BATCH = 256,
    REST = 8 * 1024,
    SHORTCUT_COST = 24, /* bytes that a shortcut must save to pay */
    MOST_CREDIT = 2048,
    CELL_COST = 128, /* bytes that the table must serve to earn a new configuration */
};

Scanner *scanner_new(const Plan *plan, const Prefilter *prefilter, bool counting) {
    Scanner *scanner = NEW(Scanner);
    *scanner =
        (Scanner){.plan = plan,
                  .prefilter = prefilter,
                  .counting = counting,
                  .store = store_new(variables_count(plan->automaton->variables)),
                  .tally = tally_new(),
                  .table = table_new(plan, prefilter),
                  .table_credit = CELL_COST * (1024 + 2 * (int64_t)plan->automaton->edge_count)};
    return scanner;
}

static IdSlice current_runs(const Scanner *scanner) {
    return scanner->config == NO_CONFIG ? (IdSlice){scanner->runs.at, scanner->runs.count}
                                        : table_runs(&scanner->table, scanner->config);
}

static uint32_t current_flags(const Scanner *scanner) {
    return scanner->config == NO_CONFIG
               ? table_flags_of(&scanner->table, current_runs(scanner))
               : scanner->table.flags.at[scanner->config / (uint32_t)scanner->table.row_length];
}

static size_t live_registers(const Scanner *scanner) {
    const IdSlice runs = current_runs(scanner);
    return runs.count -
           (runs.count > 0 && scanner->table.runs.states.at[runs.at[runs.count - 1]].idle);
}

static void restart(Scanner *scanner, Pos position, Side before) {
    scanner->position = position;
    scanner->config = table_start(&scanner->table, before);
}

void scanner_start(Scanner *scanner, Pos position, Side before) {
    store_drop_results(&scanner->store);
    scanner->store.nodes.count = 1;
    scanner->committed = position;
    restart(scanner, position, side_as_seen_by(scanner->plan->assertions, before));
}

static inline void execute(Scanner *scanner, const Instruction *code, size_t length, Pos position) {
    if (scanner->counting)
        tally_execute(&scanner->tally, code, length);
    else
        store_execute(&scanner->store, code, length, position);
}

static inline bool must_pause(const Scanner *scanner) {
    return scanner->store.results.count >= RESULT_BATCH ||
           scanner->store.nodes.count >= scanner->store.collect_at;
}

static void compose(Scanner *scanner, IdSlice runs, Column column) {
    Transition *transition = &scanner->transition;
    table_compose(&scanner->table, runs, column, transition);
    if (scanner->counting)
        tally_reserve(&scanner->tally, transition->register_count);
    else if (transition->register_count > scanner->store.registers.capacity)
        store_reserve(&scanner->store, 0, transition->register_count);
}

static bool cache_is_full(const Scanner *scanner) {
    return region_size(scanner->table.runs.region) > tuning.cache_bytes;
}

static bool table_is_full(const Scanner *scanner) {
    return region_size(scanner->table.region) > tuning.table_bytes;
}

/* Fills a cell of the table, unless its target is new and has not been earned. */
static bool fill_cell(Scanner *scanner, Config config, Column column) {
    if (cache_is_full(scanner) || table_is_full(scanner))
        return false;
    ConfigTable *table = &scanner->table;
    compose(scanner, table_runs(table, config), column);
    const IdSlice runs = {scanner->transition.next.at, scanner->transition.next.count};
    const size_t known = table->flags.count;
    const Config next = table_config(table, runs, scanner->table_credit > 0 || runs.count <= 1);
    if (next == NO_CONFIG)
        return false;
    scanner->table_credit -= table->flags.count > known ? CELL_COST : 0;
    scanner->statistics.configurations += table->flags.count - known;
    table_fill(table, config + column, &scanner->transition, next);
    return true;
}

static void leave_table(Scanner *scanner) {
    const IdSlice runs = current_runs(scanner);
    scanner->runs.count = 0;
    ids_append(&scanner->runs, runs.at, runs.count);
    scanner->config = NO_CONFIG;
}

/* Keeps the cache at its size, or at twice what the live runs need if that is more. */
static void flush_if_full(Scanner *scanner) {
    if ((cache_is_full(scanner) && scanner->table.runs.states.count > 2 * scanner->runs.count) ||
        (table_is_full(scanner) &&
         scanner->table_credit > CELL_COST * (int64_t)scanner->table.flags.count * 8)) {
        table_flush(&scanner->table, &scanner->runs);
        scanner->table_credit = MIN(scanner->table_credit, CELL_COST * (int64_t)4096);
        scanner->statistics.flushes++;
    }
}

static void step_once(Scanner *scanner, Column column) {
    Transition *transition = &scanner->transition;
    compose(scanner, (IdSlice){scanner->runs.at, scanner->runs.count}, column);
    execute(scanner, transition->code.at, transition->code.count, scanner->position);
    const Ids next = transition->next;
    transition->next = scanner->runs;
    scanner->runs = next;
}

static void step(Scanner *scanner, const Text *text, Pos until) {
    const Pos begin = scanner->position;
    size_t effort = 0;
    do {
        flush_if_full(scanner);
        const Column column = plan_column(scanner->plan, text_at(text, scanner->position));
        if (column != scanner->plan->inner_column)
            step_once(scanner, column);
        scanner->position++;
        effort += scanner->runs.count + scanner->transition.code.count;
    } while (scanner->position < until && scanner->runs.count > 1 && effort < SLICE &&
             !must_pause(scanner));
    scanner->statistics.stepped += scanner->position - begin;
    scanner->table_credit += (int64_t)(scanner->position - begin) / 2;
    scanner->config = table_config(&scanner->table, current_runs(scanner),
                                   scanner->runs.count <= 1 && !table_is_full(scanner));
}

/* Stops after a cell that has one of the flags in `wanted`. */
static void follow(Scanner *scanner, const Text *text, Pos until, uint32_t wanted) {
    const Plan *plan = scanner->plan;
    const uint8_t *const begin = text_at(text, scanner->position);
    const uint8_t *const end = text_at(text, until);
    const uint8_t *at = begin;
    const uint32_t *next = scanner->table.next.at;
    const uint32_t *actions = scanner->table.actions.at;
    const uint32_t unusual = wanted | ~(uint32_t)(CELL_FLAGS - 1);
    uint32_t config = scanner->config;
    bool tabled = true;
    for (size_t effort = 0; at < end;) {
        const Column column = plan_column(plan, at);
        const uint32_t action = actions[config + column];
        if ((action & unusual) == 0) {
            config = next[config + column];
            at++;
            continue;
        }
        if (action == UNKNOWN_CELL) {
            if (!(tabled = fill_cell(scanner, (Config)config, column)))
                break;
            next = scanner->table.next.at;
            actions = scanner->table.actions.at;
            continue;
        }
        if (action >= CELL_FLAGS) {
            const Instruction *code = scanner->table.programs.at + action / CELL_FLAGS;
            execute(scanner, code, code[-1].target, scanner->position + (Pos)(at - begin));
            effort += code[-1].target;
        }
        config = next[config + column];
        at++;
        if ((action & wanted) != 0 || must_pause(scanner) || effort > 8 * (size_t)SLICE)
            break;
    }
    scanner->config = (Config)config;
    scanner->position += (Pos)(at - begin);
    scanner->statistics.followed += (uint64_t)(at - begin);
    scanner->table_credit += at - begin;
    if (!tabled)
        leave_table(scanner);
}

/* Charges a shortcut that saved `gain` bytes, and lets it rest if it has not been paying. */
static void account(const Scanner *scanner, int64_t *credit, Pos *resume, Pos gain) {
    *credit = MIN(*credit + (int64_t)gain - SHORTCUT_COST, MOST_CREDIT);
    if (*credit < -MOST_CREDIT / 8) {
        *credit = 0;
        *resume = scanner->position + REST;
    }
}

static void glide(Scanner *scanner, const Text *text, Pos until) {
    const Plan *plan = scanner->plan;
    const uint8_t *const begin = text_at(text, scanner->position);
    const uint8_t *const end = text_at(text, until);
    const uint8_t *at = begin;
    const uint8_t *idle_at = begin;
    uint32_t config = scanner->config;
    uint32_t idle_config = config;
    for (bool more = true; more;) {
        const uint32_t *next = scanner->table.next.at;
        const uint32_t *actions = scanner->table.actions.at;
        Column column = 0;
        for (; at < end; at++) {
            column = plan_column(plan, at);
            const uint32_t action = actions[config + column];
            if ((action & CELL_STOPS) != 0)
                break;
            config = next[config + column];
            /* Masks, since no processor could predict this as a branch. */
            const size_t idle = 0 - (size_t)(action / CELL_IDLE & 1);
            idle_at += (size_t)(at + 1 - idle_at) & idle;
            idle_config ^= (idle_config ^ config) & (uint32_t)idle;
        }
        more = at < end && actions[config + column] == UNKNOWN_CELL &&
               fill_cell(scanner, (Config)config, column);
    }
    const Pos gain = (Pos)(idle_at - begin);
    scanner->committed = scanner->position + (Pos)(at - begin) + 1;
    scanner->position += gain;
    scanner->config = (Config)idle_config;
    scanner->statistics.glided += gain;
    scanner->table_credit += (int64_t)gain;
    account(scanner, &scanner->glide_credit, &scanner->glide_from, gain);
    if (gain < (Pos)(at - idle_at)) /* most of it must be read again */
        scanner->glide_from = MAX(scanner->glide_from, scanner->position + 4 * (Pos)(at - idle_at));
}

static void skip(Scanner *scanner, const Text *text, Pos limit) {
    const Pos from = scanner->position;
    const uint8_t *begin = text_at(text, from);
    const uint8_t *end = text_at(text, MIN(limit, from + 32 * (Pos)SLICE));
    const Pos found = from + (Pos)(pattern_find(&scanner->prefilter->pattern, begin, end) - begin);
    const Pos start = prefilter_restart(scanner->prefilter, text, from, found);
    const unsigned assertions = scanner->plan->assertions;
    if (start > from)
        restart(scanner, start,
                assertions == 0
                    ? SIDE_OTHER
                    : side_as_seen_by(assertions, side_of(text_letter_before(text, start))));
    scanner->committed = found + 1;
    scanner->statistics.skipped += start - from;
    if (tuning.prefilter != PREFILTER_ALWAYS)
        account(scanner, &scanner->skip_credit, &scanner->skip_from, start - from);
}

/* The flag that the shortcut of the moment needs, or 0 if both rest. */
static uint32_t shortcut_flag(const Scanner *scanner) {
    if (scanner->prefilter != NULL && scanner->position >= scanner->skip_from)
        return CELL_WAITING;
    return tuning.glide && scanner->position >= scanner->glide_from ? CELL_IDLE : 0;
}

void scanner_advance(Scanner *scanner, const Text *text, Pos limit) {
    while (scanner->position < limit && scanner->store.results.count < RESULT_BATCH) {
        task_poll();
        if (scanner->store.nodes.count >= scanner->store.collect_at) {
            if (scanner->store.results.count > 0)
                return;
            store_collect(&scanner->store, live_registers(scanner));
        }
        const uint32_t flags = current_flags(scanner);
        if ((flags & CELL_STOPS) != 0) { /* no run is left */
            scanner->statistics.skipped += limit - scanner->position;
            scanner->position = limit;
            return;
        }
        const uint32_t shortcut =
            scanner->position < scanner->committed ? 0 : shortcut_flag(scanner);
        if ((flags & shortcut) == CELL_WAITING)
            skip(scanner, text, limit);
        else if ((flags & shortcut) == CELL_IDLE && scanner->config != NO_CONFIG &&
                 limit - scanner->position > 128)
            glide(scanner, text, MIN(limit, scanner->position + SLICE));
        const bool committed = scanner->position < scanner->committed;
        const Pos until = MIN(limit, committed ? scanner->committed : scanner->position + REST);
        if (scanner->position < until && scanner->config != NO_CONFIG)
            follow(scanner, text, until,
                   committed || limit - scanner->position <= 128 ? 0 : shortcut);
        if (scanner->position < until && scanner->config == NO_CONFIG)
            step(scanner, text, MIN(limit, scanner->position + REST));
    }
}

void scanner_finish(Scanner *scanner) {
    const Column end = scanner->plan->end_column;
    if (scanner->config != NO_CONFIG &&
        (scanner->table.actions.at[scanner->config + end] != UNKNOWN_CELL ||
         fill_cell(scanner, scanner->config, end))) {
        const Instruction *code = scanner->table.programs.at +
                                  scanner->table.actions.at[scanner->config + end] / CELL_FLAGS;
        execute(scanner, code, code[-1].target, scanner->position);
        scanner->config = (Config)scanner->table.next.at[scanner->config + end];
        return;
    }
    if (scanner->config != NO_CONFIG)
        leave_table(scanner);
    step_once(scanner, end);
}

Pos scanner_earliest(Scanner *scanner) {
    const Pos earliest =
        scanner->counting ? NO_POS : store_collect(&scanner->store, live_registers(scanner));
    return MIN(earliest, scanner->position);
}

bool scanner_describe(const Scanner *scanner, Ids *out) {
    enum { LONGEST = 16 * 1024 };
    const IdSlice runs = current_runs(scanner);
    out->count = 0;
    for (uint32_t i = 0; i < runs.count; i++) {
        const IdSlice key = runs_key(&scanner->table.runs, (RunState)runs.at[i]);
        PUSH(*out, (uint32_t)key.count);
        ids_append(out, key.at, key.count);
        if (i == live_registers(scanner))
            break;
        if (scanner->counting)
            tally_describe(&scanner->tally, i + 1, out);
        else if (!store_describe(&scanner->store, scanner->store.registers.at[i + 1], out, LONGEST))
            return false;
    }
    return true;
}
