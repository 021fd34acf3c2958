/* first() and each() give the answers of PCRE2, of Oniguruma, and for the paper's variables those
 * of a backtracker written from the definition; and they do so in every manner of listing. */
#include "support/harness.h"
#include "support/picks.h"

#include "text/spelling.h"
#include "winner/path.h"

static const Text *text_of_string(const char *string) {
    return text_new(string, strlen(string));
}

typedef struct {
    const char *description;
    const Node *formula;
    PickOracle oracle;
    void *data;
    EngineReport *seen;
    bool projects; /* onto some of the variables */
} Trial;

static const Variables *some_of(const Variables *all) {
    Variables *some = NEW(Variables);
    for (Var var = variables_count(all); var-- > 0;)
        if (below(2) == 0)
            variables_add(some, variable_name(all, var));
    return some;
}

/* The length of the whole lines with which two texts both begin. */
static size_t common_lines(const char *one, const char *other) {
    size_t length = 0;
    for (size_t i = 0; one[i] != '\0' && one[i] == other[i]; i++)
        if (one[i] == '\n')
            length = i + 1;
    return length;
}

/* False if the oracle gave up. */
static bool compare(const Trial *trial, Pick pick, const char *subject, bool lines, Manner manner) {
    const Scratch scratch = scratch_begin();
    const Text *text = text_of_string(subject);
    Picking picking = picking_of(pick, trial->formula);
    if (trial->projects)
        picking.variables = some_of(picking.variables);
    const char *expected = expected_picks(trial->oracle, trial->data, picking, text, lines);
    if (expected != NULL) {
        const char *found = picked(picking, text, lines, manner, trial->seen);
        CHECK(text_equal(found, expected),
              "%s(%s) on %s, lines %d, with %s gives\n%.300s\nnot\n%.300s", pick_name(pick),
              trial->description, quoted(subject), lines, manner_text(manner),
              found + common_lines(found, expected), expected + common_lines(found, expected));
    }
    scratch_end(scratch);
    return expected != NULL;
}

static Pick random_pick(void) {
    return below(3) == 0 ? PICK_FIRST : PICK_EACH;
}

/* Many short documents as the lines of one, a few alone, and one that is long enough for lanes. */
static bool compare_on_random_text(const Trial *trial) {
    Buffer lines = {0};
    for (int i = 0; i < 12; i++)
        putf(&lines, "%s\n", random_subject(6));
    return compare(trial, random_pick(), buffer_text(&lines), true, USUAL_MANNER) &&
           compare(trial, random_pick(), random_subject(8), false, random_manner()) &&
           compare(trial, random_pick(), random_subject(150), below(3) == 0, random_manner());
}

/* ---- The real engines ---- */

/* Under a fixed count, Oniguruma 6.9.8 may keep a group from an attempt that failed: on `b`, the
 * second group of (?:(a??)(b?)){2}b ends before it starts. Within a union it does not. */
static const char *without_stale_groups(const char *regex) {
    const bool fixed = strstr(regex, "{2}") != NULL || strstr(regex, "{3}") != NULL;
    return fixed ? textf("%s|(?!)", regex) : regex;
}

static void compare_with_engine(Dialect dialect) {
    EngineReport seen = {0};
    int compared = 0;
    for (int round = 0; round < rounds(1000); round++) {
        const Scratch scratch = scratch_begin();
        const char *regex = random_real_regex(2 + below(4));
        if (dialect == DIALECT_RUBY)
            regex = without_stale_groups(regex);
        Peer *peer = peer_new(dialect, regex);
        if (peer != NULL) {
            const Trial trial = {
                regex, dialect_formula(dialect, regex), ask_peer, peer, &seen, below(4) == 0};
            CHECK(trial.formula != NULL, "%s is refused", regex);
            if (compare_on_random_text(&trial))
                compared++;
        }
        scratch_end(scratch);
    }
    assert_true(compared * 2 > rounds(1000));
    assert_true(seen.scan.skipped > 0 && seen.scan.flushes > 0 && seen.blocks > seen.wrong_guesses);
}

static void random_regexes_give_the_answers_of_pcre2(void **state) {
    compare_with_engine(DIALECT_PCRE);
}

static void random_regexes_give_the_answers_of_oniguruma(void **state) {
    compare_with_engine(DIALECT_RUBY);
}

static void compare_on_all_short_texts(Dialect dialect, const char *regex) {
    const Scratch scratch = scratch_begin();
    const Trial trial = {regex, dialect_formula(dialect, regex), ask_peer,
                         peer_new(dialect, regex)};
    CHECK(trial.formula != NULL && trial.data != NULL, "%s is refused", regex);
    const Docs docs = all_docs("ab", 4);
    Buffer lines = {0};
    EACH (doc, docs)
        putf(&lines, "%s\n", doc_text(doc));
    assert_true(compare(&trial, PICK_EACH, buffer_text(&lines), true, USUAL_MANNER));
    scratch_end(scratch);
}

