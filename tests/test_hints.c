/* Hints are followed, as a user would follow them: their command is pasted into a real shell, or
 * typed back into the session, and must do what the hint says. */
#include "support/harness.h"

#include "text/spelling.h"

#include <stdio.h>
#include <stdlib.h>

static const char *shell_word(const char *text) {
    Buffer word = {0};
    for (; *text != '\0'; text++)
        put(&word, *text == '\'' ? "'\"'\"'" : text_copy(text, 1));
    return textf("'%s'", buffer_text(&word));
}

/* Pipes `input` into the real program, with these options as a shell reads them. */
static Ran piped(const char *input, const char *options) {
    write_file("input", input, strlen(input));
    const char *build = getenv("BUILD_DIR");
    const char *program = shell_word(textf("%s/spanlab", build));
    /* NOLINTNEXTLINE(cert-env33-c): the shell's reading of a hint is what is under test */
    const int status = system(textf("cat input | %s %s >out 2>errors", program, options));
    return (Ran){status == 0, read_file("out"), read_file("errors")};
}

static Ran searched(const char *input, const char *options, const char *regex) {
    return piped(input, textf("%s -e %s", options, shell_word(regex)));
}

/* The lines of a message that hold nothing but a command. */
static Names commands_in(const char *errors) {
    Names commands = {0};
    for (const char *line = errors; *line != '\0'; line += strcspn(line, "\n") + 1)
        if (strspn(line, " ") == 4 && line[4] != '^')
            PUSH(commands, text_copy(line + 4, strcspn(line + 4, "\n")));
    return commands;
}

/* The suggested command that has these words in it. */
static const char *command_with(const char *errors, const char *words) {
    const Names commands = commands_in(errors);
    EACH (command, commands)
        if (strstr(*command, words) != NULL)
            return *command;
    CHECK(false, "no command with `%s` in:\n%s", words, errors);
}

/* The texts of all the spans in JSON Lines, with a space after each. */
static const char *texts_in(const char *rows) {
    Buffer texts = {0};
    const char *key = "\"text\":\"";
    for (const char *at = rows; (at = strstr(at, key)) != NULL; at++) {
        at += strlen(key);
        putf(&texts, "%.*s ", (int)(strstr(at, "\"}") - at), at);
    }
    return buffer_text(&texts);
}

/* What the hinted options find. They must leave nothing more to be said. */
static const char *followed(const char *input, const char *options) {
    const Ran ran = piped(input, textf("--format jsonl %s", options));
    CHECK(ran.succeeded && *ran.errors == '\0', "%s fails: %s", options, ran.errors);
    return texts_in(ran.out);
}

static const char *typed_back(const char *command) {
    const Ran ran = run_commands(textf("set format jsonl; %s; set format table", command));
    CHECK(ran.succeeded && *ran.errors == '\0', "%s fails: %s", command, ran.errors);
    return texts_in(ran.out);
}

/* ---- Too many mappings ---- */

