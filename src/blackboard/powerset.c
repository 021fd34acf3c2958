/* The subset construction as the textbooks lay it out: subsets are called A, B, C, and the table is
 * filled in a cell at a time, first the move and then its ε-closure.
 *
 *     A = ε-closure({q0}) = {q0, q1, q3}
 *     move(A, a) = {q2}
 *     ε-closure({q2}) = {q2, q5} = B
 *
 * With many symbols a cell a step would be tedious, so then a step fills in a whole row. The
 * subsets themselves come from automaton/subsets.h, as those of det() do. */
#include "blackboard/chalk.h"

#include "automaton/literal.h"
#include "automaton/subsets.h"

typedef struct {
    const Board *board;
    Figure source;
    uint32_t scene;  /* of the result */
    Columns columns; /* without ε */
    bool has_epsilon;
    Naming naming;
    Subsets *subsets;
    Builder builder; /* the key of a state is its Subset */
    Names names, members;
} Powerset;

/* The cells [first, end) of a row, which one step fills in. */
typedef struct {
    State row;
    size_t first, end;
    uint32_t known; /* how many subsets there were before */
} Cells;

static Powerset powerset_new(const Board *board, Figure source) {
    Powerset powerset = {.board = board,
                         .source = source,
                         .scene = observer_new_scene(board->observer),
                         .columns = board_columns(board, source.automaton),
                         .has_epsilon = automaton_has(source.automaton, LABEL_EPSILON),
                         .naming = subset_naming(source.automaton),
                         .subsets = subsets_new(source.automaton),
                         .builder = builder_like(source.automaton)};
    if (powerset.has_epsilon)
        powerset.columns.count--;
    return powerset;
}

static Subset subset_at(const Powerset *powerset, State state) {
    return *(const Subset *)state_key(&powerset->builder, state);
}

static IdSlice members_at(const Powerset *powerset, State state) {
    return subsets_members(powerset->subsets, subset_at(powerset, state));
}

static State state_of(Powerset *powerset, Subset subset) {
    const State state = state_for(&powerset->builder, &subset, sizeof subset);
    powerset->builder.final.at[state] = subsets_accept(powerset->subsets, subset);
    return state;
}

/* Where a cell leads, or NO_STATE for the empty set, which gets no state. */
static State target_of(Powerset *powerset, State row, const Label *column) {
    const Alphabet *alphabet = powerset->subsets->alphabet;
    const Symbol symbol = column->kind == LABEL_LETTERS
                              ? (Symbol)alphabet_class(alphabet, column->letters->ranges[0].first)
                              : symbol_of(alphabet, column);
    const Subset target = subsets_step(powerset->subsets, subset_at(powerset, row), symbol);
    return target == EMPTY_SUBSET ? NO_STATE : state_of(powerset, target);
}

/* Names are made only when they are to be shown. */
static Figure result_so_far(Powerset *powerset) {
    for (State state = (State)powerset->names.count; state < builder_count(&powerset->builder);
         state++) {
        PUSH(powerset->names, naming_name(powerset->naming, state));
        PUSH(powerset->members,
             state_set_text(powerset->source.automaton, members_at(powerset, state)));
    }
    Automaton *so_far = duplicate(builder_finish(&powerset->builder, 0), 1, sizeof *so_far);
    so_far->names = duplicate(powerset->names.at, so_far->state_count, sizeof(char *));
    so_far->subsets = duplicate(powerset->members.at, so_far->state_count, sizeof(char *));
    return (Figure){.title = "subsets", .scene = powerset->scene, .automaton = so_far};
}

/* ---- The steps ---- */

