#include "condition/bdd.h"

/* The constants are not stored, so a node's number is its place in the table plus this. */
enum { CONSTANT_COUNT = 2 };

_Noreturn void fail_deep_bdd(void) {
    fail_as(FAULT_TOO_LARGE,
            "a look-around or a choice depends on more than %d places of the formula at once",
            DEEPEST_BDD);
}

BddNode bdd_node(const Bdds *bdds, Bdd function) {
    if (bdd_is_constant(function))
        return (BddNode){NO_ID, function, function};
    return *(const BddNode *)interner_key(&bdds->nodes, function - CONSTANT_COUNT);
}

static Bdd make_node(Bdds *bdds, BddNode node) {
    if (node.if_false == node.if_true)
        return node.if_true;
    return (Bdd)(intern(&bdds->nodes, &node, sizeof node) + CONSTANT_COUNT);
}

Bdd bdd_variable(Bdds *bdds, uint32_t variable) {
    return make_node(bdds, (BddNode){variable, BDD_FALSE, BDD_TRUE});
}

/* The function as a question about `variable`, which is no higher than its first one. */
static BddNode asking(const Bdds *bdds, Bdd function, uint32_t variable) {
    const BddNode node = bdd_node(bdds, function);
    return node.variable == variable ? node : (BddNode){variable, function, function};
}

/* Shannon's expansion: both cases of the first variable that any of the three asks about. */
static Bdd choose_by_cases(Bdds *bdds, Bdd test, Bdd then, Bdd otherwise) {
    uint32_t first = bdd_node(bdds, test).variable;
    first = MIN(first, bdd_node(bdds, then).variable);
    first = MIN(first, bdd_node(bdds, otherwise).variable);
    const BddNode a = asking(bdds, test, first);
    const BddNode b = asking(bdds, then, first);
    const BddNode c = asking(bdds, otherwise, first);
    if (++bdds->depth > DEEPEST_BDD)
        fail_deep_bdd();
    const Bdd if_false = bdd_choose(bdds, a.if_false, b.if_false, c.if_false);
    const Bdd if_true = bdd_choose(bdds, a.if_true, b.if_true, c.if_true);
    bdds->depth--;
    return make_node(bdds, (BddNode){first, if_false, if_true});
}

Bdd bdd_choose(Bdds *bdds, Bdd test, Bdd then, Bdd otherwise) {
    if (test == BDD_TRUE || then == otherwise)
        return then;
    if (test == BDD_FALSE)
        return otherwise;
    if (then == BDD_TRUE && otherwise == BDD_FALSE)
        return test;
    const struct { Bdd test, then, otherwise; } arguments = {test, then, otherwise};
    RESERVE(bdds->results, bdds->results.count + 1);
    const uint32_t place = intern(&bdds->choices, &arguments, sizeof arguments);
    if (place == bdds->results.count)
        PUSH(bdds->results, NO_BDD);
    if (bdds->results.at[place] == NO_BDD) {
        const Bdd result = choose_by_cases(bdds, test, then, otherwise);
        bdds->results.at[place] = result;
    }
    return bdds->results.at[place];
}

static Bdd literal(Bdds *bdds, uint32_t variable, bool value) {
    return make_node(bdds, (BddNode){variable, bdd_constant(!value), bdd_constant(value)});
}

/* The function with a variable fixed. `done` has the functions that were met, as the keys for
 * `results`. */
static Bdd with_value(Bdds *bdds, Bdd function, uint32_t variable, bool value, Interner *done,
                      Ids *results) {
    const BddNode node = bdd_node(bdds, function);
    if (node.variable > variable)
        return function;
    if (node.variable == variable)
        return value ? node.if_true : node.if_false;
    const uint32_t place = intern(done, &function, sizeof function);
    if (place < results->count)
        return (Bdd)results->at[place];
    PUSH(*results, NO_BDD);
    if (++bdds->depth > DEEPEST_BDD)
        fail_deep_bdd();
    const Bdd if_false = with_value(bdds, node.if_false, variable, value, done, results);
    const Bdd if_true = with_value(bdds, node.if_true, variable, value, done, results);
    bdds->depth--;
    results->at[place] = make_node(bdds, (BddNode){node.variable, if_false, if_true});
    return (Bdd)results->at[place];
}

/* Takes out of `*function` the literal (variable, value), if the function implies it. */
static void take_out_if_implied(Bdds *bdds, Bdd *function, uint32_t variable, bool value,
                                Ids *conjuncts) {
    const BddNode top = bdd_node(bdds, *function);
    const Bdd wanted = literal(bdds, variable, value);
    if (top.variable == variable) {
        if ((value ? top.if_false : top.if_true) != BDD_FALSE)
            return;
    } else if (bdd_and(bdds, *function, literal(bdds, variable, !value)) != BDD_FALSE) {
        return;
    }
    PUSH(*conjuncts, wanted);
    *function = with_value(bdds, *function, variable, value, &(Interner){0}, &(Ids){0});
}

/* A literal that the function implies lies on every path to true, so any one path shows them all.
 */
void bdd_conjuncts(Bdds *bdds, Bdd function, Ids *conjuncts) {
    INVARIANT(function != BDD_FALSE);
    Bdd rest = function;
    for (Bdd on_path = function; on_path != BDD_TRUE;) {
        const BddNode node = bdd_node(bdds, on_path);
        const bool value = node.if_true != BDD_FALSE;
        take_out_if_implied(bdds, &rest, node.variable, value, conjuncts);
        on_path = value ? node.if_true : node.if_false;
    }
    if (rest != BDD_TRUE)
        PUSH(*conjuncts, rest);
}

void bdd_variables(const Bdds *bdds, Bdd function, Ids *variables) {
    Interner met = {0}; /* it is also the queue */
    intern(&met, &function, sizeof function);
    for (uint32_t i = 0; i < interner_count(&met); i++) {
        const BddNode node = bdd_node(bdds, *(const Bdd *)interner_key(&met, i));
        if (node.variable == NO_ID)
            continue;
        PUSH(*variables, node.variable);
        intern(&met, &node.if_false, sizeof node.if_false);
        intern(&met, &node.if_true, sizeof node.if_true);
    }
}
