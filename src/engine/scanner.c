/* The fast engine's pass over a document: it moves a configuration over the bytes, each stretch in
 * the cheapest of four ways.
 *
 * What is moved. Every partial mapping is in one state of a lazily determinised automaton (dfa.h).
 * A configuration is the list of the states that hold any, and each has a register with its set of
 * partial mappings, or with their number. The empty mapping is in the "idle" state, which comes
 * last and needs no register. A letter takes a configuration to the next one, and runs a short
 * program on the registers, which extends, unites and emits sets (transition.h). Doing that for
 * every letter, and once more for the end of the document, gives every mapping once. A letter's
 * first byte makes the whole move; its other bytes have the "inner" column, which changes nothing.
 *
 * The four ways, from the plainest to the fastest:
 *
 *   step    Composes the transition from the steps of the single states, for each letter anew. It
 *           is for where configurations hardly repeat, as in a wide gap.
 *   follow  Looks the transition up in a table of configurations (table.h), and runs its program.
 *   glide   Looks transitions up, but runs no program. It starts where only the idle state lives,
 *           goes on until a transition would emit, and then backs up to the last place where only
 *           the idle state lived.
 *   skip    Lets the prefilter search with vector instructions for bytes that every match has, and
 *           starts afresh a little before them.
 *
 * Why all four give the same results in the same order. The table only remembers what stepping
 * composes, so following is stepping. Between the two ends of a glide nothing is emitted, and at
 * both no register is in use; so the programs that it leaves out had no effect. A skip starts only
 * while all states are "waiting": none has read past the cut, a state of the automaton that every
 * match passes. The prefilter finds the next place where the bytes after the cut could be, and goes
 * back from there over the bytes that a match can have before the cut. Whatever began earlier
 * cannot match, so it may be dropped; and if that bound is not beyond the scanner's position,
 * nothing is skipped or dropped. The credits and rests in this file only choose among the ways, so
 * they affect nothing but speed.
 *
 * Memory. The DFA and the table are caches, and are emptied when they are full. Registers that grow
 * large are forgotten for the time being, and their text is read again if they turn out to be
 * results (forgetting.h). Neither changes a result.
 *
 * An example: .* x{[a-z]+} "@" .* on `ab cd@e`, with no prefilter, and supposing it were long
 * enough for a glide. At 0 only the idle state lives, so the scanner glides. x opens at `a` and at
 * `b`, but no node is made for that, and after the space only the idle state is left. The glide
 * goes on, and stops at the transition that would emit. It backs up to 3, and the scanner is
 * committed to following from there through that transition, which gives x = `cd` and x = `d`. With
 * a prefilter for `@`, a skip would find 5, reach back over the letters to 3, and go on in the same
 * way. */
#include "engine/scanner.h"

#include "engine/wrapped.h"

enum {
    /* The bytes, or instructions, after which a loop returns so that Ctrl-C is noticed. A skip is
     * so much faster that it may go further. */
    SLICE = 32 * 1024,
    SKIP_SLICE = 32 * SLICE,
    BYTES_BETWEEN_POLLS = 4096,
    /* So many emitted sets are gathered before the caller gets them. */
    RESULT_BATCH = 256,

    /* What it costs to try a shortcut, in bytes that following would pass in that time. */
    SHORTCUT_COST = 24,
    /* Credit is bounded both ways, so that a change in the text is soon noticed. */
    MOST_CREDIT = 2048,
    MOST_DEBT = 256,
    /* The bytes for which a shortcut rests, and after which the way is chosen anew in any case. */
    REST = 8 * 1024,
    SHORTEST_GLIDE = 128,

    /* The bytes that the table must serve to earn a new row, after some that are free. This keeps
     * it from filling with configurations that never come again. */
    ROW_COST = 1024,
    FIRST_TABLE_CREDIT = 256 * ROW_COST,
    /* A stepped byte earns more than a served one, as the table might have saved more there. */
    STEPPED_BYTE_CREDIT = 4,

