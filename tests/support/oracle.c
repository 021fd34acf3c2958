#include "oracle.h"

#include "base/interner.h"

#include <stdlib.h>
#include <string.h>

Map map_of(int var, int start, int end) {
    return (Map)((start + 1) << 8 | (end + 1)) << 16 * var;
}

static int field(Map map, int var) {
    return (int)(map >> 16 * var & 0xFFFF);
}

bool map_has(Map map, int var) {
    return field(map, var) != 0;
}

int map_start(Map map, int var) {
    return (field(map, var) >> 8) - 1;
}

int map_end(Map map, int var) {
    return (field(map, var) & 0xFF) - 1;
}

static int domain(Map map) {
    int mask = 0;
    for (int var = 0; var < VARS; var++)
        mask |= map_has(map, var) << var;
    return mask;
}

static Map restricted(Map map, int mask) {
    Map kept = 0;
    for (int var = 0; var < VARS; var++)
        kept |= mask >> var & 1 ? (Map)field(map, var) << 16 * var : 0;
    return kept;
}

static bool compatible(Map a, Map b) {
    return restricted(a, domain(b)) == restricted(b, domain(a));
}

static int compare_maps(const void *a, const void *b) {
    return COMPARE(*(const Map *)a, *(const Map *)b);
}

void maps_normalise(Maps *maps) {
    if (maps->count > 1)
        qsort(maps->at, maps->count, sizeof(Map), compare_maps);
    size_t kept = 0;
    for (size_t i = 0; i < maps->count; i++)
        if (kept == 0 || maps->at[kept - 1] != maps->at[i])
            maps->at[kept++] = maps->at[i];
    maps->count = kept;
}

bool maps_have(const Maps *normalised, Map map) {
    return normalised->count > 0 &&
           bsearch(&map, normalised->at, normalised->count, sizeof map, compare_maps) != NULL;
}

bool maps_equal(const Maps *left, const Maps *right) {
    return left->count == right->count &&
           (left->count == 0 || memcmp(left->at, right->at, left->count * sizeof(Map)) == 0);
}

/* The letters from `begin` to `end` of a document, taken as a document. Anchors see all of it. */
typedef struct {
    const Doc *doc;
    int begin, end;
} Part;

typedef struct {
    Map map;
    int end;
} Parse;

typedef VEC(Parse) Parses;

static Maps whole(const Expr *expr, Part part);

static int class_of(uint32_t letter) {
    return letter == 'a'    ? A
           : letter == 'b'  ? B
           : letter == 0xE9 ? E_ACUTE
           : letter == ' '  ? SPACE
           : letter == '\n' ? NEWLINE
                            : OTHER;
}

static bool is_word(const Doc *doc, int at, bool unicode) {
    const uint32_t letter = at < 0 || at >= doc->length ? ' ' : doc->letters[at];
    return letter == '_' || (letter >= '0' && letter <= '9') ||
           ((letter | 32) >= 'a' && (letter | 32) <= 'z') ||
           (unicode && letter >= 0xC0 && letter < 0x250 && letter != 0xD7 && letter != 0xF7);
}

static bool anchor_holds(Anchor anchor, const Doc *doc, int at) {
    switch (anchor) {
    case DOC_START:
        return at == 0;
    case DOC_END:
        return at == doc->length;
    case LINE_START:
        return at == 0 || doc->letters[at - 1] == '\n';
    case LINE_END:
        return at == doc->length || doc->letters[at] == '\n';
    default:
        return (is_word(doc, at - 1, anchor == UNICODE_EDGE) !=
                is_word(doc, at, anchor == UNICODE_EDGE)) != (anchor == NO_WORD_EDGE);
    }
}

typedef struct {
    Parses all;
    Interner seen;
} ParseSet;

static void add_parse(ParseSet *set, Map map, int end) {
    if (intern_new(&set->seen, (const uint64_t[]){map, (uint64_t)end}, 2 * sizeof(uint64_t)))
        PUSH(set->all, {map, end});
}

static Parses parses(const Expr *expr, Part part, int start);

/* Table 2's concatenation: domains must be disjoint. */
static void extend(ParseSet *into, Parse first, const Parses *seconds) {
    for (size_t k = 0; k < seconds->count; k++)
        if ((domain(first.map) & domain(seconds->at[k].map)) == 0)
            add_parse(into, first.map | seconds->at[k].map, seconds->at[k].end);
}

static Parses followed_by(Parses firsts, const Expr *second, Part part) {
    ParseSet result = {0};
    for (size_t i = 0; i < firsts.count; i++) {
        const Parses seconds = parses(second, part, firsts.at[i].end);
        extend(&result, firsts.at[i], &seconds);
    }
    return result.all;
}