static void nested_matches_lead_to_the_largest(void **state) {
    static const char *const cases[][3] = {{"xQQQyQQ", "Q+", "QQQ QQ "},
                                           {"xQQQyQQ", "(?<q>Q+)", "QQQ QQ "},
                                           {"go /a/b/ on", "[a-b/]+", "/a/b/ "},
                                           {"go /a/b/ on", "(?:\\/|[ab])+", "/a/b/ "},
                                           {"x///y", "\\Q/\\E+", "/// "},
                                           {"x'''$`!y", "['$`!]+", "'''$`! "},
                                           {"x\t\t\ty", "\t+", "\\t\\t\\t "},
                                           {"xQQQy", "(?x) Q + # all of them", "QQQ "},
                                           {"xéééy", "é+", "ééé "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Ran ran = searched(cases[i][0], "", cases[i][1]);
        assert_string_equal(followed(cases[i][0], command_with(ran.errors, "longest(")),
                            cases[i][2]);
        assert_string_equal(
            texts_in(piped(cases[i][0], textf("--format jsonl %s", command_with(ran.errors, "-P ")))
                         .out),
            i == 1 ? "QQQ QQQ QQ QQ " : cases[i][2]);
    }
    const Ran own = piped("xQQQy", "-x 'anywhere(q{\"Q\"+}\n)'");
    assert_string_equal(followed("xQQQy", command_with(own.errors, "longest(")), "QQQ ");
    const Ran rematch = searched("xQQQy", "", "!q{Q+}");
    assert_int_equal(commands_in(rematch.errors).count, 1); /* PCRE would read it as text */
    assert_string_equal(followed("xQQQy", command_with(rematch.errors, "longest(")), "QQQ ");
}

static void nested_matches_in_a_session(void **state) {
    static const char *const commands[] = {"find /q+/i", "find \"Q\"+", "find e", "find n{e}",
                                           "list anywhere(n{e})"};
    output_of("doc \"xQQQyQQ\"; let e = /Q+/");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_string_equal(typed_back(command_with(run_commands(commands[i]).errors, "longest(")),
                            "QQQ QQ ");
    assert_string_equal(typed_back(command_with(run_commands("find /q+/i").errors, "each(pcre(")),
                        "QQQ QQ ");
    assert_string_equal(run_commands("parses e").errors, "");
}

/* On random regexes, the hinted `longest` lists what the oracle says that it should. */
static void the_hinted_longest_is_that_of_the_regex(void **state) {
    int hints = 0;
    for (int round = 0; round < MAX(rounds(120), 40); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *body = expr_new(
            (Expr){REPEAT, .min = 1, .max = -1, .count = 1, .parts = {random_formula(1, true)}});
        const Expr *capture = expr_new((Expr){CAPTURE, 1, .count = 1, .parts = {body}});
        const Doc doc = random_doc(8, true);
        const Ran ran = searched(doc_text(&doc), "", expr_regex(capture));
        if (strstr(ran.errors, "inside another") != NULL) {
            const Expr *longest =
                expr_new((Expr){LONGEST_OF, .count = 1, .parts = {expr_anywhere(capture)}});
            const char *options = textf("--count %s", command_with(ran.errors, "longest("));
            assert_int_equal(strtol(piped(doc_text(&doc), options).out, NULL, 10),
                             oracle_mappings(longest, &doc).count);
            hints++;
        }
        scratch_end(scratch);
    }
    assert_true(hints > 0);
}

/* ---- Mappings that go missing ---- */

static void a_second_round_is_warned_of_even_if_something_is_found(void **state) {
    static const char *const regexes[] = {"x(-(?<v>\\w))*;", "x(?:-(?<v>\\w)|\\+)+;",
                                          "x(?:-(?<v>\\w)){1,3};"};
    const char *input = "x-a;\nx-a-b;\n";
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        const Ran ran = searched(input, "--lines", regexes[i]);
        assert_true(ran.succeeded);
        CHECK_HAS(ran.errors, "warning: v can be assigned only once, so a second round of v kills");
        assert_string_equal(followed(input, textf("--lines %s", command_with(ran.errors, "-P "))),
                            "x-a; a x-a-b; b ");
    }
    CHECK_HAS(run_commands("doc \"x-a;\"; find /x(-(?<v>\\w))*;/").errors, "second round of v");
    CHECK_HAS(searched(input, "", "x-(?<v>a)(?:-(?<v>b))?;").errors, "assigns a variable twice");
    assert_string_equal(searched(input, "", "(?<v>a);|(?<v>b);").errors, "");
    assert_string_equal(searched(input, "", "x(-(?<v>\\w))?;").errors, "");
    assert_string_equal(run_commands("doc \"ab\"; list (x{\"a\"} | y{\"b\"})*").errors, "");
}

