/* The commands round `debug` and `run`: breakpoints, pictures, and moves over long documents. */
#include "support/harness.h"

#include "text/spelling.h"

#include <stdlib.h>

static const char chain[] =
    "automaton(start p; final s; p -> p : .; p -> q : \"a\"; q -> r : \"b\"; r -> s : \"c\")";

static int number_in(const char *json, const char *key) {
    const char *found = strstr(json, textf("\"%s\":", key));
    CHECK(found != NULL, "no %s in %s", key, json);
    return (int)strtol(found + strlen(key) + strlen("\"\":"), NULL, 10);
}

static int position_after(const char *commands) {
    return number_in(output_of(commands), "position");
}

static void a_run_is_said_to_have_died_on_the_letter_just_read(void **state) {
    output_of(textf("doc \"aab\"; debug %s; step", chain));
    const char *shown = output_of("step");
    CHECK_HAS(shown, "  active    {p, q}\n"
                     "  died      on the letter just read, \"a\":\n"
                     "            the run that was in q expected \"b\"\n");
    assert_null(strstr(shown, "found"));
    output_of("doc \"ab\"; debug x{\"a\"} x{\"b\"}; step");
    CHECK_HAS(output_of("step"), "at position 2, q4 cannot open x again");
}

static void breakpoints_on_states_are_set_and_cleared(void **state) {
    output_of(textf("set format jsonl; doc \"xaxabxabc\"; debug %s", chain));
    output_of("break state r; break state q; break at 2");
    assert_int_equal(position_after("continue"), 2);
    const Ran hit = run_commands("continue");
    assert_int_equal(number_in(hit.out, "position"), 3);
    CHECK_HAS(hit.errors, "breakpoint 2: state q");
    assert_string_equal(output_of("break clear 2; break"),
                        "{\"breakpoint\":\"1\",\"where\":\"state r\"}\n"
                        "{\"breakpoint\":\"2\",\"where\":\"at 2\"}\n");
    assert_int_equal(position_after("continue"), 6);
    CHECK_HAS(run_commands("break clear 3").errors, "no such breakpoint");
    CHECK_HAS(run_commands("break state R").errors, "no such state");
    CHECK_HAS(run_commands("break clear; break").errors, "no breakpoints are set");
    assert_int_equal(position_after("continue"), 10);

    output_of(textf("run %s; break state r", chain));
    assert_int_equal(position_after("continue"), 9); /* only the last ab leads on */
    CHECK_HAS(output_of("break clear; continue"), "\"accepts\":true");
}

/* `continue` remembers its verdicts, so it is compared with the states of the oracle's runs. */
static void continue_stops_wherever_a_run_is_in_the_state(void **state) {
    output_of("set format jsonl");
    int hits = 0;
    for (int round = 0; round < MAX(rounds(400), 50); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *machine = random_machine(false);
        const Doc doc = random_doc(8, false);
        int masks[LONGEST + 1];
        oracle_reached(machine, &doc, masks);
        output_of(
            textf("doc %s; debug %s; break state s1", quoted(doc_text(&doc)), expr_text(machine)));
        for (int position = 1; position <= doc.length; position++)
            if ((masks[position] & 1 << 1) != 0) {
                const Ran ran = run_commands("continue");
                assert_int_equal(number_in(ran.out, "position"), position + 1);
                CHECK_HAS(ran.errors, "breakpoint 1");
                hits++;
            }
        const bool ends_on_it = (masks[doc.length] & 1 << 1) != 0;
        assert_true(ends_on_it || *run_commands("continue").errors == '\0');
        scratch_end(scratch);
    }
    assert_true(hits > 0);
}

/* A long move of `run` leaps over a `.*`. It must still count its transitions, and keep its hope.
 */
