#include "lists.h"

#include "base/interner.h"

#include <string.h>

enum { WHOLE = VARS - 1 };

/* Three letters can have 2^40 mappings with lists. */
static void require_few(size_t count, size_t most) {
    if (count > most)
        fail_as(FAULT_TOO_LARGE, "too many lists for brute force");
}

static int compare_lists(const void *left, const void *right, const void *data) {
    (void)data;
    return memcmp(left, right, sizeof(Lists));
}

void list_set_normalise(ListSet *set) {
    sort(set->at, set->count, sizeof(Lists), compare_lists, NULL);
    size_t kept = 0;
    for (size_t i = 0; i < set->count; i++)
        if (kept == 0 || compare_lists(&set->at[kept - 1], &set->at[i], NULL) != 0)
            set->at[kept++] = set->at[i];
    set->count = kept;
}

/* The spans that a formula without variables matches, by the paper's oracle. */
static uint64_t spans_matched(const Expr *plain, const Doc *doc) {
    const Expr *captured = expr_new((Expr){CAPTURE, 0, .count = 1, .parts = {plain}});
    const Maps maps = oracle_anywhere(captured, doc);
    uint64_t spans = 0;
    EACH (map, maps)
        spans |= span_bit(map_start(*map, 0), map_end(*map, 0));
    return spans;
}

/* ---- Formulas: Table 2 of the paper, with the union of lists in place of disjoint variables ----
 */

typedef struct {
    int start, end;
    Lists lists;
} Match;

typedef struct {
    Interner seen;
    VEC(Match) all;
} Matches;

static void add_match(Matches *matches, Match match) {
    if (intern_new(&matches->seen, &match, sizeof match))
        PUSH(matches->all, match);
    require_few(matches->all.count, 1000);
}

static void add_all(Matches *matches, const Matches *more) {
    EACH (match, more->all)
        add_match(matches, *match);
}

static Matches concatenated(const Matches *left, const Matches *right) {
    Matches both = {0};
    EACH (first, left->all)
        EACH (second, right->all) {
            if (first->end != second->start)
                continue;
            Match match = {first->start, second->end, first->lists};
            for (int var = 0; var < VARS; var++)
                match.lists.spans[var] |= second->lists.spans[var];
            add_match(&both, match);
        }
    return both;
}

static Matches of_spans(uint64_t spans, const Doc *doc) {
    Matches matches = {0};
    for (int start = 0; start <= doc->length; start++)
        for (int end = start; end <= doc->length; end++)
            if ((spans & span_bit(start, end)) != 0)
                add_match(&matches, (Match){start, end, {{0}}});
    return matches;
}

static Matches empty_matches(const Doc *doc) {
    return of_spans(spans_matched(expr_new((Expr){.kind = EPS}), doc), doc);
}

static Matches matches_of(const Expr *formula, const Doc *doc);

static Matches repeated(const Expr *repeat, const Doc *doc) {
    const Matches body = matches_of(repeat->parts[0], doc);
    Matches all = empty_matches(doc);
    for (int round = 0; round < repeat->min; round++)
        all = concatenated(&all, &body);
    for (int round = repeat->min; repeat->max < 0 || round < repeat->max; round++) {
        const size_t before = all.all.count;
        const Matches longer = concatenated(&all, &body);
        add_all(&all, &longer);
        if (all.all.count == before)
            break;
    }
    return all;
}

static Matches matches_of(const Expr *formula, const Doc *doc) {
    if (expr_variables(formula) == 0)
        return of_spans(spans_matched(formula, doc), doc);
    if (formula->kind == REPEAT)
        return repeated(formula, doc);
    Matches result = formula->kind == CAT ? empty_matches(doc) : (Matches){0};
    for (int i = 0; i < formula->count; i++) {
        Matches part = matches_of(formula->parts[i], doc);
        if (formula->kind == CAPTURE)
            EACH (match, part.all)
                match->lists.spans[formula->value] |= span_bit(match->start, match->end);
        if (formula->kind == CAT)
            result = concatenated(&result, &part);
        else
            add_all(&result, &part);
    }
    return result;
}

