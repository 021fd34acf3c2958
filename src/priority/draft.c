/* Thompson's construction, with the order of choices kept. It goes from right to left: each
 * function gets the address at which the path goes on after its part, and returns the one at which
 * that part begins. So only a loop needs a link filled in afterwards. */
#include "priority/draft.h"

#include "base/task.h"
#include "priority/reuse.h"
#include "priority/rounds.h"

/* A look-ahead is compiled once for each set of reusable variables that it may assign. */
enum { MOST_REUSABLE_IN_LOOK = 12 };
#define ANY_OUTCOME NO_ID

/* What a part of the formula lies within. */
typedef struct {
    ScopeId scope;
    Dialect dialect;
    bool in_dialect;
    bool discards; /* within a negated look-around, whose captures are never assigned */
} Setting;

/* What tells the bodies of look-arounds apart. It is hashed, and so has no padding. */
typedef struct {
    uint64_t node;    /* its address in memory */
    uint32_t outcome; /* the set of reusable variables that it must assign, or ANY_OUTCOME */
    uint8_t dialect, in_dialect, discards, unused;
} BodyKey;

typedef struct {
    Draft draft;
    const bool *reusable;
    bool any_reusable;
    Interner group_keys; /* of Group */
    Interner body_keys;
    VEC(Address) bodies; /* for each of those keys */
} Compiler;

void require_room_for_instruction(size_t count) {
    if (count >= MOST_INSTRUCTIONS)
        fail_as(FAULT_TOO_LARGE,
                "with its repetitions written out, this regex has more than %d parts",
                MOST_INSTRUCTIONS);
}

static Address add_line(Compiler *compiler, Setting setting, DraftLine line) {
    require_room_for_instruction(compiler->draft.lines.count);
    line.instruction.scope = setting.scope;
    PUSH(compiler->draft.lines, line);
    return (Address)(compiler->draft.lines.count - 1);
}

static Address add(Compiler *compiler, Setting setting, Instruction instruction) {
    return add_line(compiler, setting, (DraftLine){.instruction = instruction});
}

static Address add_plain(Compiler *compiler, Setting setting, InstructionKind kind,
                         const Node *origin, Address next) {
    return add(compiler, setting, (Instruction){.kind = kind, .next = next, .origin = origin});
}

static Address add_split(Compiler *compiler, Setting setting, const Node *origin, uint32_t branch,
                         Address preferred, Address other) {
    return add(compiler, setting,
               (Instruction){.kind = DO_SPLIT,
                             .next = preferred,
                             .other = other,
                             .branch = branch,
                             .origin = origin});
}

static Address add_note(Compiler *compiler, Setting setting, Note note, uint32_t about,
                        const Node *origin, Address next) {
    return add_line(compiler, setting,
                    (DraftLine){.note = note,
                                .about = about,
                                .overwrites = setting.in_dialect,
                                .instruction = {.next = next, .origin = origin}});
}

static Instruction *instruction_at(Compiler *compiler, Address address) {
    return &compiler->draft.lines.at[address].instruction;
}

static ScopeId add_scope(Compiler *compiler, ScopeKind kind, ScopeId parent, const Node *origin) {
    const ScopeId id = (ScopeId)compiler->draft.scopes.count;
    ProgramScope scope = {
        .kind = kind, .parent = parent, .root = id, .entry = NO_ADDRESS, .origin = origin};
    if (parent != NO_SCOPE) {
        scope.root = compiler->draft.scopes.at[parent].root;
        scope.depth = compiler->draft.scopes.at[parent].depth + 1;
    }
    PUSH(compiler->draft.scopes, scope);
    return id;
}

static Address compile(Compiler *compiler, Setting setting, const Node *node, Address next);

/* ---- Unions and repetitions ---- */

/* The children from `first` up to `end`. The splits form a balanced tree, so that any of thousands
 * of words is only a few splits away. */
static Address compile_branches(Compiler *compiler, Setting setting, const Node *choice,
                                uint32_t first, uint32_t end, Address next) {
    if (end - first == 1)
        return compile(compiler, setting, choice->children[first], next);
    const uint32_t middle = first + (end - first) / 2;
    const Address later = compile_branches(compiler, setting, choice, middle, end, next);
    const Address earlier = compile_branches(compiler, setting, choice, first, middle, next);
    return add_split(compiler, setting, choice, middle, earlier, later);
}

typedef struct {
    const Node *node;
    Setting setting;
    uint32_t first_checked;
    Address exit;
} Repetition;

