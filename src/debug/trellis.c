/* The trellis is the automaton unrolled along the document: a dot for each pair of a state and a
 * position that some run reaches, and an arrow for each transition between two of them. The runs
 * are its paths from the left. A forward sweep finds the dots, and a backward sweep tells which of
 * them lie on accepting runs; those are lit.
 *
 * ε-transitions would double the dots and tell nothing, so it is drawn on the automaton without
 * them, whose states keep their names. The grid of "ab" | "ac" on the document ab is:
 *
 *     column   0    1    2    3    4    5
 *     row 0              a         b            the letters
 *     row 1         1         2         3       the offsets
 *     row 2    q0   ●
 *     row 3    q2             ●                 an arrow leads here from q0,
 *     row 4    q3                       ●       and from there to here
 *     row 5    q5             ○                 reached, but it cannot accept */
#include "debug/stepper.h"

#include "automaton/literal.h"
#include "automaton/walk.h"
#include "text/spelling.h"

enum { ROW_OF_LETTERS, ROW_OF_OFFSETS, FIRST_ROW_OF_STATES };
enum { COLUMN_OF_NAMES, FIRST_COLUMN_OF_POSITIONS };
/* Between the columns of two positions stands that of a letter. */
enum { COLUMNS_A_POSITION = 2 };

typedef struct {
    uint32_t column;
    State state; /* of the shown automaton */
} DotKey;

typedef struct {
    uint32_t from, to;   /* dots */
    uint32_t transition; /* of the shown automaton; NO_ID for a letter, which needs no label */
} ArrowKey;

typedef struct {
    const Subject *subject;
    Sweep *forward, *backward;
    Diagram *diagram;
    Interner dots;   /* of DotKey, numbered as the diagram's nodes */
    Interner arrows; /* of ArrowKey, numbered as its edges */
} Trellis;

/* A position with its column. */
typedef struct {
    Pos position;
    uint32_t column;
} Slot;

static Slot next_slot(const Trellis *trellis, Slot slot) {
    return (Slot){text_next(trellis->subject->text, slot.position),
                  slot.column + COLUMNS_A_POSITION};
}

static bool accepts_from(const Trellis *trellis, Pos position, State state) {
    return counted_states_has(sweep_states(trellis->backward, position), (CountedState){state, 0});
}

/* The dot for a state of the product. Its row holds the shown state until add_state_names(). */
static uint32_t dot_for(Trellis *trellis, Slot slot, State state) {
    const Subject *subject = trellis->subject;
    const DotKey key = {slot.column, shown_state(subject, state)};
    const uint32_t id = intern(&trellis->dots, &key, sizeof key);
    if (id == trellis->diagram->nodes.count)
        PUSH(trellis->diagram->nodes,
             {.label = "",
              .shape = SHAPE_DOT,
              .emphasis = EMPHASIS_FAINT,
              .final = slot.position == subject->text->end && subject->shown->final[key.state],
              .column = slot.column,
              .row = key.state});
    if (accepts_from(trellis, slot.position, state))
        trellis->diagram->nodes.at[id].emphasis = EMPHASIS_LIT;
    return id;
}

static DiagramEdge new_arrow(const Subject *subject, ArrowKey key, const Label *label) {
    DiagramEdge arrow = {.from = key.from,
                         .to = key.to,
                         .label = "",
                         .stroke = STROKE_LETTER,
                         .emphasis = EMPHASIS_FAINT};
    if (label->kind != LABEL_LETTERS)
        arrow.label = label_symbol(subject->product, label);
    const OpSet ops = label_ops(label);
    if (ops.count > 0) {
        arrow.stroke = STROKE_OPERATION;
        arrow.colour = op_var(ops.at[0]);
    }
    return arrow;
}

