#include "engine/dfa.h"

Dfa dfa_new(const DfaKind *kind, const Plan *plan) {
    return (Dfa){.kind = kind, .plan = plan, .region = region_child()};
}

DfaState dfa_intern(Dfa *dfa, const Ids *key, bool *is_new) {
    Region *outer = region_enter(dfa->region);
    const uint32_t id = intern_ids(&dfa->keys, key);
    *is_new = id == dfa->states.count;
    if (*is_new)
        PUSH(dfa->states, {.steps = NEW_ARRAY(const Step *, dfa->plan->end_column + 1)});
    region_enter(outer);
    return (DfaState)id;
}

const Step *dfa_compute_step(Dfa *dfa, DfaState state, Column column) {
    const uint32_t source = dfa->states.at[state].idle ? UNIT_REGISTER : OWN_REGISTER;
    const Step *step;
    Arrival arrival;
    if (dfa->kind->read_plainly(dfa, state, column, &arrival)) {
        step = step_of_arrival(arrival, source, dfa->region);
    } else {
        const Scratch scratch = scratch_begin();
        const Decisions decisions = dfa->kind->decide(dfa, state, column);
        step = step_of_decisions(decisions, source, dfa->plan->ranks, dfa->region);
        scratch_end(scratch);
    }
    dfa->states.at[state].steps[column] = step;
    return step;
}

size_t dfa_size(const Dfa *dfa) {
    return region_size(dfa->region);
}

void dfa_flush(Dfa *dfa, Ids *kept) {
    const Dfa old = *dfa;
    *dfa = dfa_new(old.kind, old.plan);
    dfa->old_keys = old.keys;
    for (size_t i = 0; i < kept->count; i++)
        kept->at[i] = dfa->kind->carry_over(dfa, (DfaState)kept->at[i]);
    dfa->old_keys = (Interner){0};
    region_release(old.region);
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
