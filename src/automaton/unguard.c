/* Compiling guards into letters. It is assertions.c again, for tests that can see any distance.
 *
 * A guard is a condition on the rest of the document (condition/condition.h). A run that passes it
 * takes the condition on as an obligation, and each letter that it reads turns what it owes into
 * the derivative. If that becomes false the run dies, and at the end of the document it must be
 * true. So a state of the result is a state of the guarded automaton, with an obligation and with
 * the past that its tests may look back at. Both are determined by the run so far, so the runs of
 * the two automata correspond one to one.
 *
 * Example. In first(x{"a"+}), leaving the loop incurs "a+ does not match here". Its derivative by a
 * is false, and by any other letter true. So after ⊣x the result reads any letter but a, and then
 * anything.
 *
 * Three things keep the states few. A past is forgotten where no test can ask about it any more. An
 * obligation loses the parts that others imply. And a run is dropped at once if its own success
 * would break its obligation: a search that has passed over a match of .*b cannot find a later one
 * on that line. */
#include "automaton/guarded.h"

#include "automaton/advice.h"
#include "automaton/lead_in.h"
#include "automaton/on_document.h"
#include "automaton/walk.h"
#include "condition/obligation.h"

/* What a state of the result stands for. */
typedef struct {
    State state; /* of the guarded automaton */
    Obligation obligation;
    Past past;
} Situation;

/* A class of letters, and the state that it leads to. */
typedef struct {
    State target;
    uint32_t class;
} Outcome;

typedef struct {
    const Guarded *guarded;
    const Alphabet *alphabet;
    Examples examples;
    Conditions *conditions;
    Obligations *obligations;
    const Condition *tests;  /* for each edge; true unless it is a guard or an assertion */
    const Needs *needs;      /* for each state: those of the tests that it leads to */
    const uint32_t *ways_in; /* for each state, how many edges lead to it; one more for the start */
    const Edge *left_out;    /* or NULL */
    Builder builder;
    Interner class_lists;
    VEC(const CharSet *) letters; /* of each of those */
    /* Room to work in. */
    Obligation *owed; /* for each class */
    VEC(Outcome) outcomes;
    Ids classes;
} Resolver;

/* ---- Preparations ---- */

/* The classes must respect the bodies of look-arounds too, which have no edges of their own. So
 * those are lent some, at one more state, which leaves the indexes of the other edges as they are.
 */
static const Automaton *with_all_labels(const Guarded *guarded) {
    const Automaton *automaton = guarded->automaton;
    Builder builder = builder_like(automaton);
    builder_embed(&builder, automaton);
    const State extra = add_state(&builder);
    EACH (program, guarded->programs)
        for (Address address = 0; address < (*program)->instruction_count; address++) {
            const Instruction *instruction = program_at(*program, address);
            if (instruction->kind == DO_LETTERS || instruction->kind == DO_PEEK)
                add_edge(&builder, extra, extra, label_letters(instruction->letters));
            else if (instruction->kind == DO_ASSERT)
                add_edge(&builder, extra, extra, label_assertion(instruction->assertion));
        }
    return builder_finish(&builder, automaton->start);
}

static Examples examples_of(const Alphabet *alphabet) {
    Letter *letters = NEW_ARRAY(Letter, alphabet->class_count);
    for (uint32_t class = 0; class < alphabet->class_count; class ++)
        letters[class] = charset_example(alphabet->letters[class]);
    return (Examples){letters, alphabet->class_count};
}

static const Condition *tests_of_edges(const Automaton *automaton, Conditions *conditions) {
    Condition *tests = NEW_ARRAY(Condition, automaton->edge_count);
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Label *label = &automaton->edges[i].label;
        tests[i] = BDD_TRUE;
        if (label->kind == LABEL_GUARD)
            tests[i] = guard_condition(conditions, label->guard);
        else if (label->kind == LABEL_ASSERT)
            tests[i] = condition_of_assertion(conditions, label->assertion);
    }
    return tests;
}

