/* Lessons as a student sits them: their commands, their limits, and the answers that last. */
#include "support/harness.h"

#include "base/file.h"
#include "tutor/handout.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

/* As if the program had been started again. */
static void new_sitting(void) {
    let_go(&session->lesson);
    let_go(&session->listing);
    let_go(&session->stepping);
    definitions_clear(&session->definitions);
    region_release(session->document.region);
    session->document = (Document){0};
    session->settings = settings_default();
}

static void a_lesson_may_lead_to_another(void **state) {
    write_text("a", "task: A\nanswer: \"a\"\n> tutorial 2\nNot shown.\ntask: B\nanswer: \"b\"\n");
    const char *shown = output_of("tutorial \"a\"; answer \"a\"");
    CHECK_HAS(shown, "Lesson 2:");
    assert_null(strstr(shown, "Not shown"));
    CHECK_HAS(output_of(output_of("tutorial solution")), "Correct.");
    new_sitting();
    CHECK_HAS(output_of("tutorial"), "Lesson 2:");
}

/* The rest of the line needs its lesson's name, when the session has let that lesson go. */
static void a_lesson_outlasts_the_command_that_leaves_it(void **state) {
    write_text("first", "task: A\nanswer: \"a\"\n> tutorial 2; oops\ntask: B\nanswer: \"b\"\n");
    const char *errors = run_commands("tutorial \"first\"; answer \"a\"").errors;
    CHECK_HAS(errors, "first:3:");
    CHECK_HAS(errors, "unknown command `oops`");
}

static void a_lesson_cannot_start_itself(void **state) {
    write_text("start", "tutorial \"a\"\n");
    write_text("b", "> tutorial \"./a\"\ntask: B\nanswer: \"b\"\n");
    static const char *const ways[] = {"tutorial \"a\"", "tutorial", "tutorial task 1",
                                       "source \"start\"", "tutorial \"b\""};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        write_text("a", textf("> %s\ntask: A\nanswer: \"a\"\n", ways[i]));
        const Ran ran = run_commands("tutorial \"a\"");
        assert_false(ran.succeeded);
        CHECK_HAS(ran.errors, "a lesson cannot start itself");
    }
}

/* Whatever the commands of the tutorial do to the lesson that runs them, nothing is left dangling:
 * the sanitizers and the count of memory at the end would tell. */
static void lessons_with_any_commands_end(void **state) {
    static const char *const commands[] = {
        "tutorial skip",  "tutorial",      "tutorial \"a\"", "tutorial \"b\"", "tutorial task 2",
        "answer \"a\"",   "hint",          "tutorial 1",     "let w = \"a\"",  "unlet w",
        "handin \"out\"", "tutorial list", "doc \"a\"",      "find x{.}",      "tutorial solution"};
    for (int round = 0; round < rounds(150); round++) {
        for (int file = 0; file < 2; file++) {
            Buffer lesson = {0};
            for (int part = 0; part < 3; part++) {
                if (below(3) > 0)
                    putf(&lesson, "> %s\n", commands[below(COUNT_OF(commands))]);
                if (part < 2)
                    put(&lesson, "task: T\nanswer: \"a\"\n");
            }
            write_text(file == 0 ? "a" : "b", buffer_text(&lesson));
        }
        run_commands("tutorial \"a\"");
        for (int turn = 0; turn < 4; turn++) {
            const Ran ran = run_commands(commands[below(COUNT_OF(commands))]);
            assert_null(strstr(ran.errors, "internal error"));
        }
    }
    CHECK_HAS(output_of("tutorial 1"), "Task 1");
}

static void limits_hold_after_a_lessons_command(void **state) {
    write_text("a", "> doc \"a\"\ntask: A\nanswer: det([ab]* \"a\" [ab]{14})\n");
    CHECK_HAS(run_commands("set memory 1M; tutorial \"a\"").errors, "memory budget of 1M");
    write_text("a", "> doc \"a\"\ntask: A\nanswer: det([ab]* \"a\" [ab]{40})\n");
    CHECK_HAS(run_commands("set memory 1G; set timeout 50ms; tutorial \"a\"").errors, "time limit");
}

static void a_saved_session_that_fails_leaves_the_limits(void **state) {
    output_of("let a = \"a\"; save \"saved\"; set memory 20M; set timeout 7");
    const char *saved = read_file("saved");
    const char *line = strstr(saved, "let a");
    write_text("saved", textf("%.*sbroken\n%s", (int)(line - saved), saved, line));
    assert_false(run_commands("source \"saved\"").succeeded);
    assert_int_equal(session->settings.memory, 20 << 20);
    assert_true(session->settings.timeout == 7);
}

