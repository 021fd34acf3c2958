/* This file only chooses who judges. Formulas and rules are judged by their syntax (convert/),
 * automata by their paths (sequentiality.c, determinism.c), and classes that speak of mappings by a
 * search for a counterexample (witness.c). */
#include "analysis/classes.h"

#include "analysis/ambiguity.h"
#include "analysis/determinism.h"
#include "analysis/minimality.h"
#include "analysis/sequentiality.h"
#include "automaton/classical.h"
#include "convert/irregular.h"
#include "convert/paths.h"
#include "convert/picks.h"
#include "syntax/printer.h"
#include "text/spelling.h"

/* A subformula that is quoted in a reason is cut to this many letters. */
enum { LONGEST_QUOTE = 60 };

const char *class_name(SpannerClass class) {
    static const char *const names[CLASS_COUNT] = {
        [CLASS_FORMULA] = "formula",
        [CLASS_AUTOMATON] = "automaton",
        [CLASS_STACK] = "stack",
        [CLASS_RULES] = "rules",
        [CLASS_FUNCTIONAL] = "functional",
        [CLASS_SEQUENTIAL] = "sequential",
        [CLASS_SPAN_REGEX] = "span_regex",
        [CLASS_HIERARCHICAL] = "hierarchical",
        [CLASS_DETERMINISTIC] = "deterministic",
        [CLASS_COMPLETE] = "complete",
        [CLASS_MINIMAL] = "minimal",
        [CLASS_RELATIONAL] = "relational",
        [CLASS_POINT_DISJOINT] = "point_disjoint",
        [CLASS_UNAMBIGUOUS] = "unambiguous",
        [CLASS_SIMPLE] = "simple",
        [CLASS_DAG_LIKE] = "dag_like",
        [CLASS_TREE_LIKE] = "tree_like",
    };
    return names[class];
}

/* ---- Kinds ---- */

static Verdict wrong_kind(const Spanner *spanner, const char *remark) {
    const char *article = spanner->kind == KIND_AUTOMATON ? "an" : "a";
    return (Verdict){.reason = textf("it is %s %s%s", article, spanner_kind_name(spanner), remark)};
}

static bool has_kind(const Spanner *spanner, SpannerKind kind) {
    /* The union of no rules is kept as a formula without mappings. */
    return spanner->kind == kind || (kind == KIND_RULES && spanner_is_empty_union(spanner));
}

static Verdict kind_verdict(const Spanner *spanner, SpannerKind kind) {
    return has_kind(spanner, kind) ? VERDICT_HOLDS : wrong_kind(spanner, "");
}

static bool is_automaton(const Spanner *spanner) {
    return spanner->kind == KIND_AUTOMATON || spanner->kind == KIND_STACK;
}

/* ---- Classes of formulas and of rules ---- */

typedef Flaw (*FormulaJudge)(const Node *formula);
/* NULL if the rule is in the class; otherwise the reason, and its place. */
typedef const char *(*RuleJudge)(const RuleGraph *graph, Range *where);

/* A rule is in a class of formulas if all its formulas are. */
static Flaw first_flaw(const Spanner *spanner, FormulaJudge flaw_of) {
    if (spanner->kind == KIND_FORMULA)
        return flaw_of(spanner->formula);
    Flaw flaw = {0};
    for (size_t i = 0; i < spanner->rules.count && flaw.node == NULL; i++) {
        const Rule *rule = spanner->rules.at[i];
        flaw = flaw_of(rule->root);
        for (size_t k = 0; k < rule->conjuncts.count && flaw.node == NULL; k++)
            flaw = flaw_of(rule->conjuncts.at[k].body);
    }
    return flaw;
}

static Verdict formulas_verdict(const Spanner *spanner, FormulaJudge flaw_of) {
    if (is_automaton(spanner))
        return wrong_kind(spanner, ", and this is a class of formulas");
    const Flaw flaw = first_flaw(spanner, flaw_of);
    if (flaw.node == NULL)
        return VERDICT_HOLDS;
    const char *quote = abbreviated(node_text(flaw.node), LONGEST_QUOTE);
    return (Verdict){.reason = textf("%s: %s", flaw.reason, quote), .where = flaw.node->range};
}

static Verdict rules_verdict(const Spanner *spanner, RuleJudge flaw_of) {
    if (!has_kind(spanner, KIND_RULES))
        return wrong_kind(spanner, ", and this is a class of rules");
    for (size_t i = 0; i < spanner->rules.count; i++) {
        Verdict verdict = {0};
        verdict.reason = flaw_of(rule_graph(spanner->rules.at[i]), &verdict.where);
        if (verdict.reason != NULL)
            return verdict;
    }
    return VERDICT_HOLDS;
}

/* ---- Classes of automata ---- */

static const Automaton *shown_over(const Spanner *spanner, const CharSet *letters) {
    return automaton_within(spanner_shown(spanner), letters);
}

/* A formula or a rule is judged by the automaton that `show` shows. */
static Verdict of_its_automaton(const Spanner *spanner, Verdict verdict) {
    if (!verdict.holds && !is_automaton(spanner))
        verdict.reason = textf("in its automaton, %s", verdict.reason);
    return verdict;
}

