/* The proof of Theorem 6.2 notes that in a sequential automaton every path to a final state is an
 * accepting run, so satisfiability is reachability. The same holds in the product with a monitor,
 * and a shortest path there spells a shortest witness.
 *
 * Only letters count for the length. So the breadth-first search goes in rounds: it first adds all
 * that the present round reaches without a letter, and then begins the next round with all that one
 * letter leads to. */
#include "analysis/monitor.h"

#include "automaton/assertions.h"
#include "automaton/valid.h"

/* A state of the product, and how the search first came to it. */
typedef struct {
    State state;
    Watch watch;
    uint32_t parent; /* a visit, or NO_ID */
    Label label;
} Visit;

/* What tells two states of the product apart. It has no padding, since it is hashed. */
typedef struct {
    State state;
    uint32_t phase;
    Var first, second;
} VisitKey;

#define PHASE_OF_SATISFIED UINT32_MAX

typedef struct {
    const Automaton *automaton;
    Monitor monitor;
    Interner seen; /* of VisitKey */
    VEC(Visit) visits;
} Search;

typedef enum { WITHOUT_LETTER, WITH_LETTER } EdgeSort;

const Automaton *runs_as_paths(const Automaton *automaton) {
    return resolve_assertions(sequential_automaton(automaton));
}

static VisitKey key_of(const Visit *visit) {
    /* Once the monitor is satisfied, its suspects no longer matter for the rest of the path. */
    if (visit->watch.satisfied)
        return (VisitKey){visit->state, PHASE_OF_SATISFIED, NO_VAR, NO_VAR};
    return (VisitKey){visit->state, visit->watch.phase, visit->watch.first, visit->watch.second};
}

static void reach(Search *search, Visit visit) {
    const VisitKey key = key_of(&visit);
    if (intern_new(&search->seen, &key, sizeof key))
        PUSH(search->visits, visit);
    task_reached(search->visits.count, "states");
}

static Watches watches_after(const Search *search, Watch watch, const Label *label) {
    if (watch.satisfied || label->kind == LABEL_EPSILON)
        return (Watches){{watch}, 1};
    INVARIANT(label->kind == LABEL_LETTERS || label->kind == LABEL_OP);
    return search->monitor.step(watch, label);
}

static void expand(Search *search, uint32_t id, EdgeSort sort_of_edges) {
    const Visit from = search->visits.at[id]; /* a copy, since the visits move as they grow */
    EACH_EDGE (edge, search->automaton, from.state) {
        if ((edge->label.kind == LABEL_LETTERS) != (sort_of_edges == WITH_LETTER))
            continue;
        const Watches next = watches_after(search, from.watch, &edge->label);
        for (size_t i = 0; i < next.count; i++)
            reach(search, (Visit){edge->to, next.at[i], id, edge->label});
    }
}

static bool is_goal(const Search *search, const Visit *visit) {
    return search->automaton->final[visit->state] &&
           (visit->watch.satisfied || search->monitor.forbids);
}

static const Witness *witness_at(const Search *search, uint32_t goal) {
    VEC(Label) labels = {0};
    for (uint32_t id = goal; id != NO_ID; id = search->visits.at[id].parent)
        PUSH(labels, search->visits.at[id].label);
    Witness *witness = witness_of_labels(search->automaton->variables, labels.at, labels.count);
    witness->first = search->visits.at[goal].watch.first;
    witness->second = search->visits.at[goal].watch.second;
    return witness;
}

const Witness *shortest_run(const Automaton *paths, Monitor monitor, const Watch *starts,
                            size_t start_count) {
    Search search = {.automaton = paths, .monitor = monitor};
    for (size_t i = 0; i < start_count; i++)
        reach(&search, (Visit){paths->start, starts[i], NO_ID, EPSILON});
    uint32_t round_begin = 0;
    while (round_begin < search.visits.count) {
        for (uint32_t id = round_begin; id < search.visits.count; id++) {
            if (is_goal(&search, &search.visits.at[id]))
                return witness_at(&search, id);
            expand(&search, id, WITHOUT_LETTER);
        }
        const uint32_t round_end = (uint32_t)search.visits.count;
        for (uint32_t id = round_begin; id < round_end; id++)
            expand(&search, id, WITH_LETTER);
        round_begin = round_end;
    }
    return NULL;
}
