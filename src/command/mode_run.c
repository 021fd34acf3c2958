#include "command/mode_run.h"

#include "command/arguments.h"

/* The run during a motion. It adds its transitions beyond the first `at` of the Stepping, where
 * they do not count until the motion has succeeded. */
typedef struct {
    Stepping *stepping;
    Place place; /* at the end of the trail */
} Walk;

/* How far a walk may go. */
typedef struct {
    uint64_t transitions;
    Pos position;
    bool at_breakpoints;
} Stop;

static void make_walker(Stepping *stepping) {
    stepping->walker = walker_new(stepping->subject, stepping->demands);
    walker_aim_at_best_attempt(stepping->walker);
}

static const Edge *product_edge(const Stepping *stepping, uint32_t edge) {
    return &stepping->subject->product->edges[edge];
}

static Walk walk_from_here(Stepping *stepping) {
    trail_cut(&stepping->trail, stepping->at);
    return (Walk){stepping, trail_place(stepping->walker, &stepping->trail, stepping->at)};
}

static void take(Walk *walk, uint32_t edge) {
    Stepping *stepping = walk->stepping;
    Region *outer = region_enter(stepping->region);
    trail_take(stepping->walker, &stepping->trail, &walk->place, edge);
    region_enter(outer);
}

/* The first breakpoint that holds now that the walk has taken this edge, or NULL. */
static const Breakpoint *breakpoint_hit(const Walk *walk, const Edge *edge) {
    const Stepping *stepping = walk->stepping;
    for (size_t i = 0; i < stepping->breakpoints.count; i++) {
        const Breakpoint *point = &stepping->breakpoints.at[i];
        if (point->kind != BREAK_AT && breakpoint_on_edge(stepping->subject, *point, edge))
            return point;
        if (point->kind == BREAK_AT && edge->label.kind == LABEL_LETTERS &&
            walk->place.position == point->position)
            return point;
    }
    return NULL;
}

/* The next few edges, towards acceptance if that is possible. */
static IdSlice way_on(const Walk *walk, Stop stop) {
    Walker *walker = walk->stepping->walker;
    const IdSlice way = walker_way(walker, walk->place);
    const bool single_step = stop.transitions == 1 && stop.position == NO_POS;
    if (way.count > 0 || !single_step)
        return way;
    /* A run that is doomed can still be watched to its end. */
    const Ids choices = walker_choices(walker, walk->place);
    return (IdSlice){choices.at, MIN(choices.count, 1)};
}

/* How far the walk may repeat a way unwatched: to just before anything that could stop it. */
static Pos unwatched_until(const Walk *walk, IdSlice way, Stop stop) {
    const Stepping *stepping = walk->stepping;
    const Text *text = stepping->subject->text;
    const Pos here = walk->place.position;
    Pos limit = MIN(stop.position, text->end);
    if (stop.transitions / way.count < limit - here)
        limit = MIN(limit, text_move(text, here, (int64_t)(stop.transitions / way.count)));
    for (size_t i = 0; stop.at_breakpoints && i < stepping->breakpoints.count; i++) {
        const Breakpoint point = stepping->breakpoints.at[i];
        if (point.kind == BREAK_AT && point.position > here)
            limit = MIN(limit, text_previous(text, point.position));
        for (size_t k = 0; k < way.count; k++)
            if (breakpoint_on_edge(stepping->subject, point, product_edge(stepping, way.at[k])))
                return here;
    }
    return limit;
}

/* Passes a long stay in a `.*` in one go. Says whether there was one. */
static bool leap(Walk *walk, IdSlice way, Stop *stop) {
    Stepping *stepping = walk->stepping;
    const Pos until =
        walker_idles_until(stepping->walker, walk->place, way, unwatched_until(walk, way, *stop));
    if (until == walk->place.position)
        return false;
    const uint64_t before = stepping->trail.length;
    Region *outer = region_enter(stepping->region);
    trail_repeat(stepping->walker, &stepping->trail, &walk->place, way, until);
    region_enter(outer);
    stop->transitions -= stepping->trail.length - before;
    return true;
}

