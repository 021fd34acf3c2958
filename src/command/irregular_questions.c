#include "command/irregular_questions.h"

#include "command/line_choice.h"
#include "debug/lists.h"
#include "engine/same_lister.h"
#include "session/listers.h"

#include <inttypes.h>
#include <string.h>

/* A question, and its answer as far as that is known. */
typedef struct {
    Call *call;
    Inquiry inquiry;
    Arguments *arguments;
    bool any_line; /* `lines` is on and the user named none, so it is about all of them */
    Question question;
    Answer answer;
} Asking;

static Question blank_question(const Asking *asking) {
    return (Question){.offsets = call_offsets(asking->call)};
}

/* Makes the question one about the arguments' line, or about the document. If that lacks a word
 * which is asked for, it answers so and says false. */
static bool pose(Asking *asking) {
    asking->question = blank_question(asking);
    asking->question.text = arguments_text(asking->call, asking->arguments);
    asking->question.is_line = asking->arguments->line != 0;
    const Wordings *wordings = &asking->arguments->wordings;
    const Wording *absent = absent_wording(wordings, asking->question.text);
    if (absent == NULL)
        return arguments_question(asking->arguments, &asking->question, true);
    if (asking->any_line)
        absent = absent_wording(wordings, asking->arguments->document);
    SAY(&asking->answer.evidence, "%s",
        absent == NULL ? "no one line holds all that is asked for" : absence_text(absent));
    return false;
}

static void require_known_variables(const Arguments *arguments) {
    const Variables *variables = arguments->spanner->variables;
    const Names known = variables_names(variables);
    EACH (argument, arguments->spans)
        if (argument->variable != NULL && variables_find(variables, argument->variable) == NO_VAR)
            fail_at(argument->range, "the spanner has no variable %s%s", argument->variable,
                    did_you_mean(argument->variable, &known));
}

static void begin_answer(Asking *asking, bool yes) {
    Answer *answer = &asking->answer;
    const uint64_t line = asking->arguments->line;
    answer->yes = yes;
    if (line == 0)
        return;
    if (asking->any_line && !yes)
        SAY(&answer->evidence, "no line has such a mapping; line %" PRIu64 " comes nearest:", line);
    else
        SAY(&answer->evidence, "on line %" PRIu64 ":", line);
    record_add(&answer->details, "@line", datum_number(line));
}

/* `why` shows all of a report, and the others its first sentences. */
static void add_report(Asking *asking, const Report *report) {
    for (size_t i = 0; i < report->count; i++) {
        if (asking->inquiry != ASK_WHY && report->at[i].kind != BLOCK_TEXT)
            break;
        PUSH(asking->answer.evidence, report->at[i]);
    }
    if (asking->inquiry == ASK_WHY)
        record_add(&asking->answer.details, "explanation",
                   datum_report(report, asking->question.offsets));
}

static void add_furthest(Asking *asking, Pos furthest) {
    if (asking->inquiry == ASK_WHY)
        record_add(&asking->answer.details, "furthest",
                   datum_position(asking->question.text, furthest, asking->question.offsets));
}

/* ---- multi() ---- */

/* The first line on which a run accepts, or else the one on which runs get furthest. */
static uint64_t telling_line_for_lists(const Asking *asking) {
    const Arguments *arguments = asking->arguments;
    const Text *document = arguments->document;
    const Automaton *product = NULL;
    Region *home = region_current();
    uint64_t best = 1;
    Pos best_reach = 0;
    uint64_t number = 1;
    for (Pos start = 0; start < document->end && best_reach != NO_POS; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        Question question = blank_question(asking);
        question.text = text_part(document, line);
        start = line.end + 1;
        if (arguments_question(arguments, &question, false)) {
            if (product == NULL) { /* it depends on which variables are named, not on the line */
                Region *own = region_enter(home);
                const Subject *all = subject_new(arguments->spanner, document, question.offsets);
                product = subject_asked(all, &question)->product;
                region_enter(own);
            }
            Sweep *sweep = sweep_new(product, question.text, FORWARD);
            sweep_demand(sweep, question_demands(&question, product->variables));
            const Pos reach = sweep_accepts(sweep) ? NO_POS : sweep_furthest(sweep) + 1;
            if (reach > best_reach)
                best = number;
            best_reach = MAX(best_reach, reach);
        }
        scratch_end(scratch);
    }
    return best;
}

