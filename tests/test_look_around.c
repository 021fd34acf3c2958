/* Look-around, atomic groups, dialects, first() and each() in the commands and functions that take
 * any spanner. test_guards.c tests the construction itself. */
#include "support/harness.h"
#include "support/peers.h"

#include "analysis/classes.h"
#include "analysis/witness.h"
#include "automaton/thompson.h"
#include "debug/why.h"
#include "session/listers.h"
#include "syntax/dialect.h"
#include "text/spelling.h"

static void check_same_mappings(const Expr *expr, const char *text, int longest) {
    Engine *engine = engine_new(spanner_compiled(spanner_of(text)), (EngineOptions){0});
    for (int i = 0; i < 5; i++) {
        const Doc doc = random_doc(longest, false);
        const Maps expected = oracle_mappings(expr, &doc);
        check_engine(engine, &doc, &expected, text);
    }
}

static const Expr *pair_of(Kind kind, const Expr *left, const Expr *right) {
    return expr_new((Expr){kind, .count = 2, .parts = {left, right}});
}

static void conversions_keep_the_mappings(void **state) {
    static const char *const functions[] = {"seq", "formula", "paths", "trees", "algebra", "stack"};
    int converted = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = expr_anywhere(random_ordered_formula(2, false));
        const char *text = textf("%s(%s)", functions[round % COUNT_OF(functions)], expr_text(expr));
        Fault fault;
        const Spanner *result = try_spanner(text, &fault);
        if (result == NULL) {
            CHECK_HAS(fault.message, "needs a hierarchical spanner");
            assert_false(class_verdict(spanner_of(expr_text(expr)), CLASS_HIERARCHICAL).holds);
        } else {
            check_same_mappings(expr, spanner_text(result), 5);
            converted++;
        }
        scratch_end(scratch);
    }
    assert_true(converted > rounds(700));
}

/* The classes of formulas are judged by syntax. What they promise must hold of the automaton. */
static void classes_of_formulas_are_true_of_their_automata(void **state) {
    int functional = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const char *text = round % 2 == 0 ? expr_text(random_ordered_formula(3, false))
                                          : dialect_call_text(NOTATION_PCRE, random_real_regex(2));
        Fault fault;
        const Spanner *formula = try_spanner(textf("anywhere(%s)", text), &fault);
        const Spanner *automaton =
            formula == NULL ? NULL : spanner_of_automaton(spanner_compiled(formula));
        const SpannerClass classes[] = {CLASS_SEQUENTIAL, CLASS_FUNCTIONAL, CLASS_HIERARCHICAL};
        for (size_t i = 0; formula != NULL && i < COUNT_OF(classes); i++) {
            if (!class_verdict(formula, classes[i]).holds)
                continue;
            CHECK(class_verdict(automaton, classes[i]).holds, "%s is not %s", text,
                  class_name(classes[i]));
            if (classes[i] == CLASS_FUNCTIONAL && variables_count(formula->variables) > 0)
                functional++;
        }
        scratch_end(scratch);
    }
    assert_true(functional > rounds(50));
}

static void rules_and_operators_see_the_whole_document(void **state) {
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *first = random_ordered_formula(2, false);
        const Expr *second = random_ordered_formula(2, false);
        const Expr rule = {RULE, .count = 2, .parts = {first, second}, .heads = {0, below(2)}};
        const Expr projection = {PROJECT, expr_variables(first) & 3, .count = 1, .parts = {first}};
        const Expr *cases[] = {
            expr_new(rule),
            expr_new(projection),
            pair_of(CAT, random_machine(false), first),
            pair_of(JOIN, expr_anywhere(first), expr_anywhere(second)),
            pair_of(MINUS, expr_anywhere(first), expr_anywhere(second)),
        };
        const size_t which = (size_t)round % COUNT_OF(cases);
        const Expr *expr = cases[which];
        if (expr->kind == JOIN || expr->kind == MINUS)
            check_same_mappings(expr, expr_text(expr), 4);
        else
            check_same_mappings(expr_anywhere(expr), textf("anywhere(%s)", expr_text(expr)), 4);
        scratch_end(scratch);
    }
}

