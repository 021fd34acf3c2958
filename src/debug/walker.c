/* Finding an accepting run without backtracking.
 *
 * A place is *hopeful* if the guide holds it, that is, if the rest of the document can be accepted
 * from it. The start is hopeful exactly when there is an accepting run, and a hopeful place that
 * does not accept has a way to a hopeful place one letter on. So it is enough to search among the
 * transitions without a letter, breadth first, for such a way, and to repeat that for each letter.
 *
 * Take ("a" "b") | ("a" "c") on the document ac. At position 1 the guide holds only the state that
 * waits for "c". Both branches offer a way over the a, but the first ends in a place that is not
 * hopeful, so the search passes it over. */
#include "debug/walker.h"

#include "debug/attempt.h"

/* The visit at which each search begins. */
enum { FIRST_VISIT = 0 };

Walker *walker_new(const Subject *subject, const Demand *demands) {
    Walker *walker = NEW(Walker);
    *walker = (Walker){.subject = subject,
                       .demands = demands,
                       .guide = sweep_new(subject->product, subject->text, BACKWARD),
                       .region = region_current()};
    sweep_demand(walker->guide, demands);
    return walker;
}

static const Edge *edge_at(const Walker *walker, uint32_t index) {
    return &walker->subject->product->edges[index];
}

/* A backward sweep counts the operations that are still to do, not those that are done. */
bool walker_can_accept(Walker *walker, Place place) {
    const uint32_t to_do = sweep_demanded(walker->guide, place.position) - place.done;
    return counted_states_has(sweep_states(walker->guide, place.position),
                              (CountedState){place.state, to_do});
}

/* Where nothing is demanded, this is all there is to being hopeful. */
static bool sweep_holds(Sweep *sweep, Pos position, State state) {
    return counted_states_has(sweep_states(sweep, position), (CountedState){state, 0});
}

/* The attempt's end is not enough to aim at: in anywhere([a-z]+ "!") the run could idle until
 * there, and only then leave the gap. So it first aims at the deepest letter. */
void walker_aim_at_best_attempt(Walker *walker) {
    if (walker_can_accept(walker, walker_start(walker)))
        return;
    const Subject *subject = walker->subject;
    const Automaton *product = subject->product;
    const Attempt attempt = best_attempt(subject, sweep_new(product, subject->text, FORWARD),
                                         NEW_ARRAY(Demand, variables_count(product->variables)));
    const Guide to_end = {sweep_towards(product, subject->text, attempt.states, attempt.position),
                          attempt.position};
    Ids on_the_way = {0};
    for (size_t i = 0; i < attempt.deepest_states.count; i++)
        if (sweep_holds(to_end.sweep, attempt.deepest_position,
                        (State)attempt.deepest_states.at[i]))
            PUSH(on_the_way, attempt.deepest_states.at[i]);
    if (on_the_way.count > 0)
        PUSH(walker->lures,
             {sweep_towards(product, subject->text, (IdSlice){on_the_way.at, on_the_way.count},
                            attempt.deepest_position),
              attempt.deepest_position});
    PUSH(walker->lures, to_end);
}

/* What steers a run from a place on; without a sweep if nothing does. */
static Guide guide_from(Walker *walker, Place place) {
    if (walker_can_accept(walker, place))
        return (Guide){walker->guide, walker->subject->text->end};
    EACH (lure, walker->lures)
        if (place.position < lure->end && sweep_holds(lure->sweep, place.position, place.state))
            return *lure;
    return (Guide){NULL, walker->subject->text->end};
}

static bool is_on_course(Walker *walker, Guide guide, Place place) {
    if (guide.sweep == walker->guide)
        return walker_can_accept(walker, place);
    return sweep_holds(guide.sweep, place.position, place.state);
}

static bool has_met_demands(const Walker *walker, Place place) {
    return place.done == sweep_demanded(walker->guide, place.position);
}

bool walker_accepts(const Walker *walker, Place place) {
    return place.position == walker->subject->text->end &&
           walker->subject->product->final[place.state] && has_met_demands(walker, place);
}

