/* The fast engine's pass over a document: it moves a configuration over the bytes, each stretch in
 * the cheapest of three ways.
 *
 * What is moved. Every partial mapping is in one state of a lazily determinised automaton (dfa.h).
 * A configuration is the list of the states that hold any, and each has a register with its set of
 * partial mappings, or with their number. The empty mapping is in the "idle" state, which comes
 * last and needs no register. A letter takes a configuration to the next one, and runs a short
 * program on the registers, which extends, unites and emits sets (transition.h). Doing that for
 * every letter, and once more for the end of the document, gives every mapping once. A letter's
 * first byte makes the whole move; its other bytes have the "inner" column, which changes nothing.
 *
 * The three ways, from the plainest to the fastest:
 *
 *   step    Composes the transition from the steps of the single states, for each letter anew. It
 *           is for where configurations hardly repeat, as in a wide gap.
 *   follow  Looks transitions up in a table of configurations (table.h), and runs their programs
 *           afterwards (agenda.h). A long stretch is followed in four lanes at once, and its
 *           programs that lead to no result are left out (lanes.h).
 *   skip    Lets the prefilter search with vector instructions for bytes that every match has, and
 *           starts afresh a little before them.
 *
 * Why all give the same results in the same order. The table only remembers what stepping composes,
 * so following is stepping. A skip starts only while all states are "waiting": none has read past
 * the cut, a state of the automaton that every match passes. The prefilter finds the next place
 * where the bytes after the cut could be, and goes back from there over the bytes that a match can
 * have before the cut. Whatever began earlier cannot match, so it may be dropped; and if that bound
 * is not beyond the scanner's position, nothing is skipped or dropped. If each line is a document,
 * a skip goes from the start of a line to the start of the first that has those bytes. The credits
 * and rests in this file only choose among the ways, so they affect nothing but speed.
 *
 * Memory. The DFA and the table are caches, and are emptied when they are full (caches.h).
 * Registers that grow large are forgotten for the time being, and their text is read again if they
 * turn out to be results (forgetting.h). Neither changes a result.
 *
 * An example: .* x{[a-z]+} "@" .* on `ab cd@e`. On the agenda of following it are the programs that
 * open x at `a`, `b`, `c` and `d`, and the one that closes x and emits, which gives x = `cd` and
 * x = `d`. No register is in use at `c`, and nothing is emitted before that, so the first two can
 * be left out. With a prefilter for `@`, a skip would find 5, reach back over the letters to 3, and
 * follow from there. */
#include "engine/scanner.h"

#include "engine/episodes.h"
#include "engine/lanes.h"

enum {
    /* The bytes, or instructions, after which a loop returns so that Ctrl-C is noticed. A skip is
     * so much faster that it may go further. */
    SLICE = 32 * 1024,
    SKIP_SLICE = 32 * SLICE,
    /* So many emitted sets are gathered before the caller gets them. */
    RESULT_BATCH = 32,
    SHORTEST_STRETCH = 64,
    LONGEST_STRETCH = 8 * 1024,

    /* Costs, in bytes that four lanes pass in that time: of trying a skip, and of a byte that is
     * passed in one lane, beyond what it would have cost in four. */
    SKIP_COST = 40,
    SLOW_BYTE_COST = 2,
    /* Credit is bounded both ways, so that a change in the text is soon noticed. */
    MOST_CREDIT = 8192,
    MOST_DEBT = 1024,
    /* The bytes for which a shortcut rests. That doubles for as long as it does not pay. */
    SHORTEST_REST = 8 * 1024,
    LONGEST_REST = 256 * 1024,
};

Scanner *scanner_new(ScannerOptions options) {
    const Tuning *tuning = current_tuning();
    const size_t stretch_room = options.bytes / 16 / (2 * sizeof(Cell));
    Scanner *scanner = NEW(Scanner);
    *scanner =
        (Scanner){.plan = options.plan,
                  .prefilter = options.prefilter,
                  .lines = options.lines,
                  .registers = registers_new(options.plan, options.counts, options.bytes / 4),
                  .stretch = MAX(SHORTEST_STRETCH, MIN(stretch_room, LONGEST_STRETCH)),
                  .skipping = {.enabled = options.prefilter != NULL},
                  .racing = {.enabled = tuning->lane_bytes < SIZE_MAX},
                  .pruning = {.enabled = true},
                  .always_skips = tuning->prefilter == PREFILTER_ALWAYS};
    scanner->caches = caches_new(options.plan, options.lines ? NULL : options.prefilter,
                                 options.lines, options.bytes / 5 * 4, &scanner->statistics);
    return scanner;
}

