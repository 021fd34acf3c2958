#include "blackboard/chalk.h"

#include "automaton/alphabet.h"
#include "automaton/literal.h"

#include <string.h>
#include <strings.h>

enum {
    MOST_MEMBERS = 200,   /* of a set that is written out */
    MOST_COLUMNS = 6,     /* of a table with a column for each symbol */
    MOST_OWN_COLUMNS = 4, /* letters that each get a column, even if they behave alike */
    LATIN_LETTERS = 26,
};

/* ---- Names and sets ---- */

const char *state_set_text(const Automaton *automaton, IdSlice states) {
    if (states.count == 0)
        return "∅";
    Names names = {0};
    for (size_t i = 0; i < MIN(states.count, MOST_MEMBERS); i++)
        PUSH(names, state_caption(automaton, (State)states.at[i]));
    if (states.count > MOST_MEMBERS)
        PUSH(names, textf("… %zu more", states.count - MOST_MEMBERS));
    return textf("{%s}", text_join(names.at, names.count, ", "));
}

/* Whether some state is called by the prefix, alone or with a number, in either case. */
static bool prefix_is_taken(const Automaton *automaton, const char *prefix) {
    const size_t length = strlen(prefix);
    for (State state = 0; state < automaton->state_count; state++) {
        const char *name = state_name(automaton, state);
        if (strncasecmp(name, prefix, length) == 0 &&
            name[length + strspn(name + length, "0123456789")] == '\0')
            return true;
    }
    return false;
}

Naming numbered_naming(const Automaton *automaton, const char *prefixes) {
    const char *prefix = text_copy(prefixes, 1);
    for (size_t next = 1; prefix_is_taken(automaton, prefix); next++)
        prefix = next < strlen(prefixes) ? text_copy(prefixes + next, 1) : textf("%s_", prefix);
    return (Naming){prefix};
}

