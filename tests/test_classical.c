/* A course's operations and questions agree with their definitions, under any alphabet. */
#include "support/harness.h"
#include "support/languages.h"

#include "interpreter/help.h"
#include "session/synonyms.h"
#include "syntax/textbook.h"

static Docs some_docs(bool rich) {
    Docs docs = all_docs("ab", 2);
    for (int i = 0; i < 4; i++)
        PUSH(docs, random_doc(3, rich));
    return docs;
}

static Engine *engine_for(const char *expression) {
    return engine_new(spanner_compiled(spanner_of(expression)), (EngineOptions){0});
}

/* Of every kind in turn; `rich` ones have assertions and odd letters. */
static const Expr *random_operand(int round, bool *rich) {
    *rich = round % 5 == 0;
    switch (round % 5) {
    case 0:
        return random_formula(3, true);
    case 1:
        return random_nfa();
    case 2:
        return random_dfa();
    default:
        return random_spanner(round % 5 == 4);
    }
}

static bool answer_of(const char *question) {
    return text_starts_with(output_of(question), "yes");
}

/* Those that the spanner has, as a mask of the oracle's. */
static int variables_of(const char *expression) {
    const Variables *variables = spanner_of(expression)->variables;
    int mask = 0;
    for (int var = 0; var < VARS; var++)
        if (variables_find(variables, var_names[var]) != NO_VAR)
            mask |= 1 << var;
    return mask;
}

static void complement_has_the_other_mappings(void **state) {
    for (int round = 0; round < rounds(200); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *expr = random_operand(round, &rich);
        const bool restricted = round % 2 == 0;
        output_of(restricted ? "set alphabet \"ab\"" : "set alphabet all");
        const char *call = textf("complement(%s)", expr_text(expr));
        Engine *engine = engine_for(call);
        const int variables = variables_of(expr_text(expr));
        assert_int_equal(variables_of(call), variables);
        const Docs docs = some_docs(rich);
        EACH (doc, docs) {
            const bool counts = !restricted || doc_is_over(doc, "ab");
            const Maps expected = counts ? oracle_complement(expr, variables, doc) : (Maps){0};
            check_engine(engine, doc, &expected, call);
        }
        scratch_end(scratch);
    }
}

static void intersect_has_the_common_mappings(void **state) {
    size_t found = 0;
    for (int round = 0; round < rounds(250); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *left = random_operand(round, &rich);
        const Expr *right = random_operand(round, &rich);
        if (round % 5 >= 3) { /* unrelated spanners have little in common */
            const Expr *shared = random_spanner(0);
            left = expr_new((Expr){ALT, .count = 2, .parts = {left, shared}});
            right = expr_new((Expr){ALT, .count = 2, .parts = {shared, right}});
        }
        const char *call = textf("intersect(%s, %s%s)", expr_text(left), expr_text(right),
                                 round % 3 == 0 ? textf(", %s", expr_text(left)) : "");
        Engine *engine = engine_for(call);
        Engine *printed = engine_for(spanner_text(spanner_of(call)));
        const Docs docs = some_docs(rich);
        EACH (doc, docs) {
            const Maps expected = oracle_intersection(left, right, doc);
            check_engine(engine, doc, &expected, call);
            check_engine(printed, doc, &expected, call);
            found += expected.count;
        }
        scratch_end(scratch);
    }
    assert_true(found > (size_t)rounds(250));
}

static void reverse_mirrors_the_spans(void **state) {
    for (int round = 0; round < rounds(300); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *expr = random_operand(round, &rich);
        if (round % 10 == 9)
            expr = random_ordered_formula(3, false);
        /* An automaton with assertions takes another way than its formula does. */
        const char *call =
            textf(round % 10 == 0 ? "reverse(thompson(%s))" : "reverse(%s)", expr_text(expr));
        Engine *engine = engine_for(call);
        const Docs docs = some_docs(rich);
        EACH (doc, docs) {
            const Maps expected = oracle_reverse(expr, doc);
            check_engine(engine, doc, &expected, call);
        }
        scratch_end(scratch);
    }
}

