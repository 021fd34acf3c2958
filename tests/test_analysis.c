/* Every verdict is compared with a search over all short documents. A witness must show what it
 * claims to, by the oracle, and no shorter document may. */
#include "support/harness.h"

#include "analysis/classes.h"
#include "text/spelling.h"

enum { SEARCHED = 3, CHECKED = 6 };

typedef struct Claim {
    const Expr *left, *right;
    int ever_assigned;
    /* Whether a mapping of `left` shows it, given those of `right` on the same document. */
    bool (*shows)(const struct Claim *claim, Map map, const Maps *others);
    bool both_ways;
} Claim;

static bool is_any(const Claim *claim, Map map, const Maps *others) {
    return true;
}

static bool is_missing(const Claim *claim, Map map, const Maps *others) {
    return !maps_have(others, map);
}

static bool overlaps(const Claim *claim, Map map, const Maps *others) {
    for (int x = 0; x < VARS; x++)
        for (int y = 0; y < VARS; y++)
            if (map_has(map, x) && map_start(map, x) < map_start(map, y) &&
                map_start(map, y) < map_end(map, x) && map_end(map, x) < map_end(map, y))
                return true;
    return false;
}

static bool touches(const Claim *claim, Map map, const Maps *others) {
    for (int x = 0; x < VARS; x++)
        for (int y = 0; y < VARS; y++)
            if (x != y && map_has(map, x) &&
                (map_start(map, x) == map_start(map, y) || map_start(map, x) == map_end(map, y) ||
                 map_end(map, x) == map_end(map, y)))
                return true;
    return false;
}

static bool is_partial(const Claim *claim, Map map, const Maps *others) {
    for (int var = 0; var < VARS; var++)
        if ((claim->ever_assigned >> var & 1) != 0 && !map_has(map, var))
            return true;
    return false;
}

static bool some_mapping_shows(const Claim *claim, const Doc *doc) {
    const Maps sides[] = {oracle_mappings(claim->left, doc),
                          claim->right != NULL ? oracle_mappings(claim->right, doc) : (Maps){0}};
    for (int side = 0; side <= claim->both_ways; side++)
        for (size_t i = 0; i < sides[side].count; i++)
            if (claim->shows(claim, sides[side].at[i], &sides[1 - side]))
                return true;
    return false;
}

/* Says whether there is a witness. */
static bool check_claim(const Claim *claim, const Witness *witness, const char *question) {
    const char *text = textf("%s %s%s", question, expr_text(claim->left),
                             claim->right != NULL ? textf(", %s", expr_text(claim->right)) : "");
    const Doc found = witness == NULL
                          ? (Doc){LONGEST}
                          : doc_of((const char *)witness->document->bytes, witness->document->end);
    const Docs shorter = all_docs("abc", MIN(MAX(found.length - 1, 0), SEARCHED));
    for (size_t i = 0; i < shorter.count && found.length > 0; i++)
        CHECK(!some_mapping_shows(claim, &shorter.at[i]), "%s: misses the witness %s", text,
              quoted(doc_text(&shorter.at[i])));
    if (witness == NULL || found.length > CHECKED)
        return witness != NULL;
    const Maps own = oracle_mappings(witness->in_right ? claim->right : claim->left, &found);
    const Maps others =
        claim->right == NULL
            ? (Maps){0}
            : oracle_mappings(witness->in_right ? claim->left : claim->right, &found);
    const Map map = map_of_spans(witness->variables, witness->document, witness->mapping);
    CHECK(maps_have(&own, map) && claim->shows(claim, map, &others),
          "%s: the witness on %s is false", text, quoted(doc_text(&found)));
    return true;
}