/* Which rounds Oniguruma checks depends on the size of the body, so these lie on both sides of
 * that. */
static void empty_rounds_end_a_loop_as_in_each_engine(void **state) {
    static const char *const bodies[] = {
        "(|a)",       "(a|)",      "(a*?)",      "(?:|a)",     "(|a|b)",       "(|ab|b|a)",
        "(a?\?)(b?)", "(\\b|a)",   "(^|a|b)",    "(|a*b)",     "((?=(a))|b|)", "(|a|bb|ab|ba)",
        "(|.*b)",     "(|a{2}|b)", "(|(?<!b)a)", "(?>|a)(b?)", "(\\Z|a|)",     "(|a+|b+)"};
    static const char *const counts[] = {"*",    "+",     "+?",    "{2}",    "{3}",  "{2,}",
                                         "{3,}", "{0,2}", "{1,3}", "{1,2}?", "{2,}?"};
    for (size_t i = 0; i < COUNT_OF(bodies); i++)
        for (size_t k = 0; k < COUNT_OF(counts); k++) {
            const char *regex = textf("(?:%s)%sb", bodies[i], counts[k]);
            compare_on_all_short_texts(DIALECT_PCRE, regex);
            compare_on_all_short_texts(DIALECT_RUBY, without_stale_groups(regex));
        }
}

static void a_shared_name_takes_the_first_group_that_is_set(void **state) {
    static const char *const regexes[] = {"(?<x>a)?(?<x>b)", "(?:(?<x>b)|(?<y>a)|(?<x>a))+(?<x>b)?",
                                          "(?=(?<x>ab))?(?<x>.)"};
    for (size_t i = 0; i < COUNT_OF(regexes); i++)
        compare_on_all_short_texts(DIALECT_PCRE, regexes[i]);
    compare_on_all_short_texts(DIALECT_RUBY, regexes[0]);
    compare_on_all_short_texts(DIALECT_RUBY, regexes[1]);
    compare_on_all_short_texts(DIALECT_PCRE, "(?|(a)(b)|(b))+(a)?");
}

/* Walks through look-aheads that go on for many milestones, and meet the memos of earlier ones. */
static void captures_in_long_look_aheads(void **state) {
    static const char *const regexes[] = {
        "(?=(?:(a)|(b)|[^c])*(c)?)\\w", "(?s)(?:(?=(.*)(b))a|.)+?c",
        "(?s)(?=(?:(?=(.{0,40})(é))|(a)|.)*)[ab]", "(?s)(?=(.{35})(.*?)(cc))."};
    int compared = 0;
    for (int round = 0; round < rounds(60); round++) {
        const Scratch scratch = scratch_begin();
        const char *regex = regexes[round % (int)COUNT_OF(regexes)];
        const Trial trial = {regex, dialect_formula(DIALECT_PCRE, regex), ask_peer,
                             peer_new(DIALECT_PCRE, regex), .projects = below(3) == 0};
        Manner manner = random_manner();
        manner.tuning.cache_bytes = MAX(manner.tuning.cache_bytes, 60000);
        if (compare(&trial, PICK_EACH, random_subject(300), false, manner))
            compared++;
        scratch_end(scratch);
    }
    assert_true(compared * 2 > rounds(60));
}

/* ---- A backtracker from the definition, for what the engines do not have ---- */

enum { MOST_CALLS = 300000 };

typedef struct {
    Pos position;
    Span spans[VARS + 1];
    unsigned assigned; /* within the innermost atomic group or look-around */
} Attempt;

/* What is left to do. */
typedef struct Rest {
    enum { REST_STOP, REST_REACH, REST_LEAVE, REST_CONCAT, REST_ROUND, REST_CLOSE } kind;
    const Node *node;
    uint32_t count; /* of children or rounds that are done */
    Pos position;   /* to reach or to leave, or where the round or capture began */
    const struct Rest *then;
} Rest;

typedef struct {
    const Node *formula;
    const Text *text;
    const Variables *variables;
    Attempt result;
    long calls;
} Backtracker;

static bool try_node(Backtracker *self, const Node *node, Attempt attempt, const Rest *rest);
static bool try_rest(Backtracker *self, Attempt attempt, const Rest *rest);

