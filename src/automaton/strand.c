/* An automaton has no order among its transitions, so the order of a SPLIT becomes a guard. A path
 * is the backtracker's choice exactly if each branch that it passed over fails. So the first branch
 * is free to take, and the second has the guard "else": the first does not get through the scope.
 *
 * Example. In (?>a*), the loop is ε and then a, and the way out is guarded by "a and then a* do not
 * get to the end of the group". As a* always does, that means that no a comes next.
 *
 * A look-around is a guard too. The captures of a look-ahead need more, since they open and close
 * at later positions. For those a further strand begins in its body (calls.c). */
#include "automaton/strand.h"

#include "priority/reuse.h"

Routine routine_new(const Program *program, const Variables *variables) {
    const uint32_t count = variables_count(program->variables);
    Var *own = NEW_ARRAY(Var, count);
    for (Var var = 0; var < count; var++) {
        own[var] = variables_find(variables, variable_name(program->variables, var));
        INVARIANT(own[var] != NO_VAR);
    }
    return (Routine){program, ledgers_new(program), own};
}

static bool needs_no_transition(const Instruction *instruction, Manner manner) {
    if (instruction->kind == DO_OPEN || instruction->kind == DO_CLOSE)
        return manner == FOLLOW_SILENTLY;
    return instruction->kind == DO_ENTER || instruction->kind == DO_LEAVE;
}

Strand strand_at(const Routine *routine, Manner manner, Address address, Ledger ledger) {
    while (needs_no_transition(program_at(routine->program, address), manner))
        address = program_at(routine->program, address)->next;
    if (ledger != WRONG_GUESS)
        ledger = ledger_at(routine->ledgers, ledger, address);
    return (Strand){address, ledger};
}

/* The steps of one strand, as they are being found. */
typedef struct {
    const Routine *routine;
    Manner manner;
    Strand strand;
    const Instruction *instruction;
    StrandSteps *steps;
} Stepping;

static void add_step_beginning(const Stepping *stepping, Label label, Address address,
                               Ledger ledger, Strand begun) {
    const Strand next = strand_at(stepping->routine, stepping->manner, address, ledger);
    if (next.ledger == WRONG_GUESS || begun.ledger == WRONG_GUESS)
        return;
    /* As in Thompson's automaton, a bare ε stands for no part of the formula. */
    const Node *origin = label.kind == LABEL_EPSILON ? NULL : stepping->instruction->origin;
    PUSH(*stepping->steps, {label, origin, next, begun});
}

static void add_step(const Stepping *stepping, Label label, Ledger ledger) {
    add_step_beginning(stepping, label, stepping->instruction->next, ledger, NO_STRAND);
}

static Label guard_at(const Stepping *stepping, GuardKind kind, Address address, Address end) {
    return label_guard(
        (Guard){kind, stepping->routine->program, address, end, stepping->instruction->origin});
}

/* Where the branches of a union of tests meet again. Links lead downwards, so it is always the
 * branch at the higher address that must move on. */
static Address meeting_point(const Program *program, const Instruction *split) {
    Address first = split->next;
    Address second = split->other;
    while (first != second) {
        Address *higher = first > second ? &first : &second;
        *higher = program_at(program, *higher)->next;
        INVARIANT(*higher != NO_ADDRESS);
    }
    return first;
}

/* The user wrote one anchor, and so sees one transition. */
static void step_anchor(const Stepping *stepping) {
    const Address end = meeting_point(stepping->routine->program, stepping->instruction);
    add_step_beginning(stepping, guard_at(stepping, GUARD_LOOK, stepping->strand.address, end), end,
                       stepping->strand.ledger, NO_STRAND);
}

static void step_split(const Stepping *stepping) {
    const Instruction *split = stepping->instruction;
    if (split->origin->kind == NODE_UNION && split->origin->anchor != NO_WRITTEN_ANCHOR) {
        step_anchor(stepping);
        return;
    }
    const bool is_free = stepping->manner == FOLLOW_ALL_WAYS && split->scope == MAIN_SCOPE;
    add_step(stepping, EPSILON, stepping->strand.ledger);
    const Label label = is_free ? EPSILON : guard_at(stepping, GUARD_ELSE, split->next, NO_ADDRESS);
    add_step_beginning(stepping, label, split->other, stepping->strand.ledger, NO_STRAND);
}

static Var variable_of(const Stepping *stepping) {
    const Routine *routine = stepping->routine;
    return routine->variables[routine->program->groups[stepping->instruction->group].variable];
}

/* Under multi() every round counts, so there is nothing to guess. */
static bool is_listed(const Stepping *stepping) {
    return stepping->routine->program->groups[stepping->instruction->group].number == LISTED_GROUP;
}

static void step_open(const Stepping *stepping) {
    if (is_listed(stepping)) {
        add_step(stepping, label_op(op_open(variable_of(stepping))), stepping->strand.ledger);
        return;
    }
    Ledgers *ledgers = stepping->routine->ledgers;
    const Ledger ledger = stepping->strand.ledger;
    const GroupId group = stepping->instruction->group;
    add_step(stepping, label_op(op_open(variable_of(stepping))),
             ledger_open(ledgers, ledger, group));
    add_step(stepping, EPSILON, ledger_pass(ledgers, ledger, group));
}

static void step_close(const Stepping *stepping) {
    if (is_listed(stepping)) {
        add_step(stepping, label_op(op_close(variable_of(stepping))), stepping->strand.ledger);
        return;
    }
    bool counts;
    const Ledger ledger = ledger_close(stepping->routine->ledgers, stepping->strand.ledger,
                                       stepping->instruction->group, &counts);
    add_step(stepping, counts ? label_op(op_close(variable_of(stepping))) : EPSILON, ledger);
}

static void step_look(const Stepping *stepping) {
    const Routine *routine = stepping->routine;
    const Instruction *look = stepping->instruction;
    const Label guard = guard_at(stepping, GUARD_LOOK, stepping->strand.address, look->next);
    const bool assigns = look->kind == DO_LOOK && stepping->manner != FOLLOW_SILENTLY &&
                         groups_lie_ahead(routine->ledgers, look->body);
    if (!assigns) {
        add_step(stepping, guard, stepping->strand.ledger);
        return;
    }
    INVARIANT(!look->look.behind && !look->look.negated);
    const Divisions divisions = ledger_divide(routine->ledgers, stepping->strand.ledger, look);
    EACH (division, divisions)
        add_step_beginning(stepping, guard, look->next, division->of_path,
                           strand_at(routine, FOLLOW_BEST_WAY, look->body, division->of_body));
}

void strand_steps(const Routine *routine, Manner manner, Strand strand, StrandSteps *steps) {
    const Instruction *instruction = program_at(routine->program, strand.address);
    const Stepping stepping = {routine, manner, strand, instruction, steps};
    switch (instruction->kind) {
    case DO_LETTERS:
        add_step(&stepping, label_letters(instruction->letters), strand.ledger);
        break;
    case DO_ASSERT:
        add_step(&stepping, label_assertion(instruction->assertion), strand.ledger);
        break;
    case DO_SPLIT:
        step_split(&stepping);
        break;
    case DO_OPEN:
        step_open(&stepping);
        break;
    case DO_CLOSE:
        step_close(&stepping);
        break;
    case DO_PEEK:
    case DO_LOOK:
        step_look(&stepping);
        break;
    default:
        INVARIANT(instruction->kind == DO_END || instruction->kind == DO_FAIL);
    }
}
