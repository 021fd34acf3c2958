/* Minimisation by Moore's refinement, a round a step.
 *
 * At first there are two blocks, the final states and the others. Each round writes the transition
 * table with blocks in place of states, and splits each block by its rows. When a round splits
 * nothing, each block becomes a state.
 *
 * A missing transition counts as going to a block of its own, "nowhere". That is right as long as
 * every state leads to a final one. If there is a sink, going nowhere is the same as going there,
 * so those transitions are added first.
 *
 * automaton/quotient.c finds the same blocks much faster, by looking only at the states that may
 * have changed. The blackboard wants the whole table in each round. */
#include "blackboard/chalk.h"

#include "automaton/classical.h"
#include "automaton/literal.h"
#include "automaton/normal.h"
#include "automaton/subsets.h"

/* ---- Preparation ---- */

/* Whether min() would take the operations of its useful states as they stand. */
static bool has_canonical_order(const Automaton *automaton) {
    if (automaton_has(automaton, LABEL_ASSERT))
        return false;
    if (!automaton_has(automaton, LABEL_OP))
        return true;
    /* Names are lost wherever states have to be made anew. */
    return in_canonical_order(automaton_named(automaton))->names != NULL;
}

static const char REORDERING[] = "make it sequential, with no assertions and with operations in a "
                                 "fixed order, so that each mapping is one word";

/* A formula has no states that the reader knows, so it becomes deterministic in one step. */
static Figure automaton_of_formula(const Board *board, const Spanner *spanner) {
    const Automaton *automaton = automaton_within(spanner_shown(spanner), board->letters);
    const char *text = "take the operand's deterministic automaton, as `steps det` builds it";
    if (!has_canonical_order(automaton)) {
        automaton = in_canonical_order(automaton);
        text = textf("take the operand's deterministic automaton; %s", REORDERING);
    }
    const Automaton *deterministic = determinise(automaton, false);
    return prepare_figure(board, (Figure){0}, "deterministic automaton", deterministic, text);
}

static Figure without_unreachable(const Board *board, Figure figure) {
    const Automaton *automaton = figure.automaton;
    bool *reached = NEW_ARRAY(bool, automaton->state_count);
    const Ids order = postorder(automaton);
    EACH (state, order)
        reached[*state] = true;
    for (State state = 0; state < automaton->state_count; state++)
        if (!reached[state])
            PUSH(figure.cited.states, state);
    if (figure.cited.states.count == 0)
        return figure;
    return prepare_figure(board, figure, figure.title,
                          automaton_restricted(automaton_named(automaton), reached),
                          textf("drop %s, which the start does not reach",
                                state_set_text(automaton, slice_of(&figure.cited.states))));
}

/* A state that leads to no final one, or NO_STATE. */
static State first_dead_state(const Automaton *automaton) {
    const bool *useful = reaches_final(automaton);
    for (State state = 0; state < automaton->state_count; state++)
        if (!useful[state])
            return state;
    return NO_STATE;
}

static Figure with_gaps_led_to_sink(const Board *board, Figure figure) {
    const Automaton *automaton = figure.automaton;
    const State sink = first_dead_state(automaton);
    if (sink == NO_STATE || automaton->state_count == 1)
        return figure;
    const Columns columns = board_columns(board, automaton);
    Builder builder = builder_like(automaton);
    bool had_gaps = false;
    for (uint32_t state = 0; state < automaton->state_count; state++) {
        const size_t first = builder.edges.count;
        PUSH(builder.final, automaton->final[state]);
        EACH_EDGE (edge, automaton, state)
            PUSH(builder.edges, *edge);
        EACH (column, columns)
            if (column_move(automaton, (IdSlice){&state, 1}, column, NULL).count == 0) {
                PUSH(builder.edges, {.from = (State)state, .to = sink, .label = *column});
                had_gaps = true;
            }
        merge_edges(&builder, first);
    }
    if (!had_gaps)
        return figure;
    Automaton *filled = duplicate(builder_finish(&builder, automaton->start), 1, sizeof *filled);
    filled->names = automaton->names;
    return prepare_figure(
        board, figure, figure.title, filled,
        textf("%s leads to no final state, so the missing transitions may as well go there",
              state_caption(automaton, sink)));
}