static Snapshot step_so_far(Powerset *powerset, Cells cells) {
    Snapshot step = {.source = powerset->source, .result = result_so_far(powerset)};
    const Automaton *so_far = step.result.automaton;
    const bool row_is_begun = cells.end > 0;
    step.table = board_table((TableLayout){.automaton = so_far,
                                           .columns = powerset->columns,
                                           .subsets_heading = "subset",
                                           .filled_rows = row_is_begun ? cells.row + 1 : 0});
    /* The cells of this row that are still to come are the last ones, and are left blank. */
    for (size_t left = 1; row_is_begun && cells.end + left <= powerset->columns.count; left++)
        step.table.cells.at[(cells.row + 2) * step.table.columns - left] = "";
    PUSH(step.fresh_rows, cells.row);
    for (State state = (State)cells.known; state < so_far->state_count; state++)
        PUSH(step.result.fresh.states, state);
    return step;
}

/* Marks in the source what ε adds to the states that are fresh there. */
static void cite_closure(Snapshot *step, IdSlice closure) {
    Figure *source = &step->source;
    selection_sort(&source->fresh);
    for (size_t i = 0; i < closure.count; i++)
        if (ids_find(source->fresh.states.at, source->fresh.states.count, closure.at[i]) ==
            SIZE_MAX)
            PUSH(source->cited.states, closure.at[i]);
    column_move(source->automaton, closure, &EPSILON, &source->cited.edges);
    selection_sort(&source->cited);
}

static void add_why_final(const Powerset *powerset, State state, Snapshot *step) {
    const Automaton *source = powerset->source.automaton;
    const IdSlice members = members_at(powerset, state);
    for (size_t i = 0; i < members.count; i++)
        if (source->final[members.at[i]]) {
            PUSH(step->details, textf("%s is final, since it holds %s", powerset->names.at[state],
                                      state_caption(source, (State)members.at[i])));
            return;
        }
}

static void report_start(Powerset *powerset) {
    const Automaton *source = powerset->source.automaton;
    const char *start = state_caption(source, source->start);
    Snapshot step = step_so_far(powerset, (Cells){.first = 0, .end = 0});
    const char *name = powerset->names.at[0];
    if (powerset->has_epsilon) {
        step.text = textf("the start %s is all that %s reaches by ε alone", name, start);
        PUSH(step.details,
             textf("ε-closure({%s}) = %s = %s", start, powerset->members.at[0], name));
    } else {
        step.text = textf("the start is %s = {%s}", name, start);
    }
    add_why_final(powerset, 0, &step);
    PUSH(step.source.fresh.states, source->start);
    cite_closure(&step, members_at(powerset, 0));
    observer_report(powerset->board->observer, step);
}

/* Columns of one row with the same move. */
typedef struct {
    Label label; /* all their letters, or one other symbol */
    Ids move;
    State target;
} MoveGroup;

typedef VEC(MoveGroup) MoveGroups;

static bool same_ids(const Ids *left, const Ids *right) {
    for (size_t i = 0; i < left->count && left->count == right->count; i++)
        if (left->at[i] != right->at[i])
            return false;
    return left->count == right->count;
}

static void add_to_groups(MoveGroups *groups, MoveGroup added) {
    EACH (group, *groups)
        if (group->label.kind == LABEL_LETTERS && added.label.kind == LABEL_LETTERS &&
            same_ids(&group->move, &added.move)) {
            group->label.letters = charset_union(group->label.letters, added.label.letters);
            return;
        }
    PUSH(*groups, added);
}

static void add_working(const Powerset *powerset, State row, const MoveGroup *group,
                        Snapshot *step) {
    const Automaton *source = powerset->source.automaton;
    const char *move = state_set_text(source, slice_of(&group->move));
    const char *line = textf("move(%s, %s) = %s", powerset->names.at[row],
                             label_symbol(source, &group->label), move);
    if (group->target == NO_STATE) {
        PUSH(step->details, line);
        return;
    }
    const char *name = powerset->names.at[group->target];
    if (!powerset->has_epsilon) {
        PUSH(step->details, textf("%s = %s", line, name));
        return;
    }
    PUSH(step->details, line);
    PUSH(step->details,
         textf("ε-closure(%s) = %s = %s", move, powerset->members.at[group->target], name));
}