static Parses repeated(const Expr *expr, Part part, int start) {
    Parses power = {0};
    ParseSet result = {0};
    PUSH(power, {0, start});
    for (int round = 0;; round++) {
        for (size_t i = 0; i < power.count && round >= expr->min; i++)
            add_parse(&result, power.at[i].map, power.at[i].end);
        if (round == (expr->max < 0 ? expr->min : expr->max))
            break;
        power = followed_by(power, expr->parts[0], part);
    }
    for (size_t i = 0; expr->max < 0 && i < result.all.count; i++) {
        const Parses more = parses(expr->parts[0], part, result.all.at[i].end);
        extend(&result, result.all.at[i], &more);
    }
    return result.all;
}

static Parses ways(const Expr *expr, const Doc *doc, int start);

/* Adds the ways to finish a repetition that has made `done` rounds. As in PCRE, a round of the loop
 * that reads nothing is the last. */
static void add_rounds(ParseSet *into, const Expr *expr, const Doc *doc, Parse so_far, int done) {
    /* Coming to the same point again would find nothing new, and take exponential time. */
    const int counted = expr->max < 0 ? MIN(done, expr->min) : done;
    const uint64_t point[] = {so_far.map, (uint64_t)so_far.end, (uint64_t)counted};
    if (!intern_new(&into->seen, point, sizeof point))
        return;
    const bool may_stop = done >= expr->min;
    if (may_stop && expr->value == LAZY)
        add_parse(into, so_far.map, so_far.end);
    const Parses next = done == expr->max ? (Parses){0} : ways(expr->parts[0], doc, so_far.end);
    EACH (round, next) {
        if ((domain(so_far.map) & domain(round->map)) != 0)
            continue;
        const Parse longer = {so_far.map | round->map, round->end};
        if (expr->max < 0 && done + 1 >= expr->min && round->end == so_far.end)
            add_parse(into, longer.map, longer.end);
        else
            add_rounds(into, expr, doc, longer, done + 1);
    }
    if (may_stop)
        add_parse(into, so_far.map, so_far.end);
}

/* The parses of a formula in the order in which a backtracker finds them. */
static Parses ways(const Expr *expr, const Doc *doc, int start) {
    ParseSet result = {0};
    if (expr->kind == REPEAT) {
        add_rounds(&result, expr, doc, (Parse){0, start}, 0);
        return result.all;
    }
    if (expr->kind != CAT && expr->kind != ALT && expr->kind != CAPTURE)
        return parses(expr, (Part){doc, 0, doc->length}, start); /* there is one at most */
    const Parses firsts = ways(expr->parts[0], doc, start);
    EACH (first, firsts) {
        if (expr->kind == CAT) {
            const Parses seconds = ways(expr->parts[1], doc, first->end);
            extend(&result, *first, &seconds);
        } else if (expr->kind == ALT) {
            add_parse(&result, first->map, first->end);
        } else if (!map_has(first->map, expr->value)) {
            add_parse(&result, first->map | map_of(expr->value, start, first->end), first->end);
        }
    }
    const Parses others = expr->kind == ALT ? ways(expr->parts[1], doc, start) : (Parses){0};
    EACH (other, others)
        add_parse(&result, other->map, other->end);
    return result.all;
}

static bool ends_at(const Expr *expr, const Doc *doc, int end) {
    for (int start = 0; start <= end; start++) {
        const Parses found = ways(expr, doc, start);
        EACH (way, found)
            if (way->end == end)
                return true;
    }
    return false;
}

/* Look-around and atomic groups see the whole document, whatever part the formula stands for. */
static Parses decided(const Expr *expr, Part part, int start) {
    Parses result = {0};
    const Parses found = ways(expr->parts[0], part.doc, start);
    if (expr->kind == ATOMIC) {
        if (found.count > 0 && found.at[0].end <= part.end)
            PUSH(result, found.at[0]);
    } else if (expr->value == 0) {
        if (found.count > 0)
            PUSH(result, {found.at[0].map, start});
    } else {
        const bool finds = (expr->value & BEHIND) != 0 ? ends_at(expr->parts[0], part.doc, start)
                                                       : found.count > 0;
        if (finds != ((expr->value & NEGATED) != 0))
            PUSH(result, {0, start});
    }
    return result;
}

