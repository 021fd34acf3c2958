/* Rules and the algebra are explained through their parts, down to the runs of one automaton. */
#include "debug/why.h"

#include "analysis/witness.h"
#include "automaton/thompson.h"
#include "automaton/valid.h"
#include "debug/walker.h"
#include "engine/engine.h"
#include "syntax/printer.h"
#include "text/spelling.h"

enum { MOST_ALTERNATIVES = 4, MOST_EXAMPLES = 500 };

Demand *question_demands(const Question *question, const Variables *variables) {
    Demand *demands = NEW_ARRAY(Demand, variables_count(variables));
    for (Var var = 0; var < variables_count(variables); var++) {
        const Var named = variables_find(&question->named, variable_name(variables, var));
        if (named != NO_VAR)
            demands[var] = question->demands.at[named];
        else if (question->exact)
            demands[var] = (Demand){DEMAND_UNASSIGNED, UNASSIGNED};
    }
    return demands;
}

const char *question_stranger(const Question *question, const Variables *variables) {
    for (Var var = 0; var < question->demands.count; var++)
        if (question->demands.at[var].kind == DEMAND_SPAN &&
            variables_find(variables, variable_name(&question->named, var)) == NO_VAR)
            return variable_name(&question->named, var);
    return NULL;
}

const Span *find_mapping(const Spanner *spanner, const Question *question) {
    if (question_stranger(question, spanner->variables) != NULL)
        return NULL;
    const Subject subject = {.product = sequential_automaton(spanner_compiled(spanner)),
                             .text = question->text};
    Walker *walker = walker_new(&subject, question_demands(question, spanner->variables));
    return walker_can_accept(walker, walker_start(walker)) ? walker_follow(walker, NULL, NULL)
                                                           : NULL;
}

/* The question without its demands for spans on variables that are not in `kept`, or are in
 * `dropped` unless that is NULL. */
static Question *narrowed(const Question *question, const Variables *kept,
                          const Variables *dropped) {
    Question *part = NEW(Question);
    *part = (Question){.text = question->text, .offsets = question->offsets};
    for (Var var = 0; var < question->demands.count; var++) {
        const char *name = variable_name(&question->named, var);
        if (question->demands.at[var].kind == DEMAND_SPAN &&
            (variables_find(kept, name) == NO_VAR ||
             (dropped != NULL && variables_find(dropped, name) != NO_VAR)))
            continue;
        variables_add(&part->named, name);
        PUSH(part->demands, question->demands.at[var]);
    }
    return part;
}

static void append_explanation(Report *report, const Spanner *spanner, const Question *question) {
    const Explanation inner = explain(spanner, question);
    for (size_t i = 0; i < inner.report.count; i++)
        PUSH(*report, inner.report.at[i]);
}

static const char *text_of(const Spanner *spanner, const Question *question, const Span *mapping) {
    return mapping_text(question->text, spanner->variables, mapping, question->offsets);
}

static bool meets(const Span *mapping, const Demand *demands, uint32_t count) {
    for (Var var = 0; var < count; var++)
        if (demands[var].kind != DEMAND_NOTHING && (mapping[var].start != demands[var].span.start ||
                                                    mapping[var].end != demands[var].span.end))
            return false;
    return true;
}

/* Of the first spans that `before` allows a variable, the one that `body` reads furthest into. */
static Span nearest_span(const Spanner *before, Var var, const Node *body, const Question *question,
                         Span span) {
    Cursor *cursor =
        engine_open_if_fast(spanner_compiled(before), false, (Input){.text = question->text});
    const Demand *demands = question_demands(question, before->variables);
    Sweep *sweep = sweep_new(sequential_automaton(compact_automaton(body)),
                             text_part(question->text, span), FORWARD);
    Pos furthest = sweep_furthest(sweep);
    const Row *row;
    for (size_t i = 0; cursor != NULL && i < MOST_EXAMPLES && (row = cursor->next(cursor)) != NULL;
         i++) {
        const Span other = row->mapping[var];
        if (!span_is_assigned(other) ||
            !meets(row->mapping, demands, variables_count(before->variables)))
            continue;
        sweep_set_text(sweep, text_part(question->text, other));
        if (sweep_furthest(sweep) > furthest ||
            (span.start == span.end && sweep_furthest(sweep) == furthest))
            span = other;
        furthest = MAX(furthest, sweep_furthest(sweep));
    }
    return span;
}

