#include "winner/survey.h"

static bool is_in_look_behind(const Program *program, const Instruction *instruction) {
    return program->scopes[scope_of(program, instruction)->root].kind == SCOPE_BEHIND;
}

static bool is_for_backward_pass(const Program *program, const Instruction *instruction) {
    return scope_of(program, instruction)->kind != SCOPE_BEHIND;
}

/* ---- The program turned round ---- */

/* Some of an instruction's links. */
typedef Links (*LinkChoice)(const Program *program, const Instruction *instruction);

static Links reading_link(const Program *program, const Instruction *instruction) {
    if (instruction->kind != DO_LETTERS || !is_for_backward_pass(program, instruction))
        return (Links){.count = 0};
    return (Links){{instruction->next}, 1};
}

/* A LOOK cannot succeed unless its `next` does, so its body is not among these. */
static Links passing_links(const Program *program, const Instruction *instruction) {
    if (!is_for_backward_pass(program, instruction) || instruction->kind == DO_LEAVE)
        return (Links){.count = 0}; /* a LEAVE is looked at anyway */
    if (instruction->kind == DO_LOOK)
        return (Links){{instruction->next}, 1};
    return links_without_letter(instruction);
}

static Links all_links(const Program *program, const Instruction *instruction) {
    (void)program;
    if (instruction->kind == DO_LETTERS)
        return (Links){{instruction->next}, 1};
    return links_without_letter(instruction);
}

/* A counting sort of the links by their targets. */
static Sources sources_by(const Program *program, LinkChoice choice) {
    const uint32_t count = program->instruction_count;
    uint32_t *first = NEW_ARRAY(uint32_t, (size_t)count + 1);
    for (Address address = 0; address < count; address++) {
        const Links links = choice(program, program_at(program, address));
        for (size_t i = 0; i < links.count; i++)
            first[links.at[i]]++;
    }
    for (uint32_t target = 1; target <= count; target++)
        first[target] += first[target - 1];
    Address *all = NEW_ARRAY(Address, first[count]);
    for (Address address = 0; address < count; address++) {
        const Links links = choice(program, program_at(program, address));
        for (size_t i = 0; i < links.count; i++)
            all[--first[links.at[i]]] = address;
    }
    return (Sources){first, all};
}

static void sort_instructions(Survey *survey) {
    const Program *program = survey->program;
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        const bool looks_ahead = instruction->kind == DO_LOOK && !instruction->look.behind;
        if ((looks_ahead || instruction->kind == DO_ENTER) &&
            is_in_look_behind(program, instruction))
            survey->behinds_look_ahead = true;
        if (!is_for_backward_pass(program, instruction))
            continue;
        if (instruction->kind == DO_END || instruction->kind == DO_LEAVE)
            PUSH(survey->exits, address);
        if (instruction->kind == DO_LETTERS)
            PUSH(survey->letters, address);
    }
}

/* ---- What lies ahead of each instruction ---- */

static const bool *find_captures_ahead(const Program *program) {
    bool *found = NEW_ARRAY(bool, program->instruction_count);
    const Scratch scratch = scratch_begin();
    const Sources sources = sources_by(program, all_links);
    Addresses pending = {0};
    for (Address address = 0; address < program->instruction_count; address++)
        if (program_at(program, address)->kind == DO_CLOSE) {
            found[address] = true;
            PUSH(pending, address);
        }
    while (pending.count > 0) {
        const Address address = POP(pending);
        EACH_SOURCE(source, sources, address) {
            if (!found[*source])
                PUSH(pending, *source);
            found[*source] = true;
        }
    }
    scratch_end(scratch);
    return found;
}

static const bool *find_looks_back(const Program *program) {
    bool *found = NEW_ARRAY(bool, program->instruction_count);
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        found[address] = instruction->kind == DO_ASSERT ||
                         (instruction->kind == DO_PEEK && instruction->look.behind);
        const Links links = links_without_letter(instruction);
        for (size_t i = 0; i < links.count; i++)
            if (found[links.at[i]])
                found[address] = true;
    }
    return found;
}

/* A walk through one loop stops wherever any loop of its family would end. The \s+ of `\s+(.*)`
 * would end before each word of the text that .* takes. So the loops that cannot run over several
 * words are one family, and the rest are dealt out among the others. */
static const uint8_t *find_loops(const Program *program, const bool *captures_ahead) {
    uint8_t *families = NEW_ARRAY(uint8_t, program->instruction_count);
    unsigned wide_loops = 0;
    for (Address address = 0; address < program->instruction_count; address++) {
        const Instruction *instruction = program_at(program, address);
        if (instruction->kind != DO_LETTERS || !captures_ahead[address] ||
            scope_of(program, instruction)->root != MAIN_SCOPE)
            continue;
        const Instruction *next = program_at(program, instruction->next);
        if (next->kind != DO_SPLIT || (next->next != address && next->other != address))
            continue;
        const bool is_wide =
            charset_has(instruction->letters, ' ') && charset_has(instruction->letters, 'a');
        families[address] = (uint8_t)(is_wide ? 2 + wide_loops++ % (LOOP_FAMILIES - 1) : 1);
    }
    return families;
}

/* ---- Where groups are recorded ---- */

static int compare_groups(const void *left, const void *right, const void *data) {
    const Group *groups = data;
    return COMPARE(groups[*(const uint32_t *)left].number, groups[*(const uint32_t *)right].number);
}

static void place_groups(Survey *survey) {
    const Program *program = survey->program;
    uint32_t *by_number = NEW_ARRAY(uint32_t, program->group_count);
    for (uint32_t group = 0; group < program->group_count; group++)
        by_number[group] = group;
    sort(by_number, program->group_count, sizeof *by_number, compare_groups, program->groups);

    const uint32_t variable_count = variables_count(program->variables);
    uint32_t *span_of_group = NEW_ARRAY(uint32_t, program->group_count);
    Var *stands_in_for = NEW_ARRAY(Var, program->group_count);
    bool *has_group = NEW_ARRAY(bool, variable_count);
    survey->span_count = variable_count;
    for (uint32_t i = 0; i < program->group_count; i++) {
        const Var var = program->groups[by_number[i]].variable;
        if (has_group[var]) {
            stands_in_for[survey->span_count - variable_count] = var;
            span_of_group[by_number[i]] = survey->span_count++;
        } else {
            span_of_group[by_number[i]] = var;
            has_group[var] = true;
        }
    }
    survey->span_of_group = span_of_group;
    survey->stands_in_for = stands_in_for;
}

const Survey *survey_of(const Program *program, bool lines) {
    Survey *survey = NEW(Survey);
    *survey = (Survey){.program = program,
                       .classes = letter_classes_of(program, lines),
                       .readers = sources_by(program, reading_link),
                       .passers = sources_by(program, passing_links),
                       .captures_ahead = find_captures_ahead(program),
                       .looks_back = find_looks_back(program)};
    survey->loop_family = find_loops(program, survey->captures_ahead);
    sort_instructions(survey);
    place_groups(survey);
    return survey;
}
