/* Debugging over a whole file: the lines that are missed, ambiguity, and the match that wins. */
#include "support/harness.h"

#include "render/digest.h"
#include "render/marks.h"
#include "text/spelling.h"

#include <stdlib.h>

static long number_after(const char *text, const char *words) {
    const char *found = strstr(text, words);
    CHECK(found != NULL, "no `%s` in:\n%s", words, text);
    return strtol(found + strlen(words), NULL, 10);
}

static const Expr *concatenation(const Expr *left, const Expr *right) {
    return expr_new((Expr){CAT, .count = 2, .parts = {left, right}});
}

/* ---- misses ---- */

static void misses_are_grouped_by_the_place_where_they_stop(void **state) {
    output_of("doc \"sshd[1]: up\\nkernel: up\\nsshd[]: x\\ncron: down\\nsshd[22]: ok\\n\"\n"
              "let e = /(?<app>\\w+)\\[(?<pid>\\d+)\\]: .*/");
    const char *told = output_of("misses e");
    CHECK_HAS(told, "2 of 5 lines match; 3 do not, in 2 groups\n\n2 lines, such as line 2:\n");
    CHECK_HAS(told, "  document  kernel:␣up\n                  ^\n");
    CHECK_HAS(told, "1 line, line 3:\n");
    assert_string_equal(output_of("set format jsonl; misses e"),
                        "{\"lines\":2,\"example\":2,\"furthest\":7}\n"
                        "{\"lines\":1,\"example\":3,\"furthest\":6}\n");
    assert_string_equal(output_of("misses first(pcre(/^(\\w+)\\[(\\d+)\\]/))"),
                        output_of("misses e"));
    assert_string_equal(output_of("misses .*"), "");
    const Ran part = run_commands("misses \"sshd\"");
    CHECK_HAS(part.errors, "\n    misses anywhere(\"sshd\")\n");
    assert_int_equal(number_after(output_of("misses anywhere(\"sshd\")"), "\"lines\":"), 2);
}

static void a_fault_inside_a_grok_macro_is_pointed_at(void **state) {
    const char *told = output_of("doc \"a=1;\\nb=200,\"\n"
                                 "misses first(grok('%{PAIR}', 'PAIR \\w=%{BYTE:v};', "
                                 "'BYTE 2[0-4][0-9]|[01]?[0-9]{1,2}'))");
    CHECK_HAS(told, "expected \";\", found \",\"");
    CHECK_HAS(told, "  inside    PAIR\n  macro     ");
    const char *definition = strstr(told, "  macro     ");
    const char *carets = strchr(definition, '\n') + 1;
    assert_int_equal(definition[strspn(carets, " ")], ';');
}

static void a_fault_deep_within_macros_is_followed_down(void **state) {
    const char *told =
        output_of("doc \"<1/2>\"\n"
                  "misses first(grok('%{LINE}', 'LINE <%{PAIR}>', 'PAIR %{N}:%{N}', 'N \\d+'))");
    CHECK_HAS(told, "<%{PAIR}>\n");
    CHECK_HAS(told, "%{N}:%{N}\n");
    assert_null(strstr(told, "\\d+\n"));
}

static void a_grok_pattern_is_spoken_of_as_it_was_written(void **state) {
    output_of("doc \"[ab-c] x\"");
    CHECK_HAS(output_of("misses first(grok('\\[%{W}\\]', 'W \\w+'))"), "expected \\w or \"]\"");
    CHECK_HAS(output_of("misses first(grok('[%{W:w}] x', 'W \\w+'))"), "[%{W:w}] is a class");
    assert_null(strstr(output_of("misses first(pcre('[%{W}] x'))"), "is a class"));
}

static void misses_speaks_of_lines(void **state) {
    output_of("doc \"a\\nabc\"");
    const char *told = output_of("misses rename(join(x{\"ab\"}, .*), x, y)");
    CHECK_HAS(told, "expected \"b\", found the end of the line");
    CHECK_HAS(told, "expected the end of the line, found \"c\"");
    CHECK_HAS(output_of("misses first(/abcd/)"), "found the end of the line");
    CHECK_HAS(output_of("set lines on; why x{\"abcd\"}"), "found the end of the line");
}

static void misses_lets_multi_use_a_variable_again(void **state) {
    static const char *const spanners[] = {"multi((n{[0-9]} \",\")+ \";\")",
                                           "multi(first(/^(?:(?<n>\\d),)+;/))",
                                           "multi(each(pcre(/^(?:(\\d),)+;/)))"};
    output_of("doc \"1,2,;\\n1,2;\\n3,;\\n4,5,6;\\n7,\"");
    for (size_t i = 0; i < COUNT_OF(spanners); i++) {
        CHECK_HAS(output_of(textf("set format table; misses %s", spanners[i])),
                  "expected \",\", found \";\"");
        assert_string_equal(output_of(textf("set format csv; misses %s", spanners[i])),
                            "lines,example,furthest\r\n2,2,4\r\n1,5,3\r\n");
    }
    CHECK_HAS(run_commands("misses same(x{.} y{.}, x, y)").errors, "compares texts");
}

