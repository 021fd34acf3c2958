/* Compiles a decision diagram into a program, by letting sets of mappings flow down from the root.
 * Each node has one register for all that has flowed into it. A fork passes its register on
 * unchanged to `without`, and an extended copy to `with`; where two flows meet, one is appended to
 * the other. So the program is as long as the diagram, however many paths that has.
 *
 * For x{}? y{}? at the end of a document, with the empty mapping in r0, and leaving out the closes:
 *
 *     fork on x⊢    r2 = r0 + x⊢
 *     forks on y⊢   r3 = r2 + y⊢;  r3 gains r2;  r4 = r0 + y⊢;  r3 gains r4
 *     leaves        emit r3;  emit r0 */
#include "engine/step.h"

typedef struct {
    Decisions decisions;
    Ranks ranks;
    uint32_t *registers; /* for each node; NO_ID until something has flowed there */
    uint32_t register_count;
    VEC(Instruction) code;
    VEC(Outcome) outcomes;
} StepCompiler;

/* A copy in `home`, with its parts side by side for the sake of the processor's cache. */
static const Step *keep_step(Step step, Region *home) {
    static const Instruction no_code[1];
    static const Outcome no_outcomes[1];
    static const Step dies = {no_code, no_outcomes, .register_count = FIRST_TEMPORARY};
    if (step.code_length == 0 && step.outcome_count == 0)
        return &dies;
    Region *outer = region_enter(home);
    Step *kept = NEW(Step);
    *kept = (Step){no_code, no_outcomes, step.code_length, step.outcome_count, step.register_count};
    if (step.outcome_count > 0)
        kept->outcomes = duplicate(step.outcomes, step.outcome_count, sizeof(Outcome));
    if (step.code_length > 0)
        kept->code = duplicate(step.code, step.code_length, sizeof(Instruction));
    region_enter(outer);
    return kept;
}

const Step *step_of_arrival(Arrival arrival, uint32_t source, Region *home) {
    const Instruction emit = {.verb = DO_EMIT, .source = source};
    const Outcome outcome = {source, arrival.state};
    const Step step = {.code = &emit,
                       .code_length = arrival.emits ? 1 : 0,
                       .outcomes = &outcome,
                       .outcome_count = arrival.state != DEAD_STATE ? 1 : 0,
                       .register_count = FIRST_TEMPORARY};
    return keep_step(step, home);
}

static void flow_into(StepCompiler *compiler, uint32_t node, uint32_t source) {
    if (node == NO_ID)
        return;
    if (compiler->registers[node] == NO_ID) {
        compiler->registers[node] = source;
        return;
    }
    INVARIANT(compiler->registers[node] != UNIT_REGISTER && source != UNIT_REGISTER);
    PUSH(compiler->code,
         {.verb = DO_APPEND, .target = compiler->registers[node], .source = source});
}

static void compile_fork(StepCompiler *compiler, uint32_t node) {
    const Decision *fork = &compiler->decisions.at[node];
    const uint32_t source = compiler->registers[node];
    if (fork->with != NO_ID) {
        const uint32_t extended = compiler->register_count++;
        PUSH(compiler->code, {DO_EXTEND, (uint16_t)fork->op, extended, source});
        flow_into(compiler, fork->with, extended);
    }
    flow_into(compiler, fork->without, source);
}

static void compile_leaf(StepCompiler *compiler, uint32_t node) {
    const Arrival arrival = compiler->decisions.at[node].arrival;
    const uint32_t source = compiler->registers[node];
    if (arrival.emits)
        PUSH(compiler->code, {.verb = DO_EMIT, .source = source});
    if (arrival.state != DEAD_STATE)
        PUSH(compiler->outcomes, {source, arrival.state});
}

/* Forks by the rank of their operation, and then the leaves. */
static int compare_nodes(const void *left, const void *right, const void *data) {
    const StepCompiler *compiler = data;
    const Op a = compiler->decisions.at[*(const uint32_t *)left].op;
    const Op b = compiler->decisions.at[*(const uint32_t *)right].op;
    if (a == NO_OP || b == NO_OP)
        return COMPARE(a, b);
    return COMPARE(compiler->ranks[a], compiler->ranks[b]);
}

/* The leaf that is reached by doing no operation, or NO_ID. */
static uint32_t passive_leaf(Decisions decisions) {
    uint32_t node = 0;
    while (node != NO_ID && decisions.at[node].op != NO_OP)
        node = decisions.at[node].without;
    return node;
}

const Step *step_of_decisions(Decisions decisions, uint32_t source, Ranks ranks, Region *home) {
    if (decisions.count == 0)
        return step_of_arrival((Arrival){DEAD_STATE, false}, source, home);
    StepCompiler compiler = {decisions, ranks, NEW_ARRAY(uint32_t, decisions.count),
                             .register_count = FIRST_TEMPORARY};
    uint32_t *order = NEW_ARRAY(uint32_t, decisions.count);
    for (uint32_t node = 0; node < decisions.count; node++) {
        order[node] = node;
        compiler.registers[node] = NO_ID;
    }
    /* Ranks rise along every path, so in this order a node comes after all that flows into it. */
    sort(order, decisions.count, sizeof *order, compare_nodes, &compiler);

    /* The mappings that do nothing here come last. The idle state is thus always the last of a
     * configuration, and matches that began earlier stay ahead of those that begin later. */
    const uint32_t passive = passive_leaf(decisions);
    flow_into(&compiler, 0, source);
    for (uint32_t i = 0; i < decisions.count; i++) {
        INVARIANT(compiler.registers[order[i]] != NO_ID);
        if (decisions.at[order[i]].op != NO_OP)
            compile_fork(&compiler, order[i]);
        else if (order[i] != passive)
            compile_leaf(&compiler, order[i]);
    }
    if (passive != NO_ID)
        compile_leaf(&compiler, passive);
    return keep_step((Step){compiler.code.at, compiler.outcomes.at, (uint32_t)compiler.code.count,
                            (uint32_t)compiler.outcomes.count, compiler.register_count},
                     home);
}
