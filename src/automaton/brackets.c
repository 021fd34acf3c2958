/* The spans of one variable on a run never overlap but by nesting. So if they are all different,
 * they are known from how many end and how many start at each position, and where one is empty.
 * Those are the brackets, and they are the same for all runs with the same lists. A run's own
 * operations are not: in (x{""})* they repeat one span any number of times, and x{y{"a"}} and
 * y{x{"a"}} do them in two orders.
 *
 * So the result follows a run, notes the brackets that are due, and writes them in one fixed order
 * before the next letter. What an opening stands for depends on the future, and is guessed:
 *
 *     an empty span         no letter may be read until it closes
 *     a span of its own     it must read a letter
 *     a copy                of the span round it, which has just opened; they must close together
 *     nothing               it is never closed (only in an automaton)
 *
 * One guess is right for each opening of a run, and the others die.
 *
 * Example. On `a`, x{x{"a"} x{""}} guesses "own", "copy" and "empty". Its word is an opening
 * bracket, a, a closing bracket and an empty one, for the list (1,2), (2,2). */
#include "automaton/brackets.h"

#include "automaton/walk.h"

#include <string.h>

typedef enum { SPAN_EMPTY, SPAN_OWN, SPAN_COPY, SPAN_NEVER_CLOSED } Guess;

/* An open variable. It fills two words of a key. */
typedef struct {
    Var variable;
    uint8_t guess;
    bool shares_start; /* with the span of its variable round it */
    /* What must come first: a letter or its close. These are forgotten at the next letter. */
    enum __attribute__((packed)) { EITHER_FIRST, LETTER_FIRST, CLOSE_FIRST } due;
    bool has_just_opened;
} OpenSpan;

/* What a state of the result stands for. */
typedef struct {
    State state;          /* of the runs */
    bool is_sealed;       /* brackets have been written here, so no operation may follow */
    VEC(OpenSpan) open;   /* the innermost last */
    VEC(Bracket) pending; /* not written yet; sorted */
} Situation;

typedef struct {
    uint32_t state, is_sealed, open_count;
} KeyHead;

typedef struct {
    Repeating source;
    const Automaton *runs;
    Builder builder;
    Variables *names; /* one for each of `brackets` */
    VEC(Bracket) brackets;
    Situation next; /* room for a successor */
    Buffer key;
} Construction;

/* ---- Keys ---- */

static State state_of_next(Construction *construction) {
    const Situation *next = &construction->next;
    const KeyHead head = {next->state, next->is_sealed, (uint32_t)next->open.count};
    Buffer *key = &construction->key;
    key->count = 0;
    put_bytes(key, &head, sizeof head);
    put_bytes(key, next->open.at, next->open.count * sizeof(OpenSpan));
    put_bytes(key, next->pending.at, next->pending.count * sizeof(Bracket));
    return state_for(&construction->builder, key->at, key->count);
}

/* Makes `next` the situation of a state, to be changed into that of a successor. */
static Situation *load(Construction *construction, State state) {
    const KeyHead *head = state_key(&construction->builder, state);
    const OpenSpan *open = (const OpenSpan *)(head + 1);
    const char *end = (const char *)head + construction->builder.keys.keys.at[state].size;
    Situation *next = &construction->next;
    next->state = (State)head->state;
    next->is_sealed = head->is_sealed != 0;
    next->open.count = 0;
    next->pending.count = 0;
    for (size_t i = 0; i < head->open_count; i++)
        PUSH(next->open, open[i]);
    for (const Bracket *bracket = (const Bracket *)(open + head->open_count);
         (const char *)bracket < end; bracket++)
        PUSH(next->pending, *bracket);
    return next;
}

/* ---- Brackets ---- */

static int compare_brackets(const void *left, const void *right, const void *data) {
    const Bracket *a = left;
    const Bracket *b = right;
    (void)data;
    if (a->kind != b->kind)
        return COMPARE(a->kind, b->kind);
    if (a->variable != b->variable)
        return COMPARE(a->variable, b->variable);
    return COMPARE(a->ordinal, b->ordinal);
}

static void note_bracket(Situation *next, BracketKind kind, Var variable) {
    Bracket bracket = {kind, variable, 0};
    EACH (other, next->pending)
        if (other->kind == kind && other->variable == variable)
            bracket.ordinal++;
    if (kind == BRACKET_EMPTY && bracket.ordinal > 0)
        return;
    PUSH(next->pending, bracket);
    sort(next->pending.at, next->pending.count, sizeof(Bracket), compare_brackets, NULL);
}

static Label label_of_bracket(Construction *construction, Bracket bracket) {
    const Var var = variables_add(
        construction->names, textf("%u.%u.%u", bracket.kind, bracket.variable, bracket.ordinal));
    if (var == construction->brackets.count)
        PUSH(construction->brackets, bracket);
    return label_op(op_open(var));
}

/* A closing has the rank after its opening, though it is never done. */
static Ranks ranks_of_brackets(const Construction *construction) {
    const Bracket *brackets = construction->brackets.at;
    const size_t count = construction->brackets.count;
    uint32_t *ranks = NEW_ARRAY(uint32_t, 2 * count);
    for (Var var = 0; var < count; var++) {
        uint32_t earlier = 0;
        for (size_t other = 0; other < count; other++)
            if (compare_brackets(&brackets[other], &brackets[var], NULL) < 0)
                earlier++;
        ranks[op_open(var)] = 2 * earlier;
        ranks[op_close(var)] = 2 * earlier + 1;
    }
    return ranks;
}

/* ---- Operations. Each function changes `next`, and says false if the run dies. ---- */

