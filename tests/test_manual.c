/* Help, the man pages and the tutorial say what the program does. */
#include "support/harness.h"

#include "analysis/classes.h"
#include "interpreter/commands.h"
#include "interpreter/help.h"
#include "session/functions.h"
#include "text/bytes.h"
#include "tutor/lesson.h"

#include <stdlib.h>

static void everything_has_help_whose_example_runs(void **state) {
    const Names topics = help_topics(session->commands);
    EACH (topic, topics) {
        const char *example = help_example(session->commands, *topic);
        assert_true(strlen(output_of(textf("help %s", *topic))) > 20);
        assert_true(example != NULL || (command_find(session->commands, *topic) == NULL &&
                                        function_find(*topic) == NULL));
        if (example == NULL)
            continue;
        session->settings = settings_default();
        const Ran ran = run_commands(example);
        CHECK(ran.succeeded && !session->assertion_failed &&
                  strstr(ran.errors, "no mappings") == NULL,
              "the example of %s fails: %s", *topic, ran.errors);
        CHECK(command_find(session->commands, *topic) == NULL || strstr(example, *topic) != NULL,
              "the example of %s does not use it", *topic);
        session->quitting = false;
    }
    setenv("COLUMNS", "80", 1);
    const char *overview = output_of("help");
    assert_true(bytes_count_newlines((const uint8_t *)overview, strlen(overview)) < 24);
}

static const char *source_file(const char *name) {
    return read_file(textf("%s/%s", getenv("SOURCE_DIR"), name));
}

/* An entry is a line that starts with .It and has the name after a macro. */
static void check_entry(const char *page, const char *macro, const char *name) {
    bool found = false;
    for (const char *line = page; (line = strstr(line, "\n.It ")) != NULL && !found; line++)
        found = strstr(textf("%.*s ", (int)strcspn(line + 1, "\n"), line + 1),
                       textf(" %s %s ", macro, name)) != NULL;
    CHECK(found, "the man pages have no entry for %s", name);
}

static void everything_is_in_the_man_pages(void **state) {
    const char *commands = source_file("man/spanlab.1");
    const char *language = source_file("man/spanlab.7");
    for (size_t i = 0; i < commands_count; i++)
        check_entry(commands, "Ic", commands_table[i].name);
    for (size_t i = 0; i < settings_count; i++)
        check_entry(commands, "Cm", settings_table[i].name);
    for (size_t i = 0; i < functions_count; i++)
        check_entry(language, "Fn", functions_table[i].name);
    for (SpannerClass class = 0; class < CLASS_COUNT; class ++)
        check_entry(language, "Cm", class_name(class));
}

static void the_tutorial_can_be_finished_and_resumed(void **state) {
    const Names paths = installed_lessons();
    assert_true(paths.count >= 9);
    for (size_t number = 1; number <= paths.count; number++) {
        CHECK_HAS(output_of("tutorial"), textf("Lesson %zu:", number));
        for (size_t task = 0; task < lesson_read(paths.at[number - 1])->task_count; task++) {
            CHECK_HAS(output_of("answer \"wrong\""), "Not yet.");
            assert_null(strstr(output_of("hint"), "no more hints"));
            let_go(&session->lesson); /* as after a restart */
            CHECK_HAS(output_of("doc \"\"; tutorial"), textf("Task %zu of", task + 1));
            CHECK_HAS(output_of(output_of("tutorial solution")), "Correct.");
        }
    }
    CHECK_HAS(output_of("tutorial"), "finished the tutorial");
}

static void a_lecturer_writes_a_sheet(void **state) {
    const char *sheet = "= Sheet 1\r\n> let digit = [0-9]\r\ntask: A number,\r\nas a "
                        "formula.\r\nanswer: (x{digit+}\r\n  )\r\nrequire: formula\r\n";
    write_file("sheet", sheet, strlen(sheet));
    CHECK_HAS(output_of("tutorial \"sheet\""), "A number, as a formula.");
    CHECK_HAS(output_of("answer x{digit*}"), "has this mapping, and should not:\n  document  \"\"");
    CHECK_HAS(output_of("answer x{digit}"), "misses this mapping:\n  document  \"00\"");
    CHECK_HAS(output_of("answer det(x{digit+})"), "Nearly.");
    CHECK_HAS(output_of("let digit = \"7\"; answer x{digit+}"), "Not yet.");
    CHECK_HAS(output_of("answer x{[0-9] [0-9]*}"), "Lesson finished.");
    write_file("sheet", "task: t\nanswer: .\nrequire: stak\n", 32);
    CHECK_HAS(run_commands("tutorial \"sheet\"").errors, "sheet:3:10: error: unknown class");
    write_file("sheet", "text\ntask: no answer\n", 21);
    CHECK_HAS(run_commands("tutorial \"sheet\"").errors, "sheet:2: this task needs exactly one");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(everything_has_help_whose_example_runs), TEST(everything_is_in_the_man_pages),
        TEST(the_tutorial_can_be_finished_and_resumed), TEST(a_lecturer_writes_a_sheet)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
