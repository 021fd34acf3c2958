/* A key is flags, the side of the letter before, then sorted items: the numbers of edges other
 * than ε, and one past them for "accepts here".
 *
 * Operations are chosen one at a time, in the plan's order: the first that a set offers is either
 * done or passed over. Choices that lead to the same set merge again, so a step stays small even
 * where the sets of operations are exponentially many.
 *
 * A mapping is emitted as soon as its run holds a certain state. The run goes on, marked as
 * reported, only for the sake of mappings with more variables. */
#include "engine/runs.h"

enum { IDLE = 1, REPORTED = 2, HEADER = 2 };
#define UNKNOWN_SIDE SIDE_COUNT

Runs runs_new(const Plan *plan, const Prefilter *prefilter) {
    Runs runs = {.plan = plan,
                 .prefilter = prefilter,
                 .region = region_child(),
                 .visited = visited_new(plan->automaton->state_count)};
    RESERVE(runs.key, HEADER + plan->automaton->edge_count + plan->automaton->state_count + 1);
    RESERVE(runs.targets, plan->automaton->edge_count + plan->automaton->state_count);
    return runs;
}

void runs_check_count(const Runs *runs, size_t count) {
    if (count > 50000 + 8 * (size_t)runs->plan->automaton->edge_count) {
        task_reached(count, "states at one position");
        fail_exhausted(FAULT_TOO_LARGE, "gave up determinising",
                       "`set engine paper` lists mappings without that");
    }
}

static RunState intern_run(Runs *runs, const uint32_t *key, size_t length) {
    Region *outer = region_enter(runs->region);
    const uint32_t id = intern(&runs->keys, key, length * sizeof *key);
    if (id == runs->states.count) {
        const Automaton *automaton = runs->plan->automaton;
        bool waiting = runs->prefilter != NULL && (key[0] & REPORTED) == 0;
        for (size_t i = HEADER; i < length && waiting; i++)
            waiting = key[i] < automaton->edge_count &&
                      !runs->prefilter->beyond[automaton->edges[key[i]].from];
        PUSH(runs->states, {.steps = NEW_ARRAY(const Step *, runs->plan->end_column + 1),
                            .idle = (key[0] & IDLE) != 0,
                            .waiting = waiting});
    }
    region_enter(outer);
    return (RunState)id;
}

void runs_flush(Runs *runs, Ids *kept) {
    const Runs old = *runs;
    *runs = (Runs){old.plan,       old.prefilter,         region_child(), .visited = old.visited,
                   .key = old.key, .targets = old.targets};
    for (size_t i = 0; i < kept->count; i++) {
        const IdSlice key = runs_key(&old, (RunState)kept->at[i]);
        kept->at[i] = intern_run(runs, key.at, key.count);
    }
    region_release(old.region);
}

/* Appends the items of all that `states` reach by ε, and by the assertions that hold if the side
 * after is known. `states` ends up as those. */
static void gather_items(Runs *runs, Ids *states, Side before, Side after, Ids *items) {
    const Automaton *automaton = runs->plan->automaton;
    close_over(automaton, 0, states, &runs->visited);
    for (size_t i = 0; i < states->count; i++) {
        if (automaton->final[states->at[i]])
            PUSH(*items, automaton->edge_count);
        EACH_EDGE (edge, automaton, states->at[i]) {
            const bool decided = edge->label.kind == LABEL_ASSERT && after != UNKNOWN_SIDE;
            if (edge->label.kind != LABEL_EPSILON && !decided)
                PUSH(*items, edge_index(automaton, edge));
            else if ((!decided || assertion_holds(edge->label.assertion, before, after)) &&
                     visit(&runs->visited, edge->to))
                PUSH(*states, edge->to);
        }
    }
}

static void sort_items(Ids *key) {
    Ids items = {key->at + HEADER, key->count - HEADER, 0};
    ids_sort_unique(&items);
    key->count = HEADER + items.count;
}