/* One round, counting from 1. If it is checked and reads nothing, it leads to the exit. */
static Address compile_round(Compiler *compiler, const Repetition *repetition, uint32_t round,
                             Address next) {
    const Node *node = repetition->node;
    const Setting setting = repetition->setting;
    if (round < repetition->first_checked)
        return compile(compiler, setting, node_body(node), next);
    const Address end = add_note(compiler, setting, NOTE_ROUND_ENDS, 0, node, next);
    instruction_at(compiler, end)->other = repetition->exit;
    const Address body = compile(compiler, setting, node_body(node), end);
    return add_note(compiler, setting, NOTE_ROUND_BEGINS, 0, node, body);
}

/* Makes a split choose between another round and the exit. */
static void offer_round(Compiler *compiler, const Repetition *repetition, Address split,
                        Address round) {
    Instruction *instruction = instruction_at(compiler, split);
    instruction->next = repetition->node->lazy ? repetition->exit : round;
    instruction->other = repetition->node->lazy ? round : repetition->exit;
}

static Address add_round_split(Compiler *compiler, const Repetition *repetition, uint32_t made) {
    return add_split(compiler, repetition->setting, repetition->node, made, NO_ADDRESS, NO_ADDRESS);
}

/* The rounds after the first `min`, of a bounded repetition: (X (X X?)?)?. */
static Address compile_optional_rounds(Compiler *compiler, const Repetition *repetition) {
    Address next = repetition->exit;
    for (uint32_t round = repetition->node->max; round > repetition->node->min; round--) {
        const Address body = compile_round(compiler, repetition, round, next);
        next = add_round_split(compiler, repetition, round - 1);
        offer_round(compiler, repetition, next, body);
    }
    return next;
}

static Address compile_repeat(Compiler *compiler, Setting setting, const Node *node, Address next) {
    const Repetition repetition = {node, setting, first_checked_round(node, setting.dialect), next};
    uint32_t required = node->min;
    if (node->max == UNBOUNDED) {
        next = add_round_split(compiler, &repetition, required);
        const Address body = compile_round(compiler, &repetition, required + 1, next);
        offer_round(compiler, &repetition, next, body);
        /* The loop also serves as the last required round, unless only one of the two is checked.
         * Otherwise each level of ((a+)+)+ would double the size. */
        if (required > 0 && repetition.first_checked != required + 1) {
            next = body;
            required--;
        }
    } else {
        next = compile_optional_rounds(compiler, &repetition);
    }
    for (uint32_t round = required; round > 0; round--) {
        const Address body = compile_round(compiler, &repetition, round, next);
        if (body == next)
            break; /* it is ε, however often */
        next = body;
    }
    return next;
}

/* ---- Captures ---- */

static GroupId group_of(Compiler *compiler, Group group) {
    const uint32_t id = intern(&compiler->group_keys, &group, sizeof group);
    if (id == compiler->draft.groups.count)
        PUSH(compiler->draft.groups, group);
    return (GroupId)id;
}

static Address compile_capture(Compiler *compiler, Setting setting, const Node *node,
                               Address next) {
    const Var var = variables_find(compiler->draft.variables, node->name);
    if (setting.discards) {
        next = compile(compiler, setting, node_body(node), next);
    } else {
        Instruction mark = {.group = group_of(compiler, (Group){var, node->group}), .origin = node};
        mark.kind = DO_CLOSE;
        mark.next = next;
        mark.next = compile(compiler, setting, node_body(node), add(compiler, setting, mark));
        mark.kind = DO_OPEN;
        next = add(compiler, setting, mark);
    }
    if (compiler->reusable[var])
        next = add_note(compiler, setting, NOTE_ASSIGNS, var, node, next);
    return next;
}

/* A note about the frame of a node, if it needs one. */
static Address add_frame_note(Compiler *compiler, Setting setting, Note note, const Node *node,
                              Address next) {
    if (!compiler->any_reusable || !node->has_variables)
        return next;
    return add_note(compiler, setting, note, 0, node, next);
}

static Address compile_dialect(Compiler *compiler, Setting setting, const Node *node,
                               Address next) {
    Setting inner = setting;
    inner.dialect = node->regex->dialect;
    inner.in_dialect = true;
    next = add_frame_note(compiler, setting, NOTE_FRAME_ENDS, node, next);
    next = compile(compiler, inner, node_body(node), next);
    return add_frame_note(compiler, setting, NOTE_FRAME_BEGINS, node, next);
}

/* ---- Atomic groups and look-around ---- */