/* ---- The configuration and its registers ---- */

static size_t live_registers(const Scanner *scanner) {
    return configuration_registers(scanner->caches->table.dfa,
                                   live_states(&scanner->live, scanner->caches));
}

void scanner_start(Scanner *scanner, Pos position, Side before) {
    store_clear(&scanner->registers.store);
    forgetting_reset(&scanner->registers.forgetting, position);
    scanner->position = position;
    scanner->live.config = table_start(&scanner->caches->table, before);
    scanner->committed = position;
    scanner->skipping.rests_until = 0;
    scanner->racing.rests_until = 0;
    scanner->pruning.rests_until = 0;
    scanner->lead = (Lead){0};
}

static bool has_enough_results(const Scanner *scanner) {
    return scanner->registers.store.results.count >= RESULT_BATCH;
}

static bool collection_is_due(const Scanner *scanner) {
    return scanner->registers.store.nodes.count >= scanner->registers.store.collect_at;
}

/* Frees the nodes of mappings that have died, and if many are left, forgets some for the time
 * being. Returns the earliest position that any of the living has. */
static Pos collect(Scanner *scanner) {
    return forgetting_collect(&scanner->registers.forgetting, &scanner->registers.store,
                              scanner->position, live_states(&scanner->live, scanner->caches),
                              live_registers(scanner));
}

/* ---- Stepping ---- */

static void flush_if_full(Scanner *scanner) {
    COSTLY_INVARIANT(!live_is_in_table(&scanner->live));
    caches_flush_if_full(scanner->caches, &scanner->live.states,
                         &scanner->registers.forgetting.checkpoint.states);
}

static void step_once(Scanner *scanner, Column column) {
    Registers *registers = &scanner->registers;
    if (live_step(&scanner->live, scanner->caches, column,
                  &registers->forgetting.checkpoint.states))
        registers_run(registers, scanner->caches, scanner->position);
}

/* Passes at least one byte, and goes on until one state is left, `until` is reached, or something
 * else is due. Then it returns to the table if it can. */
static void step(Scanner *scanner, const Text *text, Pos until) {
    Caches *caches = scanner->caches;
    const Pos begin = scanner->position;
    size_t effort = 0;
    size_t single_steps = 0;
    Column column;
    do {
        flush_if_full(scanner);
        const uint8_t *from = text_at(text, scanner->position);
        const uint8_t *at =
            states_move_far(caches->table.dfa, &scanner->live.states, caches->table.ascii_columns,
                            from, text_at(text, until - 1));
        scanner->position += (Pos)(at - from);
        column = table_column(&caches->table, at);
        if (column != scanner->plan->inner_column)
            step_once(scanner, column);
        scanner->position++;
        single_steps++;
        effort += scanner->live.states.count + caches->transition.code.count;
    } while (scanner->position < until && scanner->live.states.count > 1 && effort < SLICE &&
             !has_enough_results(scanner) && !collection_is_due(scanner));
    const Pos passed = scanner->position - begin;
    scanner->statistics.stepped += passed;
    caches_earn_by_stepping(caches, passed, single_steps);
    const bool worth_a_row = scanner->live.states.count <= 1 || scanner->position == until;
    scanner->live.config =
        caches_row(caches, live_states(&scanner->live, scanner->caches), worth_a_row);
    if (column == scanner->plan->end_column) /* of a line */
        scanner->live.config = table_start(&caches->table, SIDE_EDGE);
}

/* ---- Shortcuts ---- */

static bool is_awake(const Shortcut *shortcut, Pos position) {
    return shortcut->enabled && position >= shortcut->rests_until;
}

/* Books a gain or a loss, and lets the shortcut rest if it has run into debt. */
static void account(Shortcut *shortcut, Pos position, int64_t gain) {
    shortcut->credit = MIN(shortcut->credit + gain, MOST_CREDIT);
    if (shortcut->credit == MOST_CREDIT)
        shortcut->next_rest = 0;
    if (shortcut->credit >= -MOST_DEBT)
        return;
    shortcut->credit = 0;
    shortcut->next_rest = MAX(SHORTEST_REST, MIN(2 * shortcut->next_rest, LONGEST_REST));
    shortcut->rests_until = position + shortcut->next_rest;
}

static bool wants_to_skip(const Scanner *scanner, Pos position) {
    return position >= scanner->committed && is_awake(&scanner->skipping, position);
}