/* The conjunct fails although all before it hold, with `span` for example. */
static void explain_conjunct(const Conjunct *conjunct, Span span, const Question *question,
                             Report *report) {
    SAY(report, "the conjunct  %s: %s  fails", conjunct->variable,
        abbreviated(rule_body_text(conjunct->body), 60));
    if (!span_is_assigned(span))
        return;
    const Spanner *body = spanner_of_formula(conjunct->body);
    const Question on_span = {.text = text_part(question->text, span),
                              .offsets = question->offsets};
    if (!automaton_has(spanner_compiled(body), LABEL_ASSERT) &&
        find_mapping(body, &on_span) == NULL) {
        SAY(report,
            "for example on %s = %s, which the rule allows up to there; as a document of its own:",
            conjunct->variable, span_text(question->text, span, question->offsets, 40));
        append_explanation(report, body, &on_span);
        return;
    }
    const Spanner *own = spanner_of_formula(
        node_anywhere(node_capture(conjunct->variable, conjunct->body, conjunct->range)));
    Question *inside = narrowed(question, own->variables, NULL);
    const Var var = variables_add(&inside->named, conjunct->variable);
    if (var == inside->demands.count)
        PUSH(inside->demands, {0});
    inside->demands.at[var] = (Demand){DEMAND_SPAN, span};
    const char *example = span_text(question->text, span, question->offsets, 40);
    const Span *alone = find_mapping(own, inside);
    if (alone != NULL) {
        SAY(report, "on its own it allows %s, but nothing that agrees with the conjuncts before it",
            text_of(own, inside, alone));
        return;
    }
    SAY(report, "for example on %s = %s, which the rule allows up to there:", conjunct->variable,
        example);
    append_explanation(report, own, inside);
}

/* Adds the conjuncts one by one, from the root down, until no mapping is left. */
static void explain_rule(const Rule *rule, const Question *question, Report *report) {
    const RuleGraph *graph = rule_graph(rule);
    VEC(Conjunct) ordered = {0};
    for (size_t i = 1; i < graph->components.count; i++)
        for (size_t k = 0; k < graph->components.at[i].count; k++) {
            const Ids *own = &graph->conjuncts[graph->components.at[i].at[k]];
            for (size_t n = 0; n < own->count; n++)
                PUSH(ordered, rule->conjuncts.at[own->at[n]]);
        }
    const Spanner *before = NULL;
    const Question *asked_before = NULL;
    const Span *allowed = NULL;
    for (size_t count = 0; count <= ordered.count; count++) {
        Rules prefix = {0};
        PUSH(prefix, duplicate(&(Rule){rule->root, {ordered.at, count, count}}, 1, sizeof(Rule)));
        const Spanner *part =
            count == 0 ? spanner_of_formula(rule->root) : spanner_of_rules(prefix);
        Variables later = {0};
        for (size_t i = count; i < ordered.count; i++)
            node_variables(ordered.at[i].body, &later);
        const Question *asked = narrowed(question, part->variables, &later);
        const Span *mapping = find_mapping(part, asked);
        if (mapping == NULL && before == NULL) {
            SAY(report, "the first formula,  %s , fails on the document:",
                abbreviated(rule_body_text(rule->root), 60));
            append_explanation(report, part, asked);
            return;
        }
        if (mapping == NULL) {
            const Conjunct *conjunct = &ordered.at[count - 1];
            const Var var = variables_find(before->variables, conjunct->variable);
            Span span = var == NO_VAR ? UNASSIGNED : allowed[var];
            if (span_is_assigned(span))
                span = nearest_span(before, var, conjunct->body, asked_before, span);
            explain_conjunct(conjunct, span, question, report);
            return;
        }
        before = part;
        asked_before = asked;
        allowed = mapping;
    }
    const char *stranger = question_stranger(question, before->variables);
    SAY(report, "%s is never instantiated: no formula that applies names it",
        stranger != NULL ? stranger : "a variable");
}

static void explain_rules(const Spanner *spanner, const Question *question, Report *report) {
    for (size_t i = 0; i < MIN(spanner->rules.count, MOST_ALTERNATIVES); i++) {
        if (spanner->rules.count > 1)
            SAY(report, "rule %zu of %zu:", i + 1, spanner->rules.count);
        explain_rule(spanner->rules.at[i], question, report);
    }
    if (spanner->rules.count > MOST_ALTERNATIVES)
        SAY(report, "… and the other %zu fail too", spanner->rules.count - MOST_ALTERNATIVES);
}

static const char *operand_text(const Derivation *derivation, size_t which) {
    return textf("operand %zu of %s,  %s ,", which + 1, operator_name(derivation->operation),
                 abbreviated(derivation->operand_texts.at[which], 50));
}