static Address compile_atomically(Compiler *compiler, Setting setting, const Node *node,
                                  Address next) {
    Setting inner = setting;
    inner.scope = add_scope(compiler, SCOPE_ATOMIC, setting.scope, node);
    next = add_plain(compiler, inner, DO_LEAVE, node, next);
    next = compile(compiler, inner, node_body(node), next);
    next = add_plain(compiler, setting, DO_ENTER, node, next);
    return add_frame_note(compiler, setting, NOTE_FRAME_BEGINS, node, next);
}

static Address compile_atomic(Compiler *compiler, Setting setting, const Node *node, Address next) {
    next = add_frame_note(compiler, setting, NOTE_FRAME_ENDS, node, next);
    return compile_atomically(compiler, setting, node, next);
}

/* Whether no path through a formula reads a letter. Then it is the same ahead and behind. */
static bool never_reads(const Node *node) {
    if (node->kind == NODE_LOOK)
        return true;
    for (uint32_t i = 0; i < node->count; i++)
        if (!never_reads(node->children[i]))
            return false;
    return node->kind != NODE_LETTERS;
}

/* Whether each way through a formula is one letter and nothing else, or no letter. Looking behind
 * for that, as in (?<=^|\s), takes only peeks. */
static bool is_peeks(const Node *node) {
    if (node->kind != NODE_UNION)
        return node->kind == NODE_LETTERS || never_reads(node);
    for (uint32_t i = 0; i < node->count; i++)
        if (!is_peeks(node->children[i]))
            return false;
    return true;
}

static Address add_peek(Compiler *compiler, Setting setting, Look look, const Node *letters,
                        const Node *origin, Address next) {
    return add(compiler, setting,
               (Instruction){.kind = DO_PEEK,
                             .next = next,
                             .look = look,
                             .letters = letters->letters,
                             .origin = origin});
}

static Address compile_peeks(Compiler *compiler, Setting setting, const Node *node, Address next) {
    if (node->kind == NODE_LETTERS)
        return add_peek(compiler, setting, (Look){.behind = true}, node, node, next);
    if (node->kind != NODE_UNION)
        return compile(compiler, setting, node, next);
    Address later = compile_peeks(compiler, setting, node->children[node->count - 1], next);
    for (uint32_t i = node->count - 1; i > 0; i--) {
        const Address earlier = compile_peeks(compiler, setting, node->children[i - 1], next);
        later = add_split(compiler, setting, node, i, earlier, later);
    }
    return later;
}

static bool needs_earlier_text(const Node *look) {
    return look->look.behind && !is_peeks(node_body(look));
}

static Address compile_new_body(Compiler *compiler, Setting setting, const Node *look,
                                uint32_t outcome) {
    const ScopeKind kind = needs_earlier_text(look) ? SCOPE_BEHIND : SCOPE_AHEAD;
    setting.scope = add_scope(compiler, kind, NO_SCOPE, look);
    Address next = add_plain(compiler, setting, DO_END, look, NO_ADDRESS);
    if (outcome != ANY_OUTCOME) {
        /* It is the best path that must have this outcome, and not just any. */
        next = add_note(compiler, setting, NOTE_FRAME_IS, outcome, look, next);
        return compile_atomically(compiler, setting, look, next);
    }
    if (look->look.behind && kind == SCOPE_AHEAD)
        return compile_peeks(compiler, setting, node_body(look), next);
    next = compile(compiler, setting, node_body(look), next);
    if (kind == SCOPE_BEHIND)
        PUSH(compiler->draft.behinds, setting.scope);
    return next;
}

/* A body does not depend on what follows its look-around, so copies of that share it. */
static Address compile_body(Compiler *compiler, Setting setting, const Node *look,
                            uint32_t outcome) {
    if (look->look.negated || look->look.behind)
        setting.discards = true;
    const BodyKey key = {.node = (uintptr_t)look,
                         .outcome = outcome,
                         .dialect = (uint8_t)setting.dialect,
                         .in_dialect = setting.in_dialect,
                         .discards = setting.discards};
    const uint32_t id = intern(&compiler->body_keys, &key, sizeof key);
    if (id == compiler->bodies.count) {
        PUSH(compiler->bodies, NO_ADDRESS);
        const Address body = compile_new_body(compiler, setting, look, outcome);
        compiler->bodies.at[id] = body;
    }
    return compiler->bodies.at[id];
}

