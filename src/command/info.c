/* An analysis that would pass its share of the budget is left undecided, so that the others still
 * show. */
#include "command/info.h"

#include "analysis/ambiguity.h"
#include "analysis/classes.h"
#include "convert/irregular.h"
#include "convert/picks.h"
#include "session/evaluate.h"
#include "session/over_alphabet.h"
#include "text/spelling.h"

enum { FACT_COLUMN = 17, EXAMPLE_WIDTH = 48, NAMES_WIDTH = 200, SHARES_OF_THE_BUDGET = 4 };

typedef enum { UNDECIDED, NO, YES } Truth;

typedef struct {
    const Call *call;
    const Spanner *spanner;
    Region *region;     /* of the facts; each analysis works in scratch memory */
    SpannerClass asked; /* of find_class() */
    Truth classes[CLASS_COUNT], satisfiable;
    Truth order_matters; /* see find_order() */
    Buffer ambiguous_example;
    uint32_t states, transitions; /* 0 if they are not known */
    Assignment *assignments;      /* known if `satisfiable` is */
    Buffer example;
} Facts;

static void find_class(void *data) {
    Facts *facts = data;
    const Verdict verdict =
        class_verdict_over(facts->spanner, facts->asked, call_alphabet(facts->call));
    facts->classes[facts->asked] = verdict.holds ? YES : NO;
}

static void find_size(void *data) {
    Facts *facts = data;
    const Automaton *automaton = shown_over_alphabet(facts->call, facts->spanner);
    facts->states = automaton->state_count;
    facts->transitions = automaton->edge_count;
}

static void find_assignments(void *data) {
    Facts *facts = data;
    const Automaton *automaton = compiled_over_alphabet(facts->call, facts->spanner);
    const Assignment *assignments = variable_assignments(automaton);
    for (Var var = 0; var < variables_count(automaton->variables); var++)
        facts->assignments[var] = assignments[var];
    const Witness *witness = satisfying_witness(automaton);
    region_enter(facts->region);
    if (witness != NULL)
        put_quoted_briefly(&facts->example, witness->document->bytes,
                           (size_t)witness->document->end, EXAMPLE_WIDTH);
    facts->satisfiable = witness != NULL ? YES : NO;
}

/* A backtracker chooses among the ways to match from one start. So for first() and each() the
 * question is not about the spanner, but about its formula with any text after it. */
static void find_order(void *data) {
    Facts *facts = data;
    const Spanner *spanner = facts->spanner;
    Picking picking;
    if (spanner_is_picked(spanner, &picking)) {
        const Node *parts[] = {picking.formula, node_anything()};
        spanner = spanner_of_formula(node_concat(&(Nodes){parts, COUNT_OF(parts), 0}, NOWHERE));
    }
    const Witness *witness = ambiguity_witness(compiled_over_alphabet(facts->call, spanner));
    region_enter(facts->region);
    if (witness != NULL)
        put_quoted_briefly(&facts->ambiguous_example, witness->document->bytes,
                           (size_t)witness->document->end, EXAMPLE_WIDTH);
    facts->order_matters = witness != NULL ? YES : NO;
}

static void try_to_find(void (*find)(void *), Facts *facts) {
    const Scratch scratch = scratch_begin();
    within_budget(memory_budget() / SHARES_OF_THE_BUDGET, find, facts);
    scratch_end(scratch);
}

/* Whether the class is worth a mention for a spanner of this kind. */
static bool applies(const Facts *facts, SpannerClass which) {
    const Spanner *spanner = facts->spanner;
    switch (which) {
    case CLASS_FORMULA:
    case CLASS_AUTOMATON:
    case CLASS_STACK:
    case CLASS_RULES:
    case CLASS_UNAMBIGUOUS: /* it has a line of its own */
        return false;
    case CLASS_SIMPLE:
    case CLASS_DAG_LIKE:
    case CLASS_TREE_LIKE:
        return spanner->kind == KIND_RULES;
    case CLASS_SPAN_REGEX:
        return !spanner_is_automaton(spanner);
    case CLASS_DETERMINISTIC:
        return spanner_is_automaton(spanner);
    case CLASS_COMPLETE:
    case CLASS_MINIMAL:
        return spanner_is_automaton(spanner) && !charset_is_all(call_alphabet(facts->call));
    default:
        return true;
    }
}

