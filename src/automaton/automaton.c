/* Simple questions about an automaton, and copies of it. */
#include "automaton/automaton.h"

#include <string.h>

const char *state_name(const Automaton *automaton, State state) {
    return automaton->names != NULL ? automaton->names[state] : textf("q%u", state);
}

static State state_called(const Automaton *automaton, const char *name) {
    for (State state = 0; state < automaton->state_count; state++)
        if (text_equal(state_name(automaton, state), name))
            return state;
    return NO_STATE;
}

State state_find(const Automaton *automaton, const char *name) {
    const State state = state_called(automaton, name);
    return state != NO_STATE ? state : state_called(automaton, textf("q%s", name));
}

bool automaton_has(const Automaton *automaton, LabelKind kind) {
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == kind)
            return true;
    return false;
}

unsigned automaton_assertions(const Automaton *automaton) {
    unsigned assertions = 0;
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].label.kind == LABEL_ASSERT)
            assertions |= 1U << automaton->edges[i].label.assertion;
    return assertions;
}

const Automaton *automaton_named(const Automaton *automaton) {
    const char **names = NEW_ARRAY(const char *, automaton->state_count);
    for (State state = 0; state < automaton->state_count; state++)
        names[state] = state_name(automaton, state);
    Automaton *named = duplicate(automaton, 1, sizeof *automaton);
    named->names = names;
    return named;
}

/* A new array of the same edges in the same order, with variables numbered as in `variables`. */
static Edge *edges_over(const Automaton *automaton, const Variables *variables) {
    Builder builder = {.variables = variables};
    builder_embed(&builder, automaton);
    INVARIANT(builder.edges.count == automaton->edge_count);
    return builder.edges.count > 0 ? builder.edges.at : NEW(Edge);
}

const Automaton *automaton_over(const Automaton *automaton, const Variables *variables) {
    if (variables == automaton->variables)
        return automaton;
    Automaton *result = duplicate(automaton, 1, sizeof *automaton);
    result->variables = variables;
    result->edges = edges_over(automaton, variables);
    return result;
}

static const char *const *copy_texts(const char *const *texts, size_t count) {
    if (texts == NULL)
        return NULL;
    const char **copies = NEW_ARRAY(const char *, count);
    for (size_t i = 0; i < count; i++)
        copies[i] = text_copy(texts[i], strlen(texts[i]));
    return copies;
}

/* Equal sets share one copy: a Unicode class has hundreds of ranges, and labels many edges. */
static void copy_letter_sets(Edge *edges, size_t count) {
    Interner contents = {0};
    VEC(const CharSet *) copies = {0};
    for (size_t i = 0; i < count; i++) {
        Label *label = &edges[i].label;
        if (label->kind != LABEL_LETTERS)
            continue;
        const size_t ranges = label->letters->count;
        const uint32_t id = intern(&contents, label->letters->ranges, ranges * sizeof(LetterRange));
        if (id == copies.count) {
            const CharSet copy = {interner_key(&contents, id), ranges};
            PUSH(copies, duplicate(&copy, 1, sizeof copy));
        }
        label->letters = copies.at[id];
    }
}

const Automaton *automaton_copy(const Automaton *automaton) {
    const uint32_t count = automaton->state_count;
    Variables *variables = NEW(Variables);
    variables_add_all(variables, automaton->variables);
    Edge *edges = edges_over(automaton, variables);
    copy_letter_sets(edges, automaton->edge_count);
    Automaton *copy = duplicate(automaton, 1, sizeof *automaton);
    copy->variables = variables;
    copy->edges = edges;
    copy->final = duplicate(automaton->final, count, sizeof(bool));
    copy->first_edge = duplicate(automaton->first_edge, count + 1, sizeof(uint32_t));
    copy->names = copy_texts(automaton->names, count);
    copy->subsets = copy_texts(automaton->subsets, count);
    return copy;
}
