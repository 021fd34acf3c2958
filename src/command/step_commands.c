#include "command/step_commands.h"

#include "command/arguments.h"
#include "command/mode_construction.h"
#include "command/mode_debug.h"
#include "command/mode_enumeration.h"
#include "command/mode_run.h"
#include "convert/irregular.h"
#include "debug/lists.h"
#include "render/slide_show.h"
#include "session/evaluate.h"
#include "session/over_alphabet.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <stdio.h>

static void set_repeat(Call *call, void *command) {
    snprintf(call->session->repeat, sizeof call->session->repeat, "%s", (const char *)command);
}

static void publish(Call *call, void *data) {
    Stepping *stepping = data;
    hold(&call->session->stepping, stepping->region, stepping);
}

static Result begin(Call *call, Stepping *stepping) {
    const Result result = stepping_move(stepping, call, (Motion){.kind = MOVE_STAY});
    if (call->session->interactive && session_stepping(call->session) == NULL)
        call_hint(call, textf("Enter steps on; also step N, back, goto, %scontinue and draw%s",
                              stepping->subject != NULL ? "break, " : "",
                              stepping->mode == &construction_mode ? ", or draw source" : ""));
    call_afterwards(call, publish, stepping);
    call_afterwards(call, set_repeat, textf("step"));
    return result;
}

Result run_debug(Call *call) {
    const Arguments arguments = parse_arguments(call);
    if (arguments.spans.count > 0)
        fail_at(arguments.spans.at[0].range,
                "debug follows all runs, so it takes no spans\n`run` follows one that yields them");
    Stepping *stepping = stepping_new(&debug_mode, 0);
    const Text *text = arguments_text(call, &arguments);
    stepping->subject =
        subject_new(spanner_over_alphabet(call, arguments.spanner, text), text, call_offsets(call));
    return begin(call, stepping);
}

static bool some_run_yields(const Spanner *spanner, const Question *question) {
    if (!spanner_is_multi(spanner))
        return find_mapping(spanner, question) != NULL;
    return question_stranger(question, spanner->variables) == NULL &&
           explain_lists(spanner, question).accepts;
}

Result run_run(Call *call) {
    const Arguments arguments = parse_arguments(call);
    Question question = {.text = arguments_text(call, &arguments), .offsets = call_offsets(call)};
    arguments_question(&arguments, &question, true);
    if (arguments.spans.count > 0 && !some_run_yields(arguments.spanner, &question))
        fail("no accepting run yields these spans\n`why` with the same arguments tells the reason");
    Stepping *stepping = stepping_new(&run_mode, 0);
    stepping->subject = subject_new(spanner_over_alphabet(call, arguments.spanner, question.text),
                                    question.text, question.offsets);
    if (stepping->subject->has_lists)
        stepping->subject = subject_asked(stepping->subject, &question);
    stepping->demands = question_demands(&question, stepping->subject->product->variables);
    return begin(call, stepping);
}

static Stepping *parse_enumeration(Call *call) {
    const Arguments arguments = parse_arguments(call);
    if (arguments.spans.count > 0)
        fail_at(arguments.spans.at[0].range, "steps list takes no spans");
    require_regular(arguments.spanner, NOWHERE);
    Stepping *stepping = stepping_new(&enumeration_mode, 1);
    stepping->document = arguments_text(call, &arguments);
    PUSH(stepping->invocation.operands,
         spanner_over_alphabet(call, arguments.spanner, stepping->document));
    return stepping;
}

static Stepping *parse_construction(Call *call) {
    const Node *node = call_expression(call);
    call_end(call);
    /* An unknown function is left for prepare_invocation() to name. */
    const Builtin *function = node->kind == NODE_CALL ? function_find(node->name) : NULL;
    if (node->kind != NODE_CALL || (function != NULL && !function->has_steps))
        fail_at(node->range,
                "this has no steps to show\nsteps takes a call of thompson, noeps, det, min, "
                "complete, complement, reverse, intersect, join, formula or dag; or list E");
    Stepping *stepping = stepping_new(&construction_mode, 1);
    stepping->invocation = prepare_invocation(call, node);
    stepping->step_count = count_steps(&stepping->invocation);
    return stepping;
}