    /* Where programs are closer together than so many bytes, they are run in batches. */
    DENSE_SPACING = 8,
    MOST_DENSITY = 512,
    DENSE_BYTES = 256,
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

Scanner *scanner_new(const Plan *plan, const Prefilter *prefilter, bool counting, size_t bytes) {
    const Tuning *tuning = current_tuning();
    /* Each of the two caches may double just before it is found to be full. */
    const size_t cache_share = bytes / 5;
    /* A store has room for about ten times the nodes that may survive its collections. */
    const size_t store_bytes = MIN(tuning->cache_bytes, bytes / 4 / 10);
    const size_t dfa_bytes = tuning->cache_bytes * usual_caches_needed(plan);
    Scanner *scanner = NEW(Scanner);
    *scanner = (Scanner){.plan = plan,
                         .prefilter = prefilter,
                         .counting = counting,
                         .store = store_new(plan),
                         .tally = tally_new(),
                         .forgetting = {.most_nodes = store_bytes / sizeof(StoreNode)},
                         .table = table_new(wrapped_dfa_new(plan, prefilter)),
                         .most_dfa_bytes = MIN(dfa_bytes, cache_share),
                         .most_table_bytes = MIN(tuning->table_bytes, cache_share),
                         .table_credit = FIRST_TABLE_CREDIT,
                         .skipping = {.enabled = prefilter != NULL},
                         .gliding = {.enabled = tuning->glide},
                         .always_skips = tuning->prefilter == PREFILTER_ALWAYS};
    return scanner;
}

/* ---- The configuration and its registers ---- */

static bool is_in_table(const Scanner *scanner) {
    return scanner->config != NO_CONFIG;
}

static IdSlice live_states(const Scanner *scanner) {
    if (is_in_table(scanner))
        return table_states(&scanner->table, scanner->config);
    return (IdSlice){scanner->states.at, scanner->states.count};
}

static size_t live_registers(const Scanner *scanner) {
    return configuration_registers(scanner->table.dfa, live_states(scanner));
}

/* CELL_IDLE and CELL_WAITING if they hold now, and CELL_STOPS if no state is left. */
static uint32_t current_flags(const Scanner *scanner) {
    if (is_in_table(scanner))
        return table_label(&scanner->table, scanner->config).flags;
    return table_flags_of(&scanner->table, live_states(scanner));
}

static void leave_table(Scanner *scanner) {
    const IdSlice states = live_states(scanner);
    scanner->states.count = 0;
    ids_append(&scanner->states, states.at, states.count);
    scanner->config = NO_CONFIG;
}

/* Only the idle state lives afterwards. */
static void restart(Scanner *scanner, Pos position, Side before) {
    scanner->position = position;
    scanner->config = table_start(&scanner->table, before);
}

void scanner_start(Scanner *scanner, Pos position, Side before) {
    store_clear(&scanner->store);
    forgetting_reset(&scanner->forgetting, position);
    scanner->committed = position;
    restart(scanner, position, before);
}

static inline void execute(Scanner *scanner, const Instruction *code, size_t length, Pos position) {
    if (scanner->counting && scanner->reservoir != NULL)
        reservoir_execute(scanner->reservoir, code, length, position);
    else if (scanner->counting)
        tally_execute(&scanner->tally, code, length);
    else if (has_forgotten(&scanner->forgetting))
        forgetting_execute(&scanner->forgetting, &scanner->store, code, length, position);
    else
        store_execute(&scanner->store, code, length, position);
}

/* Fills `scanner->transition`, and makes sure that there are registers enough to run it. */
static void compose(Scanner *scanner, IdSlice states, Column column) {
    Transition *transition = &scanner->transition;
    transition_compose(transition, scanner->table.dfa, states, column);
    if (scanner->reservoir != NULL)
        reservoir_reserve(scanner->reservoir, transition->register_count);
    else if (scanner->counting)
        tally_reserve(&scanner->tally, transition->register_count);
    else if (transition->register_count > scanner->store.registers.capacity)
        store_reserve(&scanner->store, 0, transition->register_count);
}

/* A poll costs as much as a short line, so there is one only after many bytes or much work. */
static void poll_here(Scanner *scanner) {
    scanner->polled_at = scanner->position;
    task_poll();
}

static inline bool batch_is_full(const Scanner *scanner) {
    return scanner->store.results.count >= RESULT_BATCH;
}

static inline bool collection_is_due(const Scanner *scanner) {
    return scanner->store.nodes.count >= scanner->store.collect_at;
}

/* Frees the nodes of mappings that have died, and if many are left, forgets some for the time
 * being. Returns the earliest position that any of the living has. */
static Pos collect(Scanner *scanner) {
    return forgetting_collect(&scanner->forgetting, &scanner->store, scanner->position,
                              live_states(scanner), live_registers(scanner));
}

/* ---- The caches ---- */

static bool dfa_is_full(const Scanner *scanner) {
    return dfa_size(scanner->table.dfa) > scanner->most_dfa_bytes;
}

static bool table_is_full(const Scanner *scanner) {
    return region_size(scanner->table.region) > scanner->most_table_bytes;
}

/* Says false if there is no room, or if the cell leads to a new row that has not been earned. A
 * configuration of one state is always worth a row, since shortcuts start from those. */
static bool fill_cell(Scanner *scanner, Config config, Column column) {
    if (dfa_is_full(scanner) || table_is_full(scanner))
        return false;
    ConfigTable *table = &scanner->table;
    compose(scanner, table_states(table, config), column);
    const IdSlice states = {scanner->transition.next.at, scanner->transition.next.count};
    const size_t rows_before = interner_count(&table->keys);
    const Config next = table_config(table, states, scanner->table_credit > 0 || states.count <= 1);
    if (next == NO_CONFIG)
        return false;
    if (interner_count(&table->keys) > rows_before) {
        scanner->table_credit -= ROW_COST;
        scanner->statistics.configurations++;
    }
    table_fill(table, config, column, &scanner->transition, next);
    return true;
}

/* Empties a cache if that is likely to help: the DFA if it is full and most of its states are not
 * alive, and the table if it is full and has earned its rows many times over, so that new rows are
 * likely to pay too. The scanner must be out of the table, whose rows go in either case. */
static void flush_if_full(Scanner *scanner) {
    enum { TIMES_EARNED = 8 };
    COSTLY_INVARIANT(!is_in_table(scanner));
    Dfa *dfa = scanner->table.dfa;
    const bool flushes_dfa = dfa->states.count > 2 * scanner->states.count && dfa_is_full(scanner);
    const int64_t cost_of_rows = ROW_COST * (int64_t)interner_count(&scanner->table.keys);
    const bool has_paid = scanner->table_credit > TIMES_EARNED * cost_of_rows;
    if (!flushes_dfa && !(has_paid && table_is_full(scanner)))
        return;
    table_clear(&scanner->table);
    if (flushes_dfa)
        dfa_flush(dfa, &scanner->states, &scanner->forgetting.checkpoint.states);
    scanner->table_credit = MIN(scanner->table_credit, FIRST_TABLE_CREDIT);
    scanner->statistics.flushes++;
}

/* ---- Stepping ---- */

static void step_once(Scanner *scanner, Column column) {
    Transition *transition = &scanner->transition;
    const IdSlice states = {scanner->states.at, scanner->states.count};
    if (!transition_move_all(transition, scanner->table.dfa, states, column)) {
        flush_if_full(scanner); /* this renumbers `states` in place */
        compose(scanner, states, column);
        execute(scanner, transition->code.at, transition->code.count, scanner->position);
    }
    const Ids next = transition->next;
    transition->next = scanner->states; /* its memory is used again */
    scanner->states = next;
}

/* Passes at least one byte, and goes on until one state is left, `until` is reached, or something
 * else is due. Then it returns to the table if it can. */
static void step(Scanner *scanner, const Text *text, Pos until) {
    const Pos begin = scanner->position;
    size_t effort = 0;
    flush_if_full(scanner);
    do {
        const Column column = plan_column(scanner->plan, text_at(text, scanner->position));
        if (column != scanner->plan->inner_column)
            step_once(scanner, column);
        scanner->position++;
        effort += scanner->states.count + scanner->transition.code.count;
    } while (scanner->position < until && scanner->states.count > 1 && effort < SLICE &&
             !batch_is_full(scanner) && !collection_is_due(scanner));
    poll_here(scanner);
    const Pos passed = scanner->position - begin;
    scanner->statistics.stepped += passed;
    /* The table lacked a row, so it is granted one; and more, the longer the stepping lasted. */
    scanner->table_credit += ROW_COST + STEPPED_BYTE_CREDIT * (int64_t)passed;
    const bool worth_a_row = scanner->states.count <= 1 || scanner->position == until;
    scanner->config =
        table_config(&scanner->table, live_states(scanner), worth_a_row && !table_is_full(scanner));
}

/* ---- Following ---- */

/* The cell for the letter that starts at a byte, in the row at the offset `config`.
 *
 * Each look-up waits for the one before, so a letter costs the time of one load only if nothing
 * else lies between them. The addresses of the column's two fields do not depend on the row, so
 * they are made first. The empty assembly keeps the compiler from adding the row any earlier. */
static inline Cell look_up(const Plan *plan, const Cell *cells, size_t config,
                           const uint8_t *letter) {
    const char *next = (const char *)(cells + plan_column(plan, letter));
    const char *action = next + offsetof(Cell, action);
    __asm__("" : "+r"(next), "+r"(action));
    return (Cell){*(const Config *)(next + config), *(const uint32_t *)(action + config)};
}

/* Moves `config` over the bytes whose actions have none of the bits in `unusual`. Returns where it
 * stopped; if that is before `end`, then `*last` is the cell there, which has not been taken. */
static inline const uint8_t *pass_usual(const Plan *plan, const Cell *cells, Config *config,
                                        const uint8_t *at, const uint8_t *end, uint32_t unusual,
                                        Cell *last) {
    size_t here = *config;
    /* While the row stays the same, as inside a field, no look-up waits for another at all. */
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

/* A cell that has been passed, and whose program has not been run yet. */
typedef struct {
    const uint8_t *at;
    uint32_t action;
} DueProgram;

/* One stretch of following. */
typedef struct {
    const uint8_t *begin; /* the byte at the scanner's position */
    const uint8_t *at, *end;
    Config config;
    size_t programs, instructions;
} Following;

static inline void run_program(Scanner *scanner, Following *way, DueProgram due) {
    const CellProgram program = action_program(&scanner->table, due.action);
    execute(scanner, program.code, program.length, scanner->position + (Pos)(due.at - way->begin));
    way->programs++;
    way->instructions += program.length;
}

/* Like pass_usual() for a short way, but only an unfilled cell stops it. Where fields are short,
 * leaving the loop at the end of each is a branch that cannot be predicted, and costs more than the
 * field. So every cell is noted, and the next note overwrites it unless it has a program. The
 * programs are run afterwards, in order; no look-up depends on them. */
static inline void pass_densely(Scanner *scanner, Following *way, Cell *last) {
    DueProgram notes[DENSE_BYTES];
    DueProgram *note = notes;
    const Plan *plan = scanner->plan;
    const Cell *cells = scanner->table.cells.at;
    const uint8_t *at = way->at;
    const uint8_t *const end = at + MIN(way->end - at, DENSE_BYTES);
    size_t config = way->config;
    for (; at < end; at++) {
        const Cell cell = look_up(plan, cells, config, at);
        if (cell.action == UNKNOWN_ACTION) {
            *last = cell;
            break;
        }
        *note = (DueProgram){at, cell.action};
        note += action_has_program(cell.action) ? 1 : 0;
        config = cell.next;
    }
    way->at = at;
    way->config = (Config)config;
    for (const DueProgram *due = notes; due < note; due++)
        run_program(scanner, way, *due);
}

/* Goes on towards `until`, but stops after a cell that has the flag `wanted`, where a shortcut can
 * start. At a cell that cannot be filled it leaves the table. */
static void follow(Scanner *scanner, const Text *text, Pos until, uint32_t wanted) {
    const uint8_t *const begin = text_at(text, scanner->position);
    Following way = {begin, begin, text_at(text, until), scanner->config, .programs = 0};
    /* A shortcut is wanted where matches are rare, and then the next stop is near anyway. */
    const bool is_dense = scanner->density > 0 && wanted == 0;
    bool stays_in_table = true;
    while (way.at < way.end && stays_in_table) {
        Cell cell = {.action = 0}; /* the unusual one that is next, if there is one */
        if (is_dense)
            pass_densely(scanner, &way, &cell);
        else
            way.at = pass_usual(scanner->plan, scanner->table.cells.at, &way.config, way.at,
                                way.end, wanted | CELL_PROGRAM_MASK, &cell);
        if (cell.action == UNKNOWN_ACTION) {
            stays_in_table = fill_cell(scanner, way.config, plan_column(scanner->plan, way.at));
            continue;
        }
        if (cell.action != 0) {
            if (action_has_program(cell.action))
                run_program(scanner, &way, (DueProgram){way.at, cell.action});
            way.config = cell.next;
            way.at++;
        }
        if ((cell.action & wanted) != 0 || batch_is_full(scanner) || way.instructions > SLICE)
            break;
    }
    const int64_t passed = way.at - begin;
    const int64_t density = scanner->density + DENSE_SPACING * (int64_t)way.programs - passed;
    scanner->density = MAX(-MOST_DENSITY, MIN(density, MOST_DENSITY));
    scanner->config = way.config;
    scanner->position += (Pos)passed;
    scanner->statistics.followed += (uint64_t)passed;
    scanner->table_credit += passed;
    if (way.instructions > SLICE)
        poll_here(scanner);
    if (!stays_in_table)
        leave_table(scanner);
}

/* ---- The two shortcuts ---- */

/* Books a try that saved `gain` bytes, and lets the shortcut rest if it has run into debt. */
static void account(Shortcut *shortcut, Pos position, Pos gain) {
    shortcut->credit = MIN(shortcut->credit + (int64_t)gain - SHORTCUT_COST, MOST_CREDIT);
    if (shortcut->credit < -MOST_DEBT) {
        shortcut->credit = 0;
        shortcut->rests_until = position + REST;
    }
}

/* All ones if only the idle state is left after the cell, and otherwise zero. */
static inline size_t idle_mask(uint32_t action) {
    return 0 - (size_t)(action / CELL_IDLE & 1);
}

static void glide(Scanner *scanner, const Text *text, Pos until) {
    COSTLY_INVARIANT(live_registers(scanner) == 0);
    const Plan *plan = scanner->plan;
    const uint8_t *const begin = text_at(text, scanner->position);
    const uint8_t *const end = text_at(text, until);
    const uint8_t *at = begin;
    Config config = scanner->config;
    /* The last place where only the idle state lived. Which state that is can depend on the
     * letter before, but there is only one at a time. */
    const uint8_t *idle_at = begin;
    Config idle_config = config;
    uint32_t action;
    do {
        const Cell *cells = scanner->table.cells.at;
        for (action = 0; at < end; at++) {
            const Cell cell = look_up(plan, cells, config, at);
            action = cell.action;
            if ((action & CELL_STOPS) != 0) /* it emits, leaves no state, or is not filled yet */
                break;
            config = cell.next;
            /* "If idle, then idle_at = at + 1 and idle_config = config", without a branch, since
             * no processor could predict it. */
            const size_t idle = idle_mask(action);
            idle_at += (size_t)(at + 1 - idle_at) & idle;
            idle_config ^= (idle_config ^ config) & (uint32_t)idle;
        }
    } while (action == UNKNOWN_ACTION && fill_cell(scanner, config, plan_column(plan, at)));

    const Pos gain = (Pos)(idle_at - begin);
    const Pos read_in_vain = (Pos)(at - idle_at);
    scanner->committed = scanner->position + gain + read_in_vain + 1;
    scanner->position += gain;
    scanner->config = idle_config;
    scanner->statistics.glided += gain;
    scanner->table_credit += (int64_t)gain;
    account(&scanner->gliding, scanner->position, gain);
    /* If matches are long, gliding reads most bytes twice. This bounds that to a quarter. */
    if (read_in_vain > gain)
        scanner->gliding.rests_until =
            MAX(scanner->gliding.rests_until, scanner->position + 4 * read_in_vain);
}

static void skip(Scanner *scanner, const Text *text, Pos limit) {
    const Pos from = scanner->position;
    const Sighting sighting =
        prefilter_find(scanner->prefilter, text, from, MIN(limit, from + SKIP_SLICE));
    if (sighting.restart > from) {
        Side before = SIDE_OTHER;
        if (scanner->plan->assertions != 0)
            before = side_of(text_letter_before(text, sighting.restart));
        restart(scanner, sighting.restart, before);
    }
    scanner->committed = sighting.cut + 1;
    scanner->statistics.skipped += sighting.restart - from;
    if (!scanner->always_skips)
        account(&scanner->skipping, scanner->position, sighting.restart - from);
}

/* ---- Choosing the way ---- */

static bool is_awake(const Shortcut *shortcut, Pos position) {
    return shortcut->enabled && position >= shortcut->rests_until;
}

/* The flag that a configuration needs for the best shortcut that may be tried now, or 0. */
static uint32_t shortcut_flag(const Scanner *scanner) {
    if (scanner->position < scanner->committed)
        return 0;
    if (is_awake(&scanner->skipping, scanner->position))
        return CELL_WAITING;
    if (is_awake(&scanner->gliding, scanner->position))
        return CELL_IDLE;
    return 0;
}

/* One round: a shortcut if one applies, then the table, then steps if the table gave out. It may
 * end at any byte, as the configuration after a letter's first byte is that after the letter. */
static void pass_stretch(Scanner *scanner, const Text *text, Pos limit, uint32_t flags) {
    uint32_t wanted = shortcut_flag(scanner);
    if ((flags & wanted) == CELL_WAITING)
        skip(scanner, text, limit);
    else if ((flags & wanted) == CELL_IDLE && is_in_table(scanner) &&
             limit - scanner->position > SHORTEST_GLIDE)
        glide(scanner, text, MIN(limit, scanner->position + SLICE));

    Pos until = MIN(limit, scanner->position + REST);
    if (scanner->position < scanner->committed) {
        until = MIN(limit, scanner->committed);
        wanted = 0;
    } else if (limit - scanner->position <= SHORTEST_GLIDE) {
        wanted = 0;
    }
    if (scanner->position < until && is_in_table(scanner))
        follow(scanner, text, until, wanted);
    if (scanner->position < until && !is_in_table(scanner))
        step(scanner, text, MIN(limit, scanner->position + REST));
}

void scanner_advance(Scanner *scanner, const Text *text, Pos limit) {
    while (scanner->position < limit && !batch_is_full(scanner) && !scanner_must_go_back(scanner)) {
        if (scanner->position - scanner->polled_at >= BYTES_BETWEEN_POLLS)
            poll_here(scanner);
        if (collection_is_due(scanner)) {
            if (scanner->store.results.count > 0) /* their nodes must be read before they move */
                return;
            collect(scanner);
        }
        const uint32_t flags = current_flags(scanner);
        if ((flags & CELL_STOPS) != 0) { /* no state is left, so nothing more can match */
            scanner->statistics.skipped += limit - scanner->position;
            scanner->position = limit;
            return;
        }
        pass_stretch(scanner, text, limit, flags);
    }
}

/* The end is one more column. By lines there are as many ends as lines, so the table serves it. */
void scanner_finish(Scanner *scanner) {
    const Column end = scanner->plan->end_column;
    const ConfigTable *table = &scanner->table;
    if (is_in_table(scanner) && table_cell(table, scanner->config, end).action == UNKNOWN_ACTION &&
        !fill_cell(scanner, scanner->config, end))
        leave_table(scanner);
    if (!is_in_table(scanner)) {
        step_once(scanner, end);
        return;
    }
    const Cell cell = table_cell(table, scanner->config, end);
    const CellProgram program = action_program(table, cell.action);
    execute(scanner, program.code, program.length, scanner->position);
    scanner->config = cell.next;
}

void scanner_go_back(Scanner *scanner) {
    scanner->config = NO_CONFIG;
    scanner->position = forgetting_go_back(&scanner->forgetting, &scanner->store, scanner->position,
                                           &scanner->states);
    scanner->committed = scanner->position;
    scanner->statistics.rereadings++;
}

/* ---- For a caller that streams, or scans on several threads ---- */

/* Gives the results that a letter would, without moving on. A program changes only registers, and
 * the links after the ends of their lists. Those links are no part of any list, so putting the
 * registers back undoes it. */
void scanner_rehearse(Scanner *scanner, Column column) {
    INVARIANT(!scanner->counting && scanner->store.results.count == 0);
    const Transition *transition = &scanner->transition;
    compose(scanner, live_states(scanner), column);
    if (!transition->emits)
        return;
    Store *store = &scanner->store;
    store_reserve(store, transition->code.count, 0); /* so it does not grow in scratch memory */
    const Scratch scratch = scratch_begin();
    const size_t count = live_registers(scanner) + 1;
    const NodeList *registers = duplicate(store->registers.at, count, sizeof(NodeList));
    const Forgetting forgetting = scanner->forgetting;
    execute(scanner, transition->code.at, transition->code.count, scanner->position);
    scanner->forgetting = forgetting;
    for (size_t i = 0; i < count; i++)
        store->registers.at[i] = registers[i];
    scratch_end(scratch);
}

/* The plan does some operations a fixed number of bytes late, and dates them back (delay.c). So one
 * that is still to come may lie as much as LONGEST_DELAY before this position. */
Pos scanner_earliest(Scanner *scanner) {
    const Pos of_operations_to_come = scanner->position - MIN(scanner->position, LONGEST_DELAY);
    if (scanner->counting)
        return of_operations_to_come;
    const Pos of_operations_done = collect(scanner);
    return MIN(of_operations_done, of_operations_to_come);
}

/* Two threads compare these descriptions to check where one has guessed its start. */
bool scanner_describe(const Scanner *scanner, Ids *out) {
    enum { MOST_WORDS = 16 * 1024 };
    const Dfa *dfa = scanner->table.dfa;
    const Store *store = &scanner->store;
    if (has_forgotten(&scanner->forgetting))
        return false;
    const IdSlice states = live_states(scanner);
    for (uint32_t i = 0; i < states.count; i++) {
        dfa->kind->describe(dfa, (DfaState)states.at[i], out);
        if (dfa->states.at[states.at[i]].idle)
            continue;
        if (scanner->counting)
            tally_describe(&scanner->tally, i + 1, out);
        else if (!store_describe(store, store->registers.at[i + 1], out, MOST_WORDS))
            return false;
    }
    return true;
}