/* A look-ahead that reads far is decided in another way than one that reads a few letters. */
static void misses_sees_to_the_end_of_a_long_line(void **state) {
    Buffer filler = {0};
    put_repeated(&filler, "a", 3000);
    const char *as = buffer_text(&filler);
    assert_string_equal(output_of(textf("set format csv; doc \"%sx\\n%sy\\nax\\nay\"\n"
                                        "misses /(?:(?=a*x)a)*x/",
                                        as, as)),
                        "lines,example,furthest\r\n2,2,1\r\n");
}

static Doc line_without_newline(bool rich) {
    Doc line = random_doc(5, rich);
    for (int i = 0; i < line.length; i++)
        if (line.letters[i] == '\n')
            line.letters[i] = 'b';
    return line;
}

/* The groups hold exactly the lines without a mapping, and each stops where `why` says. */
static void misses_agree_with_the_oracle_and_with_why(void **state) {
    enum { LINES = 12 };
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const bool is_formula = round % 3 != 0;
        const Expr *(*part)(int, bool) = round % 3 == 1 ? random_formula : random_ordered_formula;
        const Expr *expr =
            is_formula ? concatenation(part(2, true), part(2, true)) : random_spanner(1);
        session->context->tuning.cache_bytes = below(4) == 0 ? 1 : DEFAULT_TUNING.cache_bytes;
        if (is_formula && round % 2 == 0)
            expr = expr_anywhere(expr);
        Buffer document = {0};
        bool is_missed[LINES + 1] = {false};
        long missed = 0;
        for (int number = 1; number <= LINES; number++) {
            const Doc line = is_formula ? line_without_newline(true) : random_doc(3, false);
            putf(&document, "%s\n", doc_text(&line));
            is_missed[number] = oracle_mappings(expr, &line).count == 0;
            missed += is_missed[number];
        }
        const Ran ran = run_commands(textf("set memory 8M; set format jsonl; doc %s; misses %s",
                                           quoted(buffer_text(&document)), expr_text(expr)));
        CHECK(ran.succeeded || strstr(ran.errors, "budget") != NULL, "%s", ran.errors);
        long largest = LINES;
        for (const char *row = ran.out; *row != '\0'; row = strchr(row, '\n') + 1) {
            const long example = number_after(row, "\"example\":");
            assert_true(is_missed[example] && number_after(row, "\"lines\":") <= largest);
            largest = number_after(row, "\"lines\":");
            missed -= largest;
            const char *why =
                output_of(textf("set format table; why %s, @line=%ld", expr_text(expr), example));
            if (is_formula && strstr(why, "no attempt gets past") == NULL)
                assert_int_equal(number_after(row, "\"furthest\":"),
                                 number_after(why, "position "));
        }
        CHECK(!ran.succeeded || missed == 0, "%s on %s", expr_text(expr), quoted(document.at));
        scratch_end(scratch);
    }
}

/* ---- is unambiguous ---- */

/* The mapping in the line of an answer that starts with these words. */
static Map map_after(const char *answer, const char *words) {
    const char *start = strstr(answer, words);
    const char *line = text_copy(start, strcspn(start, "\n"));
    Map map = 0;
    for (int var = 0; var < VARS; var++) {
        const char *span = strstr(line, textf(" %s = \"", var_names[var]));
        if (span != NULL)
            map |= map_of(var, (int)number_after(span, "\" (") - 1,
                          (int)number_after(strstr(span, "\" ("), ",") - 1);
    }
    return map;
}

