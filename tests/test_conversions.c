/* Each conversion keeps the mappings, lands in its class, and prints as text that reads back. */
#include "support/harness.h"

#include "analysis/classes.h"
#include "automaton/walk.h"
#include "convert/paths.h"
#include "syntax/printer.h"

typedef struct {
    const Expr *expr;
    const char *text;
    const Spanner *spanner;
    Docs docs;
    Maps *expected;
} Case;

static Case case_of(const Expr *expr, bool rich) {
    Case test = {expr, expr_text(expr), spanner_of(expr_text(expr)), all_docs("ab", 2)};
    for (int i = 0; i < 3; i++)
        PUSH(test.docs, random_doc(4, rich));
    test.expected = NEW_ARRAY(Maps, test.docs.count);
    for (size_t i = 0; i < test.docs.count; i++)
        test.expected[i] = oracle_mappings(expr, &test.docs.at[i]);
    return test;
}

static void check_mappings(const Case *test, const Spanner *spanner, const char *description) {
    Engine *engine = engine_new(spanner_compiled(spanner), (EngineOptions){0});
    for (size_t i = 0; i < test->docs.count; i++)
        check_engine(engine, &test->docs.at[i], &test->expected[i], description);
}

#define IN(class) (1U << CLASS_##class)

/* The result as it reads back from its text; NULL if it is refused for an overlap. */
static const Spanner *converted(const Case *test, const char *function, unsigned classes) {
    const char *call = textf("%s(%s)", function, test->text);
    Fault fault;
    const Spanner *result = try_spanner(call, &fault);
    if (result == NULL) {
        CHECK(strstr(fault.message, "overlap") != NULL &&
                  !class_verdict(test->spanner, CLASS_HIERARCHICAL).holds,
              "%s: %s", call, fault.message);
        return NULL;
    }
    check_mappings(test, result, call);
    const char *printed = spanner_text(result);
    const Spanner *again = spanner_of(printed);
    CHECK(again->kind == result->kind, "%s reads back as another kind", call);
    check_mappings(test, again, textf("%s, printed as %s", call, printed));
    CHECK(difference_witness(spanner_compiled(test->spanner), spanner_compiled(again), true) ==
              NULL,
          "equiv rejects %s", call);
    for (SpannerClass class = 0; class < CLASS_COUNT; class ++)
        CHECK((classes >> class & 1) == 0 || class_verdict(again, class).holds ||
                  (spanner_is_empty_union(again) && class == CLASS_SPAN_REGEX),
              "%s = %s is not %s", call, printed, class_name(class));
    return again;
}

static void for_random_cases(int count, void (*check)(const Case *)) {
    for (int round = 0; round < rounds(count); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 4 == 0;
        const Case test =
            case_of(rich ? random_formula(4, true) : random_spanner(round % 4 == 1), rich);
        check(&test);
        scratch_end(scratch);
    }
}

static void check_automata(const Case *test) {
    check_mappings(test, spanner_of(spanner_text(test->spanner)), test->text);
    converted(test, "thompson", IN(AUTOMATON));
    assert_false(automaton_has(converted(test, "noeps", 0)->automaton, LABEL_EPSILON));
    const Automaton *trimmed = converted(test, "trim", 0)->automaton;
    assert_int_equal(postorder(trimmed).count, trimmed->state_count);
    for (State state = 0; state < trimmed->state_count; state++)
        assert_true(reaches_final(trimmed)[state] || trimmed->edge_count == 0);
    converted(test, "det", IN(AUTOMATON) | IN(DETERMINISTIC));
    converted(test, "seq",
              IN(SEQUENTIAL) | (test->spanner->kind == KIND_FORMULA ? IN(FORMULA) : IN(AUTOMATON)));
    converted(test, "stack", IN(STACK) | IN(SEQUENTIAL));
    const Automaton *extended =
        converted(test, "extended", IN(DETERMINISTIC) | IN(SEQUENTIAL))->automaton;
    for (const Edge *edge = extended->edges; edge < extended->edges + extended->edge_count; edge++)
        EACH_EDGE (next, extended, edge->to)
            CHECK(edge->label.kind == LABEL_LETTERS || next->label.kind == LABEL_LETTERS,
                  "two sets in a row in extended(%s)", test->text);
    const Spanner *minimal = converted(test, "min", IN(DETERMINISTIC) | IN(SEQUENTIAL));
    assert_string_equal(
        spanner_text(minimal),
        spanner_text(spanner_of(textf("min(extended(%s) | %s)", test->text, test->text))));
}