static void a_resumed_lesson_has_its_scene(void **state) {
    write_text("data", "raw");
    write_text("scene", "doc \"raw\"\n");
    static const char *const ways[] = {
        "doc 'raw'",      "doc(\"r\"\n  \"aw\")", "doc\"raw\"",      "echo \"hi\"; doc \"raw\"",
        "load\t\"data\"", "source \"scene\"",     "time doc \"raw\""};
    for (size_t i = 0; i < COUNT_OF(ways); i++) {
        write_text("a", textf("> %s\n> set page 1; find x{.}; debug .*\n> echo \"1\" > \"once\"\n"
                              "task: A\nanswer: \"a\"\n> next\n> step\ntask: B\nanswer: \"b\"\n",
                              ways[i]));
        output_of("tutorial \"a\"; tutorial skip");
        new_sitting();
        unlink("once");
        const char *shown = output_of("tutorial");
        CHECK_HAS(shown, "\"a\" (2,3)");
        CHECK_HAS(shown, "position 2 of 4");
        assert_null(strstr(shown, "\"r\" (1,2)"));
        assert_int_not_equal(access("once", F_OK), 0);
    }
}

static void a_lesson_tells_what_it_replaces(void **state) {
    write_text("a", "> let w = \"1\"\ntask: A\nanswer: w\n> let v = \"2\"\ntask: B\nanswer: w v\n");
    CHECK_HAS(run_commands("let w = \"mine\"; tutorial \"a\"").errors,
              "replaced your definition of `w`, which was:\n  let w = \"mine\"");
    const Ran ran = run_commands("let w = \"again\"; let v = \"too\"; let u = \"\"; answer \"1\"");
    CHECK_HAS(ran.errors, "let w = \"again\"");
    CHECK_HAS(ran.errors, "let v = \"too\"");
    assert_null(strstr(ran.errors, "`u`"));
    assert_string_equal(run_commands("tutorial \"a\"; answer w").errors, "");
}

static void by_hand_sees_through_definitions(void **state) {
    write_text("a", "> let guess = automaton(start p; final p; p -> p : \"a\")\n"
                    "task: A\nanswer: guess\nrequire: by_hand\n");
    output_of("tutorial \"a\"; let made = det(guess); let again = made");
    static const char *const made[] = {
        "det(guess)",     "again", "guess | guess", "guess ⋈ guess", "formula(guess) \"a\"*",
        "longest(guess)", "guess*"};
    for (size_t i = 0; i < COUNT_OF(made); i++)
        CHECK_HAS(output_of(textf("answer %s", made[i])), "asks for one by hand");
    output_of("dot guess > \"drawn.dot\"; let own = automaton(start 0; final 0; 0 -> 0 : \"a\")");
    static const char *const written[] = {"own", "\"a\"*", "/a*/", "import(\"drawn.dot\")"};
    for (size_t i = 0; i < COUNT_OF(written); i++)
        CHECK_HAS(output_of(textf("tutorial task 1; answer %s", written[i])), "Correct.");
}

static const char sheet[] =
    "= Sheet\n# secret: the first is x{digit+}\n> let digit = [0-9]\n"
    "task: A number.\nname: number\npoints: 2.5\nanswer: x{digit+}\n"
    "accept: \"1\", \"23\"\n  \"456\"\nreject: \"\"\nSome text.\n"
    "task: A word.\nanswer: x{[a-z]\n  +}\nrequire: formula\nhint: Letters.\n"
    "task: Nothing.\nanswer: \"secret\"\n";

static void a_handout_has_no_answers_and_checks_the_examples(void **state) {
    write_text("sheet", sheet);
    Buffer text = handout_text("sheet");
    const char *handout = buffer_text(&text);
    assert_true(strstr(handout, "secret") == NULL && strstr(handout, "x{") == NULL &&
                strstr(handout, "+}") == NULL);
    write_text("handout", handout);
    text = handout_text("handout");
    assert_string_equal(buffer_text(&text), handout);
    CHECK_HAS(output_of("tutorial \"handout\""),
              "Task 1 of 3 (2.5 points). A number.\n  It must accept \"1\", \"23\", \"456\"\n");
    CHECK_HAS(run_commands("tutorial solution").errors, "no model answers");
    CHECK_HAS(output_of("answer x{digit}"), "must accept \"23\"");
    CHECK_HAS(output_of("answer x{digit*}"), "must reject \"\"");
    CHECK_HAS(output_of("answer .+"), "passes the examples");
    CHECK_HAS(output_of("answer det(\"a\")"), "`is formula`");
    CHECK_HAS(output_of("hint"), "Letters.");
    CHECK_HAS(output_of("answer \"a\""), "cannot tell whether it is right");
}

static void answers_last_and_stand_alone(void **state) {
    write_text("sheet", sheet);
    output_of("dot min([a-m]) > \"half.dot\"; tutorial \"sheet\"\n"
              "let more = (digit # a comment\n | digit digit) # another\n"
              "let more = more+; answer x{more}\n"
              "answer x{(import(\"half.dot\") | \"n\")+}");
    unlink("half.dot");
    new_sitting();
    CHECK_HAS(output_of("tutorial"), "Your answer so far (not passed)");
    output_of("tutorial task 1; answer \"wrong\"");
    new_sitting();
    CHECK_HAS(run_commands("handin \"sheet\"").errors, "the sheet itself");
    const Ran ran = run_commands("handin \"mine.span\"");
    CHECK_HAS(ran.errors, "answers to 2 of 3 tasks");
    CHECK_HAS(ran.errors, "no answer to task 3");
    CHECK_HAS(ran.errors, "not passed in task 2");
    new_sitting();
    assert_string_equal(run_commands("source \"mine.span\"; assert equiv number, x{[0-9]+}\n"
                                     "assert equiv task2, x{[a-n]+}")
                            .errors,
                        "");
    assert_int_equal(definitions_all(&session->definitions).count, 2);
}

