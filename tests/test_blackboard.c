/* Each construction on the blackboard is right, and its steps keep the promises of observer.h. */
#include "support/harness.h"
#include "support/languages.h"

#include "analysis/witness.h"
#include "automaton/classical.h"
#include "automaton/literal.h"
#include "automaton/walk.h"
#include "blackboard/blackboard.h"

static Board board_over(const char *letters) {
    output_of(textf("set alphabet %s", letters));
    Observer *observer = NEW(Observer);
    *observer = (Observer){.first = 1, .last = SIZE_MAX};
    return (Board){observer, settings_alphabet(&session->settings)};
}

static void check_sorted_below(const Ids *ids, size_t bound) {
    for (size_t i = 0; i < ids->count; i++)
        assert_true(ids->at[i] < bound && (i == 0 || ids->at[i - 1] < ids->at[i]));
}

static const char *node_name(const Figure *figure, uint32_t node) {
    if (figure->automaton != NULL)
        return state_name(figure->automaton, (State)node);
    const DiagramNode *shown = &figure->diagram->nodes.at[node];
    return shown->name != NULL ? shown->name : shown->label;
}

static bool is_shown(const Figure *figure, uint32_t state) {
    const Ids *shown = figure->shown_states;
    return shown == NULL || ids_find(shown->at, shown->count, state) != SIZE_MAX;
}

static void check_figure(const Figure *figure) {
    if (!figure_exists(figure))
        return;
    const Automaton *automaton = figure->automaton;
    const size_t nodes = automaton != NULL ? automaton->state_count : figure->diagram->nodes.count;
    const size_t edges = automaton != NULL ? automaton->edge_count : figure->diagram->edges.count;
    const Selection *selections[] = {&figure->fresh, &figure->cited};
    for (size_t i = 0; i < COUNT_OF(selections); i++) {
        check_sorted_below(&selections[i]->states, nodes);
        check_sorted_below(&selections[i]->edges, edges);
        EACH (state, selections[i]->states)
            assert_true(is_shown(figure, *state));
    }
    Interner names = {0};
    for (uint32_t node = 0; node < nodes; node++)
        CHECK(intern_new(&names, node_name(figure, node), strlen(node_name(figure, node))),
              "two states are called %s", node_name(figure, node));
}

/* In a scene that grows, every transition of one step is there in the next, between the same names.
 */
static void check_growth(const Figure *earlier, const Figure *later) {
    const Automaton *before = earlier->automaton;
    const Automaton *after = later->automaton;
    if (before == NULL || after == NULL || earlier->scene != later->scene)
        return;
    for (uint32_t i = 0; i < before->edge_count; i++) {
        const Edge *edge = &before->edges[i];
        const State from = state_find(after, state_name(before, edge->from));
        assert_int_not_equal(from, NO_STATE);
        bool kept = false;
        EACH_EDGE (other, after, from)
            kept |= text_equal(state_name(after, other->to), state_name(before, edge->to));
        CHECK(kept, "%s has vanished", edge_text(before, edge));
    }
}

static void check_steps(const Observer *observer) {
    assert_int_equal(observer->snapshots.count, observer->seen);
    CHECK_HAS(LAST(observer->snapshots).text, "done: ");
    for (size_t i = 0; i < observer->snapshots.count; i++) {
        const Snapshot *step = &observer->snapshots.at[i];
        assert_true(figure_exists(&step->source) || figure_exists(&step->result));
        check_figure(&step->source);
        check_figure(&step->result);
        if (step->table.columns > 0) {
            assert_int_equal(step->table.cells.count % step->table.columns, 0);
            check_sorted_below(&step->fresh_rows,
                               step->table.cells.count / step->table.columns - 1);
        }
        if (i > 0)
            check_growth(&step[-1].result, &step->result);
    }
}

/* The board's result has the mappings of the function's, on the documents that count. */
static void check_result(const Board *board, const Automaton *result, const char *call) {
    check_steps(board->observer);
    const Automaton *expected =
        automaton_within(spanner_compiled(spanner_of(call)), board->letters);
    CHECK(difference_witness(result, expected, true) == NULL, "the steps of %s end wrongly", call);
}

static const char *random_operand(int round) {
    switch (round % 6) {
    case 0:
        return expr_text(random_formula(2, true));
    case 1:
        return expr_text(random_nfa());
    case 2:
        return expr_text(random_dfa());
    case 3:
        return expr_text(random_machine(below(3) == 0));
    case 4:
        return textf("complete(det(%s))", expr_text(random_formula(2, false)));
    default:
        return textf("extended(%s)", expr_text(random_formula(2, false)));
    }
}

static const char *random_alphabet(void) {
    static const char *const alphabets[] = {"all", "\"ab\"", "[a-z]"};
    return alphabets[below(COUNT_OF(alphabets))];
}

typedef const Automaton *Unary(const Board *board, const Spanner *spanner);

static void for_random_operands(const char *function, Unary *construct, bool same_size) {
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        const Board board = board_over(random_alphabet());
        const char *operand = random_operand(round);
        const char *call = textf("%s(%s)", function, operand);
        const Automaton *result = construct(&board, spanner_of(operand));
        check_result(&board, result, call);
        if (same_size)
            CHECK(trim(result)->state_count == trim(spanner_of(call)->automaton)->state_count,
                  "the steps of %s end with %u states", call, result->state_count);
        scratch_end(scratch);
    }
}

static void thompson_steps(void **state) {
    for_random_operands("thompson", board_thompson, false);
}

static void epsilon_removal_steps(void **state) {
    for_random_operands("noeps", board_remove_epsilon, false);
}

static void subset_steps(void **state) {
    for_random_operands("det", board_determinise, true);
}

static void refinement_steps(void **state) {
    for_random_operands("min", board_minimise, true);
}

