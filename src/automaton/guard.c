/* The guards themselves. */
#include "automaton/guarded.h"

#include "syntax/printer.h"
#include "text/spelling.h"

enum { LONGEST_SYMBOL = 40 }; /* in letters */

Label label_guard(Guard guard) {
    return (Label){.kind = LABEL_GUARD, .guard = duplicate(&guard, 1, sizeof guard)};
}

static Condition tests_pass(Conditions *conditions, const Program *program, Address address,
                            Address end) {
    if (address == end)
        return BDD_TRUE;
    Bdds *bdds = conditions_bdds(conditions);
    const Instruction *instruction = program_at(program, address);
    const Condition rest = tests_pass(conditions, program, instruction->next, end);
    if (instruction->kind == DO_SPLIT)
        return bdd_or(bdds, rest, tests_pass(conditions, program, instruction->other, end));
    return bdd_and(bdds, condition_of_test(conditions, program, address), rest);
}

Condition guard_condition(Conditions *conditions, const Guard *guard) {
    const Program *program = guard->program;
    if (guard->kind == GUARD_LOOK)
        return tests_pass(conditions, program, guard->address, guard->end);
    const uint32_t depth = scope_of(program, program_at(program, guard->address))->depth;
    return bdd_not(conditions_bdds(conditions),
                   condition_gets_through(conditions, program, guard->address, depth));
}

/* The text that a node was read from: within a grok macro, that of the macro's definition. */
static const char *written_text(const Node *node) {
    const Range range = node->macro != NULL ? node->macro->range : node->range;
    if (range.source == NULL || range.begin == range.end)
        return node_text(node);
    const char *text = range.source->text + range.begin;
    size_t length = 0;
    while (length < range.end - range.begin && (unsigned char)text[length] >= ' ')
        length++;
    return length == range.end - range.begin ? text_copy(text, length) : node_text(node);
}

const char *guard_symbol(const Guard *guard) {
    if (guard->kind == GUARD_LOOK)
        return abbreviated(written_text(guard->origin), LONGEST_SYMBOL);
    return guard->kind == GUARD_ELSE ? "else" : "no match here";
}

const char *passed_over_text(const Guard *guard) {
    INVARIANT(guard->kind == GUARD_ELSE);
    const ProgramScope *scope =
        scope_of(guard->program, program_at(guard->program, guard->address));
    const char *goal = "leads to a match";
    if (scope->kind == SCOPE_ATOMIC)
        goal = "gets through the atomic group";
    else if (scope->kind != SCOPE_MAIN)
        goal = "gets through the look-ahead";
    if (guard->origin->kind != NODE_REPEAT)
        return textf("try a later branch: an earlier one %s", goal);
    if (guard->origin->lazy)
        return textf("make another round: stopping here %s", goal);
    return textf("stop repeating: another round %s", goal);
}
