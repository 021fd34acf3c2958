/* The frames from which ordered programs are called.
 *
 * In a formula, the frame is the automaton of all that the paper knows. Table 2 gives that part its
 * meaning, and no order matters in it. Each outermost look-around, atomic group and dialect is a
 * call, in which all ways are followed.
 *
 * For first() and each(), the whole formula is one program, and the frame is the search round it.
 */
#include "automaton/calls.h"

#include "automaton/quotient.h"
#include "automaton/thompson.h"

static void set_call(Frame *frame, State state, Call call) {
    frame->calls[state] = duplicate(&call, 1, sizeof call);
}

Guarded guarded_frame(const Automaton *automaton, const Text *document) {
    Frame frame = {automaton, .calls = NEW_ARRAY(const Call *, automaton->state_count)};
    Interner called = {0}; /* a node that a repetition has copied is one routine */
    for (uint32_t i = 0; i < automaton->edge_count; i++) {
        const Edge *edge = &automaton->edges[i];
        if (edge->label.kind != LABEL_EPSILON || edge->origin == NULL ||
            !kind_is_beyond_thompson(edge->origin->kind))
            continue;
        INVARIANT(automaton->first_edge[edge->from + 1] == automaton->first_edge[edge->from] + 1);
        const uint32_t routine = intern(&called, (const void *)&edge->origin, sizeof(const Node *));
        if (routine == frame.routines.count)
            PUSH(frame.routines, routine_new(program_of(edge->origin), automaton->variables));
        const Address entry = frame.routines.at[routine].program->start;
        set_call(&frame, edge->from, (Call){routine, entry, FOLLOW_ALL_WAYS, edge->to, edge->to});
    }
    return expand_calls(&frame, document);
}

Guarded guarded_formula(const Node *formula, const Text *document) {
    return guarded_frame(thompson_frame(formula, NULL), document);
}

/* The states of a search. first() has only those before RETRYING.
 *
 *     SEARCHING --no match here--> MOVING_ON --any letter--> SEARCHING
 *     SEARCHING --ε--> MATCHING, which calls the program --> DONE --any letter--> DONE
 *
 * A mapping of each() is that of one match. The matches before it are followed too, in silence,
 * since the search goes on where they end. After an empty one it tries the same position again,
 * where the match must now read something. */
enum {
    SEARCHING,
    MOVING_ON,
    MATCHING,
    DONE,
    RETRYING,
    PASSING,
    MATCHING_AGAIN,
    PASSING_AGAIN,
    SEARCH_STATES,
};

static void add_link(Builder *builder, uint32_t from, uint32_t to, Label label) {
    add_edge(builder, (State)from, (State)to, label);
}

static Label no_match_from(const Program *program, Address entry, const Node *formula) {
    return label_guard((Guard){GUARD_NO_MATCH, program, entry, NO_ADDRESS, formula});
}

static const Automaton *search_automaton(Pick pick, const Program *program, const Node *formula) {
    Builder builder = {.variables = formula_variables(formula)};
    for (uint32_t state = 0; state < SEARCH_STATES; state++)
        add_state(&builder);
    builder.final.at[DONE] = true;
    add_link(&builder, SEARCHING, MATCHING, EPSILON);
    add_link(&builder, SEARCHING, MOVING_ON, no_match_from(program, program->start, formula));
    add_link(&builder, MOVING_ON, SEARCHING, label_letters(charset_all()));
    add_link(&builder, DONE, DONE, label_letters(charset_all()));
    if (pick == PICK_EACH) {
        add_link(&builder, SEARCHING, PASSING, EPSILON);
        add_link(&builder, RETRYING, MATCHING_AGAIN, EPSILON);
        add_link(&builder, RETRYING, PASSING_AGAIN, EPSILON);
        add_link(&builder, RETRYING, MOVING_ON,
                 no_match_from(program, program->start_nonempty, formula));
    }
    return builder_finish(&builder, (State)SEARCHING);
}

/* Whether some path reaches the end without reading, whatever its tests say. */
static bool may_match_nothing(const Program *program) {
    bool *ends = NEW_ARRAY(bool, program->instruction_count);
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        if (instruction->kind == DO_END)
            ends[address] = true;
        else if (instruction->kind == DO_SPLIT)
            ends[address] = ends[instruction->next] || ends[instruction->other];
        else if (instruction->kind != DO_LETTERS && instruction->kind != DO_FAIL)
            ends[address] = ends[instruction->next];
    }
    return ends[program->start];
}

Guarded guarded_pick(Pick pick, const Node *formula, const Text *document) {
    const Program *program = program_of(formula);
    Frame frame = {search_automaton(pick, program, formula),
                   .calls = NEW_ARRAY(const Call *, SEARCH_STATES)};
    PUSH(frame.routines, routine_new(program, frame.automaton->variables));
    const Address start = program->start;
    const Address again = program->start_nonempty;
    const State done = (State)DONE;
    const State searching = (State)SEARCHING;
    const State after_empty = may_match_nothing(program) ? (State)RETRYING : searching;
    set_call(&frame, (State)MATCHING, (Call){0, start, FOLLOW_BEST_WAY, done, done});
    set_call(&frame, (State)MATCHING_AGAIN, (Call){0, again, FOLLOW_BEST_WAY, done, done});
    set_call(&frame, (State)PASSING, (Call){0, start, FOLLOW_SILENTLY, searching, after_empty});
    set_call(&frame, (State)PASSING_AGAIN, (Call){0, again, FOLLOW_SILENTLY, searching, searching});
    return expand_calls(&frame, document);
}

const Automaton *pick_automaton(Pick pick, const Node *formula) {
    const Guarded guarded = guarded_pick(pick, formula, NULL);
    return tidy(resolve_guards(&guarded));
}
