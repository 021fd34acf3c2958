/* `longest` and `maximal` during the scan: the definitions' mappings, at about their operand's
 * cost. The cost is tested by the memory budget, which the automata pass by far. */
#include "support/harness.h"

#include "session/listers.h"
#include "session/wrapping.h"
#include "text/spelling.h"

/* The oracle has no `anywhere` of its own, so the two forms are made side by side. */
typedef struct {
    const Expr *expr;
    const char *text;
} Nesting;

static Nesting wrap(Nesting inner, Kind kind) {
    return (Nesting){expr_new((Expr){kind, .count = 1, .parts = {inner.expr}}),
                     textf("%s(%s)", kind == MAXIMAL ? "maximal" : "longest", inner.text)};
}

static Nesting wrap_anywhere(Nesting inner) {
    return (Nesting){expr_anywhere(inner.expr), textf("anywhere(%s)", inner.text)};
}

static Nesting wrap_project(Nesting inner) {
    const int kept = expr_variables(inner.expr) & below(1 << VARS);
    Buffer text = {0};
    putf(&text, "project(%s", inner.text);
    for (int var = 0; var < VARS; var++)
        if ((kept >> var & 1) != 0)
            putf(&text, ", %s", var_names[var]);
    put(&text, ")");
    return (Nesting){expr_new((Expr){PROJECT, kept, .count = 1, .parts = {inner.expr}}),
                     buffer_text(&text)};
}

/* A counted gap inside a variable, where rivals differ only in the room that they have left. */
static const Expr *random_gap(bool rich) {
    const Expr *letter = expr_new((Expr){CLASS, below(2) == 0 ? ANY : A});
    const Expr *gap = expr_new((Expr){REPEAT, 0, below(2), 2 + below(3), 1, {letter}});
    const Expr *inner = expr_new(
        (Expr){CAT, .count = 3, .parts = {random_formula(1, rich), gap, random_formula(1, rich)}});
    return expr_new((Expr){CAPTURE, VARS - 1, .count = 1, .parts = {inner}});
}

static const Expr *random_operand(bool rich) {
    if (below(4) == 0)
        return random_gap(rich);
    if (!rich && below(5) == 0)
        return random_machine(false);
    if (!rich && below(8) == 0)
        return random_overlap();
    const Expr *parts[] = {random_formula(2 + below(2), rich), random_formula(2, rich)};
    return expr_new((Expr){below(2) == 0 ? ALT : CAT, .count = 2, .parts = {parts[0], parts[1]}});
}

/* Assertions keep a spanner from standing for a part, so a rich one gets no outer `anywhere`. */
static Nesting random_nesting(bool rich) {
    const Expr *operand = random_operand(rich);
    Nesting nesting = {operand, expr_text(operand)};
    if (below(4) > 0)
        nesting = wrap_anywhere(nesting);
    nesting = wrap(nesting, below(2) == 0 ? MAXIMAL : LONGEST_OF);
    for (int more = below(4); more > 0; more--) {
        const int choice = below(rich ? 3 : 4);
        if (choice == 3)
            nesting = wrap_anywhere(nesting);
        else if (choice == 2)
            nesting = wrap_project(nesting);
        else
            nesting = wrap(nesting, choice == 0 ? MAXIMAL : LONGEST_OF);
    }
    return nesting;
}

static void check_lister(Lister *lister, const Nesting *nesting, const Doc *doc) {
    const Input input = {.text = text_of(doc)};
    Maps found = {0};
    Cursor *cursor = lister->open(lister, input);
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(found, map_of_spans(lister->variables, row->text, row->mapping.spans));
    const size_t with_repeats = found.count;
    maps_normalise(&found);
    Natural total = {0};
    lister->count(lister, input, &total);
    const Maps expected = oracle_mappings(nesting->expr, doc);
    CHECK(maps_equal(&found, &expected) && with_repeats == found.count &&
              text_equal(natural_text(&total), textf("%zu", found.count)),
          "%s\non %s: lists %zu (%zu distinct) and counts %s; the oracle has %zu", nesting->text,
          quoted(doc_text(doc)), with_repeats, found.count, natural_text(&total), expected.count);
}

