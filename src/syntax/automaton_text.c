#include "syntax/automaton_text.h"

#include "syntax/parser.h"

#include <string.h>

const char *parse_state_name(Lexer *lexer) {
    if (lex_sees_string(lexer))
        return lex_plain_string(lexer, "a state's name");
    const size_t begin = lexer->at;
    while (is_name_letter(raw_peek(lexer)))
        lexer->at++;
    return lexer->at == begin ? NULL : range_text(lexer_since(lexer, begin));
}

static const char *expect_state(Lexer *lexer) {
    const char *name = parse_state_name(lexer);
    if (name == NULL)
        lex_fail_expected(lexer, "a state");
    return name;
}

static bool accept_arrow(Lexer *lexer) {
    return lex_accept(lexer, "->") || lex_accept(lexer, "→");
}

static bool sees_transition(const Lexer *lexer) {
    Lexer ahead = *lexer;
    return parse_state_name(&ahead) != NULL && accept_arrow(&ahead);
}

/* Whether a name follows that belongs to this statement and not to the next. */
static bool sees_operand(const Lexer *lexer) {
    Lexer ahead = *lexer;
    const size_t begin = lex_skip(&ahead);
    if (memchr(lexer->source->text + lexer->at, '\n', begin - lexer->at) != NULL)
        return false;
    return raw_sees(&ahead, "`") || (parse_state_name(&ahead) != NULL && !accept_arrow(&ahead));
}

/* operation = "open" variable | variable "⊢" | ("close" | "⊣") variable?; false if none is next */
static bool parse_operation(Lexer *lexer, bool stack, TransitionText *transition) {
    const size_t begin = lex_skip(lexer);
    Lexer ahead = *lexer;
    const char *name = lex_variable(&ahead);
    if (name != NULL && lex_accept(&ahead, "⊢")) {
        *lexer = ahead;
        PUSH(transition->ops, {name, false});
    } else if (lex_keyword(lexer, "open")) {
        PUSH(transition->ops, {lex_expect_variable(lexer, "the variable to open"), false});
    } else if (lex_keyword(lexer, "close") || lex_accept(lexer, "⊣")) {
        name = sees_operand(lexer) ? lex_expect_variable(lexer, "the variable to close") : NULL;
        if (stack && name != NULL)
            fail_at(lexer_since(lexer, begin),
                    "a stack automaton closes the variable on top of its "
                    "stack\nwrite a bare `close`");
        if (!stack && name == NULL)
            fail_at(lexer_since(lexer, begin), "this `close` names no variable\n"
                                               "write `close x`, or use stack_automaton(…)");
        PUSH(transition->ops, {name, true});
    } else {
        return false;
    }
    return true;
}

/* operations = "{" (operation ("," operation)*)? "}" */
static void parse_operation_set(Lexer *lexer, bool stack, TransitionText *transition) {
    const size_t begin = lexer->at - 1;
    if (lex_accept(lexer, "}")) {
        transition->atom = node_empty(lexer_since(lexer, begin));
        return;
    }
    do
        if (!parse_operation(lexer, stack, transition))
            lex_fail_expected(lexer, "`open x` or `close x`");
    while (lex_accept(lexer, ","));
    lex_expect(lexer, "}");
    if (stack && transition->ops.count > 1)
        fail_at(lexer_since(lexer, begin), "a stack automaton does one operation a transition, "
                                           "since their order matters");
}

/* Whether it is a concatenation of nothing but letters and classes. */
static bool is_word(const Node *node) {
    Nodes factors = {0};
    node_factors(node, &factors);
    EACH (factor, factors)
        if ((*factor)->kind != NODE_LETTERS)
            return false;
    return true;
}

/* labels = label ("," label)*;  label = literal | operation | operations */
void parse_labels(Lexer *lexer, AutomatonText *automaton, const char *from, const char *to) {
    do {
        const size_t begin = lex_skip(lexer);
        TransitionText transition = {.from = from, .to = to};
        if (lex_accept(lexer, "{")) {
            parse_operation_set(lexer, automaton->stack, &transition);
        } else if (!parse_operation(lexer, automaton->stack, &transition)) {
            transition.atom = parse_literal(lexer);
            if (transition.atom == NULL)
                lex_fail_expected(lexer, "a label: \"a\", [a-z], ., \"\", `open x` or `close x`");
            if (transition.atom->kind > NODE_ASSERT && !is_word(transition.atom))
                fail_at(lexer_since(lexer, begin), "a transition reads a letter or a word\n"
                                                   "write a choice as two labels: \"a\", \"bc\"");
        }
        transition.range = lexer_since(lexer, begin);
        PUSH(automaton->transitions, transition);
    } while (lex_accept(lexer, ","));
}

/* statement = STATE "->" STATE ":" labels | "start" STATE | "final" (STATE ("," STATE)*)? */
static void parse_statement(Lexer *lexer, AutomatonText *automaton) {
    const size_t begin = lex_skip(lexer);
    if (!sees_transition(lexer) && lex_keyword(lexer, "start")) {
        const bool again = automaton->start != NULL;
        automaton->start = expect_state(lexer);
        if (again || lex_accept(lexer, ","))
            fail_at(lexer_since(lexer, begin), "an automaton has one start state\n"
                                               "add a new one with \"\" transitions to these");
    } else if (!sees_transition(lexer) && lex_keyword(lexer, "final")) {
        if (sees_operand(lexer))
            do
                PUSH(automaton->finals, expect_state(lexer));
            while (lex_accept(lexer, ","));
    } else {
        const char *from = parse_state_name(lexer);
        if (from == NULL)
            lex_fail_expected(lexer, "`start q`, `final q` or a transition `p -> q : label`");
        if (!accept_arrow(lexer))
            lex_fail_expected(lexer, "`->`");
        const char *to = expect_state(lexer);
        lex_expect(lexer, ":");
        parse_labels(lexer, automaton, from, to);
    }
}

const AutomatonText *parse_automaton(Lexer *lexer, bool stack) {
    const Range opening = lexer_since(lexer, lexer->at - 1);
    AutomatonText *automaton = NEW(AutomatonText);
    automaton->stack = stack;
    while (!lex_at_end(lexer) && !raw_sees(lexer, ")"))
        if (!raw_accept(lexer, ";"))
            parse_statement(lexer, automaton);
    if (automaton->start == NULL && !lex_at_end(lexer))
        fail_at(opening, "this automaton has no start state\nbegin with `start q0; final q1`");
    return automaton;
}
