#include "automaton/walk.h"

#include "automaton/literal.h"

#include <string.h>

Visited visited_new(size_t size) {
    return (Visited){NEW_ARRAY(uint32_t, size), 1, size};
}

void visited_clear(Visited *visited) {
    if (++visited->stamp == 0) {
        memset(visited->stamps, 0, visited->size * sizeof(uint32_t));
        visited->stamp = 1;
    }
}

void close_over(const Automaton *automaton, unsigned via, Ids *states, Visited *visited) {
    task_poll();
    visited_clear(visited);
    size_t distinct = 0;
    for (size_t i = 0; i < states->count; i++)
        if (visit(visited, states->at[i]))
            states->at[distinct++] = states->at[i];
    states->count = distinct;
    for (size_t i = 0; i < states->count; i++)
        EACH_EDGE (edge, automaton, states->at[i])
            if ((via >> edge->label.kind & 1) != 0 && visit(visited, edge->to))
                PUSH(*states, edge->to);
}

const bool *reaches_final(const Automaton *automaton) {
    bool *reaches = NEW_ARRAY(bool, automaton->state_count);
    const Scratch scratch = scratch_begin();
    Ids states = {0};
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state])
            PUSH(states, state);
    Visited visited = visited_new(automaton->state_count);
    close_over(automaton_reversed(automaton, NULL), VIA_ANY, &states, &visited);
    for (size_t i = 0; i < states.count; i++)
        reaches[states.at[i]] = true;
    scratch_end(scratch);
    return reaches;
}

Ids postorder(const Automaton *automaton) {
    Ids order = {0};
    Ids path = {0};
    uint32_t *next = duplicate(automaton->first_edge, automaton->state_count, sizeof(uint32_t));
    Visited visited = visited_new(automaton->state_count);
    visit(&visited, automaton->start);
    PUSH(path, automaton->start);
    while (path.count > 0) {
        const uint32_t state = LAST(path);
        if (next[state] == automaton->first_edge[state + 1]) {
            PUSH(order, POP(path));
            continue;
        }
        const State target = automaton->edges[next[state]++].to;
        if (visit(&visited, target))
            PUSH(path, target);
    }
    return order;
}

/* Kosaraju's algorithm. */
const uint32_t *components(const Automaton *automaton) {
    uint32_t *component = NEW_ARRAY(uint32_t, automaton->state_count);
    memset(component, 0xFF, automaton->state_count * sizeof *component);
    const Scratch scratch = scratch_begin();
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    const Ids order = postorder(automaton);
    bool *waiting = NEW_ARRAY(bool, automaton->state_count);
    for (size_t i = 0; i < order.count; i++)
        waiting[order.at[i]] = true;
    Ids work = {0};
    uint32_t count = 0;
    for (size_t i = order.count; i-- > 0;) {
        if (!waiting[order.at[i]])
            continue;
        PUSH(work, order.at[i]);
        waiting[order.at[i]] = false;
        while (work.count > 0) {
            const uint32_t state = POP(work);
            component[state] = count;
            EACH_EDGE (edge, reversed, state)
                if (waiting[edge->to]) {
                    waiting[edge->to] = false;
                    PUSH(work, edge->to);
                }
        }
        count++;
    }
    scratch_end(scratch);
    return component;
}

Visited leads_to(const Automaton *automaton, LabelKind kind, unsigned via) {
    Visited visited = visited_new(automaton->state_count);
    const Scratch scratch = scratch_begin();
    Ids states = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == kind)
            PUSH(states, automaton->edges[i].from);
    if (states.count > 0)
        close_over(automaton_reversed(automaton, NULL), via, &states, &visited);
    scratch_end(scratch);
    return visited;
}

const Automaton *automaton_restricted(const Automaton *automaton, const bool *keep) {
    Builder builder = builder_like(automaton);
    State *renamed = NEW_ARRAY(State, automaton->state_count);
    Names names = {0};
    Names subsets = {0};
    for (State state = 0; state < automaton->state_count; state++) {
        if (!keep[state] && state != automaton->start)
            continue;
        renamed[state] = add_state(&builder);
        LAST(builder.final) = automaton->final[state];
        if (automaton->names != NULL)
            PUSH(names, automaton->names[state]);
        if (automaton->subsets != NULL)
            PUSH(subsets, automaton->subsets[state]);
    }
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        if (keep[edge->from] && keep[edge->to])
            PUSH(builder.edges,
                 {renamed[edge->from], renamed[edge->to], edge->label, edge->origin});
    }
    Automaton result = *builder_finish(&builder, renamed[automaton->start]);
    result.names = names.at;
    result.subsets = subsets.at;
    return duplicate(&result, 1, sizeof result);
}

