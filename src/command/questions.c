#include "command/questions.h"

#include "debug/subject.h"
#include "session/evaluate.h"
#include "text/spelling.h"

void answer_add_witness(Answer *answer, const Witness *witness, Offsets offsets) {
    const Text *document = witness->document;
    Buffer text = {0};
    put_quoted(&text, document->bytes, (size_t)document->end);
    SAY(&answer->evidence, "  document  %s", buffer_text(&text));
    SAY(&answer->evidence, "  mapping   %s",
        mapping_text(document, witness->variables, witness->mapping, offsets));
    record_add(&answer->details, "document", datum_document(document));
    record_add(&answer->details, "mapping",
               datum_mapping(witness->variables, document, witness->mapping, offsets));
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
    record_add(&answer.details, "only_in", datum_text(side));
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
    for (SpannerClass which = 0; which < CLASS_COUNT; which++) {
        if (text_equal(name, class_name(which)))
            return which;
        PUSH(names, class_name(which));
    }
    const char *guess = did_you_mean(name, &names);
    fail_at(lexer_since(lexer, begin), "unknown class `%s`%s", name,
            *guess != '\0' ? guess : "\n`help classes` lists them");
}

/* People get the two ends of a long path, and programs all of it. */
static void add_path(Answer *answer, const Names *path) {
    enum { ENDS = 8 };
    for (size_t i = 0; i < path->count; i++)
        if (i < ENDS || i + ENDS >= path->count)
            SAY(&answer->evidence, "  %s", path->at[i]);
        else if (i == ENDS)
            SAY(&answer->evidence, "  … %zu more", path->count - 2 * (size_t)ENDS);
    if (path->count > 0)
        record_add(&answer->details, "path", datum_texts(path));
}

Answer class_answer(const Spanner *spanner, SpannerClass which, Offsets offsets) {
    const Verdict verdict = class_verdict(spanner, which);
    Answer answer = {.yes = verdict.holds};
    if (verdict.reason != NULL)
        SAY(&answer.evidence, "%s", verdict.reason);
    if (verdict.witness != NULL)
        answer_add_witness(&answer, verdict.witness, offsets);
    if (!verdict.holds)
        record_add(&answer.details, "reason", datum_text(verdict.reason));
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
    const SpannerClass which = parse_class_name(&call->lexer);
    return class_answer(call_spanner(call), which, call_offsets(call));
}
