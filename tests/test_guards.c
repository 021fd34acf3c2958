/* The automata of look-around, atomic groups, dialects, first() and each(): against the
 * definitions, and against PCRE2 and Oniguruma. */
#include "support/harness.h"
#include "support/peers.h"

#include "automaton/guarded.h"
#include "automaton/valid.h"
#include "paper/sweep.h"
#include "syntax/dialect.h"
#include "text/spelling.h"

static Docs random_docs(int count, int longest, bool rich) {
    Docs docs = {0};
    while (count-- > 0)
        PUSH(docs, random_doc(longest, rich));
    return docs;
}

static Engine *engine_of(const Automaton *automaton) {
    return engine_new(automaton, (EngineOptions){0});
}

/* Returns whether there was any mapping. */
static bool check_expression(const Expr *expr, const char *text, const Docs *docs) {
    Engine *engine = engine_of(spanner_compiled(spanner_of(text)));
    bool any = false;
    EACH (doc, *docs) {
        const Maps expected = oracle_mappings(expr, doc);
        check_engine(engine, doc, &expected, text);
        any |= expected.count > 0;
    }
    return any;
}

static void formulas_have_the_mappings_of_the_definitions(void **state) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(3000); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 4 == 0;
        const Expr *inner = random_ordered_formula(2 + round % 3, rich);
        const Expr *expr = round % 5 == 0 ? inner : expr_anywhere(inner);
        const Docs docs = random_docs(5, 6, rich);
        if (check_expression(expr, expr_text(expr), &docs))
            with_mappings++;
        if (round % 3 == 0)
            check_expression(expr, textf("thompson(/%s/)", expr_regex(expr)), &docs);
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(1500));
}

static const Node *formula_of(const Expr *expr) {
    return spanner_of(textf("/%s/", expr_regex(expr)))->formula;
}

static const Expr *captured_as(int var, const Expr *body) {
    return expr_new((Expr){CAPTURE, var, .count = 1, .parts = {body}});
}

static void picks_have_the_mappings_of_a_backtracker(void **state) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(1500); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 5 == 0;
        const bool each = round % 2 == 0;
        const Expr *expr = random_ordered_formula(2 + round % 3, rich);
        const Node *formula = formula_of(each ? captured_as(VARS - 1, expr) : expr);
        Engine *engine = engine_of(pick_automaton(each ? PICK_EACH : PICK_FIRST, formula));
        const Docs docs = random_docs(6, 7, rich);
        EACH (doc, docs) {
            const Maps expected = oracle_picked(expr, doc, each);
            check_engine(engine, doc, &expected,
                         textf("%s(/%s/)", each ? "each" : "first", expr_regex(expr)));
            if (expected.count > 0)
                with_mappings++;
        }
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(4000));
}

/* ---- Guards decided on a document, as the debugger has them ---- */

static Demand *demands_for(const Variables *variables, const Text *text, Map map) {
    Demand *demands = NEW_ARRAY(Demand, variables_count(variables));
    for (int i = 0; i < VARS; i++) {
        const Var var = variables_find(variables, var_names[i]);
        if (var == NO_VAR)
            continue;
        demands[var].kind = map_has(map, i) ? DEMAND_SPAN : DEMAND_UNASSIGNED;
        if (map_has(map, i))
            demands[var].span =
                (Span){text_move(text, 0, map_start(map, i)), text_move(text, 0, map_end(map, i))};
    }
    return demands;
}

static void guards_are_decided_on_long_documents(void **state) {
    int accepted = 0;
    int rejected = 0;
    for (int round = 0; round < rounds(300); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = captured_as(VARS - 1, random_ordered_formula(2, round % 2 == 0));
        const Guarded guarded = guarded_formula(formula_of(expr_anywhere(expr)), NULL);
        const Automaton *product = valid_runs(guarded.automaton)->product;
        const Doc doc = random_doc(90, true);
        const Text *text = text_of(&doc);
        const Maps expected = oracle_anywhere(expr, &doc);
        Sweep *sweep = sweep_new(product, text, FORWARD);
        for (int question = 0; question < 8; question++) {
            const int start = below(doc.length + 1);
            Map map = map_of(VARS - 1, start, MIN(doc.length, start + question / 4));
            if (question % 2 == 0 && expected.count > 0)
                map = expected.at[below((int)expected.count)];
            sweep_demand(sweep, demands_for(product->variables, text, map));
            const bool accepts = sweep_accepts(sweep);
            CHECK(accepts == maps_have(&expected, map), "/%s/ on %s", expr_regex(expr),
                  quoted(doc_text(&doc)));
            *(accepts ? &accepted : &rejected) += 1;
        }
        scratch_end(scratch);
    }
    assert_true(accepted > rounds(600) && rejected > rounds(300));
}

/* ---- The real engines ---- */

