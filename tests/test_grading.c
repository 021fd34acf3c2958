/* Grading a class: the marks, against the oracle, and what a submission cannot do. */
#include "support/harness.h"

#include "session/transaction.h"
#include "tutor/grading.h"

#include <iconv.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

static void grade_sheet(void *files) {
    if (!grade_class(session, "sheet", files))
        fail_as(FAULT_REPORTED, "a file was not read");
}

static Ran graded(Names files, Format format) {
    session->settings.format = format;
    return take_output(session_transact(session, grade_sheet, &files, NULL));
}

/* The rows of CSV for one submission, without the header and the file's name. */
static Names rows_for_file(const char *file) {
    const Ran ran = graded((Names){&file, 1, 1}, FORMAT_CSV);
    CHECK(ran.succeeded, "grading failed with %s", ran.errors);
    assert_string_equal(ran.errors, "");
    Names rows = {0};
    for (const char *line = strchr(ran.out, '\n') + 1; *line != '\0';
         line = strchr(line, '\n') + 1) {
        const char *rest = strchr(line, ',') + 1;
        PUSH(rows, text_copy(rest, strcspn(rest, "\r")));
    }
    return rows;
}

static Names rows_for(const char *submission) {
    write_text("s", submission);
    return rows_for_file("s");
}

static const char *verdicts(Names rows) {
    Names words = {0};
    EACH (row, rows) {
        const char *field = *row;
        for (int i = 0; i < 3; i++)
            field = strchr(field, ',') + 1;
        PUSH(words, text_copy(field, strcspn(field, ",")));
    }
    return text_join(words.at, words.count, " ");
}

static void check_verdicts(const char *submission, const char *expected) {
    const Names rows = rows_for(submission);
    CHECK(text_equal(verdicts(rows), expected), "%s\nshould be %s, but is\n%s", submission,
          expected, text_join(rows.at, rows.count, "\n"));
}

static const char two_tasks[] = "> let w = \"a\"\ntask: A\nanswer: w+\npoints: 0.5\n"
                                "> let w = \"é\"\ntask: B\nanswer: x{w}\n";
#define ENDLESS "det([ab]* \"a\" [ab]{60})"

static void a_mistake_costs_its_own_definition(void **state) {
    write_text("sheet", two_tasks);
    static const char *const broken[] = {"(\"a\"",
                                         "\"a",
                                         "x{\"a\"",
                                         "\"a\")",
                                         "/a",
                                         "[a",
                                         "'a",
                                         "",
                                         "nowhere",
                                         "det(",
                                         "\"a\" > \"f\"",
                                         "automaton(start p; final p\n p -> p : \"a\"",
                                         "“a”",
                                         "/(?<x/",
                                         "import(\"sheet\")",
                                         "\x01"};
    for (size_t i = 0; i < COUNT_OF(broken); i++) {
        check_verdicts(textf("let task1 = %s\n\nlet task2 = x{\"é\"}\n", broken[i]), "error right");
        check_verdicts(
            textf("let task1 = \"a\"+\nlet other = %s\n  let task2 = x{\"é\"}", broken[i]),
            "right right");
        check_verdicts(textf("let task1 = \"a\"+\nlet task1 = %s", broken[i]), "right missing");
    }
    check_verdicts("let task1 = (\"a\"; let task2 = x{\"é\"}", "error right");
    static const char *const others[] = {"quit",
                                         "exit",
                                         "assert sat [^\\s\\S]",
                                         "list (",
                                         "nonsense",
                                         "source \"nowhere\"",
                                         "tutorial 1",
                                         "unlet no",
                                         ("count " ENDLESS),
                                         ("let z = " ENDLESS)};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        check_verdicts(textf("let task1 = \"a\"+\n%s\nlet task2 = x{\"é\"}\n", others[i]),
                       "right right");
}