static void any_nesting_follows_the_definitions(void **state) {
    for (int round = 0; round < rounds(2500); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 3 == 0;
        const Nesting nesting = random_nesting(rich);
        const Spanner *spanner = spanner_of(nesting.text);
        assert_true(spanner_is_wrapped(spanner));
        Lister *lister = scanning_lister(spanner, (EngineOptions){0});
        for (int i = 0; i < 4; i++) {
            const Doc doc = random_doc(6, rich);
            check_lister(lister, &nesting, &doc);
        }
        scratch_end(scratch);
    }
}

static const char *in_little_memory(const char *commands) {
    return output_of(textf("set memory 24M; set format csv\n%s", commands));
}

static void gaps_need_no_automaton(void **state) {
    output_of("doc \"error: disk 42 full\"\nlet gap = anywhere(/error.{0,40}(?<n>\\d+)/)\n"
              "let optional = anywhere(/(?<a>error)(.{0,80} (?<n>\\d+))?/)");
    CHECK_HAS(in_little_memory("list longest(gap)"), "\n42,13,15\r\n");
    assert_string_equal(in_little_memory("count longest(gap)"), "1\n");
    assert_string_equal(in_little_memory("let kept = longest(gap); count kept"), "1\n");
    assert_string_equal(in_little_memory("count maximal(optional)"), "2\n");
    assert_string_equal(in_little_memory("count longest(maximal(optional))"), "1\n");
    assert_string_equal(in_little_memory("count project(maximal(optional), a)"), "1\n");
    assert_string_equal(in_little_memory("set lines on; set sort on; count longest(gap)"), "1\n");
    CHECK_HAS(in_little_memory("list longest(gap)"), "42,13,15\r\n");
    CHECK_HAS(in_little_memory("find longest(/error.{0,40}(?<n>\\d+)/)"), "42,13,15\r\n");
    CHECK_HAS(run_commands("show longest(gap)").errors, "memory budget");
    CHECK_HAS(run_commands("find longest(/\\berror.{0,40}(?<n>\\d+)/)").errors, "assertions");
}

static void the_choice_of_a_backtracker_needs_no_automaton(void **state) {
    output_of(
        "doc \"error: disk 42 full, error 7\"; let e = pcre(/error.{0,60}?(?<n>\\d+).{0,40}?l/)");
    assert_string_equal(in_little_memory("count longest(first(e))"), "1\n");
    assert_string_equal(in_little_memory("count maximal(longest(each(e)))"), "1\n");
    /* Here the empty matches beside the others are dropped. */
    assert_string_equal(output_of("doc \"aab\"; count each(/a*/); count longest(each(/a*/))"),
                        "3\n2\n");
}

static const char *random_lower_case(void) {
    char word[] = "abcdefg";
    for (size_t i = 0; i < sizeof word - 1; i++)
        word[i] = (char)('a' + below(26));
    return text_copy(word, 4 + (size_t)below(4));
}

static void a_dictionary_needs_no_automaton(void **state) {
    Buffer words = {0};
    for (int i = 0; i < 10000; i++)
        putf(&words, "%s|", random_lower_case());
    output_of(textf("doc \"A1234B 1234B 234\"; let words = anywhere(/(?<w>%s1234|A1234B|34|234)/)",
                    buffer_text(&words)));
    assert_string_equal(output_of("set memory 100M; count longest(words)"), "3\n");
}

static void count_on_a_run(const char *spanner, const Text *text, const char *expected) {
    Lister *lister = scanning_lister(spanner_of(spanner), (EngineOptions){0});
    Natural total = {0};
    lister->count(lister, (Input){.text = text}, &total);
    assert_string_equal(natural_text(&total), expected);
    CHECK(lister->report->scan.stepped < text->end / 100, "%s leaves its table", spanner);
}

