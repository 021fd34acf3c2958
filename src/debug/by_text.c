/* Asking EVAL about each occurrence of a word in turn would be quadratic. Instead the automaton is
 * restricted so that the variable can hold nothing but the word, and one pass finds a mapping.
 *
 * The restriction is a product with a counter. For x="ab" it goes through the phases
 *
 *     before  —x⊢→  0  —a→  1  —b→  2  —⊣x→  after
 *
 * and only a run that has come to the last phase accepts. */
#include "debug/by_text.h"

#include "automaton/guarded.h"
#include "base/portable.h"
#include "convert/picks.h"
#include "debug/walker.h"
#include "paper/eval.h"
#include "text/spelling.h"

/* The bytes that may be read, over all occurrences, in search of the most telling one. */
enum { MOST_JUDGED_BYTES = 32 << 20, MOST_OCCURRENCES = 200 };

/* Within the variable, the phase is the position in the word. */
#define PHASE_BEFORE NO_POS
#define PHASE_AFTER (NO_POS - 1)

typedef struct {
    uint64_t state;
    Pos phase;
} PhasedState;

/* Applies an edge to a phase; false if the edge cannot be taken in it. A letter edge within the
 * variable is narrowed to the word's next letter. */
static bool advance_phase(Pos *phase, Label *label, Var var, const Text *word) {
    const bool is_inside = *phase != PHASE_BEFORE && *phase != PHASE_AFTER;
    if (label->kind == LABEL_LETTERS && is_inside) {
        const Letter letter = text_letter(word, *phase);
        if (letter == NO_LETTER || !charset_has(label->letters, letter))
            return false;
        *label = label_letters(charset_letter(letter));
        *phase = text_next(word, *phase);
    }
    const OpSet ops = label_ops(label);
    for (size_t i = 0; i < ops.count; i++) {
        if (ops.at[i] == op_open(var))
            *phase = 0;
        else if (ops.at[i] == op_close(var) && *phase == word->end)
            *phase = PHASE_AFTER;
        else if (ops.at[i] == op_close(var))
            return false;
    }
    return true;
}

const Automaton *holding_word(const Automaton *valid, Var var, const Text *word) {
    Builder builder = builder_like(valid);
    state_for(&builder, &(PhasedState){valid->start, PHASE_BEFORE}, sizeof(PhasedState));
    for (State state = 0; state < builder_count(&builder); state++) {
        const PhasedState from = *(const PhasedState *)interner_key(&builder.keys, state);
        builder.final.at[state] = valid->final[from.state] && from.phase == PHASE_AFTER;
        EACH_EDGE (edge, valid, from.state) {
            PhasedState to = {edge->to, from.phase};
            Label label = edge->label;
            if (advance_phase(&to.phase, &label, var, word))
                add_edge(&builder, state, state_for(&builder, &to, sizeof to), label);
        }
    }
    return builder_finish(&builder, 0);
}

/* A spanner, restricted to all the wordings. */
typedef struct {
    const Automaton *automaton;
    Eval *gamma;
} Restricted;

struct Placer {
    Wordings wordings;
    /* From the best spans to the worst: those of the spanner itself; for first() and each(), of the
     * ways that they choose from; and those that only an atomic group, or only a look-around,
     * rules out. */
    VEC(Restricted) tiers;
    Judge *judge; /* or NULL */
};

static void add_runs(Placer *placer, const Automaton *automaton) {
    EACH (wording, placer->wordings) {
        const Var var = variables_find(automaton->variables, wording->variable);
        if (var == NO_VAR)
            return;
        automaton = holding_word(automaton, var, wording->word);
    }
    PUSH(placer->tiers, {automaton, eval_new(automaton)});
}

static bool is_order(const Guard *guard) {
    return guard->kind == GUARD_ELSE;
}

static bool is_look(const Guard *guard) {
    return guard->kind == GUARD_LOOK;
}

static void add_tiers(Placer *placer, const Spanner *spanner, const Text *document) {
    Picking picking;
    if (spanner_is_picked(spanner, &picking)) {
        add_runs(placer, subject_new(spanner, document, OFFSETS_PAPER)->product);
        spanner = spanner_of_formula(node_anywhere(picking.formula));
    }
    if (spanner->kind != KIND_FORMULA || !spanner->formula->beyond_thompson) {
        add_runs(placer, sequential_automaton(spanner_compiled(spanner)));
        return;
    }
    const Automaton *all_ways = subject_new(spanner, document, OFFSETS_PAPER)->product;
    add_runs(placer, all_ways);
    const Automaton *relaxed[] = {without_guards(all_ways, is_order),
                                  without_guards(all_ways, is_look)};
    for (size_t i = 0; i < COUNT_OF(relaxed); i++)
        if (relaxed[i] != all_ways)
            add_runs(placer, relaxed[i]);
}