static const uint32_t *ways_into_states(const Automaton *automaton) {
    uint32_t *ways = NEW_ARRAY(uint32_t, automaton->state_count);
    ways[automaton->start]++;
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        ways[automaton->edges[i].to]++;
    return ways;
}

/* Says whether `needs` grew. */
static bool add_needs(Needs *needs, Needs more) {
    const Needs before = *needs;
    *needs = needs_of_both(before, more);
    return needs->last_letter != before.last_letter || needs->look_behinds != before.look_behinds;
}

/* Needs spread backwards from the tests. That of the last letter stops at an edge that reads one.
 */
static const Needs *needs_of_states(const Automaton *automaton, Conditions *conditions,
                                    const Condition *tests) {
    Needs *needs = NEW_ARRAY(Needs, automaton->state_count);
    Ids work = {0};
    for (uint32_t i = 0; i < automaton->edge_count; i++)
        if (add_needs(&needs[automaton->edges[i].from], condition_needs(conditions, tests[i])))
            PUSH(work, automaton->edges[i].from);
    const Automaton *reversed = automaton_reversed(automaton, NULL);
    while (work.count > 0) {
        const uint32_t state = POP(work);
        task_poll();
        EACH_EDGE (edge, reversed, state) {
            Needs passed = needs[state];
            if (edge->label.kind == LABEL_LETTERS)
                passed.last_letter = false;
            if (add_needs(&needs[edge->to], passed))
                PUSH(work, edge->to);
        }
    }
    return needs;
}

/* ---- Transitions ---- */

static Needs needs_in(const Resolver *resolver, State state, Obligation obligation) {
    return needs_of_both(resolver->needs[state],
                         obligation_needs(resolver->obligations, obligation));
}

static State state_in(Resolver *resolver, Situation situation) {
    return state_for(&resolver->builder, &situation, sizeof situation);
}

static bool forbids_success(Resolver *resolver, Obligation obligation, Site site, uint32_t depth) {
    const Condition success =
        condition_gets_through(resolver->conditions, site.program, site.address, depth);
    return obligation_excludes(resolver->obligations, obligation, success);
}

/* An accepting run gets through every scope that it is in. We ask about the outermost and the
 * innermost.
 */
static bool is_doomed(Resolver *resolver, State state, Obligation obligation) {
    const Site site = resolver->guarded->sites[state];
    if (site.program == NULL || obligation == NOTHING_OWED)
        return false;
    const uint32_t depth = scope_of(site.program, program_at(site.program, site.address))->depth;
    return forbids_success(resolver, obligation, site, 0) ||
           (depth > 0 && forbids_success(resolver, obligation, site, depth));
}

/* Fills `outcomes` with the classes of the edge on which a run lives on. */
static void find_outcomes(Resolver *resolver, Situation now, const Edge *edge, IdSlice classes) {
    obligation_after(resolver->obligations, now.obligation, now.past, classes, resolver->owed);
    resolver->outcomes.count = 0;
    Obligation judged = BROKEN; /* neighbouring classes mostly owe the same */
    bool doomed = true;
    for (size_t i = 0; i < classes.count; i++) {
        const Obligation obligation = resolver->owed[i];
        if (obligation != judged)
            doomed = obligation == BROKEN || is_doomed(resolver, edge->to, obligation);
        judged = obligation;
        if (doomed)
            continue;
        const Past past =
            past_after(resolver->conditions, now.past, resolver->examples.at[classes.at[i]],
                       needs_in(resolver, edge->to, obligation));
        const State target = state_in(resolver, (Situation){edge->to, obligation, past});
        PUSH(resolver->outcomes, {target, classes.at[i]});
    }
}

