#include "debug/trail.h"

enum { LONGEST_PLAIN_LEG = 4096 };

/* The leg that holds a transition, by its number from 0. */
static const Leg *leg_of(const Trail *trail, uint64_t transition) {
    INVARIANT(transition < trail->length);
    size_t low = 0;
    size_t high = trail->legs.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        if (trail->legs.at[middle].before <= transition)
            low = middle;
        else
            high = middle;
    }
    return &trail->legs.at[low];
}

const Edge *trail_edge(const Walker *walker, const Trail *trail, uint64_t transition) {
    const Leg *leg = leg_of(trail, transition);
    uint64_t within = transition - leg->before;
    if (leg->period != 0)
        within %= leg->period;
    return &walker->subject->product->edges[trail->edges.at[leg->first_edge + within]];
}

Place trail_place(const Walker *walker, const Trail *trail, uint64_t length) {
    if (length == 0)
        return walker_start(walker);
    const Leg *leg = leg_of(trail, length - 1);
    Place place = leg->from;
    uint64_t done = leg->before;
    if (leg->period != 0) { /* each round reads one letter */
        const uint64_t rounds = (length - done) / leg->period;
        place.position = text_move(walker->subject->text, place.position, (int64_t)rounds);
        done += rounds * leg->period;
    }
    for (; done < length; done++) {
        const bool taken = walker_take(walker, &place, trail_edge(walker, trail, done));
        INVARIANT(taken);
    }
    return place;
}

/* Positions never fall along a run, so this is a bisection. */
uint64_t trail_length_at(const Walker *walker, const Trail *trail, uint64_t length, Pos position) {
    uint64_t low = 0;
    while (low < length) {
        const uint64_t middle = low + (length - low) / 2;
        if (trail_place(walker, trail, middle).position < position)
            low = middle + 1;
        else
            length = middle;
    }
    return length;
}

void trail_cut(Trail *trail, uint64_t length) {
    INVARIANT(length <= trail->length);
    trail->length = length;
    while (trail->ops.count > 0 && LAST(trail->ops).before >= length)
        trail->ops.count--;
    while (trail->legs.count > 0 && LAST(trail->legs).before >= length)
        trail->legs.count--;
    trail->edges.count = 0;
    if (trail->legs.count == 0)
        return;
    const Leg *last = &LAST(trail->legs);
    trail->edges.count =
        last->first_edge + (last->period != 0 ? last->period : (size_t)(length - last->before));
}

static bool needs_new_leg(const Trail *trail) {
    return trail->legs.count == 0 || LAST(trail->legs).period != 0 ||
           trail->length - LAST(trail->legs).before == LONGEST_PLAIN_LEG;
}

void trail_take(const Walker *walker, Trail *trail, Place *end, uint32_t edge) {
    const Edge *taken = &walker->subject->product->edges[edge];
    if (needs_new_leg(trail)) {
        task_poll();
        PUSH(trail->legs,
             {.before = trail->length, .from = *end, .first_edge = trail->edges.count});
    }
    PUSH(trail->edges, edge);
    const Edge *acting = walker->subject->has_lists ? shown_edge(walker->subject, taken) : taken;
    const OpSet ops = label_ops(&acting->label);
    for (size_t i = 0; i < ops.count; i++)
        PUSH(trail->ops, {trail->length, ops.at[i], end->position});
    const bool can_be_taken = walker_take(walker, end, taken);
    INVARIANT(can_be_taken);
    trail->length++;
}

void trail_repeat(const Walker *walker, Trail *trail, Place *end, IdSlice way, Pos until) {
    const Text *text = walker->subject->text;
    INVARIANT(way.count > 0 && end->position < until && end->done == 0);
    PUSH(trail->legs, {.before = trail->length,
                       .from = *end,
                       .first_edge = trail->edges.count,
                       .period = way.count});
    ids_append(&trail->edges, way.at, way.count);
    const uint64_t rounds =
        text_letters_before(text, until) - text_letters_before(text, end->position);
    trail->length += rounds * way.count;
    end->position = until;
}
