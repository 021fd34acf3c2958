#include "command/questions.h"

#include "automaton/valid.h"
#include "command/arguments.h"
#include "command/evaluate.h"
#include "command/listing.h"
#include "render/cells.h"
#include "render/rows.h"
#include "text/spelling.h"

#include <inttypes.h>
#include <string.h>

enum { CHEAP_BYTES = 16 << 20, CHEAP_TEXT = 1 << 20 };

/* With lines on and none chosen: the first line with such a mapping, or else the one on which a run
 * gets furthest. */
static uint64_t telling_line(const Call *call, const Arguments *arguments, bool exact) {
    const Text *document = arguments->document;
    const Automaton *automaton = sequential_automaton(spanner_compiled(arguments->spanner));
    Sweep *sweep = sweep_new(automaton, document, FORWARD);
    uint64_t best = 1;
    Pos furthest = 0;
    bool accepts = false;
    uint64_t number = 1;
    for (Pos start = 0; start < document->end && !accepts; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        Question question = {
            .text = text_part(document, line), .offsets = call_offsets(call), .exact = exact};
        if (arguments_question(arguments, &question, false)) {
            sweep_set_text(sweep, question.text);
            sweep_demand(sweep, question_demands(&question, automaton->variables));
            accepts = sweep_accepts(sweep);
            best = accepts || sweep_furthest(sweep) + 1 > furthest ? number : best;
            furthest = MAX(furthest, sweep_furthest(sweep) + 1);
        }
        scratch_end(scratch);
        start = line.end + 1;
    }
    return best;
}

/* Who asks why on a log that mostly matches wants the line that does not. */
static const char *unmatched_line_hint(const Arguments *arguments) {
    const Text *document = arguments->document;
    Sweep *sweep =
        sweep_new(sequential_automaton(spanner_compiled(arguments->spanner)), document, FORWARD);
    bool accepts = true;
    uint64_t number = 0;
    for (Pos start = 0; start < MIN(document->end, CHEAP_TEXT) && accepts; number++) {
        const Scratch scratch = scratch_begin();
        const Span line = text_line(document, start);
        sweep_set_text(sweep, text_part(document, line));
        accepts = sweep_accepts(sweep);
        scratch_end(scratch);
        start = line.end + 1;
    }
    return accepts ? NULL
                   : textf("line %" PRIu64 " is the first without a mapping; add `, @line=%" PRIu64
                           "` to see why",
                           number, number);
}

typedef struct {
    const Spanner *spanner;
    const Question *question;
    Explanation explanation;
} Inquiry;

static void inquire(void *context) {
    Inquiry *inquiry = context;
    inquiry->explanation = explain(inquiry->spanner, inquiry->question);
}

/* The first lines of what `why` would say, if that is cheap: it need not be polynomial. */
static void add_reason(Answer *answer, const Spanner *spanner, const Question *question) {
    Inquiry inquiry = {.spanner = spanner, .question = question};
    if (question->text->end > CHEAP_TEXT || !within_budget(CHEAP_BYTES, inquire, &inquiry))
        SAY(&answer->evidence, "no run agrees with that; `why` tells more");
    const Report *report = &inquiry.explanation.report;
    for (size_t i = 0; i < report->count && report->at[i].kind == BLOCK_TEXT; i++)
        PUSH(answer->evidence, report->at[i]);
}

typedef struct {
    const Spanner *spanner;
    const Text *text;
    Span *first;
    bool found;
} Choice;

static void find_first(void *context) {
    Choice *choice = context;
    Engine *engine = engine_new(spanner_compiled(choice->spanner), (EngineOptions){0});
    Cursor *cursor =
        engine->plan == NULL ? NULL : engine_open(engine, (Input){.text = choice->text});
    const Row *row = cursor == NULL ? NULL : cursor->next(cursor);
    const Variables *variables = choice->spanner->variables;
    for (Var var = 0; row != NULL && var < variables_count(variables); var++) {
        const Var own =
            variables_find(engine->sequential->variables, variable_name(variables, var));
        choice->first[var] = own == NO_VAR ? UNASSIGNED : row->mapping[own];
    }
    choice->found = row != NULL;
}

/* Any mapping answers a question without demands; the one to explain is the first that `list`
 * shows. */
static void demand_first_mapping(const Spanner *spanner, Question *question) {
    Choice choice = {spanner, question->text, mapping_new(spanner->variables), false};
    within_budget(CHEAP_BYTES, find_first, &choice);
    for (Var var = 0; choice.found && var < variables_count(spanner->variables); var++) {
        const Span span = choice.first[var];
        variables_add(&question->named, variable_name(spanner->variables, var));
        PUSH(question->demands, {span_is_assigned(span) ? DEMAND_SPAN : DEMAND_UNASSIGNED, span});
    }
}