static void complete_adds_only_a_sink(void **state) {
    output_of("set alphabet \"abc\"");
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *expr = random_operand(round, &rich);
        const char *call = textf("complete(%s)", expr_text(expr));
        CHECK(answer_of(textf("is complete %s", call)), "%s is not complete", call);
        CHECK(answer_of(textf("is minimal complete(min(%s))", expr_text(expr))),
              "the completed min of %s is not minimal", expr_text(expr));
        CHECK(answer_of(textf("is minimal min(%s)", expr_text(expr))), "min of %s is not minimal",
              expr_text(expr));
        Engine *engine = engine_for(call);
        const Docs docs = all_docs("abc", 2);
        EACH (doc, docs) {
            const Maps expected = oracle_mappings(expr, doc);
            check_engine(engine, doc, &expected, call);
        }
        if (expr->kind == MACHINE)
            assert_true(spanner_of(call)->automaton->state_count <=
                        (uint32_t)__builtin_popcount((unsigned)machine_states(expr)) + 1);
        scratch_end(scratch);
    }
}

static void completeness_and_minimality_of_dfas(void **state) {
    output_of("set alphabet {a, b}");
    int minimal_ones = 0;
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *dfa = random_dfa();
        const int states = __builtin_popcount((unsigned)machine_states(dfa));
        bool has_sink;
        const int useful = oracle_residuals(dfa, &has_sink);
        const bool minimal = states == (has_sink ? useful + 1 : useful);
        CHECK(answer_of(textf("is minimal %s", expr_text(dfa))) == minimal, "is minimal %s",
              expr_text(dfa));
        CHECK(answer_of(textf("is complete %s", expr_text(dfa))) == (dfa->arc_count == 2 * states),
              "is complete %s", expr_text(dfa));
        minimal_ones += minimal;
        scratch_end(scratch);
    }
    assert_true(minimal_ones >= rounds(400) / 10);
    CHECK_HAS(output_of("is minimal det(x{y{\"a\"}} | y{x{\"a\"}})"), "no\n");
    assert_true(answer_of("is minimal extended(x{y{\"a\"}} | y{x{\"a\"}})"));
}

/* The documents up to a length that have a mapping, in the order of `words`. */
static Docs accepted_docs(const Expr *expr, const char *letters, int longest) {
    const Docs docs = all_docs(letters, longest);
    Docs accepted = {0};
    EACH (doc, docs)
        if (oracle_mappings(expr, doc).count > 0)
            PUSH(accepted, *doc);
    return accepted;
}

static void words_come_in_order(void **state) {
    enum { LONGEST_TRIED = 3 };
    output_of("set alphabet \"cba\"; set format jsonl");
    for (int round = 0; round < rounds(200); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *expr = random_operand(round, &rich);
        const Docs accepted = accepted_docs(expr, "abc", LONGEST_TRIED);
        Buffer expected = {0};
        EACH (doc, accepted)
            putf(&expected, "{\"document\":\"%s\"}\n", doc_text(doc));
        const char *listed = output_of(textf("words %s, %zu", expr_text(expr), accepted.count + 1));
        CHECK(text_starts_with(listed, buffer_text(&expected)), "words %s gives\n%s",
              expr_text(expr), listed);
        const char *next = listed + expected.count;
        CHECK(*next == '\0' || strlen(next) > strlen("{\"document\":\"\"}\n") + LONGEST_TRIED,
              "words %s has also %s", expr_text(expr), next);
        scratch_end(scratch);
    }
}