static void ambiguity_agrees_with_brute_force(void **state) {
    enum { LONGEST_TRIED = 3 };
    const Docs docs = all_docs("abc", LONGEST_TRIED);
    int counts[2] = {0};
    output_of("set alphabet \"abc\"");
    for (int round = 0; round < MAX(rounds(500), 100); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr =
            round % 2 == 0 ? random_formula(3, false) : random_machine(round % 3 == 0);
        int shortest = -1;
        for (size_t i = 0; i < docs.count && shortest < 0; i++)
            if (oracle_mappings(expr, &docs.at[i]).count > 1)
                shortest = docs.at[i].length;
        const char *answer = output_of(textf("is unambiguous %s", expr_text(expr)));
        const bool is_ambiguous = text_starts_with(answer, "no");
        CHECK(is_ambiguous || shortest < 0, "%s is ambiguous", expr_text(expr));
        counts[is_ambiguous]++;
        if (is_ambiguous) {
            const char *text = strstr(answer, "  document  \"") + strlen("  document  \"");
            const Doc doc = doc_of(text, strcspn(text, "\""));
            const Maps maps = oracle_mappings(expr, &doc);
            const Map one = map_after(answer, "  mapping ");
            const Map other = map_after(answer, "  other ");
            CHECK(one != other && maps_have(&maps, one) && maps_have(&maps, other) &&
                      (shortest < 0 ? doc.length > LONGEST_TRIED : doc.length == shortest),
                  "%s\n%s", expr_text(expr), answer);
        }
        scratch_end(scratch);
    }
    assert_true(counts[false] > 0 && counts[true] > 0);
    CHECK_HAS(output_of("set format jsonl; is unambiguous x{\"a\"?} \"a\"?"), "\"other\":{\"x\":");
}

/* ---- Witnesses ---- */

static void a_witness_is_printable_if_a_shortest_one_can_be(void **state) {
    CHECK_HAS(output_of("sat \"\\x01\\x02\" | \"\\n\" \"a\" | \"zz\" | \"abc\""), "\"zz\"");
    CHECK_HAS(output_of("equiv \"\\x01\" \"a\" | \"zz\" | \"q\", \"q\""), "\"zz\"");
    CHECK_HAS(output_of("is unambiguous (\"\\t\" | \"é\") x{\"\"}?"), "\"é\"");
    CHECK_HAS(output_of("sat \"\\x01\" | \"ab\""), "\"\\x01\"");
}

static void equiv_shows_the_real_lines_that_differ(void **state) {
    output_of("doc \"k=1\\nk=22\\nnone\\nk=333\"; let one = anywhere(\"k=\" v{[0-9]} /$/)\n"
              "let any = anywhere(\"k=\" v{[0-9]+} /$/)");
    const char *answer = output_of("equiv one, any");
    CHECK_HAS(answer, "they differ on 2 of the document's 4 lines; on line 2 only the right has");
    CHECK_HAS(answer, "  mapping   v = \"22\" (3,5)");
    CHECK_HAS(output_of("equiv any, anywhere(\"k=\" v{[0-9]{1,3}} /$/)"),
              "on none of the document's");
    CHECK_HAS(output_of("set format jsonl; contained any, one"),
              "\"differing_lines\":2,\"@line\":2");
}

/* ---- Why this one? ---- */