static Answer answer_about_spans(Call *call, bool exact, bool explains) {
    Arguments arguments = parse_arguments(call);
    const Spanner *spanner = arguments.spanner;
    Answer answer = {0};
    const bool searches = call->session->settings.lines && arguments.line == 0;
    if (searches && arguments.document->end == 0) {
        SAY(&answer.evidence, "the document has no lines");
        return answer;
    }
    arguments.line = searches ? telling_line(call, &arguments, exact) : arguments.line;
    Question question = {
        .text = arguments_text(call, &arguments), .offsets = call_offsets(call), .exact = exact};
    arguments_question(&arguments, &question, true);
    if (explains && arguments.spans.count == 0)
        demand_first_mapping(spanner, &question);
    const Explanation explanation =
        explains ? explain(spanner, &question)
                 : (Explanation){.mapping = find_mapping(spanner, &question)};
    answer.yes = explanation.mapping != NULL;
    if (searches && explains && answer.yes && arguments.spans.count == 0)
        answer.hint = unmatched_line_hint(&arguments);
    if (arguments.line != 0 && (answer.yes || explains)) {
        SAY(&answer.evidence,
            searches && !answer.yes ? "no line has such a mapping; on line %" PRIu64
                                      " a run gets furthest:"
                                    : "on line %" PRIu64 ":",
            arguments.line);
        putf(&answer.json, ",\"@line\":%" PRIu64, arguments.line);
    }
    for (size_t i = 0; i < explanation.report.count; i++)
        PUSH(answer.evidence, explanation.report.at[i]);
    if (answer.yes)
        putf(
            &answer.json, ",\"mapping\":%s",
            mapping_json(spanner->variables, question.text, explanation.mapping, question.offsets));
    else if (explains)
        putf(&answer.json, ",\"furthest\":%s",
             position_text(question.text, explanation.furthest, question.offsets));
    if (explains)
        return answer;
    if (answer.yes)
        SAY(&answer.evidence, "%s",
            mapping_text(question.text, spanner->variables, explanation.mapping, question.offsets));
    else
        add_reason(&answer, spanner, &question);
    return answer;
}

Answer ask_eval(Call *call) {
    return answer_about_spans(call, false, false);
}

Answer ask_check(Call *call) {
    return answer_about_spans(call, true, false);
}

Answer ask_why(Call *call) {
    return answer_about_spans(call, false, true);
}

void answer_add_witness(Answer *answer, const Witness *witness, Offsets offsets) {
    const Text *document = witness->document;
    Buffer text = {0};
    put_quoted(&text, document->bytes, (size_t)document->end);
    SAY(&answer->evidence, "  document  %s", buffer_text(&text));
    SAY(&answer->evidence, "  mapping   %s",
        mapping_text(document, witness->variables, witness->mapping, offsets));
    put(&answer->json, ",\"document\":");
    put_json(&answer->json, document->bytes, (size_t)document->end);
    putf(&answer->json, ",\"mapping\":%s",
         mapping_json(witness->variables, document, witness->mapping, offsets));
}

Answer ask_sat(Call *call) {
    const Spanner *spanner = call_spanner(call);
    const Witness *witness = satisfying_witness(spanner_compiled(spanner));
    Answer answer = {.yes = witness != NULL};
    if (witness != NULL) {
        answer_add_witness(&answer, witness, call_offsets(call));
        return answer;
    }
    const Verdict sequential = class_verdict(spanner, CLASS_SEQUENTIAL);
    SAY(&answer.evidence, "no valid run reaches a final state, on any document");
    if (!sequential.holds)
        SAY(&answer.evidence, "%s", sequential.reason);
    return answer;
}

static Answer compare(Call *call, bool both_ways) {
    const Node *left = call_expression(call);
    if (!lex_accept(&call->lexer, ","))
        lex_fail_expected(&call->lexer, "a comma and a second expression");
    const Spanner *right = call_spanner(call);
    const Witness *witness = difference_witness(spanner_compiled(evaluate(call, left)),
                                                spanner_compiled(right), both_ways);
    Answer answer = {.yes = witness == NULL};
    if (witness == NULL) {
        SAY(&answer.evidence,
            both_ways ? "they have the same mappings on every document"
                      : "on every document, each mapping of the left is one of the right");
        return answer;
    }
    const char *side = witness->in_right ? "right" : "left";
    SAY(&answer.evidence, "only the %s has this mapping, on a shortest such document:", side);
    answer_add_witness(&answer, witness, call_offsets(call));
    putf(&answer.json, ",\"only_in\":\"%s\"", side);
    return answer;
}

