#include "engine/wrapped.h"

#include "engine/runs.h"

#include <string.h>

Dfa *wrapped_dfa_new(const Plan *plan, const Prefilter *prefilter) {
    Dfa *dfa = subset_dfa_new(plan, prefilter);
    EACH (wrapper, plan->wrappers) {
        if (wrapper->kind == WRAP_LONGEST || wrapper->kind == WRAP_MAXIMAL)
            dfa = rival_dfa_new(dfa, wrapper->kind);
        else
            dfa = merged_dfa_new(dfa, *wrapper);
    }
    return dfa;
}

static int compare_descriptions(const void *left, const void *right, const void *data) {
    (void)data;
    const Ids *a = left;
    const Ids *b = right;
    if (a->count != b->count)
        return COMPARE(a->count, b->count);
    return memcmp(a->at, b->at, a->count * sizeof *a->at);
}

void describe_set(Descriptions members, Ids *out) {
    sort(members.at, members.count, sizeof *members.at, compare_descriptions, NULL);
    PUSH(*out, (uint32_t)members.count);
    EACH (member, members)
        ids_append(out, member->at, member->count);
}
