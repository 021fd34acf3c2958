#include "command/assertion.h"

#include "session/evaluate.h"
#include "session/listers.h"

#include <string.h>

/* As digits without leading zeros, since a count can pass any machine word. */
static const char *parse_expected_count(Lexer *lexer) {
    if (!lex_accept(lexer, "==") && !lex_accept(lexer, "="))
        lex_fail_expected(lexer, "`=` and the number of mappings");
    const size_t begin = lex_skip(lexer);
    if (!raw_number(lexer, &(uint64_t){0}))
        lex_fail_expected(lexer, "the number of mappings");
    const char *digits = range_text(lexer_since(lexer, begin));
    return digits + MIN(strspn(digits, "0"), strlen(digits) - 1);
}

/* `count E = N` as a question. */
static Answer ask_count(Call *call) {
    const Node *node = call_expression(call);
    const char *expected = parse_expected_count(&call->lexer);
    call_end(call);
    const Spanner *spanner = evaluate(call, node);
    const Natural total =
        count_mappings(call->session, spanner, (Input){.text = call_document(call)});
    const char *found = natural_text(&total);
    Answer answer = {.yes = text_equal(found, expected)};
    if (answer.yes)
        SAY(&answer.evidence, "the count is %s", found);
    else
        SAY(&answer.evidence, "the count is %s, not %s", found, expected);
    record_add(&answer.details, "count", datum_digits(found));
    return answer;
}

static Asker *parse_question(Call *call) {
    Lexer *lexer = &call->lexer;
    const size_t begin = lex_skip(lexer);
    if (lex_keyword(lexer, "count"))
        return ask_count;
    Asker *ask = lex_at_end(lexer) ? NULL : command_parse(call)->ask;
    if (ask == NULL)
        fail_at(lexer_since(lexer, begin), "assert needs a question\nthose are eval, check, why, "
                                           "sat, contained, equiv, is, and count E = N");
    return ask;
}

Result run_assert(Call *call) {
    const bool negated = lex_keyword(&call->lexer, "not");
    const Answer answer = ask_question(parse_question(call), call);
    call->sequels.count = 0; /* the question's hints are for someone who explores */
    if (answer.yes != negated)
        return NO_RESULT;
    call->session->assertion_failed = true;
    session_tell(call->session, MESSAGE_FAILED_ASSERTION, call->whole,
                 answer.yes ? "the answer is yes" : "the answer is no");
    return (Result){.kind = RESULT_ANSWER, .answer = answer};
}
