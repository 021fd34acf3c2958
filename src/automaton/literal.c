/* Between automata and text. The parser (syntax/automaton_text.c) has checked the text, and here
 * its names become numbers. What print_automaton() writes reads back as an equivalent automaton. */
#include "automaton/literal.h"

#include "syntax/lexer.h"
#include "text/spelling.h"

#include <ctype.h>
#include <string.h>

static uint32_t intern_name(Interner *names, const char *name) {
    return intern(names, name, strlen(name) + 1);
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

const Automaton *automaton_of_text(const AutomatonText *text) {
    Variables *variables = NEW(Variables);
    Builder builder = {.variables = variables, .stack = text->stack};
    const Names names = ordered_names(text);
    for (size_t i = 0; i < names.count; i++)
        state_named(&builder, names.at[i]);
    for (size_t i = 0; i < text->finals.count; i++) {
        const State state = state_named(&builder, text->finals.at[i]);
        builder.final.at[state] = true;
    }
    for (size_t i = 0; i < text->transitions.count; i++) {
        const TransitionText *transition = &text->transitions.at[i];
        add_edge(&builder, state_named(&builder, transition->from),
                 state_named(&builder, transition->to), label_of_text(transition, variables));
    }
    Automaton named = *builder_finish(&builder, state_named(&builder, text->start));
    named.names = names.at;
    return duplicate(&named, 1, sizeof named);
}

/* ---- Printing ---- */

static const char *op_words(const Variables *variables, Op op) {
    return textf("%s %s", op_closes(op) ? "close" : "open", variable_name(variables, op_var(op)));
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
    put_char(out, ')');
}