static void completion_steps(void **state) {
    for_random_operands("complete", board_complete, true);
}

static void reversal_steps(void **state) {
    for_random_operands("reverse", board_reverse, false);
}

static void refinement_keeps_one_sink(void **state) {
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Board board = board_over("\"ab\"");
        const Expr *dfa = random_dfa();
        bool has_sink;
        const int useful = oracle_residuals(dfa, &has_sink);
        const Automaton *result = board_minimise(&board, spanner_of(expr_text(dfa)));
        CHECK((int)result->state_count == (has_sink ? useful + 1 : useful), "%s", expr_text(dfa));
        scratch_end(scratch);
    }
}

static void complement_steps(void **state) {
    for (int round = 0; round < rounds(100); round++) {
        const Scratch scratch = scratch_begin();
        const Board board = board_over(random_alphabet());
        const char *operand = expr_text(round % 2 == 0 ? random_nfa() : random_dfa());
        check_result(&board, board_complement(&board, spanner_of(operand)),
                     textf("complement(%s)", operand));
        scratch_end(scratch);
    }
}

static void product_steps(void **state) {
    for (int round = 0; round < rounds(800); round++) {
        const Scratch scratch = scratch_begin();
        const Board board = board_over(random_alphabet());
        const bool joins = below(2) == 0;
        const size_t count = below(8) == 0 ? 3 : 2;
        const char *texts[3];
        const Spanner *operands[3];
        for (size_t i = 0; i < count; i++) {
            texts[i] = random_operand(below(2) == 0 ? round : below(6));
            if (below(5) == 0) /* with variables and ε, and yet fit to be taken as it is */
                texts[i] = textf("thompson(seq(%s))", expr_text(random_formula(2, false)));
            operands[i] = spanner_of(texts[i]);
        }
        const Automaton *result =
            board_product(&board, operands, count, joins ? PRODUCT_JOIN : PRODUCT_INTERSECTION);
        check_result(&board, result,
                     textf("%s(%s)", joins ? "join" : "intersect", text_join(texts, count, ", ")));
        scratch_end(scratch);
    }
}

static void elimination_steps(void **state) {
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Board board = board_over(random_alphabet());
        const char *operand = random_operand(round);
        if (overlap_witness(spanner_compiled(spanner_of(operand))) == NULL)
            check_result(&board, spanner_compiled(board_eliminate(&board, spanner_of(operand))),
                         operand);
        scratch_end(scratch);
    }
}

/* All the steps of a construction, as the prompt shows them. */
static const char *all_steps(const char *call) {
    Buffer all = {0};
    const char *shown = output_of(textf("steps %s", call));
    for (put(&all, shown); strstr(shown, ": done: ") == NULL; put(&all, shown))
        shown = output_of("step");
    return buffer_text(&all);
}

static void every_given_state_is_eliminated_by_name(void **state) {
    for (int round = 0; round < rounds(40); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *nfa = random_nfa();
        const char *steps = all_steps(textf("formula(%s)", expr_text(nfa)));
        CHECK_HAS(steps, textf("step 1 of %d: add the states",
                               __builtin_popcount((unsigned)machine_states(nfa)) + 2));
        for (int given = 0; given < MOST_STATES; given++)
            if ((machine_states(nfa) >> given & 1) != 0)
                CHECK_HAS(steps, textf("eliminate s%d:", given));
        scratch_end(scratch);
    }
    CHECK_HAS(all_steps("formula(automaton(start start; final end; start -> end : \"a\"))"),
              "add the states start_2 and end_2");
}

static void new_names_differ_from_the_source(void **state) {
    output_of(
        "let n = automaton(start A; final B; A -> A : [ab]; A -> B : \"a\"; B -> D0 : \"b\")");
    CHECK_HAS(all_steps("det(n)"), "move(S0, a) = {A, B} = S1");
    CHECK_HAS(all_steps("min(automaton(start B0; final B1; B0 -> B1 : \"a\"))"),
              "G0 = {B0}, G1 = {B1}");
    output_of("let a = automaton(start \"p,q\"; \"p,q\" -> p : \"a\")\n"
              "let b = automaton(start r; r -> \"q,r\" : \"a\")");
    CHECK_HAS(all_steps("intersect(a, b)"), "[p,q,r]_2");
}

/* With this many symbols a table lists transitions, and a step fills in a whole row. */
static void the_seller_formula_goes_a_row_at_a_time(void **state) {
    output_of("let s = .* \"Seller: \" x{[^,]*} \",\" .*");
    const char *steps = all_steps("det(s)");
    CHECK_HAS(steps,
              "  state         subset            transitions\n  A      start  {q0, q1, q3, q4}");
    CHECK_HAS(steps, "move(B, S) = {q2, q5}\n  ε-closure({q2, q5}) = {q1, q2, q3, q4, q5} = C");
    CHECK_HAS(all_steps("min(s)"), "done: 12 states");
}

static void a_huge_construction_shows_its_first_steps(void **state) {
    CHECK_HAS(output_of("steps det([ab]* \"a\" [ab]{40}); step 3"), "step 4: on b, A goes to");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(thompson_steps),
                                       TEST(epsilon_removal_steps),
                                       TEST(subset_steps),
                                       TEST(refinement_steps),
                                       TEST(completion_steps),
                                       TEST(reversal_steps),
                                       TEST(refinement_keeps_one_sink),
                                       TEST(complement_steps),
                                       TEST(product_steps),
                                       TEST(elimination_steps),
                                       TEST(every_given_state_is_eliminated_by_name),
                                       TEST(new_names_differ_from_the_source),
                                       TEST(the_seller_formula_goes_a_row_at_a_time),
                                       TEST(a_huge_construction_shows_its_first_steps)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
