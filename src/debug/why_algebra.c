/* Why an operator of the algebra (section 4.2 of the paper) has no mapping: either an operand has
 * none that could contribute, and we explain that, or the operator itself drops what they have.
 *
 * `anywhere` round an operator is moved inside it first. If anywhere(E) has no mapping then neither
 * has anywhere(join(E, F)), and the first is what the user can mend. */
#include "debug/reasons.h"

#include "analysis/witness.h"
#include "automaton/thompson.h"
#include "engine/engine.h"
#include "text/spelling.h"

enum { WIDEST_OPERAND = 50 };
/* How many mappings are looked through for one that beats another, and then for a better one. */
enum { MOST_RIVALS = 2000000, MOST_RIVALS_AFTER_A_WINNER = 10000 };

const Spanner *spanner_searching(const Spanner *spanner) {
    if (spanner->kind == KIND_RULES)
        return spanner_of_rules(rules_anywhere(&spanner->rules, NULL));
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
    *moved = (Derivation){.operation = inner->operation,
                          .operand_texts = inner->operand_texts,
                          .variables = inner->variables,
                          .where = inner->where};
    EACH (operand, inner->operands)
        PUSH(moved->operands, spanner_searching(*operand));
    return moved;
}

/* ---- What all operators say ---- */

/* The subject of a sentence. */
static const char *operand_text(const Derivation *derivation, size_t which) {
    return textf("operand %zu of %s,  %s ,", which + 1, operator_name(derivation->operation),
                 abbreviated(derivation->operand_texts.at[which], WIDEST_OPERAND));
}

static void blame_operand(const Derivation *derivation, size_t which, const Question *question,
                          Report *report) {
    bool of_words = true;
    EACH (operand, derivation->operands)
        if (variables_count((*operand)->variables) > 0)
            of_words = false;
    SAY(report, "%s %s:", operand_text(derivation, which),
        of_words ? "rejects this word" : "has no such mapping");
    append_explanation(report, derivation->operands.at[which], question);
}

static const char *text_of(const Spanner *spanner, const Question *question, const Span *mapping) {
    return mapping_text(question->text, spanner->variables, mapping, question->offsets);
}

/* Carets at the first span of a mapping that the operator drops, and under the operator's name. */
static void point_at(const Derivation *derivation, const Question *question, const Span *mapping,
                     Report *report) {
    Pos first = NO_POS;
    for (Var var = 0; var < variables_count(derivation->operands.at[0]->variables); var++)
        first = MIN(first, mapping[var].start);
    report_cursor(report, question->text, first == NO_POS ? 0 : first);
    report_place(report, derivation->where);
}

/* The question without its demands for spans that an operand may leave to others. `others` holds
 * the variables that can get their span elsewhere. */
static const Question *share_of(const Spanner *operand, const Variables *others,
                                const Question *question) {
    const Assignment *assignments = variable_assignments(spanner_compiled(operand));
    Variables optional = {0};
    for (Var var = 0; var < variables_count(operand->variables); var++) {
        const char *name = variable_name(operand->variables, var);
        if (assignments[var] != ASSIGNED_ALWAYS && variables_find(others, name) != NO_VAR)
            variables_add(&optional, name);
    }
    return question_narrowed(question, operand->variables, &optional);
}

/* ---- Union and join ---- */

static void explain_union(const Derivation *derivation, const Question *question, Report *report) {
    const size_t count = derivation->operands.count;
    for (size_t i = 0; i < MIN(count, MOST_ALTERNATIVES); i++)
        blame_operand(derivation, i, question, report);
    if (count > MOST_ALTERNATIVES)
        SAY(report, "… and the other %zu fail too", count - MOST_ALTERNATIVES);
}

static const Variables *variables_of_the_others(const Derivation *join, size_t which) {
    Variables *variables = NEW(Variables);
    for (size_t other = 0; other < join->operands.count; other++)
        if (other != which)
            variables_add_all(variables, join->operands.at[other]->variables);
    return variables;
}

