/* The deterministic automaton of `.* "Seller"` has arrows back from every state, and state
 * elimination turns it into a formula that nobody can read. This file looks for the automaton that
 * a person would have drawn, in two phases.
 *
 * 1. Add every harmless transition. If p goes to q on a symbol, it may as well go to each state
 *    that accepts no more than q does. No word is gained.
 * 2. Take away each arrow in turn, those that lead back first, and restore it if a word is lost.
 *
 * The deterministic automaton of `[ab]* "ab"` has three states, of which 2 is final:
 *
 *     0: a → 1, b → 0        1: a → 1, b → 2        2: a → 1, b → 0
 *
 * State 0 accepts no more than 1 or 2 does, so phase 1 lets every transition go to 0 as well, and
 * 0 gains a loop on a. That loop makes all arrows back needless. What is left is the formula's own
 * shape:
 *
 *     0: [ab] → 0, a → 1     1: b → 2 */
#include "convert/relax.h"

#include "automaton/alphabet.h"
#include "automaton/quotient.h"

/* A set of states is one machine word. */
typedef uint64_t StateSet;

enum {
    MOST_STATES = 64,   /* the bits of a StateSet */
    MOST_SYMBOLS = 128, /* each arrow is tried with a search over all symbols */
    MOST_PAIRS = 1000,  /* that one such search may visit */
};

static StateSet only(size_t state) {
    return (StateSet)1 << state;
}

static bool has(StateSet set, size_t state) {
    return (set & only(state)) != 0;
}

/* Of a set that is not empty. */
static State first_member(StateSet set) {
    return (State)__builtin_ctzll(set);
}

static StateSet without_first(StateSet set) {
    return set & ~only(first_member(set));
}

/* Both transition tables have a row for each state, and a column for each symbol. */
typedef struct {
    size_t state_count, symbol_count;
    StateSet finals;
    State *exact;    /* the deterministic automaton; NO_STATE where it has no transition */
    StateSet *loose; /* the automaton in the making */
} Relaxation;

static State *exact_row(const Relaxation *relaxation, size_t state) {
    return relaxation->exact + state * relaxation->symbol_count;
}

static StateSet *loose_row(const Relaxation *relaxation, size_t state) {
    return relaxation->loose + state * relaxation->symbol_count;
}

/* Whether `large` can answer each move of `small` with one to a state that, as far as `weaker`
 * knows, accepts at least as much. */
static bool can_imitate(const Relaxation *relaxation, const StateSet *weaker, size_t large,
                        size_t small) {
    if (has(relaxation->finals, small) && !has(relaxation->finals, large))
        return false;
    for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++) {
        const State move = exact_row(relaxation, small)[symbol];
        const State answer = exact_row(relaxation, large)[symbol];
        if (move != NO_STATE && (answer == NO_STATE || !has(weaker[answer], move)))
            return false;
    }
    return true;
}

/* For each state, those that accept no more than it does. This is the greatest simulation: start
 * from all pairs, and strike out those that fail until none does. */
static const StateSet *weaker_states(const Relaxation *relaxation) {
    const size_t count = relaxation->state_count;
    StateSet *weaker = NEW_ARRAY(StateSet, count);
    for (size_t large = 0; large < count; large++)
        for (size_t small = 0; small < count; small++)
            weaker[large] |= only(small);
    for (bool struck_out = true; struck_out;) {
        struck_out = false;
        for (size_t large = 0; large < count; large++)
            for (size_t small = 0; small < count; small++)
                if (has(weaker[large], small) && !can_imitate(relaxation, weaker, large, small)) {
                    weaker[large] &= ~only(small);
                    struck_out = true;
                }
    }
    return weaker;
}

static void add_harmless_transitions(const Relaxation *relaxation) {
    const StateSet *weaker = weaker_states(relaxation);
    for (size_t state = 0; state < relaxation->state_count; state++)
        for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++) {
            const State target = exact_row(relaxation, state)[symbol];
            if (target != NO_STATE)
                loose_row(relaxation, state)[symbol] = weaker[target];
        }
}

/* Where the two automata are after the same word. Both fields are words, to avoid padding. */
typedef struct {
    uint64_t exact;
    StateSet loose;
} Pair;

static bool loses_a_word(const Relaxation *relaxation, Pair pair) {
    /* The exact automaton is trim, so whatever it has read can be completed to a word. */
    if (pair.loose == 0)
        return true;
    return has(relaxation->finals, pair.exact) && (pair.loose & relaxation->finals) == 0;
}

