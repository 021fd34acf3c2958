#include "analysis/mistakes.h"

#include "analysis/classes.h"
#include "automaton/literal.h"
#include "automaton/thompson.h"
#include "automaton/walk.h"
#include "syntax/printer.h"
#include "text/spelling.h"

#include <string.h>
#include <strings.h>

enum {
    /* One slip often has many effects, and the first few tell enough. */
    MOST_REPEATED_CAPTURES = 3,
    MOST_WARNINGS = 6,
    MOST_STATES_COMPARED = 100,
    LONGEST_SUGGESTION = 60, /* in letters */
};

/* ---- A capture in a repetition ---- */

#define MULTI_ADVICE "multi(…) gives the list of all rounds"

/* The text that a node was written as, if that is one short line; otherwise NULL. */
static const char *written_text(Range range) {
    if (range.source == NULL || range.end - range.begin > LONGEST_SUGGESTION)
        return NULL;
    const char *text = text_copy(range.source->text + range.begin, range.end - range.begin);
    return strchr(text, '\n') == NULL ? text : NULL;
}

/* What stands before the name of a group. */
static size_t group_head_length(const char *group) {
    if (*group == '!')
        return strlen("!");
    return text_starts_with(group, "(?P") ? strlen("(?P<") : strlen("(?<");
}

/* `(?<x>\d+)` for `(?<x>\d)+`, and the same for `!x{\d}+`; NULL if it is written otherwise. */
static const char *regex_with_repeat_inside(const Node *repeat) {
    const Node *capture = node_body(repeat);
    const char *text = written_text(repeat->range);
    if (text == NULL || capture->range.begin != repeat->range.begin || capture->macro != NULL)
        return NULL;
    if (!text_starts_with(text, "(?") && !text_starts_with(text, "!"))
        return NULL;
    const int head = (int)(group_head_length(text) + strlen(capture->name)) + 1;
    const int last = (int)(capture->range.end - capture->range.begin) - 1;
    const char *body = textf("%.*s", last - head, text + head);
    if (node_body(capture)->kind != NODE_LETTERS)
        body = textf("(?:%s)", body);
    return textf("%.*s%s%s%c", head, text, body, text + last + 1, text[last]);
}

/* `x{.}+` was written where `x{.+}` was meant. */
static Warning repeated_capture_warning(const Node *repeat) {
    const Node *capture = node_body(repeat);
    const char *meant = regex_with_repeat_inside(repeat);
    if (meant == NULL) {
        const Node *inside = node_repeat(node_body(capture), repeat->min, repeat->max, NOWHERE);
        meant = node_text(node_capture(capture->name, inside, NOWHERE));
    }
    const char *advice = text_width(meant) <= 2 * (size_t)LONGEST_SUGGESTION
                             ? textf("did you mean `%s`?", meant)
                             : "to capture all rounds, put the repetition inside the capture";
    return (Warning){repeat->range,
                     textf("%s can be assigned only once, so this never matches more than one "
                           "round\n%s\n" MULTI_ADVICE,
                           capture->name, advice)};
}

static Warning second_round_warning(const Node *repeat, const Node *capture) {
    return (Warning){
        repeat->range,
        textf("%s can be assigned only once, so a second round of %s kills the match\n"
              "to capture all rounds, put the capture round the whole repetition\n" MULTI_ADVICE,
              capture->name, capture->name)};
}

/* In another engine's regex a later round overwrites a group, and a negated look assigns none. */
static bool assigns_variables(const Node *node) {
    return node->has_variables && node->kind != NODE_DIALECT &&
           !(node->kind == NODE_LOOK && node->look.negated);
}

/* A capture that a match of the node passes: every match if `surely`, else some. NULL if there is
 * none. For a union that is only a first guess, but it never claims too much. */
static const Node *passed_capture(const Node *node, bool surely) {
    if (!assigns_variables(node))
        return NULL;
    if (node->kind == NODE_CAPTURE)
        return node;
    const bool is_optional =
        node->kind == NODE_UNION || (node->kind == NODE_REPEAT && node->min == 0);
    if (surely && is_optional)
        return NULL;
    for (uint32_t i = 0; i < node->count; i++) {
        const Node *capture = passed_capture(node->children[i], surely);
        if (capture != NULL)
            return capture;
    }
    return NULL;
}

static void find_in_part(const Node *node, bool surely, Warnings *warnings) {
    if (!assigns_variables(node) || warnings->count >= MOST_REPEATED_CAPTURES)
        return;
    const bool repeats = node->kind == NODE_REPEAT && node->max > 1;
    const Node *capture = repeats ? passed_capture(node_body(node), surely) : NULL;
    if (capture == NULL)
        for (uint32_t i = 0; i < node->count; i++)
            find_in_part(node->children[i], surely, warnings);
    else if (capture == node_body(node))
        PUSH(*warnings, repeated_capture_warning(node));
    else
        PUSH(*warnings, second_round_warning(node, capture));
}

void find_repeated_captures(const Node *formula, bool surely, Warnings *warnings) {
    find_in_part(formula, surely, warnings);
}

/* ---- States that a slip of the pen has cut off ---- */

/* The states that the start does not reach. Those that no other state leads to come first, since
 * the rest are only their consequence. */
