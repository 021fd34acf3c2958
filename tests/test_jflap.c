/* JFLAP's files, in both schemas and both directions. */
#include "support/harness.h"
#include "support/languages.h"

#include <stdlib.h>

static void put_file(const char *path, const char *text) {
    write_file(path, text, strlen(text));
}

/* A .jff file with two states, of which s is initial and t final, and whatever else is given. */
static const char *jff_with(const char *more) {
    return textf("<?xml version=\"1.0\"?>\n<structure><type>fa</type><automaton>\n"
                 "<state id=\"7\" name=\"s\"><initial/></state>\n"
                 "<state id=\"3\" name=\"t\"><label>x</label><final/></state>\n"
                 "%s</automaton></structure>",
                 more);
}

static const char *reading(const char *read) {
    return jff_with(textf("<transition><from>7</from><to> 3 </to>%s</transition>", read));
}

static Ran imported(const char *text) {
    put_file("a.jff", text);
    return run_commands("words import(\"a.jff\")");
}

static void round_trips_keep_words_and_states(void **state) {
    output_of("set alphabet \"abc\"");
    for (int round = 0; round < rounds(100); round++) {
        const Scratch scratch = scratch_begin();
        const bool is_machine = round % 4 < 2;
        const Expr *expr = random_nfa();
        if (!is_machine)
            expr = expr_new((Expr){PROJECT, .count = 1, .parts = {random_formula(3, true)}});
        const char *file = round % 2 == 0 ? "a.jff" : "a.jflap";
        output_of(textf("draw %s > \"%s\"", expr_text(expr), file));
        const Spanner *back = spanner_of(textf("import(\"%s\")", file));
        Engine *engine = engine_new(spanner_compiled(back), (EngineOptions){0});
        const Docs docs = all_docs("abc", 3);
        EACH (doc, docs) {
            const Maps expected = oracle_mappings(expr, doc);
            check_engine(engine, doc, &expected, read_file(file));
        }
        if (is_machine)
            assert_int_equal(back->automaton->state_count,
                             __builtin_popcount((unsigned)machine_states(expr)));
        scratch_end(scratch);
    }
}

static void odd_names_and_letters_stay_text(void **state) {
    output_of("let a = automaton(start \"<p \\\"&'\\t\"; final \"é\\n\"\n"
              "  \"<p \\\"&'\\t\" -> \"é\\n\" : \"<\", \"&\", \" \", \"\\n\", \"\\r\", \"\\t\", "
              "\"[\", \"λ\", \"😀\")");
    static const char *const files[] = {"a.jff", "a.jflap"};
    for (size_t i = 0; i < COUNT_OF(files); i++) {
        output_of(textf("draw a > \"%s\"", files[i]));
        assert_string_equal(output_of(textf("print import(\"%s\")", files[i])),
                            output_of("print a"));
    }
}

static void labels_are_read_as_jflap_reads_them(void **state) {
    assert_string_equal(imported(reading("<read/>")).out, "\"\"\n");
    assert_string_equal(imported(reading("")).out, "\"\"\n");
    assert_string_equal(imported(reading("<read>go</read>")).out, "\"go\"\n");
    assert_string_equal(imported(reading("<read>[1-3]</read>")).out, "\"1\"\n\"2\"\n\"3\"\n");
    assert_string_equal(imported(reading("<read><![CDATA[<]]>&#233;</read>")).out, "\"<é\"\n");
    const Ran trap = imported(reading("<read>a,b</read>"));
    assert_string_equal(trap.out, "\"a,b\"\n");
    CHECK_HAS(trap.errors, "a.jff:5: the label \"a,b\" is read letter by letter");
}

static void old_and_sloppy_files_are_read(void **state) {
    put_file("a.xml",
             "<structure><type>fa</type><state id=\"0\"><initial/></state>"
             "<state id=\"1\" name=\"q0\"><final/></state><note><text>hi</text></note>"
             "<transition><from>0</from><to>1</to><read>a</read></transition></structure>");
    const Ran ran = run_commands("print import(\"a.xml\")");
    assert_string_equal(ran.out, "automaton(start q0; final q0_2\n  q0 -> q0_2 : \"a\")\n");
    CHECK_HAS(ran.errors, "two states called \"q0\"");
    assert_string_equal(imported(reading("<read>\xE9</read>")).out, "\"é\"\n");
}

static void states_keep_the_order_of_the_file(void **state) {
    put_file("a.jff", jff_with("<state id=\"1\" name=\"u\"/>"
                               "<transition><from>7</from><to>1</to><read>a</read></transition>"));
    CHECK_HAS(output_of("show import(\"a.jff\")"), "a → u\n  t      final\n  u\n");
}