/* ---- Classes that speak of mappings ---- */

static const Automaton *compiled_over(const Spanner *spanner, const CharSet *letters) {
    return automaton_within(spanner_compiled(spanner), letters);
}

/* `relation` is what the spans of the witness's two variables do. */
static Verdict two_spans_verdict(const Witness *witness, const char *relation) {
    if (witness == NULL)
        return VERDICT_HOLDS;
    const char *first = variable_name(witness->variables, witness->first);
    const char *second = variable_name(witness->variables, witness->second);
    return (Verdict){.reason = textf("the spans of %s and %s %s", first, second, relation),
                     .witness = witness};
}

static bool captures_ahead(const Node *node, bool within_look) {
    if (!node->has_variables)
        return false;
    if (node->kind == NODE_CAPTURE && within_look)
        return true;
    for (uint32_t i = 0; i < node->count; i++)
        if (captures_ahead(node->children[i], within_look || node->kind == NODE_LOOK))
            return true;
    return false;
}

static Verdict hierarchical_verdict(const Spanner *spanner, const CharSet *letters) {
    /* Brackets nest, and so do the operations on a stack. But the captures of a look-ahead can
     * overlap with those that follow it. */
    const bool is_formula = spanner->kind == KIND_FORMULA;
    if (spanner->kind == KIND_STACK || (is_formula && !spanner->formula->beyond_thompson))
        return (Verdict){.holds = true, .reason = textf("every %s is", spanner_kind_name(spanner))};
    if (is_formula && !captures_ahead(spanner->formula, false))
        return (Verdict){.holds = true, .reason = "every formula is, unless a look-ahead captures"};
    return two_spans_verdict(overlap_witness(compiled_over(spanner, letters)), "overlap");
}

static Verdict relational_verdict(const Spanner *spanner, const CharSet *letters) {
    const Witness *witness = partial_witness(compiled_over(spanner, letters));
    if (witness == NULL)
        return VERDICT_HOLDS;
    return (Verdict){.reason = textf("this mapping leaves %s unassigned, and another assigns it",
                                     variable_name(witness->variables, witness->first)),
                     .witness = witness};
}

static Verdict unambiguous_verdict(const Spanner *spanner, const CharSet *letters) {
    Picking picking;
    if (spanner_is_picked(spanner, &picking) && picking.pick == PICK_FIRST)
        return (Verdict){.holds = true, .reason = "first(…) has one mapping at most"};
    const Witness *witness = ambiguity_witness(compiled_over(spanner, letters));
    if (witness == NULL)
        return (Verdict){.holds = true, .reason = "no document has two mappings"};
    return (Verdict){.reason = "this document has two mappings, and no shorter one has",
                     .witness = witness};
}

Verdict class_verdict(const Spanner *spanner, SpannerClass class) {
    return class_verdict_over(spanner, class, charset_all());
}

Verdict class_verdict_over(const Spanner *spanner, SpannerClass class, const CharSet *letters) {
    require_regular(spanner, NOWHERE);
    switch (class) {
    case CLASS_FORMULA:
        return kind_verdict(spanner, KIND_FORMULA);
    case CLASS_AUTOMATON:
        return kind_verdict(spanner, KIND_AUTOMATON);
    case CLASS_STACK:
        return kind_verdict(spanner, KIND_STACK);
    case CLASS_RULES:
        return kind_verdict(spanner, KIND_RULES);
    case CLASS_FUNCTIONAL:
        if (is_automaton(spanner))
            return functional_verdict(shown_over(spanner, letters));
        return formulas_verdict(spanner, functional_flaw);
    case CLASS_SEQUENTIAL:
        if (is_automaton(spanner))
            return sequential_verdict(shown_over(spanner, letters));
        return formulas_verdict(spanner, sequential_flaw);
    case CLASS_SPAN_REGEX:
        return formulas_verdict(spanner, span_regex_flaw);
    case CLASS_HIERARCHICAL:
        return hierarchical_verdict(spanner, letters);
    case CLASS_DETERMINISTIC:
        return of_its_automaton(spanner, deterministic_verdict(shown_over(spanner, letters)));
    case CLASS_COMPLETE:
        return of_its_automaton(spanner, complete_verdict(shown_over(spanner, letters), letters));
    case CLASS_MINIMAL:
        return of_its_automaton(spanner, minimal_verdict(shown_over(spanner, letters)));
    case CLASS_RELATIONAL:
        return relational_verdict(spanner, letters);
    case CLASS_POINT_DISJOINT:
        return two_spans_verdict(touching_witness(compiled_over(spanner, letters)),
                                 "share an end point");
    case CLASS_UNAMBIGUOUS:
        return unambiguous_verdict(spanner, letters);
    case CLASS_SIMPLE:
        return rules_verdict(spanner, simple_flaw);
    case CLASS_DAG_LIKE:
        return rules_verdict(spanner, dag_like_flaw);
    default:
        INVARIANT(class == CLASS_TREE_LIKE);
        return rules_verdict(spanner, tree_like_flaw);
    }
}
