/* The places where the paper needs care, and its worked examples. */
#include "support/harness.h"

/* The sorted mappings as "x=(1,4) y=(4,7); …", from both engines, which must agree. */
static const char *mappings(const char *text, const char *document) {
    const Spanner *spanner = spanner_of(text);
    const char *results[2];
    for (int paper = 0; paper < 2; paper++) {
        Cursor *cursor = engine_open(
            engine_new(spanner_compiled(spanner), (EngineOptions){.sorted = true, .paper = paper}),
            (Input){.text = text_new(document, strlen(document))});
        Names rows = {0};
        for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
            Names spans = {0};
            for (Var var = 0; var < variables_count(spanner->variables); var++)
                if (span_is_assigned(row->mapping.spans[var]))
                    PUSH(spans, textf("%s=(%d,%d)", variable_name(spanner->variables, var),
                                      (int)row->mapping.spans[var].start + 1,
                                      (int)row->mapping.spans[var].end + 1));
            PUSH(rows, spans.count == 0 ? "{}" : text_join(spans.at, spans.count, " "));
        }
        results[paper] = text_join(rows.at, rows.count, "; ");
    }
    assert_string_equal(results[0], results[1]);
    return results[0];
}

#define MAPPINGS(text, document, expected) assert_string_equal(mappings(text, document), expected)
#define HOLDS(commands) assert_string_equal(run_commands(commands).errors, "")

static void one_mapping_with_many_runs(void **state) {
    MAPPINGS("x{y{\"a\"}} | y{x{\"a\"}}", "a", "x=(1,2) y=(1,2)");
    MAPPINGS("det(x{y{\"a\"}} | y{x{\"a\"}})", "a", "x=(1,2) y=(1,2)");
    MAPPINGS("minus(x{y{\"a\"}}, y{x{\"a\"}})", "a", "");
    MAPPINGS("join(x{y{\"a\"}}, y{x{\"a\"}})", "a", "x=(1,2) y=(1,2)");
    HOLDS("assert equiv x{y{\"a\"}}, y{x{\"a\"}}");
}

static void a_variable_left_open_is_unassigned(void **state) {
    output_of("let open = automaton(start p; final r; p -> q : open x; q -> r : \"a\")");
    MAPPINGS("open", "a", "{}");
    MAPPINGS("open x{\"b\"}", "ab", "x=(2,3)");
    HOLDS("assert equiv open, \"a\"; assert not is sequential open\n"
          "assert equiv automaton(start p; final r; p -> q : {open x}; q -> r : {close x}), x{}");
}

static void reuse_kills_the_run_with_a_warning(void **state) {
    MAPPINGS("x{\"a\"*} x{\"b\"*}", "ab", "");
    MAPPINGS("x{x{\"a\"}}", "a", "");
    CHECK_HAS(run_commands("let twice = x{\"a\"*} x{\"b\"*}").errors,
              "two parts of this concatenation use x");
    CHECK_HAS(run_commands("let inside = x{x{\"a\"}}").errors, "x is used inside itself");
    HOLDS("let e = (x{[ab]*} | y{[ab]*})*; doc \"aaabbb\"; assert count e = 16; doc \"\"; assert "
          "count e = 4");
}

static void what_sequential_means(void **state) {
    HOLDS("assert is sequential x{\"a\"}?; assert not is sequential x{x{\"a\"}}\n"
          "assert not is sequential automaton(start p; final q; p -> q : close x)\n"
          "assert not is sequential automaton(start p; final q; p -> q : open x)\n"
          "assert is sequential automaton(start p; final q; p -> q : \"a\"; p -> dead : close x)");
}

static void projection_and_join_of_partial_mappings(void **state) {
    MAPPINGS("project(x{\"a\"} x{\"b\"})", "ab", "");
    MAPPINGS("join(x{\"a\"} | \"a\", x{\"a\"} | y{\"a\"})", "a",
             "x=(1,2) y=(1,2); x=(1,2); y=(1,2)");
}

static void conjuncts_need_instantiated_variables(void **state) {
    MAPPINGS("rule((x | \"\") & y: z & z: y)", "", "x=(1,1); {}");
}

static void cycle_removal_without_auxiliaries(void **state) {
    MAPPINGS("rule(x y & x: y & y: x)", "", "x=(1,1) y=(1,1)");
    MAPPINGS("dag(rule(x y & x: y & y: x))", "", "x=(1,1) y=(1,1)");
    assert_string_equal(output_of("print dag(rule(x & x: y & y: \"a\" x))"), "[^\\s\\S]\n");
}

