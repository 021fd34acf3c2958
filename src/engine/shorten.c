/* A composed program makes its sets in temporary registers, and ends with moves that bring each to
 * its place. Together those moves are one parallel assignment. An extension whose result is only
 * moved can join that assignment, and write to the place itself. Then the assignments are put in an
 * order in which none overwrites what another has yet to read.
 *
 * Where a field may end at a space, `r2 = r1 + ⊣x; r3 = r1; r1 = r2; r2 = r3` thus becomes
 * `r2 = r1; r1 = r1 + ⊣x`. */
#include "engine/shorten.h"

#include <string.h>

/* A wide configuration is seldom met twice, and is left as it is. */
enum { MOST_INSTRUCTIONS = 32, MOST_REGISTERS = 64 };

typedef struct {
    Instruction at[MOST_INSTRUCTIONS];
    size_t count;
} Code;

static void take_out(Code *code, size_t index) {
    code->count--;
    memmove(code->at + index, code->at + index + 1, (code->count - index) * sizeof(Instruction));
}

/* For each register that the next configuration may use, where its set is before the moves. */
static Code parallel_assignment(const Transition *transition) {
    uint32_t origins[MOST_REGISTERS];
    for (uint32_t i = 0; i < MOST_REGISTERS; i++)
        origins[i] = i;
    for (size_t i = transition->first_move; i < transition->code.count; i++)
        origins[transition->code.at[i].target] = origins[transition->code.at[i].source];
    Code assignments = {.count = 0};
    for (uint32_t target = 1; target <= transition->next_registers; target++)
        assignments.at[assignments.count++] = (Instruction){DO_MOVE, 0, target, origins[target]};
    return assignments;
}

/* If the last that the body does with a move's source is to make it by an extension, and that of a
 * set which stays as it is, the extension takes the place of the move. */
static void absorb_extension(Code *body, Instruction *move) {
    for (size_t i = body->count; i-- > 0;) {
        const Instruction made = body->at[i];
        if (made.source == move->source || (made.target == move->source && made.verb != DO_EXTEND))
            return;
        if (made.target != move->source)
            continue;
        for (size_t later = i + 1; later < body->count; later++)
            if (body->at[later].verb == DO_APPEND && body->at[later].target == made.source)
                return;
        *move = (Instruction){DO_EXTEND, made.op, move->target, made.source};
        take_out(body, i);
        return;
    }
}

/* An extension that has been absorbed reads its source as the body leaves it, so the body must go
 * on making that. */
static bool is_source_of_extension(const Code *assignments, uint32_t source) {
    for (size_t i = 0; i < assignments->count; i++)
        if (assignments->at[i].verb == DO_EXTEND && assignments->at[i].source == source)
            return true;
    return false;
}

static bool is_read_by_another(const Code *assignments, size_t index) {
    for (size_t i = 0; i < assignments->count; i++)
        if (i != index && assignments->at[i].source == assignments->at[index].target)
            return true;
    return false;
}

/* Appends the assignments to the body. False if some wait for each other in a circle. */
static bool append_in_order(Code *body, Code *assignments) {
    while (assignments->count > 0) {
        size_t index = 0;
        while (index < assignments->count && is_read_by_another(assignments, index))
            index++;
        if (index == assignments->count)
            return false;
        const Instruction next = assignments->at[index];
        if (next.verb != DO_MOVE || next.source != next.target)
            body->at[body->count++] = next;
        take_out(assignments, index);
    }
    return true;
}

void transition_shorten(Transition *transition) {
    if (transition->first_move + transition->next_registers > MOST_INSTRUCTIONS ||
        transition->register_count > MOST_REGISTERS)
        return;
    Code body = {.count = transition->first_move};
    memcpy(body.at, transition->code.at, body.count * sizeof(Instruction));
    Code assignments = parallel_assignment(transition);
    for (size_t i = 0; i < assignments.count; i++)
        if (!is_source_of_extension(&assignments, assignments.at[i].source))
            absorb_extension(&body, &assignments.at[i]);
    if (!append_in_order(&body, &assignments) || body.count >= transition->code.count)
        return;
    memcpy(transition->code.at, body.at, body.count * sizeof(Instruction));
    transition->code.count = body.count;
}