static Facts find_facts(const Call *call, const Spanner *spanner) {
    Facts facts = {.call = call,
                   .spanner = spanner,
                   .region = region_current(),
                   .assignments = NEW_ARRAY(Assignment, variables_count(spanner->variables))};
    for (facts.asked = 0; facts.asked < CLASS_COUNT; facts.asked++)
        if (applies(&facts, facts.asked))
            try_to_find(find_class, &facts);
    try_to_find(find_size, &facts);
    try_to_find(find_assignments, &facts);
    if (variables_count(spanner->variables) > 0)
        try_to_find(find_order, &facts);
    return facts;
}

static Names classes_where(const Facts *facts, Truth truth) {
    Names names = {0};
    for (SpannerClass which = 0; which < CLASS_COUNT; which++)
        if (applies(facts, which) && facts->classes[which] == truth)
            PUSH(names, class_name(which));
    return names;
}

static Names variables_where(const Facts *facts, Assignment assignment) {
    const Variables *variables = facts->spanner->variables;
    Names names = {0};
    if (facts->satisfiable == UNDECIDED)
        return names;
    for (Var var = 0; var < variables_count(variables); var++)
        if (facts->assignments[var] == assignment)
            PUSH(names, variable_name(variables, var));
    return names;
}

static void add_fact(Result *result, const char *label, const char *text) {
    prose_entry(&result->facts.prose, label, text, FACT_COLUMN);
}

static void add_kind(Result *result, const Spanner *spanner) {
    static const char *const keys[] = {[KIND_FORMULA] = "formula",
                                       [KIND_AUTOMATON] = "automaton",
                                       [KIND_STACK] = "stack",
                                       [KIND_RULES] = "rules"};
    add_fact(result, "kind", spanner_kind_name(spanner));
    record_add(&result->facts.details, "kind", datum_text(keys[spanner->kind]));
}

static const char *size_text(const Facts *facts) {
    const Spanner *spanner = facts->spanner;
    Buffer text = {0};
    if (spanner->formula != NULL)
        putf(&text, "%s, ", counted(spanner->formula->size, "part"));
    putf(&text, "%s; ", counted(variables_count(spanner->variables), "variable"));
    if (facts->states == 0)
        put(&text, "its automaton is beyond the budget");
    else
        putf(&text, "%s and %s", counted(facts->states, "state"),
             counted(facts->transitions, "transition"));
    return buffer_text(&text);
}

static void add_size_and_example(Result *result, Facts *facts) {
    static const char *const words[] = {
        [UNDECIDED] = "undecided within the budget", [NO] = "no", [YES] = "yes"};
    add_fact(result, "size", size_text(facts));
    add_fact(result, "satisfiable", words[facts->satisfiable]);
    if (facts->satisfiable == YES)
        prose_line(&result->facts.prose, textf("%*sa shortest document is %s", FACT_COLUMN, "",
                                               buffer_text(&facts->example)));
    Record *details = &result->facts.details;
    record_add(details, "satisfiable",
               facts->satisfiable == UNDECIDED ? UNKNOWN_DATUM
                                               : datum_truth(facts->satisfiable == YES));
    if (facts->states > 0) {
        record_add(details, "states", datum_number(facts->states));
        record_add(details, "transitions", datum_number(facts->transitions));
    }
}

static void add_names(Result *result, const char *label, const char *key, Names names) {
    record_add(&result->facts.details, key, datum_texts(&names));
    if (names.count > 0)
        add_fact(result, label, abbreviated(text_join(names.at, names.count, ", "), NAMES_WIDTH));
}

