#include "command/mode_run.h"

#include "command/arguments.h"

/* The run during a motion. It writes its edges beyond the first `at` of the Stepping, where they
 * do not count until the motion has succeeded. */
typedef struct {
    Stepping *stepping;
    size_t length;
    Place place;
} Walk;

/* How far a walk may go. */
typedef struct {
    uint64_t transitions;
    Pos position;
    bool at_breakpoints;
} Stop;

static void make_walker(Stepping *stepping) {
    stepping->walker = walker_new(stepping->subject, stepping->demands);
}

static const Edge *product_edge(const Stepping *stepping, uint32_t edge) {
    return &stepping->subject->product->edges[edge];
}

static Walk walk_from(Stepping *stepping, size_t length) {
    return (Walk){stepping, length,
                  trail_end(stepping->walker, &(Trail){stepping->taken, length}, NULL)};
}

static void take(Walk *walk, uint32_t edge) {
    Stepping *stepping = walk->stepping;
    Region *outer = region_enter(stepping->region);
    stepping->taken.count = walk->length;
    PUSH(stepping->taken, edge);
    region_enter(outer);
    walk->length++;
    walker_take(stepping->walker, &walk->place, product_edge(stepping, edge));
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

/* Returns the length of the run where it stops. */
static size_t walk_on(Walk walk, Stop stop) {
    const Stepping *stepping = walk.stepping;
    while (stop.transitions > 0 && walk.place.position < stop.position &&
           !walker_accepts(stepping->walker, walk.place)) {
        const IdSlice way = way_on(&walk, stop);
        if (way.count == 0)
            break;
        for (size_t i = 0; i < way.count && stop.transitions > 0; i++, stop.transitions--) {
            take(&walk, way.at[i]);
            const Breakpoint *hit = stop.at_breakpoints
                                        ? breakpoint_hit(&walk, product_edge(stepping, way.at[i]))
                                        : NULL;
            note_breakpoint(stepping, hit);
            if (hit != NULL)
                return walk.length;
        }
    }
    return walk.length;
}

/* The run as it was when it first came to a position, or all of it if it has not. */
static Walk walk_back_to(Stepping *stepping, Pos position) {
    Walk walk = {stepping, 0, walker_start(stepping->walker)};
    for (; walk.length < stepping->at && walk.place.position < position; walk.length++)
        walker_take(stepping->walker, &walk.place,
                    product_edge(stepping, stepping->taken.at[walk.length]));
    return walk;
}

static size_t choose(Walk walk, Motion motion) {
    const Ids choices = walker_choices(walk.stepping->walker, walk.place);
    if (motion.amount == 0 || motion.amount > choices.count)
        fail_at(motion.where, "the run has %s here", counted(choices.count, "choice"));
    take(&walk, choices.at[motion.amount - 1]);
    return walk.length;
}

static size_t moved_length(Stepping *stepping, Motion motion) {
    const size_t length = (size_t)stepping->at;
    switch (motion.kind) {
    case MOVE_ON:
        return walk_on(walk_from(stepping, length), (Stop){motion.amount, NO_POS, false});
    case MOVE_CONTINUE:
        return walk_on(walk_from(stepping, length), (Stop){UINT64_MAX, NO_POS, true});
    case MOVE_BACK:
        return length - (size_t)MIN(motion.amount, length);
    case MOVE_TO: {
        const Pos goal = position_at(stepping->subject->text, motion.amount,
                                     stepping->subject->offsets, motion.where);
        return walk_on(walk_back_to(stepping, goal), (Stop){UINT64_MAX, goal, false});
    }
    case MOVE_CHOOSE:
        return choose(walk_from(stepping, length), motion);
    default:
        return length;
    }
}

static Standing move_one_run(Stepping *stepping, const Call *call, Motion motion,
                             uint64_t *arrival) {
    (void)call;
    Walker *walker = stepping->walker;
    const size_t length = moved_length(stepping, motion);
    const Trail trail = {stepping->taken, length};
    const Place place = trail_end(walker, &trail, NULL);
    const Highlight lit = trail_highlight(walker, &trail);
    Standing standing = {.details = place_details(stepping->subject, place.position, &lit.states)};
    record_add(&standing.details, "transitions", datum_number(length));
    record_add(&standing.details, "choices", datum_number(walker_choices(walker, place).count));
    record_add(&standing.details, "can_accept", datum_truth(walker_can_accept(walker, place)));
    record_add(&standing.details, "accepts", datum_truth(walker_accepts(walker, place)));
    trail_report(walker, &trail, &standing.report);
    *arrival = length;
    return standing;
}

static const Diagram *draw_one_run(Stepping *stepping, DiagramOptions options) {
    options.lit =
        trail_highlight(stepping->walker, &(Trail){stepping->taken, (size_t)stepping->at});
    return automaton_diagram(stepping->subject->shown, options);
}

const SteppingMode run_mode = {
    .move = move_one_run, .diagram = draw_one_run, .make_cache = make_walker};
