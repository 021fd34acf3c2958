/* In a sequential automaton every path is a run, so a shortest witness is a shortest path in its
 * product with a small monitor that watches the operations go by. */
#include "analysis/witness.h"

#include "automaton/assertions.h"
#include "automaton/outlook.h"
#include "automaton/valid.h"

enum { SEEN_ENOUGH = 100 };

typedef struct {
    uint32_t phase;
    Var first, second;
} Watch;

/* Gives the number of ways, at most two, to go on after a label. */
typedef size_t (*Monitor)(Watch watch, const Label *label, Watch next[2]);

typedef struct {
    State state;
    Watch watch;
    uint32_t parent;
    Label label;
} Visit;

typedef struct {
    const Automaton *automaton;
    Monitor monitor;
    Interner seen;
    VEC(Visit) visits;
} Search;

Witness *witness_of_labels(const Variables *variables, const Label *reversed, size_t count) {
    Buffer text = {0};
    Span *mapping = mapping_new(variables);
    for (size_t i = count; i-- > 0;)
        if (reversed[i].kind == LABEL_LETTERS)
            put_letter(&text, charset_example(reversed[i].letters));
        else if (reversed[i].kind == LABEL_OP)
            mapping_apply(mapping, reversed[i].op, text.count);
    Witness *witness = NEW(Witness);
    *witness = (Witness){text_new(text.at, text.count), variables, mapping, NO_VAR, NO_VAR, false};
    return witness;
}

static void reach(Search *search, Visit visit) {
    const bool done = visit.watch.phase == SEEN_ENOUGH; /* then the culprits no longer matter */
    const uint32_t key[] = {visit.state, visit.watch.phase, done ? 0 : visit.watch.first,
                            done ? 0 : visit.watch.second};
    if (intern_new(&search->seen, key, sizeof key))
        PUSH(search->visits, visit);
    task_reached(search->visits.count, "states");
}

static void expand(Search *search, uint32_t id, bool letters) {
    const Visit from = search->visits.at[id];
    EACH_EDGE (edge, search->automaton, from.state) {
        Watch next[2] = {from.watch};
        if ((edge->label.kind == LABEL_LETTERS) != letters)
            continue;
        const bool passes = from.watch.phase == SEEN_ENOUGH || edge->label.kind == LABEL_EPSILON;
        const size_t ways = passes ? 1 : search->monitor(from.watch, &edge->label, next);
        for (size_t i = 0; i < ways; i++)
            reach(search, (Visit){edge->to, next[i], id, edge->label});
    }
}

static const Witness *witness_at(const Search *search, uint32_t id) {
    const Watch watch = search->visits.at[id].watch;
    VEC(Label) labels = {0};
    for (; id != NO_ID; id = search->visits.at[id].parent)
        PUSH(labels, search->visits.at[id].label);
    Witness *witness = witness_of_labels(search->automaton->variables, labels.at, labels.count);
    witness->first = watch.first;
    witness->second = watch.second;
    return witness;
}

/* Goes on from the visits so far, a letter a round, to a final state in the phase `goal`. */
static const Witness *shortest(Search *search, uint32_t goal) {
    for (uint32_t round = 0; round < search->visits.count;) {
        for (uint32_t id = round; id < search->visits.count; id++) {
            const Visit *visit = &search->visits.at[id];
            if (search->automaton->final[visit->state] && visit->watch.phase == goal)
                return witness_at(search, id);
            expand(search, id, false);
        }
        for (const size_t end = search->visits.count; round < end; round++)
            expand(search, round, true);
    }
    return NULL;
}

static Search search_in(const Automaton *automaton, Monitor monitor) {
    return (Search){.automaton = resolve_assertions(sequential_automaton(automaton)),
                    .monitor = monitor};
}

static void start_with(Search *search, uint32_t phase, Var first) {
    reach(search, (Visit){search->automaton->start, {phase, first, NO_VAR}, NO_ID, EPSILON});
}

static const Witness *watch_for(const Automaton *automaton, Monitor monitor, uint32_t phase) {
    Search search = search_in(automaton, monitor);
    start_with(&search, phase, NO_VAR);
    return shortest(&search, SEEN_ENOUGH);
}

const Witness *satisfying_witness(const Automaton *automaton) {
    return watch_for(automaton, NULL, SEEN_ENOUGH);
}

/* Open the first, open the second, close the first, close the second; in the odd phases between
 * them, a letter is still due. */
static size_t watch_overlap(Watch watch, const Label *label, Watch next[2]) {
    next[0] = next[1] = watch;
    if (label->kind == LABEL_LETTERS) {
        next[0].phase += watch.phase % 2;
        return 1;
    }
    const Var var = op_var(label->op);
    if (!op_closes(label->op)) {
        next[1].phase++;
        *(watch.phase == 0 ? &next[1].first : &next[1].second) = var;
        return watch.phase == 0 || watch.phase == 2 ? 2 : 1;
    }
    if (var != watch.first && var != watch.second)
        return 1;
    next[0].phase = var == watch.first ? 5 : SEEN_ENOUGH;
    return watch.phase == (var == watch.first ? 4 : 6);
}

const Witness *overlap_witness(const Automaton *automaton) {
    return watch_for(automaton, watch_overlap, 0);
}

/* `first` is the variable of an operation since the last letter. */
static size_t watch_touching(Watch watch, const Label *label, Watch next[2]) {
    const Var var = label->kind == LABEL_OP ? op_var(label->op) : NO_VAR;
    const bool touches = var != NO_VAR && watch.first != NO_VAR && watch.first != var;
    next[0] = touches ? (Watch){SEEN_ENOUGH, watch.first, var} : (Watch){0, var, NO_VAR};
    return 1;
}

const Witness *touching_witness(const Automaton *automaton) {
    return watch_for(automaton, watch_touching, 0);
}

static size_t watch_absence(Watch watch, const Label *label, Watch next[2]) {
    next[0] = watch;
    return label->kind != LABEL_OP || op_var(label->op) != watch.first;
}

static const Assignment *assignments_of(const Automaton *resolved) {
    const Outlook outlook = outlook_of(resolved);
    Assignment *assignments = NEW_ARRAY(Assignment, variables_count(resolved->variables));
    for (Var var = 0; var < variables_count(resolved->variables); var++)
        if (outlook_has(&outlook, resolved->start, NEXT_OPEN, var))
            assignments[var] = outlook_has(&outlook, resolved->start, NEXT_NOTHING, var)
                                   ? ASSIGNED_SOMETIMES
                                   : ASSIGNED_ALWAYS;
    return assignments;
}

const Assignment *variable_assignments(const Automaton *automaton) {
    return assignments_of(resolve_assertions(sequential_automaton(automaton)));
}

const Witness *partial_witness(const Automaton *automaton) {
    Search search = search_in(automaton, watch_absence);
    const Assignment *assignments = assignments_of(search.automaton);
    for (Var var = 0; var < variables_count(automaton->variables); var++)
        if (assignments[var] == ASSIGNED_SOMETIMES)
            start_with(&search, 0, var);
    return shortest(&search, 0);
}