static void algorithm_1_checks_the_empty_mapping(void **state) {
    MAPPINGS("\"a\"", "b", "");
    MAPPINGS("\"a\"", "a", "{}");
}

static void hierarchical_but_out_of_stack_order(void **state) {
    HOLDS("let a = automaton(start 0; final 6; 0 -> 1 : open y; 1 -> 2 : open x; 2 -> 3 : \"a\"\n"
          "  3 -> 4 : close y; 4 -> 5 : \"b\"; 5 -> 6 : close x)\n"
          "assert is hierarchical a; assert equiv stack(a), a");
    assert_string_equal(output_of("print formula(a)"), "x{y{\"a\"} \"b\"}\n");
}

static void the_misprinted_examples(void **state) {
    assert_string_equal(output_of("print paths((x{.*} | y{.*}) (z{.*} | w{.*}))"),
                        "x{.*} z{.*} | x{.*} w{.*} | y{.*} z{.*} | y{.*} w{.*}\n");
    assert_string_equal(
        output_of("print trees(rule(x .* y & x: \"a\" z \"b\"* & y: \"b\"* z \"a\"))"),
        "rule(x y  &  x: \"a\" z  &  y: \"a\"  &  z: \"\")\n");
}

static void worked_values(void **state) {
    MAPPINGS("x{\"a\"*} y{\"b\"*}", "aaabbb", "x=(1,4) y=(4,7)");
    MAPPINGS("rule(x & x: \"a\" y \"aa\" & x: \"aa\" z \"a\")", "aaaaa", "x=(1,6) y=(2,4) z=(3,5)");
    MAPPINGS("rule((x | y) & x: \"a\" \"b\"* & y: \"b\" \"a\"*)", "abb", "x=(1,4)");
    MAPPINGS("rule((x ∨ y) ∧ x.(\"a\" · \"b\"*) ∧ y.(\"b\" \"a\"*))", "ba", "y=(1,3)");
    MAPPINGS("rule(x .* y & x: \"a\" z \"b\"* & y: \"b\"* z \"a\")", "aa",
             "x=(1,2) y=(2,3) z=(2,2)");
    MAPPINGS("longest(anywhere(x{[a-z]+}))", "ab c", "x=(1,3); x=(4,5)");
    MAPPINGS("maximal(x{\"a\"} (y{\"b\"} | \"b\"))", "ab", "x=(1,2) y=(2,3)");
    HOLDS("assert not is hierarchical rule(x & x: \"a\" y \"aa\" & x: \"aa\" z \"a\")\n"
          "assert equiv project(rule(x .* y & x: \"a\" z \"b\"* & y: \"b\"* z \"a\")), \"aa\"");
    Buffer letters = {0};
    put_repeated(&letters, "a", 10000);
    assert_string_equal(
        output_of(textf("doc \"%s\"; count anywhere(x{\"a\"*})", buffer_text(&letters))),
        "50015001\n");
}

/* In a small budget, which anything exponential in the 40 variables would pass. */
static void tree_like_rules_and_eval_are_polynomial(void **state) {
    Buffer root = {0};
    Buffer conjuncts = {0};
    Buffer document = {0};
    for (int i = 0; i < 40; i++) {
        putf(&root, " (v%d | \"-\") \",\"", i);
        putf(&conjuncts, " & v%d: w%d? [a-z]+ & w%d: [0-9]", i, i, i);
        put(&document, i % 2 == 0 ? "7a," : "-,");
    }
    HOLDS(textf("set memory 64M; let r = rule(%s%s); doc \"%s\"\n"
                "assert is tree_like r; assert count r = 1; assert eval r, v0=(1,3), v1=_; assert "
                "not eval r, w2=_",
                buffer_text(&root), buffer_text(&conjuncts), buffer_text(&document)));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(one_mapping_with_many_runs),
                                       TEST(a_variable_left_open_is_unassigned),
                                       TEST(reuse_kills_the_run_with_a_warning),
                                       TEST(what_sequential_means),
                                       TEST(projection_and_join_of_partial_mappings),
                                       TEST(conjuncts_need_instantiated_variables),
                                       TEST(cycle_removal_without_auxiliaries),
                                       TEST(algorithm_1_checks_the_empty_mapping),
                                       TEST(hierarchical_but_out_of_stack_order),
                                       TEST(the_misprinted_examples),
                                       TEST(worked_values),
                                       TEST(tree_like_rules_and_eval_are_polynomial)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
