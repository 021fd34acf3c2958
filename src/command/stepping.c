/* The commands that start stepping and move about. */
#include "command/stepping.h"

#include "command/arguments.h"
#include "command/commands.h"
#include "render/excerpt.h"
#include "syntax/automaton_text.h"

#include <inttypes.h>
#include <stdio.h>

void stepping_forget(Session *session) {
    if (session->stepping != NULL)
        region_release(session->stepping->region);
    session->stepping = NULL;
}

static Stepping *current(const Call *call) {
    if (call->session->stepping == NULL)
        fail("nothing is being stepped through\nstart with `debug E`, `run E` or `steps det(E)`");
    return call->session->stepping;
}

static void prepare_work(Stepping *stepping, const Call *call) {
    if (stepping->subject == NULL)
        return;
    stepping->subject->offsets = call_offsets(call);
    if (!stepping->work_is_sound) {
        Region *outer = region_enter(stepping->region);
        region_release(stepping->work);
        stepping->work = NULL;
        stepping->work = region_child();
        region_enter(stepping->work);
        if (stepping->mode == &debug_mode)
            stepping->stepper = stepper_new(stepping->subject);
        else
            stepping->walker = walker_new(stepping->subject, stepping->demands);
        region_enter(outer);
    }
    stepping->work_is_sound = false;
}

static void move(Stepping *stepping, Call *call, Motion motion) {
    prepare_work(stepping, call);
    stepping->mode->move(stepping, call, motion);
    stepping->work_is_sound = true;
}

const Diagram *stepping_diagram(Call *call, DiagramOptions options) {
    Stepping *stepping = call->session->stepping;
    if (stepping == NULL)
        lex_fail_expected(&call->lexer, "an expression to draw");
    prepare_work(stepping, call);
    const Diagram *diagram = stepping->mode->diagram(stepping, options);
    stepping->work_is_sound = true;
    return diagram;
}

static Stepping *stepping_new(const SteppingMode *mode) {
    Stepping *stepping = NEW(Stepping);
    *stepping = (Stepping){.mode = mode, .region = region_current(), .step = 1};
    return stepping;
}

static void begin(Call *call, Stepping *stepping) {
    Session *session = call->session;
    move(stepping, call, (Motion){.kind = MOVE_STAY});
    if (session->interactive && session->stepping == NULL)
        HINT(session, "Enter steps on; also step N, back, goto, %scontinue and draw",
             stepping->subject != NULL ? "break, " : "");
    stepping_forget(session);
    session->stepping = stepping;
    region_retain(stepping->region);
    snprintf(session->repeat, sizeof session->repeat, "step");
}

void run_debug(Call *call) {
    const Arguments arguments = parse_arguments(call);
    if (arguments.spans.count > 0)
        fail_at(arguments.spans.at[0].range,
                "debug follows all runs, so it takes no spans\n`run` follows one that yields them");
    Stepping *stepping = stepping_new(&debug_mode);
    stepping->subject =
        subject_new(arguments.spanner, arguments_text(call, &arguments), call_offsets(call));
    begin(call, stepping);
}

void run_run(Call *call) {
    const Arguments arguments = parse_arguments(call);
    Question question = {.text = arguments_text(call, &arguments), .offsets = call_offsets(call)};
    arguments_question(&arguments, &question, true);
    if (arguments.spans.count > 0 && find_mapping(arguments.spanner, &question) == NULL)
        fail("no accepting run yields these spans\n`why` with the same arguments tells the reason");
    Stepping *stepping = stepping_new(&run_mode);
    stepping->subject = subject_new(arguments.spanner, question.text, question.offsets);
    stepping->demands = question_demands(&question, stepping->subject->product->variables);
    begin(call, stepping);
}

void run_steps(Call *call) {
    Lexer ahead = call->lexer;
    const bool enumerates = lex_keyword(&ahead, "list") && !lex_at_end(&ahead);
    Stepping *stepping = stepping_new(enumerates ? &enumeration_mode : &construction_mode);
    if (enumerates) {
        call->lexer = ahead;
        const Arguments arguments = parse_arguments(call);
        if (arguments.spans.count > 0)
            fail_at(arguments.spans.at[0].range, "steps list takes no spans");
        PUSH(stepping->invocation.operands, arguments.spanner);
        stepping->document = arguments_text(call, &arguments);
    } else {
        const Node *node = call_expression(call);
        call_end(call);
        if (node->kind != NODE_CALL ||
            (function_find(node->name) != NULL && !function_find(node->name)->has_steps))
            fail_at(node->range, "this has no steps to show\nsteps takes thompson(E), noeps(E), "
                                 "det(E), min(E), formula(E), dag(R) or list E");
        stepping->invocation = prepare_invocation(call, node);
        count_steps(stepping);
    }
    begin(call, stepping);
}

static void move_by_command(Call *call, Motion motion, const char *name, const char *required) {
    const size_t start = lex_skip(&call->lexer);
    const bool given = motion.kind != MOVE_STAY && motion.kind != MOVE_CONTINUE &&
                       lex_number(&call->lexer, &motion.amount);
    if (!given && required != NULL)
        lex_fail_expected(&call->lexer, required);
    motion.where = lexer_since(&call->lexer, start);
    call_end(call);
    Stepping *stepping = current(call);
    if (motion.kind == MOVE_CHOOSE && stepping->mode != &run_mode)
        fail("there is nothing to choose here\n`run E` follows a single run");
    move(stepping, call, motion);
    if (name != NULL)
        snprintf(call->session->repeat, sizeof call->session->repeat, given ? "%s %" PRIu64 : "%s",
                 name, motion.amount);
}

