#include "paths.h"

enum { MOST_PATHS = 20000 };

/* ---- The text ---- */

static const Piece *write_piece(const Expr *expr, Buffer *text);

static void write_branches(const Expr *expr, Piece *choice, Buffer *text) {
    if (expr->kind == ALT) {
        write_branches(expr->parts[0], choice, text);
        put_char(text, '|');
        write_branches(expr->parts[1], choice, text);
        return;
    }
    const Piece *branch = write_piece(expr, text);
    PUSH(choice->parts, branch);
}

static const char *opening(const Expr *expr) {
    if (expr->kind == LOOK)
        return textf("(?%s%s", (expr->value & BEHIND) != 0 ? "<" : "",
                     (expr->value & NEGATED) != 0 ? "!" : "=");
    if (expr->kind == CAPTURE)
        return textf("(?<%s>", var_names[expr->value]);
    return expr->kind == ATOMIC ? "(?>" : "(?:";
}

static const char *quantifier(const Expr *expr) {
    const char *most = expr->max < 0 ? "" : textf("%d", expr->max);
    return textf("{%d,%s}%s", expr->min, most, expr->value == LAZY ? "?" : "");
}

static const Piece *write_piece(const Expr *expr, Buffer *text) {
    INVARIANT(expr->kind != ANCHOR && expr->kind <= CAPTURE);
    Piece *piece = NEW(Piece);
    *piece = (Piece){.expr = expr, .begin = text->count};
    const bool has_brackets = expr->count > 0 && expr->kind != CAT;
    put(text, has_brackets ? opening(expr) : expr->kind == CLASS ? expr_regex(expr) : "");
    if (expr->kind == ALT)
        write_branches(expr, piece, text);
    for (int k = 0; expr->kind != ALT && k < expr->count; k++) {
        const Piece *part = write_piece(expr->parts[k], text);
        PUSH(piece->parts, part);
    }
    put(text, has_brackets ? ")" : "");
    put(text, expr->kind == REPEAT ? quantifier(expr) : "");
    piece->end = text->count;
    return piece;
}

Regex regex_of(const Expr *formula, bool has_groups) {
    Buffer text = {0};
    const Piece *root = write_piece(formula, &text);
    return (Regex){buffer_text(&text), root, has_groups};
}

/* ---- Paths ---- */

typedef struct {
    const Doc *doc;
    bool has_groups;
    size_t made; /* of paths; beyond MOST_PATHS no more are */
} Search;

static Paths paths_of(Search *search, const Piece *piece, int start, Liberty liberty);

static Path empty_path(int position) {
    return (Path){.start = position, .end = position};
}

static Path path_of(Event event, int end) {
    Path path = {.start = event.position, .end = end};
    PUSH(path.events, event);
    return path;
}

static Path joined(Path first, Path second) {
    Path path = {.start = first.start, .end = second.end};
    EACH (event, first.events)
        PUSH(path.events, *event);
    EACH (event, second.events)
        PUSH(path.events, *event);
    return path;
}

static Path after_choice(Path path, const Piece *piece, int taken) {
    return joined(path, path_of((Event){EVENT_CHOICE, piece, path.end, taken}, path.end));
}

static bool assigns_twice(const Path *path) {
    int counts[VARS] = {0};
    EACH (event, path->events)
        if (event->kind == EVENT_CAPTURE && ++counts[event->piece->expr->value] > 1)
            return true;
    return false;
}

static void add_path(Search *search, Paths *paths, Path path) {
    if (++search->made <= MOST_PATHS && (search->has_groups || !assigns_twice(&path)))
        PUSH(*paths, path);
}

static void add_continued(Search *search, Paths *paths, Path so_far, const Piece *next,
                          Liberty liberty) {
    const Paths rests = paths_of(search, next, so_far.end, liberty);
    EACH (rest, rests)
        add_path(search, paths, joined(so_far, *rest));
}

/* As in PCRE, a round of the endless loop that reads nothing is the last. */
static void add_rounds(Search *search, Paths *paths, Path so_far, const Piece *piece, int done,
                       Liberty liberty) {
    const Expr *expr = piece->expr;
    if (done == expr->max) {
        add_path(search, paths, so_far);
        return;
    }
    const bool may_stop = done >= expr->min;
    const bool is_lazy = expr->value == LAZY;
    if (may_stop && is_lazy)
        add_path(search, paths, after_choice(so_far, piece, 0));
    Paths longer = {0};
    add_continued(search, &longer, may_stop ? after_choice(so_far, piece, is_lazy) : so_far,
                  piece->parts.at[0], liberty);
    EACH (path, longer)
        if (expr->max < 0 && done + 1 >= expr->min && path->end == so_far.end)
            add_path(search, paths, *path);
        else
            add_rounds(search, paths, *path, piece, done + 1, liberty);
    if (may_stop && !is_lazy)
        add_path(search, paths, after_choice(so_far, piece, 1));
}

size_t shared_events(const Path *left, const Path *right) {
    size_t count = 0;
    for (; count < MIN(left->events.count, right->events.count); count++) {
        const Event *a = &left->events.at[count];
        const Event *b = &right->events.at[count];
        if (a->kind != b->kind || a->piece != b->piece || a->position != b->position ||
            a->value != b->value)
            break;
    }
    return count;
}

/* Whether a path that is tried earlier gets through from where the two part, with no waiver. */
static bool rules_out(const Path *earlier, const Path *later) {
    for (size_t i = shared_events(earlier, later); i < earlier->events.count; i++)
        if (earlier->events.at[i].kind == EVENT_WAIVER)
            return false;
    return true;
}