Answer ask_contained(Call *call) {
    return compare(call, false);
}

Answer ask_equiv(Call *call) {
    return compare(call, true);
}

SpannerClass parse_class_name(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    const char *name = lex_expect_name(lexer, "a class, as in `is sequential E`");
    Names names = {0};
    for (SpannerClass class = 0; class < CLASS_COUNT; class ++) {
        if (text_equal(name, class_name(class)))
            return class;
        PUSH(names, class_name(class));
    }
    const char *guess = did_you_mean(name, &names);
    fail_at(lexer_since(lexer, begin), "unknown class `%s`%s", name,
            *guess != '\0' ? guess : "\n`help classes` lists them");
}

static void add_path(Answer *answer, const Names *path) {
    enum { ENDS = 8 };
    for (size_t i = 0; i < path->count; i++)
        if (i < ENDS || i + ENDS >= path->count)
            SAY(&answer->evidence, "  %s", path->at[i]);
        else if (i == ENDS)
            SAY(&answer->evidence, "  … %zu more", path->count - 2 * (size_t)ENDS);
    for (size_t i = 0; i < path->count; i++)
        putf(&answer->json, "%s%s%s", i == 0 ? ",\"path\":[" : ",", json_string(path->at[i]),
             i + 1 == path->count ? "]" : "");
}

Answer class_answer(const Spanner *spanner, SpannerClass class, Offsets offsets) {
    const Verdict verdict = class_verdict(spanner, class);
    Answer answer = {.yes = verdict.holds};
    if (verdict.reason != NULL)
        SAY(&answer.evidence, "%s", verdict.reason);
    if (verdict.witness != NULL)
        answer_add_witness(&answer, verdict.witness, offsets);
    if (!verdict.holds)
        putf(&answer.json, ",\"reason\":%s", json_string(verdict.reason));
    add_path(&answer, &verdict.path);
    if (verdict.where.source != NULL) {
        Ranges marks = {0};
        PUSH(marks, verdict.where);
        PUSH(answer.evidence, {.kind = BLOCK_SOURCE,
                               .text = "",
                               .extent = range_line(verdict.where),
                               .marks = marks});
    }
    return answer;
}

Answer ask_is(Call *call) {
    const SpannerClass class = parse_class_name(&call->lexer);
    return class_answer(call_spanner(call), class, call_offsets(call));
}

/* `count E = N` as a question. */
static Answer ask_count(Call *call) {
    Lexer *lexer = &call->lexer;
    const Node *node = call_expression(call);
    if (!lex_accept(lexer, "==") && !lex_accept(lexer, "="))
        lex_fail_expected(lexer, "`=` and the number of mappings");
    const size_t begin = lex_skip(lexer);
    if (!raw_number(lexer, &(uint64_t){0}))
        lex_fail_expected(lexer, "the number of mappings");
    const char *expected = range_text(lexer_since(lexer, begin));
    call_end(call);
    expected += MIN(strspn(expected, "0"), strlen(expected) - 1);
    const Spanner *spanner = evaluate(call, node);
    const Natural total =
        count_mappings(call->session, spanner, (Input){.text = call_document(call)});
    const char *found = natural_text(&total);
    Answer answer = {.yes = text_equal(found, expected)};
    SAY(&answer.evidence, "the count is %s%s", found,
        answer.yes ? "" : textf(", not %s", expected));
    putf(&answer.json, ",\"count\":%s", found);
    return answer;
}

void run_assert(Call *call) {
    static const Command counting = {.ask = ask_count};
    Lexer *lexer = &call->lexer;
    const bool negated = lex_keyword(lexer, "not");
    const size_t begin = lex_skip(lexer);
    const Command *question = lex_keyword(lexer, "count") ? &counting
                              : lex_at_end(lexer)         ? NULL
                                                          : command_parse(call);
    if (question == NULL || question->ask == NULL)
        fail_at(lexer_since(lexer, begin), "assert needs a question\nthose are eval, check, why, "
                                           "sat, contained, equiv, is, and count E = N");
    const Answer answer = command_ask(question, call);
    if (answer.yes != negated)
        return;
    call->session->assertion_failed = true;
    session_tell(call->session, "assertion failed", call->whole,
                 answer.yes ? "the answer is yes" : "the answer is no");
    emit_answer(call->out, &answer);
}
