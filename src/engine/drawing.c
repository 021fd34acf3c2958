/* This moves a configuration over the document as scanner.c does, and runs the programs on a
 * reservoir. It is a pass of its own because of the seed. Every union takes random numbers, even
 * one of partial mappings that die later. So which programs are left out decides what a seed draws,
 * and users rely on that staying the same. The scanner may be tuned at will; the rules and numbers
 * in this file may not. test_sample pins them.
 *
 * Two shortcuts leave programs out. A *skip* is the scanner's. A *glide* follows the table and runs
 * nothing, up to a cell that emits. Whatever began before the last place where no register was in
 * use has died by then, so the pass goes on from that place. */
#include "engine/drawing.h"

#include "engine/agenda.h"
#include "engine/live.h"
#include "engine/reservoir.h"

enum {
    /* All in bytes. The prefilter is chosen by the first block, unless the document is small. */
    FIRST_BLOCK = 64 * 1024,
    LONGEST_BLOCK = 256 * 1024,
    SMALL_DOCUMENT = 2048,
    SHORTEST_GLIDE = 128,
    LONGEST_GLIDE = 32 * 1024,
    /* What a shortcut must save to pay, and the bounds of its credit. */
    SHORTCUT_COST = 24,
    MOST_CREDIT = 2048,
    MOST_DEBT = 256,
    /* For so long a shortcut rests, and after so long the way is chosen anew in any case. */
    REST = 8 * 1024,
};

/* After so many instructions, Ctrl-C is looked for, or stepping pauses. */
enum { MOST_EFFORT = 32 * 1024 };

typedef enum { NO_SHORTCUT, SKIP, GLIDE } ShortcutKind;

typedef struct {
    int64_t credit;
    Pos rests_until;
} Account;

typedef struct {
    const Plan *plan;
    const Prefilter *prefilter; /* for skips within a document; or NULL */
    Text text;                  /* up to the end of the current block */
    Caches *caches;
    VEC(Cell) agenda;
    Reservoir *reservoir;
    uint32_t registers; /* that the reservoir has room for */
    size_t effort;      /* since the last poll */
    ScanStatistics *statistics;

    Pos position;
    Live live;
    Account skipping, gliding;
    Pos committed; /* a shortcut saw something coming before here, so none is tried until then */
} Pass;

/* ---- Moving ---- */

static void restart(Pass *pass, Pos position, Side before) {
    pass->position = position;
    pass->live.config = table_start(&pass->caches->table, before);
}

static void run(Pass *pass, const Instruction *code, size_t length, Pos position) {
    if (pass->registers < pass->caches->most_registers) {
        pass->registers = pass->caches->most_registers;
        reservoir_reserve(pass->reservoir, pass->registers);
    }
    reservoir_execute(pass->reservoir, code, length, position);
    pass->effort += length;
    if (pass->effort > MOST_EFFORT) {
        pass->effort = 0;
        task_poll();
    }
}

static void run_cell(Pass *pass, Cell cell, Pos position) {
    const CellProgram program = pass->caches->table.programs.at[cell_program(cell)];
    run(pass, program.code, (size_t)(program.end - program.code), position);
}

static bool is_idle(const Pass *pass, IdSlice states) {
    return states.count == 1 && configuration_registers(pass->caches->table.dfa, states) == 0;
}

/* Goes on towards `until`, but stops where the shortcut can start or the table gives out. */
static void follow(Pass *pass, Pos until, ShortcutKind wanted) {
    Caches *caches = pass->caches;
    const uint8_t *const origin = text_at(&pass->text, pass->position);
    const uint8_t *const end = origin + MIN(until - pass->position, REST);
    RESERVE(pass->agenda, (size_t)(end - origin));
    Course course = {origin, origin, pass->live.config, pass->agenda.at};
    bool is_stuck;
    if (wanted == GLIDE) {
        do
            is_stuck = !course_follow(&course, caches, course.at + 1, 0);
        while (!is_stuck && course.at < end &&
               !is_idle(pass, table_states(&caches->table, course.config)));
    } else {
        is_stuck = !course_follow(&course, caches, end, wanted == SKIP ? CELL_WAITS : 0);
    }
    for (const Cell *cell = pass->agenda.at; cell < course.agenda_end; cell++)
        run_cell(pass, *cell, pass->position + cell_place(*cell));

    const Pos passed = (Pos)(course.at - origin);
    pass->position += passed;
    pass->live.config = course.config;
    pass->statistics->followed += passed;
    caches->credit += (int64_t)passed;
    if (is_stuck)
        live_leave_table(&pass->live, pass->caches);
}