static void the_evidence_is_what_a_student_needs(void **state) {
    write_text("sheet", two_tasks);
    Names rows = rows_for("let task1 = \"a\"*\nlet task2 = \"é\" x{}");
    assert_string_equal(
        rows.at[0], "task1,0,0.5,wrong,\"the answer accepts \"\"\"\", and the model does not\"");
    CHECK_HAS(rows.at[1], "on \"\"é\"\" the ");
    CHECK_HAS(rows_for("let task1 = \"a\"").at[0], "the model accepts \"\"aa\"\"");
    rows = rows_for("# first\nlet h = (\"a\"\n | ]\n)\nlet task1 = h+\ntask2 = x{\"é\"}");
    CHECK_HAS(rows.at[0], "error,\"line 3: ");
    CHECK_HAS(rows.at[1], "line 6 does not start with `let`");
    CHECK_HAS(rows_for("let Task1 = \"a\"+").at[0], "it defines `Task1`");
    CHECK_HAS(rows_for("let task1 = \"a\"\n | \"a\"+").at[0], "line 2 is no command");
    CHECK_HAS(rows_for("").at[0], "missing,\"the file is empty");
    write_text("sheet", "task: A\nanswer: \"a\"+\nrequire: automaton by_hand\n");
    CHECK_HAS(rows_for("let d = min(\"a\"+)\nlet task1 = d").at[0], "but min(…) made this answer");
    CHECK_HAS(rows_for("let task1 = \"a\"+").at[0], "requires `automaton`, but it is a formula");
}

static void each_task_has_the_sheets_names_as_they_stood(void **state) {
    write_text("sheet", two_tasks);
    check_verdicts("let task2 = x{w}\nlet task1 = w w*", "right right");
    check_verdicts("let w = \"b\"\nlet task1 = w+\nlet task2 = x{\"é\"}", "wrong right");
    check_verdicts("let w = w w*\nlet task1 = w\nunlet w\nlet task2 = x{w}", "right error");
    write_text("sheet", "> let task1 = \"a\"\ntask: A\nanswer: \"a\"\n");
    check_verdicts("let other = \"a\"", "missing");
}

static void requirements_are_over_the_sheets_alphabet(void **state) {
    (void)state;
    write_text("sheet", "= S\n> set alphabet \"ab\"\ntask: All words.\nname: all\nanswer: [ab]*\n"
                        "require: complete, minimal\n");
    check_verdicts("let all = automaton(start p; final p; p -> p : [ab])", "right");
    CHECK_HAS(rows_for("let all = automaton(start p; final p; p -> p : \"a\")").at[0],
              "requires `complete`");
}

static void a_submission_touches_nothing(void **state) {
    write_text("sheet", textf("> set timeout 0.1\n%s", two_tasks));
    write_text("kept", "old");
    output_of("dot \"a\"+ > \"model.dot\"");
    const Names rows = rows_for("echo \"x\" > \"kept\"; save \"new\"; handin \"new\"; view \"a\"\n"
                                "set timeout none; set memory none\n"
                                "let task1 = import(\"model.dot\")\nlet task2 = " ENDLESS);
    assert_string_equal(verdicts(rows), "error undecided");
    CHECK_HAS(rows.at[0], "file access is off");
    CHECK_HAS(rows.at[1], "time limit of 0.1 s");
    assert_string_equal(read_file("kept"), "old");
    assert_int_not_equal(access("new", F_OK), 0);
    assert_false(session->context->files_forbidden);
    session->settings.memory = 1 << 20;
    session->settings.timeout = 60;
    CHECK_HAS(rows_for("let task1 = " ENDLESS).at[0], "memory budget of 1M");
}

static void nothing_passes_between_students(void **state) {
    write_text("sheet", two_tasks);
    write_text("a", "let h = \"a\"+; let w = \"b\"; let task1 = h; let task2 = x{\"é\"}");
    write_text("b", "let task1 = h");
    write_text("c", "let task1 = w+");
    const char *files[] = {"a", "missing", "b", "c"};
    const Ran ran = graded((Names){files, 4, 4}, FORMAT_JSONL);
    assert_false(ran.succeeded);
    CHECK_HAS(ran.errors, "cannot read missing");
    CHECK_HAS(ran.out, "{\"file\":\"a\",\"task\":\"task1\",\"mark\":0.5,\"points\":0.5,\"verdict\":"
                       "\"right\",\"evidence\":\"\"}\n");
    CHECK_HAS(ran.out, "\"b\",\"task\":\"task1\",\"mark\":0,\"points\":0.5,\"verdict\":\"error\"");
    CHECK_HAS(ran.out, "\"b\",\"task\":\"task2\",\"mark\":0,\"points\":1,\"verdict\":\"missing\"");
    CHECK_HAS(ran.out, "\"c\",\"task\":\"task1\",\"mark\":0.5");
}

