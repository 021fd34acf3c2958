/* Stepping and explaining, against the oracle's runs; and pictures of hostile text. */
#include "support/harness.h"

#include "debug/walker.h"
#include "text/spelling.h"

#include <stdlib.h>

static const char *frame(int position, int mask) {
    Names states = {0};
    for (int state = 0; state < MOST_STATES; state++)
        if (mask >> state & 1)
            PUSH(states, textf("\"s%d\"", state));
    return textf("{\"position\":%d,\"states\":[%s]}\n", position + 1,
                 text_join(states.at, states.count, ","));
}

/* The object that the commands print, without the keys from `key` on. */
static const char *json_before(const char *key, const char *commands) {
    const char *json = output_of(commands);
    const char *rest = strstr(json, textf(",\"%s\":", key));
    assert_non_null(rest);
    return textf("%.*s}\n", (int)(rest - json), json);
}

static void active_states_are_those_of_valid_runs(void **state) {
    output_of("set format jsonl");
    for (int round = 0; round < rounds(800); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *machine = random_machine(round % 3 == 0);
        const Doc doc = random_doc(6, true);
        int masks[LONGEST + 1];
        oracle_reached(machine, &doc, masks);
        assert_string_equal(
            json_before("partial_mappings",
                        textf("doc %s; debug %s", quoted(doc_text(&doc)), expr_text(machine))),
            frame(0, masks[0]));
        for (int moves = 0, position = 0; moves < 6; moves++) {
            const int target = below(doc.length + 1);
            const char *move = moves % 3 == 0      ? textf("goto %d", target + 1)
                               : target < position ? textf("back %d", position - target)
                                                   : textf("step %d", target - position);
            assert_string_equal(json_before("partial_mappings", move),
                                frame(target, masks[target]));
            position = target;
        }
        int furthest = doc.length;
        while (masks[furthest] == 0)
            furthest--;
        const char *answer = json_before("explanation", textf("why %s", expr_text(machine)));
        if (oracle_mappings(machine, &doc).count == 0)
            assert_string_equal(answer,
                                textf("{\"answer\":false,\"furthest\":%d}\n", furthest + 1));
        else
            CHECK_HAS(answer, "true");
        scratch_end(scratch);
    }
}

/* The groups with a final state hold the mappings, for a formula, which leaves nothing open. */
static void partial_mappings_are_counted_exactly(void **state) {
    for (int round = 0; round < rounds(800); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = expr_anywhere(random_formula(3, true));
        const Doc doc = random_doc(6, true);
        const Maps expected = oracle_mappings(expr, &doc);
        const Subject *subject =
            subject_new(spanner_of(expr_text(expr)), text_of(&doc), OFFSETS_PAPER);
        PartialGroups groups = {0};
        assert_true(partials_at(partials_new(subject), subject->text->end, &groups));
        double count = 0;
        EACH (group, groups) {
            bool accepts = false;
            for (size_t i = 0; i < group->states.count; i++)
                accepts |= subject->product->final[group->states.at[i]];
            count += accepts ? group->count : 0;
            for (size_t i = 0; i < SAMPLES && accepts && group->samples[i] != NULL; i++)
                assert_true(maps_have(&expected, map_of_spans(subject->product->variables,
                                                              subject->text, group->samples[i])));
        }
        CHECK(count == (double)expected.count, "%s on %s: %g of %zu", expr_text(expr),
              quoted(doc_text(&doc)), count, expected.count);
        scratch_end(scratch);
    }
}

/* Whatever is chosen among the ways marked as hopeful, the run goes on to a real mapping. */
static void marked_choices_can_accept_and_others_cannot(void **state) {
    for (int round = 0; round < rounds(1000); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *machine = random_machine(round % 3 == 0);
        const Doc doc = random_doc(4, false);
        const Maps expected = oracle_mappings(machine, &doc);
        const Subject *subject =
            subject_new(spanner_of(expr_text(machine)), text_of(&doc), OFFSETS_PAPER);
        Walker *walker = walker_new(subject, NULL);
        Place place = walker_start(walker);
        assert_int_equal(walker_can_accept(walker, place), expected.count > 0);
        for (int moves = 0; moves < 10; moves++) {
            const Ids choices = walker_choices(walker, place);
            bool any = walker_accepts(walker, place);
            for (size_t i = 0; i < choices.count; i++) {
                Place next = place;
                walker_take(walker, &next, &subject->product->edges[choices.at[i]]);
                any |= walker_can_accept(walker, next);
            }
            assert_int_equal(walker_can_accept(walker, place), any);
            if (choices.count > 0)
                walker_take(walker, &place,
                            &subject->product->edges[choices.at[below((int)choices.count)]]);
        }
        const char *last = output_of(textf("set format jsonl; doc %s; run %s > \"first\"; continue",
                                           quoted(doc_text(&doc)), expr_text(machine)));
        assert_int_equal(strstr(last, "\"accepts\":true") != NULL, expected.count > 0);
        scratch_end(scratch);
    }
}

