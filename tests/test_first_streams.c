/* first() and each() as users meet them: the commands, linear time, and pipes. Work is measured in
 * bytes that are marked and walked, never by a clock. */
#include "support/harness.h"
#include "support/picks.h"

#include "text/spelling.h"

#include <inttypes.h>
#include <unistd.h>

/* ---- Commands ---- */

/* The spans of each row, from CSV with the texts left out. */
static const char *spans_of(const char *expression, const char *document) {
    const char *csv =
        output_of(textf("set format csv; doc %s; list %s", quoted(document), expression));
    assert_string_equal(output_of(textf("find %s", expression)), csv);
    Buffer spans = {0};
    for (const char *at = strchr(csv, '\n') + 1; *at != '\0'; at++)
        if (strchr("0123456789,", *at) != NULL)
            put_char(&spans, *at);
        else if (*at == '\r')
            put_char(&spans, ';');
    return buffer_text(&spans);
}

static void worked_examples(void **state) {
    static const char *const cases[][3] = {
        {"first(pcre(/(a|ab)(c|bcd)(d*)/))", "abcd", ",1,2,,2,5,,5,5;"},
        {"first(pcre(/(?:(a)|b)*/))", "ab", ",1,2;"},
        {"first(pcre(/(a*)+/))", "aab", ",3,3;"},
        {"first(pcre(/(a|){2,3}b/))", "ab", ",2,2;"},
        {"first(pcre(/(\\w+)$/))", "ab\n", ",1,3;"},
        {"first(pcre(/(?<x>a)?(?<x>b)/))", "ab", ",1,2;"},
        {"each(pcre(/a*?/))", "aa", ",1,1;,1,2;,2,2;,2,3;,3,3;"},
        {"each(pcre(/(?=(a+))/))", "aa", ",1,1,,1,3;,2,2,,2,3;"},
        {"first(/(?>a*)a/)", "aaa", ""},
        {"first(\"a\"+)", "baab", ",2,4;"},
        {"each(x{\"a\"}* \"b\")", "aab", ",2,4,,2,3;"},
        {"each(pcre(/(?<match>a)b/))", "ab", ",1,3,,1,2;"},
        {"project(each(pcre(/(x)?a/)), _1)", "aaxa", ",,;,3,4;"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(spans_of(cases[i][0], cases[i][1]), cases[i][2]);
}

/* The automaton of this has over 2⁴⁰ states, so a command that answers has not built it. */
#define HUGE "each(pcre(/(?<x>.{40})(?<y>a)(?=.{0,40}b)/))"

static void no_command_on_a_document_builds_the_automaton(void **state) {
    Buffer text = {0};
    put_repeated(&text, "ab", 100);
    output_of(
        textf("set memory 40M; set format csv; let e = " HUGE "; doc \"%s\"", buffer_text(&text)));
    assert_string_equal(output_of("count e"), "4\n");
    assert_string_equal(output_of("count project(e, y)"), "4\n");
    CHECK_HAS(output_of("set page 1; list project(e, y); next"), "a,41,42\r\n");
    CHECK_HAS(output_of("set sort on; list project(e, y)"), "a,41,42\r\n");
    assert_string_equal(output_of("print e"), HUGE "\n");
    CHECK_HAS(output_of("set format jsonl; eval e, y=(83,84)"), "\"answer\":true");
    CHECK_HAS(run_commands("eval e, y=(43,44)").out, "\"answer\":false");
    CHECK_HAS(run_commands("check e, y=(41,42)").out, "\"answer\":false");
    CHECK_HAS(output_of("check e, y=(41,42), x=(1,41), match=(1,42)"), "\"answer\":true");
    CHECK_HAS(
        output_of(textf("doc \"b\\n%s\\n\"; set lines on; eval e, y=(83,84)", buffer_text(&text))),
        "\"@line\":2");
    CHECK_HAS(run_commands("time count e").errors, "backward marks");
}

static void what_is_no_formula_is_refused(void **state) {
    CHECK_HAS(run_commands("let e = first(det(\"a\"))").errors, "first needs a formula");
    CHECK_HAS(run_commands("let e = anywhere(each(\"a\"+))").errors, "use it as it is");
    CHECK_HAS(run_commands("let e = each(first(\"a\"))").errors, "chosen its matches already");
    CHECK_HAS(run_commands("doc \"a\"; count first(/(?:(?:a{1000}){1000}){1000}/)").errors,
              "error");
}

static void it_survives_being_saved(void **state) {
    const char *rows =
        output_of("let e = project(each(pcre(/(?<a b>a+?)(b|)/)), `a b`); doc \"aab\"\n"
                  "set format csv; list e");
    assert_string_equal(
        output_of("save \"s\"; let e = \"a\"; source \"s\"; set format csv; list e"), rows);
    assert_string_equal(output_of(textf("list %s", output_of("print e"))), rows);
}

/* ---- Linear time ---- */

static void drop_row(const void *style, const Row *row, Buffer *out) {}
static void drop_text(void *data, Buffer *text) {}

static void no_pattern_takes_quadratic_time(void **state) {
    enum { LETTERS = 200000, MOST_PASSES = 12 };
    static const struct {
        const char *regex;
        uint64_t rows;
    } cases[] = {{"a*c|a", LETTERS},      {"^(a+)+$", 0},
                 {"(?=(a*))a", LETTERS},  {"(?=.*(b))a", LETTERS},
                 {"(?!.*c)(a)", LETTERS}, {"(?:(?=(a*)b)a)*", 3},
                 {"(?>a*)c|a", LETTERS},  {"(?<=a(?=a*b))a", LETTERS - 1},
                 {"(?<!ca)a*?c|b", 1},    {"(?=(?:(?=(a*))a)*)a", LETTERS},
                 {"(a|aa)*c", 0}};
    Buffer text = {0};
    put_repeated(&text, "a", LETTERS);
    put_char(&text, 'b');
    session->context->tuning.block_bytes = 1000;
    session->context->tuning.segment_bytes = 700;
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Scratch scratch = scratch_begin();
        Lister *lister =
            pick_lister(picking_of(PICK_EACH, dialect_formula(DIALECT_PCRE, cases[i].regex)),
                        (EngineOptions){0});
        const Input input = {.reader =
                                 reader_of_memory(text.at, text.count, "test", (Decoding){0})};
        const uint64_t rows = lister->list(lister, input, &(Sink){drop_row, NULL, drop_text, NULL});
        const ScanStatistics *scan = &lister->report->scan;
        CHECK(rows == cases[i].rows, "%s has %" PRIu64 " rows", cases[i].regex, rows);
        CHECK(scan->marked <= (uint64_t)MOST_PASSES * LETTERS && scan->followed <= 60ULL * LETTERS,
              "%s marks %" PRIu64 " bytes and walks %" PRIu64, cases[i].regex, scan->marked,
              scan->followed);
        scratch_end(scratch);
    }
}

/* ---- Pipes ---- */

static void refuse_to_wait(void *data) {
    fail_as(FAULT_STOPPED, "it waits");
}

typedef struct {
    Cursor *cursor;
    int rows;
} Taking;

static void take_rows(void *data) {
    Taking *taking = data;
    while (taking->cursor->next(taking->cursor) != NULL)
        taking->rows++;
}

/* How many rows come while the writer, who has written this, is silent. */
static int rows_before_more(Pick pick, const char *regex, const char *written, bool lines) {
    int ends[2];
    assert_int_equal(pipe(ends), 0);
    assert_int_equal(write(ends[1], written, strlen(written)), strlen(written));
    Lister *lister = pick_lister(picking_of(pick, dialect_formula(DIALECT_PCRE, regex)),
                                 (EngineOptions){.lines = lines});
    const Input input = {.reader = reader_of_descriptor(ends[0], "pipe", (Decoding){0}),
                         .before_waiting = refuse_to_wait};
    Taking taking = {lister->open(lister, input)};
    Fault fault;
    if (!protect(take_rows, &taking, &fault))
        assert_int_equal(fault.kind, FAULT_STOPPED);
    close(ends[0]);
    close(ends[1]);
    return taking.rows;
}

static void rows_come_as_soon_as_they_are_certain(void **state) {
    assert_int_equal(rows_before_more(PICK_EACH, "ERROR (.*)\\n", "ERROR disk\n", false), 1);
    assert_int_equal(rows_before_more(PICK_EACH, "\\d+", "1 22 333", false), 2);
    assert_int_equal(rows_before_more(PICK_EACH, "\\d+?", "1 22", false), 3);
    assert_int_equal(rows_before_more(PICK_EACH, "(?s)\".*?\"", "\"a\" \"b\"", false), 2);
    assert_int_equal(rows_before_more(PICK_EACH, "a\\b", "a a", false), 1);
    assert_int_equal(rows_before_more(PICK_EACH, "a(?<=ba)", "aba", false), 1);
    assert_int_equal(rows_before_more(PICK_EACH, "a(?=b+)", "ab", false), 1);
    assert_int_equal(rows_before_more(PICK_EACH, "a*b|a", "aab aa", false), 1);
    assert_int_equal(rows_before_more(PICK_FIRST, "(?s)(ERROR).*", "an ERROR and", false), 1);
    assert_int_equal(rows_before_more(PICK_FIRST, "(\\w+)$", "one\ntwo\nthr", true), 2);
}

/* Otherwise `yes | spanlab --first -P y` would never end. */
static void first_reads_no_further_than_it_must(void **state) {
    for (size_t threads = 1; threads <= 3; threads++) {
        int ends[2];
        assert_int_equal(pipe(ends), 0);
        Buffer text = {0};
        put_repeated(&text, "a", 5000);
        put(&text, "bb");
        assert_int_equal(write(ends[1], text.at, text.count), text.count);
        session->context->tuning.block_bytes = 100;
        Lister *lister = pick_lister(picking_of(PICK_FIRST, dialect_formula(DIALECT_PCRE, "ab")),
                                     (EngineOptions){.threads = threads});
        const Input input = {.reader = reader_of_descriptor(ends[0], "pipe", (Decoding){0}),
                             .before_waiting = refuse_to_wait};
        assert_int_equal(lister->list(lister, input, &(Sink){drop_row, NULL, drop_text, NULL}), 1);
        close(ends[0]);
        close(ends[1]);
    }
}

typedef struct {
    Pos longest;
    size_t memory;
} Peaks;

static void note_peaks(const void *style, const Row *row, Buffer *out) {
    Peaks *peaks = (Peaks *)style;
    peaks->longest = MAX(peaks->longest, row->text->end - row->text->begin);
    peaks->memory = MAX(peaks->memory, session->context->memory_in_use);
}

static void memory_stays_flat(void **state) {
    enum { LINES = 40000 };
    static const char *const regexes[] = {"user=(\\w+)", "(?s)\".*?\"", "(?<=r=)(?=(.{40}))?\\w+",
                                          "(?<==(?=\\w+ ))\\w+"};
    Buffer text = {0};
    for (int line = 0; line < LINES; line++)
        putf(&text, "%d é user=u%d \"said\nso\"\n", line, line % 97);
    session->context->tuning.block_bytes = 4096;
    for (size_t i = 0; i < 2 * COUNT_OF(regexes); i++) {
        const Scratch scratch = scratch_begin();
        const char *regex = textf("%s|^\\d+", regexes[i / 2]);
        Lister *lister = pick_lister(picking_of(PICK_EACH, dialect_formula(DIALECT_PCRE, regex)),
                                     (EngineOptions){.lines = i % 2 == 1});
        const size_t before = session->context->memory_in_use;
        Peaks peaks = {0};
        const Input input = {.reader =
                                 reader_of_memory(text.at, text.count, "test", (Decoding){0})};
        assert_true(lister->list(lister, input, &(Sink){note_peaks, &peaks, drop_text, NULL}) >=
                    LINES);
        CHECK(peaks.longest > 0 && peaks.longest < 20000 && peaks.memory - before < 1000000,
              "%s keeps %" PRIu64 " bytes of text, and %zu of memory", regex, peaks.longest,
              peaks.memory - before);
        scratch_end(scratch);
    }
}

/* ---- Limits ---- */

static void it_can_be_interrupted_and_keeps_its_budget(void **state) {
    Buffer text = {0};
    for (int i = 0; i < 60000; i++)
        put_char(&text, below(2) == 0 ? 'a' : 'b');
    write_file("letters", text.at, text.count);
    output_of("load \"letters\"; let e = each(pcre(/.{18}a/))");
    const char *count = output_of("count e");
    assert_string_equal(output_of("set memory 3M; count e"), count);
    assert_true(session->report.scan.flushes > 0);
    task_interrupt_at_poll(5000);
    CHECK_HAS(run_commands("count e").errors, "interrupted");
    CHECK_HAS(run_commands("count each(pcre(/(?:a{1000}){1000}/))").errors, "memory");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(worked_examples),
                                       TEST(no_command_on_a_document_builds_the_automaton),
                                       TEST(what_is_no_formula_is_refused),
                                       TEST(it_survives_being_saved),
                                       TEST(no_pattern_takes_quadratic_time),
                                       TEST(rows_come_as_soon_as_they_are_certain),
                                       TEST(first_reads_no_further_than_it_must),
                                       TEST(memory_stays_flat),
                                       TEST(it_can_be_interrupted_and_keeps_its_budget)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