/* The operands have from 10¹⁰ mappings up, so nothing that compares them could finish. */
static void many_mappings_are_never_looked_at_singly(void **state) {
    Buffer letters = {0};
    put_repeated(&letters, "a", 200000);
    const Text *text = text_new(letters.at, letters.count);
    count_on_a_run("longest(anywhere(x{.*}))", text, "1");
    count_on_a_run("longest(anywhere(x{\"a\"+}))", text, "1");
    count_on_a_run("longest(anywhere(x{.*} .* y{.*}))", text, "200001");
    count_on_a_run("longest(anywhere(x{\"a\"} .* y{\"a\"}))", text, "19999900000");
    count_on_a_run("maximal(anywhere(x{\"a\"} .* y{\"a\"}?))", text, "19999900001");
    count_on_a_run("longest(maximal(anywhere(x{\"a\"+} y{\"a\"}?)))", text, "200000");
    count_on_a_run("anywhere(longest(x{\"a\"+}))", text, "20000100000");
}

/* Without gaps.h, nearly every letter here would make new states, and fill the cache. */
static void a_gap_inside_a_variable_has_few_states(void **state) {
    Buffer dna = {0};
    for (int i = 0; i < 100000; i++)
        put_char(&dna, "ACGT"[below(4)]);
    session->context->tuning.cache_bytes = 1 << 20;
    Lister *lister =
        spanner_lister(spanner_of("longest(anywhere(x{\"A\" .{0,60} \"C\"}))"), (EngineOptions){0});
    Natural total = {0};
    lister->count(lister, (Input){.text = text_new(dna.at, dna.count)}, &total);
    assert_false(natural_is_zero(&total));
    assert_int_equal(lister->report->scan.flushes, 0);
}

static void many_optional_variables_stay_polynomial(void **state) {
    Buffer optional = {0};
    for (int i = 1; i <= 60; i++)
        putf(&optional, " x%d{}?", i);
    output_of(textf("doc \"\"; let e = %s", buffer_text(&optional)));
    const char *const cases[][2] = {{"maximal(e)", "1"}, {"longest(e)", "1152921504606846976"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Lister *lister = scanning_lister(spanner_of(cases[i][0]), (EngineOptions){0});
        Natural total = {0};
        lister->count(lister, (Input){.text = text_new("", 0)}, &total);
        assert_string_equal(natural_text(&total), cases[i][1]);
    }
}

static void a_small_automaton_keeps_its_order_of_rows(void **state) {
    output_of("set format csv; set page 0; doc \"abab aab bba\"");
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        const char *text = textf("%s(anywhere(%s))", round % 2 == 0 ? "longest" : "maximal",
                                 expr_text(random_formula(2, false)));
        /* `rename` gives the same automaton, made. */
        assert_string_equal(output_of(textf("list %s", text)),
                            output_of(textf("list rename(%s, absent, other)", text)));
        scratch_end(scratch);
    }
}

static void a_long_chain_of_definitions_is_cut(void **state) {
    Buffer script = {0};
    put(&script, "doc \"aab\"; let e = anywhere(x{\"a\"+})\n");
    put_repeated(&script, "let e = longest(maximal(e))\n", 300);
    put(&script, "count e");
    assert_string_equal(output_of(buffer_text(&script)), "1\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(any_nesting_follows_the_definitions),
                                       TEST(gaps_need_no_automaton),
                                       TEST(the_choice_of_a_backtracker_needs_no_automaton),
                                       TEST(a_dictionary_needs_no_automaton),
                                       TEST(many_mappings_are_never_looked_at_singly),
                                       TEST(a_gap_inside_a_variable_has_few_states),
                                       TEST(many_optional_variables_stay_polynomial),
                                       TEST(a_small_automaton_keeps_its_order_of_rows),
                                       TEST(a_long_chain_of_definitions_is_cut)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
