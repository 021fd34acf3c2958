/* What comes from DOT files, what goes into named files, and what fits a terminal. */
#include "support/harness.h"

#include "picture/diagram.h"
#include "render/picture.h"
#include "render/table.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <unistd.h>

/* ---- import ---- */

static void write_dot(const char *body) {
    const char *text = textf("digraph { s [shape=point]; s -> p; %s", body);
    write_file("a.dot", text, strlen(text));
}

static void check_import(const char *body, const char *formula) {
    write_dot(body);
    const Ran ran = run_commands(textf("assert equiv import(\"a.dot\"), %s", formula));
    CHECK(ran.succeeded && !session->assertion_failed, "%s\nis not %s:\n%s", body, formula,
          ran.errors);
}

static void a_state_with_two_outlines_is_final(void **state) {
    static const struct {
        const char *name;
        int outlines;
    } shapes[] = {{"circle", 1},       {"box", 1},           {"octagon", 1},
                  {"doublecircle", 2}, {"doubleoctagon", 2}, {"tripleoctagon", 3}};
    for (size_t i = 0; i < COUNT_OF(shapes); i++)
        for (int given = -1; given <= 3; given++) {
            const int outlines = given < 0 ? shapes[i].outlines : given;
            const char *peripheries = given < 0 ? "" : textf("peripheries=%d", given);
            check_import(textf("p [peripheries=2]; q [shape=%s %s]; p -> q [label=a] }",
                               shapes[i].name, peripheries),
                         outlines >= 2 ? "\"a\"?" : "\"\"");
        }
    check_import("node [peripheries=3]; q; p -> q [label=a] }", "\"a\"");
}

static void nothing_may_follow_the_graph(void **state) {
    static const char *const rests[] = {"p -> q [label=b] }", "}",   "digraph { }", "q",
                                        "\"unended",          "; p", "@ p -> p"};
    const char *graph = "q [shape=doublecircle]; p -> q [label=a] }\n";
    for (size_t i = 0; i < COUNT_OF(rests); i++) {
        write_dot(textf("%s%s\n", graph, rests[i]));
        const Ran ran = run_commands("show import(\"a.dot\")");
        CHECK(!ran.succeeded, "%s after the graph was passed over", rests[i]);
        CHECK_HAS(ran.errors, "follows");
    }
    check_import(textf("%s  // the end\n/* of it */\n\n", graph), "\"a\"");
    check_import(textf("%s;\r\n", graph), "\"a\"");
}

static void check_label(const char *label, const char *formula) {
    check_import(textf("q [shape=doublecircle]; p -> q [%s] }", label), formula);
}

