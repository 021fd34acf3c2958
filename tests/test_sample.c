/* sample: its rows are mappings, they are different, and each is as likely as any other. */
#include "support/harness.h"

#include "base/tuning.h"
#include "engine/sample.h"
#include "session/listers.h"

#include <math.h>
#include <stdlib.h>

static const Text *text_from(const char *bytes) {
    return text_new(bytes, strlen(bytes));
}

static Maps maps_of(const Lister *lister, const RowVector *rows) {
    Maps maps = {0};
    EACH (row, *rows)
        PUSH(maps, map_of_spans(lister->variables, row->text, row->mapping.spans));
    maps_normalise(&maps);
    return maps;
}

static void samples_and_draws_are_mappings(void **state) {
    (void)state;
    session->context->tuning.collect_nodes = 4;
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr =
            round % 2 == 0 ? random_spanner(2) : expr_anywhere(random_formula(3, true));
        const Doc doc = random_doc(6, true);
        Fault fault;
        const Spanner *spanner = try_spanner(expr_text(expr), &fault);
        if (spanner != NULL) {
            const Maps all = oracle_mappings(expr, &doc);
            Lister *lister = spanner_lister(spanner, (EngineOptions){0});
            const size_t wanted = 1 + (size_t)below(3);
            const Sampled sampled = sample_mappings(lister, text_of(&doc), wanted, (uint64_t)round);
            Maps found = maps_of(lister, &sampled.rows);
            assert_int_equal(found.count, MIN(wanted, all.count));
            assert_int_equal(strtoull(natural_text(&sampled.total), NULL, 10), all.count);
            Draw draw = {.document = text_of(&doc), .random = &(Random){1}, .wanted = 200};
            if (lister->draw(lister, &draw))
                found = maps_of(lister, &draw.rows);
            EACH (map, found)
                CHECK(maps_have(&all, *map), "%s on \"%s\"", expr_text(expr), doc_text(&doc));
        }
        scratch_end(scratch);
    }
}

/* Pearson's statistic has the mean `cells - 1` and twice that variance. Six deviations either way
 * would happen by chance far less than once in a million seeds. */
static void check_even(const uint64_t *observed, size_t cells, const char *what) {
    double sum = 0;
    for (size_t i = 0; i < cells; i++)
        sum += (double)observed[i];
    const double expected = sum / (double)cells;
    double statistic = 0;
    for (size_t i = 0; i < cells; i++)
        statistic += pow((double)observed[i] - expected, 2) / expected;
    const double freedom = (double)cells - 1;
    CHECK(expected >= 10 && fabs(statistic - freedom) < 6 * sqrt(2 * freedom) + 10,
          "%s: chi-squared is %.1f with %.0f degrees, and %.1f are expected in a cell", what,
          statistic, freedom, expected);
}

static uint32_t cell_of(Interner *cells, const Variables *variables, const Row *row) {
    Buffer key = {0};
    putf(&key, "%d %d", (int)row->line, (int)row->origin);
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        for (size_t i = 0; i < list.count; i++)
            putf(&key, " %d:%d,%d", var, (int)list.at[i].start, (int)list.at[i].end);
    }
    return intern(cells, key.at, key.count);
}

static void every_mapping_is_as_likely(void **state) {
    (void)state;
    static const struct {
        const char *expression, *document;
        bool lines;
    } cases[] = {
        /* These two are ambiguous: a mapping with many runs must not come more often. */
        {"anywhere((x{.+} | x{\"a\"+} | x{.} y{.*}?) \"a\"*)", "aaabaaéaab", false},
        {"multi((x{.} | x{.} | x{..} | .)*)", "abcdef", false},
        {"anywhere(x{.*}?)", "abcdefg\n\nabc\nabcdefgh", true},
        {"longest(anywhere(x{.{1,3}} .* y{\"a\"}))", "abaabbabaaab", false},
        {"same(anywhere(x{.} .* y{.}), x, y)", "abaabbabaaab", false},
        {"each(/./)", "abcdefghijklmnopqrstuvwxyz", false},
    };
    enum { WANTED = 2, SEEN_EACH = 12 };
    session->context->tuning.collect_nodes = 8;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Text *text = text_from(cases[i].document);
        Lister *lister = spanner_lister(spanner_of(cases[i].expression),
                                        (EngineOptions){.lines = cases[i].lines});
        Interner cells = {0};
        Cursor *cursor = lister->open(lister, (Input){.text = text});
        for (const Row *row; (row = cursor->next(cursor)) != NULL;)
            cell_of(&cells, lister->variables, row);
        const size_t count = interner_count(&cells);
        uint64_t *observed = NEW_ARRAY(uint64_t, count);
        for (uint64_t seed = 0; seed < count * SEEN_EACH / WANTED; seed++) {
            const Scratch scratch = scratch_begin();
            const Sampled sampled = sample_mappings(lister, text, WANTED, seed);
            EACH (row, sampled.rows) {
                const uint32_t cell = cell_of(&cells, lister->variables, row);
                assert_in_range(cell, 0, count - 1);
                observed[cell]++;
            }
            scratch_end(scratch);
        }
        check_even(observed, count, cases[i].expression);
    }
}