static void far_into_a_long_document(void **state) {
    Buffer text = {0};
    put_repeated(&text, "key=é;\n", 30000);
    put(&text, "id=42;");
    write_file("long", text.at, text.count);
    output_of("load \"long\"; let e = anywhere(\"id=\" x{[0-9]+} \";\"); debug e; break close x");
    CHECK_HAS(output_of("continue"), "position 210006 of 210007");
    CHECK_HAS(output_of("step"), "\"42\" (210004,210006)");
    const char *there = output_of("goto 140003");
    output_of("back 140000");
    assert_string_equal(output_of("step 140000"), there);
    CHECK_HAS(output_of("why e"), "x = \"42\" (210004,210006)");
    CHECK_HAS(output_of("debug anywhere(x{\"key\"}); goto 70001"), "… and 9997 more");
}

static void why_names_the_cause(void **state) {
    static const char *const cases[][3] = {
        {"see http://a", "anywhere(x{\"https\"} \"://\")", "expected \"s\", found \":\""},
        {"ab", "x{\"a\"*} x{\"b\"*}", "cannot open x again"},
        {"ab", "\"a\"", "expected the end of the document, found \"b\""},
        {"ab", "\"a\" x{\"b\"}, x=(1,2)", "x is to start here, but no run can open x"},
        {"ab", "x{.*}, x=_", "but x is to be unassigned"},
        {"ab", "x{.} .,  x=(1,3)", "could close x here, but x is to be \"ab\" (1,3)"},
        {"ab", "anywhere(minus(x{.}, x{\"a\"})), x=(1,2)",
         "operand 2 of minus,  x{\"a\"} , has it too"},
        {"ab", "anywhere(anywhere(join(x{\"a\"}, x{\"b\"})))",
         "none on the same text are compatible"},
        {"ab", "join(x{.} ., \"ac\") | \"q\"", "operand 2 of join,  \"ac\" , has no such"},
        {"abcd", "anywhere(rule(x y & x: \"b\" & y: \"e\"))", "the conjunct  y: \"e\"  fails"},
        {"ab,cd", "rule(x .* y & x: \"ab\" & y: \"ce\")", "expected \"e\", found \"d\""},
        {"a\nfoo", "anywhere(/^foo/)", "^ does not hold at position 3, but with flag m"},
        {"ab", "rule(x y & x: \"a\" & y: \"c\")", "the conjunct  y: \"c\"  fails"},
        {"ab", "join(x{.} ., y{\"b\"} .)", "operand 2 of join"},
        {"ab", "join(x{.} ., . x{.})", "are compatible"},
        {"ab", "minus(x{.*}, x{\"ab\"})", "the difference drops it"},
        {"ab", "longest(x{.*} .*), x=(1,2)", "longest drops it"},
        {"ab", "/a\\bb/", "expected \\b"},
        {"Ab", "\"ab\"", "letter case"},
        {"a\u00A0b", "\"a b\"", "non-breaking"},
        {"a\r\n", "\"a\\n\"", "carriage return"},
        {"cafe\u0301", "\"café\"", "decomposed accent"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *answer = output_of(textf("doc %s; why %s", quoted(cases[i][0]), cases[i][1]));
        assert_true(text_starts_with(answer, "no\n"));
        CHECK_HAS(answer, cases[i][2]);
    }
}

static void every_step_of_every_construction_can_be_shown(void **state) {
    static const char *const constructions[] = {"thompson(%s)", "noeps(%s)", "det(%s)", "min(%s)",
                                                "formula(%s)"};
    for (int round = 0; round < rounds(60); round++) {
        const Scratch scratch = scratch_begin();
        const char *call =
            round % 6 == 5 ? textf("dag(%s)", expr_text(random_rule(true, true)))
                           : textf(constructions[round % 6], expr_text(random_formula(3, false)));
        const Spanner *result = spanner_of(call);
        const char *shown = output_of(textf("set pictures table; steps %s", call));
        for (int step = 1; strstr(shown, ": done: ") == NULL; step++) {
            CHECK_HAS(shown, textf("step %d of ", step));
            shown = output_of("draw; step");
        }
        if (result->automaton != NULL)
            CHECK_HAS(shown, counted(result->automaton->state_count, "state"));
        else if (round % 6 == 5)
            CHECK_HAS(shown, spanner_text(result));
        scratch_end(scratch);
    }
}

static bool has_control(const char *text) {
    for (; *text != '\0'; text++)
        if (((unsigned char)*text < ' ' && *text != '\n' && *text != '\t') ||
            text_starts_with(text, "\xC2\x9B"))
            return true;
    return false;
}

static void hostile_text_stays_text(void **state) {
    const char *hostile = quoted("\\ \" < & _ % { } $ </script> <b>\x1B[31m\x01\xC2\x9B\\N&lt;");
    output_of(textf(
        "let e = x{%s} | automaton(start %s; final %s; %s -> %s : [\\\\\"<&␣,], \",\", \"ε\")\n"
        "let a = automaton(start %s; final \"a\\nb\"; %s -> \"a\\nb\" : \"\\\\\", \".\", "
        "[\\x00-\\x02 ↵], open x)\ndoc %s",
        hostile, hostile, hostile, hostile, hostile, hostile, hostile, hostile));
    static const char *const commands[] = {"list e",
                                           "doc",
                                           "show a",
                                           "print a",
                                           "draw e",
                                           "draw a",
                                           "dot a",
                                           "why e",
                                           "debug a",
                                           "run e",
                                           "trellis e",
                                           "trace e",
                                           "trace a",
                                           "sat e",
                                           "info e",
                                           "defs",
                                           "is deterministic a",
                                           "steps det(a)"};
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        CHECK(!has_control(output_of(commands[i])), "%s prints a control character", commands[i]);
    assert_false(has_control(run_commands("print \x1B[0m").errors));
    assert_string_equal(
        run_commands("dot e > \"e.dot\"; dot a > \"a.dot\"; assert equiv e, import(\"e.dot\")")
            .errors,
        "");
    const char *names = output_of("show import(\"a.dot\")");
    CHECK_HAS(names, hostile);
    CHECK_HAS(names, "\"a\\nb\"");
    output_of("draw e > \"e.svg\"; draw e > \"e.tex\"; draw a > \"a.png\"; draw a > \"a.pdf\"");
    CHECK_HAS(read_file("e.svg"), "&lt;/script&gt;");
    CHECK_HAS(read_file("e.svg"), "\\N&amp;lt;");
    CHECK_HAS(read_file("e.tex"), "\\symbol{37}");
    assert_true(text_starts_with(read_file("a.png"), "\x89PNG") &&
                text_starts_with(read_file("a.pdf"), "%PDF"));
    const char *page = output_of("trace e");
    assert_null(strstr(page, "<b>"));
    assert_null(strstr(strstr(strstr(page, "</script>") + 1, "</script>") + 1, "</script>"));
}

static void text_art_shows_every_state_within_the_width(void **state) {
    setenv("COLUMNS", "72", 1);
    for (int round = 0; round < rounds(25); round++) {
        const Scratch scratch = scratch_begin();
        const char *text = expr_text(random_machine(false));
        const Ran ran = run_commands(textf("set fold off; draw %s", text));
        const Automaton *automaton = spanner_of(text)->automaton;
        CHECK(ran.succeeded && *ran.errors == '\0', "%s has no picture: %s", text, ran.errors);
        for (State each = 0; each < automaton->state_count; each++)
            CHECK_HAS(ran.out,
                      textf(automaton->final[each] ? "((%s))" : "(%s)", automaton->names[each]));
        for (const char *line = ran.out; *line != '\0'; line += strcspn(line, "\n") + 1)
            assert_true(text_width(text_copy(line, strcspn(line, "\n"))) <= 72);
        scratch_end(scratch);
    }
    CHECK_HAS(output_of("set pictures kitty; draw \"a\""), "\033_Ga=T,f=100");
    CHECK_HAS(output_of("set pictures iterm; draw \"a\""), ":iVBORw0KGgo");
    CHECK_HAS(run_commands("set pictures text; draw det([ab]* \"a\" [ab]{7})").errors,
              "picture.svg");
    CHECK_HAS(run_commands("draw det([ab]* \"a\" [ab]{11}) > \"large.svg\"").errors,
              "40 of 4097 states");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(active_states_are_those_of_valid_runs),
                                       TEST(partial_mappings_are_counted_exactly),
                                       TEST(marked_choices_can_accept_and_others_cannot),
                                       TEST(far_into_a_long_document),
                                       TEST(why_names_the_cause),
                                       TEST(every_step_of_every_construction_can_be_shown),
                                       TEST(hostile_text_stays_text),
                                       TEST(text_art_shows_every_state_within_the_width)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