/* The pairs of Table 2's inner layer whose span starts at `start`. */
static Parses parses(const Expr *expr, Part part, int start) {
    ParseSet result = {0};
    switch (expr->kind) {
    case EPS:
    case ANCHOR:
        if (expr->kind == EPS || anchor_holds((Anchor)expr->value, part.doc, start))
            PUSH(result.all, {0, start});
        break;
    case CLASS:
        if (start < part.end && (class_of(part.doc->letters[start]) & expr->value) != 0)
            PUSH(result.all, {0, start + 1});
        break;
    case CAT:
        return followed_by(parses(expr->parts[0], part, start), expr->parts[1], part);
    case REPEAT:
        return repeated(expr, part, start);
    case LOOK:
    case ATOMIC:
        return decided(expr, part, start);
    case ALT:
    case CAPTURE:
        for (int k = 0; k < expr->count; k++) {
            const Parses inner = parses(expr->parts[k], part, start);
            EACH (p, inner)
                if (expr->kind == ALT || !map_has(p->map, expr->value))
                    add_parse(&result,
                              p->map | (expr->kind == ALT ? 0 : map_of(expr->value, start, p->end)),
                              p->end);
        }
        break;
    default:
        for (int end = start; end <= part.end; end++) {
            const Maps maps = whole(expr, (Part){part.doc, start, end});
            for (size_t i = 0; i < maps.count; i++)
                PUSH(result.all, {maps.at[i], end});
        }
    }
    return result.all;
}

/* A configuration of a run, with all that it has done. */
typedef struct {
    Map closed;
    int state, position, height;
    int opened[VARS]; /* 1 + position, or 0 */
    int stack[VARS];
    int padding;
} Run;

static bool take_arc(const Expr *machine, const Arc *arc, Part part, Run *run) {
    int var = arc->value;
    run->state = arc->to;
    if (arc->kind == ARC_CLASS)
        return run->position < part.end &&
               (class_of(part.doc->letters[run->position++]) & arc->value) != 0;
    if (arc->kind == ARC_OPEN) {
        if (run->opened[var] != 0)
            return false;
        run->opened[var] = run->position + 1;
        if (machine->kind == STACK_MACHINE)
            run->stack[run->height++] = var;
    } else if (arc->kind == ARC_CLOSE) {
        if (machine->kind == STACK_MACHINE) {
            if (run->height == 0)
                return false;
            var = run->stack[--run->height];
            run->stack[run->height] = 0;
        }
        if (run->opened[var] == 0 || map_has(run->closed, var))
            return false;
        run->closed |= map_of(var, run->opened[var] - 1, run->position);
    }
    return true;
}

static Interner all_runs(const Expr *machine, Part part) {
    Interner runs = {0};
    intern(&runs, &(Run){.position = part.begin}, sizeof(Run));
    for (uint32_t id = 0; id < interner_count(&runs); id++)
        for (const Arc *arc = machine->arcs; arc < machine->arcs + machine->arc_count; arc++) {
            Run run = *(const Run *)interner_key(&runs, id);
            if (arc->from == run.state && take_arc(machine, arc, part, &run))
                intern(&runs, &run, sizeof run);
        }
    return runs;
}

void oracle_reached(const Expr *machine, const Doc *doc, int masks[]) {
    const Interner runs = all_runs(machine, (Part){doc, 0, doc->length});
    memset(masks, 0, (size_t)(doc->length + 1) * sizeof *masks);
    for (uint32_t id = 0; id < interner_count(&runs); id++) {
        const Run *run = interner_key(&runs, id);
        masks[run->position] |= 1 << run->state;
    }
}

static void accepting_runs(const Expr *machine, Part part, Maps *result) {
    const Interner runs = all_runs(machine, part);
    for (uint32_t id = 0; id < interner_count(&runs); id++) {
        const Run *run = interner_key(&runs, id);
        if (run->position == part.end && (machine->value >> run->state & 1) != 0)
            PUSH(*result, run->closed);
    }
}

/* Every tuple of compatible mappings, with ∅ as one more choice for each conjunct. It satisfies the
 * rule if exactly the conjuncts of the instantiated variables have made a choice. */
static void choose_tuples(const Expr *rule, const Maps options[], Map tuple[], int next, Map joined,
                          Maps *result) {
    if (next < rule->count) {
        for (size_t i = 0; i < options[next].count; i++)
            if (compatible(joined, tuple[next] = options[next].at[i]))
                choose_tuples(rule, options, tuple, next + 1, joined | tuple[next], result);
        return;
    }
    int instantiated = domain(tuple[0]);
    for (int round = 0; round < rule->count; round++)
        for (int k = 1; k < rule->count; k++)
            instantiated |= instantiated >> rule->heads[k] & 1 ? domain(tuple[k]) : 0;
    for (int k = 1; k < rule->count; k++)
        if ((instantiated >> rule->heads[k] & 1) != (tuple[k] != 0))
            return;
    PUSH(*result, joined);
}