static void words_of_extreme_languages(void **state) {
    assert_string_equal(output_of("words ., 2"), "\"\\x00\"\n\"\\x01\"\n");
    assert_string_equal(output_of("words [\\u{D7FF}-\\u{E000}]"), "\"\\u{D7FF}\"\n\"\\u{E000}\"\n");
    assert_string_equal(output_of("words [\\u{10FFFF}]{1,2}, 9"),
                        "\"\\u{10FFFF}\"\n\"\\u{10FFFF}\\u{10FFFF}\"\n");
    assert_string_equal(output_of("words \"a\"*, 0"), "");
    assert_int_equal(strlen(output_of("words \"a\"{20000}")), 20000 + strlen("\"\"\n"));
    /* Its deterministic automaton would have 2^41 states. */
    CHECK_HAS(output_of("words [ab]* \"b\" [ab]{40}, 2"),
              "\"baaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaab\"");
    assert_string_equal(output_of("set format csv; words \"\" | \"a,b\""),
                        "document\n\"\"\n\"a,b\"\n");
    assert_string_equal(output_of("set format json; words [ab]"),
                        "[\n{\"document\":\"a\"},\n{\"document\":\"b\"}\n]\n");
}

static void questions_range_over_the_alphabet(void **state) {
    output_of("set alphabet \"b\"; set format jsonl");
    for (int round = 0; round < rounds(150); round++) {
        const Scratch scratch = scratch_begin();
        bool rich;
        const Expr *left = random_operand(round, &rich);
        const Expr *right = random_operand(round, &rich);
        const Docs docs = all_docs("b", 5);
        const char *satisfied = NULL;
        const char *differing = NULL;
        for (size_t i = docs.count; i-- > 0;) {
            const Maps ours = oracle_mappings(left, &docs.at[i]);
            const Maps theirs = oracle_mappings(right, &docs.at[i]);
            const char *field = textf("\"document\":\"%s\"", doc_text(&docs.at[i]));
            if (ours.count > 0)
                satisfied = field;
            if (!maps_equal(&ours, &theirs))
                differing = field;
        }
        const char *answers[] = {
            output_of(textf("sat %s", expr_text(left))),
            output_of(textf("equiv %s, %s", expr_text(left), expr_text(right)))};
        const char *expected[] = {satisfied, differing};
        for (size_t i = 0; i < COUNT_OF(answers); i++)
            if (expected[i] != NULL)
                CHECK_HAS(answers[i], expected[i]);
            else if (strstr(answers[i], "\"document\"") != NULL)
                CHECK_HAS(answers[i], "\"document\":\"bbbbbb");
        scratch_end(scratch);
    }
}

static void classes_and_pictures_range_over_the_alphabet(void **state) {
    output_of(
        "let n = automaton(start p; final q; p -> p : [^a]; p -> q : [^b]; q -> far : \"z\")");
    assert_false(answer_of("is deterministic n"));
    assert_false(answer_of("is relational x{\"a\"} | \"z\""));
    output_of("set alphabet \"ab\"; doc \"ba\"; set pictures text");
    assert_true(answer_of("is deterministic n"));
    assert_true(answer_of("is relational x{\"a\"} | \"z\""));
    assert_true(answer_of("contained .*, [ab]*"));
    static const char *const commands[] = {
        "show n",         "draw n",          "dot n",     "steps det(n); continue",
        "debug n; draw",  "run n; draw",     "trellis n", "steps thompson([^a]); continue",
        "show [^a] [^b]", "steps formula(n)"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const char *shown = output_of(commands[i]);
        CHECK(strstr(shown, "[^") == NULL || strstr(commands[i], "thompson") != NULL, "%s:\n%s",
              commands[i], shown);
        CHECK(strstr(shown, "far") == NULL && strstr(shown, "[^a] →") == NULL, "%s:\n%s",
              commands[i], shown);
    }
}

