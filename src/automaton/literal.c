/* Between automata and text. The parser (syntax/automaton_text.c) has checked the text, and here
 * its names become numbers. What print_automaton() writes reads back as an equivalent automaton. */
#include "automaton/literal.h"

#include "automaton/guarded.h"
#include "text/names.h"
#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

static uint32_t intern_name(Interner *names, const char *name) {
    return intern(names, name, strlen(name) + 1);
}

const char *unique_name(Interner *taken, const char *wanted) {
    const char *name = wanted;
    /* Starting from the count keeps a great many clashes with one name from taking square time. */
    const bool few = interner_count(taken) < 100;
    for (uint32_t number = few ? 2 : interner_count(taken);
         !intern_new(taken, name, strlen(name) + 1); number++)
        name = textf("%s_%u", wanted, number);
    return name;
}

Interner taken_names(const Automaton *automaton) {
    Interner taken = {0};
    for (State state = 0; state < automaton->state_count; state++)
        intern_name(&taken, state_name(automaton, state));
    return taken;
}

void name_added_state(Automaton *extended, const Automaton *original, const char *wanted) {
    INVARIANT(extended->state_count == original->state_count + 1);
    Names names = {0};
    Names subsets = {0};
    for (State state = 0; state < original->state_count; state++) {
        PUSH(names, state_name(original, state));
        if (original->subsets != NULL)
            PUSH(subsets, original->subsets[state]);
    }
    Interner taken = taken_names(original);
    PUSH(names, unique_name(&taken, wanted));
    if (original->subsets != NULL)
        PUSH(subsets, "{}");
    extended->names = names.at;
    extended->subsets = subsets.at;
}

static bool ends_in_digit(const char *name) {
    return *name != '\0' && isdigit((unsigned char)name[strlen(name) - 1]);
}

/* If all states have numbered names, such as q2 and q10, they go in numerical order. Otherwise they
 * go as the text brings them. */
static Names ordered_names(const AutomatonText *text) {
    Interner seen = {0};
    intern_name(&seen, text->start);
    for (size_t i = 0; i < text->transitions.count; i++) {
        intern_name(&seen, text->transitions.at[i].from);
        intern_name(&seen, text->transitions.at[i].to);
    }
    for (size_t i = 0; i < text->finals.count; i++)
        intern_name(&seen, text->finals.at[i]);
    for (size_t i = 0; i < text->other_states.count; i++)
        intern_name(&seen, text->other_states.at[i]);
    Names names = {0};
    bool numbered = true;
    for (uint32_t id = 0; id < interner_count(&seen); id++) {
        const char *name = interner_key(&seen, id);
        numbered &= ends_in_digit(name);
        PUSH(names, name);
    }
    if (numbered)
        names_sort(&names);
    return names;
}

static Label label_of_text(const TransitionText *transition, Variables *variables) {
    if (transition->atom != NULL)
        return label_of_atom(transition->atom);
    if (transition->ops.at[0].variable == NULL)
        return (Label){.kind = LABEL_POP};
    const size_t count = transition->ops.count;
    Op *ops = NEW_ARRAY(Op, count);
    for (size_t i = 0; i < count; i++) {
        const Var var = variables_add(variables, transition->ops.at[i].variable);
        ops[i] = transition->ops.at[i].closes ? op_close(var) : op_open(var);
    }
    return count == 1 ? label_op(ops[0]) : label_op_set(ops, count);
}

static State state_named(Builder *builder, const char *name) {
    return state_for(builder, name, strlen(name) + 1);
}

/* The states inside words. Words that leave one state share those for a common prefix, so that
 * "go" and "get" are deterministic, as they are to a reader. */
typedef struct {
    Interner taken;    /* all names so far */
    Interner prefixes; /* a state, and after it the ranges of the letters that it reads next */
    VEC(State) states; /* where each of those leads */
} WordStates;

/* Such as p_g, or p_9 for a prefix that is long or would make no plain name. */
static const char *inner_name(const char *source, const Nodes *letters, size_t length) {
    enum { LONGEST_SPELT = 8 };
    const char *prefix = NULL;
    if (length <= LONGEST_SPELT)
        prefix = node_word(node_concat(&(Nodes){.at = letters->at, .count = length}, NOWHERE));
    if (prefix != NULL && is_name(textf("_%s", prefix)))
        return textf("%s_%s", source, prefix);
    return textf("%s_%zu", source, length);
}

static void add_word(Builder *builder, WordStates *inner, const TransitionText *transition) {
    Nodes letters = {0};
    node_factors(transition->atom, &letters);
    State state = state_named(builder, transition->from);
    for (size_t i = 0; i + 1 < letters.count; i++) {
        const CharSet *set = letters.at[i]->letters;
        Buffer key = {0};
        put_bytes(&key, &state, sizeof state);
        put_bytes(&key, set->ranges, set->count * sizeof(LetterRange));
        const uint32_t prefix = intern(&inner->prefixes, key.at, key.count);
        if (prefix == inner->states.count) {
            const char *name = inner_name(transition->from, &letters, i + 1);
            PUSH(inner->states, state_named(builder, unique_name(&inner->taken, name)));
            add_edge(builder, state, LAST(inner->states), label_letters(set));
        }
        state = inner->states.at[prefix];
    }
    add_edge(builder, state, state_named(builder, transition->to), label_of_atom(LAST(letters)));
}

