/* Drawn on the automaton without its ε-transitions, whose states keep their names: a node for each
 * state and position that some run reaches. */
#include "debug/stepper.h"

#include "automaton/literal.h"
#include "automaton/walk.h"
#include "text/spelling.h"

typedef struct {
    const Subject *subject;
    Sweep *forward, *backward;
    Diagram *diagram;
    Interner cells; /* of a column and a shown state, numbered as the diagram's nodes */
    Interner links;
} Trellis;

static bool accepts_from(const Trellis *trellis, Pos position, State state) {
    const IdSlice alive = sweep_nodes(trellis->backward, position);
    return ids_find(alive.at, alive.count, state) != SIZE_MAX;
}

static uint32_t cell(Trellis *trellis, uint32_t column, Pos position, State state) {
    const Subject *subject = trellis->subject;
    const uint32_t key[] = {column, shown_state(subject, state)};
    const uint32_t id = intern(&trellis->cells, key, sizeof key);
    if (id == trellis->diagram->nodes.count)
        PUSH(trellis->diagram->nodes,
             {.label = "",
              .shape = SHAPE_DOT,
              .emphasis = EMPHASIS_FAINT,
              .final = position == subject->text->end && subject->shown->final[key[1]],
              .column = column,
              .row = key[1]});
    if (accepts_from(trellis, position, state))
        trellis->diagram->nodes.at[id].emphasis = EMPHASIS_LIT;
    return id;
}

static void link_cells(Trellis *trellis, uint32_t from, uint32_t to, const Edge *edge,
                       bool accepting) {
    const bool letter = edge->label.kind == LABEL_LETTERS;
    const uint32_t key[] = {
        from, to,
        letter ? NO_ID : edge_index(trellis->subject->shown, shown_edge(trellis->subject, edge))};
    const uint32_t id = intern(&trellis->links, key, sizeof key);
    const OpSet ops = label_ops(&edge->label);
    if (id == trellis->diagram->edges.count)
        PUSH(trellis->diagram->edges,
             {.from = from,
              .to = to,
              .label = letter ? "" : label_symbol(trellis->subject->product, &edge->label),
              .stroke = ops.count > 0 ? STROKE_OPERATION : STROKE_LETTER,
              .colour = ops.count > 0 ? op_var(ops.at[0]) : 0,
              .emphasis = EMPHASIS_FAINT});
    if (accepting)
        trellis->diagram->edges.at[id].emphasis = EMPHASIS_LIT;
}

static void add_column(Trellis *trellis, uint32_t column, Pos position, bool last) {
    const Text *text = trellis->subject->text;
    const IdSlice nodes = sweep_nodes(trellis->forward, position);
    for (size_t i = 0; i < nodes.count; i++) {
        const uint32_t from = cell(trellis, column, position, (State)nodes.at[i]);
        EACH_EDGE (edge, trellis->subject->product, nodes.at[i]) {
            const bool letter = edge->label.kind == LABEL_LETTERS;
            if (letter ? last || !charset_has(edge->label.letters, text_letter(text, position))
                       : sweep_crossing(trellis->forward, &edge->label, position) < 0)
                continue;
            const Pos after = letter ? text_next(text, position) : position;
            link_cells(trellis, from, cell(trellis, column + 2 * letter, after, edge->to), edge,
                       accepts_from(trellis, after, edge->to));
        }
    }
}

/* Gives rows only to the states that occur, below two rows of headings. */
static void add_state_names(const Trellis *trellis) {
    Diagram *diagram = trellis->diagram;
    Ids states = {0};
    for (size_t i = 0; i < diagram->nodes.count; i++)
        PUSH(states, diagram->nodes.at[i].row);
    ids_sort_unique(&states);
    for (size_t i = 0; i < diagram->nodes.count; i++)
        diagram->nodes.at[i].row =
            2 + (uint32_t)ids_find(states.at, states.count, diagram->nodes.at[i].row);
    for (uint32_t i = 0; i < states.count; i++)
        PUSH(diagram->nodes, {.label = state_text(trellis->subject->shown, (State)states.at[i]),
                              .shape = SHAPE_TEXT,
                              .row = 2 + i});
}

/* Column 0 has the names; positions have the odd columns, and letters those between. */
Diagram *trellis_diagram(const Spanner *spanner, const Text *text, Span window, Offsets offsets) {
    const Automaton *named = automaton_named(spanner_shown(spanner));
    const Subject *subject =
        subject_new(spanner_of_automaton(remove_epsilon(named, NULL)), text, offsets);
    Trellis trellis = {.subject = subject,
                       .forward = sweep_new(subject->product, text, FORWARD),
                       .backward = sweep_new(subject->product, text, BACKWARD),
                       .diagram = NEW(Diagram)};
    VEC(Pos) positions = {0};
    PUSH(positions, window.start);
    while (LAST(positions) < window.end)
        PUSH(positions, text_next(text, LAST(positions)));
    Diagram *diagram = trellis.diagram;
    for (uint32_t i = 0; i < positions.count; i++)
        add_column(&trellis, 2 * i + 1, positions.at[i], i + 1 == positions.count);
    add_state_names(&trellis);
    for (uint32_t i = 0; i < positions.count; i++) {
        PUSH(diagram->nodes, {.label = position_text(text, positions.at[i], offsets),
                              .shape = SHAPE_TEXT,
                              .emphasis = EMPHASIS_FAINT,
                              .column = 2 * i + 1,
                              .row = 1});
        if (i + 1 == positions.count)
            break;
        Buffer glyph = {0};
        put_glyph(&glyph, text_letter(text, positions.at[i]));
        PUSH(diagram->nodes,
             {.label = buffer_text(&glyph), .shape = SHAPE_TEXT, .column = 2 * i + 2});
    }
    diagram->grid = true;
    return diagram;
}