static bool may_skip(const Scanner *scanner, const Text *text) {
    if (!scanner->lines)
        return states_are_waiting(scanner->caches->table.dfa,
                                  live_states(&scanner->live, scanner->caches));
    return scanner->position == text->begin || *text_at(text, scanner->position - 1) == '\n';
}

/* Returns the position to go on from. If that is further on, `*config` becomes the one there. */
__attribute__((always_inline)) static inline Pos skip(Scanner *scanner, const Text *text, Pos from,
                                                      Pos limit, Config *config) {
    limit = MIN(limit, from + SKIP_SLICE);
    const Sighting sighting = scanner->lines
                                  ? prefilter_find_line(scanner->prefilter, text, from, limit)
                                  : prefilter_find(scanner->prefilter, text, from, limit);
    if (sighting.restart > from) {
        Side before = scanner->lines ? SIDE_EDGE : SIDE_OTHER;
        if (!scanner->lines && scanner->plan->assertions != 0)
            before = side_of(text_letter_before(text, sighting.restart));
        *config = table_start(&scanner->caches->table, before);
    }
    scanner->committed = sighting.cut + 1;
    scanner->statistics.skipped += sighting.restart - from;
    scanner->skipping.credit += (int64_t)(sighting.restart - from) - SKIP_COST;
    return sighting.restart;
}

/* Skips add to their credit as they go. This books what the text between them has cost. */
static void settle_skips(Scanner *scanner, Pos position, int64_t cost) {
    if (scanner->always_skips)
        scanner->skipping.credit = MOST_CREDIT;
    else
        account(&scanner->skipping, position, -cost);
}

/* ---- Following ---- */

/* A course from the scanner's position, with room on its agenda for so many bytes. */
static Course begin_course(Scanner *scanner, const Text *text, size_t bytes) {
    RESERVE(scanner->agenda, bytes);
    const uint8_t *origin = text_at(text, scanner->position);
    return (Course){origin, origin, scanner->live.config, scanner->agenda.at};
}

static void reach_lead(Scanner *scanner) {
    scanner->position = scanner->lead.position;
    scanner->live.config = scanner->lead.config;
    if (scanner->lead.is_stuck)
        live_leave_table(&scanner->live, scanner->caches);
}

/* Runs some of the programs that are due, and takes the scanner past the last of them. */
static void run_due_programs(Scanner *scanner) {
    Lead *lead = &scanner->lead;
    lead->due = registers_run_agenda(&scanner->registers, scanner->caches, lead->due, lead->end,
                                     lead->origin);
    scanner->position = lead->origin + cell_place(lead->due[-1]) + 1;
    scanner->live.config = cell_next(lead->due[-1]);
    if (lead->due == lead->end)
        reach_lead(scanner);
}

/* Says whether there are results that the caller must take first. Reading episodes leaves the
 * scanner where it was, but nothing looks at that before programs are run again. */
static bool work_off_lead(Scanner *scanner, RowBatch *batch) {
    Lead *lead = &scanner->lead;
    const Registers *registers = &scanner->registers;
    const bool may_read = batch != NULL && registers->kind == REGISTERS_LIST &&
                          current_tuning()->episodes && !has_forgotten(&registers->forgetting) &&
                          registers->forgetting.repeats == 0;
    if (may_read && (*lead->due & CELL_FRESH) != 0) {
        if (registers->store.results.count > 0)
            return true;
        lead->due =
            episodes_read(&scanner->caches->table, lead->due, lead->end, lead->origin, batch);
        scanner->statistics.traced += batch->count;
        if (batch->count > 0)
            return true;
    }
    run_due_programs(scanner);
    return false;
}

static void end_course(Scanner *scanner, const Course *course, const Cell *first, bool is_stuck) {
    scanner->lead = (Lead){.due = first,
                           .end = course->agenda_end,
                           .origin = scanner->position,
                           .position = scanner->position + (Pos)(course->at - course->origin),
                           .config = course->config,
                           .is_stuck = is_stuck};
    if (first == course->agenda_end)
        reach_lead(scanner);
}

/* Pruning costs a third of what running does. Where it has saved less, it is seldom tried. */
static const Cell *prune(Scanner *scanner, const Course *course) {
    const Cell *first = scanner->agenda.at;
    if (!is_awake(&scanner->pruning, scanner->position))
        return first;
    const Cell *kept = agenda_prune(first, course->agenda_end);
    account(&scanner->pruning, scanner->position,
            3 * (kept - first) - (course->agenda_end - first));
    return kept;
}

