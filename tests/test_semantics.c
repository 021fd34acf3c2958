/* Both engines, counting and EVAL against the definitions. */
#include "support/harness.h"

#include "debug/why.h"
#include "text/spelling.h"

static size_t check_on(const Expr *expr, const char *text, const Docs *docs, bool paper_too) {
    const Automaton *automaton = spanner_compiled(spanner_of(text));
    Engine *fast = engine_new(automaton, (EngineOptions){0});
    Engine *paper = engine_new(automaton, (EngineOptions){.paper = true});
    size_t mappings = 0;
    for (size_t i = 0; i < docs->count; i++) {
        const Maps expected = oracle_mappings(expr, &docs->at[i]);
        check_engine(fast, &docs->at[i], &expected, text);
        if (paper_too && expected.count < 300)
            check_engine(paper, &docs->at[i], &expected, text);
        mappings += expected.count;
    }
    return mappings;
}

static Docs random_docs(int count, int longest, bool rich) {
    Docs docs = {0};
    while (count-- > 0)
        PUSH(docs, random_doc(longest, rich));
    return docs;
}

typedef VEC(const Expr *) Exprs;

static void every_small_formula_on_every_short_document(void **state) {
    const int largest = rounds(100) > 50 ? 6 : 4;
    Exprs by_size[7] = {{0}};
    PUSH(by_size[1], expr_new((Expr){EPS}));
    PUSH(by_size[1], expr_new((Expr){CLASS, A}));
    PUSH(by_size[1], expr_new((Expr){CLASS, B}));
    for (int size = 2; size <= largest; size++) {
        for (size_t i = 0; i < by_size[size - 1].count; i++)
            for (int var = 0; var < 3; var++)
                PUSH(by_size[size],
                     expr_new((Expr){var < 2 ? CAPTURE : REPEAT, var, .max = -1, .count = 1,
                                     .parts = {by_size[size - 1].at[i]}}));
        for (int left = 1; left < size - 1; left++)
            for (size_t i = 0; i < by_size[left].count; i++)
                for (size_t k = 0; k < 2 * by_size[size - 1 - left].count; k++)
                    PUSH(by_size[size],
                         expr_new((Expr){
                             k % 2 == 0 ? CAT : ALT, .count = 2,
                             .parts = {by_size[left].at[i], by_size[size - 1 - left].at[k / 2]}}));
    }
    const Docs docs = all_docs("ab", 3);
    for (int size = 1; size <= largest; size++)
        for (size_t i = 0; i < by_size[size].count; i++) {
            const Scratch scratch = scratch_begin();
            check_on(by_size[size].at[i], expr_text(by_size[size].at[i]), &docs, size < 6);
            scratch_end(scratch);
        }
}

static void random_formulas_in_both_notations(void **state) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(3000); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 2 == 0;
        const Expr *expr = random_formula(2 + round % 4, rich);
        expr = round % 3 == 0 ? expr : expr_anywhere(expr);
        const Docs docs = random_docs(4, 6, rich);
        with_mappings += check_on(expr, expr_text(expr), &docs, true) > 0;
        check_on(expr, textf("/%s/", expr_regex(expr)), &docs, false);
        check_on(expr, textf("thompson(%s)", expr_text(expr)), &docs, false);
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(1000));
}

static void check_many(const Expr *(*make)(void), int count, int longest) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(count); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = make();
        Docs docs = all_docs("ab", 2);
        PUSH(docs, random_doc(longest, false));
        PUSH(docs, random_doc(longest, false));
        with_mappings += check_on(expr, expr_text(expr), &docs, true) > 0;
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(count) / 5);
}

static const Expr *any_machine(void) {
    return random_machine(below(3) == 0);
}

static const Expr *any_rule(void) {
    const bool simple = below(2) == 0;
    return random_rule(simple, below(2) == 0);
}

static const Expr *any_algebra(void) {
    return random_spanner(1 + below(2));
}

static void random_automata_and_stack_automata(void **state) {
    check_many(any_machine, 2000, 5);
}

static void random_rules(void **state) {
    check_many(any_rule, 1200, 4);
}

static void random_algebra_over_every_kind(void **state) {
    check_many(any_algebra, 1200, 3);
}