static void a_search_skips_text_without_losing_what_a_look_behind_sees(void **state) {
    session->context->tuning.prefilter = PREFILTER_ALWAYS;
    int prefiltered = 0;
    for (int round = 0; round < rounds(300); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *seen = random_formula(2, true);
        if (expr_variables(seen) != 0)
            seen = expr_new((Expr){CLASS, A | SPACE});
        const Expr *look =
            expr_new((Expr){LOOK, BEHIND | below(2) * NEGATED, .count = 1, .parts = {seen}});
        const Expr *letter =
            expr_new((Expr){CAPTURE, .count = 1, .parts = {expr_new((Expr){CLASS, B})}});
        const Expr *expr = pair_of(CAT, look, letter);
        const char *text = textf("anywhere(%s)", expr_text(expr));
        const Automaton *automaton = spanner_compiled(spanner_of(text));
        EACH_EDGE (edge, automaton, automaton->start)
            if (edge->to == edge->from && charset_is_all(edge->label.letters))
                prefiltered++;
        const Doc doc = random_doc(60, true);
        const Maps expected = oracle_anywhere(expr, &doc);
        check_engine(engine_new(automaton, (EngineOptions){0}), &doc, &expected, text);
        scratch_end(scratch);
    }
    assert_true(prefiltered > rounds(80));
}

/* ---- Comparing rewrites ---- */

static const char *engine_answer(Peer *peer, const Variables *variables, const Text *text) {
    PeerMappings found = {0};
    assert_true(peer_pick(peer, PICK_FIRST, text, variables, &found));
    return found.count == 0 ? "none" : peer_mapping_text(variables, found.at[0]);
}

/* Swaps greed and laziness at one quantifier, or makes it possessive. */
static const char *rewritten(const char *regex) {
    const char *at = strpbrk(regex + below((int)strlen(regex) + 1), "*+");
    if (at == NULL)
        at = strpbrk(regex, "*+");
    if (at == NULL || at[1] == '?' || at[1] == '+')
        return regex;
    return textf("%.*s%s%s", (int)(at + 1 - regex), regex, below(2) == 0 ? "?" : "+", at + 1);
}

/* A witness must be a shortest text on which PCRE2 itself tells the two apart. */
static void equiv_agrees_with_pcre2_on_rewrites(void **state) {
    const Docs docs = all_docs("abc \n", 3);
    int equal = 0;
    int different = 0;
    for (int round = 0; round < rounds(300); round++) {
        const Scratch scratch = scratch_begin();
        const char *head = random_real_regex(2);
        const char *before = textf("((?:%s)[ab]*)(?:%s)", head, random_real_regex(1));
        const char *regexes[] = {before, rewritten(before)};
        Peer *peers[2];
        const Spanner *firsts[2];
        for (int i = 0; i < 2; i++) {
            Fault fault;
            peers[i] = peer_new(DIALECT_PCRE, regexes[i]);
            firsts[i] = try_spanner(
                textf("first(%s)", dialect_call_text(NOTATION_PCRE, regexes[i])), &fault);
        }
        if (regexes[1] == before || !peers[0] || !peers[1] || !firsts[0] || !firsts[1]) {
            scratch_end(scratch);
            continue;
        }
        const Variables *variables = firsts[0]->variables;
        const Witness *witness =
            difference_witness(spanner_compiled(firsts[0]), spanner_compiled(firsts[1]), true);
        const uint64_t length =
            witness == NULL ? UINT64_MAX
                            : text_letters_before(witness->document, witness->document->end);
        CHECK(witness == NULL || !text_equal(engine_answer(peers[0], variables, witness->document),
                                             engine_answer(peers[1], variables, witness->document)),
              "%s and %s agree on the witness", regexes[0], regexes[1]);
        EACH (doc, docs)
            CHECK((uint64_t)doc->length >= length ||
                      text_equal(engine_answer(peers[0], variables, text_of(doc)),
                                 engine_answer(peers[1], variables, text_of(doc))),
                  "%s and %s differ on %s", regexes[0], regexes[1], quoted(doc_text(doc)));
        *(witness == NULL ? &equal : &different) += 1;
        scratch_end(scratch);
    }
    assert_true(equal > rounds(100) / 10 && different > rounds(100) / 10);
}

static uint32_t states_of(const char *expression) {
    return spanner_shown(spanner_of(expression))->state_count;
}

/* Without pruning by simulation, the first would have thousands of states and the last 2^20. */
static void obligations_are_pruned(void **state) {
    output_of("set memory 32M");
    CHECK_HAS(output_of("equiv first(pcre('(.*),(.*),(.*),(.*),(.*),(.*),(.*),(.*)')), "
                        "first(pcre('(.*),([^,\\n]*),(.*),(.*),(.*),(.*),(.*),(.*)'))"),
              "yes");
    CHECK_HAS(output_of("equiv first(pcre('a.{0,20}(b)')), first(pcre('a.{0,20}?(b)'))"),
              "\"abb\"");
    assert_in_range(states_of("first(pcre('(\\w+)=(.*?) '))"), 1, 10);
    assert_in_range(states_of("first(x{\"a\"+})"), 1, 5);
    assert_in_range(states_of("first(pcre('a.{0,20}(b)'))"), 1, 400);
}

/* ---- Automata that are built for one document ---- */