static Paths committed_paths(Search *search, const Piece *body, int start, Liberty liberty) {
    const Paths all = paths_of(search, body, start, liberty);
    Paths kept = {0};
    for (size_t i = 0; i < all.count; i++) {
        bool is_out = false;
        for (size_t k = 0; k < i && !is_out && liberty != ANY_ORDER; k++)
            is_out = rules_out(&all.at[k], &all.at[i]);
        if (is_out)
            continue;
        EACH (event, all.at[i].events)
            event->is_committed = true;
        PUSH(kept, all.at[i]);
    }
    return kept;
}

static bool look_holds(Search *search, const Piece *look, int position) {
    const bool is_behind = (look->expr->value & BEHIND) != 0;
    bool finds = false;
    for (int start = is_behind ? 0 : position; start <= position; start++) {
        const Paths found = paths_of(search, look->parts.at[0], start, NO_LIBERTY);
        EACH (path, found)
            finds |= !is_behind || path->end == position;
    }
    return finds != ((look->expr->value & NEGATED) != 0);
}

static bool can_capture(const Expr *expr) {
    bool can = expr->kind == CAPTURE;
    for (int k = 0; k < expr->count; k++)
        can |= can_capture(expr->parts[k]);
    return can && !(expr->kind == REPEAT && expr->max == 0);
}

static void add_look(Search *search, Paths *paths, const Piece *look, int start, Liberty liberty) {
    Path passed = empty_path(start);
    if (!look_holds(search, look, start)) {
        if (liberty != WAIVED_LOOKS)
            return;
        passed = path_of((Event){EVENT_WAIVER, look, start}, start);
    }
    if (!can_capture(look->expr)) {
        add_path(search, paths, passed);
        return;
    }
    const Paths bodies = committed_paths(search, look->parts.at[0], start, liberty);
    EACH (body, bodies) {
        Path unread = empty_path(start);
        EACH (event, body->events)
            if (event->kind != EVENT_LETTER)
                PUSH(unread.events, *event);
        add_path(search, paths, joined(passed, unread));
    }
}

static bool reads(const Expr *class, const Doc *doc, int position) {
    if (position == doc->length)
        return false;
    const uint32_t letter = doc->letters[position];
    return (class->value & (letter == 'a' ? A : letter == 'b' ? B : OTHER)) != 0;
}

/* Those of a concatenation or a capture, which go on from the paths of their first part. */
static void add_extended(Search *search, Paths *paths, const Piece *piece, int start,
                         Liberty liberty) {
    const Paths firsts = paths_of(search, piece->parts.at[0], start, liberty);
    EACH (first, firsts) {
        const Event capture = {EVENT_CAPTURE, piece, start, first->end};
        if (piece->expr->kind == CAT)
            add_continued(search, paths, *first, piece->parts.at[1], liberty);
        else
            add_path(search, paths, joined(*first, path_of(capture, first->end)));
    }
}

static Paths paths_of(Search *search, const Piece *piece, int start, Liberty liberty) {
    Paths paths = {0};
    switch (piece->expr->kind) {
    case EPS:
        add_path(search, &paths, empty_path(start));
        break;
    case CLASS:
        if (reads(piece->expr, search->doc, start))
            add_path(search, &paths, path_of((Event){EVENT_LETTER, piece, start}, start + 1));
        break;
    case ALT:
        for (size_t k = 0; k < piece->parts.count; k++)
            add_continued(search, &paths, after_choice(empty_path(start), piece, (int)k),
                          piece->parts.at[k], liberty);
        break;
    case REPEAT:
        add_rounds(search, &paths, empty_path(start), piece, 0, liberty);
        break;
    case LOOK:
        add_look(search, &paths, piece, start, liberty);
        break;
    case ATOMIC:
        return committed_paths(search, piece->parts.at[0], start, liberty);
    default:
        add_extended(search, &paths, piece, start, liberty);
    }
    return paths;
}

bool all_paths(const Regex *regex, const Doc *doc, Liberty liberty, Paths *paths) {
    Search search = {.doc = doc, .has_groups = regex->has_groups};
    for (int start = 0; start <= doc->length; start++)
        add_continued(&search, paths, empty_path(start), regex->root, liberty);
    return search.made <= MOST_PATHS;
}

bool look_holds_at(const Regex *regex, const Piece *look, const Doc *doc, int position) {
    return look_holds(&(Search){.doc = doc, .has_groups = regex->has_groups}, look, position);
}

Map path_map(const Path *path) {
    const Event *captures[VARS] = {NULL};
    EACH (event, path->events) {
        if (event->kind != EVENT_CAPTURE)
            continue;
        const Event **kept = &captures[event->piece->expr->value];
        if (*kept == NULL || event->piece->begin <= (*kept)->piece->begin)
            *kept = event;
    }
    Map map = map_of(VARS - 1, path->start, path->end);
    for (int var = 0; var < VARS; var++)
        if (captures[var] != NULL)
            map |= map_of(var, captures[var]->position, captures[var]->value);
    return map;
}

Paths winning_paths(const Paths *all, bool each) {
    Paths winners = {0};
    EACH (path, *all) {
        const Path *last = winners.count == 0 ? NULL : &LAST(winners);
        const bool repeats_nothing =
            last != NULL && last->start == last->end && path->end == last->end;
        if (last == NULL || (each && path->start >= last->end && !repeats_nothing))
            PUSH(winners, *path);
    }
    return winners;
}