static const char *set_text(Names *mappings) {
    names_sort(mappings);
    Buffer text = {0};
    for (size_t i = 0; i < mappings->count; i++)
        if (i == 0 || !text_equal(mappings->at[i - 1], mappings->at[i]))
            putf(&text, "{%s} ", mappings->at[i]);
    return buffer_text(&text);
}

static void check_against_peer(Engine *engine, const Variables *variables, const char *subject,
                               const PeerMappings *expected, const char *description) {
    Names theirs = {0};
    EACH (mapping, *expected)
        PUSH(theirs, peer_mapping_text(variables, *mapping));
    Names ours = {0};
    Cursor *cursor = engine_open(engine, (Input){.text = text_new(subject, strlen(subject))});
    for (const Row *row; (row = cursor->next(cursor)) != NULL;)
        PUSH(ours, peer_mapping_text(variables, row->mapping.spans));
    CHECK(text_equal(set_text(&ours), set_text(&theirs)), "%s on %s\nours   %s\ntheirs %s",
          description, quoted(subject), set_text(&ours), set_text(&theirs));
}

/* Gives the plain groups of a regex the names x and y at random, so that some share one. */
static const char *with_shared_names(const char *regex) {
    Buffer named = {0};
    for (const char *at = regex; *at != '\0'; at++) {
        put_char(&named, *at);
        if (*at == '(' && at[1] != '?')
            put(&named, below(3) == 0 ? "?<y>" : "?<x>");
    }
    return buffer_text(&named);
}

typedef struct {
    Dialect dialect;
    const char *text; /* the call */
    const Node *formula;
    Peer *peer;
} RealRegex;

/* One that both we and the engine accept. */
static RealRegex real_regex(Dialect dialect, int depth) {
    for (;;) {
        const char *regex = random_real_regex(depth);
        if (below(4) == 0)
            regex = with_shared_names(regex);
        const char *text =
            dialect_call_text(dialect == DIALECT_PCRE ? NOTATION_PCRE : NOTATION_RUBY, regex);
        /* Unless the regex is a union, Oniguruma may keep a group from an attempt that failed. */
        Peer *peer = peer_new(dialect, dialect == DIALECT_RUBY ? textf("%s|(?!)", regex) : regex);
        Fault fault;
        const Spanner *spanner = peer == NULL ? NULL : try_spanner(text, &fault);
        if (spanner != NULL)
            return (RealRegex){dialect, text, spanner->formula, peer};
        CHECK(peer == NULL || strstr(fault.message, "look-behind") != NULL, "%s: %s", text,
              fault.message);
    }
}

static void a_dialect_has_all_the_ways_of_pcre2(void **state) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(1500); round++) {
        const Scratch scratch = scratch_begin();
        const RealRegex regex = real_regex(DIALECT_PCRE, 2 + round % 2);
        const bool whole = round % 4 == 0;
        const Automaton *automaton =
            spanner_compiled(spanner_of(whole ? regex.text : textf("anywhere(%s)", regex.text)));
        Engine *engine = engine_of(automaton);
        for (int i = 0; i < 6; i++) {
            const char *subject = random_subject(6);
            PeerMappings expected = {0};
            if (!peer_all_ways(regex.peer, whole, text_new(subject, strlen(subject)),
                               automaton->variables, &expected))
                continue;
            check_against_peer(engine, automaton->variables, subject, &expected, regex.text);
            if (expected.count > 1)
                with_mappings++;
        }
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(1500));
}

static void check_picks_against(Dialect dialect) {
    int with_mappings = 0;
    for (int round = 0; round < rounds(1000); round++) {
        const Scratch scratch = scratch_begin();
        const RealRegex regex = real_regex(dialect, 2 + round % 3 / 2);
        const Pick pick = round % 2 == 0 ? PICK_FIRST : PICK_EACH;
        const Automaton *automaton = pick_automaton(pick, pick_formula(pick, regex.formula));
        Engine *engine = engine_of(automaton);
        for (int i = 0; i < 8; i++) {
            const char *subject = random_subject(8);
            PeerMappings expected = {0};
            if (!peer_pick(regex.peer, pick, text_new(subject, strlen(subject)),
                           automaton->variables, &expected))
                continue;
            check_against_peer(engine, automaton->variables, subject, &expected,
                               textf("%s(%s)", pick_name(pick), regex.text));
            if (expected.count > 0)
                with_mappings++;
        }
        scratch_end(scratch);
    }
    assert_true(with_mappings > rounds(3000));
}

static void the_automata_of_picks_agree_with_pcre2(void **state) {
    check_picks_against(DIALECT_PCRE);
}

static void the_automata_of_picks_agree_with_oniguruma(void **state) {
    check_picks_against(DIALECT_RUBY);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(formulas_have_the_mappings_of_the_definitions),
        TEST(picks_have_the_mappings_of_a_backtracker),
        TEST(guards_are_decided_on_long_documents),
        TEST(a_dialect_has_all_the_ways_of_pcre2),
        TEST(the_automata_of_picks_agree_with_pcre2),
        TEST(the_automata_of_picks_agree_with_oniguruma),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
