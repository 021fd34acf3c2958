/* With `lines` on, `why` must choose a line to explain. It takes the one on which the spanner comes
 * nearest to a mapping, by the measure of attempt.c: the depth of the deepest letter read. */
#include "debug/attempt.h"
#include "debug/reasons.h"
#include "debug/scout.h"

#include "convert/picks.h"

/* An operand that has a mapping outweighs any depth. */
#define PROMISE_OF_A_MAPPING UINT32_MAX

/* An operand that must have a mapping if the whole is to have one. */
typedef struct {
    const Automaton *automaton;
    const uint32_t *depths;
    March *march;
    Scout *scout; /* for questions without demands, which it answers much faster */
    Pos reach;    /* of its runs, for the latest question */
} Part;

struct Judge {
    VEC(Part) parts;
};

/* Depths are to count the letters of the formula, so look-around is not compiled into it. first()
 * and each() have a mapping where a search has one. */
static const Automaton *judged_automaton(const Spanner *spanner, const Text *document) {
    Picking picking;
    if (spanner_is_picked(spanner, &picking))
        spanner = spanner_of_formula(node_anywhere(picking.formula));
    if (spanner->kind == KIND_FORMULA && spanner->formula->beyond_thompson)
        return subject_new(spanner, document, OFFSETS_PAPER)->product;
    return sequential_automaton(spanner_compiled(spanner));
}

/* A join needs all its operands, and a filter its first. Anything else is judged as a whole. */
static void add_parts(Judge *judge, const Spanner *spanner, const Text *document) {
    const Derivation *derivation = explained_derivation(spanner);
    const Operator operation = derivation == NULL ? NO_OPERATOR : derivation->operation;
    if (operation == OPERATOR_JOIN) {
        EACH (operand, derivation->operands)
            add_parts(judge, *operand, document);
    } else if (operator_filters(operation)) {
        add_parts(judge, derivation->operands.at[0], document);
    } else {
        const Automaton *automaton = judged_automaton(spanner, document);
        const uint32_t *depths = edge_depths(automaton);
        PUSH(judge->parts, {.automaton = automaton,
                            .depths = depths,
                            .march = march_new(automaton),
                            .scout = scout_new(automaton, depths, gap_edges(automaton))});
    }
}

Judge *judge_new(const Spanner *spanner, const Text *document) {
    Judge *judge = NEW(Judge);
    add_parts(judge, spanner, document);
    return judge;
}

static Finding march_under_demands(const Part *part, const Question *question) {
    March *march = part->march;
    const uint32_t start = part->automaton->start;
    march_demand(march, question_demands(question, part->automaton->variables));
    march_start(march, question->text, (IdSlice){&start, 1}, 0);
    const Deepest deepest = deepest_letter(march, part->automaton, part->depths);
    return (Finding){
        .accepts = march_accepts(march), .depth = deepest.depth, .furthest = march->position};
}

static uint64_t promise_of(Part *part, const Question *question) {
    const bool has_demands = question->demands.count > 0 || question->exact;
    const Finding finding =
        has_demands ? march_under_demands(part, question) : scout_text(part->scout, question->text);
    part->reach = finding.furthest;
    return finding.accepts ? PROMISE_OF_A_MAPPING : (uint64_t)finding.depth + 1;
}

uint64_t judge_promise(Judge *judge, const Question *question) {
    uint64_t promise = 0;
    EACH (part, judge->parts)
        promise += promise_of(part, question);
    return promise;
}

Pos judge_reach(const Judge *judge) {
    return judge->parts.at[0].reach;
}
