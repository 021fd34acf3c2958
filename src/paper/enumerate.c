/* This is the algorithm as the appendix has it. The form in section 5.1 would output ∅ unchecked
 * for an expression without variables.
 *
 *     1  procedure ENUMERATE(γ, d, μ, V)
 *     2      if EVAL(γ, d, μ) is false then return
 *     3      if V = ∅ then output μ and return
 *     4      let x be some element from V
 *     5      for s ∈ span(d) ∪ {⊥} do
 *     6          ENUMERATE(γ, d, μ[x → s], V ∖ {x})
 *
 * Line 2 sees to it that the recursion goes deeper only where an output lies below. So between two
 * outputs each of the |V| loops of line 5 is left and entered at most once, and EVAL is asked O(|V|
 * · |d|²) times.
 *
 * Example. For γ = x{"a"} | "a" and d = `a`, the calls are
 *
 *     ∅ yes;   x=(1,1) no;   x=(1,2) yes, output;   x=(2,2) no;   x=⊥ yes, output.
 *
 * The recursion needs no stack of its own: the value that μ gives a variable tells how far that
 * variable's loop has come. */
#include "paper/enumerate.h"

Enumeration enumeration_new(const Automaton *sequential, const Text *document, bool by_start) {
    const uint32_t count = variables_count(sequential->variables);
    return (Enumeration){.gamma = eval_new(sequential),
                         .document = document,
                         .demands = NEW_ARRAY(Demand, count),
                         .variable_count = count,
                         .by_start = by_start};
}

/* The x of the innermost loop. */
static Demand *innermost(const Enumeration *enumeration) {
    INVARIANT(enumeration->depth > 0);
    return &enumeration->demands[enumeration->depth - 1];
}

static void leave_loop(Enumeration *enumeration) {
    *innermost(enumeration) = (Demand){.kind = DEMAND_NOTHING};
    enumeration->depth--;
}

void enumeration_restart(Enumeration *enumeration, const Text *document) {
    enumeration->document = document;
    enumeration->started = false;
    while (enumeration->depth > 0)
        leave_loop(enumeration);
}

/* The first of the values of line 5 that start at this position. */
static Demand first_value_at(const Enumeration *enumeration, Pos start) {
    return (Demand){enumeration->by_start ? DEMAND_START : DEMAND_SPAN, {start, start}};
}

/* Lines 4 and 5: takes the next variable from V, with its first value. */
static void enter_loop(Enumeration *enumeration) {
    INVARIANT(enumeration->depth < enumeration->variable_count);
    enumeration->depth++;
    *innermost(enumeration) = first_value_at(enumeration, 0);
}

/* Line 5: spans go by their start and then by their end, and ⊥ comes last. False after that. */
static bool next_value(const Enumeration *enumeration, Demand *value) {
    const Text *document = enumeration->document;
    if (value->kind == DEMAND_UNASSIGNED)
        return false;
    if (value->kind == DEMAND_START && enumeration->answer)
        value->kind = DEMAND_SPAN; /* some span starts here, so try them all */
    else if (value->kind == DEMAND_SPAN && value->span.end < document->end)
        value->span.end = text_next(document, value->span.end);
    else if (value->span.start < document->end)
        *value = first_value_at(enumeration, text_next(document, value->span.start));
    else
        *value = (Demand){DEMAND_UNASSIGNED, UNASSIGNED};
    return true;
}

/* Returns from the latest call, and from each caller whose loop is at its end. False if that leaves
 * the outermost call. */
static bool return_to_loop(Enumeration *enumeration) {
    while (enumeration->depth > 0) {
        if (next_value(enumeration, innermost(enumeration)))
            return true;
        leave_loop(enumeration);
    }
    return false;
}

/* Whether the latest call gets past line 2. A question about a start alone is no call of ENUMERATE,
 * but a short cut inside the loop of line 5. */
static bool passes_line_2(const Enumeration *enumeration) {
    if (enumeration->depth > 0 && innermost(enumeration)->kind == DEMAND_START)
        return false;
    return enumeration->answer;
}

/* Line 3. */
bool enumeration_outputs(const Enumeration *enumeration) {
    return passes_line_2(enumeration) && enumeration->depth == enumeration->variable_count;
}

bool enumeration_call(Enumeration *enumeration) {
    if (!enumeration->started) {
        enumeration->started = true; /* ENUMERATE(γ, d, ∅, Var(γ)) */
    } else if (passes_line_2(enumeration) && !enumeration_outputs(enumeration)) {
        enter_loop(enumeration);
    } else if (!return_to_loop(enumeration)) {
        enumeration->answer = false;
        return false;
    }
    enumeration->answer = eval(enumeration->gamma, enumeration->document, enumeration->demands);
    return true;
}

bool enumeration_next(Enumeration *enumeration, Span *mapping) {
    do {
        if (!enumeration_call(enumeration))
            return false;
    } while (!enumeration_outputs(enumeration));
    for (Var var = 0; var < enumeration->variable_count; var++)
        mapping[var] = enumeration->demands[var].span;
    return true;
}
