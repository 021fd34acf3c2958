#include "debug/why.h"

#include "automaton/valid.h"

typedef struct {
    const Automaton *automaton;
    const uint32_t *needed;
    Sweep *sweep;
} Part;

struct Judge {
    VEC(Part) parts;
};

/* Only a join needs all its operands; the other operators filter their first. */
static void add_parts(Judge *judge, const Spanner *spanner, const Text *document) {
    const Derivation *derivation = explained_derivation(spanner);
    if (derivation == NULL || derivation->operation == OPERATOR_UNION) {
        const Automaton *automaton = sequential_automaton(spanner_compiled(spanner));
        PUSH(judge->parts,
             {automaton, letters_needed(automaton), sweep_new(automaton, document, FORWARD)});
        return;
    }
    const size_t count = derivation->operation == OPERATOR_JOIN ? derivation->operands.count : 1;
    for (size_t i = 0; i < count; i++)
        add_parts(judge, derivation->operands.at[i], document);
}

Judge *judge_new(const Spanner *spanner, const Text *document) {
    Judge *judge = NEW(Judge);
    add_parts(judge, spanner, document);
    return judge;
}

static uint32_t best_progress(const Part *part, const Text *text) {
    uint32_t best = 0;
    const uint32_t *before = NULL;
    for (Pos position = 0;; position = text_next(text, position)) {
        const IdSlice nodes = sweep_nodes(part->sweep, position);
        for (size_t i = 0; i < nodes.count && nodes.at != before; i++)
            best = MAX(best, part->needed[nodes.at[i] % part->automaton->state_count]);
        before = nodes.at;
        if (nodes.count == 0 || position == text->end)
            return best;
    }
}

uint64_t judge_promise(Judge *judge, const Question *question) {
    uint64_t promise = 0;
    EACH (part, judge->parts) {
        sweep_set_text(part->sweep, question->text);
        sweep_demand(part->sweep, question_demands(question, part->automaton->variables));
        promise += sweep_accepts(part->sweep) ? UINT32_MAX : best_progress(part, question->text);
    }
    return promise;
}