static void count_followed(Scanner *scanner, Pos bytes) {
    scanner->statistics.followed += bytes;
    scanner->caches->credit += (int64_t)bytes;
}

static void follow_in_lanes(Scanner *scanner, const Text *text, size_t lane_bytes) {
    const size_t bytes = LANES * lane_bytes;
    RESERVE(scanner->lane_room, bytes);
    Course course = begin_course(scanner, text, bytes);
    const size_t slow_bytes =
        lanes_follow(&course, scanner->caches, lane_bytes, scanner->lane_room.at);
    const Pos passed = (Pos)(course.at - course.origin);
    end_course(scanner, &course, prune(scanner, &course), false);
    scanner->statistics.raced += passed;
    scanner->caches->credit += (int64_t)passed;
    /* One lane would have taken three times as long over the bytes that were passed. */
    const int64_t gain = 3 * ((int64_t)passed - (int64_t)slow_bytes) - (int64_t)bytes;
    account(&scanner->racing, scanner->lead.position,
            passed < bytes ? MIN(gain, -MOST_DEBT - 1) : gain);
}

static void follow_in_one_lane(Scanner *scanner, const Text *text, Pos limit) {
    const size_t bytes = (size_t)MIN(limit - scanner->position, scanner->stretch);
    Course course = begin_course(scanner, text, bytes);
    const bool is_stuck = !course_follow(&course, scanner->caches, course.at + bytes, 0);
    count_followed(scanner, (size_t)(course.at - course.origin));
    end_course(scanner, &course, scanner->agenda.at, is_stuck);
}

/* Follows to where a skip can start, skips, and so on, for as long as one agenda serves. */
static void follow_and_skip(Scanner *scanner, const Text *text, Pos limit) {
    enum { LONGEST_WAIT = 256 }; /* for a place to skip from, before the way is chosen anew */
    const Pos horizon = MIN(limit, scanner->position + AGENDA_BYTES);
    const size_t room = (size_t)MIN(limit - scanner->position, scanner->stretch);
    Course course = begin_course(scanner, text, room);
    Pos position = scanner->position;
    size_t followed = 0;
    bool is_stuck = false;
    while (position < horizon) {
        const uint8_t *const from = course.at;
        const size_t most = (size_t)MIN(horizon - position, room - followed);
        /* A skip may start after the letter at the cut, at the earliest. */
        const size_t to_cut =
            (size_t)MIN(MAX(scanner->committed, position + 1) - position - 1, most);
        const uint8_t *const last = from + MIN(to_cut + LONGEST_WAIT, most);
        is_stuck = !course_follow(&course, scanner->caches, from + to_cut, 0) ||
                   !course_follow(&course, scanner->caches, last, CELL_WAITS);
        followed += (size_t)(course.at - from);
        if (is_stuck || course.at == last)
            break;
        position = skip(scanner, text, position + (Pos)(course.at - from), limit, &course.config);
        course.at = text_at(text, position);
        if (scanner->skipping.credit < SLOW_BYTE_COST * (int64_t)followed - MOST_DEBT)
            break;
    }
    count_followed(scanner, followed);
    const bool has_choice = is_awake(&scanner->racing, position) && !is_stuck;
    settle_skips(scanner, position, has_choice ? SLOW_BYTE_COST * (int64_t)followed : 0);
    end_course(scanner, &course, scanner->agenda.at, is_stuck);
}

/* ---- Choosing the way ---- */

/* The length of each lane for the text ahead, or 0 if that is not worth lanes. */
static size_t choose_lanes(const Scanner *scanner, Pos limit) {
    const Pos position = scanner->position;
    if (!is_awake(&scanner->racing, position))
        return 0;
    if (is_awake(&scanner->skipping, position))
        limit = MIN(limit, MAX(position, scanner->committed));
    const size_t lane_bytes =
        (size_t)MIN(limit - position, scanner->stretch) / LANES / LANE_BURST * LANE_BURST;
    return lane_bytes >= current_tuning()->lane_bytes ? lane_bytes : 0;
}

/* One round: a skip if one applies, then the table, then steps if the table gave out. It may end at
 * any byte, as the configuration after a letter's first byte is that after the letter. */