/* ---- Machines: all configurations that runs reach ---- */

typedef struct {
    Lists lists;
    int state, position;
    int8_t opened_at[VARS]; /* -1 if it is not open */
    int8_t stack[VARS];     /* -1 above the top */
} Configuration;

static int stack_height(const Configuration *now) {
    int height = 0;
    while (height < VARS && now->stack[height] >= 0)
        height++;
    return height;
}

static bool take_arc(const Expr *machine, const Doc *doc, Arc arc, Configuration *now) {
    const int height = stack_height(now);
    int var = arc.value;
    now->state = arc.to;
    if (arc.kind == ARC_CLASS) {
        const uint64_t letters = spans_matched(expr_new((Expr){CLASS, arc.value}), doc);
        now->position++;
        return now->position <= doc->length &&
               (letters & span_bit(now->position - 1, now->position)) != 0;
    }
    if (arc.kind == ARC_OPEN) {
        if (now->opened_at[var] >= 0)
            return false;
        now->opened_at[var] = (int8_t)now->position;
        if (machine->kind == STACK_MACHINE)
            now->stack[height] = (int8_t)var;
    } else if (arc.kind == ARC_CLOSE) {
        if (machine->kind == STACK_MACHINE && height == 0)
            return false;
        if (machine->kind == STACK_MACHINE) {
            var = (uint8_t)now->stack[height - 1];
            now->stack[height - 1] = -1;
        }
        if (now->opened_at[var] < 0)
            return false;
        now->lists.spans[var] |= span_bit(now->opened_at[var], now->position);
        now->opened_at[var] = -1;
    }
    return true;
}

static ListSet lists_of_machine(const Expr *machine, const Doc *doc) {
    const Configuration start = {.opened_at = {-1, -1, -1, -1}, .stack = {-1, -1, -1, -1}};
    Interner reached = {0};
    intern(&reached, &start, sizeof start);
    ListSet result = {0};
    for (uint32_t id = 0; id < interner_count(&reached); id++) {
        require_few(id, 3000);
        Configuration now;
        memcpy(&now, interner_key(&reached, id), sizeof now);
        if (now.position == doc->length && (machine->value >> now.state & 1) != 0)
            PUSH(result, now.lists);
        for (int i = 0; i < machine->arc_count; i++) {
            Configuration next = now;
            if (machine->arcs[i].from == now.state &&
                take_arc(machine, doc, machine->arcs[i], &next))
                intern(&reached, &next, sizeof next);
        }
    }
    return result;
}

ListSet oracle_lists(const Expr *expr, const Doc *doc) {
    ListSet result = {0};
    if (expr->kind == MACHINE || expr->kind == STACK_MACHINE) {
        result = lists_of_machine(expr, doc);
    } else {
        const Matches matches = matches_of(expr, doc);
        EACH (match, matches.all)
            if (match->start == 0 && match->end == doc->length)
                PUSH(result, match->lists);
    }
    list_set_normalise(&result);
    return result;
}

/* ---- A backtracker: all ways from a position, the best first ---- */

typedef VEC(Match) Ways;

static bool may_be_empty(const Expr *formula) {
    if (formula->kind == CLASS)
        return false;
    if (formula->kind == LOOK || (formula->kind == REPEAT && formula->min == 0))
        return true;
    int empty_parts = 0;
    for (int i = 0; i < formula->count; i++)
        if (may_be_empty(formula->parts[i]))
            empty_parts++;
    return formula->kind == ALT ? empty_parts > 0 : empty_parts == formula->count;
}

bool may_repeat_nothing(const Expr *formula) {
    for (int i = 0; i < formula->count; i++)
        if (may_repeat_nothing(formula->parts[i]))
            return true;
    return formula->kind == REPEAT && may_be_empty(formula->parts[0]);
}