static void write_encoded(const char *encoding, const char *mark, const char *line_end) {
    char *text = textf("%slet task1 = (\"a\"%s \"a\"*)%slet task2 = x{\"é\"}%s", mark, line_end,
                       line_end, line_end);
    char bytes[400];
    char *out = bytes;
    size_t left = strlen(text);
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    assert_int_equal(iconv(converter, &text, &left, &out, &room), 0);
    iconv_close(converter);
    write_file("s", bytes, sizeof bytes - room);
}

static void files_come_as_people_save_them(void **state) {
    write_text("sheet", two_tasks);
    static const char *const encodings[] = {"WINDOWS-1252", "UTF-8", "UTF-16LE", "UTF-16BE",
                                            "UTF-32LE"};
    static const char *const line_ends[] = {"\n", "\r\n", "\r"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++)
        for (size_t end = 0; end < COUNT_OF(line_ends); end++)
            for (int marked = 0; marked <= (i > 0); marked++) {
                write_encoded(encodings[i], marked ? "\xEF\xBB\xBF" : "", line_ends[end]);
                assert_string_equal(verdicts(rows_for_file("s")), "right right");
            }
    CHECK_HAS(rows_for("%PDF-1.4\n\x01\x02\xFF").at[0], "no script");
    assert_string_equal(verdicts(rows_for_file("/dev/zero")), "undecided undecided");
    write_text("=1+1\x1B", "");
    const char *file = "=1+1\x1B";
    const char *csv = graded((Names){&file, 1, 1}, FORMAT_CSV).out;
    CHECK_HAS(csv, "\n'=1+1");
    assert_null(strchr(csv, '\x1B'));
}

static void a_jflap_file_answers_a_sheet_of_one_task(void **state) {
    write_text(
        "sheet",
        "> set alphabet \"ab\"\ntask: A\nanswer: .* \"b\"\nrequire: deterministic, by_hand\n");
    output_of("draw min([ab]* \"b\") > \"right.jff\"; draw min([ab]+ \"b\") > \"wrong.jff\"");
    assert_string_equal(verdicts(rows_for_file("right.jff")), "right");
    CHECK_HAS(rows_for_file("wrong.jff").at[0], "wrong,\"the model accepts \"\"b\"\"");
    check_verdicts("<structure><type>fa</type><automaton>", "error");
    write_text("sheet", two_tasks);
    assert_string_equal(verdicts(rows_for_file("right.jff")), "missing missing");
}

static void a_mistake_in_the_sheet_stops_the_grading(void **state) {
    static const char *const cases[][2] = {
        {"task: A\nanswer: \"a\"\npoints: 1,5\n", "sheet:3:10: error"},
        {"name: first\ntask: A\nanswer: \"a\"\n", "belongs after a `task:` line"},
        {"task: A\nanswer: \"a\"\naccept: \"a\" \"b\"\n", "sheet:3:13: error: the model answer"},
        {"task: A\nanswer: nowhere\n", "sheet:2:9: error"},
        {"> let w = (\ntask: A\nanswer: \"a\"\n", "sheet:1:"},
        {"task: A\nanswer: \"a\"\nname: task2\ntask: B\nanswer: \"b\"\n", "the same name"}};
    const char *file = "s";
    write_text(file, "");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        write_text("sheet", cases[i][0]);
        const Ran ran = graded((Names){&file, 1, 1}, FORMAT_CSV);
        assert_true(!ran.succeeded && *ran.out == '\0');
        CHECK_HAS(ran.errors, cases[i][1]);
    }
}

static void wrong_answers_are_grouped_by_equivalence(void **state) {
    write_text("sheet", "task: A\nanswer: x{\"a\"+}\n");
    static const char *const answers[] = {"x{\"a\"}",
                                          "x{\"a\"*}",
                                          "x{(\"a\"+)?}",
                                          "x{\"a\"+}",
                                          "det(x{\"\" | \"a\"+}) | y{[^\\s\\S]}",
                                          "x{\"a\"* | \"bb\"}"};
    Names files = {0};
    for (size_t i = 0; i < COUNT_OF(answers); i++) {
        PUSH(files, textf("s%zu", i));
        write_text(LAST(files), textf("let task1 = %s", answers[i]));
    }
    const char *summary = graded(files, FORMAT_TABLE).out;
    CHECK_HAS(summary, "task1: 1 right, 5 wrong\n  3 ✗    x{\"a\"*}\n");
    CHECK_HAS(summary, "in s1, s2, s4\n");
    CHECK_HAS(summary, "s3    1      1/1");
}

