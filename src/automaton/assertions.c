#include "automaton/assertions.h"

#include "automaton/walk.h"

enum { ANY_SIDE = (1 << SIDE_COUNT) - 1 };

typedef struct {
    uint32_t state, before;
    uint32_t allowed_after; /* a bit for each Side that the assertions passed here permit */
} Surroundings;

typedef struct {
    const Automaton *source;
    Builder builder;
    Visited looks_back; /* the states from which an assertion comes before any letter */
    const CharSet *letters[SIDE_COUNT];
} Resolver;

static State state_in(Resolver *resolver, State state, uint32_t before, uint32_t allowed_after) {
    const Surroundings context = {
        state, was_visited(&resolver->looks_back, state) ? before : SIDE_OTHER, allowed_after};
    return state_for(&resolver->builder, &context, sizeof context);
}

static void resolve_edge(Resolver *resolver, State from, Surroundings context, const Edge *edge) {
    Builder *builder = &resolver->builder;
    Label label = edge->label;
    for (Side side = 0; side < SIDE_COUNT; side++) {
        if ((context.allowed_after >> side & 1) == 0)
            continue;
        if (label.kind == LABEL_ASSERT &&
            !assertion_holds(label.assertion, (Side)context.before, side))
            context.allowed_after &= ~(1U << side);
        if (label.kind == LABEL_LETTERS && charset_overlaps(label.letters, resolver->letters[side]))
            add_edge(builder, from, state_in(resolver, edge->to, side, ANY_SIDE),
                     label_letters(charset_intersection(label.letters, resolver->letters[side])));
    }
    if (label.kind != LABEL_LETTERS && context.allowed_after != 0)
        add_edge(builder, from, state_in(resolver, edge->to, context.before, context.allowed_after),
                 label.kind == LABEL_ASSERT ? EPSILON : label);
}

const Automaton *resolve_assertions(const Automaton *automaton) {
    const unsigned assertions = automaton_assertions(automaton);
    if (assertions == 0)
        return automaton;
    Resolver resolver = {
        automaton, builder_like(automaton), leads_to(automaton, LABEL_ASSERT, VIA_NO_LETTER), {0}};
    resolver.builder.whole_document = true;
    for (Side side = 0; side < SIDE_COUNT; side++)
        resolver.letters[side] = side_letters(assertions, side);
    const Side edge_side = side_as_seen_by(assertions, SIDE_EDGE);
    state_in(&resolver, automaton->start, edge_side, ANY_SIDE);
    for (State state = 0; state < builder_count(&resolver.builder); state++) {
        const Surroundings context =
            *(const Surroundings *)interner_key(&resolver.builder.keys, state);
        const size_t first = resolver.builder.edges.count;
        resolver.builder.final.at[state] =
            automaton->final[context.state] && (context.allowed_after >> edge_side & 1) != 0;
        EACH_EDGE (edge, automaton, context.state)
            resolve_edge(&resolver, state, context, edge);
        merge_edges(&resolver.builder, first);
    }
    return trim(builder_finish(&resolver.builder, 0));
}