static void labels_are_read_as_they_are_shown(void **state) {
    static const char *const cases[][2] = {{"label=\"&#949;\"", "\"\""},
                                           {"label=\"&#x3B5;\\l\"", "\"\""},
                                           {"label=\"&epsilon;, &eacute;\"", "\"é\"?"},
                                           {"label=\"&amp;\"", "\"&\""},
                                           {"label=\"&\"", "\"&\""},
                                           {"label=\"\\n\"", "\"\\n\""},
                                           {"label=\"a, \\\\r\"", "[a\\r]"},
                                           {"label=\"[^\\n]\"", "[^\\n]"},
                                           {"label=\"a,\\nb\"", "[ab]"},
                                           {"label=<<i>a</i><br/>&lt;>", "[a<]"},
                                           {"xlabel=a", "\"a\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        check_label(cases[i][0], cases[i][1]);
    static const char *const breaks[] = {",",  ", ",   "\\l",  "\\n", "\\r",
                                         "\n", "\r\n", ",\\l", " \n "};
    static const char *const spellings[] = {"%c", "&#%d;", "&#x%x;"};
    for (int round = 0; round < rounds(60); round++) {
        Buffer label = {0};
        Buffer letters = {0};
        for (int items = 1 + below(4); items > 0; items--) {
            const char letter = "abnlr"[below(5)];
            put_char(&letters, letter);
            putf(&label, spellings[below(COUNT_OF(spellings))], letter);
            if (items > 1 || below(2) == 0)
                put(&label, breaks[below(COUNT_OF(breaks))]);
        }
        check_label(textf("label=\"%s\"", buffer_text(&label)),
                    textf("[%s]", buffer_text(&letters)));
    }
    write_dot("q [shape=doublecircle]; p -> q [label=\"&nosuch;\"] }");
    CHECK_HAS(run_commands("show import(\"a.dot\")").errors, "the edge p -> q");
}

static void any_name_of_a_variable_comes_back(void **state) {
    output_of("let e = /(?<a, b>x)(?<,{\"c\\n&>y)/\ndot e > \"e.dot\"; dot min(e) > \"m.dot\"\n"
              "assert equiv e, import(\"e.dot\"); assert equiv e, import(\"m.dot\")");
    assert_false(session->assertion_failed);
}

/* ---- Files ---- */

static bool has_format(const char *extension, const char *text) {
    static const char *const signs[][3] = {{"tex", "\\documentclass", "\\end{document}\n"},
                                           {"html", "<!DOCTYPE html>", "</html>\n"},
                                           {"svg", "<svg", "</svg>\n"},
                                           {"pdf", "%PDF", ""},
                                           {"png", "\x89PNG", ""},
                                           {"dot", "digraph", "}\n"}};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_equal(extension, signs[i][0]))
            return strstr(text, signs[i][1]) != NULL && strstr(text, signs[i][2]) != NULL;
    if (text_equal(extension, "md"))
        return text_starts_with(text, "```") || strstr(text, "|\n|---") != NULL;
    return text_equal(extension, "json") && strchr("{[0123456789", text[0]) != NULL;
}

static void every_file_gets_its_format_or_a_refusal(void **state) {
    static const char *const commands[] = {
        "list e",  "count e",   "show e",      "print e",      "dot e",
        "draw e",  "trellis e", "trace e",     "info e",       "why e",
        "sat e",   "defs",      "set",         "help list",    "doc",
        "debug e", "run e",     "time show e", "steps list e", "steps min(\"a\")"};
    static const char *const extensions[] = {"tex", "html", "md",  "svg",  "pdf",
                                             "png", "dot",  "jpg", "pptx", "json"};
    output_of("let e = x{\"a\"}; doc \"a\"");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        size_t written = 0;
        for (size_t k = 0; k < COUNT_OF(extensions); k++) {
            const char *path = textf("out.%s", extensions[k]);
            const Ran ran = run_commands(textf("%s > \"%s\"", commands[i], path));
            if (!ran.succeeded) {
                CHECK(access(path, F_OK) != 0, "%s left %s behind", commands[i], path);
                CHECK_HAS(ran.errors, path);
                continue;
            }
            CHECK(has_format(extensions[k], read_file(path)), "%s wrote into %s:\n%s", commands[i],
                  path, read_file(path));
            unlink(path);
            written++;
        }
        CHECK(written > 0, "%s writes no format at all", commands[i]);
    }
}

static void other_names_and_own_text_stay_plain(void **state) {
    output_of("let e = x{\"a\"}; doc \"a\"; show e > \"e.out\"; steps det(e) > \"steps.log\"");
    assert_string_equal(read_file("e.out"), output_of("show e"));
    assert_string_equal(read_file("steps.log"), output_of("steps det(e)"));
    const char *script = "echo \"<p>\"; count e; echo \"</p>\"\n";
    write_file("report.span", script, strlen(script));
    output_of(
        "echo \"# Title\" > \"a.md\"; source \"report.span\" > \"a.html\"; count e > \"a.csv\"");
    assert_string_equal(read_file("a.md"), "# Title\n");
    assert_string_equal(read_file("a.html"), "<p>\n1\n</p>\n");
    assert_string_equal(read_file("a.csv"), "1\n");
}

static void tables_keep_text_as_text(void **state) {
    output_of("doc \"a|*&<%_\"; let e = x{.*} y{\"z\"}?; set format csv\n"
              "list e > \"a.md\"; list e > \"a.tex\"; list e > \"a.html\"; show \"a\" > \"b.md\"");
    assert_string_equal(read_file("a.md"),
                        "| x | y |\n|---|---|\n| \"a\\|\\*\\&\\<%\\_\" (1,8) | ⊥ |\n");
    CHECK_HAS(read_file("a.tex"), "*{\\symbol{38}}{\\symbol{60}}{\\symbol{37}}{\\symbol{95}}");
    CHECK_HAS(read_file("a.tex"), "(1,8) & ${\\bot}$ \\\\\n");
    CHECK_HAS(read_file("a.html"), "<td>&quot;a|*&amp;&lt;%_&quot; (1,8)</td><td>⊥</td>");
    CHECK_HAS(read_file("b.md"), "| q0 | start |");
}

