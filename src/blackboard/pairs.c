/* The product construction, a pair a step. automaton_product() does the work, breadth first, and
 * each step tells how the transitions of one pair came about. */
#include "blackboard/chalk.h"

#include "automaton/classical.h"
#include "automaton/literal.h"
#include "automaton/normal.h"

typedef struct {
    const Board *board;
    Product product;
    Columns columns;
    Figure source; /* one diagram: the states and edges of both operands */
    uint32_t scene;
} Pairing;

/* ---- The two operands as one picture ---- */

/* Pictures stack their parts from the bottom, so the right operand comes first. */
static uint32_t operand_node(const Product *product, Operand side, State state) {
    return side == RIGHT_OPERAND ? state : product->operands[RIGHT_OPERAND]->state_count + state;
}

static DiagramEdge arrow_of(const Product *product, Operand side, const Edge *edge) {
    DiagramEdge arrow = {.from = operand_node(product, side, edge->from),
                         .to = operand_node(product, side, edge->to),
                         .label = label_symbol(product->operands[side], &edge->label)};
    if (edge->label.kind == LABEL_EPSILON)
        arrow.stroke = STROKE_EPSILON;
    if (edge->label.kind == LABEL_OP) {
        arrow.stroke = STROKE_OPERATION;
        arrow.colour = op_var(edge->label.op);
    }
    return arrow;
}

/* Parallel transitions share an arrow. Those of one state are added together, from `first` on. */
static void add_arrow(Diagram *diagram, size_t first, DiagramEdge arrow) {
    for (size_t i = first; i < diagram->edges.count; i++) {
        DiagramEdge *parallel = &diagram->edges.at[i];
        if (parallel->to == arrow.to) {
            parallel->label = textf("%s, %s", parallel->label, arrow.label);
            return;
        }
    }
    PUSH(diagram->edges, arrow);
}

static const Diagram *operands_diagram(const Product *product) {
    static const Operand sides[] = {RIGHT_OPERAND, LEFT_OPERAND};
    Diagram *diagram = NEW(Diagram);
    for (size_t i = 0; i < COUNT_OF(sides); i++) {
        const Operand side = sides[i];
        const Automaton *operand = product->operands[side];
        for (State state = 0; state < operand->state_count; state++) {
            const char *label = state_caption(operand, state);
            PUSH(diagram->nodes,
                 {.label = label,
                  .name = textf("%s %s", side == LEFT_OPERAND ? "left" : "right", label),
                  .start = state == operand->start,
                  .final = operand->final[state]});
            const size_t first = diagram->edges.count;
            EACH_EDGE (edge, operand, state)
                add_arrow(diagram, first, arrow_of(product, side, edge));
        }
    }
    return diagram;
}

/* ---- The steps ---- */

/* The product with the transitions of its first `done` pairs, and the pairs found by then. */
static Figure product_so_far(const Pairing *pairing, uint32_t done) {
    const Automaton *whole = pairing->product.automaton;
    Builder builder = builder_like(whole);
    uint32_t found = 1;
    for (uint32_t i = 0; i < whole->first_edge[done]; i++) {
        PUSH(builder.edges, whole->edges[i]);
        found = MAX(found, (uint32_t)whole->edges[i].to + 1);
    }
    for (State state = 0; state < found; state++)
        PUSH(builder.final, whole->final[state]);
    Automaton *so_far = duplicate(builder_finish(&builder, 0), 1, sizeof *so_far);
    so_far->names = whole->names;
    return (Figure){.title = "pairs", .scene = pairing->scene, .automaton = so_far};
}

/* A step about one pair, after which `done` pairs have their transitions. */
static Snapshot step_about(const Pairing *pairing, State state, uint32_t done) {
    const Product *product = &pairing->product;
    Snapshot step = {.source = pairing->source, .result = product_so_far(pairing, done)};
    step.table = board_table((TableLayout){
        .automaton = step.result.automaton, .columns = pairing->columns, .filled_rows = done});
    PUSH(step.fresh_rows, state);
    for (Operand side = LEFT_OPERAND; side < OPERAND_COUNT; side++)
        PUSH(step.source.fresh.states,
             operand_node(product, side, product->pairs[state].states[side]));
    selection_sort(&step.source.fresh);
    return step;
}

static void add_why_final(const Product *product, State state, Snapshot *step) {
    if (product->automaton->final[state])
        PUSH(step->details, textf("%s is final, since both of its states are",
                                  state_caption(product->automaton, state)));
}

static void report_start(const Pairing *pairing) {
    Snapshot step = step_about(pairing, 0, 0);
    step.text = textf("the start is the pair of the two starts, %s",
                      state_caption(pairing->product.automaton, 0));
    add_why_final(&pairing->product, 0, &step);
    PUSH(step.result.fresh.states, 0);
    observer_report(pairing->board->observer, step);
}