static Stepping *parse_steps(Call *call) {
    Lexer ahead = call->lexer;
    if (!lex_keyword(&ahead, "list") || lex_at_end(&ahead))
        return parse_construction(call);
    call->lexer = ahead;
    return parse_enumeration(call);
}

static Storyboard all_steps(const Call *call, const Stepping *stepping) {
    Storyboard storyboard = {0};
    if (stepping->mode == &enumeration_mode)
        storyboard = enumeration_steps(stepping, MOST_SLIDES + 1, call_offsets(call));
    else if (stepping->step_count > 0 && stepping->step_count <= MOST_SLIDES)
        storyboard = construction_steps(&stepping->invocation, 1, SIZE_MAX);
    if (storyboard.count == 0)
        fail("this has more than %d steps, too many for slides\nchoose a smaller example, or go to "
             "a "
             "step and use draw > \"step.pdf\"",
             MOST_SLIDES);
    return storyboard;
}

static Result slides(Call *call, Stepping *stepping, Range arguments) {
    enum { TITLE_WIDTH = 80 };
    Buffer title = {0};
    put_printable(&title, arguments.source->text + arguments.begin,
                  arguments.end - arguments.begin);
    const Storyboard storyboard = all_steps(call, stepping);
    const Buffer file = slide_show(storyboard.snapshots.at, storyboard.snapshots.count,
                                   call->extension, abbreviated(buffer_text(&title), TITLE_WIDTH),
                                   call->session->settings.arrows == ARROWS_SUMMARY);
    call_afterwards(call, publish, stepping);
    return (Result){.kind = RESULT_CODE, .text = file};
}

Result run_steps(Call *call) {
    const size_t start = lex_skip(&call->lexer);
    Stepping *stepping = parse_steps(call);
    if (is_slides_extension(call->extension))
        return slides(call, stepping, lexer_since(&call->lexer, start));
    return begin(call, stepping);
}

/* Reads the motion's amount, and says whether one is there. */
static bool parse_amount(Lexer *lexer, Motion *motion) {
    const size_t start = lex_skip(lexer);
    const bool given = lex_number(lexer, &motion->amount);
    motion->where = lexer_since(lexer, start);
    return given;
}

static Result move(Call *call, Motion motion) {
    call_end(call);
    Stepping *stepping = current_stepping(call);
    if (motion.kind == MOVE_CHOOSE && stepping->mode != &run_mode)
        fail("there is nothing to choose here\n`run E` follows a single run");
    return stepping_move(stepping, call, motion);
}

/* `step [N]` and `back [N]`, which an empty line repeats. */
static Result move_by_steps(Call *call, Motion motion, const char *name) {
    motion.amount = 1;
    const bool given = parse_amount(&call->lexer, &motion);
    const Result result = move(call, motion);
    call_afterwards(call, set_repeat,
                    given ? textf("%s %" PRIu64, name, motion.amount) : textf("%s", name));
    return result;
}

static Result move_by_number(Call *call, Motion motion, const char *what) {
    if (!parse_amount(&call->lexer, &motion))
        lex_fail_expected(&call->lexer, what);
    return move(call, motion);
}

Result run_step(Call *call) {
    return move_by_steps(call, (Motion){.kind = MOVE_ON}, "step");
}

Result run_back(Call *call) {
    return move_by_steps(call, (Motion){.kind = MOVE_BACK}, "back");
}

Result run_goto(Call *call) {
    return move_by_number(call, (Motion){.kind = MOVE_TO}, "a position");
}

Result run_choose(Call *call) {
    return move_by_number(call, (Motion){.kind = MOVE_CHOOSE}, "the number of a choice");
}

Result run_continue(Call *call) {
    const Result result = move(call, (Motion){.kind = MOVE_CONTINUE});
    call_afterwards(call, set_repeat, textf("continue"));
    return result;
}

Result run_where(Call *call) {
    return move(call, (Motion){.kind = MOVE_STAY});
}