static void add_ways(const Expr *formula, const Doc *doc, Match from, Ways *ways);

static Ways ways_from(const Expr *formula, const Doc *doc, Match from) {
    Ways ways = {0};
    add_ways(formula, doc, from, &ways);
    return ways;
}

static void add_rounds(const Expr *repeat, const Doc *doc, Match from, int made, Ways *ways) {
    if (made >= repeat->min && repeat->value == LAZY)
        PUSH(*ways, from);
    if (made != repeat->max) {
        const Ways round = ways_from(repeat->parts[0], doc, from);
        EACH (way, round)
            add_rounds(repeat, doc, *way, made + 1, ways);
    }
    if (made >= repeat->min && repeat->value != LAZY)
        PUSH(*ways, from);
}

static void add_factors(const Expr *concat, const Doc *doc, Match from, int first, Ways *ways) {
    if (first == concat->count) {
        PUSH(*ways, from);
        return;
    }
    const Ways factor = ways_from(concat->parts[first], doc, from);
    EACH (way, factor)
        add_factors(concat, doc, *way, first + 1, ways);
}

static void add_through_body(const Expr *formula, const Doc *doc, Match from, Ways *ways) {
    const Ways body = ways_from(formula->parts[0], doc, from);
    if (formula->kind == LOOK && formula->value == NEGATED) {
        if (body.count == 0)
            PUSH(*ways, from);
        return;
    }
    for (size_t i = 0; i < (formula->kind == CAPTURE ? body.count : MIN(body.count, 1)); i++) {
        Match way = body.at[i];
        if (formula->kind == CAPTURE)
            way.lists.spans[formula->value] |= span_bit(from.end, way.end);
        if (formula->kind == LOOK)
            way.end = from.end;
        PUSH(*ways, way);
    }
}

static void add_ways(const Expr *formula, const Doc *doc, Match from, Ways *ways) {
    if (formula->count == 0 || (formula->kind == LOOK && (formula->value & BEHIND) != 0)) {
        const uint64_t spans = spans_matched(formula, doc);
        for (int end = from.end; end <= doc->length; end++)
            if ((spans & span_bit(from.end, end)) != 0)
                PUSH(*ways, {from.start, end, from.lists});
    } else if (formula->kind == CAT) {
        add_factors(formula, doc, from, 0, ways);
    } else if (formula->kind == ALT) {
        for (int i = 0; i < formula->count; i++)
            add_ways(formula->parts[i], doc, from, ways);
    } else if (formula->kind == REPEAT) {
        add_rounds(formula, doc, from, 0, ways);
    } else {
        add_through_body(formula, doc, from, ways);
    }
}

ListSet oracle_lists_anywhere(const Expr *formula, const Doc *doc) {
    ListSet result = {0};
    for (int start = 0; start <= doc->length; start++) {
        const Ways ways = ways_from(formula, doc, (Match){start, start, {{0}}});
        EACH (way, ways)
            PUSH(result, way->lists);
    }
    list_set_normalise(&result);
    return result;
}

ListSet oracle_lists_picked(const Expr *formula, const Doc *doc, bool each) {
    ListSet result = {0};
    bool must_read = false;
    for (int start = 0; start <= doc->length && (each || result.count == 0);) {
        const Ways ways = ways_from(formula, doc, (Match){start, start, {{0}}});
        size_t best = 0;
        while (best < ways.count && must_read && ways.at[best].end == start)
            best++;
        if (best == ways.count) {
            must_read = false;
            start++;
            continue;
        }
        Match match = ways.at[best];
        if (each)
            match.lists.spans[WHOLE] = span_bit(start, match.end);
        PUSH(result, match.lists);
        must_read = match.end == start;
        start = match.end;
    }
    list_set_normalise(&result);
    return result;
}