static void conversions_to_automata(void **state) {
    for_random_cases(500, check_automata);
}

static void check_tidy(const Node *node, const char *whole) {
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *child = node->children[i];
        const bool starred = node->kind == NODE_REPEAT && node->max == UNBOUNDED;
        CHECK(!(child->kind == NODE_EMPTY && node->kind != NODE_CAPTURE) &&
                  !node_is_nothing(child) &&
                  !(starred && child->kind == NODE_REPEAT && child->min <= 1),
              "%s is not simplified", whole);
        check_tidy(child, whole);
    }
}

static void check_formulas(const Case *test) {
    const Spanner *formula = converted(test, "formula", IN(FORMULA));
    if (formula != NULL && test->spanner->kind != KIND_FORMULA)
        check_tidy(formula->formula, node_text(formula->formula));
    if (formula != NULL && formula->formula->size > 400)
        return;
    const Spanner *paths = converted(test, "paths", IN(FORMULA));
    const Node *all = paths == NULL ? NULL : paths->formula;
    for (uint32_t i = 0; all != NULL && i < (all->kind == NODE_UNION ? all->count : 1); i++)
        CHECK(functional_flaw(all->kind == NODE_UNION ? all->children[i] : all).node == NULL,
              "a path of %s is not functional", test->text);
    converted(test, "trees", IN(RULES) | IN(TREE_LIKE) | IN(FUNCTIONAL) | IN(SPAN_REGEX));
    if (formula != NULL || spanner_compiled(test->spanner)->state_count < 25)
        assert_null(
            strstr(spanner_text(spanner_of(textf("algebra(%s)", test->text))), "automaton"));
    if (formula != NULL || strlen(spanner_text(spanner_of(textf("min(%s)", test->text)))) < 900)
        converted(test, "algebra", 0);
}

static void conversions_to_formulas_and_rules(void **state) {
    for_random_cases(500, check_formulas);
}

static void overlapping_spans_as_algebra(void **state) {
    int overlapping = 0;
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        const Case test = case_of(random_overlap(), false);
        overlapping += !class_verdict(test.spanner, CLASS_HIERARCHICAL).holds;
        converted(&test, "algebra", 0);
        converted(&test, "stack", IN(STACK));
        scratch_end(scratch);
    }
    assert_true(overlapping >= rounds(150) / 20);
}

static void cycle_removal(void **state) {
    int cyclic_and_satisfiable = 0;
    for (int round = 0; round < rounds(1200); round++) {
        const Scratch scratch = scratch_begin();
        const bool functional = round % 3 > 0;
        const Case test = case_of(random_rule(true, functional), false);
        const Spanner *result =
            converted(&test, "dag", IN(RULES) | IN(DAG_LIKE) | IN(FUNCTIONAL) | IN(SPAN_REGEX));
        assert_true(!functional || result->rules.count <= 1);
        cyclic_and_satisfiable +=
            !class_verdict(test.spanner, CLASS_DAG_LIKE).holds && result->rules.count > 0;
        scratch_end(scratch);
    }
    assert_true(cyclic_and_satisfiable > rounds(100));
}

static void check_dot(const Case *test) {
    output_of(textf("dot %s > \"a.dot\"", test->text));
    check_mappings(test, spanner_of("import(\"a.dot\")"), read_file("a.dot"));
}

static void dot_reads_back(void **state) {
    for_random_cases(80, check_dot);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(conversions_to_automata), TEST(conversions_to_formulas_and_rules),
        TEST(overlapping_spans_as_algebra), TEST(cycle_removal), TEST(dot_reads_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
