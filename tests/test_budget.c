/* A search takes the memory that its results need, and no more for threads, for caches, or for
 * partial mappings that come to nothing. */
#include "support/harness.h"

#include "render/rows.h"
#include "session/listers.h"

#include <poll.h>
#include <stdatomic.h>

enum { LATE_WRITE = 30 };

typedef struct {
    const Spanner *spanner;
    const Text *text;
    EngineOptions options;
    bool streamed;
    uint64_t rows;
    uint32_t checksum;
    EngineReport report;
    size_t writes;
    size_t least_left; /* of the budget, at any write */
    size_t ballast;    /* the bytes that one of the later writes needs */
} Trial;

static void put_spans(const void *style, const Row *row, Buffer *out) {
    put_bytes(out, row->mapping.spans, variables_count(style) * sizeof(Span));
}

static void add_to_checksum(void *data, Buffer *text) {
    Trial *trial = data;
    trial->least_left = MIN(trial->least_left, memory_left());
    if (++trial->writes == LATE_WRITE && trial->ballast > 0) {
        const Scratch scratch = scratch_begin();
        reallocate(NULL, 0, trial->ballast);
        scratch_end(scratch);
    }
    for (size_t i = 0; i < text->count; i++)
        trial->checksum = trial->checksum * 31 + (uint8_t)text->at[i];
}

static void list_all(void *data) {
    Trial *trial = data;
    Lister *lister = spanner_lister(trial->spanner, trial->options);
    Input input = {.text = trial->text};
    if (trial->streamed)
        input = (Input){.reader = reader_of_memory(trial->text->bytes, trial->text->end, "test",
                                                   (Decoding){0})};
    trial->checksum = 0;
    trial->writes = 0;
    trial->least_left = SIZE_MAX;
    trial->rows =
        lister->list(lister, input, &(Sink){put_spans, lister->variables, add_to_checksum, trial});
    trial->report = *lister->report;
}

static bool fits_in(size_t bytes, Trial *trial) {
    const Scratch scratch = scratch_begin();
    const bool fits = within_budget(bytes, list_all, trial);
    scratch_end(scratch);
    return fits;
}

static Buffer random_dna(size_t length) {
    Buffer dna = {0};
    for (size_t i = 0; i < length; i++)
        put_char(&dna, "ACGT"[below(4)]);
    return dna;
}

static const Text *as_text(Buffer buffer) {
    return text_new(buffer.at, buffer.count);
}

/* A gap before the capture makes a new DFA state at nearly every letter. */
static void caches_and_threads_fit_the_budget(void **state) {
    session->context->tuning.block_bytes = 8 << 10;
    Trial free = {spanner_of("anywhere(/A.{20}(?<x>C)/)"), as_text(random_dna(150000))};
    assert_true(fits_in(SIZE_MAX, &free));
    const size_t cases[][2] = {{1, 2 << 20}, {64, 2 << 20}, {4, 20 << 20}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        Trial bounded = free;
        bounded.options.threads = cases[i][0];
        bounded.streamed = below(2) == 0;
        assert_true(fits_in(cases[i][1], &bounded));
        assert_int_equal(bounded.checksum, free.checksum);
        assert_true(bounded.report.scan.flushes > 0);
    }
}

/* Halfway through, the one true searcher needs nearly all that there is. The budget is the least
 * with which one thread gets by. */
static void what_fits_on_one_thread_fits_on_many(void **state) {
    session->context->tuning.block_bytes = 4 << 10;
    Buffer text = random_dna(60000);
    put_repeated(&text, "g", 300000);
    put(&text, "!");
    const Buffer more = random_dna(20000);
    put_bytes(&text, more.at, more.count);
    Trial one = {spanner_of("anywhere(/A.{14}(?<x>C)|(?<y>g)g*!/)"), as_text(text)};
    size_t budget = 20 << 20;
    while (!fits_in(budget, &one))
        budget += budget / 16;
    assert_true(one.rows > 300000);
    Trial many = one;
    many.options.threads = 8;
    assert_true(fits_in(budget, &many));
    assert_true(many.report.threads > 1);
    assert_int_equal(many.checksum, one.checksum);
}

