/* What `why` says of first() and each(), against all the paths of a backtracker. */
#include "support/harness.h"
#include "support/paths.h"

#include "base/budget.h"
#include "debug/walker.h"

#include <stdlib.h>

enum { MATCH = VARS - 1, SMALL_SUBJECT_BYTES = 16 << 20 };

/* ---- Random questions ---- */

typedef enum { ANYTHING, BY_SPAN, BY_TEXT, NO_SPAN, WISH_KINDS } WishKind;

typedef struct {
    WishKind kind;
    int start, end;
} Wish;

typedef struct {
    Regex regex;
    bool each;
    const char *spanner;
    int variables; /* a mask of those that the spanner has */
    Doc doc;
    Paths paths[WAIVED_LOOKS + 1]; /* for each liberty */
    Paths winners;
    Wish wishes[VARS];
    const char *commands, *said;
} Case;

#define CLAIM(c, condition)                                                                        \
    CHECK(condition, "not so: %s\n%s\n%s", #condition, (c)->commands, (c)->said)

static const Expr *pair(Kind kind, const Expr *left, const Expr *right) {
    return expr_new((Expr){kind, .count = 2, .parts = {left, right}});
}

static const Expr *round_it(Expr outer, const Expr *body) {
    outer.count = 1;
    outer.parts[0] = body;
    return expr_new(outer);
}

/* A random formula alone has few choices that matter. */
static const Expr *formula_with_choice(void) {
    static const int counts[][2] = {{0, -1}, {0, -1}, {1, -1}, {0, 1}, {1, 3}, {2, -1}};
    const Expr *part = random_ordered_formula(below(3), false);
    const int *count = counts[below(COUNT_OF(counts))];
    switch (below(8)) {
    case 0:
    case 1:
        return pair(ALT, part, below(2) == 0 ? formula_with_choice() : random_formula(0, false));
    case 2:
    case 3:
    case 4:
        return round_it((Expr){REPEAT, below(2) * LAZY, count[0], count[1]}, part);
    case 5:
        return round_it((Expr){below(3) == 0 ? LOOK : ATOMIC}, formula_with_choice());
    default:
        return part;
    }
}

static const Expr *random_pattern(void) {
    const Expr *formula = round_it((Expr){CAPTURE, 0}, formula_with_choice());
    for (int var = 1; var < MATCH; var++) {
        const Expr *part = formula_with_choice();
        if (below(2) == 0)
            part = round_it((Expr){CAPTURE, var}, part);
        if (below(5) == 0)
            formula = round_it((Expr){REPEAT, below(2) * LAZY, 0, below(2) == 0 ? 1 : -1}, formula);
        if (below(4) > 0)
            formula = below(2) == 0 ? pair(CAT, formula, part) : pair(CAT, part, formula);
    }
    return formula;
}

static void prepare_subject(void *data) {
    const Case *c = data;
    const Subject *picked = subject_new(spanner_of(c->spanner), text_of(&c->doc), OFFSETS_PAPER);
    subject_new(spanner_of_formula(node_anywhere(picked->formula)), picked->text, OFFSETS_PAPER);
}

/* False if it has too many paths, or too many states: a look-ahead that captures under a
 * repetition can have millions. */
static bool make_case(Case *c) {
    const Expr *formula = random_pattern();
    *c = (Case){.regex = regex_of(formula, below(2) == 0), .each = below(2) == 0};
    c->doc = random_doc(5, false);
    c->variables = expr_variables(formula) | (c->each ? 1 << MATCH : 0);
    c->spanner = textf(c->regex.has_groups ? "%s(pcre(/%s/))" : "%s(/%s/)",
                       c->each ? "each" : "first", c->regex.text);
    for (Liberty liberty = NO_LIBERTY; liberty <= WAIVED_LOOKS; liberty++)
        if (!all_paths(&c->regex, &c->doc, liberty, &c->paths[liberty]))
            return false;
    c->winners = winning_paths(&c->paths[NO_LIBERTY], c->each);
    return within_budget(SMALL_SUBJECT_BYTES, prepare_subject, c);
}

static const char *name_of(int var) {
    return var == MATCH ? "match" : var_names[var];
}

static const char *letters_of(const Case *c, int start, int end) {
    return text_copy(doc_text(&c->doc) + start, (size_t)(end - start));
}

static const char *wish_text(const Case *c, int var) {
    const Wish *wish = &c->wishes[var];
    if (wish->kind == BY_SPAN)
        return textf(", %s=(%d,%d)", name_of(var), wish->start + 1, wish->end + 1);
    if (wish->kind == BY_TEXT)
        return textf(", %s=\"%s\"", name_of(var), letters_of(c, wish->start, wish->end));
    return wish->kind == NO_SPAN ? textf(", %s=_", name_of(var)) : "";
}

/* Mostly for a part of what some path gives, be it one with liberties. There is at least one. */
static const char *make_wishes(Case *c) {
    const Paths *paths = &c->paths[below(2) == 0 ? NO_LIBERTY : below(WAIVED_LOOKS + 1)];
    const Map model = paths->count == 0 ? 0 : path_map(&paths->at[below((int)paths->count)]);
    Buffer text = {0};
    while (text.count == 0)
        for (int var = 0; var < VARS; var++) {
            Wish *wish = &c->wishes[var];
            *wish = (Wish){below(3) == 0 ? BY_TEXT : BY_SPAN, map_start(model, var),
                           map_end(model, var)};
            if (below(12) == 0) {
                wish->start = below(c->doc.length + 1);
                wish->end = wish->start + below(c->doc.length - wish->start + 1);
            } else if (!map_has(model, var)) {
                wish->kind = NO_SPAN;
            }
            if ((c->variables >> var & 1) == 0 || below(2) == 0)
                wish->kind = ANYTHING;
            put(&text, wish_text(c, var));
        }
    return buffer_text(&text);
}

static bool grants(const Case *c, Map map, int var) {
    const Wish *wish = &c->wishes[var];
    if (wish->kind == ANYTHING || !map_has(map, var))
        return wish->kind == ANYTHING || wish->kind == NO_SPAN;
    if (wish->kind == BY_TEXT)
        return text_equal(letters_of(c, map_start(map, var), map_end(map, var)),
                          letters_of(c, wish->start, wish->end));
    return wish->kind == BY_SPAN && map_start(map, var) == wish->start &&
           map_end(map, var) == wish->end;
}

static Paths wished_for(const Case *c, const Paths *paths) {
    Paths kept = {0};
    EACH (path, *paths) {
        bool meets = true;
        for (int var = 0; var < VARS; var++)
            meets &= grants(c, path_map(path), var);
        if (meets)
            PUSH(kept, *path);
    }
    return kept;
}

/* ---- Reading the answer, which is in JSON ---- */

static bool says(const Case *c, const char *words) {
    return strstr(c->said, words) != NULL;
}

static int number_after(const Case *c, const char *from, const char *words) {
    const char *found = strstr(from, words);
    CHECK(found != NULL, "no `%s`\n%s\n%s", words, c->commands, c->said);
    return (int)strtol(found + strlen(words), NULL, 10);
}

/* Whether a text shows the spans of the path. `quote` stands round the letters of each. */
static bool has_mapping(const Case *c, const char *text, const char *quote, const Path *path) {
    const Map map = path_map(path);
    for (int var = 0; var < VARS; var++) {
        const int start = map_start(map, var);
        const int end = map_end(map, var);
        const char *span = "⊥";
        if (map_has(map, var))
            span = textf("%s%s%s (%d,%d)", quote, letters_of(c, start, end), quote, start + 1,
                         end + 1);
        if ((c->variables >> var & 1) != 0 &&
            strstr(text, textf(" %s = %s", name_of(var), span)) == NULL)
            return false;
    }
    return true;
}

static bool shows_winner(const Case *c, const Path *path) {
    const char *start = strstr(c->said, "the winner is");
    CLAIM(c, start != NULL);
    return has_mapping(c, text_copy(start, strcspn(start, "}")), "\\\"", path);
}

typedef struct {
    size_t begin, end;
} Stretch;

static size_t closing_bracket(const char *text, size_t at) {
    for (int depth = 0;; at++) {
        depth += (text[at] == '(') - (text[at] == ')');
        if (depth == 0)
            return at;
    }
}

/* A caret may or may not take in the brackets that only group. */
static Stretch without_brackets(const Case *c, Stretch stretch) {
    const char *text = c->regex.text;
    while (stretch.begin < stretch.end && text_starts_with(text + stretch.begin, "(?:") &&
           closing_bracket(text, stretch.begin) == stretch.end - 1)
        stretch = (Stretch){stretch.begin + strlen("(?:"), stretch.end - 1};
    return stretch;
}

static bool is_piece(const Case *c, size_t begin, size_t end, const Piece *piece) {
    const Stretch own = without_brackets(c, (Stretch){begin, end});
    const Stretch wanted = without_brackets(c, (Stretch){piece->begin, piece->end});
    return own.begin == wanted.begin && own.end == wanted.end;
}

/* Whether the last picture of the formula has carets under just this piece. */
static bool marks(const Case *c, const Piece *piece) {
    static const char key[] = "\"formula\":\"";
    const char *picture = strstr(c->said, key);
    CLAIM(c, picture != NULL);
    while (strstr(picture + 1, key) != NULL)
        picture = strstr(picture + 1, key);
    picture += strlen(key);
    const char *regex = strstr(picture, c->regex.text);
    CLAIM(c, regex != NULL && strstr(picture, "},{\"start\":") == NULL);
    const int lead = (int)(regex - picture);
    const int begin = number_after(c, picture, "\"start\":") - lead;
    const int end = number_after(c, picture, "\"end\":") - lead;
    return begin >= 0 && is_piece(c, (size_t)begin, (size_t)end, piece);
}

/* ---- The verdicts ---- */

typedef enum {
    WINS,
    GREEDY,
    LAZINESS,
    ALTERNATIVE,
    FURTHER_LEFT,
    COVERED,
    ORDER_WITHIN,
    FAILED_LOOK,
    CANNOT_MATCH,
    VERDICTS
} Verdict;

/* The words of each, but for the first and the last. */
static const char *const verdict_words[VERDICTS] = {
    [GREEDY] = "this greedy repetition takes more",
    [LAZINESS] = "this lazy repetition takes less",
    [ALTERNATIVE] = "earlier alternative comes first",
    [FURTHER_LEFT] = "which is further left",
    [COVERED] = "covers the place",
    [ORDER_WITHIN] = "would match if every way were tried",
    [FAILED_LOOK] = "would match without its look-around"};

/* The last choice of the winner that one of the losers makes otherwise; or NULL. */
static const Event *last_parting(const Path *winner, const Paths *losers, bool must_read) {
    const Event *last = NULL;
    EACH (loser, *losers) {
        if (loser->start != winner->start || (must_read && loser->end == loser->start))
            continue;
        const Event *event = &winner->events.at[shared_events(winner, loser)];
        assert_true(event->kind == EVENT_CHOICE && !event->is_committed);
        if (last == NULL || event > last)
            last = event;
    }
    return last;
}

static Verdict check_choice(const Case *c, const Path *winner, const Event *choice) {
    const Piece *piece = choice->piece;
    CLAIM(c, shows_winner(c, winner));
    CLAIM(c, number_after(c, c->said, "they part at position ") == choice->position + 1);
    if (piece->expr->kind == ALT) {
        CLAIM(c, marks(c, piece->parts.at[choice->value]));
        return ALTERNATIVE;
    }
    CLAIM(c, marks(c, piece));
    return piece->expr->value == LAZY ? LAZINESS : GREEDY;
}

/* A loser that starts with a winner tells most, and of those the one that stays with it longest. */
static Verdict check_loser(const Case *c, const Paths *losers) {
    for (size_t i = c->winners.count; i-- > 0;) {
        const Path *winner = &c->winners.at[i];
        const bool follows_empty_match = i > 0 && c->winners.at[i - 1].start == winner->start;
        const Event *choice = last_parting(winner, losers, follows_empty_match);
        if (choice != NULL)
            return check_choice(c, winner, choice);
    }
    const int start = LAST(*losers).start;
    const Path *earlier = &c->winners.at[0];
    EACH (winner, c->winners)
        if (winner->start < start)
            earlier = winner;
    assert_true(earlier->start < start && (!c->each || start < earlier->end));
    CLAIM(c, shows_winner(c, earlier));
    CLAIM(c, number_after(c, c->said, " starts at ") == earlier->start + 1);
    CLAIM(c, number_after(c, c->said, " would begin at ") == start + 1);
    return c->each ? COVERED : FURTHER_LEFT;
}

/* Whether one of the paths takes its liberty at the position, and at the piece that is marked. */
static bool is_liberty_taken(const Case *c, const Paths *paths, EventKind kind, int position) {
    EACH (path, *paths)
        EACH (event, path->events) {
            const bool is_liberty =
                kind == EVENT_WAIVER || (event->is_committed && event->value > 0);
            if (event->kind == kind && is_liberty && event->position == position &&
                marks(c, event->piece))
                return true;
        }
    return false;
}

/* Each look-around that is said to have stopped the best attempt fails where that stops. */
static void check_blamed_looks(const Case *c, const Piece *piece) {
    EACH (part, piece->parts)
        check_blamed_looks(c, *part);
    const char *text = text_copy(c->regex.text + piece->begin, piece->end - piece->begin);
    if (piece->expr->kind == LOOK &&
        (says(c, textf("expected %s", text)) || says(c, textf(" or %s", text)) ||
         says(c, textf("needs %s", text))))
        CLAIM(c, !look_holds_at(&c->regex, piece, &c->doc,
                                number_after(c, c->said, " at position ") - 1));
}

/* One under a repetition counts as two. */
static int count_captures(const Expr *expr, int var) {
    int count = expr->kind == CAPTURE && expr->value == var;
    for (int k = 0; k < expr->count; k++)
        count += count_captures(expr->parts[k], var);
    return expr->kind == REPEAT && (expr->max < 0 || expr->max > 1) ? 2 * count : count;
}

/* Whether a look-ahead within the piece can use up a variable that could be assigned twice. */
static bool look_takes_variable(const Case *c, const Piece *piece) {
    bool takes = false;
    for (int var = 0; var < VARS && piece->expr->kind == LOOK && !c->regex.has_groups; var++)
        takes |=
            count_captures(piece->expr, var) > 0 && count_captures(c->regex.root->expr, var) > 1;
    EACH (part, piece->parts)
        takes |= look_takes_variable(c, *part);
    return takes;
}

/* A cause is named if there is one, and only then. But where a look-ahead takes a variable, one may
 * go unnamed. */
static Verdict check_cause(const Case *c) {
    check_blamed_looks(c, c->regex.root);
    const bool must_name = !look_takes_variable(c, c->regex.root);
    const Paths in_any_order = wished_for(c, &c->paths[ANY_ORDER]);
    if (in_any_order.count > 0 && (must_name || says(c, verdict_words[ORDER_WITHIN]))) {
        const int position = number_after(c, c->said, "were tried; at position ") - 1;
        CLAIM(c, is_liberty_taken(c, &in_any_order, EVENT_CHOICE, position));
        return ORDER_WITHIN;
    }
    const Paths without_looks = wished_for(c, &c->paths[WAIVED_LOOKS]);
    if (without_looks.count == 0 || !(must_name || says(c, verdict_words[FAILED_LOOK])))
        return CANNOT_MATCH;
    const int position = number_after(c, c->said, " does not hold at position ") - 1;
    CLAIM(c, is_liberty_taken(c, &without_looks, EVENT_WAIVER, position));
    return FAILED_LOOK;
}

static Verdict check_answer(const Case *c) {
    const bool wins = wished_for(c, &c->winners).count > 0;
    const Paths losers = wins ? (Paths){0} : wished_for(c, &c->paths[NO_LIBERTY]);
    CLAIM(c, says(c, "\"answer\":true") == wins);
    CLAIM(c, says(c, "that way loses") == (losers.count > 0));
    const Verdict verdict = wins               ? WINS
                            : losers.count > 0 ? check_loser(c, &losers)
                                               : check_cause(c);
    for (Verdict other = WINS; other < VERDICTS; other++)
        CLAIM(c,
              verdict_words[other] == NULL || says(c, verdict_words[other]) == (other == verdict));
    return verdict;
}

typedef struct {
    bool seen[VERDICTS][WISH_KINDS];
} Coverage;

static bool has_every_verdict_on_every_demand(const Coverage *coverage) {
    for (Verdict verdict = WINS; verdict < VERDICTS; verdict++)
        for (WishKind kind = BY_SPAN; kind < WISH_KINDS; kind++)
            if (!coverage->seen[verdict][kind])
                return false;
    return true;
}

/* Some pairs of a verdict and a demand are rare, so it goes on until each has come. */
static void why_agrees_with_all_paths(void **state) {
    enum { QUESTIONS = 4, MOST_ROUNDS = 30000 };
    Coverage coverage = {0};
    output_of("set format json");
    for (int round = 0; round < rounds(5000) || !has_every_verdict_on_every_demand(&coverage);
         round++) {
        assert_true(round < MAX(rounds(5000), MOST_ROUNDS));
        const Scratch scratch = scratch_begin();
        Case c;
        const int questions = make_case(&c) ? QUESTIONS : 0;
        for (int i = 0; i < questions; i++) {
            c.commands =
                textf("doc \"%s\"; why %s%s", doc_text(&c.doc), c.spanner, make_wishes(&c));
            c.said = output_of(c.commands);
            const Verdict verdict = check_answer(&c);
            for (int var = 0; var < VARS; var++)
                coverage.seen[verdict][c.wishes[var].kind] = true;
        }
        scratch_end(scratch);
    }
}

/* ---- run ---- */

typedef struct {
    const Case *c;
    size_t lead; /* the bytes of the spanner's text before the regex */
    size_t next; /* among the winner's events */
} Reading;

static const Event *next_letter(Reading *reading) {
    const Path *winner = &reading->c->winners.at[0];
    while (reading->next < winner->events.count)
        if (winner->events.at[reading->next++].kind == EVENT_LETTER)
            return &winner->events.at[reading->next - 1];
    return NULL;
}

static void check_letter(void *data, const Edge *edge, Pos position) {
    Reading *reading = data;
    if (edge->label.kind != LABEL_LETTERS || edge->origin == NULL)
        return;
    const Event *letter = next_letter(reading);
    const Range range = edge->origin->range;
    CLAIM(reading->c, letter != NULL && (Pos)letter->position == position &&
                          is_piece(reading->c, range.begin - reading->lead,
                                   range.end - reading->lead, letter->piece));
}

static bool ends_with_mapping(const Case *c, const Path *path) {
    const char *end = strstr(c->said, ", accepting\n");
    CLAIM(c, end != NULL);
    return has_mapping(c, end, "\"", path);
}

/* The command shows where the run ends. Its walker shows which class has read each letter. */
static void run_follows_the_winning_path(void **state) {
    int contested = 0;
    for (int round = 0; round < MAX(rounds(1000), 100); round++) {
        const Scratch scratch = scratch_begin();
        Case c;
        if (make_case(&c) && c.winners.count > 0) {
            c.commands = textf("doc \"%s\"; run %s; continue", doc_text(&c.doc), c.spanner);
            c.said = output_of(c.commands);
            /* After an empty match, each() may have a second one from the same start. */
            const Path *first = c.winners.at;
            const bool has_second = c.winners.count > 1 && first[1].start == first->start;
            CLAIM(&c,
                  ends_with_mapping(&c, first) || (has_second && ends_with_mapping(&c, first + 1)));
            if (!c.each) {
                const Subject *subject =
                    subject_new(spanner_of(c.spanner), text_of(&c.doc), OFFSETS_PAPER);
                const char *source = subject->formula->range.source->text;
                Reading reading = {&c, (size_t)(strstr(source, c.regex.text) - source)};
                walker_follow(walker_new(subject, NULL), check_letter, &reading);
                CLAIM(&c, next_letter(&reading) == NULL);
            }
            contested += c.paths[NO_LIBERTY].count > c.winners.count;
        }
        scratch_end(scratch);
    }
    assert_true(contested > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {TEST(why_agrees_with_all_paths),
                                       TEST(run_follows_the_winning_path)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
