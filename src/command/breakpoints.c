#include "command/breakpoints.h"

#include "command/arguments.h"
#include "command/mode_debug.h"
#include "syntax/automaton_text.h"

static Breakpoint parse_state_breakpoint(Lexer *lexer, const Automaton *shown) {
    const size_t start = lex_skip(lexer);
    const char *name = parse_state_name(lexer);
    if (name == NULL)
        lex_fail_expected(lexer, "a state");
    const State state = state_find(shown, name);
    if (state != NO_STATE)
        return (Breakpoint){.kind = BREAK_STATE, .state = state};
    Names names = {0};
    for (State other = 0; shown->names != NULL && other < shown->state_count; other++)
        PUSH(names, shown->names[other]);
    fail_at(lexer_since(lexer, start), "the automaton has no such state%s",
            did_you_mean(name, &names));
}

static Var parse_known_variable(Lexer *lexer, const Variables *variables) {
    const size_t start = lex_skip(lexer);
    const char *name = lex_expect_variable(lexer, "a variable");
    const Var var = variables_find(variables, name);
    if (var != NO_VAR)
        return var;
    const Names known = variables_names(variables);
    fail_at(lexer_since(lexer, start), "the spanner has no variable %s%s", name,
            did_you_mean(name, &known));
}

static Breakpoint parse_breakpoint(Lexer *lexer, const Subject *subject) {
    const Variables *variables = subject->shown->variables;
    if (lex_keyword(lexer, "state"))
        return parse_state_breakpoint(lexer, subject->shown);
    if (lex_keyword(lexer, "open"))
        return (Breakpoint){.kind = BREAK_OP,
                            .op = op_open(parse_known_variable(lexer, variables))};
    if (lex_keyword(lexer, "close"))
        return (Breakpoint){.kind = BREAK_OP,
                            .op = op_close(parse_known_variable(lexer, variables))};
    lex_keyword(lexer, "at");
    const size_t start = lex_skip(lexer);
    uint64_t offset;
    if (!lex_number(lexer, &offset))
        lex_fail_expected(lexer, "`at POS`, `state Q`, `open x`, `close x` or `clear`");
    return (Breakpoint){.kind = BREAK_AT,
                        .position = position_at(subject->text, offset, subject->offsets,
                                                lexer_since(lexer, start))};
}

static Result add_breakpoint(Call *call, Stepping *stepping) {
    Breakpoints *breakpoints = &stepping->breakpoints;
    const Breakpoint breakpoint = parse_breakpoint(&call->lexer, stepping->subject);
    call_end(call);
    if (breakpoints->count == MOST_BREAKPOINTS)
        fail("there can be %d breakpoints at most\n`break clear` removes them", MOST_BREAKPOINTS);
    if (call->session->interactive) {
        const bool holds =
            stepping->mode == &debug_mode && stepping_is_at(stepping, call, breakpoint);
        task_note("breakpoint %zu: %s%s", breakpoints->count + 1,
                  breakpoint_text(stepping->subject, breakpoint),
                  holds ? "; it holds here already" : "");
    }
    breakpoints->at[breakpoints->count++] = breakpoint;
    return NO_RESULT;
}

/* The one whose number follows, or else all. */
static Result clear_breakpoints(Call *call, Breakpoints *breakpoints) {
    const size_t start = lex_skip(&call->lexer);
    uint64_t number;
    if (!lex_number(&call->lexer, &number)) {
        call_end(call);
        breakpoints->count = 0;
        return NO_RESULT;
    }
    if (number == 0 || number > breakpoints->count)
        fail_at(lexer_since(&call->lexer, start),
                "there is no such breakpoint; `break` lists them");
    call_end(call);
    for (size_t i = (size_t)number; i < breakpoints->count; i++)
        breakpoints->at[i - 1] = breakpoints->at[i];
    breakpoints->count--;
    return NO_RESULT;
}

static Result list_breakpoints(Call *call, const Stepping *stepping) {
    call_end(call);
    const Breakpoints *breakpoints = &stepping->breakpoints;
    if (breakpoints->count == 0) {
        task_note("no breakpoints are set");
        return NO_RESULT;
    }
    Table table = {.columns = 2};
    TABLE_ADD(table, "breakpoint", "where");
    for (size_t i = 0; i < breakpoints->count; i++)
        TABLE_ADD(table, textf("%zu", i + 1),
                  breakpoint_text(stepping->subject, breakpoints->at[i]));
    return result_table(table);
}

Result run_break(Call *call) {
    Stepping *stepping = current_stepping(call);
    Lexer *lexer = &call->lexer;
    if (stepping->subject == NULL)
        fail("breakpoints belong to `debug` and `run`; `goto N` goes to a step");
    stepping->subject->offsets = call_offsets(call);
    if (lex_keyword(lexer, "clear") || lex_keyword(lexer, "delete"))
        return clear_breakpoints(call, &stepping->breakpoints);
    if (lex_keyword(lexer, "list") || lex_at_end(lexer))
        return list_breakpoints(call, stepping);
    return add_breakpoint(call, stepping);
}
