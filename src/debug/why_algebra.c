/* Why an operator of the algebra (section 4.2 of the paper) has no mapping: either an operand has
 * none that could contribute, and we explain that, or the operator itself drops what they have.
 *
 * `anywhere` round an operator is moved inside it first. If anywhere(E) has no mapping then neither
 * has anywhere(join(E, F)), and the first is what the user can mend. */
#include "debug/reasons.h"

#include "analysis/witness.h"
#include "automaton/thompson.h"
#include "text/spelling.h"

enum { WIDEST_OPERAND = 50 };

static const Spanner *searching_rules(const Spanner *spanner) {
    Rules rules = {0};
    EACH (rule, spanner->rules) {
        Rule *wider = duplicate(*rule, 1, sizeof **rule);
        wider->root = node_anywhere(wider->root);
        PUSH(rules, wider);
    }
    return spanner_of_rules(rules);
}

const Spanner *spanner_searching(const Spanner *spanner) {
    if (spanner->kind == KIND_RULES)
        return searching_rules(spanner);
    if (spanner->kind == KIND_FORMULA)
        return spanner_of_formula(node_anywhere(spanner->formula));
    const Node *embedded = node_new((Node){
        .kind = NODE_EMBEDDED, .automaton = sequential_automaton(spanner_compiled(spanner))});
    Spanner *result = spanner_of_automaton(thompson(node_anywhere(embedded), NULL));
    if (spanner->derivation != NULL) {
        Derivation *derivation = NEW(Derivation);
        derivation->operation = OPERATOR_ANYWHERE;
        PUSH(derivation->operands, spanner);
        result->derivation = derivation;
    }
    return result;
}

const Derivation *explained_derivation(const Spanner *spanner) {
    const Derivation *derivation = spanner->derivation;
    if (derivation == NULL || derivation->operation != OPERATOR_ANYWHERE)
        return derivation;
    const Derivation *inner = explained_derivation(derivation->operands.at[0]);
    if (inner == NULL)
        return NULL;
    Derivation *moved = NEW(Derivation);
    *moved = (Derivation){.operation = inner->operation, .operand_texts = inner->operand_texts};
    EACH (operand, inner->operands)
        PUSH(moved->operands, spanner_searching(*operand));
    return moved;
}

/* The subject of a sentence. */
static const char *operand_text(const Derivation *derivation, size_t which) {
    return textf("operand %zu of %s,  %s ,", which + 1, operator_name(derivation->operation),
                 abbreviated(derivation->operand_texts.at[which], WIDEST_OPERAND));
}

static void blame_operand(const Derivation *derivation, size_t which, const Question *question,
                          Report *report) {
    SAY(report, "%s has no such mapping:", operand_text(derivation, which));
    append_explanation(report, derivation->operands.at[which], question);
}

static const char *text_of(const Spanner *spanner, const Question *question, const Span *mapping) {
    return mapping_text(question->text, spanner->variables, mapping, question->offsets);
}

static bool another_operand_has(const Derivation *join, size_t which, const char *name) {
    for (size_t other = 0; other < join->operands.count; other++)
        if (other != which && variables_find(join->operands.at[other]->variables, name) != NO_VAR)
            return true;
    return false;
}

/* What one operand of a join must answer. A span that another operand could supply is not demanded
 * of this one, unless all its mappings assign that variable. */
static const Question *share_of(const Derivation *join, size_t which, const Question *question) {
    const Spanner *operand = join->operands.at[which];
    const Assignment *assignments = variable_assignments(spanner_compiled(operand));
    Variables optional = {0};
    for (Var var = 0; var < variables_count(operand->variables); var++) {
        const char *name = variable_name(operand->variables, var);
        if (assignments[var] != ASSIGNED_ALWAYS && another_operand_has(join, which, name))
            variables_add(&optional, name);
    }
    return question_narrowed(question, operand->variables, &optional);
}

static void explain_join(const Derivation *join, const Question *question, Report *report) {
    Report examples = {0};
    for (size_t i = 0; i < join->operands.count; i++) {
        const Question *share = share_of(join, i, question);
        const Span *mapping = find_mapping(join->operands.at[i], share);
        if (mapping == NULL) {
            blame_operand(join, i, share, report);
            return;
        }
        SAY(&examples, "  %s gives %s", operand_text(join, i),
            text_of(join->operands.at[i], share, mapping));
    }
    SAY(report, "each operand of the join has mappings, but none on the same text are compatible "
                "and give this; for example:");
    report_append(report, &examples);
}

/* For minus, maximal, longest and project, which only keep or cut the first operand's mappings. */
static void explain_filter(const Derivation *derivation, const Question *question, Report *report) {
    const Spanner *source = derivation->operands.at[0];
    const Question *asked = question_narrowed(question, source->variables, NULL);
    const Span *mapping = find_mapping(source, asked);
    if (mapping == NULL) {
        blame_operand(derivation, 0, asked, report);
        return;
    }
    SAY(report, "%s has %s", operand_text(derivation, 0), text_of(source, asked, mapping));
    if (derivation->operation == OPERATOR_MINUS)
        SAY(report, "but %s has it too, so the difference drops it", operand_text(derivation, 1));
    else if (derivation->operation == OPERATOR_MAXIMAL)
        SAY(report,
            "but another of its mappings extends that with more variables, so maximal drops it");
    else if (derivation->operation == OPERATOR_LONGEST)
        SAY(report,
            "but another of its mappings has spans that contain those, so longest drops it");
}

static void explain_union(const Derivation *derivation, const Question *question, Report *report) {
    const size_t count = derivation->operands.count;
    for (size_t i = 0; i < MIN(count, MOST_ALTERNATIVES); i++)
        blame_operand(derivation, i, question, report);
    if (count > MOST_ALTERNATIVES)
        SAY(report, "… and the other %zu fail too", count - MOST_ALTERNATIVES);
}

void explain_operator(const Derivation *derivation, const Question *question, Report *report) {
    if (derivation->operation == OPERATOR_JOIN)
        explain_join(derivation, question, report);
    else if (derivation->operation == OPERATOR_UNION)
        explain_union(derivation, question, report);
    else
        explain_filter(derivation, question, report);
}
