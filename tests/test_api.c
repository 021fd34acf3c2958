/* What libspanlab gives: results, walks and counts, and a status for all that can go wrong. */
#include "support/harness.h"

#include "api/guest.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <unistd.h>

/* All that a callback has been given. */
typedef struct {
    Buffer text, json, svg, messages;
    Buffer kinds; /* a letter for each result; a batch that continues is in lower case */
    size_t largest_json;
    size_t stop_after; /* so many results, unless it is 0 */
} Collected;

static int collect(const spanlab_result *result, void *data) {
    Collected *collected = data;
    const spanlab_result_kind kind = spanlab_result_kind_of(result);
    put_bytes(&collected->kinds, spanlab_result_continues(result) ? "m" : &"OMCAPNE"[kind], 1);
    size_t length;
    const char *bytes = spanlab_result_text(result, &length);
    if (kind == SPANLAB_RESULT_NOTE || kind == SPANLAB_RESULT_ERROR) {
        put(&collected->messages, spanlab_result_json(result, NULL));
    } else {
        put_bytes(&collected->text, bytes, length);
        bytes = spanlab_result_json(result, &length);
        put_bytes(&collected->json, bytes, length);
        collected->largest_json = MAX(collected->largest_json, length);
    }
    bytes = spanlab_result_svg(result, &length);
    put_bytes(&collected->svg, bytes, length);
    return collected->kinds.count == collected->stop_after;
}

static Collected *run(spanlab_session *guest, const char *commands, spanlab_status expected) {
    Collected *collected = NEW(Collected);
    const spanlab_status status = spanlab_run(guest, commands, collect, collected);
    CHECK(status == expected, "%.200s gives %d: %s", commands, status, spanlab_error(guest));
    return collected;
}

static void close_session(void *guest) {
    spanlab_close(guest);
}

/* It is closed when the test ends. */
static spanlab_session *open_session(unsigned flags) {
    spanlab_session *guest = spanlab_open(flags);
    CHECK(guest != NULL, "no session");
    guest->context.program_name = session->context->program_name;
    region_defer(close_session, guest);
    return guest;
}

static spanlab_spanner *compile(spanlab_session *guest, const char *expression) {
    spanlab_spanner *spanner;
    CHECK(spanlab_compile(guest, expression, &spanner) == SPANLAB_OK, "%s: %s", expression,
          spanlab_error(guest));
    return spanner;
}

static const char *repeated(const char *part, size_t times) {
    Buffer text = {0};
    put_repeated(&text, part, times);
    return buffer_text(&text);
}

static spanlab_walk *start(spanlab_spanner *spanner, const char *text) {
    spanlab_walk *walk;
    assert_int_equal(spanlab_walk_start(spanner, text, strlen(text), &walk), SPANLAB_OK);
    return walk;
}

/* The next mapping, as "x=0,1 y=2,3 ". */
static const char *next(const spanlab_spanner *spanner, spanlab_walk *walk) {
    assert_int_equal(spanlab_walk_next(walk), SPANLAB_OK);
    Buffer text = {0};
    for (size_t var = 0, begin, end; var < spanlab_variable_count(spanner); var++)
        if (spanlab_walk_span(walk, var, &begin, &end))
            putf(&text, "%s=%zu,%zu ", spanlab_variable_name(spanner, var), begin, end);
    return buffer_text(&text);
}

static void results_are_what_the_program_prints(void **state) {
    static const char *const cases[][2] = {
        {"find e", "M"},        {"find x{\"z\"}", "MN"}, {"count anywhere(e)", "C"},
        {"equiv e, x{.}", "A"}, {"why e", "A"},          {"show e", "O"},
        {"doc", "O"},           {"defs", "O"},           {"debug e; step", "OO"},
        {"let f = e", ""}};
    static const char *const formats[] = {"table", "csv", "jsonl", "json"};
    spanlab_session *guest = open_session(0);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *scene = "let e = x{[a-zé]} y{\",\"}?; doc \"a,é\\\"\"";
        const char *json = output_of(textf("%s; set format jsonl; %s", scene, cases[i][0]));
        for (size_t format = 0; format < COUNT_OF(formats); format++) {
            const char *commands =
                textf("%s; set format %s; %s", scene, formats[format], cases[i][0]);
            Collected *got = run(guest, commands, SPANLAB_OK);
            assert_string_equal(buffer_text(&got->text), output_of(commands));
            assert_string_equal(buffer_text(&got->json), json);
            CHECK(text_starts_with(buffer_text(&got->kinds), cases[i][1]), "%s gives %s", commands,
                  got->kinds.at);
            assert_int_equal(got->svg.count, 0);
        }
    }
    Collected *echo = run(guest, "echo \"a\\x00b\"", SPANLAB_OK);
    assert_true(echo->text.count == 4 && memcmp(echo->text.at, "a\0b\n", 4) == 0);
    assert_string_equal(buffer_text(&echo->json), "{\"text\":\"a\\u0000b\\n\"}\n");
}