/* A variable that another operand has too need not come from this one, unless it always does. */
static const Question *share_of(const Derivation *join, size_t which, const Question *question) {
    const Spanner *operand = join->operands.at[which];
    const Assignment *assignments = variable_assignments(spanner_compiled(operand));
    Variables optional = {0};
    for (Var var = 0; var < variables_count(operand->variables); var++)
        for (size_t other = 0; other < join->operands.count && assignments[var] != ASSIGNED_ALWAYS;
             other++)
            if (other != which && variables_find(join->operands.at[other]->variables,
                                                 variable_name(operand->variables, var)) != NO_VAR)
                variables_add(&optional, variable_name(operand->variables, var));
    return narrowed(question, operand->variables, &optional);
}

static void explain_join(const Derivation *join, const Question *question, Report *report) {
    Names examples = {0};
    for (size_t i = 0; i < join->operands.count; i++) {
        const Question *share = share_of(join, i, question);
        const Span *mapping = find_mapping(join->operands.at[i], share);
        if (mapping == NULL) {
            SAY(report, "%s has no such mapping:", operand_text(join, i));
            append_explanation(report, join->operands.at[i], share);
            return;
        }
        PUSH(examples, textf("  %s gives %s", operand_text(join, i),
                             text_of(join->operands.at[i], share, mapping)));
    }
    SAY(report, "each operand of the join has mappings, but none on the same text are compatible "
                "and give this; for example:");
    for (size_t i = 0; i < examples.count; i++)
        SAY(report, "%s", examples.at[i]);
}

/* For minus, maximal, longest and project, which only keep or cut the first operand's mappings. */
static void explain_filter(const Derivation *derivation, const Question *question, Report *report) {
    const Spanner *source = derivation->operands.at[0];
    const Question *asked = narrowed(question, source->variables, NULL);
    const Span *mapping = find_mapping(source, asked);
    if (mapping == NULL) {
        SAY(report, "%s has no such mapping:", operand_text(derivation, 0));
        append_explanation(report, source, asked);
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
    for (size_t i = 0; i < MIN(derivation->operands.count, MOST_ALTERNATIVES); i++) {
        SAY(report, "%s has no such mapping:", operand_text(derivation, i));
        append_explanation(report, derivation->operands.at[i], question);
    }
    if (derivation->operands.count > MOST_ALTERNATIVES)
        SAY(report, "… and the other %zu fail too", derivation->operands.count - MOST_ALTERNATIVES);
}

/* anywhere(E), still with the parts that explain E. */
static const Spanner *searched(const Spanner *spanner) {
    Rules rules = {0};
    EACH (rule, spanner->rules) {
        Rule *wider = duplicate(*rule, 1, sizeof **rule);
        wider->root = node_anywhere(wider->root);
        PUSH(rules, wider);
    }
    if (spanner->kind == KIND_RULES)
        return spanner_of_rules(rules);
    if (spanner->kind == KIND_FORMULA)
        return spanner_of_formula(node_anywhere(spanner->formula));
    const Node *embedded = node_new(
        (Node){.kind = NODE_EMBEDDED, .automaton = sequential_automaton(spanner->automaton)});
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
        PUSH(moved->operands, searched(*operand));
    return moved;
}

/* False if the spanner has no parts to explain it by. */
static bool explain_parts(const Spanner *spanner, const Question *question, Report *report) {
    while (spanner->derivation != NULL && explained_derivation(spanner) == NULL) {
        const Spanner *inner = spanner->derivation->operands.at[0];
        if (inner->derivation != NULL) /* anywhere(anywhere(E)) */
            spanner = inner;
        else
            spanner = searched(inner);
    }
    const Derivation *derivation = explained_derivation(spanner);
    if (spanner->kind == KIND_RULES)
        explain_rules(spanner, question, report);
    else if (derivation == NULL)
        return false;
    else if (derivation->operation == OPERATOR_JOIN)
        explain_join(derivation, question, report);
    else if (derivation->operation == OPERATOR_UNION)
        explain_union(derivation, question, report);
    else
        explain_filter(derivation, question, report);
    return true;
}

Explanation explain(const Spanner *spanner, const Question *question) {
    const Subject *subject = subject_new(spanner, question->text, question->offsets);
    const Demand *demands = question_demands(question, subject->product->variables);
    Sweep *forward = sweep_new(subject->product, question->text, FORWARD);
    sweep_demand(forward, demands);
    Explanation result = {.furthest = sweep_furthest(forward)};
    const char *stranger = question_stranger(question, spanner->variables);
    const Names known = variables_names(spanner->variables);
    if (stranger != NULL)
        SAY(&result.report, "the spanner has no variable %s%s", stranger,
            did_you_mean(stranger, &known));
    else if (sweep_accepts(forward))
        result.mapping = report_accepting_run(subject, demands, &result.report);
    else if (!explain_parts(spanner, question, &result.report))
        report_failure(subject, forward, demands, &result.report);
    return result;
}