static void a_loser_is_shown_the_winner_and_the_choice(void **state) {
    static const char *const cases[][4] = {
        {"a=b=c", "first(pcre(/(.*)=(.*)/)), _1=\"a\"", "_1 = \"a=b\" (1,4)",
         "position 2, where this greedy repetition takes more"},
        {"a=b=c", "first(pcre(/(.*?)=(.*)/)), _1=\"a=b\"", "_1 = \"a\" (1,2)",
         "position 2, where this lazy repetition takes less"},
        {"ab", "first(pcre(/(a|ab)/)), _1=(1,3)", "_1 = \"a\" (1,2)", "earlier alternative comes"},
        {"1 2", "first(pcre(/(\\d)/)), _1=(3,4)", "_1 = \"1\" (1,2)", "starts at 1"},
        {"x 123 4", "each(pcre(/(\\d+)/)), _1=(4,6)", "_1 = \"123\" (3,6)", "covers the place"},
        {"9 123 4", "each(pcre(/(\\d+)/)), _1=(3,5)", "_1 = \"123\" (3,6)",
         "position 5, where this greedy repetition takes more"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *answer = output_of(textf("doc %s; why %s", quoted(cases[i][0]), cases[i][1]));
        CHECK_HAS(answer, "no\nthe formula can match so, but that way loses");
        CHECK_HAS(answer, cases[i][2]);
        CHECK_HAS(answer, cases[i][3]);
    }
    assert_null(strstr(output_of("doc \"ab\"; why first(pcre(/(a)c?/)), _1=(2,3)"), "loses"));
    CHECK_HAS(output_of("doc \"a=b=c\"; run first(pcre(/(.*)=(.*)/)); continue"), "_1 = \"a=b\"");
}

/* All ways to match come from the oracle. The winners come from the listing, which test_first
 * checks against PCRE2 itself. */
static void losers_are_told_from_what_cannot_match(void **state) {
    int losers = 0;
    for (int round = 0; round < MAX(rounds(500), 150); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *parts[3];
        for (int k = 0; k < 3; k++)
            do
                parts[k] = random_formula(k == 1 ? 2 : 1, false);
            while (expr_variables(parts[k]) != 0);
        const Expr *capture = expr_new((Expr){CAPTURE, 1, .count = 1, .parts = {parts[1]}});
        const Expr *formula = concatenation(parts[0], concatenation(capture, parts[2]));
        const Doc doc = random_doc(5, false);
        const int start = below(doc.length + 1);
        const int end = start + below(MIN(doc.length - start, 2) + 1);
        const char *pick =
            textf("%s(/%s/)", round % 2 == 0 ? "first" : "each", expr_regex(formula));
        const char *rows = output_of(textf("doc %s; list %s", quoted(doc_text(&doc)), pick));
        const char *command = textf("why %s, y=(%d,%d)", pick, start + 1, end + 1);
        const char *answer = output_of(command);
        const Maps ways = oracle_anywhere(formula, &doc);
        const bool loses =
            maps_have(&ways, map_of(1, start, end)) && text_starts_with(answer, "no");
        CHECK(loses == (strstr(answer, "that way loses") != NULL), "%s on %s\n%s", command,
              quoted(doc_text(&doc)), answer);
        if (loses) {
            const Map winner = map_after(answer, "the winner is");
            CHECK_HAS(rows, textf("(%d,%d)", map_start(winner, 1) + 1, map_end(winner, 1) + 1));
            assert_true(maps_have(&ways, winner));
            losers++;
        }
        /* They can part only where the loser's span has not ended yet, or the winner has it too. */
        if (strstr(answer, "they part at position") != NULL)
            CHECK(number_after(answer, "they part at position ") <= end + 1, "%s\n%s", command,
                  answer);
        scratch_end(scratch);
    }
    assert_true(losers > 0);
}

/* ---- Records ---- */

static const char *excerpt_of(const char *text, Span first, Span second) {
    Variables variables = {0};
    variables_add(&variables, "[http][request]");
    variables_add(&variables, "response");
    const Output out = output_in_memory(FORMAT_TABLE);
    const Span spans[] = {first, second};
    const Row row = {.text = text_new(text, strlen(text)), .mapping = mapping_of(spans)};
    const Names lines = marked_excerpt(&out, &variables, &row, 70);
    return text_join(lines.at, lines.count, "\n");
}

static void a_record_marks_its_spans_by_name_in_a_text_of_any_length(void **state) {
    assert_string_equal(excerpt_of("> /index.html 200", (Span){2, 13}, (Span){14, 17}),
                        "/index.html␣200\n"
                        "request──── re─");
    Buffer text = {0};
    put_char(&text, '/');
    put_repeated(&text, "é", 5000);
    put(&text, " 200");
    assert_string_equal(excerpt_of(buffer_text(&text), (Span){0, 10001}, (Span){10002, 10005}),
                        "/ééééééééééééééééééééééé…éééééééééééééééééééééééé␣200\n"
                        "request────────────────────────────────────────── re─");
    assert_string_equal(excerpt_of("ab", UNASSIGNED, UNASSIGNED), "");
}

static void a_record_of_very_many_spans_is_cut_short(void **state) {
    enum { SPANS = 5000 };
    Buffer text = {0};
    put_repeated(&text, "a", SPANS);
    Captures captures = {0};
    PUSH(captures, {(Var)0, {0, SPANS}});
    for (Pos start = 0; start < SPANS; start++)
        PUSH(captures, {(Var)1, {start, start + 1}});
    const Digest digest = digest_of(text_new(text.at, text.count), &captures);
    assert_true(digest.text->end < SPANS / 2 && digest.captures.count < SPANS / 2);
    assert_int_equal(text_letter_before(digest.text, digest.text->end), 0x2026);
    assert_int_equal(digest.captures.at[0].span.end, digest.text->end);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(misses_are_grouped_by_the_place_where_they_stop),
        TEST(a_fault_inside_a_grok_macro_is_pointed_at),
        TEST(a_fault_deep_within_macros_is_followed_down),
        TEST(a_grok_pattern_is_spoken_of_as_it_was_written),
        TEST(misses_speaks_of_lines),
        TEST(misses_lets_multi_use_a_variable_again),
        TEST(misses_sees_to_the_end_of_a_long_line),
        TEST(misses_agree_with_the_oracle_and_with_why),
        TEST(ambiguity_agrees_with_brute_force),
        TEST(a_witness_is_printable_if_a_shortest_one_can_be),
        TEST(equiv_shows_the_real_lines_that_differ),
        TEST(a_loser_is_shown_the_winner_and_the_choice),
        TEST(losers_are_told_from_what_cannot_match),
        TEST(a_record_of_very_many_spans_is_cut_short),
        TEST(a_record_marks_its_spans_by_name_in_a_text_of_any_length)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