/* On the documents that the oracle can take, an answer that is marked right has the model's
 * mappings; and one that differs there is marked wrong. */
static void marks_agree_with_the_oracle(void **state) {
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *model = random_formula(2, false);
        const Expr *answer = below(4) == 0 ? model : random_formula(2, false);
        write_text("sheet", textf("task: A\nanswer: %s\n", expr_text(model)));
        const char *verdict = verdicts(rows_for(textf("let task1 = min(%s)", expr_text(answer))));
        bool differs = false;
        for (int i = 0; i < 30 && !differs; i++) {
            const Doc doc = random_doc(3, false);
            const Maps left = oracle_mappings(model, &doc);
            const Maps right = oracle_mappings(answer, &doc);
            differs = !maps_equal(&left, &right);
        }
        if (differs)
            assert_string_equal(verdict, "wrong");
        if (answer == model)
            assert_string_equal(verdict, "right");
        scratch_end(scratch);
    }
}

/* Each answer is drawn from kinds whose verdicts are known. */
static void a_whole_class_gets_its_marks(void **state) {
    enum { TASKS = 10 };
    static const char *const kinds[][2] = {
        {"let task%d = x{\"a\"{%d}} \"b\"*\n", "right"},
        {"let h%d = \"a\"{%d}\nlet task%d = det(x{h%d} (\"\" | \"b\"+))\n", "right"},
        {"quit\nlet task%d = x{\"a\"{%d}} \"b\"*; assert sat [^\\s\\S]\n", "right"},
        {"echo \"%d\" > \"written\"\nlet task%d = x{\"a\"{%d}} \"b\"*\n", "right"},
        {"let task%d = x{\"a\"{%d}} \"b\"+\n", "wrong"},
        {"let task%d = (x{\"a\"{%d}} \"b\"*\n", "error"},
        {"# task%d is too hard\n", "missing"},
        {"let task%d = " ENDLESS "\n", "undecided"}};
    Buffer sheet = {0};
    put(&sheet, "> set memory 2M\n");
    for (int task = 1; task <= TASKS; task++)
        putf(&sheet, "task: T\nanswer: x{\"a\"{%d}} \"b\"*\n", task);
    write_text("sheet", buffer_text(&sheet));
    Names files = {0};
    Names expected = {0};
    for (int student = 0; student < rounds(300); student++) {
        Buffer submission = {0};
        PUSH(files, textf("s%d", student));
        for (int task = 1; task <= TASKS; task++) {
            const int kind = below(20) == 0 ? (int)COUNT_OF(kinds) - 1 : below(COUNT_OF(kinds) - 1);
            putf(&submission, kinds[kind][0], task, task, task, task);
            PUSH(expected, textf("\ns%d,task%d,%d,1,%s,", student, task,
                                 text_equal(kinds[kind][1], "right"), kinds[kind][1]));
        }
        write_text(LAST(files), buffer_text(&submission));
    }
    const Ran ran = graded(files, FORMAT_CSV);
    assert_true(ran.succeeded);
    const char *line = ran.out;
    EACH (row, expected) {
        line = strchr(line + 1, '\n');
        CHECK(text_starts_with(line, *row), "expected %s, got %.200s", *row, line);
    }
    assert_int_not_equal(access("written", F_OK), 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_mistake_costs_its_own_definition),
                                       TEST(the_evidence_is_what_a_student_needs),
                                       TEST(each_task_has_the_sheets_names_as_they_stood),
                                       TEST(requirements_are_over_the_sheets_alphabet),
                                       TEST(a_submission_touches_nothing),
                                       TEST(nothing_passes_between_students),
                                       TEST(files_come_as_people_save_them),
                                       TEST(a_jflap_file_answers_a_sheet_of_one_task),
                                       TEST(a_mistake_in_the_sheet_stops_the_grading),
                                       TEST(wrong_answers_are_grouped_by_equivalence),
                                       TEST(marks_agree_with_the_oracle),
                                       TEST(a_whole_class_gets_its_marks)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