static void an_automaton_for_a_document_is_right_on_it_and_on_its_lines(void **state) {
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *inner = random_ordered_formula(3, true);
        const Expr *expr = round % 3 == 0 ? inner : expr_anywhere(inner);
        const Doc lines[] = {random_doc(4, false), random_doc(4, false)};
        const char *both = textf("%s\n%s", doc_text(&lines[0]), doc_text(&lines[1]));
        const Doc docs[] = {doc_of(both, strlen(both)), lines[0], lines[1]};
        const Node *formula = spanner_of(expr_text(expr))->formula;
        Engine *engine =
            engine_new(compact_automaton_for(formula, text_of(&docs[0])), (EngineOptions){0});
        for (size_t i = 0; i < COUNT_OF(docs); i++) {
            const Maps expected = oracle_mappings(expr, &docs[i]);
            check_engine(engine, &docs[i], &expected, expr_text(expr));
        }
        scratch_end(scratch);
    }
}

/* The whole automaton of each would have 2^40 states if the look-behind were followed in it. */
static void long_look_behinds_are_listed(void **state) {
    output_of(textf("set memory 32M; doc \"ab%040dcc\"", 0));
    assert_string_equal(output_of("count anywhere(/(?<=a.{41})(?<x>.)/)"), "1\n");
    assert_string_equal(output_of("count anywhere(/(?<![ab].{40})(?<x>c)/)"), "1\n");
    assert_string_equal(output_of("count anywhere(/(?<x>c)(?<=b.{41})/)"), "1\n");
    CHECK_HAS(output_of("sat anywhere(/(?<=a.{41})b/)"), "yes");
}

static const char *many_groups(void) {
    Buffer regex = {0};
    for (int name = 'a'; name < 'q'; name++)
        putf(&regex, "%s%c=(\\d+)", name == 'a' ? "<(?: (?:" : "|", name);
    put(&regex, "))*>");
    return buffer_text(&regex);
}

static void many_repeated_groups_are_built_for_the_document(void **state) {
    const char *call = dialect_call_text(NOTATION_PCRE, many_groups());
    const char *subject = "< a=1 p=22 a=3 c=4> < b=5\n< h=6 g=7 h=8 b=9>";
    const Text *text = text_new(subject, strlen(subject));
    const Spanner *spanner = spanner_of(textf("anywhere(%s)", call));
    PeerMappings expected = {0};
    assert_true(peer_all_ways(peer_new(DIALECT_PCRE, many_groups()), false, text,
                              spanner->variables, &expected));
    assert_int_equal(expected.count, 2);
    Lister *lister = spanner_lister(spanner, (EngineOptions){.sorted = true});
    Cursor *cursor = lister->open(lister, (Input){.text = text});
    Names found = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(found, peer_mapping_text(spanner->variables, row->mapping.spans));
    assert_int_equal(found.count, 2);
    EACH (mapping, expected)
        CHECK_HAS(text_join(found.at, found.count, "; "),
                  peer_mapping_text(spanner->variables, *mapping));
    CHECK_HAS(output_of(textf("doc \"< a=1 p=x>\"; why first(%s)", call)), "found \"x\"");
    const Ran ran = run_commands(textf("set memory 8M; sat %s", call));
    CHECK_HAS(ran.errors, "each optional group under a repetition triples");
}

/* ---- Explanations and warnings ---- */

/* In the formula; or, where an earlier match has won and no part of the formula is to blame, in the
 * document. */
static bool has_caret(const Report *report) {
    bool starts_earlier = false;
    EACH (block, *report) {
        if (block->kind == BLOCK_TEXT && strstr(block->text, "starts at") != NULL)
            starts_earlier = true;
        if (block->kind == BLOCK_SOURCE && block->marks.count > 0)
            return true;
        if (block->kind == BLOCK_DOCUMENT && starts_earlier)
            return true;
    }
    return false;
}

static void why_agrees_with_the_oracle_and_points_at_a_place(void **state) {
    int failures = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *inner = random_ordered_formula(3, round % 4 == 0);
        const Expr *expr = expr_new((Expr){CAPTURE, VARS - 1, .count = 1, .parts = {inner}});
        const bool picks = round % 2 == 0;
        const char *text = textf("%s(/%s/)", picks ? "first" : "anywhere", expr_regex(expr));
        const Spanner *spanner = spanner_of(text);
        const Doc doc = random_doc(5, false);
        const Maps expected =
            picks ? oracle_picked(expr, &doc, false) : oracle_anywhere(expr, &doc);
        const int start = below(doc.length + 1);
        const int end = start + below(MIN(doc.length - start, 2) + 1);
        bool has_mapping = false;
        EACH (map, expected)
            has_mapping |= map_start(*map, VARS - 1) == start && map_end(*map, VARS - 1) == end;
        Question question = {.text = text_of(&doc)};
        variables_add(&question.named, var_names[VARS - 1]);
        PUSH(question.demands, {DEMAND_SPAN, {(Pos)start, (Pos)end}});
        const Explanation explanation = explain(spanner, &question);
        CHECK((explanation.mapping != NULL) == has_mapping, "%s on %s", text, doc_text(&doc));
        CHECK(has_mapping || has_caret(&explanation.report), "no caret: %s on \"%s\" at (%d,%d)",
              text, doc_text(&doc), start + 1, end + 1);
        if (!has_mapping)
            failures++;
        scratch_end(scratch);
    }
    assert_true(failures > rounds(300));
}

