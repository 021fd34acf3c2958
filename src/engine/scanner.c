/* There are four ways to pass a byte, and all leave the same runs in the same order:
 *
 *   skip    the prefilter's vector search, while no run has passed its cut;
 *   glide   the table alone, ignoring programs, from one place where only the idle run lives to the
 *           last such place before a result;
 *   follow  the table with its programs;
 *   step    each run on its own, when configurations do not repeat enough to be worth a table, as
 *           in a long gap. It ends when only the idle run is left. */
#include "engine/scanner.h"

enum {
    SLICE = 32 * 1024, /* bytes between two polls */
    RESULT_BATCH = 256,
    REST = 8 * 1024,
    SHORTCUT_COST = 24, /* bytes that a shortcut must save to pay */
    MOST_CREDIT = 2048,
    CELL_COST = 1024, /* bytes that the table must serve to earn a new configuration */
    FREE_CONFIGURATIONS = 256,
};

Scanner *scanner_new(const Plan *plan, const Prefilter *prefilter, bool counting) {
    Scanner *scanner = NEW(Scanner);
    *scanner = (Scanner){.plan = plan,
                         .prefilter = prefilter,
                         .counting = counting,
                         .store = store_new(plan),
                         .tally = tally_new(),
                         .table = table_new(plan, prefilter),
                         .table_credit = CELL_COST * (int64_t)FREE_CONFIGURATIONS};
    return scanner;
}

static IdSlice current_runs(const Scanner *scanner) {
    return scanner->config == NO_CONFIG ? (IdSlice){scanner->runs.at, scanner->runs.count}
                                        : table_runs(&scanner->table, scanner->config);
}

static uint32_t current_flags(const Scanner *scanner) {
    return scanner->config == NO_CONFIG ? table_flags_of(&scanner->table, current_runs(scanner))
                                        : table_row_info(&scanner->table, scanner->config)->action;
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
    return region_size(scanner->table.runs.region) > current_tuning()->cache_bytes;
}

static bool table_is_full(const Scanner *scanner) {
    return region_size(scanner->table.region) > current_tuning()->table_bytes;
}

/* Fills a cell of the table, unless its target is new and has not been earned. */
static bool fill_cell(Scanner *scanner, Config config, Column column) {
    if (cache_is_full(scanner) || table_is_full(scanner))
        return false;
    ConfigTable *table = &scanner->table;
    compose(scanner, table_runs(table, config), column);
    const IdSlice runs = {scanner->transition.next.at, scanner->transition.next.count};
    const size_t known = interner_count(&table->keys);
    const Config next = table_config(table, runs, scanner->table_credit > 0 || runs.count <= 1);
    if (next == NO_CONFIG)
        return false;
    scanner->table_credit -= interner_count(&table->keys) > known ? CELL_COST : 0;
    scanner->statistics.configurations += interner_count(&table->keys) - known;
    table_fill(table, config, column, &scanner->transition, next);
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
         scanner->table_credit > CELL_COST * (int64_t)interner_count(&scanner->table.keys) * 8)) {
        table_flush(&scanner->table, &scanner->runs);
        scanner->table_credit =
            MIN(scanner->table_credit, CELL_COST * (int64_t)FREE_CONFIGURATIONS);
        scanner->statistics.flushes++;
    }
}

static void step_once(Scanner *scanner, Column column) {
    Transition *transition = &scanner->transition;
    const IdSlice runs = {scanner->runs.at, scanner->runs.count};
    if (!table_move_all(&scanner->table, runs, column, transition)) {
        flush_if_full(scanner);
        compose(scanner, runs, column);
        execute(scanner, transition->code.at, transition->code.count, scanner->position);
    }
    const Ids next = transition->next;
    transition->next = scanner->runs;
    scanner->runs = next;
}

static void step(Scanner *scanner, const Text *text, Pos until) {
    const Pos begin = scanner->position;
    size_t effort = 0;
    flush_if_full(scanner);
    do {
        const Column column = plan_column(scanner->plan, text_at(text, scanner->position));
        if (column != scanner->plan->inner_column)
            step_once(scanner, column);
        scanner->position++;
        effort += scanner->runs.count + scanner->transition.code.count;
    } while (scanner->position < until && scanner->runs.count > 1 && effort < SLICE &&
             !must_pause(scanner));
    scanner->statistics.stepped += scanner->position - begin;
    /* The table grows by one for each time that it fell short, and further if that was far. */
    scanner->table_credit += CELL_COST + 4 * (int64_t)(scanner->position - begin);
    scanner->config = table_config(&scanner->table, current_runs(scanner),
                                   (scanner->runs.count <= 1 || scanner->position == until) &&
                                       !table_is_full(scanner));
}

/* A letter costs the time of one load only if nothing else lies between two look-ups. So the
 * column's address is made first, twice, in a way that the compiler cannot fold back. */
static inline Cell look_up(const Plan *plan, const Cell *cells, size_t config,
                           const uint8_t *letter) {
    const char *next = (const char *)(cells + plan_column(plan, letter));
    const char *action = next + offsetof(Cell, action);
    __asm__("" : "+r"(next), "+r"(action));
    return (Cell){*(const Config *)(next + config), *(const uint32_t *)(action + config)};
}

