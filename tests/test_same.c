/* same(): equal texts, against the oracle's mappings filtered letter by letter. */
#include "support/harness.h"

#include "session/listers.h"

#include <stdlib.h>

static bool same_text(const Doc *doc, Map map, int left, int right) {
    if (!map_has(map, left) || !map_has(map, right))
        return false;
    const int length = map_end(map, left) - map_start(map, left);
    return length == map_end(map, right) - map_start(map, right) &&
           memcmp(doc->letters + map_start(map, left), doc->letters + map_start(map, right),
                  (size_t)length * sizeof *doc->letters) == 0;
}

static void check_rows(const char *expression, const Doc *doc, const Maps *expected) {
    Lister *lister = spanner_lister(spanner_of(expression), (EngineOptions){.sorted = below(2)});
    const Input input = {.text = text_of(doc)};
    Cursor *cursor = lister->open(lister, input);
    Maps found = {0};
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(found, map_of_spans(lister->variables, row->text, row->mapping.spans));
    const size_t rows = found.count;
    maps_normalise(&found);
    CHECK(rows == found.count && maps_equal(&found, expected), "%s on \"%s\"", expression,
          doc_text(doc));
    Natural total = {0};
    lister->count(lister, input, &total);
    assert_int_equal(strtoull(natural_text(&total), NULL, 10), rows);
}

static void check_question(const char *expression, const Doc *doc, const Maps *expected) {
    const int start = below(doc->length + 1);
    const int end = start + below(MIN(doc->length - start, 2) + 1);
    bool yes = false;
    EACH (map, *expected)
        if (map_has(*map, 0) && map_start(*map, 0) == start && map_end(*map, 0) == end)
            yes = true;
    write_file("doc.txt", doc_text(doc), strlen(doc_text(doc)));
    const char *answer =
        output_of(textf("load \"doc.txt\"; %s %s, x=(%d,%d)", below(2) == 0 ? "why" : "eval",
                        expression, start + 1, end + 1));
    CHECK(text_starts_with(answer, yes ? "yes" : "no"), "%s, x=(%d,%d) on \"%s\":\n%s", expression,
          start + 1, end + 1, doc_text(doc), answer);
}

/* x{…} and later y{…}, round random formulas that may use the two again. */
static const Expr *random_pair(bool rich) {
    const Expr *x = expr_new((Expr){CAPTURE, 0, .count = 1, .parts = {random_formula(1, rich)}});
    const Expr *y = expr_new((Expr){CAPTURE, 1, .count = 1, .parts = {random_formula(1, rich)}});
    return expr_new((Expr){CAT, .count = 2, .parts = {expr_anywhere(x), expr_anywhere(y)}});
}

static void it_agrees_with_the_oracle(void **state) {
    (void)state;
    int filtered = 0;
    for (int round = 0; round < rounds(400); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr;
        do
            expr = round % 4 == 0 ? random_overlap() : random_pair(round % 2 != 0);
        while ((expr_variables(expr) & 3) != 3);
        const Doc doc = random_doc(5, round % 2 != 0);
        const Maps all = oracle_mappings(expr, &doc);
        Maps equal = {0};
        Maps projected = {0};
        EACH (map, all)
            if (same_text(&doc, *map, 0, 1)) {
                PUSH(equal, *map);
                PUSH(projected, map_of(0, map_start(*map, 0), map_end(*map, 0)));
            }
        maps_normalise(&projected);
        if (equal.count > 0 && equal.count < all.count)
            filtered++;
        const char *same = textf("same(%s, x, y)", expr_text(expr));
        check_rows(same, &doc, &equal);
        check_rows(textf("project(same(%s, y, x), x)", same), &doc, &projected);
        check_question(below(2) == 0 ? same : textf("project(%s, x)", same), &doc, &equal);
        scratch_end(scratch);
    }
    assert_true(filtered > rounds(400) / 20);
}

/* Long words that differ in one letter, late or not at all, so that they come to be hashed. */
static void long_texts_are_compared_exactly(void **state) {
    (void)state;
    enum { WORDS = 150, LENGTH = 2000, KINDS = 12 };
    int of_kind[KINDS] = {0};
    Buffer text = {0};
    for (int word = 0; word < WORDS; word++) {
        const int kind = below(KINDS);
        of_kind[kind]++;
        put_repeated(&text, " ", 1 + (size_t)below(40));
        put_repeated(&text, "a", LENGTH);
        text.at[text.count - 1 - (size_t)kind * 7] = 'b';
    }
    int pairs = 0;
    for (int kind = 0; kind < KINDS; kind++)
        pairs += of_kind[kind] * (of_kind[kind] - 1) / 2;
    write_file("words.txt", text.at, text.count);
    assert_string_equal(
        output_of("load \"words.txt\"; count same(anywhere(/\\b!x{\\w+} .*\\b!y{\\w+}\\b/), x, y)"),
        textf("%d\n", pairs));
}

static void what_needs_an_automaton_says_why_not(void **state) {
    (void)state;
    static const char *const commands[] = {
        "equiv e, e",     "contained x{.}, e",   "sat e",           "info e",
        "is automaton e", "is sequential e",     "dot e",           "print min(e)",
        "list e \"a\"",   "list e | x{.}",       "list join(e, e)", "list first(e)",
        "steps det(e)",   "steps list e",        "list longest(e)", "words e",
        "list multi(e)",  "trace e > \"t.html\""};
    output_of("doc \"aa\"");
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const Ran same = run_commands(textf("let e = same(x{.} y{.}, x, y); %s", commands[i]));
        const Ran multi = run_commands(textf("let e = multi(x{.}*); %s", commands[i]));
        CHECK(!same.succeeded && strstr(same.errors, "undecidable") != NULL, "%s:\n%s", commands[i],
              same.errors);
        CHECK(!multi.succeeded && strstr(multi.errors, "lists of spans") != NULL, "%s:\n%s",
              commands[i], multi.errors);
    }
}

static void both_survive_print_and_save(void **state) {
    (void)state;
    output_of("doc \"aab\"; let m = anywhere(multi(x{.}+)); "
              "let s = project(anywhere(same(x{.} y{.}, x, y)), y)");
    const char *rows = output_of("list m; list s");
    const char *printed = textf("list %s\nlist %s", output_of("print m"), output_of("print s"));
    assert_string_equal(output_of(printed), rows);
    assert_string_equal(
        output_of("save \"s.span\"; unlet m; unlet s; source \"s.span\"; list m; list s"), rows);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(it_agrees_with_the_oracle), TEST(long_texts_are_compared_exactly),
        TEST(what_needs_an_automaton_says_why_not), TEST(both_survive_print_and_save)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
