/* The questions about all documents, and `assert`. */
#include "command/questions.h"

#include "command/arguments.h"
#include "command/evaluate.h"
#include "command/listing.h"
#include "render/cells.h"
#include "render/rows.h"
#include "text/spelling.h"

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
