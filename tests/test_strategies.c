/* Every way in which the fast engine can run gives the oracle's mappings, in one and the same
 * order. */
#include "support/harness.h"

#include "render/rows.h"
#include "session/wrapping.h"
#include "text/bytes.h"
#include "text/spelling.h"

static const Tuning plainest = {.prefilter = PREFILTER_NEVER,
                                .table_bytes = 1 << 20,
                                .cache_bytes = 1 << 20,
                                .block_bytes = 1 << 20,
                                .warm_up_bytes = 64,
                                .output_bytes = 1 << 20,
                                .collect_nodes = 1 << 20,
                                .lane_bytes = SIZE_MAX};

static void choose_tuning(int round) {
    session->context->tuning =
        (Tuning){.prefilter = round % 3, .lane_bytes = round / 3 % 2 == 0 ? SIZE_MAX : 1};
    session->context->tuning.table_bytes = below(3) == 0 ? (size_t)below(8000) : 1 << 20;
    session->context->tuning.cache_bytes = below(3) == 0 ? (size_t)below(8000) : 1 << 20;
    session->context->tuning.block_bytes = below(4) == 0 ? 1 << 20 : (size_t)(1 + below(200));
    session->context->tuning.warm_up_bytes = (size_t)below(40);
    session->context->tuning.output_bytes = 1 + (size_t)below(2000);
    session->context->tuning.collect_nodes = 2 + (size_t)below(100);
    if (below(3) == 0) /* so little that partial mappings are forgotten */
        session->context->tuning.cache_bytes = (size_t)below(400);
    session->context->tuning.no_vectors = below(3) == 0;
    session->context->tuning.episodes = below(3) > 0;
}

static const char *as_json(Lister *lister, Input input, bool by_cursor) {
    const RowStyle style =
        row_style_new(FORMAT_JSONL, lister->variables, OFFSETS_PAPER, lister->options.lines, NULL);
    CollectedText collected = {region_child()};
    Cursor *cursor = by_cursor ? lister->open(lister, input) : NULL;
    for (const Row *row; by_cursor && (row = cursor->next(cursor)) != NULL;)
        put_json_row(&style, row, &collected.text);
    if (!by_cursor)
        lister->list(lister, input, &(Sink){put_json_row, &style, collect_text, &collected});
    return buffer_text(&collected.text);
}

static ScanStatistics seen;
static uint64_t blocks, wrong_guesses;

/* With `scanning`, a wrapped spanner does not go through its automaton. */
static Lister *lister_of(const Spanner *spanner, bool scanning, EngineOptions options) {
    if (scanning)
        return scanning_lister(spanner, options);
    return automaton_lister(spanner_compiled(spanner), options);
}

static void check_strategies(const char *spanner, const Text *text, bool lines, bool scanning) {
    const Spanner *value = scanning ? spanner_of(spanner) : spanner_built(spanner_of(spanner));
    session->context->tuning = plainest;
    const char *expected =
        as_json(lister_of(value, scanning, (EngineOptions){lines}), input_of(text, false), true);
    const size_t rows = bytes_count_newlines((const uint8_t *)expected, strlen(expected));
    for (int round = 0; round < 6; round++) {
        const Scratch scratch = scratch_begin();
        choose_tuning(round);
        Lister *lister =
            lister_of(value, scanning, (EngineOptions){lines, .threads = (size_t)(1 + below(3))});
        const bool streamed = below(2) == 0;
        const char *found = as_json(lister, input_of(text, streamed), below(4) == 0);
        Natural total = {0};
        lister->count(lister, input_of(text, !streamed), &total);
        CHECK(text_equal(found, expected) && text_equal(natural_text(&total), textf("%zu", rows)),
              "%s on %s\nlines %d, prefilter %d, lanes %d, blocks of %zu, %zu threads, streamed "
              "%d: counts %s of %zu, and lists\n%.600s\nnot\n%.600s",
              spanner, quoted(text_copy((const char *)text->bytes, MIN(text->end, 400))), lines,
              session->context->tuning.prefilter, session->context->tuning.lane_bytes == 1,
              session->context->tuning.block_bytes, lister->options.threads, streamed,
              natural_text(&total), rows, found, expected);
        seen.skipped += lister->report->prefilter_bytes > 0 ? lister->report->scan.skipped : 0;
        seen.raced += lister->report->scan.raced;
        seen.traced += lister->report->scan.traced;
        seen.stepped += lister->report->scan.stepped;
        seen.flushes += lister->report->scan.flushes;
        seen.rereadings += lister->report->scan.rereadings;
        blocks += lister->report->threads > 1 ? lister->report->blocks : 0;
        wrong_guesses += lister->report->wrong_guesses;
        scratch_end(scratch);
    }
    session->context->tuning = plainest;
}