bool walker_take(const Walker *walker, Place *place, const Edge *edge) {
    COSTLY_INVARIANT(edge->from == place->state);
    const Text *text = walker->subject->text;
    if (edge->label.kind == LABEL_LETTERS) {
        if (!edge_reads(edge, text_letter(text, place->position)) ||
            !has_met_demands(walker, *place))
            return false;
        *place = (Place){text_next(text, place->position), edge->to, 0};
        return true;
    }
    if (!sweep_allows(walker->guide, &edge->label, place->position))
        return false;
    place->state = edge->to;
    place->done += sweep_ops_done(walker->guide, &edge->label);
    return true;
}

Ids walker_choices(const Walker *walker, Place place) {
    Ids choices = {0};
    EACH_EDGE (edge, walker->subject->product, place.state) {
        Place next = place;
        if (walker_take(walker, &next, edge))
            PUSH(choices, edge_index(walker->subject->product, edge));
    }
    return choices;
}

/* Says whether the search has not been at the place before. It stays at one position. */
static bool is_new_place(Walker *walker, Place place) {
    const uint32_t state_count = walker->subject->product->state_count;
    return visit(&walker->visited, place.done * state_count + place.state);
}

static void begin_search(Walker *walker, Place start) {
    const size_t counts = (size_t)sweep_demanded(walker->guide, start.position) + 1;
    const size_t places = walker->subject->product->state_count * counts;
    if (places > UINT32_MAX)
        fail_as(FAULT_TOO_LARGE, "too many operations are demanded at one position");
    if (places > walker->visited.size)
        walker->visited = visited_new(places);
    visited_clear(&walker->visited);
    is_new_place(walker, start);
    walker->visits.count = 0;
    PUSH(walker->visits, {.edge = NO_ID, .parent = NO_ID, .place = start});
}

static uint32_t add_visit(Walker *walker, uint32_t parent, const Edge *edge, Place place) {
    PUSH(walker->visits, {edge_index(walker->subject->product, edge), parent, place});
    return (uint32_t)walker->visits.count - 1;
}

static bool operates_on_the_way(const Walker *walker, uint32_t id) {
    for (; id != FIRST_VISIT; id = walker->visits.at[id].parent)
        if (label_ops(&edge_at(walker, walker->visits.at[id].edge)->label).count > 0)
            return true;
    return false;
}

/* The first visit at which a run that can read no more letters comes to rest. */
static uint32_t resting_visit(const Walker *walker) {
    const Automaton *product = walker->subject->product;
    for (uint32_t id = FIRST_VISIT; id < walker->visits.count; id++) {
        const State state = walker->visits.at[id].place.state;
        if (waits_for_letter(product, state) || is_dead_end(product, state))
            return id;
    }
    return FIRST_VISIT;
}

/* Returns the visit at which the way ends. Among the hopeful ways, one that does an operation comes
 * first: a run of anywhere(x{…}) could also stay in the `.*` until the last match, but people
 * expect it to take the first. A run that nothing steers takes any letter that it can. */
static uint32_t search_way(Walker *walker, Place start) {
    const Guide guide = guide_from(walker, start);
    uint32_t without_operation = NO_ID;
    begin_search(walker, start);
    for (uint32_t id = FIRST_VISIT; id < walker->visits.count; id++) {
        const Place here = walker->visits.at[id].place;
        if (here.position > start.position)
            continue;
        if (walker_accepts(walker, here))
            return id;
        EACH_EDGE (edge, walker->subject->product, here.state) {
            Place next = here;
            if (!walker_take(walker, &next, edge))
                continue;
            if (edge->label.kind != LABEL_LETTERS) {
                if (is_new_place(walker, next))
                    add_visit(walker, id, edge, next);
            } else if (guide.sweep == NULL) {
                return add_visit(walker, id, edge, next);
            } else if (is_on_course(walker, guide, next)) {
                if (operates_on_the_way(walker, id))
                    return add_visit(walker, id, edge, next);
                if (without_operation == NO_ID)
                    without_operation = add_visit(walker, id, edge, next);
            }
        }
    }
    if (without_operation != NO_ID)
        return without_operation;
    INVARIANT(guide.sweep == NULL);
    return resting_visit(walker);
}