/* What one side does in a transition of the product. If it moves, its arrow becomes fresh. */
static const char *side_text(const Pairing *pairing, Operand side, const Edge *edge,
                             Figure *source) {
    const Product *product = &pairing->product;
    const Automaton *operand = product->operands[side];
    const State from = product->pairs[edge->from].states[side];
    const State to = product->pairs[edge->to].states[side];
    if (from == to && edge->label.kind != LABEL_LETTERS)
        return textf("waits in %s", state_caption(operand, from));
    for (uint32_t i = 0; i < source->diagram->edges.count; i++) {
        const DiagramEdge *arrow = &source->diagram->edges.at[i];
        if (arrow->from == operand_node(product, side, from) &&
            arrow->to == operand_node(product, side, to))
            PUSH(source->fresh.edges, i);
    }
    PUSH(source->cited.states, operand_node(product, side, to));
    return textf("%s → %s", state_caption(operand, from), state_caption(operand, to));
}

static void add_claim_legend(const Product *product, State state, Snapshot *step) {
    for (Operand side = LEFT_OPERAND; side < OPERAND_COUNT; side++) {
        const IdSlice claims = product->pairs[state].claims[side];
        if (claims.count == 0)
            continue;
        const char *name = variable_name(product->automaton->variables, (Var)claims.at[0]);
        PUSH(step->details,
             textf("in %s, +%s says that the %s has opened %s alone, so the other must not",
                   state_caption(product->automaton, state), name,
                   side == LEFT_OPERAND ? "left" : "right", name));
        return;
    }
}

static void report_pair(const Pairing *pairing, State state) {
    const Product *product = &pairing->product;
    const Automaton *whole = product->automaton;
    const uint32_t known = product_so_far(pairing, state).automaton->state_count;
    Snapshot step = step_about(pairing, state, state + 1);
    const uint32_t found = step.result.automaton->state_count;
    step.text = textf("the moves of %s: %s, %u waiting", state_caption(whole, state),
                      counted(found - known, "new pair"), found - state - 1);
    EACH_EDGE (edge, whole, state) {
        const char *left = side_text(pairing, LEFT_OPERAND, edge, &step.source);
        const char *right = side_text(pairing, RIGHT_OPERAND, edge, &step.source);
        PUSH(step.details,
             textf("on %s: left %s, right %s, so to %s", label_symbol(whole, &edge->label), left,
                   right, state_caption(whole, edge->to)));
    }
    if (step.details.count == 0)
        PUSH(step.details, "the two sides have no move in common");
    for (State pair = (State)known; pair < found; pair++) {
        PUSH(step.result.fresh.states, pair);
        add_why_final(product, pair, &step);
    }
    add_claim_legend(product, state, &step);
    select_edges_from(&step.result.fresh, step.result.automaton, state);
    PUSH(step.result.cited.states, state);
    selection_sort(&step.source.fresh);
    selection_sort(&step.source.cited);
    observer_report(pairing->board->observer, step);
}

/* ---- The construction ---- */

/* The product of two of Thompson's automata would be mostly ε, so a formula comes without those. */
static Figure operand_figure(const Board *board, const Spanner *spanner, size_t number) {
    const char *subject = textf("operand %zu", number);
    if (spanner_is_automaton(spanner))
        return given_figure(board, spanner, subject);
    const Automaton *automaton = automaton_within(spanner_compiled(spanner), board->letters);
    return prepare_figure(board, (Figure){0}, subject, normal_form(automaton),
                          textf("take a small automaton of %s, without ε-transitions", subject));
}

static Pairing pairing_of(const Board *board, Figure left, Figure right, ProductKind kind) {
    if (!can_run_in_parallel(left.automaton, right.automaton)) {
        const Automaton *normal_left = left.automaton;
        const Automaton *normal_right = right.automaton;
        normal_forms(&normal_left, &normal_right);
        left =
            prepare_figure(board, left, "left", normal_left,
                           "make the left sequential, with no assertions and with operations in an "
                           "order that both can follow");
        right = prepare_figure(board, right, "right", normal_right, "do the same to the right");
    }
    Pairing pairing = {.board = board,
                       .product = automaton_product(left.automaton, right.automaton, kind),
                       .scene = observer_new_scene(board->observer)};
    pairing.columns = board_columns(board, pairing.product.automaton);
    pairing.source = (Figure){.title = "left operand above, right below",
                              .scene = pairing.scene,
                              .diagram = operands_diagram(&pairing.product)};
    return pairing;
}

const Automaton *board_product(const Board *board, const Spanner *const *operands, size_t count,
                               ProductKind kind) {
    Figure source = {0};
    Figure result = operand_figure(board, operands[0], 1);
    for (size_t i = 1; i < count; i++) {
        const Figure right = operand_figure(board, operands[i], i + 1);
        const Pairing pairing = pairing_of(board, result, right, kind);
        const uint32_t pairs = pairing.product.automaton->state_count;
        if (observer_wants(board->observer))
            report_start(&pairing);
        for (State state = 0; state < pairs; state++)
            if (observer_wants(board->observer))
                report_pair(&pairing, state);
        source = pairing.source;
        result = (Figure){
            .title = "product", .scene = pairing.scene, .automaton = pairing.product.automaton};
    }
    Snapshot last = last_step(board, source, result, NULL);
    if (kind == PRODUCT_JOIN)
        PUSH(last.details, "join(…) goes on to drop the useless pairs, and to merge those alike");
    observer_conclude(board->observer, last);
    return result.automaton;
}