static void step_once(Pass *pass, Column column) {
    const Transition *transition = &pass->caches->transition;
    if (live_step(&pass->live, pass->caches, column, &(Ids){0}))
        run(pass, transition->code.at, transition->code.count, pass->position);
}

/* Without the table, until one state is left. Then it returns to the table if it can. */
static void step(Pass *pass, Pos until) {
    const Pos begin = pass->position;
    size_t effort = 0;
    caches_flush_if_full(pass->caches, &pass->live.states, &(Ids){0});
    do {
        const Column column = plan_column(pass->plan, text_at(&pass->text, pass->position));
        if (column != pass->plan->inner_column)
            step_once(pass, column);
        pass->position++;
        effort += pass->live.states.count + pass->caches->transition.code.count;
    } while (pass->position < until && pass->live.states.count > 1 && effort < MOST_EFFORT);
    const Pos passed = pass->position - begin;
    pass->statistics->stepped += passed;
    caches_earn_by_stepping(pass->caches, passed, (size_t)passed);
    const bool worth_a_row = pass->live.states.count <= 1 || pass->position == until;
    pass->live.config =
        caches_row(pass->caches, live_states(&pass->live, pass->caches), worth_a_row);
}

/* The end of a document is one more column. */
static void finish(Pass *pass) {
    const Column end = pass->plan->end_column;
    const Cell cell =
        pass->live.config == NO_CONFIG ? 0 : caches_cell(pass->caches, pass->live.config, end);
    if ((cell & CELL_ACTS) != 0) {
        run_cell(pass, cell, pass->position);
    } else if (cell_next(cell) == NO_CONFIG) {
        live_leave_table(&pass->live, pass->caches);
        step_once(pass, end);
    }
}

/* ---- The two shortcuts ---- */

/* Books a try that has saved so many bytes, and lets the shortcut rest if it is in debt. */
static void book(Account *account, Pos position, Pos saved) {
    account->credit = MIN(account->credit + (int64_t)saved - SHORTCUT_COST, MOST_CREDIT);
    if (account->credit < -MOST_DEBT)
        *account = (Account){.rests_until = position + REST};
}

static void skip(Pass *pass, Pos limit) {
    const Pos from = pass->position;
    const Sighting sighting = prefilter_find(pass->prefilter, &pass->text, from, limit);
    if (sighting.restart > from)
        restart(pass, sighting.restart, side_of(text_letter_before(&pass->text, sighting.restart)));
    pass->committed = sighting.cut + 1;
    pass->statistics->skipped += sighting.restart - from;
    book(&pass->skipping, pass->position, sighting.restart - from);
}

static void glide(Pass *pass, Pos until) {
    Caches *caches = pass->caches;
    const uint32_t no_state = 0;
    const Config dead = table_config(&caches->table, (IdSlice){&no_state, 0}, true);
    const uint8_t *const begin = text_at(&pass->text, pass->position);
    const uint8_t *const end = text_at(&pass->text, until);
    const uint8_t *at = begin;
    const uint8_t *idle_at = begin; /* the last place where no register was in use */
    Config config = pass->live.config;
    Config idle_config = config;
    for (; at < end; at++) {
        Cell cell = look_up(caches->table.columns, config, *at);
        if (cell_next(cell) == NO_CONFIG)
            cell = caches_cell(caches, config, table_column(&caches->table, at));
        if ((cell & CELL_EMITS) != 0 || cell_next(cell) == NO_CONFIG || cell_next(cell) == dead)
            break;
        idle_at = (cell & CELL_FRESH) != 0 ? at : idle_at;
        idle_config = (cell & CELL_FRESH) != 0 ? config : idle_config;
        config = cell_next(cell);
    }
    pass->live.config = config;
    if (is_idle(pass, live_states(&pass->live, pass->caches)))
        idle_at = at;
    else
        pass->live.config = idle_config;
    while (idle_at > begin &&
           utf8_is_continuation(idle_at[-1])) /* a letter acts at its first byte */
        idle_at--;

    const Pos saved = (Pos)(idle_at - begin);
    const Pos read_in_vain = (Pos)(at - idle_at);
    pass->position += saved;
    pass->committed = pass->position + read_in_vain + 1;
    pass->statistics->followed += saved;
    caches->credit += (int64_t)saved;
    book(&pass->gliding, pass->position, saved);
    /* If matches are long, gliding reads most bytes twice. This bounds that to a quarter. */
    if (read_in_vain > saved)
        pass->gliding.rests_until =
            MAX(pass->gliding.rests_until, pass->position + 4 * read_in_vain);
}