const Automaton *trim(const Automaton *automaton) {
    const bool *reaches = reaches_final(automaton);
    bool *useful = NEW_ARRAY(bool, automaton->state_count);
    const Ids reached = postorder(automaton);
    uint32_t count = 0;
    for (size_t i = 0; i < reached.count; i++)
        count += useful[reached.at[i]] = reaches[reached.at[i]];
    return count == automaton->state_count ? automaton : automaton_restricted(automaton, useful);
}

static int compare_edges(const void *left, const void *right, const void *context) {
    const Edge *a = left;
    const Edge *b = right;
    (void)context;
    return a->to != b->to ? COMPARE(a->to, b->to) : label_compare(&a->label, &b->label);
}

void merge_edges(Builder *builder, size_t first) {
    const size_t count = builder->edges.count - first;
    if (count < 2)
        return;
    Edge *edges = builder->edges.at + first;
    sort(edges, count, sizeof *edges, compare_edges, NULL);
    size_t kept = 0;
    for (size_t i = 0, end; i < count; i = end) {
        const bool letters = edges[i].label.kind == LABEL_LETTERS;
        for (end = i + 1; end < count && edges[end].to == edges[i].to; end++)
            if (letters ? edges[end].label.kind != LABEL_LETTERS
                        : label_compare(&edges[end].label, &edges[i].label) != 0)
                break;
        Edge merged = edges[i];
        if (letters && label_compare(&edges[end - 1].label, &merged.label) != 0) {
            LetterRanges ranges = {0};
            for (size_t j = i; j < end; j++)
                ranges_add_set(&ranges, edges[j].label.letters);
            merged =
                (Edge){merged.from, merged.to, label_letters(charset_of_ranges(&ranges)), NULL};
        }
        edges[kept++] = merged;
    }
    builder->edges.count = first + kept;
}

static void report_closure(Observer *observer, const Automaton *source, Builder *builder,
                           const Ids *done, Ids *closure) {
    const State state = (State)LAST(*done);
    ids_sort_unique(closure);
    Automaton so_far = *builder_finish(builder, source->start);
    so_far.names = source->names;
    Snapshot snapshot = {
        .text = textf("%s reaches %s by ε alone, and takes over their other transitions%s",
                      state_text(source, state),
                      states_text(source, (IdSlice){closure->at, closure->count}),
                      builder->final.at[state] ? "; one of them is final, so it is too" : ""),
        .automaton = duplicate(&so_far, 1, sizeof so_far)};
    Ids *shown = NEW(Ids);
    ids_append(shown, done->at, done->count);
    for (uint32_t i = 0; i < so_far.edge_count; i++)
        PUSH(*shown, so_far.edges[i].to);
    ids_sort_unique(shown);
    snapshot.shown_states = shown;
    PUSH(snapshot.lit_states, state);
    observer_report(observer, snapshot);
}

const Automaton *remove_epsilon(const Automaton *automaton, Observer *observer) {
    Builder builder = builder_like(automaton);
    bool *reached = NEW_ARRAY(bool, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        add_state(&builder);
    Visited visited = visited_new(automaton->state_count);
    Ids work = {0};
    Ids closure = {0};
    PUSH(work, automaton->start);
    reached[automaton->start] = true;
    for (size_t next = 0; next < work.count; next++) {
        const State state = (State)work.at[next];
        const size_t first = builder.edges.count;
        closure.count = 0;
        PUSH(closure, state);
        close_over(automaton, VIA_EPSILON, &closure, &visited);
        for (size_t i = 0; i < closure.count; i++) {
            builder.final.at[state] |= automaton->final[closure.at[i]];
            EACH_EDGE (edge, automaton, closure.at[i]) {
                if (edge->label.kind == LABEL_EPSILON)
                    continue;
                PUSH(builder.edges, {state, edge->to, edge->label, edge->origin});
                if (!reached[edge->to])
                    PUSH(work, edge->to);
                reached[edge->to] = true;
            }
        }
        merge_edges(&builder, first);
        task_reached(builder.edges.count, "transitions");
        if (observer_wants(observer))
            report_closure(observer, automaton, &builder, &(Ids){work.at, next + 1, 0}, &closure);
    }
    Automaton result = *builder_finish(&builder, automaton->start);
    result.names = automaton->names;
    return automaton_restricted(&result, reached);
}

const Automaton *automaton_union(const Automaton *left, const Automaton *right) {
    Variables *variables = NEW(Variables);
    variables_add_all(variables, left->variables);
    variables_add_all(variables, right->variables);
    Builder builder = {.variables = variables};
    const State start = add_state(&builder);
    const Automaton *parts[] = {left, right};
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        const State offset = builder_embed(&builder, parts[i]);
        memcpy(builder.final.at + offset, parts[i]->final, parts[i]->state_count * sizeof(bool));
        add_edge(&builder, start, offset + parts[i]->start, EPSILON);
    }
    return builder_finish(&builder, start);
}
