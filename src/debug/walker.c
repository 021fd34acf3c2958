#include "debug/walker.h"

#include "automaton/literal.h"
#include "text/spelling.h"

Walker *walker_new(const Subject *subject, const Demand *demands) {
    Walker *walker = NEW(Walker);
    *walker = (Walker){.subject = subject,
                       .guide = sweep_new(subject->product, subject->text, BACKWARD),
                       .region = region_current()};
    sweep_demand(walker->guide, demands);
    return walker;
}

bool walker_can_accept(Walker *walker, Place place) {
    const uint32_t to_do = sweep_demanded(walker->guide, place.position) - place.done;
    const IdSlice alive = sweep_nodes(walker->guide, place.position);
    return ids_find(alive.at, alive.count,
                    to_do * walker->subject->product->state_count + place.state) != SIZE_MAX;
}

bool walker_accepts(const Walker *walker, Place place) {
    return place.position == walker->subject->text->end &&
           walker->subject->product->final[place.state] &&
           place.done == sweep_demanded(walker->guide, place.position);
}

bool walker_take(const Walker *walker, Place *place, const Edge *edge) {
    const Text *text = walker->subject->text;
    if (edge->label.kind != LABEL_LETTERS) {
        const int done = sweep_crossing(walker->guide, &edge->label, place->position);
        if (done >= 0)
            *place = (Place){place->position, edge->to, place->done + (uint32_t)done};
        return done >= 0;
    }
    if (!charset_has(edge->label.letters, text_letter(text, place->position)) ||
        place->done < sweep_demanded(walker->guide, place->position))
        return false;
    *place = (Place){text_next(text, place->position), edge->to, 0};
    return true;
}

static bool waits_or_ends(const Automaton *product, State state) {
    EACH_EDGE (edge, product, state)
        if (edge->label.kind == LABEL_LETTERS)
            return true;
    return product->first_edge[state] == product->first_edge[state + 1];
}

static bool operates_on_the_way(const Walker *walker, uint32_t id) {
    for (; id != 0; id = walker->visits.at[id].parent)
        if (label_ops(&walker->subject->product->edges[walker->visits.at[id].edge].label).count > 0)
            return true;
    return false;
}

/* The first visit at which a run that can read no more letters comes to rest. */
static uint32_t resting_place(const Walker *walker) {
    for (uint32_t id = 0; id < walker->visits.count; id++)
        if (waits_or_ends(walker->subject->product, walker->visits.at[id].place.state))
            return id;
    return 0;
}

/* Breadth first; returns the visit at which the way ends, or 0 for the start. A way that can accept
 * and does an operation is preferred, so that the run takes the first match and not the last. */
static uint32_t search_way(Walker *walker, Place start) {
    uint32_t plain = 0;
    const Automaton *product = walker->subject->product;
    const bool hopeful = walker_can_accept(walker, start);
    const size_t size =
        (size_t)product->state_count * (sweep_demanded(walker->guide, start.position) + 1);
    if (size > walker->visited.size)
        walker->visited = visited_new(size);
    visited_clear(&walker->visited);
    visit(&walker->visited, start.done * product->state_count + start.state);
    walker->visits.count = 0;
    PUSH(walker->visits, {NO_ID, NO_ID, start});
    for (uint32_t id = 0; id < walker->visits.count; id++) {
        const Place here = walker->visits.at[id].place;
        if (here.position > start.position)
            continue;
        if (walker_accepts(walker, here))
            return id;
        EACH_EDGE (edge, product, here.state) {
            Place next = here;
            if (!walker_take(walker, &next, edge))
                continue;
            const bool letter = edge->label.kind == LABEL_LETTERS;
            if (letter ? hopeful && !walker_can_accept(walker, next)
                       : !visit(&walker->visited, next.done * product->state_count + next.state))
                continue;
            PUSH(walker->visits, {edge_index(product, edge), id, next});
            if (letter && (!hopeful || operates_on_the_way(walker, id)))
                return (uint32_t)walker->visits.count - 1;
            if (letter && plain == 0)
                plain = (uint32_t)walker->visits.count - 1;
        }
    }
    return plain != 0 ? plain : resting_place(walker);
}

