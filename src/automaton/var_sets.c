#include "automaton/var_sets.h"

IdSlice var_set_members(const VarSets *table, VarSet set) {
    if (set == NO_VARIABLES)
        return (IdSlice){NULL, 0};
    return interner_ids(&table->sets, set - 1);
}

bool var_set_has(const VarSets *table, VarSet set, Var var) {
    const IdSlice members = var_set_members(table, set);
    return members.count > 0 && ids_find(members.at, members.count, var) != SIZE_MAX;
}

VarSet var_set_of(VarSets *table, const Ids *members) {
    if (members->count == 0)
        return NO_VARIABLES;
    return (VarSet)(intern_ids(&table->sets, members) + 1);
}

VarSet var_set_with(VarSets *table, VarSet set, Var var) {
    const IdSlice members = var_set_members(table, set);
    table->scratch.count = 0;
    for (size_t i = 0; i < members.count; i++)
        PUSH(table->scratch, members.at[i]);
    PUSH(table->scratch, var);
    ids_sort_unique(&table->scratch);
    return var_set_of(table, &table->scratch);
}

VarSet var_set_without(VarSets *table, VarSet set, Var var) {
    const IdSlice members = var_set_members(table, set);
    table->scratch.count = 0;
    for (size_t i = 0; i < members.count; i++)
        if (members.at[i] != var)
            PUSH(table->scratch, members.at[i]);
    return var_set_of(table, &table->scratch);
}