Naming subset_naming(const Automaton *source) {
    for (State state = 0; source->names != NULL && state < source->state_count; state++) {
        const char *name = source->names[state];
        if (name[strspn(name, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")] == '\0')
            return numbered_naming(source, "DSTU");
    }
    return (Naming){NULL};
}

const char *naming_name(Naming naming, uint32_t number) {
    if (naming.prefix != NULL)
        return textf("%s%u", naming.prefix, number);
    const char last = (char)('A' + number % LATIN_LETTERS);
    if (number < LATIN_LETTERS)
        return textf("%c", last);
    return textf("%s%c", naming_name(naming, number / LATIN_LETTERS - 1), last);
}

/* ---- Columns ---- */

static uint64_t letter_count(const CharSet *set) {
    uint64_t count = 0;
    for (size_t i = 0; i < set->count; i++)
        count += set->ranges[i].last - set->ranges[i].first + 1;
    return count;
}

/* A class such as [^ab], which is all the rest, goes after the others. ε goes last of all. */
static int column_rank(const Label *label) {
    if (label->kind == LABEL_LETTERS)
        return charset_has(label->letters, LAST_LETTER) ? 1 : 0;
    return label->kind == LABEL_EPSILON ? 3 : 2;
}

static int compare_columns(const void *left, const void *right, const void *data) {
    (void)data;
    const int by_rank = COMPARE(column_rank(left), column_rank(right));
    return by_rank != 0 ? by_rank : label_compare(left, right);
}

/* The alphabet if one is set, and otherwise the letters that the automaton reads. */
static const CharSet *shown_letters(const Board *board, const Automaton *automaton) {
    if (!charset_is_all(board->letters))
        return board->letters;
    LetterRanges read = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == LABEL_LETTERS)
            ranges_add_set(&read, automaton->edges[i].label.letters);
    return charset_of_ranges(&read);
}

static void add_letter_columns(Columns *columns, const Automaton *automaton,
                               const CharSet *letters) {
    if (letter_count(letters) <= MOST_OWN_COLUMNS) {
        for (size_t i = 0; i < letters->count; i++)
            for (Letter one = letters->ranges[i].first; one <= letters->ranges[i].last; one++)
                PUSH(*columns, label_letters(charset_letter(one)));
        return;
    }
    const Alphabet *alphabet = alphabet_of(automaton);
    for (uint32_t i = 0; i < alphabet->class_count; i++)
        if (charset_overlaps(alphabet->letters[i], letters))
            PUSH(*columns, label_letters(charset_intersection(alphabet->letters[i], letters)));
}

Columns board_columns(const Board *board, const Automaton *automaton) {
    Columns columns = {0};
    add_letter_columns(&columns, automaton, shown_letters(board, automaton));
    Interner seen = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        if (label->kind == LABEL_LETTERS)
            continue;
        const char *text = label_text(automaton, label);
        if (intern_new(&seen, text, strlen(text)))
            PUSH(columns, *label);
    }
    sort(columns.at, columns.count, sizeof(Label), compare_columns, NULL);
    return columns;
}

bool edge_is_in_column(const Edge *edge, const Label *column) {
    if (edge->label.kind == LABEL_LETTERS && column->kind == LABEL_LETTERS)
        return charset_has(edge->label.letters, column->letters->ranges[0].first);
    return label_compare(&edge->label, column) == 0;
}

Ids column_move(const Automaton *automaton, IdSlice states, const Label *column, Ids *taken) {
    task_poll();
    Ids targets = {0};
    for (size_t i = 0; i < states.count; i++)
        EACH_EDGE (edge, automaton, states.at[i]) {
            if (!edge_is_in_column(edge, column))
                continue;
            PUSH(targets, edge->to);
            if (taken != NULL)
                PUSH(*taken, edge_index(automaton, edge));
        }
    ids_sort_unique(&targets);
    return targets;
}

/* ---- Tables ---- */

static const char *target_text(const TableLayout *layout, State state) {
    if (layout->target_names != NULL)
        return layout->target_names[state];
    return state_caption(layout->automaton, state);
}

static const char *cell_text(const TableLayout *layout, uint32_t state, const Label *column) {
    const Ids targets = column_move(layout->automaton, (IdSlice){&state, 1}, column, NULL);
    if (targets.count == 0)
        return "–";
    if (targets.count == 1)
        return target_text(layout, (State)targets.at[0]);
    return state_set_text(layout->automaton, slice_of(&targets));
}

/* Few states have a transition on any one operation. */
static bool lists_transitions(const Columns *columns) {
    if (columns->count <= FEW_COLUMNS)
        return false;
    EACH (column, *columns)
        if (column->kind != LABEL_LETTERS && column->kind != LABEL_EPSILON)
            return true;
    return columns->count > MOST_COLUMNS;
}

typedef struct {
    Label label;
    const char *target;
} Entry;

typedef VEC(Entry) Entries;

/* Letters that lead to one target, which may be a whole block, share an entry. */
static void add_entry(Entries *entries, Entry added) {
    EACH (entry, *entries)
        if (entry->label.kind == LABEL_LETTERS && added.label.kind == LABEL_LETTERS &&
            text_equal(entry->target, added.target)) {
            entry->label.letters = charset_union(entry->label.letters, added.label.letters);
            return;
        }
    PUSH(*entries, added);
}

static const char *transitions_text(const TableLayout *layout, State state) {
    Entries entries = {0};
    EACH_EDGE (edge, layout->automaton, state)
        add_entry(&entries, (Entry){edge->label, target_text(layout, edge->to)});
    Names texts = {0};
    EACH (entry, entries)
        PUSH(texts,
             textf("%s → %s", label_symbol(layout->automaton, &entry->label), entry->target));
    return text_join(texts.at, texts.count, "   ");
}

static const char *roles_text(const Automaton *automaton, State state) {
    if (state != automaton->start)
        return automaton->final[state] ? "final" : "";
    return automaton->final[state] ? "start final" : "start";
}

static void add_row(Table *table, const TableLayout *layout, State state, bool filled) {
    const Automaton *automaton = layout->automaton;
    TABLE_ADD(*table, state_caption(automaton, state), roles_text(automaton, state));
    if (layout->subsets_heading != NULL)
        TABLE_ADD(*table, automaton->subsets[state]);
    if (lists_transitions(&layout->columns)) {
        TABLE_ADD(*table, filled ? transitions_text(layout, state) : "");
        return;
    }
    EACH (column, layout->columns)
        TABLE_ADD(*table, filled ? cell_text(layout, state, column) : "");
}

Table board_table(TableLayout layout) {
    Table table = {0};
    TABLE_ADD(table, "state", "");
    if (layout.subsets_heading != NULL)
        TABLE_ADD(table, layout.subsets_heading);
    if (lists_transitions(&layout.columns))
        TABLE_ADD(table, "transitions");
    else
        EACH (column, layout.columns)
            TABLE_ADD(table, label_symbol(layout.automaton, column));
    table.columns = table.cells.count;
    const size_t rows = layout.rows == NULL ? layout.automaton->state_count : layout.rows->count;
    for (size_t row = 0; row < rows; row++) {
        const State state = (State)(layout.rows == NULL ? row : layout.rows->at[row]);
        add_row(&table, &layout, state, row < layout.filled_rows);
    }
    return table;
}

Table whole_table(const Board *board, const Automaton *automaton, const char *subsets_heading) {
    return board_table(
        (TableLayout){.automaton = automaton,
                      .columns = board_columns(board, automaton),
                      .subsets_heading = automaton->subsets == NULL ? NULL : subsets_heading,
                      .filled_rows = SIZE_MAX});
}

/* ---- Steps ---- */

void select_edges_from(Selection *selection, const Automaton *automaton, State state) {
    EACH_EDGE (edge, automaton, state)
        PUSH(selection->edges, edge_index(automaton, edge));
}

void selection_sort(Selection *selection) {
    ids_sort_unique(&selection->states);
    ids_sort_unique(&selection->edges);
}

/* What its states once stood for would only distract from the construction at hand. */
static const Automaton *without_subsets(const Automaton *automaton) {
    Automaton *bare = duplicate(automaton, 1, sizeof *automaton);
    bare->subsets = NULL;
    return bare;
}

Figure new_figure(const Board *board, const char *title, const Automaton *automaton) {
    return (Figure){.title = title,
                    .scene = observer_new_scene(board->observer),
                    .automaton = without_subsets(automaton)};
}

Figure prepare_figure(const Board *board, Figure before, const char *title, const Automaton *after,
                      const char *text) {
    const Figure figure = new_figure(board, title, after);
    if (observer_wants(board->observer))
        observer_report(board->observer, (Snapshot){.text = text,
                                                    .table = whole_table(board, after, "subset"),
                                                    .source = before,
                                                    .result = figure});
    return figure;
}

/* Where the table has a column for each letter, a transition on [ab] counts as the two that it
 * shows.
 */
static uint64_t transition_count(const Board *board, const Automaton *automaton) {
    if (letter_count(shown_letters(board, automaton)) > MOST_OWN_COLUMNS)
        return automaton->edge_count;
    uint64_t count = 0;
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        count += label->kind == LABEL_LETTERS ? letter_count(label->letters) : 1;
    }
    return count;
}

Snapshot last_step(const Board *board, Figure source, Figure result, const char *subsets_heading) {
    const Automaton *automaton = result.automaton;
    return (Snapshot){.text = textf("done: %s and %s", counted(automaton->state_count, "state"),
                                    counted(transition_count(board, automaton), "transition")),
                      .table = whole_table(board, automaton, subsets_heading),
                      .source = source,
                      .result = result};
}
