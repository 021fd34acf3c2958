/* Which states of a guarded automaton to make.
 *
 * Mostly all that the start reaches. But with k optional groups under one repetition there are 3^k
 * ledgers, as in (?:a=(\d+) |b=(\d+) |…)*. A line of a log has only a few of those fields, and so
 * meets few of the ledgers. If the document is known, we then build only what it needs. */
#include "automaton/calls.h"

#include "automaton/advice.h"
#include "automaton/on_document.h"

/* Seven optional groups under one repetition make more than this. Other formulas make a few for
 * each group that they have. */
enum { MANY_LEDGERS = 2000, USUAL_LEDGERS_OF_A_GROUP = 8 };

static bool has_many_ledgers(const Frame *frame) {
    EACH (routine, frame->routines) {
        const size_t usual = (size_t)routine->program->group_count * USUAL_LEDGERS_OF_A_GROUP;
        if (ledgers_count(routine->ledgers) > MANY_LEDGERS + usual)
            return true;
    }
    return false;
}

typedef struct {
    const Frame *frame;
    const Text *document;
    Expansion *expansion;
} Job;

static void expand_one(void *expansion, State state) {
    expand_state(expansion, state);
}

static void expand(void *data) {
    enum { STATES_BETWEEN_LOOKS = 1024 };
    Job *job = data;
    for (State state = 0; state < builder_count(expansion_builder(job->expansion)); state++) {
        const bool looks = job->document != NULL && state % STATES_BETWEEN_LOOKS == 0;
        if (looks && has_many_ledgers(job->frame)) {
            Expansion *afresh = expansion_new(job->frame);
            job->expansion = afresh;
            expand_on_document((LazyAutomaton){expansion_builder(afresh), expand_one, afresh},
                               job->document);
            return;
        }
        expand_state(job->expansion, state);
    }
}

Guarded expand_calls(const Frame *frame, const Text *document) {
    Job job = {frame, document, expansion_new(frame)};
    Fault fault;
    if (protect(expand, &job, &fault))
        return expansion_finish(job.expansion);
    if (has_many_ledgers(frame))
        fail_with_advice(
            &fault, "each optional group under a repetition triples the automaton, which must "
                    "guess its last round\n`list first(E)` and `list each(E)` need no automaton");
    fail_again(&fault);
}
