/* Making claims, and what can be told about them from the program alone. */
#include "condition/ahead.h"
#include "condition/tables.h"

/* Needs has 64 bits. The last one stands for all further look-behinds together. */
enum { LAST_BEHIND_BIT = 63 };

uint64_t behind_bit(uint32_t behind) {
    return (uint64_t)1 << MIN(behind, (uint32_t)LAST_BEHIND_BIT);
}

static bool assertion_looks_back(Assertion assertion) {
    return assertion != ASSERT_END && assertion != ASSERT_LINE_END;
}

/* ---- The survey of a program ---- */

static Sight own_sight(const Instruction *instruction) {
    if (instruction->kind == DO_ASSERT && assertion_looks_back(instruction->assertion))
        return SEES_LAST_LETTER;
    if (instruction->kind == DO_PEEK && instruction->look.behind)
        return SEES_LAST_LETTER;
    if (instruction->kind == DO_LOOK && instruction->look.behind)
        return SEES_WHOLE_PAST;
    return SEES_NOTHING;
}

static Sight sight_of(const Survey *survey, const Instruction *instruction) {
    Sight sight = own_sight(instruction);
    const Links links = links_without_letter(instruction);
    for (size_t i = 0; i < links.count; i++)
        sight = MAX(sight, survey->sight[links.at[i]]);
    return sight;
}

static uint32_t sure_depth_of(const Survey *survey, const Instruction *instruction) {
    const uint32_t depth = scope_of(survey->program, instruction)->depth;
    const uint32_t *sure = survey->sure_depth;
    switch (instruction->kind) {
    case DO_END:
        return 0;
    case DO_OPEN:
    case DO_CLOSE:
        return sure[instruction->next];
    case DO_ENTER:
        return sure[instruction->next] <= depth ? sure[instruction->next] : NEVER_SURE;
    case DO_LEAVE:
        return MIN(depth, sure[instruction->next]);
    case DO_SPLIT:
        if (sure[instruction->next] != NEVER_SURE)
            return sure[instruction->next];
        /* The first branch may get through this scope and fail beyond it. */
        return sure[instruction->other] != NEVER_SURE ? depth : NEVER_SURE;
    default:
        return NEVER_SURE;
    }
}

static uint32_t behind_of(const Survey *survey, const Instruction *look) {
    return survey->behind_of_scope[program_at(survey->program, look->body)->scope];
}

static void note_backward_test(Conditions *conditions, const Instruction *instruction) {
    if (own_sight(instruction) != SEES_LAST_LETTER)
        return;
    if (instruction->kind == DO_ASSERT) {
        conditions->assertions_looking_back |= 1U << instruction->assertion;
        return;
    }
    EACH (set, conditions->sets_looked_back_at)
        if (charset_equal(*set, instruction->letters))
            return;
    PUSH(conditions->sets_looked_back_at, instruction->letters);
}

static void add_survey(Conditions *conditions, const Program *program) {
    const uint32_t count = program->instruction_count;
    const Survey survey = {.program = program,
                           .sight = NEW_ARRAY(Sight, count),
                           .look_behinds = NEW_ARRAY(uint64_t, count),
                           .sure_depth = NEW_ARRAY(uint32_t, count),
                           .behind_of_scope = NEW_ARRAY(uint32_t, program->scope_count)};
    for (uint32_t i = 0; i < program->behind_count; i++) {
        survey.behind_of_scope[program->behinds[i]] = (uint32_t)conditions->behinds.count;
        PUSH(conditions->behinds, {(uint32_t)conditions->surveys.count, program->behinds[i]});
    }
    /* The links that read no letter lead to lower addresses, which are done by then. */
    for (Address address = 0; address < count; address++) {
        const Instruction *instruction = program_at(program, address);
        task_poll();
        survey.sight[address] = sight_of(&survey, instruction);
        survey.sure_depth[address] = sure_depth_of(&survey, instruction);
        note_backward_test(conditions, instruction);
        if (own_sight(instruction) != SEES_WHOLE_PAST)
            continue;
        /* Those that share the last bit are followed together, and may hold any other. */
        const uint32_t behind = behind_of(&survey, instruction);
        survey.look_behinds[address] = behind < LAST_BEHIND_BIT ? behind_bit(behind) : UINT64_MAX;
    }
    if (program->behind_count > 0)
        spread_marks_back(program, survey.look_behinds, 1);
    PUSH(conditions->surveys, survey);
}

