/* Theorems 4.3 and 4.4, from automata to formulas. nest.c brings the automaton into stack order,
 * and formula_graph.c eliminates a state. Any order of elimination, on any equivalent automaton,
 * gives a right formula, but its length can differ exponentially. This file makes those two
 * choices: the state that lets the formulas grow least goes next, and up to three automata compete
 * for the shortest result. */
#include "convert/eliminate.h"

#include "automaton/quotient.h"
#include "automaton/subsets.h"
#include "convert/elimination_steps.h"
#include "convert/nest.h"
#include "convert/relax.h"
#include "syntax/printer.h"
#include "text/spelling.h"

enum {
    /* To compare all states before each elimination would take quadratic time. So only this many
     * are compared, in a window that moves round the list. */
    WINDOW = 256,
    /* The memory in which a competing automaton must give its formula. */
    CONTEST_BYTES = 64 << 20,
    /* A formula with more nodes is not printed just to be measured… */
    LARGEST_MEASURED = 100000,
    /* …but is taken to be this wide for each node, so that it loses to any that was measured. */
    COLUMNS_PER_NODE = 100,
};

/* The place in `waiting` of the cheapest state in the window that begins at `first`. */
static size_t cheapest_in_window(FormulaGraph *graph, const Ids *waiting, size_t first) {
    size_t best = first % waiting->count;
    double least = graph_elimination_cost(graph, (State)waiting->at[best]);
    for (size_t i = 1; i < MIN(waiting->count, WINDOW); i++) {
        const size_t place = (first + i) % waiting->count;
        const double cost = graph_elimination_cost(graph, (State)waiting->at[place]);
        if (cost < least) {
            best = place;
            least = cost;
        }
    }
    return best;
}

static void eliminate_depth(FormulaGraph *graph, uint32_t depth, EliminationLog *log) {
    Ids waiting = {0};
    for (State state = 0; state < graph->automaton->state_count; state++)
        if (graph->vertices.at[state].depth == depth)
            PUSH(waiting, state);
    size_t window = 0;
    while (waiting.count > 0) {
        const size_t place = cheapest_in_window(graph, &waiting, window);
        const State state = (State)waiting.at[place];
        report_before_eliminating(log, state);
        graph_eliminate(graph, state);
        report_eliminated(log, state);
        waiting.at[place] = LAST(waiting);
        waiting.count--;
        window = waiting.count > WINDOW ? window + WINDOW + 1 : 0;
    }
}

const Node *formula_by_elimination(const Automaton *nested, Observer *observer) {
    FormulaGraph *graph = formula_graph(nested);
    EliminationLog log = elimination_log(observer, graph);
    report_new_graph(&log);
    for (uint32_t depth = graph->deepest; depth > 0; depth--) {
        eliminate_depth(graph, depth, &log);
        graph_close_scopes(graph, depth);
        report_closed_scopes(&log);
    }
    eliminate_depth(graph, 0, &log);
    const Node *formula = graph_formula(graph);
    report_last_arc(&log, formula);
    return formula;
}

/* The minimal deterministic automaton, which is in stack order too. NULL if the subset construction
 * makes more than about twice the states, since it would then hardly win. */
static const Automaton *minimal_if_small(const Automaton *nested) {
    const uint32_t most_subsets = 2 * nested->state_count + 8;
    Subsets *subsets = subsets_new(nested);
    subsets_start(subsets, nested->start);
    for (Subset subset = EMPTY_SUBSET + 1; subset < interner_count(&subsets->members); subset++) {
        if (subset > most_subsets)
            return NULL;
        subsets_moves(subsets, subset);
    }
    return quotient(determinise(nested, false), NULL);
}

typedef struct {
    const Automaton *automaton;
    const Node *formula; /* NULL until it is known */
    size_t width;        /* of the formula in print */
} Candidate;

static void find_formula(void *data) {
    Candidate *candidate = data;
    candidate->formula = formula_by_elimination(candidate->automaton, NULL);
}

static size_t printed_width(const Node *formula) {
    if (formula->size > LARGEST_MEASURED)
        return COLUMNS_PER_NODE * (size_t)formula->size;
    return text_width(node_text(formula));
}

/* Replaces `best` if the automaton gives a shorter formula. */
static void compete(Candidate *best, const Automaton *automaton) {
    Candidate candidate = {.automaton = automaton};
    if (!within_budget(CONTEST_BYTES, find_formula, &candidate))
        return;
    candidate.width = printed_width(candidate.formula);
    if (candidate.width < best->width)
        *best = candidate;
}

/* Without a contest, or if nobody finishes it, this is the given automaton without a formula. */
static Candidate best_candidate(const Automaton *nested) {
    Candidate best = {.automaton = nested, .width = SIZE_MAX};
    const Automaton *minimal = minimal_if_small(nested);
    if (minimal == NULL)
        return best;
    const Automaton *sparse = relaxed(minimal);
    compete(&best, nested);
    if (minimal->state_count <= nested->state_count)
        compete(&best, minimal);
    if (sparse != NULL)
        compete(&best, sparse);
    return best;
}

const Node *formula_of_automaton(const Automaton *automaton, bool *whole_document) {
    const Automaton *nested = nested_automaton(automaton);
    *whole_document = nested->whole_document;
    const Candidate best = best_candidate(nested);
    if (best.formula != NULL)
        return best.formula;
    return formula_by_elimination(best.automaton, NULL);
}