/* The letters of the classes in `classes`. Equal sets are made only once. */
static const CharSet *letters_of_classes(Resolver *resolver) {
    const uint32_t id = intern_ids(&resolver->class_lists, &resolver->classes);
    if (id == resolver->letters.count) {
        LetterRanges ranges = {0};
        EACH (class, resolver->classes)
            ranges_add_set(&ranges, resolver->alphabet->letters[*class]);
        PUSH(resolver->letters, charset_of_ranges(&ranges));
    }
    return resolver->letters.at[id];
}

/* Moves the classes that lead to `target` from `outcomes` to `classes`. */
static void take_classes_into(Resolver *resolver, State target) {
    size_t others = 0;
    resolver->classes.count = 0;
    EACH (outcome, resolver->outcomes) {
        if (outcome->target == target)
            PUSH(resolver->classes, outcome->class);
        else
            resolver->outcomes.at[others++] = *outcome;
    }
    resolver->outcomes.count = others;
}

static void read_letters(Resolver *resolver, State from, Situation now, const Edge *edge) {
    Builder *builder = &resolver->builder;
    const Needs needs = resolver->needs[edge->to];
    if (now.obligation == NOTHING_OWED && !needs.last_letter && needs.look_behinds == 0) {
        const Situation next = {edge->to, NOTHING_OWED, NOTHING_REMEMBERED};
        add_edge(builder, from, state_in(resolver, next), edge->label);
        return;
    }
    const uint32_t index = edge_index(resolver->guarded->automaton, edge);
    find_outcomes(resolver, now, edge, resolver->alphabet->edge_classes[index]);
    while (resolver->outcomes.count > 0) {
        const State target = resolver->outcomes.at[0].target;
        take_classes_into(resolver, target);
        add_edge(builder, from, target, label_letters(letters_of_classes(resolver)));
    }
}

static void add_moves(Resolver *resolver, State from, Situation now, uint32_t depth);

/* A state that only this edge leads to needs no states of its own in the result: `from` takes over
 * its transitions. That about halves the result. The depth is bounded for the sake of the stack. */
static void stay_in_place(Resolver *resolver, State from, Situation now, const Edge *edge,
                          uint32_t depth) {
    enum { MOST_EDGES_SKIPPED = 100 };
    const Condition test = resolver->tests[edge_index(resolver->guarded->automaton, edge)];
    Situation next = {edge->to, obligation_with(resolver->obligations, now.obligation, test),
                      now.past};
    if (next.obligation == BROKEN)
        return;
    next.past =
        past_reduced(resolver->conditions, now.past, needs_in(resolver, edge->to, next.obligation));
    const Label label = label_is_test(&edge->label) ? EPSILON : edge->label;
    if (label.kind == LABEL_EPSILON && resolver->ways_in[edge->to] == 1 &&
        depth < MOST_EDGES_SKIPPED)
        add_moves(resolver, from, next, depth + 1);
    else
        add_edge(&resolver->builder, from, state_in(resolver, next), label);
}

/* Gives `from` the finality and the transitions of a situation. */
static void add_moves(Resolver *resolver, State from, Situation now, uint32_t depth) {
    const Automaton *automaton = resolver->guarded->automaton;
    if (automaton->final[now.state] &&
        obligation_ends_well(resolver->obligations, now.obligation, now.past))
        resolver->builder.final.at[from] = true;
    EACH_EDGE (edge, automaton, now.state) {
        if (edge == resolver->left_out)
            continue;
        if (edge->label.kind == LABEL_LETTERS)
            read_letters(resolver, from, now, edge);
        else
            stay_in_place(resolver, from, now, edge, depth);
    }
}