static void alphabets_are_written_in_many_ways(void **state) {
    static const char *const cases[][2] = {
        {"\"ba\"", "\"ab\""}, {"[ab]", "\"ab\""},   {"{0, 1}", "\"01\""},
        {"01", "\"01\""},     {"all", "all"},       {"\"all\"", "\"al\""},
        {"'[]'", "\"[]\""},   {"[a-z]", "[a-z]"},   {"[^a]", "[^a]"},
        {"\\p{L}", "\\p{L}"}, {"\" #\"", "\" #\""}, {"\"\\x00\\n\"", "\"\\x00\\n\""}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        output_of(textf("set alphabet %s", cases[i][0]));
        assert_string_equal(session->settings.alphabet, cases[i][1]);
        output_of("save \"s\"; set alphabet \"x\"; source \"s\"");
        assert_string_equal(session->settings.alphabet, cases[i][1]);
    }
    CHECK_HAS(run_commands("set alphabet \"\"").errors, "needs a letter");
    CHECK_HAS(run_commands("set alphabet a,b").errors, "not clear");
    CHECK_HAS(run_commands("set alphabet {ab}").errors, "one letter");
    CHECK_HAS(run_commands("set alphabet \"a,b\"").errors, "`,` is in this alphabet");
}

static void a_saved_definition_keeps_its_alphabet(void **state) {
    output_of("let all = complement(\"a\"); set alphabet \"ab\"; let two = complement(\"a\")\n"
              "set alphabet \"abc\"; let three = complement(two); save \"s\"\n"
              "unlet all; unlet two; unlet three; set alphabet \"z\"; source \"s\"");
    assert_string_equal(output_of("words three, 3"), "\"a\"\n\"c\"\n\"ac\"\n");
    output_of("set alphabet all");
    assert_true(answer_of("equiv two, minus([ab]*, \"a\")"));
    assert_true(answer_of("equiv all, minus(.*, \"a\")"));
}

static const char *any_of(const char *const *signs, int count) {
    return textf("%s%s", below(4) == 0 ? " " : "", signs[below(count)]);
}

/* A random formula in both notations. `level` is 0 in a union, 1 in a product, 2 under a star. */
static const Expr *random_textbook(int depth, int level, Buffer *text) {
    static const char *const unions[] = {"+", "∪", "|"};
    static const char *const empties[] = {"ε", "λ"};
    static const char *const atoms[] = {"∅", "a", "b", "Σ"};
    static const int classes[] = {0, A, B, ANY};
    static const struct {
        const char *sign;
        int min, max;
    } powers[] = {{"*", 0, -1}, {"^*", 0, -1}, {"^+", 1, -1}, {"^{2}", 2, 2}, {"?", 0, 1}};
    const int choice = below(depth == 0 ? 6 : 16);
    if (choice == 0) {
        put(text, any_of(empties, 2));
        return expr_new((Expr){EPS});
    }
    if (choice < 6) {
        const int atom = below(8) == 0 ? 0 : 1 + below(3);
        put(text, any_of(atoms + atom, 1));
        return expr_new((Expr){CLASS, classes[atom]});
    }
    Expr expr = {.count = 1};
    if (choice < 12) {
        const int own = choice < 9 ? 0 : 1;
        expr = (Expr){own == 0 ? ALT : CAT, .count = 2};
        put(text, level > own ? "(" : "");
        expr.parts[0] = random_textbook(depth - 1, own, text);
        put(text, own == 0 ? any_of(unions, 3) : "");
        expr.parts[1] = random_textbook(depth - 1, own, text);
        put(text, level > own ? ")" : "");
    } else if (choice < 15) {
        const int power = below(COUNT_OF(powers));
        expr = (Expr){REPEAT, .min = powers[power].min, .max = powers[power].max, .count = 1};
        expr.parts[0] = random_textbook(depth - 1, 2, text);
        put(text, any_of(&powers[power].sign, 1));
    } else {
        expr.kind = CAPTURE;
        expr.value = below(2);
        putf(text, "%s{", var_names[expr.value]);
        expr.parts[0] = random_textbook(depth - 1, 0, text);
        put(text, "}");
    }
    return expr_new(expr);
}

static void textbook_notation_means_what_books_say(void **state) {
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        Buffer text = {0};
        const Expr *expr = random_textbook(4, 0, &text);
        const char *call = textf("textbook('%s')", buffer_text(&text));
        Engine *engine = engine_for(call);
        const Docs docs = some_docs(false);
        EACH (doc, docs) {
            const Maps expected = oracle_mappings(expr, doc);
            check_engine(engine, doc, &expected, call);
        }
        scratch_end(scratch);
    }
}