Placer *placer_of_runs(const Automaton *valid, Wordings wordings) {
    Placer *placer = NEW(Placer);
    placer->wordings = wordings;
    add_runs(placer, valid);
    return placer;
}

Placer *placer_new(const Spanner *spanner, const Text *document, Wordings wordings) {
    Placer *placer = NEW(Placer);
    *placer = (Placer){.wordings = wordings, .judge = judge_new(spanner, document)};
    add_tiers(placer, spanner, document);
    return placer;
}

/* The first from a position on, or UNASSIGNED. */
static Span occurrence(const Text *text, const Text *word, Pos from) {
    if (word->end == 0)
        return (Span){from, from};
    const uint8_t *found = portable_memmem(text_at(text, from), (size_t)(text->end - from),
                                           word->bytes, (size_t)word->end);
    if (found == NULL)
        return UNASSIGNED;
    const Pos start = (Pos)(found - text->bytes);
    return (Span){start, start + word->end};
}

const Wording *absent_wording(const Wordings *wordings, const Text *text) {
    EACH (wording, *wordings)
        if (!span_is_assigned(occurrence(text, wording->word, 0)))
            return wording;
    return NULL;
}

const char *absence_text(const Wording *wording) {
    Buffer word = {0};
    put_quoted_briefly(&word, wording->word->bytes, (size_t)wording->word->end, LONG_QUOTE);
    return textf("%s cannot be %s: that does not occur in the text", wording->variable,
                 buffer_text(&word));
}

static bool place_by_mapping(const Placer *placer, const Restricted *tier, Question *question) {
    const Variables *variables = tier->automaton->variables;
    const Demand *demands = question_demands(question, variables);
    if (!eval(tier->gamma, question->text, demands))
        return false;
    const Subject subject = {.product = tier->automaton, .text = question->text};
    const Span *mapping = walker_follow_briefly(walker_new(&subject, demands), NULL, NULL);
    EACH (wording, placer->wordings)
        question_demand(
            question, wording->variable,
            (Demand){DEMAND_SPAN, mapping[variables_find(variables, wording->variable)]});
    return true;
}

/* How near a question comes to having a mapping, with the variable at one occurrence. */
typedef struct {
    uint64_t steps; /* 0 if no run gets to the span; one more for each byte of it, and beyond it */
    uint64_t promise;
} Nearness;

static Nearness nearness_at(Placer *placer, const Question *question, Span span) {
    const uint64_t promise = judge_promise(placer->judge, question);
    const Pos reach = judge_reach(placer->judge);
    return (Nearness){reach < span.start ? 0 : MIN(reach, span.end + 1) - span.start + 1, promise};
}

static void place_at_best_occurrence(Placer *placer, const Wording *wording, Question *question) {
    const Text *text = question->text;
    const uint64_t most = MIN(MOST_OCCURRENCES, MOST_JUDGED_BYTES / (text->end + 1));
    Span best = occurrence(text, wording->word, 0);
    Nearness nearest = {0};
    Span span = best;
    for (uint64_t tried = 0; placer->judge != NULL && tried < most && span_is_assigned(span);
         tried++) {
        question_demand(question, wording->variable, (Demand){DEMAND_SPAN, span});
        const Nearness own = nearness_at(placer, question, span);
        if (own.steps > nearest.steps ||
            (own.steps == nearest.steps && own.promise > nearest.promise)) {
            best = span;
            nearest = own;
        }
        span = span.start == text->end
                   ? UNASSIGNED
                   : occurrence(text, wording->word, text_next(text, span.start));
    }
    question_demand(question, wording->variable, (Demand){DEMAND_SPAN, best});
}

void place_wordings(Placer *placer, Question *question) {
    question->wordings = placer->wordings;
    /* An exact question would otherwise want these variables unassigned. */
    EACH (wording, placer->wordings)
        question_demand(question, wording->variable, (Demand){DEMAND_NOTHING, UNASSIGNED});
    /* The spanner has no such mapping unless the first tier has, so no other spans can give one. */
    EACH (tier, placer->tiers)
        if (place_by_mapping(placer, tier, question))
            return;
    EACH (wording, placer->wordings)
        place_at_best_occurrence(placer, wording, question);
}