/* A write takes all that one thread would have left for it, while the others hold their caches. */
static void threads_give_their_caches_back(void **state) {
    enum { BUDGET = 64 << 20, SLACK = 1 << 20 };
    session->context->tuning.block_bytes = 4 << 10;
    session->context->tuning.cache_bytes = 1 << 20;
    Trial one = {spanner_of("anywhere(/A.{20}(?<x>C)/)"), as_text(random_dna(160000))};
    assert_true(fits_in(BUDGET, &one));
    Trial many = one;
    many.options.threads = 8;
    many.ballast = one.least_left - SLACK;
    assert_true(fits_in(BUDGET, &many));
    assert_true(many.writes > LATE_WRITE && many.report.threads > 1);
    assert_int_equal(many.checksum, one.checksum);
}

/* Running short would not fail the search, but would end all working ahead. */
static void threads_share_the_budget_without_running_short(void **state) {
    enum { BUDGET = 32 << 20 };
    session->context->tuning.block_bytes = 8 << 10;
    Trial many = {
        spanner_of("anywhere(/A.{20}(?<x>C)/)"), as_text(random_dna(400000)), {.threads = 64}};
    assert_true(fits_in(BUDGET, &many));
    assert_in_range(many.report.threads, 2, 8);
    CHECK(many.least_left > BUDGET / 4, "only %zu bytes were left", many.least_left);
}

/* Only the thread whose turn it is writes, so a row that is formatted meanwhile is a guess. */
static atomic_bool is_writing, guess_has_failed;

static void run_out_of_memory_in_a_guess(const void *style, const Row *row, Buffer *out) {
    if (is_writing) {
        guess_has_failed = true;
        fail_exhausted(FAULT_MEMORY, "a guess has run out of memory", "");
    }
    put_spans(style, row, out);
}

static void write_until_a_guess_has_failed(void *data, Buffer *text) {
    enum { MOST_MILLISECONDS = 50 };
    is_writing = true;
    for (int waited = 0; waited < MOST_MILLISECONDS && !guess_has_failed; waited++)
        poll(NULL, 0, 1);
    is_writing = false;
    add_to_checksum(data, text);
}

static void a_guess_that_runs_out_of_memory_costs_no_row(void **state) {
    session->context->tuning.block_bytes = 1 << 10;
    Trial one = {spanner_of("anywhere(x{\"AC\"})"), as_text(random_dna(200000))};
    assert_true(fits_in(SIZE_MAX, &one));
    Trial many = {0};
    Lister *lister = spanner_lister(one.spanner, (EngineOptions){.threads = 3});
    const Sink sink = {run_out_of_memory_in_a_guess, lister->variables,
                       write_until_a_guess_has_failed, &many};
    assert_int_equal(lister->list(lister, (Input){.text = one.text}, &sink), one.rows);
    assert_int_equal(many.checksum, one.checksum);
    assert_true(guess_has_failed);
}

static void doomed_mappings_take_no_memory(void **state) {
    static const char *const spanners[] = {
        "anywhere(/(?<x>.*)zzzzq/)", "anywhere(/(?<x>A.*C).*(?<y>G.*)zzzzq/)",
        "anywhere(/(?<x>.+)A.{9}zzzzq/)", "longest(anywhere(/(?<x>A).*(?<y>C).{0,40}zzzzq/))"};
    const Text *text = as_text(random_dna(400000));
    for (size_t i = 0; i < COUNT_OF(spanners); i++) {
        Trial trial = {spanner_of(spanners[i]), text, {.threads = 1 + i % 2}, i < 2};
        CHECK(fits_in(6 << 20, &trial), "%s runs out of memory", spanners[i]);
        assert_int_equal(trial.rows, 0);
    }
}

static void results_beside_doomed_mappings_come_without_reading_twice(void **state) {
    const Text *text = as_text(random_dna(400000));
    Trial alone = {spanner_of("anywhere(y{\"ACG\"})"), text};
    Trial beside = {spanner_of("anywhere(x{.*} \"zzzzq\" | y{\"ACG\"})"), text, .streamed = true};
    assert_true(fits_in(6 << 20, &alone) && fits_in(6 << 20, &beside));
    assert_true(alone.rows > 1000);
    assert_int_equal(beside.rows, alone.rows);
    assert_int_equal(beside.report.scan.rereadings, 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(caches_and_threads_fit_the_budget),
        TEST(what_fits_on_one_thread_fits_on_many),
        TEST(threads_give_their_caches_back),
        TEST(threads_share_the_budget_without_running_short),
        TEST(a_guess_that_runs_out_of_memory_costs_no_row),
        TEST(doomed_mappings_take_no_memory),
        TEST(results_beside_doomed_mappings_come_without_reading_twice)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