static const char *cell_headline(const Powerset *powerset, Cells cells, State target) {
    const char *from = powerset->names.at[cells.row];
    const char *symbol =
        label_symbol(powerset->source.automaton, &powerset->columns.at[cells.first]);
    if (target == NO_STATE)
        return textf("on %s, %s goes nowhere", symbol, from);
    return textf("on %s, %s goes to %s, %s", symbol, from, powerset->names.at[target],
                 target >= cells.known ? "a new subset" : "which is known");
}

static const char *row_headline(const Powerset *powerset, Cells cells) {
    const uint32_t count = builder_count(&powerset->builder);
    return textf("the moves of %s: %s, %u waiting", powerset->names.at[cells.row],
                 counted(count - cells.known, "new subset"), count - cells.row - 1);
}

static void report_cells(Powerset *powerset, Cells cells) {
    const Automaton *source = powerset->source.automaton;
    const bool single = cells.end == cells.first + 1;
    Snapshot step = step_so_far(powerset, cells);
    const uint32_t row = cells.row;
    MoveGroups groups = {0};
    for (size_t i = cells.first; i < cells.end; i++) {
        const Label *column = &powerset->columns.at[i];
        const Ids move =
            column_move(source, members_at(powerset, cells.row), column, &step.source.fresh.edges);
        ids_append(&step.source.fresh.states, move.at, move.count);
        column_move(step.result.automaton, (IdSlice){&row, 1}, column, &step.result.fresh.edges);
        if (move.count > 0 || single)
            add_to_groups(&groups,
                          (MoveGroup){*column, move, target_of(powerset, cells.row, column)});
    }
    EACH (group, groups) {
        add_working(powerset, cells.row, group, &step);
        if (group->target != NO_STATE)
            cite_closure(&step, members_at(powerset, group->target));
    }
    EACH (state, step.result.fresh.states)
        add_why_final(powerset, (State)*state, &step);
    PUSH(step.result.cited.states, row);
    selection_sort(&step.result.fresh);
    step.text = single ? cell_headline(powerset, cells, groups.at[0].target)
                       : row_headline(powerset, cells);
    observer_report(powerset->board->observer, step);
}

/* `observer` is NULL if the construction is to be silent. */
static void fill_row(Powerset *powerset, State row, Observer *observer) {
    Builder *builder = &powerset->builder;
    const size_t count = powerset->columns.count;
    const size_t stride = count <= FEW_COLUMNS ? 1 : count;
    const size_t first_edge = builder->edges.count;
    for (size_t first = 0; first < count; first += stride) {
        const Cells cells = {row, first, first + stride, builder_count(builder)};
        for (size_t i = cells.first; i < cells.end; i++) {
            const State target = target_of(powerset, row, &powerset->columns.at[i]);
            if (target != NO_STATE)
                add_edge(builder, row, target, powerset->columns.at[i]);
        }
        merge_edges(builder, first_edge);
        if (observer_wants(observer))
            report_cells(powerset, cells);
    }
}

static Figure construct(Powerset *powerset, Observer *observer) {
    state_of(powerset, subsets_start(powerset->subsets, powerset->source.automaton->start));
    if (observer_wants(observer))
        report_start(powerset);
    for (State row = 0; row < builder_count(&powerset->builder); row++)
        fill_row(powerset, row, observer);
    return result_so_far(powerset);
}

Figure determinised_figure(const Board *board, Figure figure) {
    Powerset powerset = powerset_new(board, figure);
    return prepare_figure(board, figure, "deterministic automaton",
                          construct(&powerset, NULL).automaton,
                          "make it deterministic, as `steps det` shows");
}

const Automaton *board_determinise(const Board *board, const Spanner *spanner) {
    const Figure source = plain_figure(board, given_figure(board, spanner, "the operand"));
    Powerset powerset = powerset_new(board, source);
    const Figure result = construct(&powerset, board->observer);
    observer_conclude(board->observer, last_step(board, source, result, "subset"));
    return result.automaton;
}