static void an_import_survives_saving(void **state) {
    put_file("a.jff", jff_with("<state id=\"1\" name=\"alone\"/>"
                               "<transition><from>7</from><to>3</to><read>go</read></transition>"));
    const char *table = output_of("let a = import(\"a.jff\"); show a; save \"s\"");
    CHECK_HAS(table, "alone");
    put_file("a.jff", "");
    const char *again = output_of("unlet a; source \"s\"; show a");
    assert_int_equal(strlen(again), strlen(table));
    CHECK_HAS(again, "alone");
}

static void other_machines_are_refused_by_name(void **state) {
    static const char *const cases[][2] = {
        {"pda", "a pushdown automaton"}, {"turing", "a Turing machine"},
        {"mealy", "a Mealy machine"},    {"moore", "a Moore machine"},
        {"grammar", "a grammar"},        {"re", "textbook("},
        {"novel", "(type \"novel\")"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        CHECK_HAS(imported(textf("<structure><type>%s</type></structure>", cases[i][0])).errors,
                  cases[i][1]);
        CHECK_HAS(
            imported(textf("<structure type=\"editor_panel\"><structure type=\"transition_graph\">"
                           "<structure type=\"%s\"/></structure></structure>",
                           cases[i][0]))
                .errors,
            cases[i][1]);
    }
}

static void broken_files_are_refused_with_their_line(void **state) {
    const char *const cases[][2] = {
        {jff_with("<state id=\"3\"/>"), "a.jff:5: two states have the id \"3\""},
        {jff_with("<state id=\"4\"><initial/></state>"), "one start state"},
        {jff_with("<state/>"), "a.jff:5: this <state> does not say"},
        {jff_with("<transition><from>7</from><to>9</to></transition>"),
         "no state has the id \"9\""},
        {jff_with("<transition><to>3</to></transition>"), "this <transition> does not say"},
        {jff_with("<state>"), "a.jff:5:10: this is not well-formed XML: mismatched tag"},
        {"<structure><type>fa</type>", "it ends too early"},
        {"<structure><type>fa</type></structure>", "no initial state"},
        {"<structure type=\"editor_panel\"/>", "what type of machine"},
        {"<svg/>", "no JFLAP file"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_HAS(imported(cases[i][0]).errors, cases[i][1]);
    Buffer deep = {0};
    put_repeated(&deep, "<structure type=\"editor_panel\">", 20000);
    put_repeated(&deep, "</structure>", 20000);
    CHECK_HAS(imported(buffer_text(&deep)).errors, "what type of machine");
}

static void no_entity_is_read(void **state) {
    put_file("other.txt", "hidden");
    const char *body = strchr(reading("<read>&e;</read>"), '\n');
    const Ran ran =
        imported(textf("<!DOCTYPE structure [<!ENTITY e SYSTEM \"other.txt\">]>%s", body));
    CHECK_HAS(ran.errors, "<!DOCTYPE");
    assert_string_equal(ran.out, "");
    CHECK_HAS(imported(body).errors, "undefined entity");
}

static void what_jflap_cannot_hold_is_refused(void **state) {
    put_file("a.jff", "kept");
    CHECK_HAS(run_commands("draw x{\"a\"} > \"a.jff\"").errors, "JFLAP has no variables");
    CHECK_HAS(run_commands("draw .* > \"a.jff\"").errors, "set alphabet");
    CHECK_HAS(run_commands("draw \"\\x01\" > \"a.jff\"").errors, "cannot hold the letter");
    CHECK_HAS(run_commands("steps det(\"a\"); draw > \"a.jff\"").errors, "cannot hold a step");
    CHECK_HAS(run_commands("doc \"a\"; trellis \"a\" > \"a.jff\"").errors, ".jff");
    assert_string_equal(read_file("a.jff"), "kept");
}

static void the_stored_samples_open(void **state) {
    static const char *const files[] = {"format-1.jff", "format-1.jflap"};
    for (size_t i = 0; i < COUNT_OF(files); i++)
        CHECK_HAS(output_of(textf("equiv import(\"%s/tests/fixtures/%s\"), [ab]* \"ab\"",
                                  getenv("SOURCE_DIR"), files[i])),
                  "yes");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(round_trips_keep_words_and_states),
                                       TEST(odd_names_and_letters_stay_text),
                                       TEST(labels_are_read_as_jflap_reads_them),
                                       TEST(old_and_sloppy_files_are_read),
                                       TEST(states_keep_the_order_of_the_file),
                                       TEST(an_import_survives_saving),
                                       TEST(other_machines_are_refused_by_name),
                                       TEST(broken_files_are_refused_with_their_line),
                                       TEST(no_entity_is_read),
                                       TEST(what_jflap_cannot_hold_is_refused),
                                       TEST(the_stored_samples_open)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