/* ---- Choosing the way ---- */

static ShortcutKind best_shortcut(const Pass *pass) {
    if (pass->position < pass->committed)
        return NO_SHORTCUT;
    if (pass->prefilter != NULL && pass->position >= pass->skipping.rests_until)
        return SKIP;
    return pass->position >= pass->gliding.rests_until ? GLIDE : NO_SHORTCUT;
}

/* A shortcut if one applies, then the table, then steps if the table gave out. */
static void pass_stretch(Pass *pass, Pos limit) {
    ShortcutKind wanted = best_shortcut(pass);
    if (wanted == SKIP &&
        states_are_waiting(pass->caches->table.dfa, live_states(&pass->live, pass->caches)))
        skip(pass, limit);
    else if (wanted == GLIDE && is_idle(pass, live_states(&pass->live, pass->caches)) &&
             live_is_in_table(&pass->live) && limit - pass->position > SHORTEST_GLIDE)
        glide(pass, MIN(limit, pass->position + LONGEST_GLIDE));

    const bool is_committed = pass->position < pass->committed;
    const Pos until = MIN(limit, is_committed ? pass->committed : pass->position + REST);
    if (is_committed || limit - pass->position <= SHORTEST_GLIDE)
        wanted = NO_SHORTCUT;
    if (pass->position < until && live_is_in_table(&pass->live))
        follow(pass, until, wanted);
    if (pass->position < until && !live_is_in_table(&pass->live))
        step(pass, MIN(limit, pass->position + REST));
}

static void pass_to(Pass *pass, Pos limit) {
    while (pass->position < limit && live_states(&pass->live, pass->caches).count > 0) {
        task_poll();
        pass_stretch(pass, limit);
    }
    pass->statistics->skipped += limit - pass->position; /* where nothing can match any more */
    pass->position = limit;
}

/* Each line from `start` to the end of the block is a document. `filter` tells which of them can
 * have a mapping, unless it is NULL. */
static void pass_lines(Pass *pass, Pos start, const Prefilter *filter) {
    const Text *text = &pass->text;
    while (start < text->end) {
        if (filter != NULL) {
            const Pos hopeful = prefilter_find_line(filter, text, start, text->end).restart;
            pass->statistics->skipped += hopeful - start;
            start = hopeful;
            if (start == text->end)
                return;
        }
        const Span line = text_line(text, start);
        restart(pass, line.start, SIDE_EDGE);
        pass->committed = line.start;
        pass_to(pass, line.end);
        finish(pass);
        start = line.end + 1;
    }
}

static Pos end_of_block(const Text *document, Pos start, bool lines) {
    Pos end = MIN(document->end, start + MIN(MAX(start, FIRST_BLOCK), LONGEST_BLOCK) + 1);
    while (end < document->end && utf8_is_continuation(*text_at(document, end)))
        end++;
    if (lines && end < document->end)
        end = MIN(text_line(document, end).end + 1, document->end);
    return end;
}

void draw_by_scanning(const Plan *plan, const Variables *variables, bool lines,
                      EngineReport *report, Draw *draw) {
    const Scratch scratch = scratch_begin();
    const Text *document = draw->document;
    const Prefilter *prefilter = NULL;
    if (document->end > SMALL_DOCUMENT)
        prefilter = prefilter_choose(plan, document->bytes,
                                     (size_t)end_of_block(document, 0, lines), lines);
    report->threads = 1;
    report->prefilter_bytes =
        prefilter == NULL ? 0 : prefilter_pattern(&prefilter->after_cut, document)->length;

    Pass pass = {.plan = plan,
                 .prefilter = lines ? NULL : prefilter,
                 .text = *document,
                 .reservoir = reservoir_new(draw),
                 .statistics = &report->scan};
    pass.caches = caches_new(plan, pass.prefilter, false, memory_left() / 3 * 2, pass.statistics);
    restart(&pass, 0, SIDE_EDGE);
    for (Pos start = 0; start < document->end; start = pass.text.end) {
        pass.text.end = end_of_block(document, start, lines);
        task_poll();
        task_reached(pass.text.end, "bytes");
        if (lines)
            pass_lines(&pass, start, prefilter);
        else
            pass_to(&pass, pass.text.end);
    }
    if (!lines)
        finish(&pass);
    region_enter(scratch.outer);
    reservoir_give_rows(pass.reservoir, plan, variables, lines, draw);
    scratch_end(scratch);
}