static void a_picture_has_svg(void **state) {
    Collected *got = run(open_session(0), "draw x{\"a\"}", SPANLAB_OK);
    assert_string_equal(buffer_text(&got->kinds), "P");
    assert_string_equal(buffer_text(&got->text), output_of("draw x{\"a\"}"));
    output_of("draw x{\"a\"} > \"x.svg\"");
    assert_string_equal(buffer_text(&got->svg), read_file("x.svg"));
    assert_true(text_starts_with(buffer_text(&got->json), "{\"text\":\""));
}

static void listings_come_in_bounded_batches(void **state) {
    spanlab_session *guest = open_session(0);
    const char *document = textf("doc \"%s\"; set memory 8M", repeated("a", 2500));
    run(guest, document, SPANLAB_OK);
    output_of(document);
    Collected *got = run(guest, "set format csv; find x{.}", SPANLAB_OK);
    assert_string_equal(buffer_text(&got->kinds), "mmM");
    assert_string_equal(buffer_text(&got->text), output_of("set format csv; find x{.}"));
    assert_string_equal(buffer_text(&got->json), output_of("set format jsonl; find x{.}"));

    got = run(guest, "set format json; find x{.}; set format csv", SPANLAB_OK);
    assert_string_equal(buffer_text(&got->text), output_of("set format json; find x{.}"));

    /* All its rows together would not fit the budget. */
    got = run(guest, "list .{0,3} x{.*} .*", SPANLAB_OK);
    assert_true(got->json.count > 8 << 20 && got->largest_json < 128 << 10);

    Collected first = {.stop_after = 1};
    assert_int_equal(spanlab_run(guest, "find x{.*}; let late = .", collect, &first),
                     SPANLAB_STOPPED);
    assert_string_equal(buffer_text(&first.kinds), "m");
    CHECK_HAS(buffer_text(&run(guest, "print late", SPANLAB_ERROR)->messages), "late");
    assert_string_equal(buffer_text(&run(guest, "set page 2; find x{.}; next", SPANLAB_OK)->kinds),
                        "MNMN");
}

static void each_failure_has_its_status_and_message(void **state) {
    spanlab_session *guest = open_session(0);
    Collected *got = run(guest, "let e = \"a\"\nlet e = (]\nlet e = \"b\"", SPANLAB_ERROR);
    assert_string_equal(buffer_text(&got->kinds), "E");
    CHECK_HAS(buffer_text(&got->messages), "\"kind\":\"error\"");
    CHECK_HAS(spanlab_error(guest), "<commands>:2:");
    CHECK_HAS(spanlab_error(guest), "^");
    assert_string_equal(buffer_text(&run(guest, "print e; quit; oops", SPANLAB_OK)->text),
                        "\"a\"\n");
    assert_string_equal(spanlab_error(guest), "");

    got = run(guest, "assert sat [^\\s\\S]; echo \"on\"", SPANLAB_ASSERTION_FAILED);
    CHECK_HAS(buffer_text(&got->text), "on\n");
    CHECK_HAS(spanlab_error(guest), "assertion failed");
    const char *huge = "det([ab]* \"a\" [ab]{40})";
    run(guest, textf("set memory 2M; let d = %s", huge), SPANLAB_LIMIT);
    CHECK_HAS(spanlab_error(guest), "memory budget");
    spanlab_spanner *spanner;
    assert_int_equal(spanlab_compile(guest, huge, &spanner), SPANLAB_LIMIT);
    run(guest, textf("set memory none; set timeout 20ms; let d = %s", huge), SPANLAB_LIMIT);
    CHECK_HAS(spanlab_error(guest), "time limit");
    run(guest, "set timeout none", SPANLAB_OK);
    assert_int_equal(spanlab_compile(guest, "x{nothing}", &spanner), SPANLAB_ERROR);
    assert_null(spanner);
    CHECK_HAS(spanlab_error(guest), "<expression>:1:3");
}

