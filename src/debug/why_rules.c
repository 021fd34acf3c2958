/* Why a rule has no mapping.
 *
 * A rule is a first formula and conjuncts `x: F`, each of which constrains the span of a variable
 * (section 3.3 of the paper). We start with the first formula alone, and add the conjuncts one by
 * one, parents before their children, until no mapping is left. The conjunct that was added last is
 * to blame, and a mapping from just before gives a span on which to show why.
 *
 * For rule(x y & x: "a" & y: "c") on ab, the formula `x y` has mappings, and so has `x y & x: "a"`,
 * with y = "b". With `y: "c"` there is none, so we explain why "c" does not match "b". */
#include "debug/reasons.h"

#include "automaton/thompson.h"
#include "engine/engine.h"
#include "syntax/printer.h"
#include "text/spelling.h"

/* How many mappings are tried in search of the most telling span. */
enum { MOST_EXAMPLES = 500 };

typedef VEC(Conjunct) Conjuncts;

/* A rule up to some conjunct. */
typedef struct {
    const Spanner *spanner;
    const Question *question; /* without the spans that later conjuncts could assign */
    const Span *mapping;      /* one that answers it, or NULL */
} Prefix;

/* Those that can apply. The first component of the graph is the document, which has none. */
static Conjuncts conjuncts_from_the_root(const Rule *rule) {
    const RuleGraph *graph = rule_graph(rule);
    Conjuncts ordered = {0};
    for (size_t i = 1; i < graph->components.count; i++)
        EACH (var, graph->components.at[i])
            EACH (index, graph->conjuncts[*var])
                PUSH(ordered, rule->conjuncts.at[*index]);
    return ordered;
}

static const Spanner *rule_up_to(const Node *root, const Conjuncts *ordered, size_t count) {
    if (count == 0)
        return spanner_of_formula(root);
    Rule *rule = NEW(Rule);
    rule->root = root;
    for (size_t i = 0; i < count; i++)
        PUSH(rule->conjuncts, ordered->at[i]);
    Rules rules = {0};
    PUSH(rules, rule);
    return spanner_of_rules(rules);
}

static Prefix prefix_of(const Node *root, const Conjuncts *ordered, size_t count,
                        const Question *question) {
    Variables later = {0};
    for (size_t i = count; i < ordered->count; i++)
        node_variables(ordered->at[i].body, &later);
    Prefix prefix = {.spanner = rule_up_to(root, ordered, count)};
    prefix.question = question_narrowed(question, prefix.spanner->variables, &later);
    prefix.mapping = find_mapping(prefix.spanner, prefix.question);
    return prefix;
}

/* Among the first spans that a prefix allows the conjunct's variable, the one that its body reads
 * furthest into. Of two that are as good, one that is not empty tells more. */
static Span most_telling_span(const Prefix *prefix, const Conjunct *conjunct) {
    const Variables *variables = prefix->spanner->variables;
    const Text *text = prefix->question->text;
    const Var var = variables_find(variables, conjunct->variable);
    if (var == NO_VAR || !span_is_assigned(prefix->mapping[var]))
        return UNASSIGNED;
    Span best = prefix->mapping[var];
    Sweep *sweep = sweep_new(sequential_automaton(compact_automaton(conjunct->body)),
                             text_part(text, best), FORWARD);
    Pos best_length = sweep_furthest(sweep);
    const Demand *demands = question_demands(prefix->question, variables);
    Cursor *cursor =
        engine_open_if_fast(spanner_compiled(prefix->spanner), false, (Input){.text = text});
    for (size_t tried = 0; cursor != NULL && tried < MOST_EXAMPLES; tried++) {
        const Row *row = cursor->next(cursor);
        if (row == NULL)
            break;
        const Span span = row->mapping.spans[var];
        if (!span_is_assigned(span) || !mapping_meets(row->mapping.spans, demands, variables))
            continue;
        sweep_set_text(sweep, text_part(text, span));
        const Pos length = sweep_furthest(sweep);
        if (length > best_length || (length == best_length && best.start == best.end)) {
            best = span;
            best_length = length;
        }
    }
    return best;
}