static bool is_few(Natural total) {
    return total.count == 0 || (total.count == 1 && total.at[0] < 3000);
}

static bool has_few_mappings(const char *spanner, const Text *text) {
    Natural total = {0};
    engine_count(engine_new(spanner_compiled(spanner_of(spanner)), (EngineOptions){0}),
                 input_of(text, false), &total);
    return is_few(total);
}

/* Often with a word in the middle, as real patterns have. */
static const Expr *random_pattern(void) {
    const Expr *expr = random_formula(3, true);
    for (int parts = below(4); parts > 0; parts--) {
        const Expr *next =
            parts == 1 ? random_formula(2, true) : expr_new((Expr){CLASS, 1 << below(5)});
        expr = expr_new((Expr){CAT, .count = 2, .parts = {expr, next}});
    }
    return expr;
}

typedef struct {
    const Expr *expr;
    const Doc *doc;
    Maps expected;
} Consultation;

static void consult_oracle(void *context) {
    Consultation *consultation = context;
    consultation->expected = oracle_anywhere(consultation->expr, consultation->doc);
}

static void every_strategy_on_documents_that_cross_blocks(void **state) {
    int compared = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = random_pattern();
        const char *spanner = textf("anywhere(%s)", expr_text(expr));
        const Doc doc = random_doc(LONGEST, true);
        if (has_few_mappings(spanner, text_of(&doc))) {
            /* Nested stars on a long document can be beyond brute force. */
            Consultation oracle = {expr, &doc};
            if (within_budget((size_t)1 << 30, consult_oracle, &oracle)) {
                check_engine(engine_new(spanner_compiled(spanner_of(spanner)), (EngineOptions){0}),
                             &doc, &oracle.expected, spanner);
                compared++;
            }
            check_strategies(spanner, text_of(&doc), false, false);
        }
        scratch_end(scratch);
    }
    assert_true(compared * 2 > rounds(900));
    assert_true(seen.skipped > 0 && seen.raced > 0 && seen.traced > 0 && seen.stepped > 0 &&
                seen.flushes > 0 && blocks > wrong_guesses);
}

static const Text *long_text(void) {
    Buffer text = {0};
    for (int parts = 1 + below(12); parts > 0; parts--) {
        const Doc doc = random_doc(LONGEST, true);
        put(&text, doc_text(&doc));
    }
    return text_new(text.at, text.count);
}

static void every_strategy_on_any_spanner_and_longer_text(void **state) {
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        static const char *const shapes[] = {"anywhere(%s)", "longest(anywhere(%s))",
                                             "anywhere(%s) [ab] .?", "min(anywhere(%s))"};
        const char *spanner = round % 5 == 4
                                  ? expr_text(random_spanner(1))
                                  : textf(shapes[round % 5], expr_text(random_pattern()));
        const Text *text = long_text();
        if (has_few_mappings(spanner, text))
            check_strategies(spanner, text, false, false);
        scratch_end(scratch);
    }
}

static const char *random_wrapped(void) {
    static const char *const shapes[] = {
        "longest(anywhere(%s))",          "maximal(anywhere(%s))",
        "longest(maximal(anywhere(%s)))", "anywhere(longest(%s))",
        "maximal(anywhere(longest(%s)))", "longest(project(maximal(anywhere(%s)), x, z))"};
    for (;;) {
        const char *pattern = expr_text(random_pattern());
        if (below(2) == 0) /* a gap inside a variable, where rivals differ in their room */
            pattern = textf("gap{[ab] %s{%d,%d} %s}", below(2) == 0 ? "." : "[ab ]", below(2),
                            2 + below(4), pattern);
        const char *spanner = textf(shapes[below(COUNT_OF(shapes))], pattern);
        Fault fault;
        if (try_spanner(spanner, &fault) != NULL)
            return spanner;
        CHECK_HAS(fault.message, "assertions");
    }
}