static bool try_rounds(Backtracker *self, const Node *node, uint32_t done, Attempt attempt,
                       const Rest *rest) {
    const bool may_stop = done >= node->min;
    const Rest round = {REST_ROUND, node, done + 1, attempt.position, rest};
    return (may_stop && node->lazy && try_rest(self, attempt, rest)) ||
           (done < node->max && try_node(self, node_body(node), attempt, &round)) ||
           (may_stop && !node->lazy && try_rest(self, attempt, rest));
}

static bool try_rest(Backtracker *self, Attempt attempt, const Rest *rest) {
    const Node *node = rest->node;
    switch (rest->kind) {
    case REST_STOP:
        self->result = attempt;
        return true;
    case REST_REACH:
        return attempt.position == rest->position;
    case REST_LEAVE:
        return attempt.position != rest->position && try_rest(self, attempt, rest->then);
    case REST_CONCAT:
        if (rest->count == node->count)
            return try_rest(self, attempt, rest->then);
        return try_node(self, node->children[rest->count], attempt,
                        &(Rest){REST_CONCAT, node, rest->count + 1, 0, rest->then});
    case REST_ROUND:
        if (node->max == UNBOUNDED && rest->count >= node->min &&
            attempt.position == rest->position)
            return try_rest(self, attempt, rest->then);
        return try_rounds(self, node, rest->count, attempt, rest->then);
    default:
        attempt.spans[variables_find(self->variables, node->name)] =
            (Span){rest->position, attempt.position};
        return try_rest(self, attempt, rest->then);
    }
}

/* An atomic group or a look-around. */
static bool try_apart(Backtracker *self, const Node *node, Attempt attempt, const Rest *rest) {
    Attempt inner = attempt;
    inner.assigned = 0;
    bool holds = false;
    if (node->kind == NODE_LOOK && node->look.behind) {
        const Rest reach = {REST_REACH, .position = attempt.position};
        while (!(holds = try_node(self, node_body(node), inner, &reach)) && inner.position > 0)
            inner.position = text_previous(self->text, inner.position);
        return holds != node->look.negated && try_rest(self, attempt, rest);
    }
    holds = try_node(self, node_body(node), inner, &(Rest){REST_STOP});
    if (node->kind == NODE_LOOK && node->look.negated)
        return !holds && try_rest(self, attempt, rest);
    if (!holds || (self->result.assigned & attempt.assigned) != 0)
        return false;
    inner = self->result;
    inner.assigned |= attempt.assigned;
    if (node->kind == NODE_LOOK)
        inner.position = attempt.position;
    return try_rest(self, inner, rest);
}

static bool try_node(Backtracker *self, const Node *node, Attempt attempt, const Rest *rest) {
    const Letter letter = text_letter(self->text, attempt.position);
    if (++self->calls > MOST_CALLS)
        return false;
    switch (node->kind) {
    case NODE_EMPTY:
        return try_rest(self, attempt, rest);
    case NODE_LETTERS:
        if (letter == NO_LETTER || !charset_has(node->letters, letter))
            return false;
        attempt.position = text_next(self->text, attempt.position);
        return try_rest(self, attempt, rest);
    case NODE_ASSERT:
        return assertion_holds(node->assertion,
                               side_of(text_letter_before(self->text, attempt.position)),
                               side_of(letter)) &&
               try_rest(self, attempt, rest);
    case NODE_CONCAT:
        return try_rest(self, attempt, &(Rest){REST_CONCAT, node, 0, 0, rest});
    case NODE_UNION:
        for (uint32_t i = 0; i < node->count; i++)
            if (try_node(self, node->children[i], attempt, rest))
                return true;
        return false;
    case NODE_REPEAT:
        return try_rounds(self, node, 0, attempt, rest);
    case NODE_CAPTURE: {
        const unsigned bit = 1U << variables_find(self->variables, node->name);
        if ((attempt.assigned & bit) != 0)
            return false;
        attempt.assigned |= bit;
        return try_node(self, node_body(node), attempt,
                        &(Rest){REST_CLOSE, node, 0, attempt.position, rest});
    }
    default:
        return try_apart(self, node, attempt, rest);
    }
}

static bool ask_definition(void *formula, Pick pick, const Text *text, const Variables *variables,
                           PeerMappings *out) {
    Backtracker self = {pick_formula(pick, formula), text, variables};
    const Rest stop = {REST_STOP};
    Pos start = 0;
    bool must_read = false;
    while (self.calls <= MOST_CALLS) {
        Attempt attempt = {.position = start};
        for (size_t i = 0; i < COUNT_OF(attempt.spans); i++)
            attempt.spans[i] = UNASSIGNED;
        const Rest leave = {REST_LEAVE, .position = start, .then = &stop};
        if (try_node(&self, self.formula, attempt, must_read ? &leave : &stop)) {
            PUSH(*out, duplicate(self.result.spans, VARS + 1, sizeof(Span)));
            if (pick == PICK_FIRST)
                break;
            must_read = self.result.position == start;
            start = self.result.position;
        } else if (start == text->end) {
            break;
        } else {
            must_read = false;
            start = text_next(text, start);
        }
    }
    return self.calls <= MOST_CALLS;
}