static void a_repeated_capture_is_respelt_in_its_own_notation(void **state) {
    static const char *const cases[][2] = {{"(?<n>\\d)+", "(?<n>\\d+)"},
                                           {"(?P<n>1|2){2,}", "(?P<n>(?:1|2){2,})"},
                                           {"!n{[12]}*", "!n{[12]*}"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_HAS(searched("a12b", "", textf("a%sb", cases[i][0])).errors,
                  textf("did you mean `%s`?", cases[i][1]));
        assert_string_equal(followed("a12b", textf("-e 'a%sb'", cases[i][1])), "12 ");
    }
}

static void plain_groups_lead_to_pcre(void **state) {
    const Ran ran = searched("size=12;", "", "size=(\\d+);");
    CHECK_HAS(ran.errors, "note: plain groups do not capture here");
    assert_string_equal(followed("size=12;", command_with(ran.errors, "-P ")), "size=12; 12 ");
    static const char *const without[] = {"size=(?:\\d+);", "[(s]ize=", "\\(?size", "(s)(?<n>i)"};
    for (size_t i = 0; i < COUNT_OF(without); i++)
        assert_string_equal(searched("size=12;", "", without[i]).errors, "");
    session->interactive = true;
    const char *errors = run_commands("doc \"size=12;\"; find /size=(\\d+);/").errors;
    assert_string_equal(typed_back(command_with(errors, "each(pcre(")), "size=12; 12 ");
}

/* ---- No mapping at all ---- */

static void nothing_found_leads_to_what_was_meant(void **state) {
    static const struct {
        const char *input, *options, *regex, *remark, *found;
    } cases[] = {
        {"k=1\nk=2\n", "", "^k=(?<v>\\d)$", "--lines", "1 2 "},
        {"k=1\n", "--count", "^k=(?<v>\\d)$", "--lines", "1 "},
        {"a\nb\n", "--lines", "a\\n(?<v>b)", "across lines", "b "},
        {"a\nb\nc\n", "", "^a$\\n^(?<v>b)$", "ends of each line", "b "},
        {"a cat, concat", "", "\\<cat\\>", "word edges", "cat "},
        {"x\ncat\n", "", "^\\<cat\\>", "word edges", "cat "},
        {"MKAAW", "", "K-x-{W}", "PROSITE", "KAA "},
        {"MCAACSH", "", "<M-C-x(2,4)-C-[ST]-H>.", "PROSITE", "MCAACSH "},
        {"id 7;", "", "\\\\d;", "doubled", "7; "},
        {"Foo", "", "/foo/gi", "slashes", "Foo "},
        {"from 10.0.0.1 port", "", "from <HOST>", "fail2ban", "from 10.0.0.1 10.0.0.1 "},
        {"user al;", "", "user <F-USER>\\w+</F-USER>", "fail2ban", "user al al "},
        {"foo (12)", "", "\\(foo\\|bar\\) ([0-9]\\+)", "grep or sed", "foo (12) foo "},
        {"id 42", "", "%d+", "Lua", "42 "},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const Ran ran = searched(cases[i].input, cases[i].options, cases[i].regex);
        assert_false(ran.succeeded);
        CHECK_HAS(ran.errors, cases[i].remark);
        assert_string_equal(followed(cases[i].input, command_with(ran.errors, "'")),
                            cases[i].found);
    }
}

static void foreign_syntax_is_named_even_where_it_would_find_nothing(void **state) {
    static const char *const cases[][2] = {{"id=%{INT:n}", "grok"},
                                           {"from <HOST>", "fail2ban"},
                                           {"\\<cat\\>", "word edges"},
                                           {"K-x-{W}", "PROSITE"}};
    output_of("doc \"zzz\"");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_HAS(searched("zzz", "", cases[i][0]).errors, cases[i][1]);
        CHECK_HAS(run_commands(textf("find /%s/", cases[i][0])).errors, cases[i][1]);
    }
    write_file("patterns", "INT [0-9]+\n", strlen("INT [0-9]+\n"));
    const Ran ran = searched("id=42\n", "--patterns patterns", "id=%{INT:n}");
    assert_string_equal(
        followed("id=42\n", textf("--patterns patterns %s", command_with(ran.errors, "--grok"))),
        "42 ");
    const char *errors =
        run_commands("doc \"id=42\"; set patterns \"patterns\"; find /id=%{INT:n}/").errors;
    assert_string_equal(typed_back(command_with(errors, "grok(")), "42 ");
}

static void a_pasted_regex_leads_to_pcre(void **state) {
    const char *input = "a/b=12";
    const Ran bare = piped(input, "-x '\\w/b=(?<n>\\d+)'");
    assert_string_equal(followed(input, command_with(bare.errors, "-P ")), "a/b=12 12 ");
    const Ran reset = searched(input, "", "=(?|(1)2|(3))");
    assert_string_equal(followed(input, command_with(reset.errors, "-P ")), "=12 1 ");
    const Ran in_quotes = piped(input, "-x '\"[0-9]+\"'");
    assert_string_equal(followed(input, command_with(in_quotes.errors, "-P ")), "12 ");
    static const char *const commands[][2] = {{"find \\w/b=(?<n>\\d+)", "a/b=12 12 "},
                                              {"find /=(?|(1)2|(3))/", "=12 1 "},
                                              {"find '/b=\\d+'", "/b=12 "}};
    output_of("doc \"a/b=12\"");
    for (size_t i = 0; i < COUNT_OF(commands); i++)
        assert_string_equal(typed_back(command_with(run_commands(commands[i][0]).errors, "pcre(")),
                            commands[i][1]);
    CHECK_HAS(run_commands("find b=%{INT:n}").errors, "list first(grok(/b=%{INT:n}/))");
    /* These were meant as captures, which PCRE would take for text. */
    assert_null(strstr(run_commands("find n{\\d+}").errors, "pcre"));
    assert_null(strstr(searched(input, "", "n{\\d+}").errors, "-P"));
}