static Resolver resolver_for(const Guarded *guarded) {
    const Automaton *automaton = guarded->automaton;
    Resolver resolver = {.guarded = guarded,
                         .alphabet = alphabet_of(with_all_labels(guarded)),
                         .conditions =
                             conditions_new(&guarded->programs, automaton_assertions(automaton)),
                         .builder = builder_like(automaton)};
    resolver.builder.whole_document = true;
    resolver.examples = examples_of(resolver.alphabet);
    resolver.obligations = obligations_new(resolver.conditions, resolver.examples);
    resolver.tests = tests_of_edges(automaton, resolver.conditions);
    resolver.needs = needs_of_states(automaton, resolver.conditions, resolver.tests);
    resolver.ways_in = ways_into_states(automaton);
    resolver.owed = NEW_ARRAY(Obligation, resolver.examples.count);
    return resolver;
}

static void expand(void *data, State state) {
    Resolver *resolver = data;
    add_moves(resolver, state, *(const Situation *)state_key(&resolver->builder, state), 0);
}

/* Gives every state its transitions, and so finds further ones. */
static void explore(Resolver *resolver) {
    for (State state = 0; state < builder_count(&resolver->builder); state++)
        expand(resolver, state);
}

static const Automaton *resolved_from_start(const Guarded *guarded, const Text *document) {
    const Automaton *automaton = guarded->automaton;
    Resolver resolver = resolver_for(guarded);
    const Past past = past_at_start(resolver.conditions, resolver.needs[automaton->start]);
    const State start = state_in(&resolver, (Situation){automaton->start, NOTHING_OWED, past});
    if (document == NULL)
        explore(&resolver);
    else
        expand_on_document((LazyAutomaton){&resolver.builder, expand, &resolver}, document);
    return builder_finish(&resolver.builder, start);
}

/* The loop of the leading `.*` is left out, and lead_in.c makes one of its own. */
static const Automaton *resolved_with_lead_in(const Guarded *guarded) {
    const Automaton *automaton = guarded->automaton;
    const State head = automaton->edges[automaton->first_edge[automaton->start]].to;
    const Edge *loop = &automaton->edges[automaton->first_edge[head]];
    INVARIANT(loop->label.kind == LABEL_LETTERS && charset_is_all(loop->label.letters));
    Resolver resolver = resolver_for(guarded);
    const PastTable table =
        past_table(resolver.conditions, resolver.alphabet, resolver.examples, resolver.needs[head]);
    EACH (past, table.pasts)
        state_in(&resolver, (Situation){head, NOTHING_OWED, *past});
    resolver.left_out = loop;
    explore(&resolver);
    const State start = add_lead_in(&resolver.builder, &table);
    return builder_finish(&resolver.builder, start);
}

typedef struct {
    const Guarded *guarded;
    const Text *document; /* or NULL */
    bool wants_lead_in;
    const Automaton *result;
} Job;

/* The tables of conditions take far more room than the result, so they go as soon as it is there.
 */
static void do_job(void *data) {
    Job *job = data;
    const Scratch scratch = scratch_begin();
    const Automaton *trimmed =
        trim(job->wants_lead_in ? resolved_with_lead_in(job->guarded)
                                : resolved_from_start(job->guarded, job->document));
    region_enter(scratch.outer);
    job->result = automaton_copy(trimmed);
    scratch_end(scratch);
}

static const Automaton *resolved_by(Job job) {
    if (!automaton_has(job.guarded->automaton, LABEL_GUARD))
        return trim(job.guarded->automaton);
    Fault fault;
    if (!protect(do_job, &job, &fault))
        fail_with_advice(&fault,
                         "look-around and a backtracker's order can need exponentially many "
                         "states, most of all with large counts such as {0,60}\n"
                         "`list first(E)`, `list each(E)`, `why` and `debug` do without them");
    return job.result;
}

const Automaton *resolve_guards(const Guarded *guarded) {
    return resolved_by((Job){.guarded = guarded});
}

const Automaton *resolve_guards_of_search(const Guarded *guarded) {
    return resolved_by((Job){.guarded = guarded, .wants_lead_in = true});
}

const Automaton *resolve_guards_for(const Guarded *guarded, const Text *document) {
    return resolved_by((Job){.guarded = guarded, .document = document});
}