/* The clearest account takes the span as a document of its own. That is right only for a body
 * that does not look beyond the span, and says something only if the body fails there. */
static bool explain_on_span(const Conjunct *conjunct, Span span, const Question *question,
                            Report *report) {
    const Spanner *body = spanner_of_formula(conjunct->body);
    const Question on_span = {.text = text_part(question->text, span),
                              .offsets = question->offsets};
    if (conjunct->body->beyond_thompson || automaton_has(spanner_compiled(body), LABEL_ASSERT) ||
        find_mapping(body, &on_span) != NULL)
        return false;
    SAY(report,
        "for example on %s = %s, which the rule allows up to there; as a document of its own:",
        conjunct->variable, span_text(question->text, span, question->offsets, USUAL_QUOTE));
    append_explanation(report, body, &on_span);
    return true;
}

/* Otherwise we ask about `.* x{F} .*`, with x at the span. */
static void explain_in_place(const Conjunct *conjunct, Span span, const Question *question,
                             Report *report) {
    const Spanner *alone = spanner_of_formula(
        node_anywhere(node_capture(conjunct->variable, conjunct->body, conjunct->range)));
    Question *inside = question_narrowed(question, alone->variables, NULL);
    question_demand(inside, conjunct->variable, (Demand){DEMAND_SPAN, span});
    const Span *mapping = find_mapping(alone, inside);
    if (mapping != NULL) {
        SAY(report, "on its own it allows %s, but nothing that agrees with the conjuncts before it",
            mapping_text(question->text, alone->variables, mapping, question->offsets));
        report_cursor(report, question->text, span.start);
        return;
    }
    SAY(report, "for example on %s = %s, which the rule allows up to there:", conjunct->variable,
        span_text(question->text, span, question->offsets, USUAL_QUOTE));
    append_explanation(report, alone, inside);
}

/* The conjunct fails, although the prefix before it has a mapping. */
static void explain_conjunct(const Prefix *before, const Conjunct *conjunct,
                             const Question *question, Report *report) {
    SAY(report, "the conjunct  %s: %s  fails", conjunct->variable,
        abbreviated(rule_body_text(conjunct->body), LONG_QUOTE));
    const Span span = most_telling_span(before, conjunct);
    if (!span_is_assigned(span))
        report_place(report, conjunct->range);
    else if (!explain_on_span(conjunct, span, question, report))
        explain_in_place(conjunct, span, question, report);
}

static void explain_rule(const Rule *rule, const Question *question, Report *report) {
    const Conjuncts ordered = conjuncts_from_the_root(rule);
    Prefix before = prefix_of(rule->root, &ordered, 0, question);
    if (before.mapping == NULL) {
        SAY(report, "the first formula,  %s , fails on the %s:",
            abbreviated(rule_body_text(rule->root), LONG_QUOTE), text_noun(question->is_line));
        append_explanation(report, before.spanner, before.question);
        return;
    }
    for (size_t i = 0; i < ordered.count; i++) {
        const Prefix with = prefix_of(rule->root, &ordered, i + 1, question);
        if (with.mapping == NULL) {
            explain_conjunct(&before, &ordered.at[i], question, report);
            return;
        }
        before = with;
    }
    /* All that can apply holds, so a demand is on a variable that only the rest of the rule has. */
    const char *stranger = question_stranger(question, before.spanner->variables);
    SAY(report, "%s is never instantiated: no formula that applies names it",
        stranger != NULL ? stranger : "a variable");
    report_place(report, rule->root->range);
}

void explain_rules(const Spanner *spanner, const Question *question, Report *report) {
    const size_t count = spanner->rules.count;
    for (size_t i = 0; i < MIN(count, MOST_ALTERNATIVES); i++) {
        if (count > 1)
            SAY(report, "rule %zu of %zu:", i + 1, count);
        explain_rule(spanner->rules.at[i], question, report);
    }
    if (count > MOST_ALTERNATIVES)
        SAY(report, "… and the other %zu fail too", count - MOST_ALTERNATIVES);
}