static void add_next_pairs(const Relaxation *relaxation, Pair pair, Interner *pairs) {
    for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++) {
        Pair next = {.exact = exact_row(relaxation, pair.exact)[symbol]};
        if (next.exact == NO_STATE)
            continue;
        for (StateSet rest = pair.loose; rest != 0; rest = without_first(rest))
            next.loose |= loose_row(relaxation, first_member(rest))[symbol];
        intern(pairs, &next, sizeof next);
    }
}

/* Whether the loose automaton still accepts every word of the exact one. It also says no when that
 * is costly to tell, which only keeps an arrow that might have gone. */
static bool still_accepts_all(const Relaxation *relaxation) {
    const Scratch scratch = scratch_begin();
    Interner pairs = {0};
    intern(&pairs, &(Pair){.exact = 0, .loose = only(0)}, sizeof(Pair));
    bool accepts = true;
    for (uint32_t id = 0; id < interner_count(&pairs) && accepts; id++) {
        const Pair pair = *(const Pair *)interner_key(&pairs, id);
        accepts = id < MOST_PAIRS && !loses_a_word(relaxation, pair);
        if (accepts)
            add_next_pairs(relaxation, pair, &pairs);
    }
    scratch_end(scratch);
    return accepts;
}

/* An arrow is all transitions from one state to another. */
static void remove_if_needless(const Relaxation *relaxation, size_t from, size_t to) {
    StateSet *row = loose_row(relaxation, from);
    StateSet before[MOST_SYMBOLS];
    bool has_arrow = false;
    for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++) {
        before[symbol] = row[symbol];
        has_arrow |= has(row[symbol], to);
        row[symbol] &= ~only(to);
    }
    if (has_arrow && !still_accepts_all(relaxation))
        for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++)
            row[symbol] = before[symbol];
}

/* States are numbered breadth first, so an arrow to a lower number leads back. Those harm a formula
 * most and go first, then loops, then arrows forward; each kind from the far end. */
static void remove_needless_arrows(const Relaxation *relaxation) {
    const size_t count = relaxation->state_count;
    for (size_t from = count; from-- > 0;)
        for (size_t to = from; to-- > 0;)
            remove_if_needless(relaxation, from, to);
    for (size_t state = count; state-- > 0;)
        remove_if_needless(relaxation, state, state);
    for (size_t from = count; from-- > 0;)
        for (size_t to = count - 1; to > from; to--)
            remove_if_needless(relaxation, from, to);
}

static void read_exact_table(Relaxation *relaxation, const Automaton *deterministic,
                             const Alphabet *alphabet) {
    for (State state = 0; state < relaxation->state_count; state++) {
        State *row = exact_row(relaxation, state);
        if (deterministic->final[state])
            relaxation->finals |= only(state);
        for (size_t symbol = 0; symbol < relaxation->symbol_count; symbol++)
            row[symbol] = NO_STATE;
        EACH_EDGE (edge, deterministic, state) {
            Ids symbols = {0};
            edge_symbols(alphabet, deterministic, edge, &symbols);
            EACH (symbol, symbols)
                row[*symbol] = edge->to;
        }
    }
}

static const Automaton *loose_automaton(const Relaxation *relaxation,
                                        const Automaton *deterministic, const Alphabet *alphabet) {
    Builder builder = builder_like(deterministic);
    for (State state = 0; state < relaxation->state_count; state++) {
        add_state(&builder);
        LAST(builder.final) = deterministic->final[state];
    }
    for (State state = 0; state < relaxation->state_count; state++)
        for (Symbol symbol = 0; symbol < relaxation->symbol_count; symbol++) {
            const StateSet targets = loose_row(relaxation, state)[symbol];
            for (StateSet rest = targets; rest != 0; rest = without_first(rest))
                add_edge(&builder, state, first_member(rest), symbol_label(alphabet, symbol));
        }
    return builder_finish(&builder, 0);
}

const Automaton *relaxed(const Automaton *deterministic) {
    INVARIANT(deterministic->start == 0);
    const Alphabet *alphabet = alphabet_of(deterministic);
    const Label past_the_last = label_op(op_open((Var)variables_count(deterministic->variables)));
    Relaxation relaxation = {.state_count = deterministic->state_count,
                             .symbol_count = symbol_of(alphabet, &past_the_last)};
    if (relaxation.state_count > MOST_STATES || relaxation.symbol_count > MOST_SYMBOLS)
        return NULL;
    const size_t cells = relaxation.state_count * relaxation.symbol_count;
    relaxation.exact = NEW_ARRAY(State, cells);
    relaxation.loose = NEW_ARRAY(StateSet, cells);
    read_exact_table(&relaxation, deterministic, alphabet);
    add_harmless_transitions(&relaxation);
    remove_needless_arrows(&relaxation);
    return tidy(loose_automaton(&relaxation, deterministic, alphabet));
}