/* Takes a way, or as much of it as may be. Says whether a breakpoint has ended the walk. */
static bool take_way(Walk *walk, IdSlice way, Stop *stop) {
    for (size_t i = 0; i < way.count && stop->transitions > 0; i++) {
        take(walk, way.at[i]);
        stop->transitions--;
        if (!stop->at_breakpoints)
            continue;
        const Breakpoint *hit = breakpoint_hit(walk, product_edge(walk->stepping, way.at[i]));
        note_breakpoint(walk->stepping, hit);
        if (hit != NULL)
            return true;
    }
    return false;
}

/* Returns the length of the run where it stops. */
static uint64_t walk_on(Stepping *stepping, Stop stop) {
    Walk walk = walk_from_here(stepping);
    while (stop.transitions > 0 && walk.place.position < stop.position &&
           !walker_accepts(stepping->walker, walk.place)) {
        const IdSlice way = way_on(&walk, stop);
        if (way.count == 0 || (!leap(&walk, way, &stop) && take_way(&walk, way, &stop)))
            break;
    }
    return stepping->trail.length;
}

/* Going back, that is where the run first came to the position. */
static uint64_t walk_to(Stepping *stepping, Pos goal) {
    const uint64_t length = trail_length_at(stepping->walker, &stepping->trail, stepping->at, goal);
    if (length < stepping->at)
        return length;
    return walk_on(stepping, (Stop){.transitions = UINT64_MAX, .position = goal});
}

static uint64_t choose(Stepping *stepping, Motion motion) {
    Walk walk = walk_from_here(stepping);
    const Ids choices = walker_choices(stepping->walker, walk.place);
    if (motion.amount == 0 || motion.amount > choices.count)
        fail_at(motion.where, "the run has %s here", counted(choices.count, "choice"));
    take(&walk, choices.at[motion.amount - 1]);
    return stepping->trail.length;
}

static uint64_t moved_length(Stepping *stepping, Motion motion) {
    const Subject *subject = stepping->subject;
    switch (motion.kind) {
    case MOVE_ON:
        return walk_on(stepping, (Stop){.transitions = motion.amount, .position = NO_POS});
    case MOVE_CONTINUE:
        return walk_on(stepping, (Stop){UINT64_MAX, NO_POS, .at_breakpoints = true});
    case MOVE_BACK:
        return stepping->at - MIN(motion.amount, stepping->at);
    case MOVE_TO:
        return walk_to(stepping,
                       position_at(subject->text, motion.amount, subject->offsets, motion.where));
    case MOVE_CHOOSE:
        return choose(stepping, motion);
    default:
        return stepping->at;
    }
}

static Standing move_one_run(Stepping *stepping, const Call *call, Motion motion,
                             uint64_t *arrival) {
    (void)call;
    Walker *walker = stepping->walker;
    const uint64_t length = moved_length(stepping, motion);
    const Trail *trail = &stepping->trail;
    const Place place = trail_place(walker, trail, length);
    const Highlight lit = trail_highlight(walker, trail, length);
    Standing standing = {.details = place_details(stepping->subject, place.position, &lit.states)};
    record_add(&standing.details, "transitions", datum_number(length));
    record_add(&standing.details, "choices", datum_number(walker_choices(walker, place).count));
    record_add(&standing.details, "can_accept", datum_truth(walker_can_accept(walker, place)));
    record_add(&standing.details, "accepts", datum_truth(walker_accepts(walker, place)));
    trail_report(walker, trail, length, &standing.report);
    *arrival = length;
    return standing;
}

static const Diagram *draw_one_run(Stepping *stepping, DiagramOptions options) {
    options.lit = trail_highlight(stepping->walker, &stepping->trail, stepping->at);
    return automaton_diagram(stepping->subject->shown, options);
}

const SteppingMode run_mode = {
    .move = move_one_run, .diagram = draw_one_run, .make_cache = make_walker};
