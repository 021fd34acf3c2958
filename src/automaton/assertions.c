/* An assertion tests the two sides of a position, and all that it can tell about a side is a Side:
 * a word letter, a newline, the edge of the document, and so on. The side before is known, since
 * the state can remember it from the last letter. The side after is not known yet, so the test is
 * put off: the state keeps the set of sides for which all assertions passed at this position hold.
 * The next letter, or the end of the document, must be one of those.
 *
 * Example: in a\b. the state after the a remembers a word letter. Passing \b becomes an ε that
 * strikes word letters from the allowed sides. So the dot reads only \W. */
#include "automaton/assertions.h"

#include "automaton/walk.h"

/* A bit for each Side. */
typedef uint32_t Sides;
enum { ALL_SIDES = (1 << SIDE_COUNT) - 1 };

/* What a state of the result stands for. */
typedef struct {
    State state; /* of the source */
    Side before;
    Sides allowed_after;
} Surroundings;

typedef struct {
    Builder builder;
    Visited looks_back; /* the states from which an assertion can come before any letter */
    const CharSet *letters[SIDE_COUNT];
} Resolver;

static bool allows(Sides sides, Side side) {
    return (sides >> side & 1) != 0;
}

static State state_in(Resolver *resolver, Surroundings surroundings) {
    /* Where no assertion will ask, all sides are the same, and one state serves them all. */
    if (!was_visited(&resolver->looks_back, surroundings.state))
        surroundings.before = SIDE_OTHER;
    return state_for(&resolver->builder, &surroundings, sizeof surroundings);
}

/* An edge that reads letters becomes one edge for each allowed side. */
static void read_letters(Resolver *resolver, State from, Surroundings now, const Edge *edge) {
    for (Side side = 0; side < SIDE_COUNT; side++) {
        const CharSet *of_side = resolver->letters[side];
        if (!allows(now.allowed_after, side) || !charset_overlaps(edge->label.letters, of_side))
            continue;
        const Surroundings next = {.state = edge->to, .before = side, .allowed_after = ALL_SIDES};
        add_edge(&resolver->builder, from, state_in(resolver, next),
                 label_letters(charset_intersection(edge->label.letters, of_side)));
    }
}

static void stay_in_place(Resolver *resolver, State from, Surroundings now, const Edge *edge) {
    Surroundings next = now;
    next.state = edge->to;
    Label label = edge->label;
    if (label.kind == LABEL_ASSERT) {
        for (Side after = 0; after < SIDE_COUNT; after++)
            if (!assertion_holds(label.assertion, now.before, after))
                next.allowed_after &= ~(1U << after);
        label = EPSILON;
    }
    if (next.allowed_after != 0)
        add_edge(&resolver->builder, from, state_in(resolver, next), label);
}

const Automaton *resolve_assertions(const Automaton *automaton) {
    const unsigned assertions = automaton_assertions(automaton);
    if (assertions == 0)
        return automaton;
    Resolver resolver = {.builder = builder_like(automaton),
                         .looks_back = leads_to(automaton, LABEL_ASSERT, VIA_NO_LETTER)};
    Builder *builder = &resolver.builder;
    builder->whole_document = true;
    for (Side side = 0; side < SIDE_COUNT; side++)
        resolver.letters[side] = side_letters(assertions, side);
    const Side document_edge = side_as_seen_by(assertions, SIDE_EDGE);
    state_in(&resolver, (Surroundings){automaton->start, document_edge, ALL_SIDES});
    for (State state = 0; state < builder_count(builder); state++) {
        const Surroundings now = *(const Surroundings *)state_key(builder, state);
        const size_t first = builder->edges.count;
        builder->final.at[state] =
            automaton->final[now.state] && allows(now.allowed_after, document_edge);
        EACH_EDGE (edge, automaton, now.state) {
            if (edge->label.kind == LABEL_LETTERS)
                read_letters(&resolver, state, now, edge);
            else
                stay_in_place(&resolver, state, now, edge);
        }
        merge_edges(builder, first);
    }
    return trim(builder_finish(builder, 0));
}