static Figure prepared(const Board *board, const Spanner *spanner) {
    if (!spanner_is_automaton(spanner))
        return with_gaps_led_to_sink(board, automaton_of_formula(board, spanner));
    Figure figure = plain_figure(board, given_figure(board, spanner, "the operand"));
    if (!has_canonical_order(figure.automaton))
        figure = prepare_figure(board, figure, figure.title, in_canonical_order(figure.automaton),
                                REORDERING);
    if (!is_plain_deterministic(figure.automaton))
        figure = determinised_figure(board, figure);
    return with_gaps_led_to_sink(board, without_unreachable(board, figure));
}

/* ---- Partitions ---- */

typedef struct {
    uint32_t *block; /* of each state */
    uint32_t count;
} Partition;

typedef struct {
    const Board *board;
    Figure source;
    Columns columns;
    State *targets; /* the transition table, row by row; NO_STATE where there is none */
    Naming naming;  /* of the blocks */
} Refinement;

static State *target_table(const Automaton *automaton, const Columns *columns) {
    State *targets = NEW_ARRAY(State, automaton->state_count * columns->count);
    State *cell = targets;
    for (State state = 0; state < automaton->state_count; state++) {
        task_poll();
        EACH (column, *columns) {
            *cell = NO_STATE;
            EACH_EDGE (edge, automaton, state)
                if (edge_is_in_column(edge, column))
                    *cell = edge->to;
            cell++;
        }
    }
    return targets;
}

/* The block that a state goes to in a column, or NO_ID for nowhere. */
static uint32_t block_after(const Refinement *refinement, Partition partition, State state,
                            size_t column) {
    const State target = refinement->targets[state * refinement->columns.count + column];
    return target == NO_STATE ? NO_ID : partition.block[target];
}

/* Block 0 is that of the first state. */
static Partition partition_by_finality(const Automaton *automaton) {
    Partition partition = {NEW_ARRAY(uint32_t, automaton->state_count), 1};
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state] != automaton->final[0]) {
            partition.block[state] = 1;
            partition.count = 2;
        }
    return partition;
}

/* The states of one block that have the same row. */
typedef struct {
    uint32_t old_block, new_block, size;
} Group;

/* One round, written into `after`. The largest group of each block keeps the block's number. */
static void refine(const Refinement *refinement, Partition before, Partition *after) {
    const uint32_t state_count = refinement->source.automaton->state_count;
    const Scratch scratch = scratch_begin();
    uint32_t *group_of = NEW_ARRAY(uint32_t, state_count);
    VEC(Group) groups = {0};
    Interner rows = {0};
    Ids row = {0};
    for (State state = 0; state < state_count; state++) {
        row.count = 0;
        PUSH(row, before.block[state]);
        for (size_t column = 0; column < refinement->columns.count; column++)
            PUSH(row, block_after(refinement, before, state, column));
        group_of[state] = intern_ids(&rows, &row);
        if (group_of[state] == groups.count)
            PUSH(groups, {.old_block = before.block[state]});
        groups.at[group_of[state]].size++;
    }
    const Group **largest = NEW_ARRAY(const Group *, before.count);
    EACH (group, groups)
        if (largest[group->old_block] == NULL || group->size > largest[group->old_block]->size)
            largest[group->old_block] = group;
    after->count = before.count;
    EACH (group, groups)
        group->new_block = largest[group->old_block] == group ? group->old_block : after->count++;
    for (State state = 0; state < state_count; state++)
        after->block[state] = groups.at[group_of[state]].new_block;
    scratch_end(scratch);
}

/* ---- The steps ---- */

static const char *block_name(const Refinement *refinement, uint32_t block) {
    return naming_name(refinement->naming, block);
}

static const Ids *members_of_blocks(const Refinement *refinement, Partition partition) {
    Ids *members = NEW_ARRAY(Ids, partition.count);
    for (State state = 0; state < refinement->source.automaton->state_count; state++)
        PUSH(members[partition.block[state]], state);
    return members;
}