static void satisfiability_and_semantic_classes(void **state) {
    int witnesses[4] = {0};
    for (int round = 0; round < rounds(700); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = round % 5 == 0 ? random_overlap() : random_spanner(round % 2);
        const Spanner *spanner = spanner_of(expr_text(expr));
        const Automaton *automaton = spanner_compiled(spanner);
        int ever_assigned = 0;
        for (int i = 0; i < VARS; i++) { /* checked in turn, as the satisfiability of a part */
            const Expr *part = expr_new(
                (Expr){PROJECT, 1 << i & expr_variables(expr), .count = 1, .parts = {expr}});
            const Expr *assigning = expr_new(
                (Expr){MINUS, .count = 2, .parts = {part, expr_anywhere(expr_new((Expr){EPS}))}});
            const Var var = variables_find(spanner->variables, var_names[i]);
            if (var == NO_VAR)
                continue;
            const bool assigned = check_claim(
                &(Claim){assigning, .shows = is_any},
                satisfying_witness(spanner_compiled(spanner_of(expr_text(assigning)))), "sat");
            assert_int_equal(variable_assignments(automaton)[var] != ASSIGNED_NEVER, assigned);
            ever_assigned |= assigned << i;
        }
        witnesses[0] +=
            check_claim(&(Claim){expr, .shows = is_any}, satisfying_witness(automaton), "sat");
        witnesses[1] +=
            check_claim(&(Claim){expr, .shows = overlaps},
                        class_verdict(spanner, CLASS_HIERARCHICAL).witness, "is hierarchical");
        witnesses[2] +=
            check_claim(&(Claim){expr, .shows = touches},
                        class_verdict(spanner, CLASS_POINT_DISJOINT).witness, "is point_disjoint");
        witnesses[3] +=
            check_claim(&(Claim){expr, NULL, ever_assigned, is_partial},
                        class_verdict(spanner, CLASS_RELATIONAL).witness, "is relational");
        scratch_end(scratch);
    }
    for (size_t i = 0; i < COUNT_OF(witnesses); i++)
        assert_true(witnesses[i] >= rounds(700) / 50 && witnesses[i] < rounds(680));
}

/* Random pairs nearly always differ at once, so most are made to be close. */
static const Expr *near_to(const Expr *expr) {
    const Expr *other = random_spanner(0);
    const int choice = below(6);
    if (choice < 3)
        return expr_new((Expr){choice == 0   ? ALT
                               : choice == 1 ? MINUS
                                             : JOIN,
                               .count = 2, .parts = {expr, other}});
    return choice == 3
               ? other
               : expr_new((Expr){choice == 4 ? MAXIMAL : LONGEST_OF, .count = 1, .parts = {expr}});
}

static void containment_and_equivalence(void **state) {
    int differences = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *pair[2] = {random_spanner(0)};
        pair[1] = near_to(pair[0]);
        const Claim claim = {pair[round % 2], pair[1 - round % 2], .shows = is_missing,
                             .both_ways = round % 3 == 0};
        const Automaton *left = spanner_compiled(spanner_of(expr_text(claim.left)));
        const Witness *witness = difference_witness(
            left, spanner_compiled(spanner_of(expr_text(claim.right))), claim.both_ways);
        differences += check_claim(&claim, witness, claim.both_ways ? "equiv" : "contained");
        scratch_end(scratch);
    }
    assert_true(differences > rounds(100) && differences < rounds(800));
}

/* These would pass the small budget at once if either side were determinised. */
static void containment_does_not_determinise(void **state) {
    Buffer fields[2] = {{0}};
    for (int i = 0; i < 20; i++) {
        putf(&fields[0], " f%d{[^ ]+} \" \"", i);
        putf(&fields[1], " f%d{[^ ]* [^ ]} \" \"", i);
    }
    const Ran ran = run_commands(textf("set memory 8M; let e = [ab]* \"a\" [ab]{30}\n"
                                       "assert equiv e, e\n"
                                       "assert equiv e, [ab]* \"a\" [ab]{15} (\"a\" | \"b\"){15}\n"
                                       "assert not equiv e, [ab]* \"b\" [ab]{30}\n"
                                       "assert not equiv e, [ab]* \"a\" [ab]{29} \"a\"\n"
                                       "assert contained [ab]* \"a\" [ab]{14} \"b\" [ab]{15}, e\n"
                                       "assert equiv anywhere(%s), anywhere(%s)",
                                       buffer_text(&fields[0]), buffer_text(&fields[1])));
    assert_string_equal(ran.errors, "");
}

/* By the paper's definition on paths: as a formula's own check, and as its automaton's. */
static void syntactic_classes_agree_between_formulas_and_automata(void **state) {
    for (int round = 0; round < rounds(2000); round++) {
        const Scratch scratch = scratch_begin();
        const char *text = expr_text(random_formula(4, false));
        const Spanner *formula = spanner_of(text);
        const Spanner *automaton = spanner_of(textf("thompson(%s)", text));
        for (SpannerClass class = CLASS_FUNCTIONAL;
             class <= CLASS_SEQUENTIAL && strstr(text, "{0,0}") == NULL; class ++) {
            const Verdict verdicts[] = {class_verdict(formula, class),
                                        class_verdict(automaton, class)};
            CHECK(verdicts[0].holds == verdicts[1].holds, "is %s %s", class_name(class), text);
            assert_true(verdicts[0].holds ||
                        (verdicts[0].where.source != NULL && verdicts[1].path.count > 0));
        }
        scratch_end(scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(satisfiability_and_semantic_classes),
                                       TEST(containment_and_equivalence),
                                       TEST(containment_does_not_determinise),
                                       TEST(syntactic_classes_agree_between_formulas_and_automata)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