static bool same_span(Span left, Span right) {
    return left.start == right.start && left.end == right.end;
}

/* A variable to which two of the mappings, one for each operand, give different spans; or NULL. */
static const char *clashing_variable(const Derivation *join, const Span *const *mappings) {
    Variables assigned = {0};
    VEC(Span) spans = {0};
    for (size_t i = 0; i < join->operands.count; i++) {
        const Variables *variables = join->operands.at[i]->variables;
        for (Var var = 0; var < variables_count(variables); var++) {
            if (!span_is_assigned(mappings[i][var]))
                continue;
            const Var known = variables_add(&assigned, variable_name(variables, var));
            if (known == spans.count)
                PUSH(spans, mappings[i][var]);
            else if (!same_span(spans.at[known], mappings[i][var]))
                return variable_name(variables, var);
        }
    }
    return NULL;
}

static void explain_join(const Derivation *join, const Question *question, Report *report) {
    const Span **examples = NEW_ARRAY(const Span *, join->operands.count);
    for (size_t i = 0; i < join->operands.count; i++) {
        const Spanner *operand = join->operands.at[i];
        const Question *share = share_of(operand, variables_of_the_others(join, i), question);
        examples[i] = find_mapping(operand, share);
        if (examples[i] == NULL) {
            blame_operand(join, i, share, report);
            return;
        }
    }
    SAY(report, "each operand of the join has mappings, but none on the same text are compatible "
                "and give this; for example:");
    for (size_t i = 0; i < join->operands.count; i++)
        SAY(report, "  %s gives %s", operand_text(join, i),
            text_of(join->operands.at[i], question, examples[i]));
    const char *clash = clashing_variable(join, examples);
    if (clash != NULL)
        SAY(report, "these differ on %s", clash);
    point_at(join, question, examples[0], report);
}

/* ---- Filters ---- */

bool operator_filters(Operator operation) {
    return operation == OPERATOR_PROJECT || operation == OPERATOR_MINUS ||
           operation == OPERATOR_MAXIMAL || operation == OPERATOR_LONGEST;
}

/* Whether a rival's span for one variable is as good as a mapping's own. */
static bool holds_its_own(Operator operation, Span rival, Span own) {
    if (operation == OPERATOR_MAXIMAL)
        return !span_is_assigned(own) || same_span(rival, own);
    if (!span_is_assigned(own) || !span_is_assigned(rival))
        return same_span(rival, own);
    return rival.start <= own.start && own.end <= rival.end;
}

static bool beats(Operator operation, const Variables *variables, const Span *rival,
                  const Span *mapping) {
    bool differs = false;
    for (Var var = 0; var < variables_count(variables); var++) {
        if (!holds_its_own(operation, rival[var], mapping[var]))
            return false;
        if (!same_span(rival[var], mapping[var]))
            differs = true;
    }
    return differs;
}

/* A mapping of the operand for whose sake `maximal` or `longest` drops another; NULL if the search
 * takes too long. To beat is transitive, so whatever beats a winner is a better one. */
static const Span *find_winner(const Derivation *derivation, const Text *text, const Span *loser) {
    const Spanner *operand = derivation->operands.at[0];
    const uint32_t count = variables_count(operand->variables);
    Span *best = duplicate(loser, count, sizeof(Span));
    bool found = false;
    const Scratch scratch = scratch_begin();
    Cursor *cursor = engine_open_if_fast(spanner_compiled(operand), false, (Input){.text = text});
    for (size_t left = MOST_RIVALS; cursor != NULL && left > 0; left--) {
        const Row *row = cursor->next(cursor);
        if (row == NULL)
            break;
        if (!beats(derivation->operation, operand->variables, row->mapping.spans, best))
            continue;
        for (Var var = 0; var < count; var++)
            best[var] = row->mapping.spans[var];
        if (!found)
            left = MOST_RIVALS_AFTER_A_WINNER;
        found = true;
    }
    scratch_end(scratch);
    return found ? best : NULL;
}

