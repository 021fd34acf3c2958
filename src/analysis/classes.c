#include "analysis/classes.h"

#include "automaton/literal.h"
#include "automaton/outlook.h"
#include "automaton/valid.h"
#include "automaton/walk.h"
#include "convert/paths.h"
#include "syntax/printer.h"
#include "text/spelling.h"

const char *class_name(SpannerClass class) {
    static const char *const names[CLASS_COUNT] = {
        "formula",        "automaton",  "stack",        "rules",         "functional",
        "sequential",     "span_regex", "hierarchical", "deterministic", "relational",
        "point_disjoint", "simple",     "dag_like",     "tree_like"};
    return names[class];
}

static Verdict yes(const char *reason) {
    return (Verdict){.holds = true, .reason = reason};
}

static Verdict wrong_kind(const Spanner *spanner, const char *class_of) {
    return (Verdict){.reason = textf("it is %s %s%s", spanner->kind == KIND_AUTOMATON ? "an" : "a",
                                     spanner_kind_name(spanner), class_of)};
}

static Verdict of_flaw(Flaw flaw) {
    if (flaw.node == NULL)
        return yes(NULL);
    return (Verdict){.reason = textf("%s: %s", flaw.reason, abbreviated(node_text(flaw.node), 60)),
                     .where = flaw.node->range};
}

/* A rule is in a class of formulas if all its formulas are. */
static Verdict of_formulas(const Spanner *spanner, Flaw (*flaw_of)(const Node *)) {
    Flaw flaw = spanner->kind == KIND_FORMULA ? flaw_of(spanner->formula) : (Flaw){0};
    for (size_t i = 0; i < spanner->rules.count && flaw.node == NULL; i++) {
        const Rule *rule = spanner->rules.at[i];
        flaw = flaw_of(rule->root);
        for (size_t k = 0; k < rule->conjuncts.count && flaw.node == NULL; k++)
            flaw = flaw_of(rule->conjuncts.at[k].body);
    }
    return of_flaw(flaw);
}

static Verdict of_rules(const Spanner *spanner,
                        const char *(*flaw_of)(const RuleGraph *, Range *)) {
    if (spanner->kind != KIND_RULES && !spanner_is_empty_union(spanner))
        return wrong_kind(spanner, ", and this is a class of rules");
    Verdict verdict = {0};
    for (size_t i = 0; i < spanner->rules.count && verdict.reason == NULL; i++)
        verdict.reason = flaw_of(rule_graph(spanner->rules.at[i]), &verdict.where);
    verdict.holds = verdict.reason == NULL;
    return verdict;
}

/* What a path has done with one variable; the last two are final verdicts. */
typedef enum { UNUSED, OPEN, CLOSED, REOPENED, NOT_OPEN, USES } Use;

static Use use_after(Use use, const Label *label, Var var) {
    const OpSet ops = label_ops(label);
    for (size_t i = 0; i < ops.count && use < REOPENED; i++)
        if (op_var(ops.at[i]) == var)
            use = op_closes(ops.at[i]) ? (use == OPEN ? CLOSED : NOT_OPEN)
                                       : (use == UNUSED ? OPEN : REOPENED);
    return use;
}

/* A shortest accepting path that misuses the variable or, if `must_assign`, leaves it out. */
static Verdict faulty_path(const Automaton *automaton, Var var, bool must_assign) {
    static const char *const faults[USES] = {[UNUSED] = "never assigns %s",
                                             [OPEN] = "opens %s and never closes it",
                                             [REOPENED] = "opens %s twice",
                                             [NOT_OPEN] = "closes %s when it is not open"};
    typedef struct {
        const Edge *edge;
        uint32_t parent;
        bool seen;
    } Arrival;
    Arrival *arrivals = NEW_ARRAY(Arrival, (size_t)automaton->state_count * USES);
    Ids queue = {0};
    PUSH(queue, automaton->start * USES);
    arrivals[queue.at[0]].seen = true;
    for (size_t i = 0; i < queue.count; i++) {
        const uint32_t here = queue.at[i];
        const Use use = (Use)(here % USES);
        if (automaton->final[here / USES] && use != CLOSED && (use != UNUSED || must_assign)) {
            Verdict verdict = {
                .reason = textf("a path from the start to a final state %s",
                                textf(faults[use], variable_name(automaton->variables, var)))};
            for (uint32_t at = here; arrivals[at].edge != NULL; at = arrivals[at].parent)
                PUSH(verdict.path, edge_text(automaton, arrivals[at].edge));
            for (size_t k = 0; k < verdict.path.count / 2; k++) {
                const char *early = verdict.path.at[verdict.path.count - 1 - k];
                verdict.path.at[verdict.path.count - 1 - k] = verdict.path.at[k];
                verdict.path.at[k] = early;
            }
            return verdict;
        }
        EACH_EDGE (edge, automaton, here / USES) {
            const uint32_t next = edge->to * USES + use_after(use, &edge->label, var);
            if (!arrivals[next].seen) {
                arrivals[next] = (Arrival){edge, here, true};
                PUSH(queue, next);
            }
        }
    }
    return yes(NULL);
}

/* A stack automaton with its closes named, and the names of its own states. A blocked edge on the
 * way to a final state is a fault already; it goes to `verdict`. */