static const Expr *algebra_with_anchors(void) {
    const Expr *left = expr_anywhere(random_formula(2, true));
    const Kind kind = (const Kind[]){JOIN, MINUS, TOTAL, MAXIMAL, LONGEST_OF, RULE}[below(6)];
    Expr expr = {kind, .count = kind == JOIN || kind == MINUS || kind == RULE ? 2 : 1};
    expr.parts[0] = left;
    expr.parts[1] = expr_anywhere(random_formula(2, true));
    return expr_new(expr);
}

static void the_algebra_keeps_the_meaning_of_assertions(void **state) {
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = algebra_with_anchors();
        const Docs docs = random_docs(5, 4, true);
        check_on(expr, expr_text(expr), &docs, false);
        scratch_end(scratch);
    }
    CHECK_HAS(run_commands("doc \"a\"; find longest(/\\ba/)").errors, "cannot stand for a part");
    assert_string_equal(output_of("doc \"ab a\"; count anywhere(det(/!x{a}\\b/))"), "1\n");
}

static bool meets(Map map, const Question *question, const Text *text) {
    for (int i = 0; i < VARS; i++) {
        const Var var = variables_find(&question->named, var_names[i]);
        const Demand demand = var != NO_VAR
                                  ? question->demands.at[var]
                                  : (Demand){question->exact ? DEMAND_UNASSIGNED : DEMAND_NOTHING};
        if (demand.kind == DEMAND_UNASSIGNED && map_has(map, i))
            return false;
        if (demand.kind == DEMAND_SPAN &&
            (map_start(map, i) != (int)text_letters_before(text, demand.span.start) ||
             map_end(map, i) != (int)text_letters_before(text, demand.span.end)))
            return false;
    }
    return true;
}

/* Mostly about a real mapping, sometimes with one span moved. */
static Question random_question(const Doc *doc, const Maps *maps) {
    Question question = {.text = text_of(doc), .exact = below(3) == 0};
    const Map model = maps->count > 0 ? maps->at[below((int)maps->count)] : 0;
    for (int var = 0; var < 3; var++) {
        if (below(4) == 0)
            continue;
        const bool moved = below(6) == 0;
        const int start = moved ? below(doc->length + 1) : map_start(model, var);
        const int end = moved ? start + below(doc->length - start + 1) : map_end(model, var);
        variables_add(&question.named, var_names[var]);
        PUSH(question.demands, start < 0 ? (Demand){DEMAND_UNASSIGNED, UNASSIGNED}
                                         : (Demand){DEMAND_SPAN,
                                                    {text_move(question.text, 0, start),
                                                     text_move(question.text, 0, end)}});
    }
    return question;
}

static void eval_check_and_why_agree_with_the_oracle(void **state) {
    int yeses = 0;
    for (int round = 0; round < rounds(2500); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 3 == 0;
        const Expr *expr =
            rich ? expr_anywhere(random_formula(3, true)) : random_spanner(round % 2);
        const Spanner *spanner = spanner_of(expr_text(expr));
        const Doc doc = random_doc(3, rich);
        const Maps maps = oracle_mappings(expr, &doc);
        const Question question = random_question(&doc, &maps);
        bool expected = false;
        for (size_t i = 0; i < maps.count; i++)
            expected |= meets(maps.at[i], &question, question.text);
        const Explanation explanation = explain(spanner, &question);
        const Span *answers[] = {find_mapping(spanner, &question), explanation.mapping};
        for (size_t i = 0; i < COUNT_OF(answers); i++) {
            const Map map = answers[i] == NULL
                                ? 0
                                : map_of_spans(spanner->variables, question.text, answers[i]);
            CHECK(answers[i] == NULL
                      ? !expected
                      : maps_have(&maps, map) && meets(map, &question, question.text),
                  "%s on %s: %s is wrong in round %d", expr_text(expr), quoted(doc_text(&doc)),
                  i == 0 ? "eval" : "why", round);
        }
        CHECK(explanation.report.count > 0, "%s: why gives no reason", expr_text(expr));
        yeses += expected;
        scratch_end(scratch);
    }
    assert_true(yeses > rounds(500) && yeses < rounds(2000));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(every_small_formula_on_every_short_document),
                                       TEST(random_formulas_in_both_notations),
                                       TEST(random_automata_and_stack_automata),
                                       TEST(random_rules),
                                       TEST(random_algebra_over_every_kind),
                                       TEST(the_algebra_keeps_the_meaning_of_assertions),
                                       TEST(eval_check_and_why_agree_with_the_oracle)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