static void files_can_be_forbidden(void **state) {
    write_file("kept", "old", 3);
    spanlab_session *guest = open_session(SPANLAB_NO_FILES);
    static const char *const commands[] = {"load \"kept\"", "save \"kept\"", "source \"kept\"",
                                           "echo \"a\" > \"kept\"", "view \"a\""};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        run(guest, commands[i], SPANLAB_ERROR);
        CHECK_HAS(spanlab_error(guest), "file access is off");
    }
    assert_string_equal(read_file("kept"), "old");
    assert_null(spanlab_open(1U << 30));
}

static Map walked_map(const spanlab_spanner *spanner, const spanlab_walk *walk, const Text *text) {
    Map map = 0;
    for (size_t var = 0, begin, end; var < spanlab_variable_count(spanner); var++)
        for (int i = 0; i < VARS; i++)
            if (text_equal(spanlab_variable_name(spanner, var), var_names[i]) &&
                spanlab_walk_span(walk, var, &begin, &end))
                map |= map_of(i, (int)text_letters_before(text, begin),
                              (int)text_letters_before(text, end));
    return map;
}

/* Two walks of one spanner take turns, each over a buffer that ends with its text. */
static void check_walks(spanlab_spanner *spanner, const Expr *expr, const Doc docs[2]) {
    spanlab_walk *walks[2];
    char *buffers[2];
    const Text *texts[2];
    Maps found[2] = {{0}};
    for (int i = 0; i < 2; i++) {
        texts[i] = text_of(&docs[i]);
        buffers[i] = duplicate(texts[i]->bytes, texts[i]->end, 1);
        assert_int_equal(spanlab_walk_start(spanner, buffers[i], texts[i]->end, &walks[i]),
                         SPANLAB_OK);
    }
    for (int going = 2; going > 0;) {
        going = 0;
        for (int i = 0; i < 2; i++)
            if (spanlab_walk_next(walks[i]) == SPANLAB_OK) {
                PUSH(found[i], walked_map(spanner, walks[i], texts[i]));
                going++;
            }
    }
    for (int i = 0; i < 2; i++) {
        assert_int_equal(spanlab_walk_next(walks[i]), SPANLAB_END);
        spanlab_walk_free(walks[i]);
        const Maps expected = oracle_mappings(expr, &docs[i]);
        uint64_t count;
        assert_int_equal(spanlab_count(spanner, buffers[i], texts[i]->end, &count, NULL),
                         SPANLAB_OK);
        const size_t with_repeats = found[i].count;
        maps_normalise(&found[i]);
        CHECK(maps_equal(&found[i], &expected) && with_repeats == count && count == expected.count,
              "%s on %s", expr_text(expr), quoted(doc_text(&docs[i])));
    }
}

static void walks_and_counts_follow_the_definitions(void **state) {
    spanlab_session *guest = open_session(0);
    for (int round = rounds(600); round > 0; round--) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 2 == 0;
        const Expr *expr = rich ? expr_anywhere(random_formula(3, true)) : random_spanner(2);
        spanlab_spanner *spanner = compile(guest, expr_text(expr));
        for (int pair = 0; pair < 3; pair++)
            check_walks(spanner, expr, (const Doc[]){random_doc(4, rich), random_doc(4, rich)});
        spanlab_spanner_free(spanner);
        scratch_end(scratch);
    }
    assert_int_equal(guest->context.memory_in_use, region_size(guest->digits.region));
}