const Automaton *automaton_of_text(const AutomatonText *text) {
    Variables *variables = NEW(Variables);
    Builder builder = {.variables = variables, .stack = text->stack};
    Names names = ordered_names(text);
    WordStates inner = {0};
    EACH (name, names) {
        state_named(&builder, *name);
        intern_name(&inner.taken, *name);
    }
    for (size_t i = 0; i < text->finals.count; i++) {
        const State state = state_named(&builder, text->finals.at[i]);
        builder.final.at[state] = true;
    }
    for (size_t i = 0; i < text->transitions.count; i++) {
        const TransitionText *transition = &text->transitions.at[i];
        if (transition->atom != NULL && transition->atom->kind == NODE_CONCAT)
            add_word(&builder, &inner, transition);
        else
            add_edge(&builder, state_named(&builder, transition->from),
                     state_named(&builder, transition->to), label_of_text(transition, variables));
    }
    EACH (state, inner.states)
        PUSH(names, state_key(&builder, *state));
    Automaton named = *builder_finish(&builder, state_named(&builder, text->start));
    named.names = names.at;
    return duplicate(&named, 1, sizeof named);
}

/* ---- Printing ---- */

static const char *op_words(const Variables *variables, Op op) {
    return textf("%s %s", op_closes(op) ? "close" : "open",
                 name_text(variable_name(variables, op_var(op))));
}

static const char *ops_text(const Automaton *automaton, const Label *label,
                            const char *(*spell)(const Variables *, Op)) {
    const OpSet ops = label_ops(label);
    Names parts = {0};
    for (size_t i = 0; i < ops.count; i++)
        PUSH(parts, spell(automaton->variables, ops.at[i]));
    if (ops.count == 1)
        return parts.at[0];
    return textf("{%s}", text_join(parts.at, parts.count, ", "));
}

const char *label_text(const Automaton *automaton, const Label *label) {
    switch (label->kind) {
    case LABEL_EPSILON:
        return "\"\"";
    case LABEL_LETTERS:
        return charset_text(label->letters);
    case LABEL_ASSERT:
        return assertion_text(label->assertion);
    case LABEL_GUARD:
        return guard_symbol(label->guard);
    case LABEL_POP:
        return "close";
    default:
        return ops_text(automaton, label, op_words);
    }
}

const char *label_symbol(const Automaton *automaton, const Label *label) {
    switch (label->kind) {
    case LABEL_EPSILON:
        return "ε";
    case LABEL_LETTERS:
        return charset_label(label->letters);
    case LABEL_ASSERT:
        return assertion_symbol(label->assertion);
    case LABEL_GUARD:
        return guard_symbol(label->guard);
    case LABEL_POP:
        return "⊣";
    default:
        return ops_text(automaton, label, op_symbol);
    }
}

const char *state_text(const Automaton *automaton, State state) {
    const char *name = state_name(automaton, state);
    /* Unlike other names, that of a state may begin with a digit. */
    const bool plain = *name != '\0' && is_name(textf("_%s", name));
    return plain ? name : quoted(name);
}

const char *state_caption(const Automaton *automaton, State state) {
    const char *name = state_name(automaton, state);
    const char *text = state_text(automaton, state);
    const bool has_escapes = strlen(text) != strlen(name) + strlen("\"\"");
    return name[0] == '[' && !has_escapes ? name : text;
}

const char *edge_text(const Automaton *automaton, const Edge *edge) {
    return textf("%s -> %s : %s", state_text(automaton, edge->from),
                 state_text(automaton, edge->to), label_text(automaton, &edge->label));
}

const char *states_text(const Automaton *automaton, IdSlice states) {
    enum { MOST_SHOWN = 40 };
    Names names = {0};
    for (size_t i = 0; i < states.count; i++) {
        const bool is_last = i + 1 == states.count;
        if (i < MOST_SHOWN || is_last)
            PUSH(names, state_text(automaton, (State)states.at[i]));
        else if (i == MOST_SHOWN)
            PUSH(names, textf("… %zu more", states.count - MOST_SHOWN - 1));
    }
    return textf("{%s}", text_join(names.at, names.count, ", "));
}

/* A state that somebody drew, and that nothing else mentions, gets a loop that reads no letter. */
static void print_lonely_states(Buffer *out, const Automaton *automaton) {
    bool *mentioned = duplicate(automaton->final, automaton->state_count, sizeof(bool));
    mentioned[automaton->start] = true;
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        mentioned[automaton->edges[i].from] = true;
        mentioned[automaton->edges[i].to] = true;
    }
    for (State state = 0; state < automaton->state_count; state++)
        if (!mentioned[state])
            putf(out, "\n  %s",
                 edge_text(automaton, &(Edge){state, state, label_letters(charset_none()), NULL}));
}

void print_automaton(Buffer *out, const Automaton *automaton) {
    putf(out, "%sautomaton(start %s", automaton->stack ? "stack_" : "",
         state_text(automaton, automaton->start));
    const char *separator = "; final ";
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state]) {
            putf(out, "%s%s", separator, state_text(automaton, state));
            separator = ", ";
        }
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        const bool parallel = i > 0 && edge[-1].from == edge->from && edge[-1].to == edge->to;
        if (parallel) /* it is one more label on the line before */
            putf(out, ", %s", label_text(automaton, &edge->label));
        else
            putf(out, "\n  %s", edge_text(automaton, edge));
    }
    if (automaton->names != NULL)
        print_lonely_states(out, automaton);
    put_char(out, ')');
}