/* ---- Terminals ---- */

static void check_width(const char *text, size_t width) {
    for (const char *line = text; *line != '\0'; line += strcspn(line, "\n") + 1)
        CHECK(text_width(text_copy(line, strcspn(line, "\n"))) <= width, "wider than %zu:\n%s",
              width, text);
}

static size_t occurrences(const char *text, const char *part) {
    size_t count = 0;
    for (text = strstr(text, part); text != NULL; text = strstr(text + 1, part))
        count++;
    return count;
}

static void every_table_obeys_columns(void **state) {
    static const char *const commands[] = {"defs",
                                           "set",
                                           "show det(long_name)",
                                           "list long_name",
                                           "set pictures table; draw long_name",
                                           "trellis long_name"};
    output_of("doc \"the quick brown fox jumps over the lazy dog\"\n"
              "let long_name = first_variable{[^z]*} \"zy\" second_variable{.*}");
    setenv("COLUMNS", "30", 1);
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        check_width(output_of(commands[i]), 30);
    unsetenv("COLUMNS");
    CHECK_HAS(output_of("list long_name"), "\"the quick brown fox jumps over the la\" (1,38)");
}

/* Each column has a letter of its own, so that any loss shows in a count. */
static void a_folded_table_loses_nothing(void **state) {
    static const char *const letters[] = {"a", "b", "漢", "d", "e", "f"};
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        Table table = {.columns = 1 + (size_t)below(COUNT_OF(letters))};
        for (size_t column = 0; column < table.columns; column++)
            TABLE_ADD(table, "H");
        for (size_t i = 0, count = table.columns * (1 + (size_t)below(3)); i < count; i++) {
            Buffer cell = {0};
            for (int words = below(6); words > 0; words--) {
                put_repeated(&cell, letters[i % table.columns],
                             1 + (size_t)below(below(8) ? 8 : 70));
                put_repeated(&cell, " ", words > 1 ? 1 + (size_t)below(3) : 0);
            }
            TABLE_ADD(table, buffer_text(&cell));
        }
        Output out = output_in_memory(FORMAT_TABLE);
        out.terminal = true;
        out.width = 30 + (size_t)below(60);
        emit_aligned(&out, &table);
        check_width(buffer_text(&out.text), out.width);
        const char *all = text_join(table.cells.at, table.cells.count, "");
        for (size_t i = 0; i < COUNT_OF(letters); i++)
            assert_int_equal(occurrences(out.text.at, letters[i]), occurrences(all, letters[i]));
        scratch_end(scratch);
    }
}

static bool sends_an_image(void) {
    Output out = output_in_memory(FORMAT_TABLE);
    out.terminal = true;
    emit_picture(&out, automaton_diagram(spanner_shown(spanner_of("\"a\"")), (DiagramOptions){0}),
                 PICTURES_AUTO);
    return strchr(buffer_text(&out.text), '\033') != NULL;
}

static void no_image_goes_into_a_multiplexer(void **state) {
    static const char *const signs[] = {
        "ZELLIJ", "ZELLIJ_SESSION_NAME", "ZELLIJ_PANE_ID", "TMUX", "STY", "DVTM",
        "NVIM",   "VIM_TERMINAL",        "INSIDE_EMACS"};
    static const char *const terminals[][2] = {{"xterm-kitty", ""}, {"xterm", "WezTerm"}};
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        unsetenv(signs[i]);
    for (size_t k = 0; k < COUNT_OF(terminals); k++) {
        setenv("TERM", terminals[k][0], 1);
        setenv("TERM_PROGRAM", terminals[k][1], 1);
        assert_true(sends_an_image());
        for (size_t i = 0; i < COUNT_OF(signs); i++) {
            setenv(signs[i], "0", 1);
            CHECK(!sends_an_image(), "an image is sent although %s is set", signs[i]);
            unsetenv(signs[i]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(a_state_with_two_outlines_is_final),
                                       TEST(nothing_may_follow_the_graph),
                                       TEST(labels_are_read_as_they_are_shown),
                                       TEST(any_name_of_a_variable_comes_back),
                                       TEST(every_file_gets_its_format_or_a_refusal),
                                       TEST(other_names_and_own_text_stay_plain),
                                       TEST(tables_keep_text_as_text),
                                       TEST(every_table_obeys_columns),
                                       TEST(a_folded_table_loses_nothing),
                                       TEST(no_image_goes_into_a_multiplexer)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