static void formulas_are_written_back_in_textbook_notation(void **state) {
    int written = 0;
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        const char *formula = expr_text(random_formula(3, round % 2 == 0));
        const char *text = textbook_text(spanner_of(formula)->formula);
        if (text != NULL) {
            CHECK(answer_of(textf("equiv %s, textbook('%s')", formula, text)), "%s is not %s",
                  formula, text);
            written++;
        }
        scratch_end(scratch);
    }
    assert_true(written > rounds(400) / 10);
    assert_string_equal(textbook_text(spanner_of("[ab]? \"+λ\"{2,} | \"\"")->formula),
                        "(ε+a+b)\\+\\λ\\+\\λ(\\+\\λ)*+ε");
    assert_null(textbook_text(spanner_of("(\"ab\"{100}){100}")->formula));
}

static void a_word_may_stand_in_for_the_document(void **state) {
    assert_true(answer_of("eval \"a\"*, \"aa\""));
    output_of("doc \"b\"");
    assert_true(answer_of("check x{\"a\"} \"c\", \"ac\", x=(1,2)"));
    assert_false(answer_of("why \"a\"+, \"\""));
    CHECK_HAS(output_of("debug \"ab\", \"ab\"; doc \"c\"; continue"), "some run accepts");
    assert_true(answer_of("eval \"c\""));
}