/* Here most choices are rare ones, and the counts need many limbs. */
static void a_long_document_is_drawn_from_evenly(void **state) {
    (void)state;
    enum { LETTERS = 100000, PARTS = 50, COINS = 300 };
    Buffer text = {0};
    put_repeated(&text, "a", LETTERS);
    Lister *lister = spanner_lister(spanner_of("anywhere(x{.*})"), (EngineOptions){0});
    const Sampled spans = sample_mappings(lister, text_new(text.at, LETTERS), 3000, 1);
    /* The two ends of a span are the lesser and the greater of two even draws. */
    uint64_t ends[PARTS] = {0};
    EACH (row, spans.rows) {
        ends[row->mapping.spans[0].start * PARTS / (LETTERS + 1)]++;
        ends[row->mapping.spans[0].end * PARTS / (LETTERS + 1)]++;
    }
    check_even(ends, PARTS, "the ends of spans");

    lister = spanner_lister(spanner_of("multi((x{.} | y{.})*)"), (EngineOptions){0});
    const Sampled tosses = sample_mappings(lister, text_new(text.at, COINS), 200, 1);
    uint64_t sides[2 * COINS] = {0};
    EACH (row, tosses.rows)
        for (Var var = 0; var < 2; var++) {
            const SpanList list = mapping_spans(row->mapping, var);
            for (size_t i = 0; i < list.count; i++)
                sides[2 * list.at[i].start + var]++;
        }
    for (size_t i = 0; i < COUNT_OF(sides); i++)
        assert_in_range(sides[i], 60, 140);
}

static void a_seed_repeats_a_draw(void **state) {
    (void)state;
    const char *draw = "sample anywhere(x{.+} y{.+} z{.+}), 5";
    output_of("doc \"abcdefghijklmnopqrstuvwxyz\"");
    const char *first = output_of(textf("set seed 7; %s", draw));
    CHECK(strstr(first, "\n  5  ") != NULL && strstr(first, "\n  6  ") == NULL, "%s", first);
    assert_string_equal(output_of(draw), first);
    assert_string_not_equal(output_of(textf("set seed 8; %s", draw)), first);
    assert_string_not_equal(output_of(textf("set seed auto; %s", draw)), output_of(draw));
}

/* The same under every SPANLAB_SEED. */
static const char *fixed_text(size_t letters) {
    static const char *const usual[] = {"a", "b", "a", "b", "é", " ", " ", "a",
                                        "b", "a", ",", "b", "a", " ", "b", "a"};
    Buffer text = {0};
    uint32_t state = 1;
    for (size_t i = 0; i < letters; i++) {
        state = state * 1103515245U + 12345U;
        const uint32_t number = state >> 16;
        if (number % 211 == 0)
            put(&text, "\n");
        else
            put(&text, number % 509 == 1 ? "z" : usual[number % 16]);
    }
    return buffer_text(&text);
}

/* Scripts rely on these rows. Each case has unions that a shortcut of drawing.c leaves out. */
static void a_seed_draws_the_same_in_every_release(void **state) {
    (void)state;
    static const struct {
        size_t letters;
        const char *lines, *spanner, *row_end;
    } cases[] = {
        {1500, "off", "anywhere(x{[ab]+} \",\")", "baaaab,490,496"},
        {1500, "off", "anywhere(x{[ab]+} \" \" y{[ab]+})", "bb,451,453,a,454,455"},
        {400000, "off", "anywhere(x{[abé]+} \"z\")", "babbbbbabb,201215,201225"},
        {400000, "off", "anywhere(x{[abé]+} \" \" y{[ab]+} \",\")",
         "aaa,311579,311582,ab,311583,311585"},
        {400000, "on", "anywhere(x{[abé]+} \"z\")", "1778,aébb,49,54"},
        {40000, "on", "x{.*} \",\" y{[ab]+} \" \" .*", ",0,218,b,219,220"},
        {40000, "off", "anywhere(x{[ab]+} \",\" .{0,30} y{\"z\"})", "ab,5826,5828,z,5846,5847"}};
    output_of("set format csv; set offsets bytes; set seed 7");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *text = fixed_text(cases[i].letters);
        write_file("text", text, strlen(text));
        output_of(textf("load \"text\"; set lines %s", cases[i].lines));
        CHECK_HAS(output_of(textf("sample %s, 1", cases[i].spanner)),
                  textf("%s\r\n", cases[i].row_end));
    }

    const char *words = "sample anywhere(x{\"ab\" | \"bab\"}), 3";
    const char *usual = output_of(words);
    session->context->tuning.dictionary_letters = 0;
    assert_string_equal(output_of(words), usual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(samples_and_draws_are_mappings), TEST(every_mapping_is_as_likely),
        TEST(a_long_document_is_drawn_from_evenly), TEST(a_seed_repeats_a_draw),
        TEST(a_seed_draws_the_same_in_every_release)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