static void ask_multi(Asking *asking) {
    const Spanner *spanner = asking->arguments->spanner;
    if (asking->inquiry == ASK_CHECK)
        fail("check names one span for each variable, and multi(…) gives lists\n"
             "eval and why ask whether a span is in its variable's list");
    if (asking->any_line)
        asking->arguments->line = telling_line_for_lists(asking);
    if (!pose(asking))
        return;
    const Question *question = &asking->question;
    const ListExplanation explanation = explain_lists(spanner, question);
    begin_answer(asking, explanation.accepts);
    if (explanation.accepts)
        record_add(&asking->answer.details, "mapping",
                   datum_lists(spanner->variables, question->text, explanation.mapping,
                               question->offsets));
    else
        add_furthest(asking, explanation.furthest);
    add_report(asking, &explanation.report);
}

/* ---- same() ---- */

/* The demands on the regular part. A variable that is projected away is free even for `check`. */
static Demand *core_demands(const Asking *asking, const Core *core, const Question *question) {
    const Variables *variables = core->regular->variables;
    Demand *demands = question_demands(question, variables);
    for (Var var = 0; asking->inquiry == ASK_CHECK && var < variables_count(core->variables); var++)
        if (demands[core->sources[var]].kind == DEMAND_NOTHING)
            demands[core->sources[var]] = (Demand){DEMAND_UNASSIGNED, UNASSIGNED};
    return demands;
}

static Question *question_of_demands(const Asking *asking, const Variables *variables,
                                     const Demand *demands) {
    Question *question = NEW(Question);
    *question = (Question){.text = asking->question.text, .offsets = asking->question.offsets};
    for (Var var = 0; var < variables_count(variables); var++)
        if (demands[var].kind != DEMAND_NOTHING)
            question_demand(question, variable_name(variables, var), demands[var]);
    return question;
}

/* Gives each variable that is to hold a text its own span as the demand. False if one does not. */
static bool holds_wordings(const Wordings *wordings, const Variables *variables, const Span *spans,
                           Question *question) {
    EACH (wording, *wordings) {
        const Span span = spans[variables_find(variables, wording->variable)];
        const Text *word = wording->word;
        if (!span_is_assigned(span) || span.end - span.start != word->end ||
            memcmp(text_at(question->text, span.start), word->bytes, (size_t)word->end) != 0)
            return false;
        question_demand(question, wording->variable, (Demand){DEMAND_SPAN, span});
    }
    return true;
}

/* The row's spans, counted from its line, if they meet the demands; otherwise NULL. */
static const Span *meeting_spans(const Asking *asking, const Core *core, const Row *row) {
    const Variables *variables = core->regular->variables;
    Span *spans = mapping_new(variables);
    for (Var var = 0; var < variables_count(variables); var++) {
        const Span span = row->mapping.spans[var];
        if (span_is_assigned(span))
            spans[var] = (Span){span.start - row->origin, span.end - row->origin};
    }
    Question question = blank_question(asking);
    question.text = row->line == 0 ? asking->question.text
                                   : text_part(row->text, text_line(row->text, row->origin));
    Arguments spans_alone = *asking->arguments;
    spans_alone.wordings.count = 0;
    spans_alone.placer = NULL;
    if (!arguments_question(&spans_alone, &question, false) ||
        !holds_wordings(&asking->arguments->wordings, variables, spans, &question))
        return NULL;
    return mapping_meets(spans, core_demands(asking, core, &question), variables) ? spans : NULL;
}

/* A mapping of the regular part that passes all equations and meets the demands, or NULL. If it
 * goes through all lines, the arguments get the line of that mapping. */
static const Span *search_equal_texts(Asking *asking, const Core *core) {
    Arguments *arguments = asking->arguments;
    Lister *lister = spanner_lister(core->regular, (EngineOptions){.lines = asking->any_line});
    const Text *text = asking->any_line ? arguments->document : asking->question.text;
    Cursor *cursor = lister->open(lister, (Input){.text = text});
    Equality equality = {0};
    uint64_t passed = 0;
    for (const Row *row; (row = cursor->next(cursor)) != NULL;) {
        task_reached(++passed, "mappings");
        task_poll();
        if (failed_equation(core, &equality, row) != NULL)
            continue;
        const Scratch scratch = scratch_begin();
        const bool meets = meeting_spans(asking, core, row) != NULL;
        scratch_end(scratch);
        if (meets && asking->any_line)
            arguments->line = row->line;
        if (meets)
            return meeting_spans(asking, core, row);
    }
    return NULL;
}

/* Whether the demands leave no choice of the spans that are compared, so that one mapping of the
 * regular part is as good as any other. */
static bool settles_equations(const Core *core, const Demand *demands) {
    EACH (equation, core->equations)
        EACH (var, *equation)
            if (demands[*var].kind == DEMAND_NOTHING)
                return false;
    return true;
}