/* Random definitions on top of each other, in every place where a name can stand. */
static void a_hand_in_means_what_the_answer_meant(void **state) {
    static const char *const forms[] = {"%s %s",        "%s | %s",       "(%s)* %s", "%s?%s",
                                        "min(%s) | %s", "minus(%s, %s)", "%s{2} %s", "(%s\n%s)",
                                        "%s %s # why",  "join(%s,%s)",   "%s ⋈ %s"};
    write_text("sheet", "task: T\nanswer: \"never\"\n");
    for (int round = 0; round < rounds(60); round++) {
        output_of("tutorial \"sheet\"; let p = \"a\" | \"b\"; let q = /a#?/i; let r = x{\"b\"}?");
        for (int i = 0; i < 4; i++) {
            static const char *const names[] = {"p", "q", "r"};
            const char *form = forms[below(COUNT_OF(forms))];
            const char *left = names[below(3)];
            const char *right = names[below(3)];
            const char *value = textf(form, left, right);
            output_of(textf("let %s = %s", names[below(3)], value));
        }
        output_of("answer p q | r\nhandin \"mine.span\"; source \"mine.span\"");
        CHECK(text_starts_with(output_of("equiv task1, p q | r"), "yes"), "%s",
              read_file("mine.span"));
    }
}

static void a_hand_in_needs_no_alphabet(void **state) {
    static const char *const answers[] = {
        "answer complement(.* \"a\" | \"\"); set alphabet all",
        "let h = complement(.* \"a\" | \"\"); set alphabet all; let g = h; answer g"};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        const char *path = textf("sheet%zu", i);
        write_text(path, "task: T\nanswer: [ab]* \"b\"\n");
        CHECK_HAS(output_of(textf("tutorial \"%s\"; set alphabet \"ab\"; %s", path, answers[i])),
                  "Correct.");
        output_of("handin \"mine.span\"; source \"mine.span\"");
        CHECK(text_starts_with(output_of("equiv task1, [ab]* \"b\""), "yes"), "%s",
              read_file("mine.span"));
    }
    write_text("sheet", "> set alphabet \"ab\"\ntask: T\nanswer: \"a\"\nrequire: by_hand\n");
    output_of("tutorial \"sheet\"; answer det(\"a\"); handin \"mine.span\"");
    CHECK_HAS(read_file("mine.span"), "det(\"a\")");
}

static void old_lessons_keep_their_prose(void **state) {
    write_text("old", "name: the word before the braces.\ntask: A\nanswer: \"a\"\n\n"
                      "points: where two spans meet.\naccept: it.\ntask: B\nanswer: \"b\"\n");
    const Ran ran = run_commands("tutorial \"old\"; answer \"a\"");
    assert_true(ran.succeeded);
    CHECK_HAS(ran.out, "name: the word before the braces.");
    CHECK_HAS(ran.out, "points: where two spans meet. accept: it.");
    CHECK_HAS(ran.errors, "old:5:9: warning: expected a number of points");
}

static void stored_places_and_answers_of_format_1_open(void **state) {
    const char *fixtures = textf("%s/tests/fixtures", getenv("SOURCE_DIR"));
    assert_true(make_directories(".local/state/spanlab/answers"));
    write_text(".local/state/spanlab/tutorial", read_file(textf("%s/format-1.place", fixtures)));
    write_text(".local/state/spanlab/answers/lesson-4",
               read_file(textf("%s/format-1.answers", fixtures)));
    const char *shown = output_of("tutorial");
    CHECK_HAS(shown, "Lesson 4:");
    CHECK_HAS(shown, "Task 2 of 2");
    output_of("handin \"mine.span\"; source \"mine.span\"");
    assert_string_equal(
        run_commands("assert equiv task1, \"a\"* x{\"b\"}; assert equiv task2, \"abc\"").errors,
        "");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_lesson_may_lead_to_another),
                                       TEST(a_lesson_outlasts_the_command_that_leaves_it),
                                       TEST(a_lesson_cannot_start_itself),
                                       TEST(lessons_with_any_commands_end),
                                       TEST(limits_hold_after_a_lessons_command),
                                       TEST(a_saved_session_that_fails_leaves_the_limits),
                                       TEST(a_resumed_lesson_has_its_scene),
                                       TEST(a_lesson_tells_what_it_replaces),
                                       TEST(by_hand_sees_through_definitions),
                                       TEST(a_handout_has_no_answers_and_checks_the_examples),
                                       TEST(answers_last_and_stand_alone),
                                       TEST(a_hand_in_means_what_the_answer_meant),
                                       TEST(a_hand_in_needs_no_alphabet),
                                       TEST(old_lessons_keep_their_prose),
                                       TEST(stored_places_and_answers_of_format_1_open)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