static void pass_stretch(Scanner *scanner, const Text *text, Pos limit) {
    if (wants_to_skip(scanner, scanner->position) && may_skip(scanner, text))
        scanner->position = skip(scanner, text, scanner->position, limit, &scanner->live.config);
    if (scanner->position < limit && live_is_in_table(&scanner->live)) {
        const size_t lane_bytes = choose_lanes(scanner, limit);
        if (lane_bytes > 0)
            follow_in_lanes(scanner, text, lane_bytes);
        else if (is_awake(&scanner->skipping, scanner->position))
            follow_and_skip(scanner, text, limit);
        else
            follow_in_one_lane(scanner, text, limit);
    }
    if (scanner->position < limit && !live_is_in_table(&scanner->live))
        step(scanner, text, MIN(limit, scanner->position + LONGEST_STRETCH));
}

void scanner_advance(Scanner *scanner, const Text *text, Pos limit, RowBatch *batch) {
    while (scanner->position < limit && !has_enough_results(scanner) &&
           !scanner_must_go_back(scanner)) {
        task_poll();
        if (collection_is_due(scanner)) {
            /* The nodes of results must be read before they move. */
            if (scanner->registers.store.results.count > 0)
                return;
            collect(scanner);
        }
        if (scanner->lead.due != scanner->lead.end) {
            if (work_off_lead(scanner, batch))
                return;
        } else if (!scanner->lines && live_states(&scanner->live, scanner->caches).count ==
                                          0) { /* nothing can match */
            scanner->statistics.skipped += limit - scanner->position;
            scanner->position = limit;
        } else {
            pass_stretch(scanner, text, limit);
        }
    }
}

/* The end is one more column. */
void scanner_finish(Scanner *scanner) {
    live_leave_table(&scanner->live, scanner->caches);
    step_once(scanner, scanner->plan->end_column);
}

void scanner_go_back(Scanner *scanner) {
    scanner->live.config = NO_CONFIG;
    scanner->lead = (Lead){0};
    scanner->position =
        forgetting_go_back(&scanner->registers.forgetting, &scanner->registers.store,
                           scanner->position, &scanner->live.states);
    scanner->committed = scanner->position;
    scanner->statistics.rereadings++;
}

/* ---- For a caller that streams, or scans on several threads ---- */

/* Gives the results that a letter would, without moving on. A program changes only registers, and
 * the links after the ends of their lists. Those links are no part of any list, so putting the
 * registers back undoes it. */
void scanner_rehearse(Scanner *scanner, Column column) {
    INVARIANT(scanner->registers.kind == REGISTERS_LIST &&
              scanner->registers.store.results.count == 0);
    const Transition *transition = &scanner->caches->transition;
    caches_compose(scanner->caches, live_states(&scanner->live, scanner->caches), column);
    if (!transition->emits)
        return;
    Store *store = &scanner->registers.store;
    /* So that it does not grow in scratch memory. */
    store_reserve(store, transition->code.count, scanner->caches->most_registers);
    const Scratch scratch = scratch_begin();
    const size_t count = live_registers(scanner) + 1;
    const NodeList *registers = duplicate(store->registers.at, count, sizeof(NodeList));
    const Forgetting forgetting = scanner->registers.forgetting;
    registers_run(&scanner->registers, scanner->caches, scanner->position);
    scanner->registers.forgetting = forgetting;
    for (size_t i = 0; i < count; i++)
        store->registers.at[i] = registers[i];
    scratch_end(scratch);
}

/* The plan does some operations a fixed number of bytes late, and dates them back (delay.c). So one
 * that is still to come may lie as much as LONGEST_DELAY before this position. */
Pos scanner_earliest(Scanner *scanner) {
    const Pos of_operations_to_come = scanner->position - MIN(scanner->position, LONGEST_DELAY);
    if (scanner->registers.kind != REGISTERS_LIST)
        return of_operations_to_come;
    const Pos of_operations_done = collect(scanner);
    return MIN(of_operations_done, of_operations_to_come);
}

/* Two threads compare these descriptions to check where one has guessed its start. */
bool scanner_describe(const Scanner *scanner, Ids *out) {
    enum { MOST_WORDS = 16 * 1024 };
    const Dfa *dfa = scanner->caches->table.dfa;
    const Store *store = &scanner->registers.store;
    if (has_forgotten(&scanner->registers.forgetting))
        return false;
    const IdSlice states = live_states(&scanner->live, scanner->caches);
    for (uint32_t i = 0; i < states.count; i++) {
        dfa->kind->describe(dfa, (DfaState)states.at[i], out);
        if (dfa->states.at[states.at[i]].idle)
            continue;
        if (scanner->registers.kind != REGISTERS_LIST)
            tally_describe(&scanner->registers.tally, i + 1, out);
        else if (!store_describe(store, store->registers.at[i + 1], out, MOST_WORDS))
            return false;
    }
    return true;
}