/* An arrow from a dot, over an edge of the product, into the slot `after`. */
static void add_arrow(Trellis *trellis, uint32_t from, const Edge *edge, Slot after) {
    const Subject *subject = trellis->subject;
    ArrowKey key = {from, dot_for(trellis, after, edge->to), NO_ID};
    if (edge->label.kind != LABEL_LETTERS)
        key.transition = edge_index(subject->shown, shown_edge(subject, edge));
    const uint32_t id = intern(&trellis->arrows, &key, sizeof key);
    if (id == trellis->diagram->edges.count)
        PUSH(trellis->diagram->edges, new_arrow(subject, key, &edge->label));
    if (accepts_from(trellis, after.position, edge->to))
        trellis->diagram->edges.at[id].emphasis = EMPHASIS_LIT;
}

/* The dots of one position, and the arrows that leave them but not the window. */
static void add_dots(Trellis *trellis, Slot slot, Span window) {
    const Letter letter = text_letter(trellis->subject->text, slot.position);
    const IdSlice states = states_alone(sweep_states(trellis->forward, slot.position));
    for (size_t i = 0; i < states.count; i++) {
        const uint32_t from = dot_for(trellis, slot, (State)states.at[i]);
        EACH_EDGE (edge, trellis->subject->product, states.at[i]) {
            if (edge_passes(trellis->forward, edge, slot.position))
                add_arrow(trellis, from, edge, slot);
            else if (slot.position < window.end && edge_reads(edge, letter))
                add_arrow(trellis, from, edge, next_slot(trellis, slot));
        }
    }
}

/* Gives rows only to the states that occur. */
static void add_state_names(const Trellis *trellis) {
    Diagram *diagram = trellis->diagram;
    Ids states = {0};
    EACH (dot, diagram->nodes)
        PUSH(states, dot->row);
    ids_sort_unique(&states);
    EACH (dot, diagram->nodes)
        dot->row = FIRST_ROW_OF_STATES + (uint32_t)ids_find(states.at, states.count, dot->row);
    for (uint32_t i = 0; i < states.count; i++)
        PUSH(diagram->nodes, {.label = state_text(trellis->subject->shown, (State)states.at[i]),
                              .shape = SHAPE_TEXT,
                              .column = COLUMN_OF_NAMES,
                              .row = FIRST_ROW_OF_STATES + i});
}

static void add_headings(const Trellis *trellis, Slot slot, Span window) {
    const Subject *subject = trellis->subject;
    PUSH(trellis->diagram->nodes,
         {.label = position_text(subject->text, slot.position, subject->offsets),
          .shape = SHAPE_TEXT,
          .emphasis = EMPHASIS_FAINT,
          .column = slot.column,
          .row = ROW_OF_OFFSETS});
    if (slot.position == window.end)
        return;
    Buffer glyph = {0};
    put_glyph(&glyph, text_letter(subject->text, slot.position));
    PUSH(trellis->diagram->nodes, {.label = buffer_text(&glyph),
                                   .shape = SHAPE_TEXT,
                                   .column = slot.column + 1,
                                   .row = ROW_OF_LETTERS});
}

Diagram *trellis_diagram(const Spanner *spanner, const Text *text, Span window, Offsets offsets) {
    const Automaton *named = automaton_named(spanner_shown(spanner));
    const Subject *subject =
        subject_new(spanner_of_automaton(remove_epsilon(named)), text, offsets);
    Trellis trellis = {.subject = subject,
                       .forward = sweep_new(subject->product, text, FORWARD),
                       .backward = sweep_new(subject->product, text, BACKWARD),
                       .diagram = NEW(Diagram)};
    VEC(Slot) slots = {0};
    PUSH(slots, {window.start, FIRST_COLUMN_OF_POSITIONS});
    while (LAST(slots).position < window.end)
        PUSH(slots, next_slot(&trellis, LAST(slots)));
    EACH (slot, slots)
        add_dots(&trellis, *slot, window);
    add_state_names(&trellis);
    EACH (slot, slots)
        add_headings(&trellis, *slot, window);
    trellis.diagram->grid = true;
    return trellis.diagram;
}