static void a_walk_is_lazy_and_reads_only_its_text(void **state) {
    const size_t page = (size_t)sysconf(_SC_PAGESIZE);
    const size_t size = 64 * page;
    char *pages = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANON, -1, 0);
    char *text = pages + page;
    assert_int_equal(mprotect(text, size, PROT_READ | PROT_WRITE), 0);
    memset(text, 'a', size);
    static const char ending[] = {'\0', '=', '1', ';'};
    memcpy(text + size - sizeof ending, ending, sizeof ending);
    assert_int_equal(mprotect(text, size, PROT_READ), 0);
    spanlab_session *guest = open_session(0);

    spanlab_spanner *spanner = compile(guest, "anywhere(x{.*} y{.*} z{.*})");
    spanlab_walk *walk;
    assert_int_equal(spanlab_walk_start(spanner, text, size, &walk), SPANLAB_OK);
    assert_false(spanlab_walk_span(walk, 0, NULL, NULL));
    assert_string_equal(next(spanner, walk), "x=0,0 y=0,0 z=0,0 ");
    assert_false(spanlab_walk_span(walk, 3, NULL, NULL));
    spanlab_walk_free(walk);
    uint64_t count;
    const char *digits;
    assert_int_equal(spanlab_count(spanner, text, 256 << 10, &count, &digits), SPANLAB_OK);
    assert_true(count == UINT64_MAX);
    assert_string_equal(digits, "196772776219163951105"); /* 262148 choose 4 */
    spanlab_spanner_free(spanner);

    spanner = compile(guest, "anywhere(/=(?<n>\\d+);/)");
    assert_int_equal(spanlab_walk_start(spanner, text, size, &walk), SPANLAB_OK);
    assert_string_equal(next(spanner, walk), textf("n=%zu,%zu ", size - 2, size - 1));
    assert_int_equal(spanlab_walk_next(walk), SPANLAB_END);
    assert_false(spanlab_walk_span(walk, 0, NULL, NULL));
    spanlab_walk_free(walk);
    spanlab_spanner_free(spanner);
    munmap(pages, size + 2 * page);
}

static void a_spanner_keeps_its_definitions_and_settings(void **state) {
    spanlab_session *guest = spanlab_open(0);
    run(guest, "let w = [a-zé]+; set lines on; set offsets chars", SPANLAB_OK);
    spanlab_spanner *spanner = compile(guest, "x{w}");
    run(guest, "unlet w; set lines off", SPANLAB_OK);
    spanlab_walk *walk = start(spanner, "é\n1\nab");
    spanlab_close(guest);
    assert_string_equal(next(spanner, walk), "x=0,2 ");
    spanlab_spanner_free(spanner);
    size_t begin;
    assert_int_equal(spanlab_walk_next(walk), SPANLAB_OK);
    assert_true(spanlab_walk_span(walk, 0, &begin, NULL) && begin == 5);
    spanlab_walk_free(walk);
}

static void text_that_is_not_utf8_is_refused(void **state) {
    spanlab_session *guest = open_session(0);
    spanlab_spanner *spanner = compile(guest, "x{.*}");
    static const char *const bad[] = {"\xFF", "\xC3", "\xC0\x80", "\xED\xA0\x80",
                                      "\xF4\x90\x80\x80"};
    static const size_t letters[] = {0, 1, 349525, 349526}; /* the check goes by the megabyte */
    assert_int_equal(spanlab_set_document(guest, "a\0b", 3), SPANLAB_OK);
    for (size_t i = 0; i < COUNT_OF(bad); i++) {
        const size_t before = letters[i % COUNT_OF(letters)];
        const char *text = textf("%s%s", repeated("€", before), bad[i]);
        spanlab_walk *walk;
        assert_int_equal(spanlab_walk_start(spanner, text, strlen(text), &walk), SPANLAB_ERROR);
        CHECK_HAS(spanlab_error(guest), textf("at offset %zu\n", 3 * before));
        assert_int_equal(spanlab_count(spanner, text, 3 * before, NULL, NULL), SPANLAB_OK);
        assert_int_equal(spanlab_count(spanner, text, strlen(text), NULL, NULL), SPANLAB_ERROR);
        assert_int_equal(spanlab_set_document(guest, text, strlen(text)), SPANLAB_ERROR);
        run(guest, textf("echo \"%s\"", bad[i]), SPANLAB_ERROR);
        spanlab_spanner *other;
        assert_int_equal(spanlab_compile(guest, textf("\"%s\"", bad[i]), &other), SPANLAB_ERROR);
    }
    run(guest, "assert count \"a\\x00b\" = 1", SPANLAB_OK);
    spanlab_spanner_free(spanner);
}