IdSlice walker_way(Walker *walker, Place place) {
    Region *outer = region_enter(walker->region);
    const uint32_t end = search_way(walker, place);
    size_t length = 0;
    for (uint32_t id = end; id != FIRST_VISIT; id = walker->visits.at[id].parent)
        length++;
    RESERVE(walker->way, length);
    walker->way.count = length;
    for (uint32_t id = end; id != FIRST_VISIT; id = walker->visits.at[id].parent)
        walker->way.at[--length] = walker->visits.at[id].edge;
    region_enter(outer);
    return (IdSlice){walker->way.at, walker->way.count};
}

static void apply_edge(Span *mapping, const Edge *edge, Pos position) {
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count; i++)
        mapping_apply(mapping, ops.at[i], position);
}

void drop_open_spans(Span *mapping, const Variables *variables) {
    for (Var var = 0; var < variables_count(variables); var++)
        if (mapping[var].end == NO_POS)
            mapping[var] = UNASSIGNED;
}

/* In a long loop the last way is usually right again, and trying it is cheaper than a search. */
static bool way_repeats(Walker *walker, Place place, IdSlice way) {
    if (way.count == 0 || edge_at(walker, way.at[0])->from != place.state)
        return false;
    const Pos position = place.position;
    for (size_t i = 0; i < way.count; i++)
        if (!walker_take(walker, &place, edge_at(walker, way.at[i])))
            return false;
    return place.position > position && walker_can_accept(walker, place);
}

/* With lists, an ε of the product may stand for an operation. */
static bool is_plain_epsilon(const Walker *walker, const Edge *edge) {
    if (walker->subject->has_lists)
        edge = shown_edge(walker->subject, edge);
    return edge->label.kind == LABEL_EPSILON;
}

/* The letters that a way reads, if it does nothing else and leads back to its first state; or
 * NULL. Such a way is a round of a loop such as `.*` or `[a-z]+`. */
static const CharSet *letters_of_round(const Walker *walker, IdSlice way) {
    if (way.count == 0)
        return NULL;
    for (size_t i = 0; i + 1 < way.count; i++)
        if (!is_plain_epsilon(walker, edge_at(walker, way.at[i])))
            return NULL;
    const Edge *last = edge_at(walker, way.at[way.count - 1]);
    if (last->label.kind != LABEL_LETTERS || last->to != edge_at(walker, way.at[0])->from)
        return NULL;
    return last->label.letters;
}

/* The first position from `position` on at which an operation is demanded, or else the end. */
static Pos next_demand(const Walker *walker, Pos position) {
    Pos next = walker->subject->text->end;
    if (walker->demands == NULL)
        return next;
    for (Var var = 0; var < variables_count(walker->subject->product->variables); var++) {
        const Span span = walker->demands[var].span;
        if (walker->demands[var].kind != DEMAND_SPAN)
            continue;
        if (span.start >= position)
            next = MIN(next, span.start);
        else if (span.end >= position)
            next = MIN(next, span.end);
    }
    return next;
}

/* Up to the next demand, a run in a loop over any letter can get to any later position. So if its
 * state is hopeful at one position it is at all before that, and bisection finds the last. */
static Pos last_hopeful_in_gap(Walker *walker, Place place, Pos limit) {
    const Text *text = walker->subject->text;
    Pos hopeful = place.position;
    while (hopeful < limit) {
        Pos middle = hopeful + (limit - hopeful + 1) / 2;
        while (middle < limit && utf8_is_continuation(*text_at(text, middle)))
            middle++;
        if (walker_can_accept(walker, (Place){middle, place.state, 0}))
            hopeful = middle;
        else
            limit = text_previous(text, middle);
    }
    return hopeful;
}

