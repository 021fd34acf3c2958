/* A list of words has an automaton of its own, which must give the oracle's mappings in the fast
 * engine's order. */
#include "support/harness.h"

#include "engine/dictionary.h"
#include "render/rows.h"
#include "session/listers.h"
#include "text/bytes.h"
#include "text/spelling.h"

static const Expr *pair(Kind kind, const Expr *left, const Expr *right) {
    return expr_new((Expr){kind, .count = 2, .parts = {left, right}});
}

/* Mostly of a and b, so that words are often prefixes and suffixes of each other. */
static const Expr *some_word(void) {
    static const int rare[] = {E_ACUTE, SPACE, NEWLINE, A | B};
    const Expr *letter = expr_new((Expr){CLASS, below(30) == 0 ? rare[below(4)] : A << below(2)});
    return below(3) == 0 ? letter : pair(CAT, letter, some_word());
}

static const Expr *some_words(int count) {
    if (count == 1)
        return some_word();
    const int left = 1 + below(count - 1);
    return pair(ALT, some_words(left), some_words(count - left));
}

static const Expr *perhaps_anchored(const Expr *expr) {
    if (below(6) == 0)
        expr = pair(CAT, expr_new((Expr){ANCHOR, below(ANCHORS)}), expr);
    if (below(6) == 0)
        expr = pair(CAT, expr, expr_new((Expr){ANCHOR, below(ANCHORS)}));
    return expr;
}

static const char *rows_of(Lister *lister, const Text *text) {
    const RowStyle style =
        row_style_new(FORMAT_JSONL, lister->variables, OFFSETS_PAPER, lister->options.lines, NULL);
    CollectedText collected = {region_child()};
    lister->list(lister, input_of(text, below(2) == 0),
                 &(Sink){put_json_row, &style, collect_text, &collected});
    return buffer_text(&collected.text);
}

static bool uses_dictionary(const Lister *lister) {
    return strstr(lister->report->strategy, "Aho") != NULL;
}

static void check_against_oracle(Lister *lister, const Expr *expr, const Doc *doc) {
    const Text *text = text_of(doc);
    const Maps expected = oracle_anywhere(expr, doc);
    Maps found = {0};
    Cursor *cursor = lister->open(lister, input_of(text, below(2) == 0));
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(found, map_of_spans(lister->variables, text, row->mapping.spans));
    assert_int_equal(found.count, expected.count);
    maps_normalise(&found);
    CHECK(maps_equal(&found, &expected), "%s on %s", expr_text(expr), quoted(doc_text(doc)));
}

static void random_lists_give_the_same_rows(void **state) {
    int used = 0;
    int refused = 0;
    uint64_t right_guesses = 0;
    for (int round = 0; round < 200 + rounds(1300); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *words = perhaps_anchored(some_words(2 + below(12)));
        const Expr *expr =
            perhaps_anchored(expr_new((Expr){CAPTURE, .count = 1, .parts = {words}}));
        const bool ignores_case = round % 5 == 0;
        const char *source = textf("anywhere(/%s/%s)", expr_regex(expr), ignores_case ? "i" : "");
        Doc doc = random_doc(LONGEST, below(2) == 0);
        for (int i = 0; ignores_case && i < doc.length; i += 3)
            if (doc.letters[i] == 'a')
                doc.letters[i] = 'A';
        const Text *text = text_of(&doc);
        const EngineOptions options = {
            .lines = below(3) == 0, .sorted = below(8) == 0, .threads = (size_t)(1 + below(3))};
        Tuning *tuning = &session->context->tuning;
        *tuning = DEFAULT_TUNING;
        Lister *usual = spanner_lister(spanner_of(source), options);
        assert_false(uses_dictionary(usual));
        const char *expected = rows_of(usual, text);

        tuning->dictionary_letters = 0;
        tuning->block_bytes = 1 + (size_t)below(below(2) == 0 ? 8 : 100);
        tuning->warm_up_bytes = (size_t)below(12);
        Lister *lister = spanner_lister(spanner_of(source), options);
        *(uses_dictionary(lister) ? &used : &refused) += 1;
        const char *found = rows_of(lister, text);
        CHECK(text_equal(found, expected), "%s on %s gives\n%s\nnot\n%s", source,
              quoted(doc_text(&doc)), found, expected);
        Natural total = {0};
        lister->count(lister, input_of(text, below(2) == 0), &total);
        assert_string_equal(
            natural_text(&total),
            textf("%zu", bytes_count_newlines((const uint8_t *)found, strlen(found))));
        if (!options.lines && !ignores_case)
            check_against_oracle(lister, expr, &doc);
        if (uses_dictionary(lister) && lister->report->threads > 1 && !options.lines)
            right_guesses += lister->report->blocks - lister->report->wrong_guesses;
        scratch_end(scratch);
    }
    assert_true(used > 2 * refused && refused > 0 && right_guesses > 0);
}

static void other_shapes_are_left_to_the_fast_engine(void **state) {
    static const char *const others[] = {"x{\"ab\" | \"b\"} .*",
                                         ".* x{\"ab\" | \"\"} .*",
                                         ".* x{\"ab\" | \"b\"+} .*",
                                         ".* x{\"ab\" | \"b\"} \"c\" .*",
                                         ".* x{} (\"ab\" | \"b\") .*",
                                         ".* x{(\"a\" | \"b\") (\"a\" | \"c\")} .*",
                                         ".* x{\"a\" (\"a\" | \"b\") | \"c\"} .*",
                                         ".* x{\"a\" | \"b\"} x{} .*",
                                         ".* x{\"a\" | [ab]} .*",
                                         ".* x{\"a\" | [^\\s\\S]} .*"};
    session->context->tuning.dictionary_letters = 0;
    assert_non_null(dictionary_of(spanner_of(".* x{\"ab\" | \"b\"} .*")->formula, false));
    for (size_t i = 0; i < COUNT_OF(others); i++)
        CHECK(dictionary_of(spanner_of(others[i])->formula, false) == NULL, "%s", others[i]);
}

static void forty_thousand_words_fit_a_small_budget(void **state) {
    Buffer list = {0};
    Buffer document = {0};
    Interner words = {0};
    while (interner_count(&words) < 40000) {
        char word[11] = {0};
        for (size_t i = 0; i + 1 < sizeof word; i++)
            word[i] = (char)('a' + below(i < 7 ? 5 : 26));
        if (!intern_new(&words, word, sizeof word))
            continue;
        putf(&list, "%s\"%s\"", list.count > 0 ? "|" : "", word);
        putf(&document, "%s ", word);
    }
    write_file("text", document.at, document.count);
    assert_string_equal(output_of(textf("set memory 140M; load \"text\"; let words = %s\n"
                                        "count anywhere(x{words})",
                                        buffer_text(&list))),
                        "40000\n");
    CHECK_HAS(session->report.strategy, "Aho");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(random_lists_give_the_same_rows),
                                       TEST(other_shapes_are_left_to_the_fast_engine),
                                       TEST(forty_thousand_words_fit_a_small_budget)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
