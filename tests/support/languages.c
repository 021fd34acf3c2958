#include "languages.h"

#include "base/interner.h"

#include <string.h>

static void add_all_mappings(Maps *all, Map so_far, int variables, int length) {
    if (variables == 0) {
        PUSH(*all, so_far);
        return;
    }
    const int var = __builtin_ctz((unsigned)variables);
    const int others = variables & ~(1 << var);
    add_all_mappings(all, so_far, others, length);
    for (int start = 0; start <= length; start++)
        for (int end = start; end <= length; end++)
            add_all_mappings(all, so_far | map_of(var, start, end), others, length);
}

/* Those of `maps` that are among `others`, or those that are not. */
static Maps filtered(Maps maps, Maps others, bool among) {
    Maps kept = {0};
    EACH (map, maps)
        if (maps_have(&others, *map) == among)
            PUSH(kept, *map);
    maps_normalise(&kept);
    return kept;
}

Maps oracle_complement(const Expr *expr, int variables, const Doc *doc) {
    Maps all = {0};
    add_all_mappings(&all, 0, variables, doc->length);
    return filtered(all, oracle_mappings(expr, doc), false);
}

Maps oracle_intersection(const Expr *left, const Expr *right, const Doc *doc) {
    return filtered(oracle_mappings(left, doc), oracle_mappings(right, doc), true);
}

Maps oracle_reverse(const Expr *expr, const Doc *doc) {
    const int length = doc->length;
    Doc backwards = {length};
    for (int i = 0; i < length; i++)
        backwards.letters[i] = doc->letters[length - 1 - i];
    Maps maps = oracle_mappings(expr, &backwards);
    EACH (map, maps) {
        Map mirrored = 0;
        for (int var = 0; var < VARS; var++)
            if (map_has(*map, var))
                mirrored |= map_of(var, length - map_end(*map, var), length - map_start(*map, var));
        *map = mirrored;
    }
    maps_normalise(&maps);
    return maps;
}

bool doc_is_over(const Doc *doc, const char *letters) {
    for (int i = 0; i < doc->length; i++)
        if (doc->letters[i] > 127 || strchr(letters, (int)doc->letters[i]) == NULL)
            return false;
    return true;
}

const Expr *random_nfa(void) {
    static const int classes[] = {A, A, B, B, A | B};
    const int states = 1 + below(MOST_STATES);
    Expr machine = {MACHINE, below(1 << states)};
    machine.arc_count = below(MIN(3 * states, MOST_ARCS) + 1);
    for (int i = 0; i < machine.arc_count; i++) {
        Arc *arc = &machine.arcs[i];
        arc->from = below(MIN(i + 1, states));
        arc->to = below(states);
        arc->kind = below(6) == 0 ? ARC_EPSILON : ARC_CLASS;
        arc->value = classes[below(COUNT_OF(classes))];
    }
    return expr_new(machine);
}

const Expr *random_dfa(void) {
    const int states = 1 + below(MOST_STATES);
    const bool complete = below(2) == 0;
    Expr machine = {MACHINE, below(1 << states)};
    for (int from = 0; from < states; from++)
        for (int letter = A; letter <= B; letter++)
            if (complete || below(4) > 0)
                machine.arcs[machine.arc_count++] = (Arc){from, below(states), ARC_CLASS, letter};
    return expr_new(machine);
}

int machine_states(const Expr *machine) {
    int states = 1 | machine->value;
    for (int i = 0; i < machine->arc_count; i++)
        states |= 1 << machine->arcs[i].from | 1 << machine->arcs[i].to;
    return states;
}

/* The state after a word, or -1 if the run dies. */
static int state_after(const Expr *dfa, int state, const Doc *word) {
    for (int at = 0; at < word->length && state >= 0; at++) {
        int next = -1;
        for (int i = 0; i < dfa->arc_count; i++)
            if (dfa->arcs[i].from == state &&
                dfa->arcs[i].value == (word->letters[at] == 'a' ? A : B))
                next = dfa->arcs[i].to;
        state = next;
    }
    return state;
}

/* With n states and a sink, words of up to n letters reach all states and tell all apart. */
int oracle_residuals(const Expr *dfa, bool *has_empty_one) {
    const Docs words = all_docs("ab", MOST_STATES);
    Interner residuals = {0};
    *has_empty_one = false;
    EACH (prefix, words) {
        const int middle = state_after(dfa, 0, prefix);
        Ids suffixes = {0};
        for (uint32_t i = 0; i < words.count; i++) {
            const int end = state_after(dfa, middle, &words.at[i]);
            if (end >= 0 && (dfa->value >> end & 1) != 0)
                PUSH(suffixes, i);
        }
        if (suffixes.count > 0)
            intern_ids(&residuals, &suffixes);
        else if (middle >= 0)
            *has_empty_one = true;
    }
    return (int)interner_count(&residuals);
}