static OpenSpan *innermost(const Situation *next, Var variable) {
    for (size_t i = next->open.count; i-- > 0;)
        if (next->open.at[i].variable == variable)
            return &next->open.at[i];
    return NULL;
}

static bool open_span(Situation *next, Var variable, Guess guess) {
    const OpenSpan *outer = innermost(next, variable);
    const bool shares_start = outer != NULL && outer->has_just_opened;
    if (guess == SPAN_COPY && (!shares_start || outer->guess == SPAN_EMPTY))
        return false;
    OpenSpan span = {variable, (uint8_t)guess, shares_start, LETTER_FIRST, true};
    if (guess == SPAN_EMPTY) {
        span.due = CLOSE_FIRST;
        note_bracket(next, BRACKET_EMPTY, variable);
    } else if (guess == SPAN_OWN) {
        note_bracket(next, BRACKET_OPENING, variable);
    }
    PUSH(next->open, span);
    return true;
}

/* Two spans that start together are the same exactly if they end together. */
static bool close_span(Situation *next, Var variable) {
    OpenSpan *place = innermost(next, variable);
    INVARIANT(place != NULL);
    const OpenSpan span = *place;
    if (span.due == LETTER_FIRST || span.guess == SPAN_NEVER_CLOSED)
        return false;
    next->open.count--;
    memmove(place, place + 1, (size_t)(next->open.at + next->open.count - place) * sizeof *place);
    if (span.guess == SPAN_OWN)
        note_bracket(next, BRACKET_CLOSING, variable);
    if (span.guess != SPAN_EMPTY && span.shares_start)
        innermost(next, variable)->due = span.guess == SPAN_COPY ? CLOSE_FIRST : LETTER_FIRST;
    return true;
}

static bool read_letter(Situation *next) {
    next->is_sealed = false;
    EACH (span, next->open) {
        if (span->due == CLOSE_FIRST)
            return false;
        span->due = EITHER_FIRST;
        span->has_just_opened = false;
    }
    return true;
}

/* ---- Transitions ---- */

static void add_move(Construction *construction, State from, State to, Label label) {
    construction->next.state = to;
    add_edge(&construction->builder, from, state_of_next(construction), label);
}

static void follow_operation(Construction *construction, State from, const Edge *edge) {
    const Var variable = op_var(edge->label.op);
    if (op_closes(edge->label.op)) {
        if (close_span(load(construction, from), variable))
            add_move(construction, from, edge->to, EPSILON);
        return;
    }
    const Guess last = construction->source.nests ? SPAN_COPY : SPAN_NEVER_CLOSED;
    for (Guess guess = SPAN_EMPTY; guess <= last; guess++)
        if (open_span(load(construction, from), variable, guess))
            add_move(construction, from, edge->to, EPSILON);
}

static void follow_edge(Construction *construction, State from, const Edge *edge) {
    Situation *next = load(construction, from);
    if (edge->label.kind == LABEL_OP) {
        if (!next->is_sealed)
            follow_operation(construction, from, edge);
        return;
    }
    if (edge->label.kind == LABEL_LETTERS && (next->pending.count > 0 || !read_letter(next)))
        return;
    add_move(construction, from, edge->to, edge->label);
}

static void write_bracket(Construction *construction, State from) {
    Situation *next = load(construction, from);
    const Bracket first = next->pending.at[0];
    next->pending.count--;
    memmove(next->pending.at, next->pending.at + 1, next->pending.count * sizeof(Bracket));
    next->is_sealed = true;
    add_move(construction, from, next->state, label_of_bracket(construction, first));
}

static bool accepts(const Construction *construction, const Situation *now) {
    EACH (span, now->open)
        if (span->guess != SPAN_NEVER_CLOSED)
            return false;
    return now->pending.count == 0 && construction->runs->final[now->state];
}

/* Brackets are written right after a position's last operation, and not just before its letter, so
 * that the engine sees at once when a match is complete. */
static void add_transitions(Construction *construction, State from, const bool *follows_operation) {
    const Situation *now = load(construction, from);
    const State state = now->state;
    const bool is_writing = now->is_sealed && now->pending.count > 0;
    construction->builder.final.at[from] = accepts(construction, now);
    if (now->pending.count > 0 && follows_operation[state])
        write_bracket(construction, from);
    if (is_writing)
        return;
    EACH_EDGE (edge, construction->runs, state)
        follow_edge(construction, from, edge);
}

const Brackets *brackets_of(Repeating source) {
    _Static_assert(sizeof(OpenSpan) == 2 * sizeof(uint32_t), "a key has no padding");
    const Automaton *runs = trim(repeated_runs(source)->product);
    bool *follows_operation = NEW_ARRAY(bool, runs->state_count);
    for (uint32_t i = 0; i < runs->edge_count; i++)
        if (runs->edges[i].label.kind == LABEL_OP)
            follows_operation[runs->edges[i].to] = true;
    Construction construction = {.source = source,
                                 .runs = runs,
                                 .builder = builder_like(runs),
                                 .names = NEW(Variables),
                                 .next = {.state = runs->start}};
    construction.builder.variables = construction.names;
    RESERVE(construction.next.open, 1);
    RESERVE(construction.next.pending, 1);
    const State start = state_of_next(&construction);
    for (State state = 0; state < builder_count(&construction.builder); state++)
        add_transitions(&construction, state, follows_operation);
    const Brackets result = {.variables = runs->variables,
                             .automaton = trim(builder_finish(&construction.builder, start)),
                             .brackets = construction.brackets.at,
                             .ranks = ranks_of_brackets(&construction)};
    return duplicate(&result, 1, sizeof result);
}