static void bad_textbook_notation_is_refused_at_its_place(void **state) {
    static const char *const cases[][2] = {{"(a+)b", "1:19: error: this + is a union"},
                                           {"(ab", "1:17: error: this bracket is never closed"},
                                           {"ab)", "1:19: error: this bracket was never opened"},
                                           {"a.b", "1:18: error: `.` is no part"},
                                           {"{a,b}*", "write (a+b)"},
                                           {"a^n", "is written a*"},
                                           {"a^9999999", "1000000 at most"},
                                           {"*a", "expected a letter"},
                                           {"", "expected a letter"},
                                           {"a\\", "no letter follows"},
                                           {"`a b`{c}", "a variable's name"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        CHECK_HAS(run_commands(textf("print textbook('%s')", cases[i][0])).errors, cases[i][1]);
    CHECK_HAS(run_commands("print textbook((a+b)*)").errors, "in quotes");
    CHECK_HAS(run_commands("print textbook('name{a}')").errors, "`name`{…}");
    assert_string_equal(output_of("print textbook('`name`{\\+ x1{}}')"), "name{\"+\" x1{}}\n");
    Buffer deep = {0};
    put_repeated(&deep, "(", 100000);
    CHECK_HAS(run_commands(textf("print textbook('%s')", buffer_text(&deep))).errors,
              "nested more than");
}

static void a_plus_that_looks_like_a_union_gets_a_hint(void **state) {
    static const char *const suspect[] = {"/(a+b)*abb/",   "/1(0+1)/",      "(\"a\"+\"b\")*",
                                          "\"a\" + \"b\"", "\"(a+b)*abb\"", "min(/(ab+ba+c)*/)",
                                          "(a+b)*abb",     "(0+1)*",        "a(a+b)*"};
    static const char *const innocent[] = {
        "/a+b/",   "/(\\d+x)/",       "/(a+)b/", "/(a+b+)*/",           "(\"a\"+ \"b\")*",
        "/( +b)/", "pcre(/(a+b)*c/)", "\"1+1\"", "textbook('(a^+b)*')", "wrod+"};
    for (size_t i = 0; i < COUNT_OF(suspect); i++)
        CHECK_HAS(run_commands(textf("let r = %s", suspect[i])).errors, "textbook");
    for (size_t i = 0; i < COUNT_OF(innocent); i++) {
        const char *errors = run_commands(textf("let r = %s", innocent[i])).errors;
        CHECK(strstr(errors, "textbook") == NULL, "%s: %s", innocent[i], errors);
    }
    CHECK_HAS(run_commands("words a(a+b)*").errors, "textbook('a(a+b)*')");
}

static void transitions_read_words(void **state) {
    output_of(
        "let w = automaton(start p; final q; p -> q : \"go\", \"get\"; q -> p_g : \"\" , \"x y\")");
    assert_true(answer_of("equiv w, \"go\" | \"get\""));
    assert_true(
        answer_of("is deterministic automaton(start p; final q; p -> q : \"go\", \"get\")"));
    assert_true(answer_of(textf("equiv w, %s", output_of("print w"))));
    CHECK_HAS(output_of("set pictures table; draw automaton(start p; final q; p -> q : \"go\")"),
              "\"go\"");
    CHECK_HAS(run_commands("print automaton(start p; p -> p : /a|bc/)").errors,
              "a letter or a word");
}

/* Each of these had its meaning before there was a function of the name. */
static void new_names_are_still_free_for_scripts(void **state) {
    static const char *const names[] = {"complement", "intersect", "reverse",  "complete",
                                        "textbook",   "words",     "alphabet", "minimal",
                                        "first",      "pcre"};
    output_of("doc \"ab\"; set format csv");
    for (size_t i = 0; i < COUNT_OF(names); i++) {
        const char *name = names[i];
        CHECK_HAS(output_of(textf("list rule(%s(\"b\" | \"c\"))", name)), "\na,1,2\r\n");
        CHECK_HAS(output_of(textf("list %s{\"a\"}(\"b\")", name)), "\na,1,2\r\n");
        assert_string_equal(
            output_of(textf("let %s = \"a\"; count %s(\"b\"); unlet %s", name, name, name)), "1\n");
    }
    output_of("let r = rule(x & x: $textbook('a+b') $pcre(/b/))");
    assert_true(answer_of("equiv r, x{[ab] \"b\"}"));
    assert_true(answer_of(textf("equiv r, %s", output_of("print r"))));
}

static void help_knows_the_words_of_a_course(void **state) {
    const Names pages = help_topics(session->commands);
    for (unsigned place = 0; synonym_at(place) != NULL; place++) {
        const Synonym *synonym = synonym_at(place);
        for (const char *rest = synonym->words + 1; *rest != '\0'; rest += strcspn(rest, " ") + 1) {
            const char *word = text_copy(rest, strcspn(rest, " "));
            EACH (page, pages)
                CHECK(!text_equal(*page, word), "%s has a page of its own", word);
            assert_ptr_equal(synonym_find(word), synonym);
            CHECK_HAS(output_of(textf("help %s", word)), textf("%s: ", word));
        }
    }
    CHECK_HAS(output_of("help DFA"), "det(E)");
    CHECK_HAS(output_of("help intersection"), "intersect(E, F, …)");
    CHECK_HAS(output_of("help subset construction"), "steps det(E)");
    CHECK_HAS(run_commands("show minimize(\"a\")").errors, "min(E) is");
    CHECK_HAS(run_commands("accepts \"a\"").errors, "eval E");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(complement_has_the_other_mappings),
                                       TEST(intersect_has_the_common_mappings),
                                       TEST(reverse_mirrors_the_spans),
                                       TEST(complete_adds_only_a_sink),
                                       TEST(completeness_and_minimality_of_dfas),
                                       TEST(words_come_in_order),
                                       TEST(words_of_extreme_languages),
                                       TEST(questions_range_over_the_alphabet),
                                       TEST(classes_and_pictures_range_over_the_alphabet),
                                       TEST(alphabets_are_written_in_many_ways),
                                       TEST(a_saved_definition_keeps_its_alphabet),
                                       TEST(textbook_notation_means_what_books_say),
                                       TEST(formulas_are_written_back_in_textbook_notation),
                                       TEST(a_word_may_stand_in_for_the_document),
                                       TEST(bad_textbook_notation_is_refused_at_its_place),
                                       TEST(a_plus_that_looks_like_a_union_gets_a_hint),
                                       TEST(transitions_read_words),
                                       TEST(new_names_are_still_free_for_scripts),
                                       TEST(help_knows_the_words_of_a_course)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