/* Variables that may be used twice, and look-behinds with anything but captures in them. */
static const char *random_literal(int depth, bool captures) {
    static const char *const atoms[] = {"a", "a", "b",   ".", "[ab]", "[^a]",
                                        "",  "é", "\\b", "^", "$"};
    static const char *const counts[] = {"*", "+", "?", "*?", "+?", "{2}", "{0,2}", "{2,}", "*+"};
    static const char *const brackets[] = {"(?>", "(?=", "(?!"};
    if (depth <= 0)
        return atoms[below(COUNT_OF(atoms))];
    const int kind = below(10);
    const char *inner = random_literal(depth - 1, captures && kind > 1);
    if (kind <= 1)
        return textf("(?<%c%s)", kind == 0 ? '=' : '!', inner);
    if (kind <= 3 && captures)
        return textf("(?<%s>%s)", var_names[below(3)], inner);
    if (kind <= 4)
        return textf("%s%s)", brackets[below(COUNT_OF(brackets))], inner);
    if (kind <= 6)
        return textf("(?:%s)%s", inner, counts[below(COUNT_OF(counts))]);
    return textf(kind == 7 ? "(?:%s|%s)" : "%s%s", inner, random_literal(depth - 1, captures));
}

static void variables_of_the_papers_kind_and_any_look_behind(void **state) {
    int compared = 0;
    for (int round = 0; round < rounds(1000); round++) {
        const Scratch scratch = scratch_begin();
        const char *literal = textf("/(?:)%s/", random_literal(2 + below(4), true));
        const Node *formula = spanner_of(literal)->formula;
        if (compare_on_random_text(&(Trial){literal, formula, ask_definition, (void *)formula}))
            compared++;
        scratch_end(scratch);
    }
    assert_true(compared * 2 > rounds(1000));
}

/* ---- The winning path ---- */

typedef struct {
    const Program *program;
    Backtracking *backtracking;
    Span *mapping;
} Follower;

static bool apply_step(void *data, const PathStep *step) {
    Follower *follower = data;
    const Instruction *instruction = program_at(follower->program, step->address);
    if (instruction->kind == DO_OPEN || instruction->kind == DO_CLOSE) {
        const Var var = follower->program->groups[instruction->group].variable;
        mapping_apply(follower->mapping,
                      instruction->kind == DO_OPEN ? op_open(var) : op_close(var), step->position);
    }
    if (instruction->kind == DO_SPLIT && step->to != instruction->next)
        assert_false(
            backtracking_succeeds(follower->backtracking, instruction->next, step->position));
    return true;
}

static void the_winning_path_makes_the_captures_of_pcre2(void **state) {
    for (int round = 0; round < rounds(600); round++) {
        const Scratch scratch = scratch_begin();
        const char *regex = random_real_regex(4);
        const Text *text = text_of_string(random_subject(20));
        Peer *peer = peer_new(DIALECT_PCRE, regex);
        const Node *formula = dialect_formula(DIALECT_PCRE, regex);
        const char *expected = NULL;
        if (peer != NULL)
            expected = expected_picks(ask_peer, peer, picking_of(PICK_FIRST, formula), text, false);
        if (expected != NULL) {
            session->context->tuning = random_manner().tuning;
            const Program *program = program_of(pick_formula(PICK_FIRST, formula));
            Follower follower = {program,
                                 backtracking_new(program, text_of_string(random_subject(20))),
                                 mapping_new(program->variables)};
            backtracking_restart(follower.backtracking, text);
            const Pos start = backtracking_next_start(follower.backtracking, 0);
            const char *found = "";
            if (start != NO_POS) {
                backtracking_follow(follower.backtracking, program->start, start, apply_step,
                                    &follower);
                found = textf("%s\n", peer_mapping_text(program->variables, follower.mapping));
            }
            CHECK(text_equal(found, expected), "%s gives %s, not %s", regex, found, expected);
        }
        scratch_end(scratch);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(random_regexes_give_the_answers_of_pcre2),
                                       TEST(random_regexes_give_the_answers_of_oniguruma),
                                       TEST(empty_rounds_end_a_loop_as_in_each_engine),
                                       TEST(a_shared_name_takes_the_first_group_that_is_set),
                                       TEST(captures_in_long_look_aheads),
                                       TEST(variables_of_the_papers_kind_and_any_look_behind),
                                       TEST(the_winning_path_makes_the_captures_of_pcre2)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