void run_step(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_ON, .amount = 1}, "step", NULL);
}

void run_back(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_BACK, .amount = 1}, "back", NULL);
}

void run_goto(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_TO}, NULL, "a position");
}

void run_choose(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_CHOOSE}, NULL, "the number of a choice");
}

void run_continue(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_CONTINUE}, "continue", NULL);
}

void run_where(Call *call) {
    move_by_command(call, (Motion){.kind = MOVE_STAY}, NULL, NULL);
}

static Breakpoint parse_state_breakpoint(Lexer *lexer, const Automaton *shown) {
    const size_t start = lex_skip(lexer);
    const char *name = parse_state_name(lexer);
    if (name == NULL)
        lex_fail_expected(lexer, "a state");
    const State state = state_find(shown, name);
    Names names = {0};
    for (State other = 0; state == NO_STATE && shown->names != NULL && other < shown->state_count;
         other++)
        PUSH(names, shown->names[other]);
    if (state == NO_STATE)
        fail_at(lexer_since(lexer, start), "the automaton has no such state%s",
                did_you_mean(name, &names));
    return (Breakpoint){.kind = BREAK_STATE, .state = state};
}

static Breakpoint parse_breakpoint(Call *call, const Subject *subject) {
    Lexer *lexer = &call->lexer;
    if (lex_keyword(lexer, "state"))
        return parse_state_breakpoint(lexer, subject->shown);
    const bool closes = lex_keyword(lexer, "close");
    const bool operation = closes || lex_keyword(lexer, "open");
    if (!operation)
        lex_keyword(lexer, "at");
    const size_t start = lex_skip(lexer);
    uint64_t offset;
    if (!operation && lex_number(lexer, &offset))
        return (Breakpoint){.kind = BREAK_AT,
                            .position = position_at(subject->text, offset, call_offsets(call),
                                                    lexer_since(lexer, start))};
    if (!operation)
        lex_fail_expected(lexer, "`at POS`, `state Q`, `open x`, `close x` or `clear`");
    const char *name = lex_expect_name(lexer, "a variable");
    const Var var = variables_find(subject->shown->variables, name);
    const Names known = variables_names(subject->shown->variables);
    if (var == NO_VAR)
        fail_at(lexer_since(lexer, start), "the spanner has no variable %s%s", name,
                did_you_mean(name, &known));
    return (Breakpoint){.kind = BREAK_OP, .op = closes ? op_close(var) : op_open(var)};
}

static void clear_breakpoints(Call *call, Breakpoints *breakpoints) {
    uint64_t number = 0;
    const size_t start = lex_skip(&call->lexer);
    const bool one = lex_number(&call->lexer, &number);
    if (one && (number == 0 || number > breakpoints->count))
        fail_at(lexer_since(&call->lexer, start),
                "there is no such breakpoint; `break` lists them");
    call_end(call);
    for (size_t i = (size_t)number; one && i < breakpoints->count; i++)
        breakpoints->at[i - 1] = breakpoints->at[i];
    breakpoints->count = one ? breakpoints->count - 1 : 0;
}

static bool holds_here(Stepping *stepping, const Call *call, Breakpoint breakpoint) {
    if (stepping->mode != &debug_mode)
        return false;
    prepare_work(stepping, call);
    const bool holds = stepper_breakpoint(stepping->stepper, &(Breakpoints){{breakpoint}, 1},
                                          stepping->position) != NULL;
    stepping->work_is_sound = true;
    return holds;
}

void run_break(Call *call) {
    Stepping *stepping = current(call);
    Breakpoints *breakpoints = &stepping->breakpoints;
    if (stepping->subject == NULL)
        fail("breakpoints belong to `debug` and `run`; `goto N` goes to a step");
    stepping->subject->offsets = call_offsets(call);
    if (lex_keyword(&call->lexer, "clear") || lex_keyword(&call->lexer, "delete")) {
        clear_breakpoints(call, breakpoints);
    } else if (lex_keyword(&call->lexer, "list") || lex_at_end(&call->lexer)) {
        call_end(call);
        Table table = {.columns = 2};
        TABLE_ADD(table, "breakpoint", "where");
        for (size_t i = 0; i < breakpoints->count; i++)
            TABLE_ADD(table, textf("%zu", i + 1),
                      breakpoint_text(stepping->subject, breakpoints->at[i]));
        if (breakpoints->count == 0)
            task_note("no breakpoints are set");
        else
            emit_table(call->out, &table);
    } else {
        const Breakpoint breakpoint = parse_breakpoint(call, stepping->subject);
        call_end(call);
        if (breakpoints->count == MOST_BREAKPOINTS)
            fail("there can be %d breakpoints at most\n`break clear` removes them",
                 MOST_BREAKPOINTS);
        if (call->session->interactive)
            task_note("breakpoint %zu: %s%s", breakpoints->count + 1,
                      breakpoint_text(stepping->subject, breakpoint),
                      holds_here(stepping, call, breakpoint) ? "; it holds here already" : "");
        breakpoints->at[breakpoints->count++] = breakpoint;
    }
}
