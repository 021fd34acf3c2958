/* What `run` shows of the run that the user steers. */
#include "debug/trail.h"

#include "automaton/literal.h"
#include "debug/lists.h"
#include "text/spelling.h"

#include <inttypes.h>

enum { WIDEST_TRANSITION = 50 };

static const Edge *product_edge(const Walker *walker, uint32_t index) {
    return &walker->subject->product->edges[index];
}

static const char *transition_text(const Walker *walker, uint32_t index) {
    const Subject *subject = walker->subject;
    const Edge *edge = product_edge(walker, index);
    const char *text = edge_text(subject->shown, shown_edge(subject, edge));
    /* Under multi() a demanded variable can be opened in two ways. */
    const bool is_hidden =
        edge->label.kind == LABEL_EPSILON && shown_edge(subject, edge)->label.kind == LABEL_OP;
    return is_hidden ? textf("%s, for another span", text) : text;
}

static Span *mapping_so_far(const Trail *trail, uint64_t length, const Variables *variables) {
    Span *mapping = mapping_new(variables);
    EACH (each, trail->ops)
        if (each->before < length)
            mapping_apply(mapping, each->op, each->position);
    return mapping;
}

static const char *lists_so_far(const Subject *subject, const Trail *trail, uint64_t length,
                                bool accepts) {
    ListBuilder lists = list_builder_new(subject->product->variables);
    EACH (each, trail->ops)
        if (each->before < length)
            list_builder_apply(&lists, each->op, each->position);
    return lists_text(subject, &lists, !accepts);
}

static const char *prospects(Walker *walker, Place place) {
    if (walker_accepts(walker, place))
        return "accepting";
    if (walker_can_accept(walker, place))
        return "can still accept";
    return "cannot accept any more";
}

static void report_choices(Walker *walker, Place place, const Ids *choices, Report *report) {
    Table table = {.columns = 3};
    TABLE_ADD(table, "choose", "transition", "");
    for (size_t i = 0; i < choices->count; i++) {
        Place next = place;
        walker_take(walker, &next, product_edge(walker, choices->at[i]));
        TABLE_ADD(table, textf("%zu", i + 1),
                  abbreviated(transition_text(walker, choices->at[i]), WIDEST_TRANSITION),
                  walker_can_accept(walker, next) ? "✓ can still accept" : "✗ cannot accept");
    }
    report_table(report, table);
}

/* An accepting run may stop, so for it even a single way on is a choice. */
static void report_ways_on(Walker *walker, Place place, Report *report) {
    const Ids choices = walker_choices(walker, place);
    if (choices.count == 1 && !walker_accepts(walker, place))
        SAY(report, "  next      %s", transition_text(walker, choices.at[0]));
    else if (choices.count > 0)
        report_choices(walker, place, &choices, report);
}

static void report_stuck(const Subject *subject, Place place, Report *report) {
    const uint32_t state = place.state;
    const BlockedEdges blocked = blocked_among(subject, (IdSlice){&state, 1}, 1);
    if (blocked.count > 0)
        SAY(report, "  stuck     %s", blocked_text(subject, blocked.at[0]));
    Names labels = {0};
    EACH_EDGE (edge, subject->product, place.state)
        PUSH(labels, label_text(subject->product, &edge->label));
    const char *found = found_text(subject->text, place.position);
    if (labels.count > 0)
        SAY(report, "  stuck     at %s; it offers %s", found,
            abbreviated(text_join(labels.at, labels.count, ", "), WIDEST_TRANSITION));
    else if (is_dead_end(subject->shown, shown_state(subject, place.state)))
        SAY(report, "  stuck     at %s; it offers no transition", found);
}

/* Points at the first part of the formula that the way passes. */
static void report_next_part(const Walker *walker, IdSlice way, Report *report) {
    Ranges marks = {0};
    Nodes parts = {0};
    for (size_t i = 0; i < way.count && marks.count == 0; i++) {
        const Edge *edge = product_edge(walker, way.at[i]);
        mark_origin(&marks, edge);
        if (marks.count > 0)
            PUSH(parts, edge->origin);
    }
    report_formula(report, walker->subject, marks);
    report_macros(report, &parts);
}

void trail_report(Walker *walker, const Trail *trail, uint64_t length, Report *report) {
    const Subject *subject = walker->subject;
    const Variables *variables = subject->product->variables;
    Span *mapping = mapping_so_far(trail, length, variables);
    const Place place = trail_place(walker, trail, length);
    const bool accepts = walker_accepts(walker, place);
    if (accepts)
        drop_open_spans(mapping, variables);
    const IdSlice way = walker_way(walker, place);

    SAY(report, "transition %" PRIu64 ": in %s at position %s, %s", length,
        state_text(subject->shown, shown_state(subject, place.state)),
        position_text(subject->text, place.position, subject->offsets), prospects(walker, place));
    report_cursor(report, subject->text, place.position);
    report_next_part(walker, way, report);
    if (length > 0)
        SAY(report, "  took      %s",
            edge_text(subject->shown, shown_edge(subject, trail_edge(walker, trail, length - 1))));
    if (subject->has_lists)
        SAY(report, "  mapping   %s", lists_so_far(subject, trail, length, accepts));
    else if (variables_count(variables) > 0)
        SAY(report, "  mapping   %s",
            mapping_text(subject->text, variables, mapping, subject->offsets));
    report_ways_on(walker, place, report);
    if (!accepts && way.count == 0)
        report_stuck(subject, place, report);
}

Highlight trail_highlight(const Walker *walker, const Trail *trail, uint64_t length) {
    const Subject *subject = walker->subject;
    Highlight lit = {0};
    PUSH(lit.states, shown_state(subject, trail_place(walker, trail, length).state));
    if (length > 0) {
        const Edge *last = trail_edge(walker, trail, length - 1);
        PUSH(lit.edges, edge_index(subject->shown, shown_edge(subject, last)));
    }
    return lit;
}
