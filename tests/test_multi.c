/* multi(): lists of spans, against brute force. */
#include "support/harness.h"
#include "support/lists.h"

#include "base/tuning.h"
#include "debug/lists.h"
#include "session/listers.h"

#include <stdlib.h>

static int variable_number(const char *name) {
    for (int var = 0; var < VARS; var++)
        if (strcmp(name, var_names[var]) == 0)
            return var;
    assert_string_equal(name, "match");
    return VARS - 1;
}

static Lists lists_of(const Variables *variables, const Row *row) {
    Lists lists = {{0}};
    assert_true(mapping_has_lists(row->mapping));
    const uint64_t origin = text_letters_before(row->text, row->origin);
    for (Var var = 0; var < variables_count(variables); var++) {
        const SpanList list = mapping_spans(row->mapping, var);
        for (size_t i = 0; i < list.count; i++) {
            assert_true(i == 0 || span_compare(list.at[i - 1], list.at[i]) < 0);
            lists.spans[variable_number(variable_name(variables, var))] |=
                span_bit((int)(text_letters_before(row->text, list.at[i].start) - origin),
                         (int)(text_letters_before(row->text, list.at[i].end) - origin));
        }
    }
    return lists;
}

static bool sets_equal(const ListSet *left, const ListSet *right) {
    return left->count == right->count &&
           (left->count == 0 || memcmp(left->at, right->at, left->count * sizeof(Lists)) == 0);
}

/* With `lines`, the document is the second of three lines. */
static void check_listing(const char *expression, const Doc *doc, const ListSet *expected,
                          bool lines) {
    const char *bytes = lines ? textf("b\n%s\na", doc_text(doc)) : doc_text(doc);
    const Input input = {.text = text_new(bytes, strlen(bytes))};
    Lister *lister = spanner_lister(spanner_of(expression), (EngineOptions){.lines = lines});
    Cursor *cursor = lister->open(lister, input);
    ListSet found = {0};
    size_t rows = 0;
    for (const Row *row; (row = cursor->next(cursor)) != NULL; rows++)
        if (!lines || row->line == 2)
            PUSH(found, lists_of(lister->variables, row));
    const size_t with_repeats = found.count;
    list_set_normalise(&found);
    CHECK(with_repeats == found.count && sets_equal(&found, expected),
          "%s on \"%s\": %zu rows, %zu different, %zu expected", expression, doc_text(doc),
          with_repeats, found.count, expected->count);
    Natural total = {0};
    lister->count(lister, input, &total);
    CHECK(strtoull(natural_text(&total), NULL, 10) == rows, "%s counts %s, not %zu", expression,
          natural_text(&total), rows);
}

static bool holds(const ListSet *set, const Lists *lists) {
    EACH (member, *set)
        if (memcmp(member, lists, sizeof *lists) == 0)
            return true;
    return false;
}

/* Asks for a span of one variable, or for none. */
static void check_question(const char *expression, const Doc *doc, const ListSet *expected) {
    const Spanner *spanner = spanner_of(expression);
    if (variables_count(spanner->variables) == 0)
        return;
    const char *name =
        variable_name(spanner->variables, (Var)below((int)variables_count(spanner->variables)));
    const int var = variable_number(name);
    const int start = below(doc->length + 1);
    const int end = start + below(MIN(doc->length - start, 2) + 1);
    const bool wants_none = below(4) == 0;
    Question question = {.text = text_of(doc)};
    const Span span = {text_move(question.text, 0, start), text_move(question.text, 0, end)};
    question_demand(&question, name,
                    wants_none ? (Demand){DEMAND_UNASSIGNED, UNASSIGNED}
                               : (Demand){DEMAND_SPAN, span});
    ListSet answers = {0};
    EACH (lists, *expected)
        if (wants_none ? lists->spans[var] == 0 : (lists->spans[var] & span_bit(start, end)) != 0)
            PUSH(answers, *lists);
    const ListExplanation explanation = explain_lists(spanner, &question);
    CHECK(explanation.accepts == (answers.count > 0), "why %s, %s=(%d,%d) or none: %d, on \"%s\"",
          expression, name, start, end, wants_none, doc_text(doc));
    if (!explanation.accepts)
        return;
    const Row row = {.text = question.text, .mapping = explanation.mapping};
    const Lists given = lists_of(spanner->variables, &row);
    CHECK(holds(&answers, &given), "why %s gives wrong lists on \"%s\"", expression, doc_text(doc));
}

static bool has_newline(const Doc *doc) {
    return strchr(doc_text(doc), '\n') != NULL;
}

static bool has_long_list(const ListSet *set) {
    EACH (lists, *set)
        for (int var = 0; var < VARS; var++)
            if (__builtin_popcountll(lists->spans[var]) > 1)
                return true;
    return false;
}

/* Random formulas seldom repeat a capture, so this one is made to. */
static const Expr *repeating(const Expr *formula) {
    const Expr *captured = expr_new((Expr){CAPTURE, below(2), .count = 1, .parts = {formula}});
    if (below(3) == 0)
        captured = expr_new((Expr){CAPTURE, below(2), .count = 1, .parts = {captured}});
    if (below(4) == 0)
        return captured;
    return expr_new((Expr){REPEAT, .min = below(2), .max = -1, .count = 1, .parts = {captured}});
}

