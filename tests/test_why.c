/* Each "no" of `why` has a reason and a caret, and what it says is true. */
#include "support/attempts.h"
#include "support/harness.h"

#include "debug/why.h"
#include "text/spelling.h"

#include <stdlib.h>

/* A question, and the answer that is being checked. */
typedef struct {
    const Expr *expr;
    Doc doc;
    Wishes wishes;
    const char *command; /* for messages */
    Report report;
    const char *said; /* its sentences */
} Case;

#define CLAIM(c, condition)                                                                        \
    CHECK(condition, "%s\n%sdoes not bear out: %s", (c)->command, (c)->said, #condition)

static bool says(const Case *c, const char *words) {
    return strstr(c->said, words) != NULL;
}

static int number_after(const Case *c, const char *words) {
    return (int)strtol(strstr(c->said, words) + strlen(words), NULL, 10);
}

static bool has_answer(const Expr *expr, const Doc *doc, const Wishes *wishes) {
    const Maps maps = oracle_mappings(expr, doc);
    EACH (map, maps)
        if (wishes_met(wishes, *map))
            return true;
    return false;
}

static Wishes random_wishes(const Expr *expr, const Doc *doc) {
    Wishes wishes = {0};
    for (int var = 0; var < VARS; var++) {
        if ((expr_variables(expr) >> var & 1) == 0 || below(3) > 0)
            continue;
        wishes.kind[var] = below(4) == 0 ? WISH_UNASSIGNED : WISH_SPAN;
        wishes.start[var] = below(doc->length + 1);
        wishes.end[var] = wishes.start[var] + below(MIN(doc->length - wishes.start[var], 2) + 1);
    }
    return wishes;
}

typedef struct {
    const char *text;
    const Question *question;
    Explanation explanation;
} Inquiry;

static void inquire(void *data) {
    Inquiry *inquiry = data;
    Fault fault;
    const Spanner *spanner = try_spanner(inquiry->text, &fault);
    if (spanner == NULL)
        fail_again(&fault);
    inquiry->explanation = explain(spanner, inquiry->question);
}

/* Fills in the answer, with the expression inside anywhere(…) if it `searches`; false for "yes",
 * and for the rare operator whose automaton is huge. */
static bool ask(Case *c, bool searches) {
    const char *text = textf(searches ? "anywhere(%s)" : "%s", expr_text(c->expr));
    const Expr *whole = searches ? expr_anywhere(c->expr) : c->expr;
    Question question = {.text = text_of(&c->doc)};
    Buffer command = {0};
    putf(&command, "doc %s; why %s", quoted(doc_text(&c->doc)), text);
    for (int var = 0; var < VARS; var++) {
        const int start = c->wishes.start[var];
        const int end = c->wishes.end[var];
        const Span span = {text_move(question.text, 0, start), text_move(question.text, 0, end)};
        if (c->wishes.kind[var] == WISH_SPAN) {
            question_demand(&question, var_names[var], (Demand){DEMAND_SPAN, span});
            putf(&command, ", %s=(%d,%d)", var_names[var], start + 1, end + 1);
        } else if (c->wishes.kind[var] == WISH_UNASSIGNED) {
            question_demand(&question, var_names[var], (Demand){DEMAND_UNASSIGNED, UNASSIGNED});
            putf(&command, ", %s=_", var_names[var]);
        }
    }
    Inquiry inquiry = {.text = text, .question = &question};
    c->said = "";
    if (!within_budget(4 << 20, inquire, &inquiry))
        return false;
    const Explanation explanation = inquiry.explanation;
    Buffer said = {0};
    EACH (block, explanation.report)
        if (block->kind == BLOCK_TEXT)
            putf(&said, "%s\n", block->text);
    c->command = buffer_text(&command);
    c->report = explanation.report;
    c->said = buffer_text(&said);
    CLAIM(c, (explanation.mapping != NULL) == has_answer(whole, &c->doc, &c->wishes));
    return explanation.mapping == NULL;
}

static const Block *block_of_kind(const Case *c, int kind) {
    EACH (block, c->report)
        if ((int)block->kind == kind)
            return block;
    return NULL;
}

/* ---- Formulas ---- */

/* The position that the report is about, in letters from 0. */
static int stop_of(const Case *c) {
    return number_after(c, "at position ") - 1;
}

static bool is_stop(EventKind kind) {
    return kind != READS && kind != OPENS && kind != CLOSES;
}

/* The carets of a capture are under its first and its last letter. */
static bool is_marked_by(const Event *event, Range mark) {
    if (event->kind == ENDS)
        return mark.begin == mark.end;
    if (event->kind == REOPENS || event->kind == MUST_NOT_OPEN)
        return mark.begin == event->begin;
    if (event->kind == MUST_NOT_CLOSE)
        return mark.end == event->end;
    return event->begin <= mark.begin && mark.begin < mark.end && mark.end <= event->end;
}

/* The letters that "expected A or B, found C" names, read back by the parser. */
static const CharSet *expected_letters(const Case *c) {
    const CharSet *letters = charset_none();
    if (!says(c, "expected "))
        return letters;
    const char *item = strstr(c->said, "expected ") + strlen("expected ");
    const char *end = strstr(item, ", found ");
    while (item < end) {
        const char *next = strstr(item, " or ");
        const char *item_end = next != NULL && next < end ? next : end;
        const char *text = text_copy(item, (size_t)(item_end - item));
        if (text_equal(text, "any letter"))
            letters = charset_all();
        else if (*text == '"' || *text == '[')
            letters = charset_union(letters, spanner_of(text)->formula->letters);
        item = item_end + strlen(" or ");
    }
    return letters;
}

/* Whether the sentences tell of a stop. */
static bool is_told(const Case *c, const Event *event) {
    const char *name = event->part != NULL ? var_names[event->part->value % VARS] : "";
    switch (event->kind) {
    case ENDS:
        return says(c, "expected") && says(c, "the end of the document");
    case REOPENS:
        return says(c, textf("cannot open %s again", name));
    case MUST_NOT_OPEN:
        return says(c, textf("a run could open %s here", name));
    case MUST_NOT_CLOSE:
        return says(c, textf("a run could close %s here", name));
    case ANCHOR_FAILS:
        return says(c, "expected") || says(c, "which does not hold here");
    default:
        if (event->part->value == 0)
            return says(c, "empty class");
        return charset_difference(spanner_of(expr_text(event->part))->formula->letters,
                                  expected_letters(c))
                   ->count == 0;
    }
}

static const Event *stop_under(const Case *c, const Events *events, Range mark) {
    EACH (event, *events)
        if (event->position == stop_of(c) && is_stop(event->kind) && is_marked_by(event, mark) &&
            is_told(c, event))
            return event;
    return NULL;
}

static bool happens(const Events *events, EventKind kind, int position, int var) {
    EACH (event, *events)
        if (event->kind == kind && event->position == position && event->part->value == var)
            return true;
    return false;
}

static int last_wish(const Wishes *wishes) {
    int last = 0;
    for (int var = 0; var < VARS; var++)
        if (wishes->kind[var] == WISH_SPAN)
            last = MAX(last, wishes->end[var]);
    return last;
}

/* The last factor in which some try reads a letter other than by a dot; 0 if there is none. */
static int deepest_factor(const Case *c, const Events *events) {
    int deepest = 0;
    EACH (event, *events)
        if (event->kind == READS && (event->part->value | NEWLINE) != ANY &&
            event->position >= last_wish(&c->wishes))
            deepest = MAX(deepest, event->factor);
    return deepest;
}

static int furthest_position(const Events *events) {
    int furthest = 0;
    EACH (event, *events)
        if (event->kind == READS)
            furthest = MAX(furthest, event->position + 1);
    return furthest;
}

/* Here no run has done what is demanded, so the carets show where that could have been done. */
static void check_unmet_demands(const Case *c, const Events *events) {
    const int stop = stop_of(c);
    for (int var = 0; var < VARS; var++) {
        if (says(c, textf("no run can open %s", var_names[var])))
            CLAIM(c, c->wishes.start[var] == stop && !happens(events, OPENS, stop, var));
        if (says(c, textf("no run can close %s", var_names[var])))
            CLAIM(c, c->wishes.end[var] == stop && !happens(events, CLOSES, stop, var));
    }
    EACH (event, *events)
        CLAIM(c, event->position != stop ||
                     (event->kind != READS && event->kind != MISREADS && event->kind != ENDS));
}

/* Each caret is under a part that does stop a try there, and no try gets into a later factor. */
static void check_carets(const Case *c, const Events *events, const Ranges *marks) {
    const bool by_depth = says(c, "furthest through the spanner");
    size_t confirmed = 0;
    EACH (mark, *marks) {
        const Event *stop = stop_under(c, events, *mark);
        if (stop == NULL && says(c, "empty class")) /* all of those are marked */
            continue;
        CLAIM(c, stop != NULL);
        CLAIM(c, !by_depth || says(c, "empty class") || stop->factor >= deepest_factor(c, events));
        confirmed++;
    }
    CLAIM(c, confirmed > 0);
}

/* A copy in which `change` has been applied to each part, from the leaves up. */
static const Expr *changed(const Expr *expr, Expr (*change)(Expr)) {
    Expr copy = *expr;
    for (int k = 0; k < expr->count; k++)
        copy.parts[k] = changed(expr->parts[k], change);
    return expr_new(change(copy));
}

static Expr drop_anchor(Expr expr) {
    return expr.kind == ANCHOR ? (Expr){EPS} : expr;
}

static Expr drop_capture(Expr expr) {
    return expr.kind == CAPTURE ? *expr.parts[0] : expr;
}

static Expr set_flag_m(Expr expr) {
    if (expr.kind == ANCHOR && expr.value == DOC_START)
        expr.value = LINE_START;
    else if (expr.kind == ANCHOR && expr.value == DOC_END)
        expr.value = LINE_END;
    return expr;
}

static void check_what_ifs(const Case *c) {
    const bool would_without_anchors =
        has_answer(changed(c->expr, drop_anchor), &c->doc, &c->wishes);
    if (says(c, "without its assertions"))
        CLAIM(c, would_without_anchors);
    else if (!says(c, " again"))
        CLAIM(c, !would_without_anchors);
    if (says(c, "with flag m it would"))
        CLAIM(c, has_answer(changed(c->expr, set_flag_m), &c->doc, &c->wishes));
    if (says(c, "assigned twice"))
        CLAIM(c, has_answer(changed(c->expr, drop_capture), &c->doc, &c->wishes));
}

static void check_formula(const Case *c) {
    const Events events = all_attempts(c->expr, &c->doc, &c->wishes);
    const Block *document = block_of_kind(c, BLOCK_DOCUMENT);
    const Block *formula = block_of_kind(c, BLOCK_SOURCE);
    CLAIM(c, c->report.at[1].kind == BLOCK_TEXT); /* a reason follows the position */
    CLAIM(c, document != NULL && formula != NULL && formula->marks.count > 0);
    CLAIM(c, (int)text_letters_before(document->document, document->cursor) == stop_of(c));
    if (says(c, "the furthest runs"))
        CLAIM(c, stop_of(c) == furthest_position(&events));
    if (says(c, "no attempt gets past"))
        CLAIM(c, deepest_factor(c, &events) == 0);
    if (says(c, "expected "))
        CLAIM(c, says(c, textf(", found %s\n", found_text(document->document, document->cursor))));
    CLAIM(c, !charset_has(expected_letters(c), text_letter(document->document, document->cursor)));
    if (says(c, "but no run can") || says(c, "no one run"))
        check_unmet_demands(c, &events);
    else
        check_carets(c, &events, &formula->marks);
    check_what_ifs(c);
}

static const Expr *random_concatenation(bool rich) {
    const Expr *whole = random_formula(2, rich);
    for (int more = below(4); more > 0; more--)
        whole = expr_new((Expr){CAT, .count = 2, .parts = {whole, random_formula(2, rich)}});
    return whole;
}

static void what_stops_a_formula_is_what_why_blames(void **state) {
    static const char *const reasons[] = {
        "furthest through", "the furthest runs", "no attempt gets", "expected",      "cannot open",
        "no run can",       "a run could",       "its assertions",  "assigned twice"};
    int seen[COUNT_OF(reasons)] = {0};
    for (int round = 0; round < MAX(rounds(6000), 2000); round++) {
        const Scratch scratch = scratch_begin();
        const bool rich = round % 3 != 0;
        Case c = {.expr = random_concatenation(rich), .doc = random_doc(6, rich)};
        if (round % 4 != 0)
            c.expr = expr_anywhere(c.expr);
        if (round % 5 < 2)
            c.wishes = random_wishes(c.expr, &c.doc);
        if (ask(&c, false))
            check_formula(&c);
        for (size_t i = 0; i < COUNT_OF(reasons); i++)
            seen[i] += says(&c, reasons[i]);
        scratch_end(scratch);
    }
    for (size_t i = 0; i < COUNT_OF(reasons); i++)
        CHECK(seen[i] > 0, "no case said: %s", reasons[i]);
}

/* ---- Operators and rules ---- */

/* The mapping that is spelt out in the line that starts at `text`. */
static Map map_in_line(const char *text) {
    const char *line = text_copy(text, strcspn(text, "\n"));
    Map map = 0;
    for (int var = 0; var < VARS; var++) {
        const char *span = strstr(line, textf(" %s = \"", var_names[var]));
        if (span == NULL)
            continue;
        char *rest;
        const int start = (int)strtol(strchr(span, '(') + 1, &rest, 10);
        map |= map_of(var, start - 1, (int)strtol(rest + 1, NULL, 10) - 1);
    }
    return map;
}

static bool gives(const Expr *expr, const Doc *doc, Map map) {
    const Maps maps = oracle_mappings(expr, doc);
    return maps_have(&maps, map);
}

/* By the definitions of `maximal` and `longest`. */
static bool wins_against(Kind kind, Map winner, Map loser) {
    for (int var = 0; var < VARS; var++) {
        const int wider_before = map_start(loser, var) - map_start(winner, var);
        const int wider_after = map_end(winner, var) - map_end(loser, var);
        if (kind == MAXIMAL && map_has(loser, var) && (wider_before != 0 || wider_after != 0))
            return false;
        if (kind == LONGEST_OF &&
            (map_has(winner, var) != map_has(loser, var) || wider_before < 0 || wider_after < 0))
            return false;
    }
    return winner != loser;
}

/* The first operand has a mapping as asked, and the operator drops it for the reason given. */
static void check_dropped(const Case *c, const Expr *call, const Expr *const operands[]) {
    const Map loser = map_in_line(strstr(c->said, " , has "));
    CLAIM(c, gives(operands[0], &c->doc, loser) && wishes_met(&c->wishes, loser));
    if (call->kind == MINUS) {
        CLAIM(c, says(c, "has it too") && gives(operands[1], &c->doc, loser));
        return;
    }
    CLAIM(c, says(c, "the other is"));
    const Map winner = map_in_line(strstr(c->said, "the other is"));
    CLAIM(c, gives(operands[0], &c->doc, winner) && wins_against(call->kind, winner, loser));
}

/* An operand that is blamed lacks a mapping even if it may leave the demanded spans to others. */
static void check_blamed(const Case *c, const Expr *call, const Expr *operand) {
    Wishes wishes = c->wishes;
    if (call->kind == RENAME) {
        wishes.kind[call->value] = wishes.kind[call->min];
        wishes.start[call->value] = wishes.start[call->min];
        wishes.end[call->value] = wishes.end[call->min];
        wishes.kind[call->min] = WISH_NOTHING;
    }
    const Maps maps = oracle_mappings(operand, &c->doc);
    EACH (map, maps) {
        Wishes own = wishes;
        for (int var = 0; var < VARS && call->kind == JOIN; var++) {
            const Expr *other = call->parts[number_after(c, "operand ") % 2];
            if (!map_has(*map, var) && (expr_variables(other) >> var & 1) != 0)
                own.kind[var] = WISH_NOTHING;
        }
        CLAIM(c, !wishes_met(&own, *map));
    }
}

static void check_join_examples(const Case *c, const Expr *const operands[]) {
    const char *first = strstr(c->said, " , gives ");
    const Map examples[] = {map_in_line(first), map_in_line(strstr(first + 1, " , gives "))};
    for (int k = 0; k < 2; k++)
        CLAIM(c, gives(operands[k], &c->doc, examples[k]));
    for (int var = 0; var < VARS; var++)
        if (says(c, textf("these differ on %s", var_names[var])))
            CLAIM(c, map_has(examples[0], var) && map_has(examples[1], var) &&
                         (map_start(examples[0], var) != map_start(examples[1], var) ||
                          map_end(examples[0], var) != map_end(examples[1], var)));
}

/* What is said of the outermost operator. Its operands are explained by the same code. */
static void check_operator(const Case *c, const Expr *call, bool searches) {
    const Expr *operands[2] = {0};
    for (int k = 0; k < call->count; k++)
        operands[k] = searches ? expr_anywhere(call->parts[k]) : call->parts[k];
    const char *first = c->report.at[text_starts_with(c->said, "inside rename") ? 1 : 0].text;
    if (strstr(first, "has no such mapping:") != NULL ||
        strstr(first, "rejects this word:") != NULL)
        check_blamed(c, call, operands[number_after(c, "operand ") - 1]);
    else if (strstr(first, " , has ") != NULL)
        check_dropped(c, call, operands);
    else if (strstr(first, "accepts this word") != NULL)
        CLAIM(c, gives(operands[0], &c->doc, 0) && gives(operands[1], &c->doc, 0));
    else if (text_starts_with(first, "each operand of the join"))
        check_join_examples(c, operands);
    else
        CLAIM(c, call->kind == TOTAL);
}

static bool has_caret(const Case *c) {
    EACH (block, c->report)
        if (block->kind == BLOCK_DOCUMENT ||
            (block->kind == BLOCK_SOURCE && block->marks.count > 0))
            return true;
    return false;
}

/* Each heading, which ends with a colon or a position, is followed by a sentence. */
static bool has_reasons(const Case *c) {
    for (size_t i = 0; i < c->report.count; i++) {
        const Block *block = &c->report.at[i];
        if (block->kind != BLOCK_TEXT)
            continue;
        const bool is_heading = block->text[strlen(block->text) - 1] == ':' ||
                                text_starts_with(block->text, "the furthest") ||
                                text_starts_with(block->text, "the attempt") ||
                                text_starts_with(block->text, "no attempt");
        if (is_heading && (i + 1 == c->report.count || block[1].kind != BLOCK_TEXT))
            return false;
    }
    return c->report.at[0].kind == BLOCK_TEXT;
}

static void operators_and_rules_are_explained_truly(void **state) {
    int seen[LONGEST_OF + 1] = {0};
    for (int round = 0; round < MAX(rounds(2500), 600); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *inner = random_spanner(1 + round % 8 / 7);
        const bool searches = round % 3 == 0;
        Case c = {.expr = inner, .doc = random_doc(3, false)};
        c.wishes = random_wishes(inner, &c.doc);
        if (!ask(&c, searches)) {
            scratch_end(scratch);
            continue;
        }
        CLAIM(&c, has_reasons(&c) && has_caret(&c));
        if (inner->kind > RULE)
            check_operator(&c, inner, searches);
        seen[inner->kind]++;
        scratch_end(scratch);
    }
    for (int kind = MACHINE; kind <= LONGEST_OF; kind++)
        CHECK(seen[kind] > 0, "no case of kind %d", kind);
}

/* ---- Demands by text ---- */

static bool holds_text(const Doc *doc, Map map, int var, const Doc *word) {
    return map_has(map, var) && map_end(map, var) - map_start(map, var) == word->length &&
           memcmp(doc->letters + map_start(map, var), word->letters,
                  (size_t)word->length * sizeof *word->letters) == 0;
}

static void a_demand_by_text_is_met_by_any_span_that_holds_it(void **state) {
    int yeses = 0;
    for (int round = 0; round < MAX(rounds(1200), 300); round++) {
        const Scratch scratch = scratch_begin();
        const Expr *expr = round % 4 == 0 ? random_machine(false)
                                          : expr_anywhere(random_concatenation(round % 4 == 1));
        const Doc doc = random_doc(5, round % 4 == 1);
        const Doc words[] = {random_doc(2, false), random_doc(1, false)};
        const bool both = round % 3 == 0;
        const bool exact = round % 5 == 0;
        bool expected = false;
        const Maps maps = oracle_mappings(expr, &doc);
        EACH (map, maps)
            if (holds_text(&doc, *map, 0, &words[0]) &&
                (!both || holds_text(&doc, *map, 1, &words[1])) &&
                (!exact || (!map_has(*map, 2) && map_has(*map, 1) == both)))
                expected = true;
        const char *command =
            textf("doc %s; %s %s, x=%s%s", quoted(doc_text(&doc)), exact ? "check" : "why",
                  expr_text(expr), quoted(doc_text(&words[0])),
                  both ? textf(", y=%s", quoted(doc_text(&words[1]))) : "");
        const char *answer = output_of(command);
        CHECK(text_starts_with(answer, expected ? "yes" : "no"), "%s\n%s", command, answer);
        if (expected) {
            CHECK_HAS(answer, textf("x = %s", quoted(doc_text(&words[0]))));
            yeses++;
        }
        scratch_end(scratch);
    }
    assert_true(yeses > 0);
}

static void a_demand_by_text_finds_its_line_and_its_place(void **state) {
    output_of("doc \"root: user=al;\\nroot: user=root!\\nuser=bob;\"; set lines on\n"
              "let e = anywhere(\"user=\" u{[a-z]+} \";\")");
    CHECK_HAS(output_of("eval e, u=\"bob\""), "on line 3:\nu = \"bob\" (6,9)");
    const char *near = output_of("why e, u=\"root\"");
    CHECK_HAS(near, "on line 2");
    CHECK_HAS(near, "expected \";\", found \"!\"");
    CHECK_HAS(output_of("why e, u=\"eve\""), "u cannot be \"eve\": that does not occur");
    CHECK_HAS(output_of("run e, u=\"bob\", @line=3; continue"), "u = \"bob\" (6,9)");
    CHECK_HAS(output_of("eval first(pcre(/(?<=user=)(?<u>\\w+)/)), u=\"root\""), "on line 2:");
}

static void longest_is_explained_without_its_automaton(void **state) {
    output_of("doc \"error: disk 42 full\"; set memory 32M\n"
              "let e = longest(anywhere(/error.{0,40}(?<n>\\d+)/))");
    CHECK_HAS(output_of("why e"), "yes\nn = \"42\" (13,15)");
    CHECK_HAS(output_of("why e, n=(14,15)"), "the other is n = \"42\" (13,15)");
    CHECK_HAS(output_of("check e, n=(13,15)"), "yes");
    CHECK_HAS(output_of("set lines on; why e, n=(1,2)"), "no run can open n");
}

/* ---- Cases that once misled ---- */

static void an_optional_part_does_not_hide_the_reason(void **state) {
    assert_string_equal(output_of("doc \"ab;\"; why anywhere(\"a\" x{\"b\"}? \"!\")"),
                        "no\n"
                        "the attempt that got furthest through the spanner stops at position 3\n"
                        "expected \"!\", found \";\"\n"
                        "  document  ab;\n"
                        "              ^\n"
                        "  formula   anywhere(\"a\" x{\"b\"}? \"!\")\n"
                        "                                 ^^^\n");
    CHECK_HAS(output_of("let entry = name{[A-Za-z]+} (\" paid \" tax{[0-9]+})?\n"
                        "doc \"John; Mark paid 350;\"; why anywhere(entry \"!\")"),
              "position 20\nexpected \"!\" or [0-9], found \";\"");
}

/* The b is the deepest letter, but the run that reads it goes on into another round. */
static void an_attempt_is_followed_to_its_end(void **state) {
    CHECK_HAS(output_of("doc \"aba;\"; why anywhere((\"ab\")+ \"!\")"),
              "position 4\nexpected \"b\", found \";\"");
}

static void a_second_assignment_is_blamed_and_not_an_anchor(void **state) {
    const char *answer = output_of("doc \"a,b,c\"; why anywhere(/^\\w(,(?<v>\\w))*$/)");
    CHECK_HAS(answer, "cannot open v again");
    assert_null(strstr(answer, "assertions"));
    CHECK_HAS(output_of("doc \"x-a. x-a-b;\"; why anywhere(/x(-(?<v>\\w))*;/)"),
              "assigned twice; v is opened again at position 10");
}

static void a_gap_anywhere_in_a_formula_is_looked_through(void **state) {
    CHECK_HAS(output_of("doc \"a id=12, b\"; why /^.*id=(?<n>\\d+);.*/"),
              "position 8\nexpected [0-9] or \";\", found \",\"");
    CHECK_HAS(output_of("doc \"a b\"; why \"a\" .* \"z\""),
              "expected \"z\", found the end of the document");
    CHECK_HAS(output_of("doc \" abc\"; why anywhere(/\\bfoo/)"), "expected \"f\", found \"a\"");
}

static void operators_point_into_their_operands(void **state) {
    const char *renamed = output_of("doc \"ab\"; why rename(x{\"a\"} \"c\", x, y), y=(1,2)");
    CHECK_HAS(renamed, "inside rename, y is called x\n");
    CHECK_HAS(renamed, "  formula   x{\"a\"} \"c\"\n                   ^^^\n");
    CHECK_HAS(output_of("doc \"aaa\"; why longest(anywhere(x{\"a\"+})), x=(2,3)"),
              "the other is x = \"aaa\" (1,4)");
    CHECK_HAS(output_of("doc \"ab\"; why join(x{.} ., . x{.})"), "these differ on x");
    /* `check` leaves y unassigned, so the difference has no part in this. */
    assert_null(strstr(output_of("check minus(x{.} y{.}, \"\"), x=(1,2)"), "difference"));
}

static void a_state_that_nothing_reaches_is_named(void **state) {
    const char *slip = "automaton(start p; final f; p -> S : \"a\"; s -> f : \"b\")";
    const char *named = "nothing reaches the state s; is it meant to be the same as S?";
    CHECK_HAS(run_commands(textf("let e = %s", slip)).errors, named);
    CHECK_HAS(output_of("doc \"ab\"; why e"), named);
    static const char *const commands[] = {"sat", "words", "list", "find", "why"};
    for (size_t i = 0; i < COUNT_OF(commands); i++) {
        const Ran ran = run_commands(textf("%s %s", commands[i], slip));
        CHECK_HAS(textf("%s%s", ran.out, ran.errors), named);
    }
    CHECK_HAS(output_of("sat automaton(start p; final f; p -> S : open x; s -> f : close x)"),
              named);
    CHECK_HAS(output_of("sat automaton(start p; p -> q : \"a\")"), "it has no final state");
    CHECK_HAS(
        run_commands("let e = automaton(start p; final f; p -> q : \"a\"; r -> f : .)").errors,
        "nothing reaches the state r\n");
    CHECK_HAS(run_commands("let e = automaton(start p; final p, f; p -> S : .; s -> f : .)").errors,
              named);
    assert_string_equal(run_commands("let e = automaton(start p; final p; r -> p : .)").errors, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(what_stops_a_formula_is_what_why_blames),
                                       TEST(operators_and_rules_are_explained_truly),
                                       TEST(operators_point_into_their_operands),
                                       TEST(a_state_that_nothing_reaches_is_named),
                                       TEST(a_demand_by_text_is_met_by_any_span_that_holds_it),
                                       TEST(a_demand_by_text_finds_its_line_and_its_place),
                                       TEST(longest_is_explained_without_its_automaton),
                                       TEST(an_optional_part_does_not_hide_the_reason),
                                       TEST(an_attempt_is_followed_to_its_end),
                                       TEST(a_second_assignment_is_blamed_and_not_an_anchor),
                                       TEST(a_gap_anywhere_in_a_formula_is_looked_through)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