static void long_moves_of_run_stay_on_an_accepting_run(void **state) {
    output_of("set format jsonl");
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        const char *start = textf("doc %s; run %s", quoted(doc_text((Doc[]){random_doc(14, true)})),
                                  expr_text(expr_anywhere(random_formula(2, true))));
        output_of(start);
        const char *end = output_of("continue");
        const int length = number_in(end, "transitions");
        const bool accepts = strstr(end, "\"accepts\":true") != NULL;
        /* Going back replays the trail, transition by transition. */
        for (int at = length, position = number_in(end, "position"); at > 0; at--) {
            const char *before = output_of("back");
            assert_int_equal(number_in(before, "transitions"), at - 1);
            assert_in_range(position - number_in(before, "position"), 0, 1);
            assert_int_equal(strstr(before, "\"can_accept\":true") != NULL, accepts);
            position = number_in(before, "position");
        }
        const int part = below(length + 1);
        assert_int_equal(number_in(output_of(textf("step %d", part)), "transitions"), part);
        assert_int_equal(strstr(output_of("continue"), "\"accepts\":true") != NULL, accepts);
        scratch_end(scratch);
    }
}

static void a_run_that_cannot_accept_ends_where_why_says(void **state) {
    CHECK_HAS(output_of("doc \"i id=12, x\"; run anywhere(\"id=\" n{[0-9]+} \";\"); continue"),
              "n = open since 6\n  stuck     at \",\"");
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Doc doc = random_doc(8, true);
        const Expr *parts[] = {random_formula(2, true), random_formula(2, true)};
        const Expr *both = expr_new((Expr){CAT, .count = 2, .parts = {parts[0], parts[1]}});
        const char *expr = expr_text(round % 3 == 0 ? both : expr_anywhere(both));
        const char *why =
            output_of(textf("set format table; doc %s; why %s", quoted(doc_text(&doc)), expr));
        if (text_starts_with(why, "no\n") && strstr(why, "no attempt gets past") == NULL) {
            const long stop = strtol(strstr(why, "position ") + strlen("position "), NULL, 10);
            output_of(textf("set format jsonl; run %s", expr));
            CHECK(position_after("continue") == stop, "%s on %s", expr, quoted(doc_text(&doc)));
        }
        scratch_end(scratch);
    }
}

static void run_leaps_far_into_a_document_in_little_memory(void **state) {
    Buffer text = {0};
    put_repeated(&text, "key=é;\n", 300000);
    put(&text, "id=42;");
    write_file("long", text.at, text.count);
    output_of(
        "load \"long\"; set memory 4M; run anywhere(\"id=\" x{[0-9]+} \";\"); break at 70001");
    const char *there = output_of("continue");
    CHECK_HAS(there, "transition 140000: in q2 at position 70001");
    CHECK_HAS(output_of("break close x; continue"), "x = \"42\" (2100004,2100006)");
    assert_string_equal(output_of("goto 70001"), there);
    CHECK_HAS(output_of("step 2001"), "transition 142001: in q1 at position 71001");
    assert_string_equal(output_of("back 2001"), there);
}

/* Without colours, text art marks a state that is lit with stars. */
static bool is_lit(const char *picture, const char *state) {
    return strstr(picture, textf("(*%s*)", state)) != NULL;
}

static void draw_lights_what_is_active(void **state) {
    output_of(textf("set pictures text; set fold off; doc \"abc\"; debug %s; step", chain));
    const char *all = output_of("draw");
    assert_true(is_lit(all, "p") && is_lit(all, "q") && !is_lit(all, "r") && !is_lit(all, "s"));
    output_of(textf("run %s; step 2", chain));
    const char *one = output_of("draw");
    assert_true(!is_lit(one, "p") && !is_lit(one, "q") && is_lit(one, "r") && !is_lit(one, "s"));
    output_of("draw > \"then.svg\"; back; draw > \"before.svg\"; step; draw > \"again.svg\"");
    assert_string_not_equal(read_file("then.svg"), read_file("before.svg"));
    assert_string_equal(read_file("then.svg"), read_file("again.svg"));
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_run_is_said_to_have_died_on_the_letter_just_read),
                                       TEST(breakpoints_on_states_are_set_and_cleared),
                                       TEST(continue_stops_wherever_a_run_is_in_the_state),
                                       TEST(long_moves_of_run_stay_on_an_accepting_run),
                                       TEST(a_run_that_cannot_accept_ends_where_why_says),
                                       TEST(run_leaps_far_into_a_document_in_little_memory),
                                       TEST(draw_lights_what_is_active)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
