/* Automata that do all the operations at one position in a single transition. They are the extended
 * VA of Florenzano, Riveros, Ugarte, Vansummeren and Vrgoč (2018).
 *
 * In a normal form, each path of operations between two letters becomes one transition with their
 * set. Example: x⊢ y⊢ a ⊣y ⊣x becomes {x⊢, y⊢} a {⊣x, ⊣y}. There can be exponentially many such
 * paths, which is why the engine does not use this form. */
#include "automaton/normal.h"

#include "automaton/quotient.h"
#include "automaton/subsets.h"

/* What a state of the result stands for. */
typedef struct {
    State state; /* of the source */
    /* A truth value: a set has just been done, so the operations that the source offers here are
     * barred. It is false where the source offers none, so that one state serves both cases. */
    uint32_t letters_only;
} Phase;

typedef struct {
    const Automaton *source;
    Builder builder;
    VEC(Op) path; /* the operations since the last letter */
} Extension;

static State state_for_phase(Builder *builder, State state, bool letters_only) {
    const Phase phase = {state, letters_only};
    return state_for(builder, &phase, sizeof phase);
}

static bool has_label(const Automaton *automaton, State state, LabelKind kind) {
    EACH_EDGE (edge, automaton, state)
        if (edge->label.kind == kind)
            return true;
    return false;
}

/* Adds a transition for every way to go on from the present path, which has come to `reached`. The
 * source is sequential, so the recursion is no deeper than there are operations. */
static void add_operation_sets(Extension *extension, State from, State reached) {
    const Automaton *source = extension->source;
    Builder *builder = &extension->builder;
    const bool may_stop = source->final[reached] || has_label(source, reached, LABEL_LETTERS);
    if (extension->path.count > 0 && may_stop) {
        const State to = state_for_phase(builder, reached, has_label(source, reached, LABEL_OP));
        add_edge(builder, from, to, label_op_set(extension->path.at, extension->path.count));
        task_reached(builder->edges.count, "transitions");
    }
    EACH_EDGE (edge, source, reached)
        if (edge->label.kind == LABEL_OP) {
            PUSH(extension->path, edge->label.op);
            add_operation_sets(extension, from, edge->to);
            extension->path.count--;
        }
}

static const Automaton *gather_operations(const Automaton *source) {
    Extension extension = {.source = source, .builder = builder_like(source)};
    Builder *builder = &extension.builder;
    state_for_phase(builder, source->start, false);
    for (State state = 0; state < builder_count(builder); state++) {
        const Phase phase = *(const Phase *)state_key(builder, state);
        builder->final.at[state] = source->final[phase.state];
        EACH_EDGE (edge, source, phase.state)
            if (edge->label.kind == LABEL_LETTERS)
                add_edge(builder, state, state_for_phase(builder, edge->to, false), edge->label);
        if (!phase.letters_only)
            add_operation_sets(&extension, state, phase.state);
    }
    return builder_finish(builder, 0);
}

const Automaton *operation_set_automaton(const Automaton *automaton) {
    return gather_operations(normal_form(automaton));
}

/* A set has one spelling in a normal form, so gathering keeps the automaton deterministic. */
const Automaton *extended_automaton(const Automaton *automaton) {
    const Automaton *deterministic = determinise(normal_form(automaton), false);
    return gather_operations(quotient(deterministic, NULL));
}