static Ids unreached_states(const Automaton *automaton, const uint32_t *component) {
    bool *entered = NEW_ARRAY(bool, automaton->state_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (automaton->edges[i].from != automaton->edges[i].to)
            entered[automaton->edges[i].to] = true;
    Ids causes = {0};
    Ids consequences = {0};
    for (State state = 0; state < automaton->state_count; state++)
        if (component[state] == NO_ID)
            PUSH(*(entered[state] ? &consequences : &causes), state);
    ids_append(&causes, consequences.at, consequences.count);
    return causes;
}

/* A state that is reached, and whose name differs from this one's only in case; or NO_STATE. */
static State twin_of(const Automaton *automaton, const uint32_t *component, State state) {
    for (State other = 0; automaton->names != NULL && other < automaton->state_count; other++)
        if (component[other] != NO_ID &&
            strcasecmp(automaton->names[state], automaton->names[other]) == 0)
            return other;
    return NO_STATE;
}

const char *unreached_state_text(const Automaton *automaton, bool only_twins) {
    const uint32_t *component = components(automaton);
    const Ids unreached = unreached_states(automaton, component);
    for (size_t i = 0; i < MIN(unreached.count, MOST_STATES_COMPARED); i++) {
        const State state = (State)unreached.at[i];
        const State twin = twin_of(automaton, component, state);
        if (twin != NO_STATE)
            return textf("nothing reaches the state %s; is it meant to be the same as %s?",
                         state_text(automaton, state), state_text(automaton, twin));
    }
    if (only_twins || unreached.count == 0)
        return NULL;
    return textf("nothing reaches the state %s", state_text(automaton, (State)unreached.at[0]));
}

static bool has_final_state(const Automaton *automaton) {
    for (State state = 0; state < automaton->state_count; state++)
        if (automaton->final[state])
            return true;
    return false;
}

/* The states of an operator's result are none of the user's making. */
static bool is_written_automaton(const Spanner *spanner) {
    return spanner->automaton != NULL && spanner->derivation == NULL &&
           spanner->automaton->names != NULL;
}

/* ---- Missing mappings ---- */

const char *structural_cause(const Spanner *spanner) {
    if (!is_written_automaton(spanner))
        return NULL;
    if (!has_final_state(spanner->automaton))
        return "it has no final state";
    return unreached_state_text(spanner->automaton, false);
}

/* Mappings mostly go missing because a variable is used twice. If that is so here, says where. */
static Warning with_cause(const Spanner *spanner, const char *text) {
    const Verdict verdict = class_verdict(spanner, CLASS_SEQUENTIAL);
    if (verdict.holds) {
        const char *cause = structural_cause(spanner);
        return (Warning){NOWHERE, cause == NULL ? text : textf("%s\n%s", text, cause)};
    }
    if (spanner->kind == KIND_AUTOMATON || spanner->kind == KIND_STACK)
        return (Warning){verdict.where, textf("%s\n%s", text, verdict.reason)};
    return (Warning){verdict.where, textf("%s\n%s; a match that reuses a variable does not count",
                                          text, verdict.reason)};
}

/* A conjunct applies only once its variable is instantiated, starting from the root formula
 * (section 3.3). Gives a conjunct for this variable that the root does not lead to, or NULL. */
static const Conjunct *unreachable_conjunct(const Spanner *spanner, const char *name) {
    for (size_t i = 0; i < spanner->rules.count; i++) {
        const RuleGraph *graph = rule_graph(spanner->rules.at[i]);
        const Var var = variables_find(graph->variables, name);
        if (var != NO_VAR && graph->component_of[var] == NO_ID && graph->conjuncts[var].count > 0)
            return &graph->rule->conjuncts.at[graph->conjuncts[var].at[0]];
    }
    return NULL;
}

static Warning never_assigned_warning(const Spanner *spanner, const char *name) {
    const char *text = textf("%s can never be assigned", name);
    const Conjunct *conjunct = unreachable_conjunct(spanner, name);
    if (conjunct != NULL)
        return (Warning){
            conjunct->range,
            textf("%s\nno formula that applies names it, so its conjunct never does", text)};
    Warning warning = with_cause(spanner, text);
    if (warning.where.source == NULL && spanner->kind == KIND_FORMULA)
        warning.where = node_find_capture(spanner->formula, name)->range;
    return warning;
}

/* A look-around, as in /a(?=b)/, may hold only where there is more text than the match. That is no
 * mistake, so such a spanner is judged as `find` would use it. */
static const Automaton *automaton_in_use(const Spanner *spanner) {
    if (spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson)
        return compact_automaton(node_anywhere(spanner->formula));
    if (spanner->kind == KIND_RULES && rules_are_beyond_thompson(&spanner->rules)) {
        const Rules searching = rules_anywhere(&spanner->rules, NULL);
        return rules_automaton(&searching);
    }
    return spanner_compiled(spanner);
}

void find_mistakes(const Spanner *spanner, Warnings *warnings) {
    if (spanner_is_empty_union(spanner))
        return; /* it has no mappings on purpose */
    if (spanner->kind == KIND_FORMULA)
        find_repeated_captures(spanner->formula, true, warnings);
    const Automaton *automaton = automaton_in_use(spanner);
    if (satisfying_witness(automaton) == NULL) {
        PUSH(*warnings, with_cause(spanner, variables_count(spanner->variables) == 0
                                                ? "unsatisfiable: it accepts no word"
                                                : "unsatisfiable: no document has a mapping"));
        return;
    }
    const Assignment *assignments = variable_assignments(automaton);
    const Variables *variables = spanner->variables;
    for (Var var = 0; var < variables_count(variables) && warnings->count < MOST_WARNINGS; var++)
        if (assignments[var] == ASSIGNED_NEVER)
            PUSH(*warnings, never_assigned_warning(spanner, variable_name(variables, var)));
    /* A state that is not reached is no mistake in an exercise, unless it has a twin. */
    const char *slip = warnings->count == 0 && is_written_automaton(spanner)
                           ? unreached_state_text(spanner->automaton, true)
                           : NULL;
    if (slip != NULL)
        PUSH(*warnings, {NOWHERE, slip});
}