static void null_is_taken_everywhere(void **state) {
    spanlab_session *guest = open_session(0);
    spanlab_spanner *spanner = compile(guest, "\"\"");
    spanlab_spanner *other;
    spanlab_walk *walk;
    const spanlab_status refused[] = {spanlab_run(NULL, "", NULL, NULL),
                                      spanlab_run(guest, NULL, NULL, NULL),
                                      spanlab_set_document(NULL, "", 0),
                                      spanlab_set_document(guest, NULL, 1),
                                      spanlab_compile(NULL, ".", &other),
                                      spanlab_compile(guest, NULL, &other),
                                      spanlab_compile(guest, ".", NULL),
                                      spanlab_count(NULL, "", 0, NULL, NULL),
                                      spanlab_count(spanner, NULL, 1, NULL, NULL),
                                      spanlab_walk_start(NULL, "", 0, &walk),
                                      spanlab_walk_start(spanner, NULL, 1, &walk),
                                      spanlab_walk_start(spanner, "", 0, NULL),
                                      spanlab_walk_next(NULL)};
    for (size_t i = 0; i < COUNT_OF(refused); i++)
        assert_int_equal(refused[i], SPANLAB_MISUSE);
    CHECK_HAS(spanlab_error(guest), "is NULL");
    CHECK_HAS(spanlab_error(NULL), "no session");
    size_t length = 1;
    assert_true(spanlab_result_text(NULL, &length) == NULL && length == 0);
    assert_true(spanlab_result_json(NULL, NULL) == NULL && spanlab_result_svg(NULL, NULL) == NULL);
    assert_true(spanlab_variable_count(NULL) == 0 && spanlab_variable_name(spanner, 0) == NULL);
    assert_false(spanlab_walk_span(NULL, 0, NULL, NULL) || spanlab_result_continues(NULL));
    spanlab_interrupt(NULL);
    assert_false(spanlab_withdraw_interrupt(NULL));
    spanlab_walk_free(NULL);
    spanlab_spanner_free(NULL);
    spanlab_close(NULL);

    assert_int_equal(spanlab_set_document(guest, NULL, 0), SPANLAB_OK);
    assert_int_equal(spanlab_walk_start(spanner, NULL, 0, &walk), SPANLAB_OK);
    assert_string_equal(next(spanner, walk), ""); /* the one mapping, which is empty */
    assert_int_equal(spanlab_walk_next(walk), SPANLAB_END);
    spanlab_walk_free(walk);
    spanlab_spanner_free(spanner);
    assert_string_equal(spanlab_version(), PACKAGE_VERSION);
}

typedef struct {
    spanlab_session *own, *other;
    spanlab_spanner *spanner;
    spanlab_walk *walk;
    spanlab_status refused[3], elsewhere;
    size_t calls;
} Meddling;

static int meddle(const spanlab_result *result, void *data) {
    Meddling *meddling = data;
    if (meddling->calls++ > 0)
        return 0;
    meddling->refused[0] = spanlab_run(meddling->own, "doc \"\"", NULL, NULL);
    meddling->refused[1] = spanlab_walk_next(meddling->walk);
    meddling->refused[2] = spanlab_count(meddling->spanner, "", 0, NULL, NULL);
    meddling->elsewhere = spanlab_run(meddling->other, "print (", NULL, NULL);
    spanlab_walk_free(meddling->walk);
    spanlab_spanner_free(meddling->spanner);
    spanlab_close(meddling->own);
    return 0;
}

static void a_callback_may_call_anything(void **state) {
    Meddling meddling = {.own = spanlab_open(0), .other = open_session(0)};
    meddling.spanner = compile(meddling.own, "x{.*}");
    meddling.walk = start(meddling.spanner, "a");
    assert_int_equal(spanlab_run(meddling.own, "echo \"1\"; echo \"2\"", meddle, &meddling),
                     SPANLAB_OK);
    for (size_t i = 0; i < COUNT_OF(meddling.refused); i++)
        assert_int_equal(meddling.refused[i], SPANLAB_MISUSE);
    assert_int_equal(meddling.elsewhere, SPANLAB_ERROR);
    assert_int_equal(meddling.calls, 2);
}

static int interrupt_own(const spanlab_result *result, void *guest) {
    spanlab_interrupt(guest);
    return 0;
}