typedef struct {
    const Expr *expr;
    Doc doc;
    ListSet lists;
} Evaluation;

static void ask_oracle(void *data) {
    Evaluation *evaluation = data;
    evaluation->lists = oracle_lists(evaluation->expr, &evaluation->doc);
}

static void formulas_and_machines_agree_with_the_oracle(void **state) {
    (void)state;
    int with_lists = 0;
    for (int round = 0; round < rounds(900); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 2 == 0;
        const Expr *expr = round % 3 == 0 ? random_machine(below(3) == 0) : random_formula(3, rich);
        if (round % 3 == 1)
            expr = repeating(random_formula(2, rich));
        if (round % 3 != 0 && below(3) == 0)
            expr = expr_anywhere(expr);
        const char *expression = textf("multi(%s)", expr_text(expr));
        for (int i = 0; i < 2; i++) {
            Evaluation evaluation = {.expr = expr, .doc = random_doc(4, rich)};
            if (!attempt(ask_oracle, &evaluation))
                continue;
            const Doc doc = evaluation.doc;
            const ListSet expected = evaluation.lists;
            check_listing(expression, &doc, &expected, i == 1 && !has_newline(&doc));
            check_question(expression, &doc, &expected);
            if (has_long_list(&expected))
                with_lists++;
        }
        scratch_end(scratch);
    }
    assert_true(with_lists > rounds(900) / 10);
}

static void ordered_formulas_agree_with_a_backtracker(void **state) {
    (void)state;
    int with_lists = 0;
    for (int round = 0; round < rounds(500); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr;
        do
            expr = repeating(random_ordered_formula(2, round % 2 == 0));
        while (may_repeat_nothing(expr) || (expr_variables(expr) >> (VARS - 1)) != 0);
        const Doc doc = random_doc(6, round % 2 == 0);
        const bool lines = below(2) == 0 && !has_newline(&doc);
        const char *regex = textf("/%s/", expr_regex(expr));
        const ListSet first = oracle_lists_picked(expr, &doc, false);
        const ListSet each = oracle_lists_picked(expr, &doc, true);
        check_listing(textf("multi(first(%s))", regex), &doc, &first, lines);
        check_listing(textf("multi(each(%s))", regex), &doc, &each, lines);
        if (has_long_list(&each))
            with_lists++;
        const Ran ran = run_commands(textf("doc \"\"; count multi(%s)", regex));
        if (ran.succeeded) {
            const ListSet all = oracle_lists_anywhere(expr, &doc);
            check_listing(textf("multi(anywhere(%s))", regex), &doc, &all, lines);
            check_question(textf("multi(anywhere(%s))", regex), &doc, &all);
            check_question(textf("multi(each(%s))", regex), &doc, &each);
        } else {
            CHECK_HAS(ran.errors, "this look-ahead can give");
        }
        scratch_end(scratch);
    }
    assert_true(with_lists > rounds(500) / 20);
}

static void a_dialect_gives_every_round(void **state) {
    (void)state;
    output_of("doc \"k=1,k=22,\"; set format jsonl; set offsets bytes");
    const char *rounds = "{\"_1\":[{\"start\":2,\"end\":3,\"text\":\"1\"},"
                         "{\"start\":6,\"end\":8,\"text\":\"22\"}]}\n";
    assert_string_equal(output_of("list multi(first(pcre(/(?:k=(\\d+),)+/)))"), rounds);
    assert_string_equal(output_of("list multi(pcre(/(?:k=(\\d+),)+/))"), rounds);
    assert_string_equal(output_of("list multi(first(pcre(/k=(\\d+),/)+))"), rounds);
    assert_string_equal(output_of("list multi(pcre(/k=(\\d+),/)+)"), rounds);
}

static void counts_are_exact_and_listing_is_lazy(void **state) {
    (void)state;
    output_of(textf("doc \"%0100d\"; set page 2; set format csv", 0));
    CHECK_HAS(output_of("count multi((x{.} | .)*)"), "1267650600228229401496703205376");
    CHECK_HAS(output_of("list multi((x{.} | .)*)"), "x,x.start,x.end");
}

/* The lists are longer than a block, and than what the store keeps between collections. */
static void blocks_and_threads_change_nothing(void **state) {
    (void)state;
    Buffer text = {0};
    for (int i = 0; i < 3000; i++)
        put(&text, below(150) == 0 ? "é." : below(2) == 0 ? "ab " : "c ");
    write_file("long.txt", text.at, text.count);
    const char *listing = "list multi(anywhere(/(^|\\.)(!x{\\w+} )+é/))";
    const char *usual = output_of(textf("load \"long.txt\"; set format jsonl; %s", listing));
    assert_true(strlen(usual) > 50000);
    Tuning *tuning = &session->context->tuning;
    tuning->block_bytes = 256;
    tuning->collect_nodes = 16;
    tuning->cache_bytes = 4096;
    assert_string_equal(output_of(textf("set threads 3; %s", listing)), usual);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(formulas_and_machines_agree_with_the_oracle),
        TEST(ordered_formulas_agree_with_a_backtracker), TEST(a_dialect_gives_every_round),
        TEST(counts_are_exact_and_listing_is_lazy), TEST(blocks_and_threads_change_nothing)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
