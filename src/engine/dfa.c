#include "engine/dfa.h"

Dfa dfa_new(const DfaKind *kind, const Plan *plan, Dfa *operand) {
    return (Dfa){.kind = kind, .plan = plan, .operand = operand, .region = region_child()};
}

static void add_dfa_state(Dfa *dfa) {
    const size_t columns = dfa_row_length(dfa);
    RESERVE(dfa->moves, dfa->moves.count + columns);
    PUSH(dfa->states, {0});
    DfaMove *row = dfa->moves.at + dfa->moves.count;
    for (size_t i = 0; i < columns; i++)
        row[i] = UNKNOWN_MOVE;
    dfa->moves.count += columns;
}

DfaState dfa_intern(Dfa *dfa, const Ids *key, bool *is_new) {
    Region *outer = region_enter(dfa->region);
    const uint32_t id = intern_ids(&dfa->keys, key);
    *is_new = id == dfa->states.count;
    if (*is_new)
        add_dfa_state(dfa);
    region_enter(outer);
    return (DfaState)id;
}

static bool reads_plainly(Dfa *dfa, DfaState state, Column column, Arrival *arrival) {
    return dfa->kind->read_plainly != NULL && dfa->kind->read_plainly(dfa, state, column, arrival);
}

static DfaMove record_move(Dfa *dfa, DfaState state, Column column, DfaMove move) {
    *dfa_move(dfa, state, column) = move;
    if (dfa->kind->columns_alike != NULL)
        for (Bits alike = dfa->kind->columns_alike(dfa, state, column); alike != 0;
             alike &= alike - 1)
            *dfa_move(dfa, state, (Column)__builtin_ctzll(alike)) = move;
    return move;
}

static DfaMove move_of_step(Dfa *dfa, const Step *step) {
    if (step->code_length == 0) /* then it has no second outcome */
        return step->outcome_count == 0 ? DEAD_STATE : step->outcomes->state;
    Region *outer = region_enter(dfa->region);
    PUSH(dfa->steps, step);
    region_enter(outer);
    return FIRST_KEPT_MOVE + (DfaMove)(dfa->steps.count - 1);
}

DfaMove dfa_compute_step(Dfa *dfa, DfaState state, Column column) {
    const uint32_t source = dfa->states.at[state].idle ? UNIT_REGISTER : OWN_REGISTER;
    DfaMove move;
    Arrival arrival;
    if (!reads_plainly(dfa, state, column, &arrival)) {
        const Scratch scratch = scratch_begin();
        const Decisions decisions = dfa->kind->decide(dfa, state, column);
        move =
            move_of_step(dfa, step_of_decisions(decisions, source, dfa->plan->ranks, dfa->region));
        scratch_end(scratch);
    } else if (arrival.emits) {
        move = move_of_step(dfa, step_of_arrival(arrival, source, dfa->region));
    } else {
        move = arrival.state;
    }
    return record_move(dfa, state, column, move);
}

static DfaMove move_of_decisions(Dfa *dfa, Decisions decisions) {
    if (decisions.count == 0)
        return DEAD_STATE;
    Region *outer = region_enter(dfa->region);
    PUSH(dfa->diagrams,
         {duplicate(decisions.at, decisions.count, sizeof(Decision)), decisions.count});
    region_enter(outer);
    return FIRST_KEPT_MOVE + (DfaMove)(dfa->diagrams.count - 1);
}

DfaMove dfa_compute_decisions(Dfa *dfa, DfaState state, Column column) {
    DfaMove move;
    Decision leaf = {.op = NO_OP};
    if (reads_plainly(dfa, state, column, &leaf.arrival)) {
        const bool ends_all = leaf.arrival.state == DEAD_STATE && !leaf.arrival.emits;
        move = move_of_decisions(dfa, (Decisions){&leaf, ends_all ? 0 : 1});
    } else {
        const Scratch scratch = scratch_begin();
        move = move_of_decisions(dfa, dfa->kind->decide(dfa, state, column));
        scratch_end(scratch);
    }
    return record_move(dfa, state, column, move);
}

size_t dfa_size(const Dfa *dfa) {
    size_t size = 0;
    for (const Dfa *layer = dfa; layer != NULL; layer = layer->operand)
        size += region_size(layer->region);
    return size;
}

static void carry_all_over(Dfa *dfa, Ids *states) {
    for (size_t i = 0; i < states->count; i++)
        states->at[i] = dfa->kind->carry_over(dfa, (DfaState)states->at[i]);
}

/* A wrapper's keys name its operand's states, so all layers are flushed together. */
void dfa_flush(Dfa *dfa, Ids *kept, Ids *also_kept) {
    for (Dfa *layer = dfa; layer != NULL; layer = layer->operand) {
        const Dfa old = *layer;
        *layer = dfa_new(old.kind, old.plan, old.operand);
        layer->old_region = old.region;
        layer->old_keys = old.keys;
    }
    carry_all_over(dfa, kept);
    carry_all_over(dfa, also_kept);
    for (Dfa *layer = dfa; layer != NULL; layer = layer->operand) {
        region_release(layer->old_region);
        layer->old_region = NULL;
        layer->old_keys = (Interner){0};
    }
}

/* A counted gap has one state alive for each of its edges, so a large automaton is allowed more. */
void dfa_check_width(const Dfa *dfa, size_t count) {
    enum { ALWAYS_ALLOWED = 50000, ALLOWED_PER_EDGE = 8 };
    if (count <= ALWAYS_ALLOWED + ALLOWED_PER_EDGE * (size_t)dfa->plan->automaton->edge_count)
        return;
    task_reached(count, "states at one position");
    fail_exhausted(FAULT_TOO_LARGE, "gave up determinising",
                   "`set engine paper` lists mappings without that");
}