static void add_order(Result *result, Facts *facts) {
    if (variables_count(facts->spanner->variables) == 0)
        return;
    if (facts->order_matters == UNDECIDED) {
        add_fact(result, "greediness", "undecided within the budget");
        return;
    }
    const bool picks = spanner_is_picked(facts->spanner, NULL);
    const char *example = buffer_text(&facts->ambiguous_example);
    if (facts->order_matters == YES)
        add_fact(result, "greediness",
                 textf(picks ? "matters: from its start, %s matches in two ways"
                             : "would matter: it is ambiguous, as %s has two mappings",
                       example));
    else if (picks)
        add_fact(result, "greediness", "does not matter: a match at the start of a text is unique");
    else
        add_fact(result, "greediness", "would not matter: it is unambiguous");
    record_add(&result->facts.details, "greediness_matters",
               datum_truth(facts->order_matters == YES));
}

/* The fragments of section 5.2, where EVAL and satisfiability are tractable. */
static bool is_tractable(const Facts *facts) {
    return facts->classes[CLASS_SEQUENTIAL] == YES &&
           (facts->spanner->kind != KIND_RULES || facts->classes[CLASS_TREE_LIKE] == YES);
}

static const char *containment_bound(const Facts *facts) {
    if (facts->classes[CLASS_DETERMINISTIC] != YES)
        return "PSPACE-complete in general";
    if (!is_tractable(facts))
        return "in Π₂ᵖ among deterministic automata";
    if (facts->classes[CLASS_POINT_DISJOINT] == YES)
        return "polynomial among deterministic, sequential, point-disjoint automata";
    return "coNP-complete among deterministic sequential automata";
}

/* The paper's bounds do not cover look-around, atomic groups and dialects. */
static bool is_beyond_the_paper(const Spanner *spanner) {
    if (spanner->kind == KIND_RULES)
        return rules_are_beyond_thompson(&spanner->rules);
    return spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson;
}

static void add_guarantees(Result *result, const Facts *facts) {
    const bool rules = facts->spanner->kind == KIND_RULES;
    if (is_beyond_the_paper(facts->spanner)) {
        add_fact(result, "EVAL",
                 "by its automaton, which look-around, atomic groups and repeated groups can make "
                 "exponentially large");
        add_fact(result, "sat", "by that automaton, on whole documents");
        add_fact(result, "containment", "PSPACE-complete in the size of the automata");
        return;
    }
    if (is_tractable(facts)) {
        const char *reason = rules ? "sequential and tree-like" : "sequential";
        add_fact(result, "EVAL",
                 textf("polynomial, as it is %s; so mappings come with polynomial delay", reason));
        add_fact(result, "sat", textf("reachability in its automaton, as it is %s", reason));
    } else if (rules) {
        add_fact(result, "EVAL",
                 "NP-complete in general for rules that are not sequential and tree-like");
        add_fact(result, "sat", "NP-hard in general");
    } else {
        add_fact(
            result, "EVAL",
            "NP-complete in general, but fixed-parameter tractable in the number of variables");
        add_fact(result, "sat", "NP-complete in general");
    }
    add_fact(result, "containment", containment_bound(facts));
}

Result run_info(Call *call) {
    const Spanner *spanner = call_spanner(call);
    require_regular(spanner, NOWHERE);
    Facts facts = find_facts(call, spanner);
    Result result = {.kind = RESULT_FACTS, .facts = {{0}, {0}}};
    add_kind(&result, facts.spanner);
    add_size_and_example(&result, &facts);
    add_names(&result, "always set", "always", variables_where(&facts, ASSIGNED_ALWAYS));
    add_names(&result, "sometimes set", "sometimes", variables_where(&facts, ASSIGNED_SOMETIMES));
    add_names(&result, "never set", "never", variables_where(&facts, ASSIGNED_NEVER));
    add_names(&result, "is", "is", classes_where(&facts, YES));
    add_names(&result, "is not", "is_not", classes_where(&facts, NO));
    add_names(&result, "undecided", "undecided", classes_where(&facts, UNDECIDED));
    add_order(&result, &facts);
    add_guarantees(&result, &facts);
    return result;
}
