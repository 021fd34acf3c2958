/* The table of pasts is itself a lead-in: it reads any text and knows the past. But the engine
 * skips text only for an automaton that begins with a plain loop on all letters
 * (engine/prefilter.h).
 *
 * Most look-behinds see a bounded number of letters, say k. Then any k letters lead to the same
 * past, whichever past they start from. So a plain loop can read all but the last k letters before
 * the match, and k copies of the table the rest. Matches that start within the first k letters of
 * the document go through further copies, behind a ^. Trimming then leaves only what can lead to a
 * match:
 *
 *     .* (?<=id=) \d+     becomes   .* id= \d+
 *     .* (?<![0-9]) \d+   becomes   .* (?:[^0-9]|^) \d+ */
#include "automaton/lead_in.h"

enum { LONGEST_WINDOW = 64, MOST_COPIED_STATES = 20000 };
#define NO_WINDOW UINT32_MAX

PastTable past_table(Conditions *conditions, const Alphabet *alphabet, Examples examples,
                     Needs needs) {
    PastTable table = {.alphabet = alphabet};
    Interner numbers = {0};
    PUSH(table.pasts, past_at_start(conditions, needs));
    intern(&numbers, table.pasts.at, sizeof(Past));
    for (size_t i = 0; i < table.pasts.count; i++) {
        task_reached(i, "states");
        for (uint32_t class = 0; class < examples.count; class ++) {
            const Past next = past_after(conditions, table.pasts.at[i], examples.at[class], needs);
            const uint32_t number = intern(&numbers, &next, sizeof next);
            if (number == table.pasts.count)
                PUSH(table.pasts, next);
            PUSH(table.successors, number);
        }
    }
    return table;
}

static uint32_t successor(const PastTable *table, uint32_t past, uint32_t class) {
    return table->successors.at[(size_t)past * table->alphabet->class_count + class];
}

/* The least k such that the last k letters decide the past, or NO_WINDOW if that is too many. After
 * round k, two pasts are in one block if any k letters take them to the same past. */
static uint32_t window_of(const PastTable *table) {
    const uint32_t count = (uint32_t)table->pasts.count;
    uint32_t *block = NEW_ARRAY(uint32_t, count);
    for (uint32_t past = 0; past < count; past++)
        block[past] = past;
    uint32_t block_count = count;
    uint32_t window = 0;
    for (; block_count > 1; window++) {
        if (window == LONGEST_WINDOW || (size_t)window * count > MOST_COPIED_STATES)
            return NO_WINDOW;
        Interner rows = {0};
        Ids row = {0};
        uint32_t *next_block = NEW_ARRAY(uint32_t, count);
        for (uint32_t past = 0; past < count; past++) {
            row.count = 0;
            for (uint32_t class = 0; class < table->alphabet->class_count; class ++)
                PUSH(row, block[successor(table, past, class)]);
            next_block[past] = intern_ids(&rows, &row);
        }
        if (interner_count(&rows) == block_count)
            return NO_WINDOW; /* nothing will merge any more */
        block = next_block;
        block_count = interner_count(&rows);
    }
    return window;
}

/* Adds a state for each past, and returns the first. */
static State add_copy(Builder *builder, const PastTable *table) {
    const State first = (State)builder_count(builder);
    for (size_t past = 0; past < table->pasts.count; past++)
        add_state(builder);
    return first;
}

static void read_into(Builder *builder, const PastTable *table, State from_copy, State to_copy) {
    for (uint32_t past = 0; past < table->pasts.count; past++) {
        const size_t first = builder->edges.count;
        for (uint32_t class = 0; class < table->alphabet->class_count; class ++)
            add_edge(builder, from_copy + past, to_copy + successor(table, past, class),
                     label_letters(table->alphabet->letters[class]));
        merge_edges(builder, first);
    }
}

static void lead_to_entries(Builder *builder, const PastTable *table, State copy) {
    for (uint32_t past = 0; past < table->pasts.count; past++)
        add_edge(builder, copy + past, (State)past, EPSILON);
}

/* Adds a copy that follows another after one letter. */
static State add_next_copy(Builder *builder, const PastTable *table, State copy) {
    const State next = add_copy(builder, table);
    read_into(builder, table, copy, next);
    return next;
}

/* For the matches that have at least `window` letters before them. */
static State add_full_window(Builder *builder, const PastTable *table, uint32_t window) {
    const State first = add_copy(builder, table);
    State copy = first;
    for (uint32_t read = 0; read < window; read++)
        copy = add_next_copy(builder, table, copy);
    lead_to_entries(builder, table, copy);
    return first;
}

/* For those that have fewer. */
static State add_short_window(Builder *builder, const PastTable *table, uint32_t window) {
    const State first = add_copy(builder, table);
    State copy = first;
    lead_to_entries(builder, table, copy);
    for (uint32_t read = 1; read < window; read++) {
        copy = add_next_copy(builder, table, copy);
        lead_to_entries(builder, table, copy);
    }
    return first;
}

State add_lead_in(Builder *builder, const PastTable *table) {
    const uint32_t window = window_of(table);
    if (window == NO_WINDOW) {
        const State copy = add_copy(builder, table);
        read_into(builder, table, copy, copy);
        lead_to_entries(builder, table, copy);
        return copy;
    }
    const State loop = add_state(builder);
    add_edge(builder, loop, loop, label_letters(charset_all()));
    add_edge(builder, loop, add_full_window(builder, table, window), EPSILON);
    if (window > 0)
        add_edge(builder, loop, add_short_window(builder, table, window),
                 label_assertion(ASSERT_START));
    return loop;
}
