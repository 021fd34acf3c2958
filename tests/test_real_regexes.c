/* What surrounds other engines' regexes: grok and its files, refusals, free names, and printing,
 * copying and saving. test_dialect_syntax.c has the regexes themselves. */
#include "support/harness.h"
#include "support/peers.h"

#include "syntax/copy.h"
#include "syntax/dialect.h"
#include "syntax/parser.h"
#include "syntax/printer.h"
#include "syntax/regex.h"
#include "text/spelling.h"

#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

static void write_text(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

static const char *errors_of(const char *commands) {
    const Ran ran = run_commands(commands);
    CHECK(!ran.succeeded, "%.300s does not fail", commands);
    return ran.errors;
}

/* The texts of the one mapping that an expression has, as in "k=a v=1". */
static const char *fields_of(const char *expression, const char *document) {
    const char *rows =
        output_of(textf("set format csv; doc %s; list %s", quoted(document), expression));
    Names cells = {0};
    for (const char *at = rows; *at != '\0'; at += strcspn(at, ",\n") + 1)
        PUSH(cells, text_copy(at, strcspn(at, ",\n")));
    const size_t columns = cells.count / 2;
    CHECK(columns > 0 && text_equal(strchr(strchr(rows, '\n') + 1, '\n'), "\n"), "%s gives\n%s",
          expression, rows);
    Names fields = {0};
    for (size_t i = 0; i < columns; i += 3)
        PUSH(fields, textf("%s=%s", cells.at[i], cells.at[columns + i]));
    return text_join(fields.at, fields.count, " ");
}

/* The text that an error points at. */
static const char *blamed_in(const char *expression) {
    Fault fault;
    CHECK(try_spanner(expression, &fault) == NULL, "%s is accepted", expression);
    assert_non_null(fault.where.source);
    assert_string_equal(fault.where.source->text, expression);
    return range_text(fault.where);
}

/* ---- Grok ---- */

static void use_small_library(void) {
    write_text("small",
               "# numbers\nINT [+-]?[0-9]+\nWORD \\b\\w+\\b\nPAIR %{WORD:key}=%{INT:value}\n"
               "PATH (/\\w+)+\nBAD x%{WORSE}\nWORSE a[z-a]\nLOST %{NOWHERE}\n"
               "PING a%{PONG}?\nPONG b%{PING}\n");
    output_of("set patterns \"small\"");
}

static void grok_expands_macros(void **state) {
    use_small_library();
    assert_string_equal(fields_of("first(grok('%{PAIR} %{INT:[a][b.c]:int}'))", "é=-1 20"),
                        "key=é value=-1 [a][b.c]=20");
    assert_string_equal(fields_of("first(grok('%{INT:n}x|%{WORD:n}'))", "ab"), "n=ab");
    assert_string_equal(fields_of("first(grok(/%{INT:n}%{WORD}?%/))", "5%"), "n=5");
    assert_string_equal(fields_of("first(grok('%{INT:n}', 'INT [a-f]+'))", "12 cafe"), "n=cafe");
    /* The brackets of a definition do not capture; the user's do. */
    assert_string_equal(fields_of("first(grok('%{PATH}'))", "in /a/b"), "match=/a/b");
    assert_string_equal(fields_of("first(grok('%{PATH} (.)'))", "in /a/b c"), "_1=c");
    CHECK_HAS(run_commands("print grok('%{INT:n')").errors, "%{INT is read as letters");
}

static void pattern_files_are_read_as_people_save_them(void **state) {
    mkdir("folder", 0777);
    mkdir("folder/inner", 0777);
    write_text("folder/b",
               "\xEF\xBB\xBF"
               "A b\r\n\r\n  # A comment\r\n\tTAB\t \tt\r\nALONE\r\nSPACED s \r\nLAST l");
    write_text("folder/a", "A a\nB first\nB second\nLATIN caf\xE9\n");
    write_text("folder/.swap", "A hidden\n");
    write_text("folder/inner/c", "A inner\n");
    write_file("wide", "\xFF\xFEW\0 \0w\0\n\0B\0 \0!\0", 16);
    output_of("set patterns \"folder\"");
    assert_string_equal(fields_of("first(grok('%{A:a}%{TAB}%{SPACED:s}%{LAST}%{B:b}%{LATIN:l}'))",
                                  "bts lsecondcafé"),
                        "a=b s=s  b=second l=café");
    CHECK_HAS(errors_of("print grok('%{ALONE}')"), "such as /");
    output_of("set encoding \"ISO-8859-7\"");
    assert_string_equal(fields_of("first(grok('%{LATIN:l}'))", "cafι"), "l=cafι");
    output_of("set encoding auto; set patterns \"folder:wide\"");
    assert_string_equal(fields_of("first(grok('%{A}%{W:w}%{B:b}'))", "bw!"), "w=w b=!");
    write_text("wide", "W changed\n");
    assert_string_equal(fields_of("first(grok('%{W:w}'))", "changed"), "w=changed");
    CHECK_HAS(errors_of("set patterns \"folder:nothing\""), "nothing: No such file");
    assert_string_equal(fields_of("first(grok('%{W:w}'))", "changed"), "w=changed");
}

static void grok_errors_point_at_what_was_written(void **state) {
    const char *without_library = errors_of("print grok('%{IP:client}')");
    CHECK_HAS(without_library, "logstash-patterns-core");
    CHECK_HAS(without_library, "/usr/share/grok/patterns");
    use_small_library();
    CHECK_HAS(errors_of("print grok('%{WROD}')"), "did you mean `WORD`?");
    CHECK_HAS(errors_of("print grok('%{int}')"), "did you mean `INT`?");
    assert_string_equal(blamed_in("grok(\"\\\\d\\t%{WROD:w}\")"), "WROD");
    assert_string_equal(blamed_in("grok('%{INT}[z-a]')"), "z-a");
    assert_string_equal(blamed_in("grok('%{INT} %{BAD:b} c')"), "%{BAD:b}");
    const char *inner = errors_of("print grok('%{BAD}')");
    CHECK_HAS(inner, "runs backwards, in the macro BAD › WORSE");
    CHECK_HAS(inner, "small:7 has: …z-a]");
    CHECK_HAS(errors_of("print grok('%{LOST}')"), "`NOWHERE`, in the macro LOST");
    CHECK_HAS(errors_of("print grok('%{PING}')"),
              "`PING` is defined through itself, in the macro PING › PONG");
    CHECK_HAS(errors_of("print grok('%{INT:@line}')"), "@line is a column");
}

static void limits_cover_expanded_macros(void **state) {
    Buffer doubling = {0};
    Buffer chain = {0};
    Buffer brackets = {0};
    for (int i = 0; i < 3000; i++) {
        putf(&doubling, "M%d %%{M%d}%%{M%d}\n", i % 64, i % 64 + 1, i % 64 + 1);
        putf(&chain, "M%d %%{M%d}\n", i, i + 1);
        putf(&brackets, "M%d (((%%{M%d})))\n", i % 600, i % 600 + 1);
    }
    write_text("doubling", textf("%sM64 a\n", buffer_text(&doubling)));
    write_text("chain", textf("%sM3000 a\n", buffer_text(&chain)));
    write_text("brackets", textf("%sM600 a\n", buffer_text(&brackets)));
    CHECK_HAS(errors_of("set patterns \"doubling\"; print grok('%{M0}')"), "is longer than");
    CHECK_HAS(errors_of("set patterns \"chain\"; print grok('%{M0}')"), "more than 2000 deep");
    CHECK_HAS(errors_of("set patterns \"brackets\"; print grok('%{M0}')"), "more than 2000 deep");
}

static const Node *first_letters(const Node *node, Letter letter) {
    if (node->kind == NODE_LETTERS)
        return charset_single(node->letters) == letter ? node : NULL;
    const Node *found = NULL;
    for (uint32_t i = 0; i < node->count && found == NULL; i++)
        found = first_letters(node->children[i], letter);
    return found;
}

static void nodes_know_their_macros(void **state) {
    use_small_library();
    const Node *typed = spanner_of("\"a\"   grok(\"\\t<%{PAIR}>\")")->formula;
    const Node *const versions[] = {typed, formula_copy(typed)};
    for (size_t i = 0; i < COUNT_OF(versions); i++) {
        assert_string_equal(range_text(first_letters(versions[i], '\t')->range), "\\t");
        assert_null(node_macro_path(first_letters(versions[i], '>')));
        const Node *value = node_find_capture(versions[i], "value");
        assert_string_equal(range_text(value->range), "%{PAIR}");
        assert_string_equal(range_text(value->macro->range), "%{INT:value}");
        assert_string_equal(node_macro_path(value), "PAIR");
        const Node *digits = node_body(value)->children[1];
        assert_string_equal(node_macro_path(digits), "PAIR › INT");
        assert_string_equal(range_text(digits->macro->range), "[0-9]+");
    }
}

static void explanations_name_the_macro(void **state) {
    use_small_library();
    output_of("doc \"<a=x>\"; let g = grok('<%{PAIR}>')");
    CHECK_HAS(output_of("why ruby('<a\\w|<a\\s')"), "expected \\w or \\s,");
    CHECK_HAS(output_of("why ruby('<a[\\w]|<a[\\s]')"), "[\\p{Word}] or [\\p{Space}]");
    CHECK_HAS(output_of("why first(g)"), "inside    PAIR › INT");
    assert_null(strstr(output_of("debug g"), "inside"));
    CHECK_HAS(output_of("step"), "inside    PAIR › WORD");
    output_of("draw > \"g.svg\"");
    CHECK_HAS(read_file("g.svg"), "inside PAIR › WORD");
    output_of("trace g > \"g.html\"");
    CHECK_HAS(read_file("g.html"), "\"macros\":[\"PAIR › WORD\"]");
    CHECK_HAS(output_of("doc \"<a=1>\"; run g; step 2"), "inside    PAIR");
}

static void saved_and_printed_grok_needs_no_library(void **state) {
    use_small_library();
    output_of("let pair = first(grok('%{PAIR}' # with a comment\n)); let own = grok(/%{INT:n}'/)");
    const char *printed = output_of("print own");
    output_of("save \"saved\"; set patterns \"\"; unlet pair; unlet own; source \"saved\"");
    assert_string_equal(fields_of("first(grok('%{WORD:w}'))", "a"), "w=a");
    unlink("small");
    const Ran ran = run_commands("unlet pair; unlet own; set lines on; source \"saved\"");
    assert_true(ran.succeeded);
    CHECK_HAS(ran.errors, "small");
    assert_false(session->settings.lines);
    assert_string_equal(fields_of("pair", "a=1"), "key=a value=1");
    assert_string_equal(fields_of(printed, "12'"), "n=12");
}

static void a_stored_session_with_grok_opens(void **state) {
    output_of(textf("source \"%s/tests/fixtures/format-1-grok.span\"", getenv("SOURCE_DIR")));
    assert_string_equal(fields_of("pair", "n=-12"), "[a][key]=n value=-12");
    assert_string_equal(fields_of("key", "n=-12"), "[a][key]=n");
    assert_string_equal(fields_of("first(lazy)", "aac aab"), "x=aa");
}

/* ---- Refusals ---- */

static void what_is_not_regular_is_refused_by_name(void **state) {
    static const char *const cases[][3] = {
        {"pcre('(a)\\1')", "\\1", "back-reference"},
        {"pcre('(?<n>a)\\k{n}')", "\\k", "back-reference"},
        {"pcre('(?P<n>a)(?P=n)')", "(?P=", "back-reference"},
        {"pcre('a(?R)?')", "(?R)", "recursion"},
        {"pcre('(a)(?-1)')", "(?-1", "recursion"},
        {"pcre('(a)?(?(1)b)')", "(?(", "conditional"},
        {"pcre('a(*SKIP)(*F)|b')", "(*SKIP", "verb"},
        {"pcre('a\\Kb')", "\\K", "(?<=key=)"},
        {"pcre('(?<=(a))b')", "(a)", "capture inside a look-behind"},
        {"pcre('(?Rm)a')", "R", "unknown flag"},
        {"pcre('[[.a.]]')", "[.a.]", "collating"},
        {"pcre('[\\w-.]')", "\\w-", "write \\-"},
        {"pcre(\"\\t(\")", "(", "never closed"},
        {"ruby('(?<n>a)\\k<n>')", "\\k<", "back-reference"},
        {"ruby('(?<n>a\\g<n>?)')", "\\g<", "recursion"},
        {"ruby('(?~a)')", "(?~", "absent group"},
        {"ruby('(?s).')", "s", "m for a dot"},
        {"ruby('caf\\xE9')", "\\xE9", "\\u00E9"},
        {"pcre(x{.})", "x", "pcre('a+')"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        assert_string_equal(blamed_in(cases[i][0]), cases[i][1]);
        CHECK_HAS(errors_of(textf("print %s", cases[i][0])), cases[i][2]);
    }
}

static void a_bare_slash_gets_its_advice(void **state) {
    static const char *const regexes[] = {"GET /\\w+", "a/b",       "\\d+/\\d+", "https?://(?<h>.)",
                                          "(a)/ b",    "(?<d>.)/1", "a/[0-9]",   "a/(?:b)",
                                          "a/-",       "a/(\\w)",   "1/2/3"};
    static const char *const frames[] = {"find /%s/", "list longest(anywhere(/%s/))",
                                         "list pcre(/%s/)"};
    for (size_t i = 0; i < COUNT_OF(regexes); i++)
        for (size_t k = 0; k < COUNT_OF(frames); k++) {
            const char *errors = run_commands(textf(frames[k], regexes[i])).errors;
            CHECK_HAS(errors, "write \\/ for a slash");
        }
}

/* ---- spanlab's own regexes ---- */

static void own_regexes_know_more_of_unicode(void **state) {
    static const char *const cases[][3] = {
        /* the regex, a document that it matches, and one that it does not */
        {"\\p{Latn}", "é", "ж"},           {"\\p{sc=Grek}", "Ω", "a"},
        {"\\p{scx=Katakana}", "ー", "あ"}, {"\\p{Script_Extensions=Hira}", "ー", "ア"},
        {"\\p{Katakana}", "ア", "ー"},     {"\\p{Emoji}", "😀", "a"},
        {"\\p{Space}", "\\t", "a"},        {"(?xx)[a - c ]", "b", " "}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        assert_string_equal(output_of(textf("doc \"%s\"; count /%s/; doc \"%s\"; count /%s/",
                                            cases[i][1], cases[i][0], cases[i][2], cases[i][0])),
                            "1\n0\n");
}

/* PCRE2 itself has no such flag, so it cannot be the oracle here. */
static void flag_u_in_pcre_is_ucp(void **state) {
    static const char *const classes[] = {"[[:alpha:]]", "[[:lower:]]", "\\w"};
    output_of("doc \"é\"");
    for (size_t i = 0; i < COUNT_OF(classes); i++) {
        assert_string_equal(output_of(textf("count pcre(/%s/)", classes[i])), "0\n");
        assert_string_equal(output_of(textf("count pcre(/(?u)%s/)", classes[i])), "1\n");
        assert_string_equal(output_of(textf("count pcre(/%s/u)", classes[i])), "1\n");
    }
}

static void free_names_stand_wherever_a_variable_does(void **state) {
    static const char *const names[] = {"[http][version]", "a b", "1",  "é", "a`b", "a/b;(",
                                        "\"'\\",           "#,{", "⊢x", "ε", "=x",  "&amp;<"};
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *name = name_text(names[i]);
        output_of(textf("doc \"ab\"; let e = /(?P<%s>a+?)(?<y>b)/", names[i]));
        assert_string_equal(variable_name(spanner_of("e")->variables, 0), names[i]);
        const char *const equals[] = {textf("%s{\"a\"+} y{\"b\"}", name),
                                      textf("rule(%s y & %s: \"a\"+ & y: \"b\")", name, name),
                                      textf("rename(rename(e, %s, x), x, %s)", name, name),
                                      textf("join(project(e, %s), project(e, y))", name),
                                      output_of("print e"),
                                      output_of("print min(e)"),
                                      output_of("print extended(e)"),
                                      output_of("print stack(e)"),
                                      output_of("print trees(e)"),
                                      output_of("print algebra(e)"),
                                      "import(\"e.dot\")",
                                      "import(\"rule.dot\")"};
        output_of("dot min(e) > \"e.dot\"; dot trees(e) > \"rule.dot\"");
        for (size_t k = 0; k < COUNT_OF(equals); k++) {
            output_of(textf("assert equiv e, (%s)", equals[k]));
            CHECK(!session->assertion_failed, "%s differs", equals[k]);
        }
        output_of(textf("assert eval e, %s=(1,2); assert not eval e, %s=_", name, name));
        assert_false(session->assertion_failed);
        output_of(textf("debug e; break close %s; continue", name));
    }
    CHECK_HAS(errors_of("eval e, [a]=(1,2)"), "in backquotes");
    CHECK_HAS(errors_of("eval e, a.b=(1,2)"), "in backquotes");
    CHECK_HAS(errors_of("print project(e, a-b)"), "in backquotes");
    CHECK_HAS(errors_of("print project(e, [a][b])"), "in backquotes");
    CHECK_HAS(errors_of("print /(?<@file>a)/"), "@file is a column");
    CHECK_HAS(errors_of("print `a>b`{.}"), "cannot hold `>`");
    CHECK_HAS(errors_of("print pcre(\"(?<a\\tb>.)\")"), "control letter U+0009");
    CHECK_HAS(errors_of("print `a{.}"), "backquote is not closed");
}

/* ---- Printing and copying ---- */

/* Every part of a copy lies in its parent's text, and a letter's text reads back as that letter. */
static void check_places(const Node *node) {
    for (uint32_t i = 0; i < node->count; i++) {
        const Range own = node->children[i]->range;
        CHECK(own.source == node->range.source && own.begin >= node->range.begin &&
                  own.end <= node->range.end,
              "%s is not within %s", range_text(own), range_text(node->range));
        check_places(node->children[i]);
    }
    if (node->kind == NODE_LETTERS && charset_single(node->letters) == 'a')
        assert_non_null(strchr(range_text(node->range), 'a'));
}

static void order_and_look_around_survive_printing(void **state) {
    for (int round = 0; round < rounds(2000); round++) {
        const Scratch scratch = scratch_begin();
        const char *regex = random_real_regex(3);
        const Node *original = parse_regex(source_new(NULL, regex, strlen(regex), 1));
        const Node *copy = formula_copy(original);
        const char *printed = node_text(original);
        assert_string_equal(copy->range.source->text, printed);
        check_places(copy);
        CHECK(node_equal(copy, formula_copy(parse_printed(printed))), "/%s/ prints as %s", regex,
              printed);
        scratch_end(scratch);
    }
    assert_string_equal(output_of("print /x(?<n>a+?)(?!b|\\/)c*+/"),
                        "\"x\" n{/a+?/} /(?!b|\\/)/ /(?>c*)/\n");
}

static void any_text_can_be_quoted_as_a_regex(void **state) {
    static const char *const pieces[] = {"'",  "\"", "/", "\\/", "[/]", "\\\\",
                                         "\n", ";",  "#", "\\(", "é"};
    for (int round = 0; round < rounds(300); round++) {
        Buffer regex = {0};
        for (int count = below(5); count > 0; count--)
            put(&regex, pieces[below(COUNT_OF(pieces))]);
        const Source *source = source_new(NULL, buffer_text(&regex), regex.count, 1);
        const char *call = dialect_call_text(NOTATION_PCRE, source->text);
        assert_string_equal(output_of(textf("print %s; echo \"]/\"", call)),
                            textf("%s\n]/\n", call));
        assert_true(node_equal(spanner_of(call)->formula,
                               parse_dialect(source, NOTATION_PCRE, (GrokFiles){0})));
    }
}

/* Definitions can build a formula with more brackets than one expression may have. */
static void deep_formulas_are_copied_and_read_back(void **state) {
    Buffer commands = {0};
    put(&commands, "let e = x{\"a\"}\n");
    put_repeated(&commands, "let e = (\"b\" (e | \"c\"))?\n", 1100);
    output_of(buffer_text(&commands));
    CHECK_HAS(output_of("print seq(e)"), "x{\"a\"}");
    assert_string_equal(output_of("doc \"bbc\"; count seq(e); count formula(e)"), "1\n1\n");
    CHECK_HAS(output_of("doc \"bbd\"; why e"), "found \"d\"");
    output_of("debug e; step");
    output_of("let s = seq(e); save \"saved\"; unlet s; source \"saved\"; count s");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(grok_expands_macros),
                                       TEST(pattern_files_are_read_as_people_save_them),
                                       TEST(grok_errors_point_at_what_was_written),
                                       TEST(limits_cover_expanded_macros),
                                       TEST(nodes_know_their_macros),
                                       TEST(explanations_name_the_macro),
                                       TEST(saved_and_printed_grok_needs_no_library),
                                       TEST(a_stored_session_with_grok_opens),
                                       TEST(what_is_not_regular_is_refused_by_name),
                                       TEST(a_bare_slash_gets_its_advice),
                                       TEST(own_regexes_know_more_of_unicode),
                                       TEST(flag_u_in_pcre_is_ucp),
                                       TEST(free_names_stand_wherever_a_variable_does),
                                       TEST(order_and_look_around_survive_printing),
                                       TEST(any_text_can_be_quoted_as_a_regex),
                                       TEST(deep_formulas_are_copied_and_read_back)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