static void explanations_name_the_guard_that_is_in_the_way(void **state) {
    CHECK_HAS(output_of("doc \"x12\"; why anywhere(/x\\d(?!\\d)/)"),
              "expected (?!\\d), found \"2\"");
    CHECK_HAS(output_of("doc \"aaa\"; why /(?>a*)a/"),
              "another round gets through the atomic group");
    CHECK_HAS(output_of("doc \"ab\"; why first(pcre(/(a|ab)/)), _1=(1,3)"),
              "does not try a later branch");
    CHECK_HAS(output_of("doc \"aa\"; why first(pcre(/(a)/)), _1=(2,3)"),
              "a match that starts at 1");
    const char *in_macro =
        output_of("doc \"a1\"; why first(grok('a%{N:n}', 'N %{D}+', 'D [2-9]'))");
    CHECK_HAS(in_macro, "expected [2-9], found \"1\"");
    CHECK_HAS(in_macro, "N › D");
    CHECK_HAS(output_of("doc \"aa\"; debug first(pcre(/(a+)/)); step"), "cannot stop repeating");
}

static void let_warns_only_of_what_can_never_match(void **state) {
    static const char *const sound[] = {
        "/(?<x>a)(?=b)/",         "/(?<=a)(?<x>b)/",       "pcre(/(?:(a)|b)+/)",
        "pcre(/(?<x>a)(?<x>b)/)", "rule(x & x: /a(?=b)/)", "first(pcre(/(a)(?=b)/))",
    };
    for (size_t i = 0; i < COUNT_OF(sound); i++) {
        const Ran ran = run_commands(textf("let e = %s", sound[i]));
        CHECK(ran.succeeded && strstr(ran.errors, "warning") == NULL, "%s: %s", sound[i],
              ran.errors);
    }
    CHECK_HAS(run_commands("let e = /(?>a*)a/").errors, "unsatisfiable");
    CHECK_HAS(run_commands("let e = /a(?=b)c/").errors, "unsatisfiable");
    CHECK_HAS(run_commands("let e = /(?!(?<x>b))a/").errors, "x can never be assigned");
}

/* A past has a bit for each look-behind, and the last bit is shared. */
static void more_look_behinds_than_bits(void **state) {
    Buffer regex = {0};
    for (int i = 0; i < 70; i++)
        put(&regex, i % 2 == 0 ? "(?<!aa)" : "(?<=[ab](?<!cb).)");
    output_of(textf("let e = /%s(?<x>c)/; doc \"aac abc cbac bbc\"", buffer_text(&regex)));
    assert_string_equal(output_of("count anywhere(e)"), "2\n");
    CHECK_HAS(output_of("why anywhere(e), x=(16,17)"), "yes");
    CHECK_HAS(output_of("why anywhere(e), x=(12,13)"), "does not hold");
}

static void what_was_compiled_for_whole_documents_is_refused_as_a_part(void **state) {
    const Ran ran = run_commands("doc \"ab\"; find min(/a(?=b)/ .?)");
    assert_false(ran.succeeded);
    CHECK_HAS(ran.errors, "cannot stand for a part");
    CHECK_HAS(run_commands("equiv /a(?=b)/, /a(?=c)/").errors, "that is for whole documents");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(conversions_keep_the_mappings),
        TEST(classes_of_formulas_are_true_of_their_automata),
        TEST(rules_and_operators_see_the_whole_document),
        TEST(a_search_skips_text_without_losing_what_a_look_behind_sees),
        TEST(equiv_agrees_with_pcre2_on_rewrites),
        TEST(obligations_are_pruned),
        TEST(an_automaton_for_a_document_is_right_on_it_and_on_its_lines),
        TEST(long_look_behinds_are_listed),
        TEST(many_repeated_groups_are_built_for_the_document),
        TEST(why_agrees_with_the_oracle_and_points_at_a_place),
        TEST(explanations_name_the_guard_that_is_in_the_way),
        TEST(let_warns_only_of_what_can_never_match),
        TEST(more_look_behinds_than_bits),
        TEST(what_was_compiled_for_whole_documents_is_refused_as_a_part),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
