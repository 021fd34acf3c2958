/* Difference: an automaton that gives, on every document, those mappings of `left` that `right`
 * does not give. Mappings are compared whole: {x} and {x, y} are different mappings, even if they
 * agree on x. The paper's algebra has no difference; this is the textbook construction for
 * languages, made right for mappings by the normal form.
 *
 * Mappings as words. A run spells a word of letters and operations, such as x⊢ a ⊣x b, where x⊢
 * opens x and ⊣x closes it. The word tells the document ("ab") and the mapping (x is the "a").
 * But one mapping can have many words: operations at one position may come in any order, and a
 * variable that is opened and never closed counts as unassigned. So x{y{"a"}} and y{x{"a"}} have
 * the same mappings and no word in common, and subtracting their words would remove nothing.
 *
 * normal_forms() (normal.h) takes that freedom away. Afterwards both automata close what they open,
 * and do the operations at one position in one order, the same for both. A document with a mapping
 * then has exactly one word, and an automaton gives the mapping if and only if it accepts that
 * word. So the difference of the mappings is the difference of two regular languages. Variables of
 * the two are the same if their names are. Putting operations in order can be exponential.
 *
 * The construction. A word is in the difference if some run of `left` accepts it and no run of
 * `right` does. "Some run" can be guessed, but "no run" needs all of them at once. So a state of
 * the result is a Pair: one state of `left`, and the subset of all the states in which `right` can
 * be after the same word. The pair is final if the state is final and no member of the subset is.
 * The subset may become empty; `right` has then rejected for good, and `left` goes on alone. Only
 * `right` is determinised, and only along words that `left` reads, but that can still take
 * exponentially many subsets.
 *
 * Example: x{[ab]} minus x{"a"}.
 *
 *     left    l0 --x⊢--> l1 --a,b--> l2 --⊣x--> l3, which is final
 *     right   r0 --x⊢--> r1 ---a---> r2 --⊣x--> r3, which is final
 *
 *     (l0, {r0}) --x⊢--> (l1, {r1}) --a--> (l2, {r2}) --⊣x--> (l3, {r3})   not final, as r3 is
 *                                   --b--> (l2, {})   --⊣x--> (l3, {})     final
 *
 * The upper branch accepts nothing and is trimmed away, which leaves x{"b"}. */
#include "automaton/algebra.h"

#include "automaton/normal.h"
#include "automaton/quotient.h"
#include "automaton/subsets.h"

/* What a state of the result stands for. */
typedef struct {
    State left;   /* where one run of the left operand is */
    Subset right; /* where all runs of the right operand on the same word are */
} Pair;

typedef struct {
    /* The two operands side by side in one automaton. That gives them one numbering of symbols,
     * where a symbol is an operation, or a class of letters that neither operand tells apart. */
    const Automaton *both;
    Subsets *subsets; /* the subset construction on `both`, done on demand */
    Builder result;
    Ids symbols; /* room for those of one edge */
} Difference;

/* The state of the result for a pair. A new pair gets the next free number. */
static State state_for_pair(Difference *difference, Pair pair) {
    return state_for(&difference->result, &pair, sizeof pair);
}

static bool is_final(const Difference *difference, Pair pair) {
    const bool left_accepts = difference->both->final[pair.left];
    return left_accepts && !subsets_accept(difference->subsets, pair.right);
}

/* The left operand takes `edge`, and the right one follows in every way that it can. An edge that
 * reads a set of letters is taken class by class, since the right one may tell them apart. */
static void follow_edge(Difference *difference, State from, Pair pair, const Edge *edge) {
    /* A normal form has no ε-transitions and no assertions, so both sides move at every step. */
    INVARIANT(edge->label.kind == LABEL_LETTERS || edge->label.kind == LABEL_OP);
    const Alphabet *alphabet = difference->subsets->alphabet;
    difference->symbols.count = 0;
    edge_symbols(alphabet, difference->both, edge, &difference->symbols);
    for (size_t i = 0; i < difference->symbols.count; i++) {
        const Symbol symbol = (Symbol)difference->symbols.at[i];
        const Pair next = {.left = edge->to,
                           .right = subsets_step(difference->subsets, pair.right, symbol)};
        add_edge(&difference->result, from, state_for_pair(difference, next),
                 symbol_label(alphabet, symbol));
    }
}

const Automaton *automaton_minus(const Automaton *left, const Automaton *right) {
    normal_forms(&left, &right); /* replaces both */

    /* The union serves only to hold the two operands. Its own start state is never used. */
    const Automaton *both = automaton_union(left, right);
    const UnionStarts starts = union_starts(left, right);
    Difference difference = {
        .both = both, .subsets = subsets_new(both), .result = builder_like(both)};
    Builder *result = &difference.result;
    const Pair first_pair = {.left = starts.left,
                             .right = subsets_start(difference.subsets, starts.right)};
    const State start = state_for_pair(&difference, first_pair);

    /* Following edges finds new pairs, so the count grows until every pair has had its turn. */
    for (State state = start; state < builder_count(result); state++) {
        const Pair pair = *(const Pair *)state_key(result, state);
        const size_t first_edge = result->edges.count;
        result->final.at[state] = is_final(&difference, pair);
        EACH_EDGE (edge, both, pair.left)
            follow_edge(&difference, state, pair, edge);
        merge_edges(result, first_edge); /* classes with one target become one edge again */
    }

    /* tidy() keeps the words. It drops the pairs from which nothing is accepted, and merges those
     * that behave alike. Every word is one of `left`, so the result is in normal form too. */
    return tidy(builder_finish(result, start));
}
