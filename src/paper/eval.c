/* Theorem 5.7 reduces EVAL to the question whether a plain automaton A′ accepts a word d′.
 * reduction.c has the two; this file runs the one on the other. */
#include "paper/eval.h"

#include "automaton/walk.h"
#include "paper/reduction.h"

/* So many bytes are read between two looks at the interrupt and at the size of the cache. */
enum { BYTES_PER_POLL = 4096 };

struct Eval {
    uint32_t start;
    Reduction *reduction;
};

Eval *eval_new(const Automaton *sequential) {
    Eval *gamma = NEW(Eval);
    *gamma = (Eval){sequential->start, reduction_new(sequential, components(sequential))};
    return gamma;
}

bool eval(Eval *gamma, const Text *document, const Demand *mu) {
    Reduction *reduction = gamma->reduction;
    reduction_demand(reduction, mu);
    Reached reached = reduction_start(reduction, document, (IdSlice){&gamma->start, 1}, 0);
    Pos position = 0;
    do {
        if (position > 0)
            task_reached(position, "bytes");
        task_poll();
        reached = reduction_tidy(reduction, reached);
        const Pos pause = MIN(document->end, position + BYTES_PER_POLL);
        while (position < pause && reached != NOTHING_REACHED) {
            const Pos next = position + utf8_length(*text_at(document, position));
            reached = reduction_step(reduction, document, reached, position, next);
            position = next;
        }
    } while (position < document->end && reached != NOTHING_REACHED);
    return reduction_is_final(reduction, reduction_states(reduction, reached), position);
}
