/* A deterministic automaton for `.* "Seller"` has arrows back from every state, and its formula is
 * unreadable. First add every transition that does no harm: to each state that accepts no more than
 * the true target. Then take away every arrow that is not needed, those that lead back first. */
#include "convert/relax.h"

#include "automaton/alphabet.h"
#include "automaton/quotient.h"

enum { MOST_STATES = 64, MOST_SYMBOLS = 128, MOST_PAIRS = 1000 };

typedef uint64_t StateMask;

typedef struct {
    const Automaton *source;
    size_t states, symbols;
    StateMask finals;
    StateMask *exact, *loose; /* by state and symbol */
} Relaxation;

static StateMask mask_of(size_t state) {
    return (StateMask)1 << state;
}

static size_t only_state(StateMask mask) {
    return (size_t)__builtin_ctzll(mask);
}

static bool keeps_within(const Relaxation *relaxation, const StateMask *within, size_t small,
                         size_t large) {
    for (size_t symbol = 0; symbol < relaxation->symbols; symbol++) {
        const StateMask own = relaxation->exact[small * relaxation->symbols + symbol];
        const StateMask other = relaxation->exact[large * relaxation->symbols + symbol];
        if (own != 0 && (other == 0 || (within[only_state(other)] & own) == 0))
            return false;
    }
    return !relaxation->source->final[small] || relaxation->source->final[large];
}

static void add_harmless(const Relaxation *relaxation) {
    StateMask within[MOST_STATES]; /* for each state, those that accept no more */
    const StateMask all =
        relaxation->states < MOST_STATES ? ((StateMask)1 << relaxation->states) - 1 : ~(StateMask)0;
    for (size_t state = 0; state < MOST_STATES; state++)
        within[state] = all;
    for (bool shrank = true; shrank;) {
        shrank = false;
        for (size_t large = 0; large < relaxation->states; large++)
            for (size_t small = 0; small < relaxation->states; small++)
                if ((within[large] & mask_of(small)) != 0 &&
                    !keeps_within(relaxation, within, small, large)) {
                    within[large] &= ~mask_of(small);
                    shrank = true;
                }
    }
    for (size_t i = 0; i < relaxation->states * relaxation->symbols; i++)
        relaxation->loose[i] =
            relaxation->exact[i] == 0 ? 0 : within[only_state(relaxation->exact[i])];
}

/* False, too, if that is costly to tell. */
static bool still_accepts_all(const Relaxation *relaxation) {
    const Scratch scratch = scratch_begin();
    Interner pairs = {0};
    intern(&pairs, (const StateMask[]){1, 1}, 2 * sizeof(StateMask));
    bool accepts = true;
    for (uint32_t id = 0; id < interner_count(&pairs) && accepts; id++) {
        const StateMask *pair = interner_key(&pairs, id);
        accepts = id < MOST_PAIRS && pair[1] != 0 &&
                  ((pair[0] & relaxation->finals) == 0 || (pair[1] & relaxation->finals) != 0);
        for (size_t symbol = 0; symbol < relaxation->symbols && accepts; symbol++) {
            StateMask next[] = {
                relaxation->exact[only_state(pair[0]) * relaxation->symbols + symbol], 0};
            for (StateMask rest = pair[1]; rest != 0 && next[0] != 0; rest &= rest - 1)
                next[1] |= relaxation->loose[only_state(rest) * relaxation->symbols + symbol];
            if (next[0] != 0)
                intern(&pairs, next, sizeof next);
        }
    }
    scratch_end(scratch);
    return accepts;
}

static void remove_if_needless(const Relaxation *relaxation, size_t from, size_t to) {
    StateMask *row = relaxation->loose + from * relaxation->symbols;
    StateMask removed[MOST_SYMBOLS];
    StateMask any = 0;
    for (size_t symbol = 0; symbol < relaxation->symbols; symbol++) {
        any |= removed[symbol] = row[symbol] & mask_of(to);
        row[symbol] &= ~mask_of(to);
    }
    if (any != 0 && !still_accepts_all(relaxation))
        for (size_t symbol = 0; symbol < relaxation->symbols; symbol++)
            row[symbol] |= removed[symbol];
}

static void remove_needless(const Relaxation *relaxation) {
    for (int direction = -1; direction <= 1; direction++)
        for (size_t from = relaxation->states; from-- > 0;)
            for (size_t to = relaxation->states; to-- > 0;)
                if (COMPARE(to, from) == direction)
                    remove_if_needless(relaxation, from, to);
}

const Automaton *relaxed(const Automaton *deterministic) {
    const Alphabet *alphabet = alphabet_of(deterministic);
    const Label past_the_last = label_op(op_open((Var)variables_count(deterministic->variables)));
    const size_t states = deterministic->state_count;
    const size_t symbols = symbol_of(alphabet, &past_the_last);
    if (states > MOST_STATES || symbols > MOST_SYMBOLS)
        return NULL;
    Relaxation relaxation = {deterministic,
                             states,
                             symbols,
                             0,
                             NEW_ARRAY(StateMask, states * symbols),
                             NEW_ARRAY(StateMask, states * symbols)};
    Builder builder = builder_like(deterministic);
    for (State state = 0; state < states; state++) {
        add_state(&builder);
        LAST(builder.final) = deterministic->final[state];
        relaxation.finals |= deterministic->final[state] ? mask_of(state) : 0;
        EACH_EDGE (edge, deterministic, state) {
            Ids own = {0};
            edge_symbols(alphabet, deterministic, edge, &own);
            for (size_t i = 0; i < own.count; i++)
                relaxation.exact[state * symbols + own.at[i]] = mask_of(edge->to);
        }
    }
    add_harmless(&relaxation);
    remove_needless(&relaxation);
    for (size_t i = 0; i < states * symbols; i++)
        for (StateMask rest = relaxation.loose[i]; rest != 0; rest &= rest - 1)
            add_edge(&builder, (State)(i / symbols), (State)only_state(rest),
                     symbol_label(alphabet, (Symbol)(i % symbols)));
    return tidy(builder_finish(&builder, 0));
}
