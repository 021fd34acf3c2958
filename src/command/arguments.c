#include "command/arguments.h"

#include "convert/irregular.h"
#include "debug/lists.h"
#include "session/evaluate.h"

#include <inttypes.h>

static uint64_t expect_number(Lexer *lexer, const char *what) {
    uint64_t number;
    if (!lex_number(lexer, &number))
        lex_fail_expected(lexer, what);
    return number;
}

static SpanArgument parse_span_argument(Lexer *lexer) {
    const size_t begin = lex_skip(lexer);
    SpanArgument argument = {0};
    if (!raw_sees(lexer, "(")) {
        argument.variable = lex_expect_variable(lexer, "a variable and its span, as in x=(1,4)");
        lex_expect(lexer, "=");
    }
    argument.assigned =
        argument.variable == NULL || !(lex_keyword(lexer, "_") || lex_accept(lexer, "⊥"));
    if (argument.variable != NULL && argument.assigned && lex_sees_string(lexer)) {
        Buffer word = lex_string(lexer, "a text");
        argument.word = text_new(buffer_text(&word), word.count);
    } else if (argument.assigned) {
        if (!lex_accept(lexer, "("))
            lex_fail_expected(lexer, "a span such as (1,4), a text in quotes, or _ for none");
        argument.start = expect_number(lexer, "the span's start");
        lex_expect(lexer, ",");
        argument.end = expect_number(lexer, "the span's end");
        lex_expect(lexer, ")");
    }
    argument.range = lexer_since(lexer, begin);
    if (argument.start > argument.end)
        fail_at(argument.range, "this span ends before it starts");
    return argument;
}

/* Under multi(), each variable that is to hold something chooses one span of its list. */
static Placer *placer_for(const Arguments *arguments) {
    if (!spanner_is_multi(arguments->spanner))
        return placer_new(regular_part(arguments->spanner), arguments->document,
                          arguments->wordings);
    Question named = {0};
    EACH (argument, arguments->spans)
        if (argument->variable != NULL && argument->assigned)
            question_demand(&named, argument->variable, (Demand){DEMAND_SPAN, UNASSIGNED});
    const Subject *subject = subject_new(arguments->spanner, arguments->document, OFFSETS_PAPER);
    return placer_of_runs(subject_asked(subject, &named)->product, arguments->wordings);
}

Arguments parse_arguments(Call *call) {
    Lexer *lexer = &call->lexer;
    size_t begin = lex_skip(lexer);
    const Node *node = call_expression(call);
    Arguments arguments = {.expression = range_text(lexer_since(lexer, begin))};
    while (lex_accept(lexer, ",")) {
        begin = lex_skip(lexer);
        if (!arguments.has_own_word && lex_sees_string(lexer)) {
            Buffer word = lex_string(lexer, "a word");
            arguments.has_own_word = true;
            arguments.document = text_new(buffer_text(&word), word.count);
            continue;
        }
        if (!raw_accept(lexer, "@line")) {
            PUSH(arguments.spans, parse_span_argument(lexer));
            continue;
        }
        lex_expect(lexer, "=");
        arguments.line = expect_number(lexer, "the number of a line");
        arguments.line_range = lexer_since(lexer, begin);
        if (arguments.line == 0)
            fail_at(arguments.line_range, "lines count from 1");
    }
    call_end(call);
    arguments.spanner = evaluate(call, node);
    if (!arguments.has_own_word)
        arguments.document = call_document(call);
    EACH (argument, arguments.spans)
        if (argument->word != NULL)
            PUSH(arguments.wordings, {argument->variable, argument->word});
    if (arguments.wordings.count > 0)
        arguments.placer = placer_for(&arguments);
    return arguments;
}

const Text *arguments_text(const Call *call, const Arguments *arguments) {
    const Text *document = arguments->document;
    if (arguments->line == 0 && !call->session->settings.lines)
        return document;
    Span line = text_line(document, 0);
    for (uint64_t number = 1; number < arguments->line; number++) {
        task_poll();
        if (line.end + 1 >= document->end)
            fail_at(arguments->line_range, "the document has %s", counted(number, "line"));
        line = text_line(document, line.end + 1);
    }
    if (arguments->line == 0 && line.end + 1 < document->end)
        task_note("lines is on, so this takes line 1; add `, @line=N` for another");
    return text_part(document, line);
}

Pos position_at(const Text *text, uint64_t offset, Offsets offsets, Range where) {
    const Pos position = text_position(text, offset, offsets);
    if (position == NO_POS && offsets == OFFSETS_BYTES && offset < text->end)
        fail_at(where, "byte %" PRIu64 " is inside a letter", offset);
    if (position == NO_POS)
        fail_at(where, "there is no position %" PRIu64 "; they go from %s to %s", offset,
                position_text(text, 0, offsets), position_text(text, text->end, offsets));
    return position;
}

Span argument_span(const SpanArgument *argument, const Text *text, Offsets offsets) {
    if (argument->word != NULL)
        fail_at(argument->range, "expected a span such as (1,4) here");
    const Pos start = position_at(text, argument->start, offsets, argument->range);
    return (Span){start, position_at(text, argument->end, offsets, argument->range)};
}

bool arguments_question(const Arguments *arguments, Question *question, bool strict) {
    EACH (argument, arguments->spans) {
        if (argument->variable == NULL)
            fail_at(argument->range, "this span needs its variable, as in x=(1,4)");
        if (variables_add(&question->named, argument->variable) < question->demands.count)
            fail_at(argument->range, "%s is given twice", argument->variable);
        if (argument->word != NULL) { /* it gets its span below, once all others are known */
            PUSH(question->demands, {DEMAND_NOTHING, UNASSIGNED});
            continue;
        }
        if (argument->assigned && !strict &&
            (text_position(question->text, argument->start, question->offsets) == NO_POS ||
             text_position(question->text, argument->end, question->offsets) == NO_POS))
            return false;
        Demand demand = {DEMAND_UNASSIGNED, UNASSIGNED};
        if (argument->assigned)
            demand =
                (Demand){DEMAND_SPAN, argument_span(argument, question->text, question->offsets)};
        PUSH(question->demands, demand);
    }
    const Wording *absent = absent_wording(&arguments->wordings, question->text);
    if (absent != NULL && strict)
        fail("%s", absence_text(absent));
    if (absent == NULL && arguments->placer != NULL)
        place_wordings(arguments->placer, question);
    return absent == NULL;
}