IdSlice walker_way(Walker *walker, Place place) {
    Region *outer = region_enter(walker->region);
    const uint32_t end = search_way(walker, place);
    size_t length = 0;
    for (uint32_t id = end; id != 0; id = walker->visits.at[id].parent)
        length++;
    RESERVE(walker->way, length);
    walker->way.count = length;
    for (uint32_t id = end; id != 0; id = walker->visits.at[id].parent)
        walker->way.at[--length] = walker->visits.at[id].edge;
    region_enter(outer);
    return (IdSlice){walker->way.at, walker->way.count};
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

static void record(Span *mapping, const Edge *edge, Pos position) {
    const OpSet ops = label_ops(&edge->label);
    for (size_t i = 0; i < ops.count && mapping != NULL; i++)
        mapping_apply(mapping, ops.at[i], position);
}

/* In a long loop the last way is usually right again, and trying it is cheaper than a search. */
static bool way_repeats(Walker *walker, Place place, IdSlice way) {
    const Automaton *product = walker->subject->product;
    if (way.count == 0 || product->edges[way.at[0]].from != place.state)
        return false;
    const Pos position = place.position;
    for (size_t i = 0; i < way.count; i++)
        if (!walker_take(walker, &place, &product->edges[way.at[i]]))
            return false;
    return place.position > position && walker_can_accept(walker, place);
}

Span *walker_follow(Walker *walker, void (*each)(void *, const Edge *, Pos), void *context) {
    const Automaton *product = walker->subject->product;
    Span *mapping = mapping_new(product->variables);
    IdSlice way = {0};
    for (Place place = walker_start(walker); !walker_accepts(walker, place);) {
        if (!way_repeats(walker, place, way))
            way = walker_way(walker, place);
        for (size_t i = 0; i < way.count; i++) {
            const Edge *edge = &product->edges[way.at[i]];
            record(mapping, edge, place.position);
            if (each != NULL)
                each(context, edge, place.position);
            walker_take(walker, &place, edge);
        }
    }
    for (Var var = 0; var < variables_count(product->variables); var++)
        if (mapping[var].end == NO_POS)
            mapping[var] = UNASSIGNED;
    return mapping;
}

Place trail_end(const Walker *walker, const Trail *trail, Span *mapping) {
    Place place = walker_start(walker);
    for (size_t i = 0; i < trail->length; i++) {
        const Edge *edge = &walker->subject->product->edges[trail->edges.at[i]];
        if (i % 4096 == 0)
            task_poll();
        record(mapping, edge, place.position);
        walker_take(walker, &place, edge);
    }
    return place;
}

static void report_choices(Walker *walker, Place place, const Ids *choices, Report *report) {
    const Subject *subject = walker->subject;
    Table table = {.columns = 3};
    TABLE_ADD(table, "choose", "transition", "");
    for (size_t i = 0; i < choices->count; i++) {
        const Edge *edge = &subject->product->edges[choices->at[i]];
        Place next = place;
        walker_take(walker, &next, edge);
        TABLE_ADD(table, textf("%zu", i + 1),
                  abbreviated(edge_text(subject->shown, shown_edge(subject, edge)), 50),
                  walker_can_accept(walker, next) ? "✓ can still accept" : "✗ cannot accept");
    }
    report_table(report, table);
}

static void report_dead_end(const Subject *subject, Place place, Report *report) {
    const Blocked *blocked;
    const uint32_t node = place.state;
    if (blocked_among(subject, (IdSlice){&node, 1}, &blocked, 1) > 0)
        SAY(report, "  stuck     %s", blocked_text(subject, blocked));
    Names labels = {0};
    EACH_EDGE (edge, subject->product, place.state)
        PUSH(labels, label_text(subject->product, &edge->label));
    if (labels.count > 0 || subject->shown->first_edge[shown_state(subject, node)] ==
                                subject->shown->first_edge[shown_state(subject, node) + 1])
        SAY(report, "  stuck     at %s; it offers %s", found_text(subject->text, place.position),
            labels.count == 0 ? "no transition"
                              : abbreviated(text_join(labels.at, labels.count, ", "), 50));
}

void trail_report(Walker *walker, const Trail *trail, Report *report) {
    const Subject *subject = walker->subject;
    Span *mapping = mapping_new(subject->product->variables);
    const Place place = trail_end(walker, trail, mapping);
    const Ids choices = walker_choices(walker, place);
    const bool accepts = walker_accepts(walker, place);
    SAY(report, "transition %zu: in %s at position %s, %s", trail->length,
        state_text(subject->shown, shown_state(subject, place.state)),
        position_text(subject->text, place.position, subject->offsets),
        accepts                            ? "accepting"
        : walker_can_accept(walker, place) ? "can still accept"
                                           : "cannot accept any more");
    report_document(report, subject, place.position);
    Ranges marks = {0};
    const IdSlice way = walker_way(walker, place);
    for (size_t i = 0; i < way.count && marks.count == 0; i++)
        mark_origin(&marks, &subject->product->edges[way.at[i]]);
    report_formula(report, subject, marks);
    if (trail->length > 0)
        SAY(report, "  took      %s",
            edge_text(
                subject->shown,
                shown_edge(subject, &subject->product->edges[trail->edges.at[trail->length - 1]])));
    for (Var var = 0; accepts && var < variables_count(subject->product->variables); var++)
        if (mapping[var].end == NO_POS)
            mapping[var] = UNASSIGNED;
    SAY(report, "  mapping   %s",
        mapping_text(subject->text, subject->product->variables, mapping, subject->offsets));
    if (choices.count > 1 || (accepts && choices.count > 0))
        report_choices(walker, place, &choices, report);
    else if (choices.count == 1)
        SAY(report, "  next      %s",
            edge_text(subject->shown,
                      shown_edge(subject, &subject->product->edges[choices.at[0]])));
    if (!accepts && way.count == 0)
        report_dead_end(subject, place, report);
}

Highlight trail_highlight(const Walker *walker, const Trail *trail) {
    const Subject *subject = walker->subject;
    Highlight lit = {0};
    PUSH(lit.states, shown_state(subject, trail_end(walker, trail, NULL).state));
    if (trail->length > 0)
        PUSH(lit.edges,
             edge_index(subject->shown,
                        shown_edge(subject,
                                   &subject->product->edges[trail->edges.at[trail->length - 1]])));
    return lit;
}
