#include "command/questions.h"

#include "analysis/mistakes.h"
#include "analysis/readable.h"
#include "automaton/classical.h"
#include "command/differing_lines.h"
#include "debug/subject.h"
#include "session/evaluate.h"
#include "session/over_alphabet.h"
#include "text/spelling.h"

#include <string.h>

void answer_add_witness(Answer *answer, const Witness *witness, Offsets offsets) {
    const Text *document = witness->document;
    Buffer text = {0};
    put_quoted(&text, document->bytes, (size_t)document->end);
    if (variables_count(witness->variables) == 0) {
        SAY(&answer->evidence, "  word  %s", buffer_text(&text));
    } else {
        SAY(&answer->evidence, "  document  %s", buffer_text(&text));
        SAY(&answer->evidence, "  mapping   %s",
            mapping_text(document, witness->variables, witness->mapping, offsets));
    }
    record_add(&answer->details, "document", datum_document(document));
    record_add(&answer->details, "mapping",
               datum_mapping(witness->variables, document, witness->mapping, offsets));
    if (witness->other == NULL)
        return;
    SAY(&answer->evidence, "  other     %s",
        mapping_text(document, witness->variables, witness->other, offsets));
    record_add(&answer->details, "other",
               datum_mapping(witness->variables, document, witness->other, offsets));
}

/* What a witness is wanted for. */
typedef struct {
    const Automaton *left, *right; /* `right` is NULL if any mapping of `left` will do */
    bool both_ways;
} Goal;

static const Witness *search_within(const CharSet *letters, void *data) {
    const Goal *goal = data;
    const Automaton *left = automaton_within(goal->left, letters);
    if (goal->right == NULL)
        return satisfying_witness(left);
    return difference_witness(left, automaton_within(goal->right, letters), goal->both_ways);
}

static const Witness *find_witness(Goal goal) {
    return readable_witness(search_within(charset_all(), &goal), charset_all(), search_within,
                            &goal);
}

/* Such a spanner is a regular language, and is spoken of as one. */
static bool just_accepts_words(const Spanner *spanner) {
    return variables_count(spanner->variables) == 0;
}

static bool has_look_or_atomic_group(const Node *node) {
    if (node->kind == NODE_LOOK || node->kind == NODE_ATOMIC)
        return true;
    for (uint32_t i = 0; i < node->count && node->beyond_thompson; i++)
        if (has_look_or_atomic_group(node->children[i]))
            return true;
    return false;
}

/* Whether a formula may act otherwise within a longer text than on a whole document. */
static bool looks_outside(const Spanner *spanner) {
    if (spanner->kind != KIND_FORMULA || !has_look_or_atomic_group(spanner->formula))
        return false;
    Nodes factors = {0};
    node_factors(spanner->formula, &factors);
    return !node_is_anything(factors.at[0]) || !node_is_anything(LAST(factors));
}

Answer ask_sat(Call *call) {
    const Spanner *spanner = call_spanner(call);
    const Witness *witness = find_witness((Goal){.left = compiled_over_alphabet(call, spanner)});
    Answer answer = {.yes = witness != NULL};
    if (witness != NULL) {
        if (just_accepts_words(spanner))
            SAY(&answer.evidence, "it accepts this word, and no shorter one:");
        answer_add_witness(&answer, witness, call_offsets(call));
        return answer;
    }
    if (looks_outside(spanner))
        task_note("that is for whole documents, beyond which a look-around sees nothing; "
                  "`sat anywhere(E)` asks about a match within a longer text");
    if (just_accepts_words(spanner)) {
        SAY(&answer.evidence, "it accepts no word%s", alphabet_remark(call));
    } else {
        const Verdict sequential = class_verdict(spanner, CLASS_SEQUENTIAL);
        SAY(&answer.evidence, "no valid run reaches a final state, on any document%s",
            alphabet_remark(call));
        if (!sequential.holds)
            SAY(&answer.evidence, "%s", sequential.reason);
    }
    const char *cause = structural_cause(spanner);
    if (cause != NULL)
        SAY(&answer.evidence, "%s", cause);
    return answer;
}

static const char *agreement_text(bool of_words, bool both_ways, const char *over) {
    if (of_words && both_ways)
        return textf("they accept the same words%s", over);
    if (of_words)
        return textf("the right accepts every word%s that the left does", over);
    if (both_ways)
        return textf("they have the same mappings on every document%s", over);
    return textf("on every document%s, each mapping of the left is one of the right", over);
}

static Answer compare(Call *call, bool both_ways) {
    const Node *first = call_expression(call);
    if (!lex_accept(&call->lexer, ","))
        lex_fail_expected(&call->lexer, "a comma and a second expression");
    const Spanner *right = call_spanner(call);
    const Spanner *left = evaluate(call, first);
    const Witness *witness = find_witness(
        (Goal){compiled_over_alphabet(call, left), compiled_over_alphabet(call, right), both_ways});
    const bool of_words = just_accepts_words(left) && just_accepts_words(right);
    Answer answer = {.yes = witness == NULL};
    if (witness == NULL) {
        SAY(&answer.evidence, "%s", agreement_text(of_words, both_ways, alphabet_remark(call)));
        if (looks_outside(left) || looks_outside(right))
            task_note("that is for whole documents; within a longer text, look-around and atomic "
                      "groups see more. Compare anywhere(…) or first(…) of both for that");
        return answer;
    }
    const Text *document = witness->document;
    if (left->searches && right->searches && memchr(document->bytes, '\n', document->end) != NULL)
        task_note("this document has a newline; after `set alphabet [^\\n]` only lines count");
    const char *side = witness->in_right ? "right" : "left";
    if (of_words)
        SAY(&answer.evidence, "only the %s accepts this word, a shortest such:", side);
    else
        SAY(&answer.evidence, "only the %s has this mapping, on a shortest such document:", side);
    answer_add_witness(&answer, witness, call_offsets(call));
    record_add(&answer.details, "only_in", datum_text(side));
    answer_add_differing_lines(&answer, call, left, right, both_ways);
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

Answer verdict_answer(Verdict verdict, Offsets offsets) {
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

typedef struct {
    const Spanner *spanner;
    SpannerClass which;
    Verdict latest;
} ClassInquiry;

static const Witness *judge_within(const CharSet *letters, void *data) {
    ClassInquiry *inquiry = data;
    inquiry->latest = class_verdict_over(inquiry->spanner, inquiry->which, letters);
    return inquiry->latest.witness;
}

Answer ask_is(Call *call) {
    const SpannerClass which = parse_class_name(&call->lexer);
    const CharSet *letters = call_alphabet(call);
    ClassInquiry inquiry = {.spanner = call_spanner(call), .which = which};
    Verdict verdict = class_verdict_over(inquiry.spanner, which, letters);
    if (readable_witness(verdict.witness, letters, judge_within, &inquiry) != verdict.witness)
        verdict = inquiry.latest;
    if (which == CLASS_COMPLETE && !verdict.holds && charset_is_all(letters) &&
        call->session->interactive)
        call_hint(call, "the alphabet is all of Unicode; choose another as in set alphabet \"ab\"");
    return verdict_answer(verdict, call_offsets(call));
}