/* The run in `states` after a letter. Sets `*emits` if its mapping has just become a result. */
static RunState run_in(Runs *runs, Ids *states, uint32_t flags, Side before, bool *emits) {
    const Plan *plan = runs->plan;
    Ids key = runs->key;
    ids_append(&key, (const uint32_t[]){flags, SIDE_OTHER}, HEADER);
    gather_items(runs, states, before, UNKNOWN_SIDE, &key);
    for (size_t i = 0; i < states->count; i++) {
        if (was_visited(&plan->looks_back, states->at[i]))
            key.at[1] = before;
        if (emits != NULL && plan->certain[states->at[i]] && (flags & REPORTED) == 0) {
            *emits = true;
            key.at[0] |= REPORTED;
        }
    }
    size_t kept = HEADER;
    for (size_t i = HEADER; i < key.count; i++) {
        const Edge *edge =
            key.at[i] < plan->automaton->edge_count ? &plan->automaton->edges[key.at[i]] : NULL;
        if ((key.at[0] & REPORTED) == 0 ||
            (edge != NULL &&
             (edge->label.kind == LABEL_OP || was_visited(&plan->operates, edge->to))))
            key.at[kept++] = key.at[i];
    }
    key.count = kept;
    sort_items(&key);
    return key.count == HEADER ? DEAD_RUN : intern_run(runs, key.at, key.count);
}

RunState runs_start(Runs *runs, Side before) {
    Ids states = runs->targets;
    PUSH(states, runs->plan->automaton->start);
    return run_in(runs, &states, IDLE, before, NULL);
}

static bool reads_column(const Plan *plan, uint32_t item, Column column) {
    if (item == plan->automaton->edge_count)
        return column == plan->end_column;
    const IdSlice classes = plan->alphabet->edge_classes[item];
    return ids_find(classes.at, classes.count, column) != SIZE_MAX;
}

static const Bits *viable_states(Runs *runs, Column column) {
    const Plan *plan = runs->plan;
    const Automaton *automaton = plan->automaton;
    if (runs->viable != NULL && runs->viable[column] != NULL)
        return runs->viable[column];
    Ids states = runs->targets;
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (reads_column(plan, i, column))
            PUSH(states, automaton->edges[i].from);
    for (State state = 0; state < automaton->state_count && column == plan->end_column; state++)
        if (automaton->final[state])
            PUSH(states, state);
    close_over(plan->reversed, VIA_NO_LETTER, &states, &runs->visited);
    Region *outer = region_enter(runs->region);
    if (runs->viable == NULL)
        runs->viable = NEW_ARRAY(const Bits *, plan->end_column + 1);
    Bits *viable = bits_new(automaton->state_count);
    region_enter(outer);
    for (size_t i = 0; i < states.count; i++)
        bits_add(viable, states.at[i]);
    return runs->viable[column] = viable;
}

/* A set of items on the way through the operations of one position. */
typedef struct {
    Op op;                  /* the first that it offers, or NO_OP */
    uint32_t with, without; /* the choices that follow, or NO_ID */
    uint32_t source;        /* its register, once something leads here */
} Choice;

typedef struct {
    Runs *runs;
    Column column;
    Side before;
    Interner keys;
    VEC(Choice) choices;
    VEC(Instruction) code;
    VEC(Outcome) outcomes;
    uint32_t register_count;
    Ids key, states;
} Stepper;

static const Edge *item_edge(const Stepper *stepper, uint32_t item, LabelKind kind) {
    const Automaton *automaton = stepper->runs->plan->automaton;
    return item < automaton->edge_count && automaton->edges[item].label.kind == kind
               ? &automaton->edges[item]
               : NULL;
}

