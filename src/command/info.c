/* `info`: what the analyses say of one spanner, and what the paper then guarantees. An analysis
 * that would pass the budget is left undecided, so that the others still show. */
#include "command/commands.h"

#include "analysis/classes.h"
#include "command/evaluate.h"
#include "render/cells.h"
#include "render/excerpt.h"
#include "render/prose.h"
#include "text/spelling.h"

typedef enum { UNDECIDED, NO, YES } Truth;

typedef struct {
    const Spanner *spanner;
    SpannerClass asked;
    Truth classes[CLASS_COUNT], satisfiable;
    uint32_t states, transitions;
    Assignment *assignments; /* known if `satisfiable` is */
    Buffer example;
} Facts;

static void find_class(void *context) {
    Facts *facts = context;
    facts->classes[facts->asked] = class_verdict(facts->spanner, facts->asked).holds ? YES : NO;
}

static void find_size(void *context) {
    Facts *facts = context;
    const Automaton *automaton = spanner_shown(facts->spanner);
    facts->states = automaton->state_count;
    facts->transitions = automaton->edge_count;
}

static void find_assignments(void *context) {
    Facts *facts = context;
    const Automaton *automaton = spanner_compiled(facts->spanner);
    const Assignment *assignments = variable_assignments(automaton);
    for (Var var = 0; var < variables_count(automaton->variables); var++)
        facts->assignments[var] = assignments[var];
    const Witness *witness = satisfying_witness(automaton);
    if (witness != NULL)
        put_quoted_briefly(&facts->example, witness->document->bytes,
                           (size_t)witness->document->end, 48);
    facts->satisfiable = witness != NULL ? YES : NO;
}

static void try_to_find(void (*find)(void *), Facts *facts) {
    const Scratch scratch = scratch_begin();
    within_budget(memory_budget() / 4, find, facts);
    scratch_end(scratch);
}

static bool applies(const Spanner *spanner, SpannerClass class) {
    return class >= CLASS_SIMPLE          ? spanner->kind == KIND_RULES
           : class == CLASS_SPAN_REGEX    ? spanner->automaton == NULL
           : class == CLASS_DETERMINISTIC ? spanner->automaton != NULL
                                          : class >= CLASS_FUNCTIONAL;
}

static Names classes_where(const Facts *facts, Truth truth) {
    Names names = {0};
    for (SpannerClass class = 0; class < CLASS_COUNT; class ++)
        if (applies(facts->spanner, class) && facts->classes[class] == truth)
            PUSH(names, class_name(class));
    return names;
}

static Names variables_where(const Facts *facts, Assignment assignment) {
    Names names = {0};
    for (Var var = 0;
         var < variables_count(facts->spanner->variables) && facts->satisfiable != UNDECIDED; var++)
        if (facts->assignments[var] == assignment)
            PUSH(names, variable_name(facts->spanner->variables, var));
    return names;
}

static void emit_fact(Output *out, const char *label, const char *text) {
    EMITF(out, "  %s%*s", styled(out, STYLE_BOLD, label), 15 - (int)text_width(label), "");
    emit_wrapped(out, text, 17, 17);
}

static void emit_names(Output *out, const char *label, const char *key, Names names) {
    if (out->format == FORMAT_JSONL) {
        for (size_t i = 0; i < names.count; i++)
            names.at[i] = json_string(names.at[i]);
        EMITF(out, ",\"%s\":[%s]", key, text_join(names.at, names.count, ","));
    } else if (names.count > 0) {
        emit_fact(out, label, abbreviated(text_join(names.at, names.count, ", "), 200));
    }
}

static void emit_guarantees(Output *out, const Facts *facts) {
    const bool rules = facts->spanner->kind == KIND_RULES;
    const bool easy = facts->classes[CLASS_SEQUENTIAL] == YES &&
                      (!rules || facts->classes[CLASS_TREE_LIKE] == YES);
    const bool deterministic = facts->classes[CLASS_DETERMINISTIC] == YES;
    const char *reason = rules ? "sequential and tree-like" : "sequential";
    emit_fact(
        out, "EVAL",
        easy ? textf("polynomial, as it is %s; so mappings come with polynomial delay", reason)
        : rules
            ? "NP-complete in general for rules that are not sequential and tree-like"
            : "NP-complete in general, but fixed-parameter tractable in the number of variables");
    emit_fact(out, "sat",
              easy    ? textf("reachability in its automaton, as it is %s", reason)
              : rules ? "NP-hard in general"
                      : "NP-complete in general");
    emit_fact(out, "containment",
              !deterministic ? "PSPACE-complete in general"
              : !easy        ? "in Π₂ᵖ among deterministic automata"
              : facts->classes[CLASS_POINT_DISJOINT] == YES
                  ? "polynomial among deterministic, sequential, point-disjoint automata"
                  : "coNP-complete among deterministic sequential automata");
}

void run_info(Call *call) {
    const Spanner *spanner = call_spanner(call);
    Facts facts = {.spanner = spanner,
                   .assignments = NEW_ARRAY(Assignment, variables_count(spanner->variables))};
    RESERVE(facts.example, 4096); /* it must not grow inside the scratch memory */
    for (facts.asked = 0; facts.asked < CLASS_COUNT; facts.asked++)
        if (applies(spanner, facts.asked))
            try_to_find(find_class, &facts);
    try_to_find(find_size, &facts);
    try_to_find(find_assignments, &facts);
    Output *out = call->out;
    if (out->format == FORMAT_JSONL) {
        EMITF(out, "{\"kind\":\"%s\",\"satisfiable\":%s", class_name((SpannerClass)spanner->kind),
              facts.satisfiable == YES  ? "true"
              : facts.satisfiable == NO ? "false"
                                        : "null");
        emit(out, facts.states == 0 ? ""
                                    : textf(",\"states\":%u,\"transitions\":%u", facts.states,
                                            facts.transitions));
    } else {
        emit_fact(out, "kind", spanner_kind_name(spanner));
        emit_fact(out, "size",
                  textf("%s%s; %s",
                        spanner->formula != NULL
                            ? textf("%s, ", counted(spanner->formula->size, "part"))
                            : "",
                        counted(variables_count(spanner->variables), "variable"),
                        facts.states == 0 ? "its automaton is beyond the budget"
                                          : textf("%s and %s", counted(facts.states, "state"),
                                                  counted(facts.transitions, "transition"))));
        emit_fact(out, "satisfiable",
                  facts.satisfiable == YES  ? "yes"
                  : facts.satisfiable == NO ? "no"
                                            : "undecided within the budget");
        if (facts.satisfiable == YES)
            EMITF(out, "%17sa shortest document is %s\n", "", buffer_text(&facts.example));
    }
    emit_names(out, "always set", "always", variables_where(&facts, ASSIGNED_ALWAYS));
    emit_names(out, "sometimes set", "sometimes", variables_where(&facts, ASSIGNED_SOMETIMES));
    emit_names(out, "never set", "never", variables_where(&facts, ASSIGNED_NEVER));
    emit_names(out, "is", "is", classes_where(&facts, YES));
    emit_names(out, "is not", "is_not", classes_where(&facts, NO));
    emit_names(out, "undecided", "undecided", classes_where(&facts, UNDECIDED));
    if (out->format == FORMAT_JSONL)
        emit(out, "}\n");
    else
        emit_guarantees(out, &facts);
}