static const char *compared_text(const Core *core, const Equation *equation) {
    Names names = {0};
    EACH (var, *equation)
        PUSH(names, variable_name(core->regular->variables, *var));
    const char *last = POP(names);
    return textf("%s and %s", text_join(names.at, names.count, ", "), last);
}

static void tell_equal_texts(Asking *asking, const Core *core, const Span *spans) {
    const Question *question = &asking->question;
    const Variables *variables = core->regular->variables;
    Demand *demands = NEW_ARRAY(Demand, variables_count(variables));
    for (Var var = 0; var < variables_count(variables); var++)
        demands[var] =
            (Demand){span_is_assigned(spans[var]) ? DEMAND_SPAN : DEMAND_UNASSIGNED, spans[var]};
    Span *projected = mapping_new(core->variables);
    project_core_row(core, &(Row){.mapping = mapping_of(spans)}, projected);
    begin_answer(asking, true);
    record_add(&asking->answer.details, "mapping",
               datum_mapping(core->variables, question->text, projected, question->offsets));
    Report report = {0};
    if (asking->inquiry != ASK_WHY) {
        SAY(&report, "%s",
            mapping_text(question->text, core->variables, projected, question->offsets));
    } else {
        report = explain(core->regular, question_of_demands(asking, variables, demands)).report;
        EACH (equation, core->equations)
            SAY(&report, "%s hold the same text", compared_text(core, equation));
    }
    add_report(asking, &report);
}

static void tell_unequal_texts(Asking *asking, const Core *core, const Span *spans,
                               bool is_the_only_choice) {
    const Question *question = &asking->question;
    const Row row = {.text = question->text, .mapping = mapping_of(spans)};
    const Equation *equation = failed_equation(core, &(Equality){0}, &row);
    INVARIANT(equation != NULL);
    Report report = {0};
    if (is_the_only_choice)
        SAY(&report, "the operand of same matches so, but %s do not hold the same text:",
            compared_text(core, equation));
    else
        SAY(&report,
            "the operand of same matches%s, but never with equal texts; here, for one, %s differ:",
            asking->arguments->spans.count > 0 ? " so" : "", compared_text(core, equation));
    EACH (var, *equation)
        SAY(&report, "  %s = %s", variable_name(core->regular->variables, *var),
            span_text(question->text, spans[*var], question->offsets, LONG_QUOTE));
    begin_answer(asking, false);
    add_furthest(asking, question->text->end);
    add_report(asking, &report);
}

/* The line on which the regular part comes nearest. */
static uint64_t telling_line_for_core(const Asking *asking, const Core *core) {
    Arguments of_regular = *asking->arguments;
    of_regular.spanner = core->regular;
    return telling_line(&of_regular, blank_question(asking), true);
}

static void ask_same(Asking *asking, const Core *core) {
    const Variables *variables = core->regular->variables;
    const Span *equal = NULL;
    if (asking->any_line) {
        equal = search_equal_texts(asking, core);
        if (equal == NULL)
            asking->arguments->line = telling_line_for_core(asking, core);
    }
    if (!pose(asking))
        return;
    const Demand *demands = core_demands(asking, core, &asking->question);
    const Question *of_regular = question_of_demands(asking, variables, demands);
    const Span *any = equal != NULL ? equal : find_mapping(core->regular, of_regular);
    if (any == NULL) {
        const Explanation explanation = explain(core->regular, of_regular);
        begin_answer(asking, false);
        add_furthest(asking, explanation.furthest);
        add_report(asking, &explanation.report);
        return;
    }
    const bool is_settled =
        asking->arguments->wordings.count == 0 && settles_equations(core, demands);
    const Row row = {.text = asking->question.text, .mapping = mapping_of(any)};
    if (failed_equation(core, &(Equality){0}, &row) == NULL)
        equal = any;
    else if (!is_settled && !asking->any_line)
        equal = search_equal_texts(asking, core);
    if (equal != NULL)
        tell_equal_texts(asking, core, equal);
    else
        tell_unequal_texts(asking, core, any, is_settled);
}

Answer ask_irregular(Call *call, Inquiry inquiry, Arguments *arguments) {
    Asking asking = {.call = call,
                     .inquiry = inquiry,
                     .arguments = arguments,
                     .any_line = call->session->settings.lines && arguments->line == 0};
    require_known_variables(arguments);
    if (asking.any_line && arguments->document->end == 0)
        SAY(&asking.answer.evidence, "the document has no lines");
    else if (spanner_is_multi(arguments->spanner))
        ask_multi(&asking);
    else
        ask_same(&asking, core_of(arguments->spanner));
    return asking.answer;
}