static Pos last_hopeful_in_loop(Walker *walker, Place place, const CharSet *letters, Pos limit) {
    const Text *text = walker->subject->text;
    Pos hopeful = place.position;
    while (hopeful < limit && charset_has(letters, utf8_decode(text_at(text, hopeful)))) {
        const Pos next = hopeful + utf8_length(*text_at(text, hopeful));
        if (next == limit || !sweep_holds(walker->guide, next, place.state))
            break;
        hopeful = next;
    }
    return hopeful;
}

/* If the way is a round of a loop: a position, as late as can be found quickly, from which the run
 * can make one more round and stay hopeful. It can make one from `place`. */
static Pos late_round(Walker *walker, Place place, IdSlice way) {
    const CharSet *letters = letters_of_round(walker, way);
    if (letters == NULL)
        return place.position;
    const Pos limit = next_demand(walker, place.position);
    const Pos last = charset_is_all(letters) ? last_hopeful_in_gap(walker, place, limit)
                                             : last_hopeful_in_loop(walker, place, letters, limit);
    return last == place.position ? last : text_previous(walker->subject->text, last);
}

/* The states that a run in a gap can come to by ε, and from which it could leave the gap. */
static Ids exits_of_gap(Walker *walker, const Edge *gap) {
    const Automaton *product = walker->subject->product;
    Ids states = {0};
    PUSH(states, gap->to);
    close_over(product, VIA_EPSILON, &states, &walker->visited);
    Ids exits = {0};
    EACH (state, states) {
        bool leaves = product->final[*state];
        EACH_EDGE (edge, product, *state)
            if (edge != gap && edge->label.kind != LABEL_EPSILON)
                leaves = true;
        if (leaves)
            PUSH(exits, *state);
    }
    return exits;
}

/* While the run is on course and no exit is, the gap is its only way on. For a run that nothing
 * steers, the gap is as good a way as any. */
Pos walker_idles_until(Walker *walker, Place place, IdSlice way, Pos limit) {
    const CharSet *letters = letters_of_round(walker, way);
    if (letters == NULL || !charset_is_all(letters))
        return place.position;
    const Guide guide = guide_from(walker, place);
    if (guide.sweep == NULL)
        return limit;
    const Text *text = walker->subject->text;
    const Scratch scratch = scratch_begin();
    const Ids exits = exits_of_gap(walker, edge_at(walker, way.at[way.count - 1]));
    const Pos end = MIN(MIN(limit, guide.end), next_demand(walker, place.position));
    Pos position = place.position;
    for (bool idles = true; idles && position < end;) {
        EACH (state, exits)
            if (sweep_holds(guide.sweep, position, (State)*state))
                idles = false;
        if (idles)
            position += utf8_length(*text_at(text, position));
    }
    scratch_end(scratch);
    return position;
}

static Span *follow(Walker *walker, EdgeVisitor each, void *data, bool briefly) {
    const Variables *variables = walker->subject->product->variables;
    Span *mapping = mapping_new(variables);
    IdSlice way = {0};
    for (Place place = walker_start(walker); !walker_accepts(walker, place);) {
        if (!way_repeats(walker, place, way))
            way = walker_way(walker, place);
        else if (briefly)
            place.position = late_round(walker, place, way);
        INVARIANT(way.count > 0);
        for (size_t i = 0; i < way.count; i++) {
            const Edge *edge = edge_at(walker, way.at[i]);
            apply_edge(mapping, edge, place.position);
            if (each != NULL)
                each(data, edge, place.position);
            const bool taken = walker_take(walker, &place, edge);
            INVARIANT(taken);
        }
    }
    drop_open_spans(mapping, variables);
    return mapping;
}

Span *walker_follow(Walker *walker, EdgeVisitor each, void *data) {
    return follow(walker, each, data, false);
}

Span *walker_follow_briefly(Walker *walker, EdgeVisitor each, void *data) {
    return follow(walker, each, data, true);
}