static void an_honest_miss_is_silent(void **state) {
    static const char *const regexes[] = {"cat",  "^cat$",     "/var/log/", "(?<HOST>cat)", "A-B",
                                          "50%d", "\\(cat\\)", "a\\\\b",    "[\\<]cat",     "%{2}"};
    for (size_t i = 0; i < COUNT_OF(regexes); i++)
        assert_string_equal(searched("one dog\nvar/log\n", "", regexes[i]).errors, "");
}

static void a_whole_match_leads_to_a_search(void **state) {
    const Ran piped_in = piped("x'ab'", "-x '\"'\\''a\" n{\"b\"}'");
    assert_string_equal(followed("x'ab'", command_with(piped_in.errors, "anywhere(")), "b ");
    const Ran plain = piped("xab", "-x '\"ab\"'");
    assert_string_equal(followed("xab", command_with(plain.errors, "anywhere(")), "ab ");
    output_of("doc \"x=1;\\n\"");
    session->interactive = true;
    const char *errors = run_commands("list n{[0-9]}").errors;
    assert_string_equal(typed_back(command_with(errors, "find ")), "1 ");
    CHECK_HAS(output_of(command_with(errors, "why ")), "expected [0-9], found \"x\"");
    assert_string_equal(output_of(command_with(run_commands("count /\\d/").errors, "count ")),
                        "1\n");
    CHECK_HAS(output_of(command_with(run_commands("why /\\d/").errors, "why ")), "yes");
    CHECK_HAS(output_of(command_with(run_commands("find /=\\d,/").errors, "why ")),
              "expected \",\", found \";\"");
    assert_string_equal(typed_back(command_with(run_commands("find /(?<n>\\d);$/").errors, "set ")),
                        "1 ");
}

/* Only the start of a long input is tried, and a hint must not claim more than is known. */
static void a_long_input_gets_hints_too(void **state) {
    Buffer input = {0};
    put_repeated(&input, "filler filler filler\n", 20000);
    put(&input, "k=1\n");
    const Ran late = searched(buffer_text(&input), "", "^k=(?<v>\\d)$");
    assert_null(strstr(late.errors, "does match"));
    assert_string_equal(followed(buffer_text(&input), command_with(late.errors, "--lines")), "1 ");
    const Ran whole = piped(buffer_text(&input), "-x '\"k=\" v{.}'");
    assert_null(strstr(whole.errors, "does match"));
    assert_string_equal(followed(buffer_text(&input), command_with(whole.errors, "anywhere")),
                        "1 ");
    assert_string_equal(searched(buffer_text(&input), "--lines", "filler\\n$").errors, "");
}

static void a_search_is_not_told_to_search(void **state) {
    static const char *const searches[] = {"anywhere(x{\"zq\"})",
                                           ".* x{\"zq\"} .*",
                                           "anywhere(\"zq\") | anywhere(\"zz\")",
                                           "longest(anywhere(x{\"zq\"}))",
                                           "anywhere(det(\"zq\"))",
                                           "det(anywhere(\"zq\"))",
                                           "join(anywhere(\"zq\"), anywhere(\"zz\"))",
                                           "project(anywhere(x{.} \"zq\"), x)",
                                           "multi(anywhere(x{\"zq\"}))",
                                           "same(anywhere(x{.} y{.} \"zq\"), x, y)",
                                           "anywhere(rule(x & x: \"zq\"))"};
    Buffer input = {0};
    put_repeated(&input, "filler filler filler\n", 20000);
    for (size_t i = 0; i < COUNT_OF(searches); i++) {
        const Ran ran = piped(buffer_text(&input), textf("-x %s", shell_word(searches[i])));
        CHECK(*ran.errors == '\0', "%s gets: %s", searches[i], ran.errors);
    }
    CHECK_HAS(piped(buffer_text(&input), "-x 'longest(x{\"zq\"} .*)'").errors,
              "must match the whole");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(nested_matches_lead_to_the_largest),
        TEST(nested_matches_in_a_session),
        TEST(the_hinted_longest_is_that_of_the_regex),
        TEST(a_second_round_is_warned_of_even_if_something_is_found),
        TEST(a_repeated_capture_is_respelt_in_its_own_notation),
        TEST(plain_groups_lead_to_pcre),
        TEST(nothing_found_leads_to_what_was_meant),
        TEST(foreign_syntax_is_named_even_where_it_would_find_nothing),
        TEST(a_pasted_regex_leads_to_pcre),
        TEST(an_honest_miss_is_silent),
        TEST(a_whole_match_leads_to_a_search),
        TEST(a_long_input_gets_hints_too),
        TEST(a_search_is_not_told_to_search)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