Conditions *conditions_new(const Programs *programs, unsigned assertions) {
    Conditions *conditions = NEW(Conditions);
    conditions->assertions_looking_back = assertions & ~(1U << ASSERT_END | 1U << ASSERT_LINE_END);
    EACH (program, *programs)
        if (intern_new(&conditions->programs, (const void *)program, sizeof(const Program *)))
            add_survey(conditions, *program);
    return conditions;
}

Bdds *conditions_bdds(Conditions *conditions) {
    return &conditions->bdds;
}

/* ---- Claims ---- */

Claim claim_for(Conditions *conditions, Statement statement) {
    return (Claim)intern(&conditions->statements, &statement, sizeof statement);
}

static Condition condition_for(Conditions *conditions, Statement statement) {
    return bdd_variable(&conditions->bdds, claim_for(conditions, statement));
}

static uint32_t place_of(const Conditions *conditions, const Program *program) {
    const uint32_t place =
        interner_find(&conditions->programs, (const void *)&program, sizeof(const Program *));
    INVARIANT(place != NO_ID);
    return place;
}

static bool only_passes_on(const Instruction *instruction) {
    const InstructionKind kind = instruction->kind;
    return kind == DO_OPEN || kind == DO_CLOSE || kind == DO_ENTER || kind == DO_LEAVE;
}

/* Instructions that cannot fail are skipped, so that fewer claims say the same. */
Condition gets_through(Conditions *conditions, uint32_t program, Address address, uint32_t depth) {
    const Survey *survey = &conditions->surveys.at[program];
    if (survey->sure_depth[address] <= depth)
        return BDD_TRUE;
    /* The LEAVE of the scope in question is not among them, or the claim would have been sure. */
    while (only_passes_on(program_at(survey->program, address)))
        address = program_at(survey->program, address)->next;
    if (program_at(survey->program, address)->kind == DO_FAIL)
        return BDD_FALSE;
    return condition_for(conditions, (Statement){CLAIM_GETS_THROUGH, program, address, {depth}});
}

Condition condition_gets_through(Conditions *conditions, const Program *program, Address address,
                                 uint32_t depth) {
    return gets_through(conditions, place_of(conditions, program), address, depth);
}

Condition condition_of_test(Conditions *conditions, const Program *program, Address address) {
    return condition_for(conditions,
                         (Statement){CLAIM_TEST, place_of(conditions, program), address, {0}});
}

Condition condition_of_assertion(Conditions *conditions, Assertion assertion) {
    return condition_for(conditions, (Statement){.kind = CLAIM_ASSERTION, .assertion = assertion});
}

/* ---- What claims need of the past ---- */

Sight claim_sight(const Conditions *conditions, Claim claim) {
    const Statement statement = claim_statement(conditions, claim);
    if (statement.kind == CLAIM_ASSERTION)
        return assertion_looks_back(statement.assertion) ? SEES_LAST_LETTER : SEES_NOTHING;
    const Survey *survey = &conditions->surveys.at[statement.program];
    if (statement.kind == CLAIM_GETS_THROUGH)
        return survey->sight[statement.address];
    const Instruction *test = program_at(survey->program, statement.address);
    if (test->kind == DO_LOOK && !test->look.behind)
        return survey->sight[test->body];
    return own_sight(test);
}

static uint64_t look_behinds_of(const Conditions *conditions, Statement statement) {
    if (statement.kind == CLAIM_ASSERTION)
        return 0;
    const Survey *survey = &conditions->surveys.at[statement.program];
    const Instruction *instruction = program_at(survey->program, statement.address);
    if (statement.kind == CLAIM_TEST && instruction->kind != DO_LOOK)
        return 0;
    if (statement.kind == CLAIM_TEST && !instruction->look.behind)
        return survey->look_behinds[instruction->body];
    return survey->look_behinds[statement.address];
}

Needs condition_needs(Conditions *conditions, Condition condition) {
    const uint32_t place = intern(&conditions->conditions_with_needs, &condition, sizeof condition);
    if (place < conditions->needs.count)
        return conditions->needs.at[place];
    Needs needs = {0};
    const Scratch scratch = scratch_begin();
    Ids claims = {0};
    bdd_variables(&conditions->bdds, condition, &claims);
    EACH (claim, claims) {
        needs.last_letter |= claim_sight(conditions, (Claim)*claim) != SEES_NOTHING;
        needs.look_behinds |=
            look_behinds_of(conditions, claim_statement(conditions, (Claim)*claim));
    }
    scratch_end(scratch);
    PUSH(conditions->needs, needs);
    return needs;
}