/* The choice for `stepper->key` and what `stepper->states` reach, less what cannot read on. */
static uint32_t choice_of(Stepper *stepper) {
    const Plan *plan = stepper->runs->plan;
    Ids *key = &stepper->key;
    gather_items(stepper->runs, &stepper->states, stepper->before, plan->sides[stepper->column],
                 key);
    Op first = NO_OP;
    size_t kept = HEADER;
    for (size_t i = HEADER; i < key->count; i++) {
        const Edge *edge = item_edge(stepper, key->at[i], LABEL_OP);
        if (edge != NULL ? !bits_has(viable_states(stepper->runs, stepper->column), edge->to)
                         : !reads_column(plan, key->at[i], stepper->column))
            continue;
        key->at[kept++] = key->at[i];
        if (edge != NULL && (first == NO_OP || plan->ranks[edge->label.op] < plan->ranks[first]))
            first = edge->label.op;
    }
    key->count = kept;
    sort_items(key);
    if (key->count == HEADER)
        return NO_ID;
    const uint32_t id = intern_ids(&stepper->keys, key);
    if (id == stepper->choices.count)
        PUSH(stepper->choices, {first, NO_ID, NO_ID, NO_ID});
    runs_check_count(stepper->runs, id);
    return id;
}

static void begin_key(Stepper *stepper, uint32_t flags) {
    stepper->key.count = stepper->states.count = 0;
    ids_append(&stepper->key, (const uint32_t[]){flags, 0}, HEADER);
}

static uint32_t branch(Stepper *stepper, uint32_t id, bool taken) {
    const IdSlice key = interner_ids(&stepper->keys, id);
    begin_key(stepper, taken ? 0 : key.at[0]);
    for (size_t i = HEADER; i < key.count; i++) {
        const Edge *edge = item_edge(stepper, key.at[i], LABEL_OP);
        const bool offers = edge != NULL && edge->label.op == stepper->choices.at[id].op;
        if (offers && taken)
            PUSH(stepper->states, edge->to);
        else if (!offers && !taken)
            PUSH(stepper->key, key.at[i]);
    }
    return choice_of(stepper);
}

static void deliver(Stepper *stepper, uint32_t id, uint32_t source) {
    if (id != NO_ID && stepper->choices.at[id].source == NO_ID)
        stepper->choices.at[id].source = source;
    else if (id != NO_ID)
        PUSH(stepper->code, {DO_APPEND, 0, stepper->choices.at[id].source, source});
}

/* Where the items of a key that read the column lead. */
static RunState after_letter(Runs *runs, IdSlice key, Column column, bool *emits) {
    const Plan *plan = runs->plan;
    Ids states = runs->targets;
    for (size_t i = HEADER; i < key.count; i++) {
        if (!reads_column(plan, key.at[i], column))
            continue;
        if (column == plan->end_column)
            *emits = (key.at[0] & REPORTED) == 0;
        else
            PUSH(states, plan->automaton->edges[key.at[i]].to);
    }
    return states.count == 0 ? DEAD_RUN
                             : run_in(runs, &states, key.at[0], plan->sides[column], emits);
}

static void read_letter(Stepper *stepper, uint32_t id) {
    const uint32_t source = stepper->choices.at[id].source;
    bool emits = false;
    const RunState next =
        after_letter(stepper->runs, interner_ids(&stepper->keys, id), stepper->column, &emits);
    if (emits)
        PUSH(stepper->code, {DO_EMIT, 0, 0, source});
    if (next != DEAD_RUN)
        PUSH(stepper->outcomes, {source, next});
}

static int compare_choices(const void *left, const void *right, const void *context) {
    const Stepper *stepper = context;
    const Op a = stepper->choices.at[*(const uint32_t *)left].op;
    const Op b = stepper->choices.at[*(const uint32_t *)right].op;
    const Ranks ranks = stepper->runs->plan->ranks;
    return a == NO_OP || b == NO_OP ? COMPARE(a, b) : COMPARE(ranks[a], ranks[b]);
}

/* Both branches of a choice offer only later operations, so their order is a topological one. The
 * run that does nothing comes last, which keeps older mappings ahead of younger ones. */
