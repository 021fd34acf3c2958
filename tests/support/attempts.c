#include "attempts.h"

#include "base/interner.h"

#include <string.h>

bool wishes_met(const Wishes *wishes, Map map) {
    for (int var = 0; var < VARS; var++) {
        if (wishes->kind[var] == WISH_UNASSIGNED && map_has(map, var))
            return false;
        if (wishes->kind[var] == WISH_SPAN &&
            (map_start(map, var) != wishes->start[var] || map_end(map, var) != wishes->end[var]))
            return false;
    }
    return true;
}

typedef struct {
    int position;
    int opened, closed; /* masks of variables */
} Try;

typedef struct {
    VEC(Try) all;
    Interner seen;
} Tries;

typedef struct {
    const Doc *doc;
    const Wishes *wishes;
    int factor;
    Events events;
} Search;

static void add_try(Tries *tries, Try try) {
    if (intern_new(&tries->seen, &try, sizeof try))
        PUSH(tries->all, try);
}

static void add_tries(Tries *tries, const Tries *more) {
    EACH (try, more->all)
        add_try(tries, *try);
}

static void record(Search *search, EventKind kind, Try try, const Expr *part, size_t begin) {
    const size_t end = part == NULL ? begin : begin + strlen(expr_text(part));
    PUSH(search->events, {kind, try.position, part, begin, end, search->factor});
}

/* A try may leave a position only when it has done all that is wished for there. */
static bool may_leave(const Wishes *wishes, Try try) {
    for (int var = 0; var < VARS; var++) {
        if (wishes->kind[var] != WISH_SPAN)
            continue;
        if (wishes->start[var] == try.position && (try.opened >> var & 1) == 0)
            return false;
        if (wishes->end[var] == try.position && (try.closed >> var & 1) == 0)
            return false;
    }
    return true;
}

/* Whether a class or an anchor matches at a position. The oracle answers, on the whole document. */
static bool leaf_matches(const Expr *leaf, const Doc *doc, int position) {
    const Expr *marked = expr_new((Expr){CAPTURE, 0, .count = 1, .parts = {leaf}});
    const Maps maps = oracle_anywhere(marked, doc);
    return maps_have(&maps, map_of(0, position, position + (leaf->kind == CLASS ? 1 : 0)));
}

static Tries advance(Search *search, const Expr *expr, size_t begin, const Tries *from);

static Tries over_leaf(Search *search, const Expr *leaf, size_t begin, const Tries *from) {
    Tries after = {0};
    EACH (try, from->all) {
        if (leaf->kind == CLASS && !may_leave(search->wishes, *try))
            continue;
        if (!leaf_matches(leaf, search->doc, try->position)) {
            record(search, leaf->kind == CLASS ? MISREADS : ANCHOR_FAILS, *try, leaf, begin);
        } else if (leaf->kind == CLASS) {
            record(search, READS, *try, leaf, begin);
            add_try(&after, (Try){try->position + 1, try->opened, try->closed});
        } else {
            add_try(&after, *try);
        }
    }
    return after;
}

static Tries over_capture(Search *search, const Expr *capture, size_t begin, const Tries *from) {
    const Wishes *wishes = search->wishes;
    const int var = capture->value;
    Tries inside = {0};
    EACH (try, from->all) {
        EventKind kind = OPENS;
        if ((try->opened >> var & 1) != 0)
            kind = REOPENS;
        else if (wishes->kind[var] == WISH_SPAN && wishes->start[var] != try->position)
            kind = MUST_NOT_OPEN;
        record(search, kind, *try, capture, begin);
        if (kind == OPENS)
            add_try(&inside, (Try){try->position, try->opened | 1 << var, try->closed});
    }
    const Tries filled = advance(search, capture->parts[0], begin + strlen("x{"), &inside);
    Tries after = {0};
    EACH (try, filled.all) {
        const bool may = wishes->kind[var] == WISH_NOTHING ||
                         (wishes->kind[var] == WISH_SPAN && wishes->end[var] == try->position);
        record(search, may ? CLOSES : MUST_NOT_CLOSE, *try, capture, begin);
        if (may)
            add_try(&after, (Try){try->position, try->opened, try->closed | 1 << var});
    }
    return after;
}

static Tries over_repeat(Search *search, const Expr *repeat, size_t begin, const Tries *from) {
    Tries after = {0};
    Tries round = *from;
    for (int done = 0;; done++) {
        const size_t known = after.all.count;
        if (done >= repeat->min)
            add_tries(&after, &round);
        if (done == repeat->max || (done >= repeat->min && after.all.count == known))
            return after;
        round = advance(search, repeat->parts[0], begin, &round);
    }
}

static size_t second_begin(const Expr *pair, size_t begin) {
    return begin + strlen("(") + strlen(expr_text(pair->parts[0])) +
           strlen(pair->kind == CAT ? " " : " | ");
}

static Tries advance(Search *search, const Expr *expr, size_t begin, const Tries *from) {
    switch (expr->kind) {
    case EPS:
        return *from;
    case CAT: {
        const Tries middle = advance(search, expr->parts[0], begin + 1, from);
        return advance(search, expr->parts[1], second_begin(expr, begin), &middle);
    }
    case ALT: {
        const Tries left = advance(search, expr->parts[0], begin + 1, from);
        const Tries right = advance(search, expr->parts[1], second_begin(expr, begin), from);
        Tries both = {0};
        add_tries(&both, &left);
        add_tries(&both, &right);
        return both;
    }
    case REPEAT:
        return over_repeat(search, expr, begin, from);
    case CAPTURE:
        return over_capture(search, expr, begin, from);
    default:
        return over_leaf(search, expr, begin, from);
    }
}

static Tries over_factors(Search *search, const Expr *expr, size_t begin, const Tries *from) {
    if (expr->kind != CAT) {
        search->factor++;
        return advance(search, expr, begin, from);
    }
    const Tries middle = over_factors(search, expr->parts[0], begin + 1, from);
    return over_factors(search, expr->parts[1], second_begin(expr, begin), &middle);
}

Events all_attempts(const Expr *formula, const Doc *doc, const Wishes *wishes) {
    Search search = {.doc = doc, .wishes = wishes};
    Tries start = {0};
    add_try(&start, (Try){0});
    const Tries ended = over_factors(&search, formula, 0, &start);
    search.factor++;
    EACH (try, ended.all)
        if (may_leave(wishes, *try))
            record(&search, ENDS, *try, NULL, strlen(expr_text(formula)));
    return search.events;
}