static void tell_of_winner(const Derivation *derivation, const Question *question,
                           const Span *loser, Report *report) {
    if (derivation->operation == OPERATOR_MAXIMAL)
        SAY(report,
            "but another of its mappings extends that with more variables, so maximal drops it");
    else
        SAY(report,
            "but another of its mappings has spans that contain those, so longest drops it");
    const Span *winner = find_winner(derivation, question->text, loser);
    if (winner != NULL)
        SAY(report, "the other is %s", text_of(derivation->operands.at[0], question, winner));
}

/* The whole has no mapping that meets the demands, so any of the operand's that does is dropped. A
 * projection drops none. */
static void explain_filter(const Derivation *derivation, const Question *question, Report *report) {
    const Spanner *operand = derivation->operands.at[0];
    const Span *mapping = find_mapping(operand, question);
    if (mapping == NULL) {
        blame_operand(derivation, 0, question, report);
        return;
    }
    INVARIANT(derivation->operation != OPERATOR_PROJECT);
    if (derivation->operation == OPERATOR_MINUS && variables_count(operand->variables) == 0) {
        SAY(report, "%s accepts this word", operand_text(derivation, 0));
        SAY(report, "but %s accepts it too, so the difference drops it",
            operand_text(derivation, 1));
        point_at(derivation, question, mapping, report);
        return;
    }
    SAY(report, "%s has %s", operand_text(derivation, 0), text_of(operand, question, mapping));
    if (derivation->operation == OPERATOR_MINUS)
        SAY(report, "but %s has it too, so the difference drops it", operand_text(derivation, 1));
    else
        tell_of_winner(derivation, question, mapping, report);
    point_at(derivation, question, mapping, report);
}

/* ---- Renaming and completing ---- */

/* If the operand has the new name too, a demand on it is one on either of two variables. No
 * question can say that, and then we give up. */
static bool explain_rename(const Derivation *rename, const Question *question, Report *report) {
    const Variables *variables = rename->operands.at[0]->variables;
    const char *old_name = rename->variables.at[0];
    const char *new_name = rename->variables.at[1];
    const bool renames =
        variables_find(variables, old_name) != NO_VAR && !text_equal(old_name, new_name);
    const bool asks_new = renames && variables_find(&question->named, new_name) != NO_VAR;
    if (asks_new && variables_find(variables, new_name) != NO_VAR)
        return false;
    Question before = question_blank(question);
    for (Var var = 0; var < question->demands.count; var++) {
        const char *name = variable_name(&question->named, var);
        question_demand(&before, asks_new && text_equal(name, new_name) ? old_name : name,
                        question->demands.at[var]);
    }
    if (asks_new)
        SAY(report, "inside rename, %s is called %s", new_name, old_name);
    blame_operand(rename, 0, &before, report);
    return true;
}

static bool explain_total(const Derivation *total, const Question *question, Report *report) {
    for (Var var = 0; var < question->demands.count; var++)
        if (question->demands.at[var].kind == DEMAND_UNASSIGNED) {
            SAY(report, "total assigns every variable, so %s cannot be unassigned",
                variable_name(&question->named, var));
            report_place(report, total->where);
            return true;
        }
    const Spanner *operand = total->operands.at[0];
    const Question *share = share_of(operand, operand->variables, question);
    if (find_mapping(operand, share) != NULL)
        return false;
    blame_operand(total, 0, share, report);
    return true;
}

bool explain_operator(const Derivation *derivation, const Question *question, Report *report) {
    const Operator operation = derivation->operation;
    if (operation == OPERATOR_RENAME)
        return explain_rename(derivation, question, report);
    if (operation == OPERATOR_TOTAL)
        return explain_total(derivation, question, report);
    if (operation == OPERATOR_JOIN)
        explain_join(derivation, question, report);
    else if (operation == OPERATOR_UNION)
        explain_union(derivation, question, report);
    else if (operator_filters(operation))
        explain_filter(derivation, question, report);
    else
        return false;
    return true;
}