static void every_strategy_on_wrapped_spanners(void **state) {
    seen = (ScanStatistics){0};
    blocks = wrong_guesses = 0;
    for (int round = 0; round < rounds(200); round++) {
        const Scratch scratch = scratch_begin();
        const char *spanner = random_wrapped();
        const Text *text = long_text();
        Lister *counter = scanning_lister(spanner_of(spanner), (EngineOptions){0});
        Natural total = {0};
        counter->count(counter, input_of(text, false), &total);
        if (is_few(total)) {
            const EngineOptions sorted = {.lines = below(5) == 0, .sorted = true};
            check_strategies(spanner, text, sorted.lines, true);
            const Input input = input_of(text, false);
            CHECK(text_equal(as_json(lister_of(spanner_of(spanner), true, sorted), input, true),
                             as_json(wrapping_lister(spanner_of(spanner), sorted), input, true)),
                  "%s differs from its automaton", spanner);
        }
        scratch_end(scratch);
    }
    assert_true(seen.skipped > 0 && seen.raced > 0 && seen.traced > 0 && seen.stepped > 0 &&
                seen.flushes > 0 && blocks > wrong_guesses);
}

/* Mappings pile up in a first variable, and a rare ending makes results of them. */
static void every_strategy_on_mappings_that_are_forgotten(void **state) {
    seen = (ScanStatistics){0};
    for (int round = 0; round < 10 + rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        const char *spanner = textf("anywhere(pile{[ab]} .* \"!\" | %s) | .* late{\"a\"} .* \"b\"",
                                    expr_text(random_pattern()));
        Buffer text = {0};
        for (int parts = 1 + below(3); parts > 0; parts--) {
            const Doc doc = random_doc(LONGEST, true);
            putf(&text, "%s%s", doc_text(&doc), below(2) == 0 ? "!" : "");
        }
        const Text *document = text_new(text.at, text.count);
        if (has_few_mappings(spanner, document))
            check_strategies(spanner, document, below(4) == 0, false);
        scratch_end(scratch);
    }
    assert_true(seen.rereadings > 0);
}

static void lines_are_documents_of_their_own(void **state) {
    for (int round = 0; round < rounds(300); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = random_formula(3, true);
        expr = round % 3 > 0 ? expr_anywhere(expr) : expr;
        Buffer text = {0};
        Maps expected = {0};
        for (int lines = below(40); lines > 0; lines--) {
            Doc line = random_doc(5, true);
            for (int i = 0; i < line.length; i++)
                line.letters[i] = line.letters[i] == '\n' ? 'b' : line.letters[i];
            const int offset = doc_of(text.at, text.count).length;
            const Maps own = oracle_mappings(expr, &line);
            for (size_t i = 0; i < own.count; i++) {
                PUSH(expected, 0);
                for (int var = 0; var < VARS; var++)
                    LAST(expected) |= map_has(own.at[i], var)
                                          ? map_of(var, offset + map_start(own.at[i], var),
                                                   offset + map_end(own.at[i], var))
                                          : 0;
            }
            putf(&text, "%s%s", doc_text(&line),
                 lines > 1 || line.length == 0 || below(2) == 0 ? "\n" : "");
        }
        const Text *document = text_new(text.at, text.count);
        const Automaton *automaton = spanner_compiled(spanner_of(expr_text(expr)));
        Maps found = listed(engine_new(automaton, (EngineOptions){.lines = true}),
                            input_of(document, false));
        CHECK(found.count == expected.count, "%s has %zu mappings, not %zu", expr_text(expr),
              found.count, expected.count);
        maps_normalise(&found);
        maps_normalise(&expected);
        assert_true(maps_equal(&found, &expected));
        check_strategies(expr_text(expr), document, true, false);
        assert_string_equal(
            as_json(automaton_lister(automaton, (EngineOptions){.lines = true, .sorted = true}),
                    input_of(document, true), false),
            as_json(automaton_lister(automaton, (EngineOptions){.lines = true, .paper = true}),
                    input_of(document, true), false));
        scratch_end(scratch);
    }
}