/* Passes the cells that have none of the bits in `unusual`. Returns where it stopped. */
static inline const uint8_t *pass_usual(const Plan *plan, const Cell *cells, Config *config,
                                        const uint8_t *at, const uint8_t *end, uint32_t unusual,
                                        Cell *last) {
    size_t here = *config;
    /* A run that stays where it is, as inside a field, need not wait for each look-up at all. */
    for (; at < end; at++) {
        const Cell cell = look_up(plan, cells, here, at);
        if ((cell.action & unusual) != 0) {
            *last = cell;
            return at;
        }
        if (cell.next != here)
            break;
    }
    for (; at < end; at++) {
        const Cell cell = look_up(plan, cells, here, at);
        if ((cell.action & unusual) != 0) {
            *last = cell;
            break;
        }
        here = cell.next;
    }
    *config = (Config)here;
    return at;
}

/* Stops after a cell that has one of the flags in `wanted`. */
static void follow(Scanner *scanner, const Text *text, Pos until, uint32_t wanted) {
    const uint8_t *const begin = text_at(text, scanner->position);
    const uint8_t *const end = text_at(text, until);
    const uint8_t *at = begin;
    const uint32_t unusual = wanted | ~(uint32_t)(CELL_FLAGS - 1);
    Config config = scanner->config;
    bool tabled = true;
    size_t effort = 0;
    for (Cell cell = {0}; (at = pass_usual(scanner->plan, scanner->table.cells.at, &config, at, end,
                                           unusual, &cell)) < end;) {
        const uint32_t action = cell.action;
        if (action == UNKNOWN_CELL) {
            tabled = fill_cell(scanner, config, plan_column(scanner->plan, at));
            if (!tabled)
                break;
            continue;
        }
        config = cell.next;
        if (action >= CELL_FLAGS) {
            const Instruction *code = scanner->table.programs.at + action / CELL_FLAGS;
            execute(scanner, code, code[-1].target, scanner->position + (Pos)(at - begin));
            effort += code[-1].target;
        }
        at++;
        if ((action & wanted) != 0 || scanner->store.results.count >= RESULT_BATCH ||
            effort > SLICE)
            break;
    }
    scanner->config = config;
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
    Config config = scanner->config;
    Config idle_config = config;
    for (bool more = true; more;) {
        const Cell *cells = scanner->table.cells.at;
        uint32_t action = 0;
        for (; at < end; at++) {
            const Cell cell = look_up(plan, cells, config, at);
            action = cell.action;
            if ((action & CELL_STOPS) != 0)
                break;
            config = cell.next;
            /* Masks, since no processor could predict this as a branch. */
            const size_t idle = 0 - (size_t)(action / CELL_IDLE & 1);
            idle_at += (size_t)(at + 1 - idle_at) & idle;
            idle_config ^= (idle_config ^ config) & (uint32_t)idle;
        }
        more = action == UNKNOWN_CELL && fill_cell(scanner, config, plan_column(plan, at));
    }
    const Pos gain = (Pos)(idle_at - begin);
    scanner->committed = scanner->position + (Pos)(at - begin) + 1;
    scanner->position += gain;
    scanner->config = idle_config;
    scanner->statistics.glided += gain;
    scanner->table_credit += (int64_t)gain;
    account(scanner, &scanner->glide_credit, &scanner->glide_from, gain);
    if (gain < (Pos)(at - idle_at)) /* most of it must be read again */
        scanner->glide_from = MAX(scanner->glide_from, scanner->position + 4 * (Pos)(at - idle_at));
}

static void skip(Scanner *scanner, const Text *text, Pos limit) {
    const Pos from = scanner->position;
    const Span found =
        prefilter_find(scanner->prefilter, text, from, MIN(limit, from + 32 * (Pos)SLICE));
    const Pos start = found.start;
    const unsigned assertions = scanner->plan->assertions;
    if (start > from)
        restart(scanner, start,
                assertions == 0
                    ? SIDE_OTHER
                    : side_as_seen_by(assertions, side_of(text_letter_before(text, start))));
    scanner->committed = found.end + 1;
    scanner->statistics.skipped += start - from;
    if (current_tuning()->prefilter != PREFILTER_ALWAYS)
        account(scanner, &scanner->skip_credit, &scanner->skip_from, start - from);
}

/* The flag that the shortcut of the moment needs, or 0 if both rest. */
static uint32_t shortcut_flag(const Scanner *scanner) {
    if (scanner->prefilter != NULL && scanner->position >= scanner->skip_from)
        return CELL_WAITING;
    return current_tuning()->glide && scanner->position >= scanner->glide_from ? CELL_IDLE : 0;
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
        (table_cell(scanner->table.cells.at, scanner->config, end)->action != UNKNOWN_CELL ||
         fill_cell(scanner, scanner->config, end))) {
        const Cell *cell = table_cell(scanner->table.cells.at, scanner->config, end);
        const Instruction *code = scanner->table.programs.at + cell->action / CELL_FLAGS;
        execute(scanner, code, code[-1].target, scanner->position);
        scanner->config = cell->next;
        return;
    }
    if (scanner->config != NO_CONFIG)
        leave_table(scanner);
    step_once(scanner, end);
}

Pos scanner_earliest(Scanner *scanner) {
    const Pos earliest =
        scanner->counting ? NO_POS : store_collect(&scanner->store, live_registers(scanner));
    return MIN(earliest, scanner->position - MIN(scanner->position, LONGEST_DELAY));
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
