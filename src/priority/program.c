/* The last step to a program (draft.h has all three): the instructions get their final
 * addresses. */
#include "priority/program.h"

#include "priority/draft.h"

Links links_without_letter(const Instruction *instruction) {
    switch (instruction->kind) {
    case DO_LETTERS:
    case DO_END:
    case DO_FAIL:
        return (Links){.count = 0};
    case DO_SPLIT:
        return (Links){{instruction->next, instruction->other}, 2};
    case DO_LOOK:
        return (Links){{instruction->body, instruction->next}, 2};
    default:
        return (Links){{instruction->next}, 1};
    }
}

/* An instruction that this one leads to without a letter, and that has no new address yet. */
static Address unnumbered_link(const Instruction *instruction, const Address *new_addresses) {
    const Links links = links_without_letter(instruction);
    for (size_t i = 0; i < links.count; i++)
        if (new_addresses[links.at[i]] == NO_ADDRESS)
            return links.at[i];
    return NO_ADDRESS;
}

/* A topological order, by depth-first search: an instruction is numbered after all that it leads to
 * without a letter. */
static const Address *number_instructions(const Unfolding *unfolding) {
    const size_t count = unfolding->instructions.count;
    Address *new_addresses = NEW_ARRAY(Address, count);
    for (size_t i = 0; i < count; i++)
        new_addresses[i] = NO_ADDRESS;
    VEC(Address) path = {0};
    uint32_t numbered = 0;
    for (size_t root = count; root-- > 0;) {
        if (new_addresses[root] == NO_ADDRESS)
            PUSH(path, (Address)root);
        while (path.count > 0) {
            INVARIANT(path.count <= count); /* there is no circle */
            const Address link =
                unnumbered_link(&unfolding->instructions.at[LAST(path)], new_addresses);
            if (link != NO_ADDRESS)
                PUSH(path, link);
            else
                new_addresses[POP(path)] = (Address)numbered++;
        }
    }
    return new_addresses;
}

static Instruction renumbered(Instruction instruction, const Address *new_addresses) {
    if (instruction.next != NO_ADDRESS)
        instruction.next = new_addresses[instruction.next];
    if (instruction.kind == DO_SPLIT)
        instruction.other = new_addresses[instruction.other];
    if (instruction.kind == DO_LOOK)
        instruction.body = new_addresses[instruction.body];
    return instruction;
}

static void copy_instructions(Program *program, const Unfolding *unfolding,
                              const Address *new_addresses) {
    Instruction *instructions = NEW_ARRAY(Instruction, unfolding->instructions.count);
    for (size_t i = 0; i < unfolding->instructions.count; i++)
        instructions[new_addresses[i]] = renumbered(unfolding->instructions.at[i], new_addresses);
    program->instructions = instructions;
    program->instruction_count = (uint32_t)unfolding->instructions.count;
    program->start = new_addresses[unfolding->start];
    program->start_nonempty = new_addresses[unfolding->start_nonempty];
}

static void copy_scopes(Program *program, const Draft *draft) {
    ProgramScope *scopes = duplicate(draft->scopes.at, draft->scopes.count, sizeof(ProgramScope));
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        if (instruction->kind == DO_LOOK)
            scopes[program_at(program, instruction->body)->scope].entry = instruction->body;
    }
    program->scopes = scopes;
    program->scope_count = (uint32_t)draft->scopes.count;
    ScopeId *behinds = NEW_ARRAY(ScopeId, draft->behinds.count);
    EACH (behind, draft->behinds)
        if (scopes[*behind].entry != NO_ADDRESS)
            behinds[program->behind_count++] = *behind;
    program->behinds = behinds;
}

const Program *program_of(const Node *formula) {
    Variables *variables = NEW(Variables);
    node_variables(formula, variables);

    const Scratch scratch = scratch_begin();
    const Draft draft = draft_of(formula, variables);
    const Unfolding unfolding = unfold(&draft);
    const Address *new_addresses = number_instructions(&unfolding);

    region_enter(scratch.outer);
    Program *program = NEW(Program);
    program->variables = variables;
    copy_instructions(program, &unfolding, new_addresses);
    copy_scopes(program, &draft);
    program->groups = duplicate(draft.groups.at, draft.groups.count, sizeof(Group));
    program->group_count = (uint32_t)draft.groups.count;
    scratch_end(scratch);
    return program;
}