static Address add_look(Compiler *compiler, Setting setting, const Node *node, uint32_t outcome,
                        Address next) {
    const Look look = {.behind = needs_earlier_text(node), .negated = node->look.negated};
    const Address body = compile_body(compiler, setting, node, outcome);
    return add(
        compiler, setting,
        (Instruction){.kind = DO_LOOK, .next = next, .look = look, .body = body, .origin = node});
}

/* The reusable variables that a look-around may assign, sorted. */
static Ids reusable_in(const Compiler *compiler, const Node *look) {
    Ids found = {0};
    if (!compiler->any_reusable || look->look.negated || look->look.behind)
        return found;
    Variables own = {0};
    node_variables(look, &own);
    for (Var var = 0; var < variables_count(&own); var++) {
        const Var outer = variables_find(compiler->draft.variables, variable_name(&own, var));
        if (compiler->reusable[outer])
            PUSH(found, outer);
    }
    ids_sort_unique(&found);
    return found;
}

/* What may follow a look-ahead depends on which of `variables` it has assigned. So it becomes a
 * choice among look-aheads, one for each subset. At most one of them holds. */
static Address compile_outcomes(Compiler *compiler, Setting setting, const Node *look,
                                const Ids *variables, Address next) {
    if (variables->count > MOST_REUSABLE_IN_LOOK)
        fail_as(FAULT_TOO_LARGE,
                "a look-ahead has more than %d variables that may be assigned twice",
                MOST_REUSABLE_IN_LOOK);
    Address choice = NO_ADDRESS;
    for (uint32_t members = 0; members < 1U << variables->count; members++) {
        Ids subset = {0};
        Address after = next;
        for (size_t i = 0; i < variables->count; i++)
            if ((members & 1U << i) != 0) {
                PUSH(subset, variables->at[i]);
                after = add_note(compiler, setting, NOTE_ASSIGNS, variables->at[i], look, after);
            }
        const uint32_t outcome = intern_ids(&compiler->draft.sets, &subset);
        const Address one = add_look(compiler, setting, look, outcome, after);
        choice = choice == NO_ADDRESS ? one : add_split(compiler, setting, look, 0, one, choice);
    }
    return choice;
}

static Address compile_look(Compiler *compiler, Setting setting, const Node *node, Address next) {
    if (node_body(node)->kind == NODE_LETTERS)
        return add_peek(compiler, setting, node->look, node_body(node), node, next);
    const Ids reusable = reusable_in(compiler, node);
    if (reusable.count > 0)
        return compile_outcomes(compiler, setting, node, &reusable, next);
    return add_look(compiler, setting, node, ANY_OUTCOME, next);
}

/* ---- Any formula ---- */

static Address compile(Compiler *compiler, Setting setting, const Node *node, Address next) {
    switch (node->kind) {
    case NODE_EMPTY:
        task_poll();
        return next;
    case NODE_LETTERS:
        return add(compiler, setting,
                   (Instruction){
                       .kind = DO_LETTERS, .next = next, .letters = node->letters, .origin = node});
    case NODE_ASSERT:
        return add(
            compiler, setting,
            (Instruction){
                .kind = DO_ASSERT, .next = next, .assertion = node->assertion, .origin = node});
    case NODE_CONCAT:
        for (uint32_t i = node->count; i > 0; i--)
            next = compile(compiler, setting, node->children[i - 1], next);
        return next;
    case NODE_UNION:
        return compile_branches(compiler, setting, node, 0, node->count, next);
    case NODE_REPEAT:
        return compile_repeat(compiler, setting, node, next);
    case NODE_LOOK:
        return compile_look(compiler, setting, node, next);
    case NODE_ATOMIC:
        return compile_atomic(compiler, setting, node, next);
    case NODE_DIALECT:
        return compile_dialect(compiler, setting, node, next);
    default:
        INVARIANT(node->kind == NODE_CAPTURE);
        return compile_capture(compiler, setting, node, next);
    }
}

Draft draft_of(const Node *formula, const Variables *variables) {
    Compiler compiler = {
        .draft = {.variables = variables, .may_be_empty = may_read_nothing(formula)},
        .reusable = reusable_variables(formula, variables)};
    for (Var var = 0; var < variables_count(variables); var++)
        if (compiler.reusable[var])
            compiler.any_reusable = true;
    const Setting setting = {.scope = add_scope(&compiler, SCOPE_MAIN, NO_SCOPE, formula),
                             .dialect = DIALECT_PCRE};
    const Address end = add_plain(&compiler, setting, DO_END, formula, NO_ADDRESS);
    compiler.draft.start = compile(&compiler, setting, formula, end);
    return compiler.draft;
}