static void satisfy_rule(const Expr *rule, Part part, Maps *result) {
    Maps options[MOST_PARTS] = {whole(rule->parts[0], part)};
    for (int k = 1; k < rule->count; k++) {
        const Expr capture = {CAPTURE, rule->heads[k], .count = 1, .parts = {rule->parts[k]}};
        PUSH(options[k], 0);
        /* A look-ahead can assign a span that goes beyond the part. */
        const Part onward = {part.doc, part.begin, part.doc->length};
        for (int start = onward.begin; start <= onward.end; start++) {
            const Parses found = parses(&capture, onward, start);
            for (size_t i = 0; i < found.count; i++)
                PUSH(options[k], found.at[i].map);
        }
    }
    choose_tuples(rule, options, (Map[MOST_PARTS]){0}, 0, 0, result);
}

static void complete(Map map, int missing, Part part, Maps *result) {
    if (missing == 0) {
        PUSH(*result, map);
        return;
    }
    for (int start = part.begin; start <= part.end; start++)
        for (int end = start; end <= part.end; end++)
            complete(map | map_of(__builtin_ctz(missing), start, end), missing & (missing - 1),
                     part, result);
}

static bool beats(Kind kind, Map other, Map map) {
    bool contains = domain(other) == domain(map);
    for (int var = 0; var < VARS; var++)
        contains &= map_start(other, var) <= map_start(map, var) &&
                    map_end(other, var) >= map_end(map, var);
    return other != map && (kind == MAXIMAL ? restricted(other, domain(map)) == map : contains);
}

static void apply_algebra(const Expr *expr, Part part, Maps *result) {
    const Maps left = whole(expr->parts[0], part);
    const Maps right = expr->count > 1 ? whole(expr->parts[1], part) : left;
    EACH (map, left) {
        bool kept = expr->kind == MAXIMAL || expr->kind == LONGEST_OF;
        for (size_t i = 0; i < right.count && (kept || expr->kind == JOIN); i++)
            if (expr->kind != JOIN)
                kept = !beats(expr->kind, right.at[i], *map);
            else if (compatible(*map, right.at[i]))
                PUSH(*result, *map | right.at[i]);
        if (kept || (expr->kind == MINUS && !maps_have(&right, *map)))
            PUSH(*result, *map);
        if (expr->kind == PROJECT)
            PUSH(*result, restricted(*map, expr->value));
        if (expr->kind == RENAME)
            PUSH(*result, restricted(*map, ~(1 << expr->value)) | (Map)field(*map, expr->value)
                                                                      << 16 * expr->min);
        if (expr->kind == TOTAL)
            complete(*map, expr_variables(expr) & ~domain(*map), part, result);
    }
}

static Maps whole(const Expr *expr, Part part) {
    Maps result = {0};
    if (expr->kind <= CAPTURE) {
        const Parses found = parses(expr, part, part.begin);
        for (size_t i = 0; i < found.count; i++)
            if (found.at[i].end == part.end)
                PUSH(result, found.at[i].map);
    } else {
        (expr->kind <= STACK_MACHINE ? accepting_runs
         : expr->kind == RULE        ? satisfy_rule
                                     : apply_algebra)(expr, part, &result);
    }
    maps_normalise(&result);
    return result;
}

static Maps copied_out(Maps maps, Scratch scratch) {
    region_enter(scratch.outer);
    maps.at = duplicate(maps.at, maps.count, sizeof(Map));
    maps.capacity = maps.count;
    scratch_end(scratch);
    return maps;
}

Maps oracle_mappings(const Expr *expr, const Doc *doc) {
    const Scratch scratch = scratch_begin();
    return copied_out(whole(expr, (Part){doc, 0, doc->length}), scratch);
}

Maps oracle_anywhere(const Expr *formula, const Doc *doc) {
    const Scratch scratch = scratch_begin();
    Maps result = {0};
    for (int start = 0; start <= doc->length; start++) {
        const Parses found = parses(formula, (Part){doc, 0, doc->length}, start);
        for (size_t i = 0; i < found.count; i++)
            PUSH(result, found.at[i].map);
    }
    maps_normalise(&result);
    return copied_out(result, scratch);
}

Maps oracle_picked(const Expr *formula, const Doc *doc, bool each) {
    const Scratch scratch = scratch_begin();
    Maps result = {0};
    bool must_read = false; /* an empty match has been found at `start` */
    for (int start = 0; start <= doc->length && (each || result.count == 0);) {
        const Parses found = ways(formula, doc, start);
        size_t best = 0;
        while (best < found.count && must_read && found.at[best].end == start)
            best++;
        if (best == found.count) {
            start++;
            must_read = false;
            continue;
        }
        const Parse match = found.at[best];
        PUSH(result, match.map | (each ? map_of(VARS - 1, start, match.end) : 0));
        must_read = match.end == start;
        start = match.end;
    }
    maps_normalise(&result);
    return copied_out(result, scratch);
}