/* B0 = {p, q}, B1 = {r} */
static const char *partition_text(const Refinement *refinement, Partition partition) {
    enum { MOST_BLOCKS = 100 };
    const Ids *members = members_of_blocks(refinement, partition);
    Names blocks = {0};
    for (uint32_t block = 0; block < MIN(partition.count, MOST_BLOCKS); block++)
        PUSH(blocks,
             textf("%s = %s", block_name(refinement, block),
                   state_set_text(refinement->source.automaton, slice_of(&members[block]))));
    if (partition.count > MOST_BLOCKS)
        PUSH(blocks, textf("… %u more", partition.count - MOST_BLOCKS));
    return text_join(blocks.at, blocks.count, ", ");
}

/* The source, with its block under each state. */
static Figure figure_with_blocks(const Refinement *refinement, Partition partition) {
    Figure figure = refinement->source;
    Automaton *labelled = duplicate(figure.automaton, 1, sizeof *labelled);
    const char **blocks = NEW_ARRAY(const char *, labelled->state_count);
    for (State state = 0; state < labelled->state_count; state++)
        blocks[state] = block_name(refinement, partition.block[state]);
    labelled->subsets = blocks;
    figure.automaton = labelled;
    return figure;
}

static const char FIRST_BLOCKS[] = "part the final states from the others";

static void report_first_blocks(const Refinement *refinement, Partition partition) {
    Snapshot step = {.text = FIRST_BLOCKS, .source = figure_with_blocks(refinement, partition)};
    if (partition.count == 1)
        step.text = textf("%s state is final, so all start in one block",
                          step.source.automaton->final[0] ? "every" : "no");
    PUSH(step.details, partition_text(refinement, partition));
    step.table = whole_table(refinement->board, step.source.automaton, "block");
    observer_report(refinement->board->observer, step);
}

static const char *where_it_goes(const Refinement *refinement, Partition partition, State state,
                                 size_t column) {
    const char *name = state_caption(refinement->source.automaton, state);
    const uint32_t block = block_after(refinement, partition, state, column);
    if (block == NO_ID)
        return textf("%s goes nowhere", name);
    return textf("%s goes to %s", name, block_name(refinement, block));
}

/* Why a state has left its block: a column in which it differs from one that stayed. */
static const char *reason_for_split(const Refinement *refinement, Partition before, Partition after,
                                    State moved, Figure *figure) {
    uint32_t stayed = 0;
    while (after.block[stayed] != before.block[moved])
        stayed++;
    size_t column = 0;
    while (block_after(refinement, before, moved, column) ==
           block_after(refinement, before, (State)stayed, column))
        column++;
    const Label *label = &refinement->columns.at[column];
    const uint32_t both[] = {moved, stayed};
    PUSH(figure->cited.states, stayed);
    column_move(figure->automaton, (IdSlice){both, COUNT_OF(both)}, label, &figure->fresh.edges);
    selection_sort(&figure->fresh);
    return textf("on %s, %s but %s", label_symbol(figure->automaton, label),
                 where_it_goes(refinement, before, moved, column),
                 where_it_goes(refinement, before, (State)stayed, column));
}

/* The rows are sorted by block, so that those to be compared stand together. */
static void add_round_table(const Refinement *refinement, Partition before, Partition after,
                            Snapshot *step) {
    const Ids *members = members_of_blocks(refinement, before);
    Ids rows = {0};
    for (uint32_t block = 0; block < before.count; block++)
        ids_append(&rows, members[block].at, members[block].count);
    const Automaton *labelled = figure_with_blocks(refinement, before).automaton;
    const Table moves = board_table((TableLayout){.automaton = labelled,
                                                  .columns = refinement->columns,
                                                  .subsets_heading = "block",
                                                  .target_names = labelled->subsets,
                                                  .rows = &rows,
                                                  .filled_rows = SIZE_MAX});
    step->table = (Table){.columns = moves.columns + 1};
    for (size_t line = 0; line <= rows.count; line++) {
        for (size_t column = 0; column < moves.columns; column++)
            TABLE_ADD(step->table, moves.cells.at[line * moves.columns + column]);
        if (line == 0) {
            TABLE_ADD(step->table, "new block");
            continue;
        }
        const uint32_t state = rows.at[line - 1];
        TABLE_ADD(step->table, block_name(refinement, after.block[state]));
        if (after.block[state] != before.block[state])
            PUSH(step->fresh_rows, (uint32_t)line - 1);
    }
}