static const Automaton *closes_named(const Automaton *stack, Verdict *verdict) {
    const ValidRuns *runs = valid_runs(stack);
    const bool *useful = reaches_final(stack);
    for (size_t i = 0; i < runs->blocked.count && verdict->holds; i++) {
        const Blocked *blocked = &runs->blocked.at[i];
        if (!useful[blocked->edge->to])
            continue;
        *verdict = (Verdict){.reason = blocked->reason == BLOCKED_EMPTY_STACK
                                           ? "a path to a final state closes on an empty stack"
                                           : textf("a path to a final state opens %s twice",
                                                   variable_name(stack->variables, blocked->var))};
        PUSH(verdict->path, edge_text(stack, blocked->edge));
    }
    Automaton *named = duplicate(runs->product, 1, sizeof *named);
    const char **names = NEW_ARRAY(const char *, named->state_count);
    for (State state = 0; state < named->state_count; state++)
        names[state] = state_name(stack, runs->source_state.at[state]);
    named->names = names;
    return named;
}

static Verdict of_paths(const Automaton *automaton, bool functional) {
    Verdict verdict = yes(NULL);
    if (automaton->stack)
        automaton = closes_named(automaton, &verdict);
    if (!verdict.holds)
        return verdict;
    const Automaton *trimmed = trim(automaton);
    const Outlook outlook = outlook_of(trimmed);
    Var var = misused_variable(trimmed, &outlook);
    for (uint32_t i = 0; i < automaton->edge_count && functional && var == NO_VAR; i++) {
        const OpSet ops = label_ops(&automaton->edges[i].label);
        for (size_t k = 0; k < ops.count; k++)
            if (!op_closes(ops.at[k]) &&
                outlook_has(&outlook, trimmed->start, NEXT_NOTHING, op_var(ops.at[k])))
                var = op_var(ops.at[k]);
    }
    return var == NO_VAR ? verdict : faulty_path(automaton, var, functional);
}

static bool labels_clash(const Label *a, const Label *b) {
    if (a->kind == LABEL_LETTERS && b->kind == LABEL_LETTERS)
        return charset_overlaps(a->letters, b->letters);
    const OpSet left = label_ops(a);
    const OpSet right = label_ops(b);
    return left.count == 1 && right.count == 1 ? left.at[0] == right.at[0]
                                               : label_compare(a, b) == 0;
}

static Verdict of_determinism(const Automaton *automaton) {
    Verdict verdict = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        task_poll();
        const Edge *rival = automaton->edges + automaton->first_edge[edge->from];
        while (rival < edge &&
               (rival->to == edge->to || !labels_clash(&rival->label, &edge->label)))
            rival++;
        if (rival == edge && edge->label.kind != LABEL_EPSILON)
            continue;
        const Label common =
            rival < edge && edge->label.kind == LABEL_LETTERS
                ? label_letters(charset_intersection(rival->label.letters, edge->label.letters))
                : edge->label;
        verdict.reason =
            textf("%s has %s", state_text(automaton, edge->from),
                  common.kind == LABEL_EPSILON
                      ? "an ε-transition"
                      : textf("two transitions on %s", label_text(automaton, &common)));
        if (rival < edge)
            PUSH(verdict.path, edge_text(automaton, rival));
        PUSH(verdict.path, edge_text(automaton, edge));
        return verdict;
    }
    return yes(NULL);
}

static Verdict of_witness(const Witness *witness, const char *format) {
    if (witness == NULL)
        return yes(NULL);
    const char *first = variable_name(witness->variables, witness->first);
    const char *second =
        witness->second == NO_VAR ? "" : variable_name(witness->variables, witness->second);
    return (Verdict){.reason = textf(format, first, second), .witness = witness};
}

Verdict class_verdict(const Spanner *spanner, SpannerClass class) {
    const bool syntactic = spanner->automaton == NULL;
    switch (class) {
    case CLASS_FUNCTIONAL:
        return syntactic ? of_formulas(spanner, functional_flaw)
                         : of_paths(spanner->automaton, true);
    case CLASS_SEQUENTIAL:
        return syntactic ? of_formulas(spanner, sequential_flaw)
                         : of_paths(spanner->automaton, false);
    case CLASS_SPAN_REGEX:
        return syntactic ? of_formulas(spanner, span_regex_flaw)
                         : wrong_kind(spanner, ", and this is a class of formulas");
    case CLASS_DETERMINISTIC: {
        Verdict verdict = of_determinism(spanner_shown(spanner));
        if (syntactic && !verdict.holds)
            verdict.reason = textf("in its automaton, %s", verdict.reason);
        return verdict;
    }
    case CLASS_HIERARCHICAL:
        if (spanner->kind == KIND_FORMULA || spanner->kind == KIND_STACK)
            return yes(textf("every %s is", spanner_kind_name(spanner)));
        return of_witness(overlap_witness(spanner_compiled(spanner)),
                          "the spans of %s and %s overlap");
    case CLASS_RELATIONAL:
        return of_witness(partial_witness(spanner_compiled(spanner)),
                          "this mapping leaves %s unassigned, and another assigns it%s");
    case CLASS_POINT_DISJOINT:
        return of_witness(touching_witness(spanner_compiled(spanner)),
                          "the spans of %s and %s share an end point");
    case CLASS_SIMPLE:
        return of_rules(spanner, simple_flaw);
    case CLASS_DAG_LIKE:
        return of_rules(spanner, dag_like_flaw);
    case CLASS_TREE_LIKE:
        return of_rules(spanner, tree_like_flaw);
    default:
        return (SpannerKind) class == spanner->kind ||
                       (class == CLASS_RULES && spanner_is_empty_union(spanner))
                   ? yes(NULL)
                   : wrong_kind(spanner, "");
    }
}
