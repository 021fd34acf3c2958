/* Two runs are followed side by side, over the same letters.
 *
 * Two runs may well give one mapping, so it is not enough that they differ. But in the normal form
 * (automaton/normal.h) a mapping is exactly one word of letters and operations. Two mappings of one
 * document are then two words that agree up to some point, where one does an operation and the
 * other does another one, or none at that position. From there on they need only read the same
 * letters, and both accept.
 *
 * Example. In x{a*} a* both runs open x. After no letter, the left closes x while the right reads
 * on. Both read an a, the right closes x, and both accept: the document a has x=(1,1) and x=(1,2).
 *
 * The search goes in rounds of one letter, so the first document that it finds is a shortest. */
#include "analysis/ambiguity.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"

typedef enum {
    RUNS_AGREE,
    RIGHT_WAITS, /* the left has done an operation here that the right will not do */
    RUNS_DIFFER,
} Relation;

typedef struct {
    State left, right;
    Relation relation;
} Pair;

/* How the search first came to a pair. A run that has stood still has no edge. */
typedef struct {
    uint32_t parent; /* or NO_ID */
    const Edge *left, *right;
} Step;

typedef struct {
    const Automaton *normal;
    Interner pairs;
    VEC(Step) steps; /* one for each pair */
} Search;

static Pair pair_at(const Search *search, uint32_t id) {
    return *(const Pair *)interner_key(&search->pairs, id);
}

static void reach(Search *search, Step step, Relation relation) {
    const Pair from = pair_at(search, step.parent);
    const Pair pair = {step.left != NULL ? step.left->to : from.left,
                       step.right != NULL ? step.right->to : from.right, relation};
    if (intern_new(&search->pairs, &pair, sizeof pair))
        PUSH(search->steps, step);
}

static bool operates(const Edge *edge) {
    return edge->label.kind == LABEL_OP;
}

static void operate_in_agreement(Search *search, uint32_t id, const Edge *left) {
    reach(search, (Step){id, left, NULL}, RIGHT_WAITS);
    EACH_EDGE (right, search->normal, pair_at(search, id).right)
        if (operates(right))
            reach(search, (Step){id, left, right},
                  left->label.op == right->label.op ? RUNS_AGREE : RUNS_DIFFER);
}

static void do_operations(Search *search, uint32_t id) {
    const Pair pair = pair_at(search, id);
    EACH_EDGE (left, search->normal, pair.left) {
        if (operates(left) && pair.relation == RUNS_AGREE)
            operate_in_agreement(search, id, left);
        else if (operates(left))
            reach(search, (Step){id, left, NULL}, pair.relation);
    }
    if (pair.relation == RUNS_DIFFER)
        EACH_EDGE (right, search->normal, pair.right)
            if (operates(right))
                reach(search, (Step){id, NULL, right}, RUNS_DIFFER);
}

static void read_letters(Search *search, uint32_t id) {
    const Pair pair = pair_at(search, id);
    const Relation after = pair.relation == RUNS_AGREE ? RUNS_AGREE : RUNS_DIFFER;
    EACH_EDGE (left, search->normal, pair.left) {
        task_poll();
        EACH_EDGE (right, search->normal, pair.right)
            if (!operates(left) && !operates(right) &&
                charset_overlaps(left->label.letters, right->label.letters))
                reach(search, (Step){id, left, right}, after);
    }
}

static const Witness *witness_at(const Search *search, uint32_t goal) {
    VEC(Label) left = {0};
    VEC(Label) right = {0};
    for (Step step = search->steps.at[goal]; step.parent != NO_ID;
         step = search->steps.at[step.parent]) {
        if (step.left != NULL && !operates(step.left)) {
            const Label both = label_letters(
                charset_intersection(step.left->label.letters, step.right->label.letters));
            PUSH(left, both);
            PUSH(right, both);
            continue;
        }
        if (step.left != NULL)
            PUSH(left, step.left->label);
        if (step.right != NULL)
            PUSH(right, step.right->label);
    }
    const Variables *variables = search->normal->variables;
    Witness *witness = witness_of_labels(variables, left.at, left.count);
    witness->other = witness_of_labels(variables, right.at, right.count)->mapping;
    return witness;
}

const Witness *ambiguity_witness(const Automaton *automaton) {
    if (variables_count(automaton->variables) == 0)
        return NULL;
    const State *merged_into;
    Search search = {.normal = quotient(normal_form(automaton), &merged_into)};
    const Automaton *normal = search.normal;
    const Pair start = {normal->start, normal->start, RUNS_AGREE};
    intern(&search.pairs, &start, sizeof start);
    PUSH(search.steps, {.parent = NO_ID});
    for (uint32_t round_begin = 0; round_begin < search.steps.count;) {
        for (uint32_t id = round_begin; id < search.steps.count; id++) {
            const Pair pair = pair_at(&search, id);
            if (pair.relation != RUNS_AGREE && normal->final[pair.left] &&
                normal->final[pair.right])
                return witness_at(&search, id);
            do_operations(&search, id);
        }
        const uint32_t round_end = (uint32_t)search.steps.count;
        task_reached(round_end, "pairs of states");
        for (uint32_t id = round_begin; id < round_end; id++)
            read_letters(&search, id);
        round_begin = round_end;
    }
    return NULL;
}