static void report_round(const Refinement *refinement, Partition before, Partition after,
                         const char *heading_before) {
    Snapshot step = {.source = figure_with_blocks(refinement, after)};
    const Automaton *automaton = step.source.automaton;
    Ids moved = {0};
    for (State state = 0; state < automaton->state_count; state++)
        if (after.block[state] != before.block[state])
            PUSH(moved, state);
    step.source.fresh.states = moved;
    step.text =
        textf("split off %s: for example, %s", state_set_text(automaton, slice_of(&moved)),
              reason_for_split(refinement, before, after, (State)moved.at[0], &step.source));
    PUSH(step.details, textf("%s: %s", heading_before, partition_text(refinement, before)));
    PUSH(step.details, textf("now: %s", partition_text(refinement, after)));
    add_round_table(refinement, before, after, &step);
    observer_report(refinement->board->observer, step);
}

/* Each block is a state under its own name, with the transitions of any of its members. */
static const Automaton *automaton_of_blocks(const Refinement *refinement, Partition partition) {
    const Automaton *source = refinement->source.automaton;
    const Ids *members = members_of_blocks(refinement, partition);
    Builder builder = builder_like(source);
    Names names = {0};
    Names subsets = {0};
    for (uint32_t block = 0; block < partition.count; block++) {
        const uint32_t member = members[block].at[0];
        const size_t first = builder.edges.count;
        PUSH(builder.final, source->final[member]);
        EACH_EDGE (edge, source, member)
            PUSH(builder.edges, {.from = (State)block,
                                 .to = (State)partition.block[edge->to],
                                 .label = edge->label});
        merge_edges(&builder, first);
        PUSH(names, block_name(refinement, block));
        PUSH(subsets, state_set_text(source, slice_of(&members[block])));
    }
    const State start = (State)partition.block[source->start];
    Automaton *result = duplicate(builder_finish(&builder, start), 1, sizeof *result);
    result->names = names.at;
    result->subsets = subsets.at;
    return result;
}

static const Automaton *conclude(const Refinement *refinement, Partition partition) {
    const Board *board = refinement->board;
    const Automaton *result = automaton_of_blocks(refinement, partition);
    const Figure figure = {.title = "minimal automaton",
                           .scene = observer_new_scene(board->observer),
                           .automaton = result};
    Snapshot last = last_step(board, figure_with_blocks(refinement, partition), figure, "states");
    PUSH(last.details, "another round would split no block, so each block becomes a state");
    const State sink = first_dead_state(result);
    if (sink != NO_STATE && result->state_count > 1)
        PUSH(last.details, textf("%s is the sink; min(…) leaves that out, and has %s",
                                 result->names[sink], counted(result->state_count - 1, "state")));
    observer_conclude(board->observer, last);
    return result;
}

const Automaton *board_minimise(const Board *board, const Spanner *spanner) {
    Refinement refinement = {.board = board, .source = prepared(board, spanner)};
    const Automaton *automaton = refinement.source.automaton;
    refinement.columns = board_columns(board, automaton);
    refinement.targets = target_table(automaton, &refinement.columns);
    refinement.naming = numbered_naming(automaton, "BGKM");
    Partition now = partition_by_finality(automaton);
    Partition next = {.block = NEW_ARRAY(uint32_t, automaton->state_count)};
    /* A step must show an automaton before any block splits. For a formula the preparation has
     * done that, and the first round names the first blocks. */
    const char *heading_before = FIRST_BLOCKS;
    if (spanner_is_automaton(spanner)) {
        heading_before = "was";
        if (observer_wants(board->observer))
            report_first_blocks(&refinement, now);
    }
    for (;;) {
        refine(&refinement, now, &next);
        if (next.count == now.count)
            return conclude(&refinement, now);
        if (observer_wants(board->observer))
            report_round(&refinement, now, next, heading_before);
        heading_before = "was";
        const Partition spare = now;
        now = next;
        next = spare;
    }
}