static void an_interrupt_stops_exactly_one_call(void **state) {
    spanlab_session *guest = open_session(0);
    spanlab_interrupt(guest);
    spanlab_interrupt(guest);
    run(guest, "let early = .", SPANLAB_INTERRUPTED);
    CHECK_HAS(spanlab_error(guest), "interrupted");
    run(guest, "print early", SPANLAB_ERROR);
    assert_int_equal(spanlab_run(guest, "echo \"last\"", interrupt_own, guest),
                     SPANLAB_INTERRUPTED);
    assert_false(spanlab_withdraw_interrupt(guest));
    spanlab_interrupt(guest);
    assert_true(spanlab_withdraw_interrupt(guest));

    spanlab_spanner *spanner = compile(guest, "anywhere(x{.})");
    spanlab_walk *stopped = start(spanner, "abc");
    spanlab_walk *spared = start(spanner, "abc");
    assert_string_equal(next(spanner, stopped), "x=0,1 ");
    spanlab_interrupt(guest);
    assert_int_equal(spanlab_walk_next(stopped), SPANLAB_INTERRUPTED);
    assert_string_equal(next(spanner, spared), "x=0,1 ");
    assert_int_equal(spanlab_walk_next(stopped), SPANLAB_INTERRUPTED);
    spanlab_walk_free(stopped);
    spanlab_walk_free(spared);
    spanlab_spanner_free(spanner);
}

/* Uses each kind of call, as far as they succeed. Returns the first status that is a failure. */
static spanlab_status use_everything(spanlab_session *guest, Collected *collected) {
    spanlab_spanner *spanner = NULL;
    spanlab_walk *walk = NULL;
    uint64_t count = 0;
    spanlab_status status = spanlab_set_document(guest, "aé", 3);
    if (status == SPANLAB_OK)
        status = spanlab_run(guest, "find x{.}; count .*", collect, collected);
    if (status == SPANLAB_OK)
        status = spanlab_compile(guest, "anywhere(x{.+})", &spanner);
    if (status == SPANLAB_OK)
        status = spanlab_count(spanner, "aéb", 4, &count, NULL);
    if (status == SPANLAB_OK)
        status = spanlab_walk_start(spanner, "aéb", 4, &walk);
    size_t begin;
    size_t end;
    while (status == SPANLAB_OK && (status = spanlab_walk_next(walk)) == SPANLAB_OK)
        if (spanlab_walk_span(walk, 0, &begin, &end))
            putf(&collected->json, "%zu,%zu of %" PRIu64 "\n", begin, end, count);
    spanlab_walk_free(walk);
    spanlab_spanner_free(spanner);
    return status;
}

static void try_every_fault(bool interrupts) {
    spanlab_session *guest = open_session(0);
    atomic_uint_fast64_t *countdown = interrupts ? &guest->context.polls_until_interrupt
                                                 : &guest->context.allocations_until_failure;
    Collected whole = {0};
    assert_int_equal(use_everything(guest, &whole), SPANLAB_END);
    const size_t memory = guest->context.memory_in_use;
    for (uint64_t nth = 1, left = 0; left == 0; nth += 1 + (uint64_t)below(200 / rounds(100) + 1)) {
        Collected got = {0};
        *countdown = nth;
        const spanlab_status status = use_everything(guest, &got);
        left = atomic_exchange(countdown, 0);
        if (status == SPANLAB_END) {
            assert_string_equal(buffer_text(&got.json), buffer_text(&whole.json));
        } else {
            assert_int_equal(status, interrupts ? SPANLAB_INTERRUPTED : SPANLAB_LIMIT);
            CHECK_HAS(spanlab_error(guest), interrupts ? "interrupted" : "memory");
            assert_true(text_starts_with(buffer_text(&whole.json), buffer_text(&got.json)));
        }
    }
    assert_int_equal(guest->context.memory_in_use, memory);
}

static void every_allocation_may_fail(void **state) {
    try_every_fault(false);
}

static void every_poll_may_be_an_interrupt(void **state) {
    try_every_fault(true);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(results_are_what_the_program_prints),
                                       TEST(a_picture_has_svg),
                                       TEST(listings_come_in_bounded_batches),
                                       TEST(each_failure_has_its_status_and_message),
                                       TEST(files_can_be_forbidden),
                                       TEST(walks_and_counts_follow_the_definitions),
                                       TEST(a_walk_is_lazy_and_reads_only_its_text),
                                       TEST(a_spanner_keeps_its_definitions_and_settings),
                                       TEST(text_that_is_not_utf8_is_refused),
                                       TEST(null_is_taken_everywhere),
                                       TEST(a_callback_may_call_anything),
                                       TEST(an_interrupt_stops_exactly_one_call),
                                       TEST(every_allocation_may_fail),
                                       TEST(every_poll_may_be_an_interrupt)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