static void separate_matches_come_from_left_to_right(void **state) {
    static const char *const spanners[] = {"anywhere(x{\"ab\"})", ".* x{\"ab\"} .* \"c\"",
                                           "anywhere(x{\"a\"} y{\"b\"} | x{\"b\"} \" \")",
                                           "longest(anywhere(x{[ab]+}))",
                                           "([^ ]* \" \")* x{[ab]+} (\" \" [^ ]*)*"};
    const Doc doc = doc_of("ab abb ba cab ab  aab c", 23);
    for (size_t i = 0; i < COUNT_OF(spanners); i++) {
        const Maps maps =
            listed(engine_new(spanner_compiled(spanner_of(spanners[i])), (EngineOptions){0}),
                   input_of(text_of(&doc), false));
        assert_true(maps.count >= 4);
        for (size_t k = 1; k < maps.count; k++)
            CHECK(map_start(maps.at[k - 1], 0) <= map_start(maps.at[k], 0), "%s is out of order",
                  spanners[i]);
    }
}

static const char *repeated(const char *format, int count, bool downwards) {
    Buffer text = {0};
    for (int i = 1; i <= count; i++)
        putf(&text, format, downwards ? count + 1 - i : i, i);
    return buffer_text(&text);
}

static size_t rows_of(const char *commands) {
    const char *out =
        output_of(textf("set format jsonl; set page 20; set memory 200M\n%s", commands));
    return bytes_count_newlines((const uint8_t *)out, strlen(out));
}

static void exponentially_many_sets_of_operations(void **state) {
    const char *forwards = repeated(" x%d{}?", 60, false);
    const char *backwards = repeated(" x%d{}?", 60, true);
    assert_int_equal(rows_of(textf("doc \"\"; list %s; next", forwards)), 40);
    assert_string_equal(output_of(textf("count %s", forwards)), "1152921504606846976\n");
    assert_string_equal(output_of(textf("count %s | %s", forwards, backwards)),
                        "1152921504606846976\n");
    /* These two do their operations in different orders. */
    assert_int_equal(
        rows_of(textf("list %s %s | %s", repeated(" x%d{}?", 40, false),
                      repeated(" y%d{}?", 40, false), repeated(" (x%d{} y%d{})?", 40, true))),
        20);
    /* Here the order is fine, but the runs that remember a choice are exponentially many. */
    Buffer remembering = {0};
    for (int i = 1; i <= 24; i++) {
        put(&remembering, i > 1 ? " | " : "");
        for (int k = 1; k <= 24; k++)
            putf(&remembering, " x%d{}%s \"a\"", k, k == i ? "" : "?");
        putf(&remembering, " y%d{}", i);
    }
    assert_int_equal(
        rows_of(textf("doc \"%s\"; list %s", repeated("a", 24, false), buffer_text(&remembering))),
        20);
}

static const char *const paper_strategy = "Algorithm 1 over EVAL";

/* The last alternative makes the order x1 x2 … y1 y2 …. In that order the first one must remember,
 * from the xs to the ys, which of its pairs it has taken. */
static const char *without_an_order(const char *ending) {
    return textf("%s %s | %s %s \"c\"", repeated(" (x%d{} y%d{})?", 18, false), ending,
                 repeated(" x%d{}", 18, false), repeated(" y%d{}", 18, false));
}

/* Alternative i insists on x_i. Which of them live is a different set for each set of operations.
 */
static const char *with_too_many_subsets(void) {
    Buffer text = {0};
    for (int i = 1; i <= 17; i++) {
        for (int k = 1; k <= 17; k++)
            putf(&text, " x%d{}%s", k, k == i ? "" : "?");
        putf(&text, " \"a\" \"b\"{%d} |", i);
    }
    put(&text, " z{[ac]*} [ac]*");
    return buffer_text(&text);
}

static size_t rows_in(const char *json) {
    return bytes_count_newlines((const uint8_t *)json, strlen(json));
}

static void algorithm_1_takes_over_where_no_order_suits(void **state) {
    const char *spanner = textf("z{\"a\"*} \"a\"* | %s", without_an_order("\"b\""));
    const Automaton *automaton = spanner_compiled(spanner_of(spanner));
    const Input input = {.text = text_new("aa", 2)};
    Lister *lister = automaton_lister(automaton, (EngineOptions){0});
    assert_string_equal(lister->report->strategy, paper_strategy);
    assert_int_equal(rows_in(as_json(lister, input, true)), 3);
    assert_int_equal(rows_in(as_json(lister, input, false)), 3);
    Natural total = {0};
    lister->count(lister, input, &total);
    assert_string_equal(natural_text(&total), "3");
    assert_null(engine_open_if_fast(automaton, false, input));
}