static void generate(Stepper *stepper, bool idle) {
    Ids order = {0};
    for (uint32_t id = 0; id < stepper->choices.count; id++)
        PUSH(order, id);
    sort(order.at, order.count, sizeof *order.at, compare_choices, stepper);
    uint32_t unchanged = order.count > 0 ? 0 : NO_ID;
    deliver(stepper, unchanged, idle ? UNIT_REGISTER : OWN_REGISTER);
    while (unchanged != NO_ID && stepper->choices.at[unchanged].op != NO_OP)
        unchanged = stepper->choices.at[unchanged].without;
    for (size_t i = 0; i < order.count; i++) {
        const Choice choice = stepper->choices.at[order.at[i]];
        if (choice.with != NO_ID) {
            PUSH(stepper->code,
                 {DO_EXTEND, (uint16_t)choice.op, stepper->register_count, choice.source});
            deliver(stepper, choice.with, stepper->register_count++);
        }
        deliver(stepper, choice.without, choice.source);
        if (choice.op == NO_OP && order.at[i] != unchanged)
            read_letter(stepper, order.at[i]);
    }
    if (unchanged != NO_ID)
        read_letter(stepper, unchanged);
}

/* A copy in the cache, with its parts side by side. */
static const Step *keep_step(const Runs *runs, Step step) {
    static const Instruction no_code[1];
    static const Outcome no_outcomes[1];
    static const Step dies = {no_code, no_outcomes, 0, 0, OWN_REGISTER + 1};
    if (step.code_length + step.outcome_count == 0)
        return &dies;
    Region *outer = region_enter(runs->region);
    Step *kept = NEW(Step);
    *kept = step;
    kept->outcomes = step.outcome_count == 0
                         ? no_outcomes
                         : duplicate(step.outcomes, step.outcome_count, sizeof(Outcome));
    kept->code = step.code_length == 0
                     ? no_code
                     : duplicate(step.code, step.code_length, sizeof(Instruction));
    region_enter(outer);
    return kept;
}

static const Step *step_with_choices(Runs *runs, IdSlice key, Column column) {
    const Scratch scratch = scratch_begin();
    Stepper stepper = {runs, column, (Side)key.at[1], .register_count = OWN_REGISTER + 1};
    begin_key(&stepper, key.at[0]);
    for (size_t i = HEADER; i < key.count; i++) {
        const Edge *edge = item_edge(&stepper, key.at[i], LABEL_ASSERT);
        if (edge == NULL)
            PUSH(stepper.key, key.at[i]);
        else if (assertion_holds(edge->label.assertion, stepper.before, runs->plan->sides[column]))
            PUSH(stepper.states, edge->to);
    }
    choice_of(&stepper);
    for (uint32_t id = 0; id < stepper.choices.count; id++)
        if (stepper.choices.at[id].op != NO_OP) {
            const uint32_t with = branch(&stepper, id, true);
            const uint32_t without = branch(&stepper, id, false);
            stepper.choices.at[id].with = with;
            stepper.choices.at[id].without = without;
        }
    generate(&stepper, (key.at[0] & IDLE) != 0);
    const Step *step =
        keep_step(runs, (Step){stepper.code.at, stepper.outcomes.at, (uint32_t)stepper.code.count,
                               (uint32_t)stepper.outcomes.count, stepper.register_count});
    scratch_end(scratch);
    return step;
}

static bool offers_choices(Runs *runs, IdSlice key, Column column) {
    const Automaton *automaton = runs->plan->automaton;
    for (size_t i = HEADER; i < key.count && key.at[i] < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[key.at[i]];
        if (edge->label.kind != LABEL_LETTERS && bits_has(viable_states(runs, column), edge->to))
            return true;
    }
    return false;
}

static const Step *step_without_choices(Runs *runs, IdSlice key, Column column) {
    const uint32_t source = (key.at[0] & IDLE) != 0 ? UNIT_REGISTER : OWN_REGISTER;
    bool emits = false;
    const Outcome outcome = {source, after_letter(runs, key, column, &emits)};
    return keep_step(runs, (Step){&(Instruction){DO_EMIT, 0, 0, source}, &outcome, emits,
                                  outcome.state != DEAD_RUN, OWN_REGISTER + 1});
}

const Step *runs_compute_step(Runs *runs, RunState state, Column column) {
    const IdSlice key = runs_key(runs, state);
    const Step *step =
        (offers_choices(runs, key, column) ? step_with_choices : step_without_choices)(runs, key,
                                                                                       column);
    return runs->states.at[state].steps[column] = step;
}