static void algorithm_1_takes_over_where_determinising_is_hopeless(void **state) {
    enum { BY_CURSOR, ALL_AT_ONCE, SORTED, COUNTED, WAYS };
    const Automaton *automaton = spanner_compiled(spanner_of(with_too_many_subsets()));
    const Input input = {.text = text_new("aa", 2)};
    for (int way = 0; way < WAYS; way++) {
        Lister *lister = automaton_lister(automaton, (EngineOptions){.sorted = way == SORTED});
        assert_string_not_equal(lister->report->strategy, paper_strategy);
        if (way == COUNTED) {
            Natural total = {0};
            lister->count(lister, input, &total);
            assert_string_equal(natural_text(&total), "3");
        } else {
            assert_int_equal(rows_in(as_json(lister, input, way == BY_CURSOR)), 3);
        }
        assert_string_equal(lister->report->strategy, paper_strategy);
    }
}

static void list_a_stream(void *lister) {
    session->context->tuning.block_bytes = 4; /* so that it is not read whole */
    as_json(lister, input_of(text_new("aa", 2), true), false);
}

/* The first line gives rows, and the second is hopeless. */
static void list_a_late_failure(void *lister) {
    session->context->tuning.block_bytes = 1;
    as_json(lister, input_of(text_new("cc\naa", 5), false), false);
}

static void algorithm_1_cannot_take_over_what_cannot_start_again(void **state) {
    const Automaton *automaton = spanner_compiled(spanner_of(with_too_many_subsets()));
    Fault fault;
    assert_false(protect(list_a_stream, automaton_lister(automaton, (EngineOptions){0}), &fault));
    CHECK_HAS(fault.message, "gave up determinising");
    Lister *by_lines = automaton_lister(automaton, (EngineOptions){.lines = true});
    assert_false(protect(list_a_late_failure, by_lines, &fault));
    CHECK_HAS(fault.message, "gave up determinising");
}

static void counting_one_by_one_gives_up_unless_it_was_asked_for(void **state) {
    const Ran ran = run_commands(textf("doc \"\"; count %s", without_an_order("")));
    assert_false(ran.succeeded);
    CHECK_HAS(ran.errors, "gave up counting one by one after 2001 mappings");
    assert_string_equal(
        output_of(textf("set engine paper; count %s", repeated(" x%d{}?", 11, false))), "2048\n");
}

static void counts_are_exact_at_any_size(void **state) {
    Buffer letters = {0};
    put_repeated(&letters, "a", 1000000);
    write_file("million", letters.at, letters.count);
    assert_string_equal(output_of("load \"million\"; count .* x{.*} .* y{.*} .* z{.*} .*"),
                        "1388918055798612131946700002450001\n");
    assert_int_equal(rows_of("list .* x{.*} .* y{.*} .* z{.*} .*"), 20);
    assert_int_equal(rows_of(textf("doc \"%s\"; list %s", repeated("%d,", 200, false),
                                   repeated(" f%d{[^,]+}? \",\"", 200, false))),
                     1);
    assert_string_equal(output_of(textf("doc \"%s\"; count %s", repeated(",%d", 100, false),
                                        repeated(" (\",\" f%d{[^,]*})?", 200, false))),
                        "90548514656103281165404177077484163874504589675413336841320\n");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(every_strategy_on_documents_that_cross_blocks),
                                       TEST(every_strategy_on_any_spanner_and_longer_text),
                                       TEST(every_strategy_on_wrapped_spanners),
                                       TEST(every_strategy_on_mappings_that_are_forgotten),
                                       TEST(lines_are_documents_of_their_own),
                                       TEST(separate_matches_come_from_left_to_right),
                                       TEST(exponentially_many_sets_of_operations),
                                       TEST(algorithm_1_takes_over_where_no_order_suits),
                                       TEST(algorithm_1_takes_over_where_determinising_is_hopeless),
                                       TEST(algorithm_1_cannot_take_over_what_cannot_start_again),
                                       TEST(counting_one_by_one_gives_up_unless_it_was_asked_for),
                                       TEST(counts_are_exact_at_any_size)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
