/* `longest` and `maximal` during the scan, without their automata.
 *
 * The idea. Both keep the mappings of their operand that no other mapping beats. The operand's DFA
 * has every partial mapping in exactly one state. So a partial mapping's fate depends only on its
 * own state there, and on the states of its rivals: the other partial mappings that may yet beat
 * it. Together these are a state of this DFA. It is the difference automaton of longest.c or
 * maximal.c, determinised, but only the states that the document leads to are ever made. Mappings
 * are not compared one by one, so a register may hold any number, and counting works as always.
 *
 * Rivals. At each operation, in order of rank, a mapping and a rival each do it or pass it over.
 * Where they do the same, nothing changes. Where they differ:
 *
 *                           longest                          maximal
 *     only the rival opens  it is "early" with x             it is "early" with x
 *     only the rival closes it must be "late" with x         it must be "early" with x
 *     only we open          the rival must be "early" with x the rival is out
 *     only we close         the rival is "late" with x       the rival is out
 *
 * "Must be" settles that debt, and the rival is out if there is none. A new rival is born
 * wherever our own state could have taken the other branch. So the rivals are exactly the other
 * partial mappings whose spans so far contain ours (longest), or that have done all that we have
 * (maximal).
 *
 * Verdicts. When the operand emits a rival that has no debts, our mapping as it stands is beaten.
 * When the operand emits ours, it is held until no rival can still do that, and then emitted here.
 * An operation makes a new mapping, whose verdict is open again. If a rival without debts is in our
 * very state, it has every future that we have, and beats each; so we are dropped at once. That is
 * what keeps longest(anywhere(x{.*})) linear.
 *
 * An example: longest(anywhere(x{"a"+})) on `aab`.
 *
 *     at 0   The idle state opens x: call that mapping A. Idle gets A as a rival, early with x.
 *     at 1   Idle opens x, which settles A's debt. After the letter both are in one state of the
 *            operand, so the newcomer is dropped. A closes x: B, which the operand emits. B is
 * held, as A is its rival, late with x. at 2   A closes x, and the operand emits it. That settles
 * its debt to B, and beats B. A itself has no rival, and is emitted: x = (1,3). */
#include "engine/wrapped.h"

#include "automaton/var_sets.h"

#include <stdlib.h>

typedef struct {
    DfaState state; /* of the operand */
    uint32_t node;  /* within a position: how far it is in that state's diagram. Otherwise ROOT. */
    VarSet early;   /* the variables that it has opened alone */
    VarSet late;    /* those that we have closed, and it has not */
} Rival;

typedef VEC(Rival) Rivals;

/* On a mapping as it stands, that is with no further operation. */
typedef enum {
    VERDICT_OPEN,   /* the operand has not emitted it, or it has been dealt with */
    VERDICT_HELD,   /* the operand has emitted it, and a rival may yet beat it */
    VERDICT_BEATEN, /* a rival has beaten it, and the operand may yet emit it */
} Verdict;

/* The key of a state, and of a node on the way through one position. */
typedef struct {
    DfaState own;  /* in the operand; DEAD_STATE if only a held mapping is left */
    uint32_t node; /* in its diagram */
    Verdict verdict;
    uint32_t idle; /* a truth value */
} Standing;

typedef struct {
    Standing standing;
    const Rival *rivals; /* sorted */
    size_t rival_count;
} Contest;

typedef struct {
    Dfa dfa;
    WrapperKind kind;
    /* Work space. It is in `home`, and is only ever used with that as the current region. */
    Region *home;
    VarSets debts;
    Column column;
    Rivals rivals, moved;
    Ids key;
} RivalDfa;

enum { ROOT = 0, STANDING_WORDS = sizeof(Standing) / sizeof(uint32_t) };
enum { RIVAL_WORDS = sizeof(Rival) / sizeof(uint32_t) };

/* ---- Keys ---- */

static int compare_rivals(const void *left, const void *right) {
    const Rival *a = left;
    const Rival *b = right;
    if (a->state != b->state)
        return COMPARE(a->state, b->state);
    if (a->node != b->node)
        return COMPARE(a->node, b->node);
    if (a->early != b->early)
        return COMPARE(a->early, b->early);
    return COMPARE(a->late, b->late);
}

static void sort_rivals(Rivals *rivals) {
    if (rivals->count < 2)
        return;
    qsort(rivals->at, rivals->count, sizeof(Rival), compare_rivals);
    size_t kept = 1;
    for (size_t i = 1; i < rivals->count; i++)
        if (compare_rivals(&rivals->at[kept - 1], &rivals->at[i]) != 0)
            rivals->at[kept++] = rivals->at[i];
    rivals->count = kept;
}

/* Makes `self->key` from a standing and `self->rivals`. */
static void pack_contest(RivalDfa *self, Standing standing) {
    sort_rivals(&self->rivals);
    self->key.count = 0;
    ids_append(&self->key, (const uint32_t *)&standing, STANDING_WORDS);
    ids_append(&self->key, (const uint32_t *)self->rivals.at, self->rivals.count * RIVAL_WORDS);
}

static Contest unpack_contest(const Interner *keys, uint32_t id) {
    const IdSlice words = interner_ids(keys, id);
    return (Contest){*(const Standing *)words.at, (const Rival *)(words.at + STANDING_WORDS),
                     (words.count - STANDING_WORDS) / RIVAL_WORDS};
}

static DfaStateInfo operand_info(const RivalDfa *self, DfaState state) {
    if (state == DEAD_STATE)
        return (DfaStateInfo){0};
    return self->dfa.operand->states.at[state];
}

/* The state for a standing and `self->rivals`. */
static DfaState intern_contest(RivalDfa *self, Standing standing) {
    pack_contest(self, standing);
    bool is_new;
    const DfaState state = dfa_intern(&self->dfa, &self->key, &is_new);
    if (!is_new)
        return state;
    const DfaStateInfo own = operand_info(self, standing.own);
    DfaStateInfo *info = &self->dfa.states.at[state];
    info->idle = standing.idle;
    info->may_operate = own.may_operate;
    info->may_emit =
        standing.verdict == VERDICT_HELD || (standing.verdict == VERDICT_OPEN && own.may_emit);
    info->waiting = own.waiting && standing.verdict == VERDICT_OPEN;
    EACH (rival, self->rivals)
        info->waiting = info->waiting && operand_info(self, rival->state).waiting;
    return state;
}

/* ---- One operation ---- */

static Decision decision_at(RivalDfa *self, DfaState state, uint32_t node) {
    return dfa_decisions(self->dfa.operand, state, self->column).at[node];
}

static bool can_read_on(RivalDfa *self, DfaState state) {
    return state != DEAD_STATE && dfa_decisions(self->dfa.operand, state, self->column).count > 0;
}

static bool settle(RivalDfa *self, VarSet *debts, Var var) {
    if (!var_set_has(&self->debts, *debts, var))
        return false;
    *debts = var_set_without(&self->debts, *debts, var);
    return true;
}

/* This and the next are the table above. They say whether the rival stays in the contest. */
static bool rival_operates_alone(RivalDfa *self, Rival *rival, Op op) {
    const Var var = op_var(op);
    if (op_closes(op))
        return settle(self, self->kind == WRAP_LONGEST ? &rival->late : &rival->early, var);
    /* If every mapping assigns the variable, then ours will at another place, or never be one. */
    if (self->kind == WRAP_MAXIMAL && self->dfa.plan->always_assigned[var])
        return false;
    rival->early = var_set_with(&self->debts, rival->early, var);
    return true;
}

static bool we_operate_alone(RivalDfa *self, Rival *rival, Op op) {
    if (self->kind == WRAP_MAXIMAL)
        return false;
    if (!op_closes(op))
        return settle(self, &rival->early, op_var(op));
    rival->late = var_set_with(&self->debts, rival->late, op_var(op));
    return true;
}

/* Adds to `self->moved` the rival at another node, if it has come there by a fair move. */
static void move_rival(RivalDfa *self, Rival rival, uint32_t node, Op op, bool it_operates,
                       bool we_operate) {
    if (node == NO_ID)
        return;
    if (it_operates && !we_operate && !rival_operates_alone(self, &rival, op))
        return;
    if (we_operate && !it_operates && !we_operate_alone(self, &rival, op))
        return;
    rival.node = node;
    PUSH(self->moved, rival);
}

static void adopt_moved(RivalDfa *self) {
    const Rivals old = self->rivals;
    self->rivals = self->moved;
    self->moved = old;
}

/* Takes `self->rivals` past an operation, which none of them has passed yet. */
static void move_rivals(RivalDfa *self, Op op, bool we_operate) {
    self->moved.count = 0;
    EACH (rival, self->rivals) {
        const Decision decision = decision_at(self, rival->state, rival->node);
        if (decision.op == op) {
            move_rival(self, *rival, decision.with, op, true, we_operate);
            move_rival(self, *rival, decision.without, op, false, we_operate);
        } else {
            move_rival(self, *rival, rival->node, op, false, we_operate);
        }
    }
    adopt_moved(self);
}

static Op own_operation(RivalDfa *self, Standing standing) {
    if (standing.own == DEAD_STATE)
        return NO_OP;
    return decision_at(self, standing.own, standing.node).op;
}

/* Takes `self->rivals` past all operations that come before our next one, which may be NO_OP. */
static void catch_up(RivalDfa *self, Op ours) {
    for (size_t sorted_count = self->rivals.count;;) {
        Op least = ours;
        EACH (rival, self->rivals)
            least = earlier_operation(self->dfa.plan, least,
                                      decision_at(self, rival->state, rival->node).op);
        if (least == ours)
            return;
        move_rivals(self, least, false);
        if (self->rivals.count > 2 * sorted_count) { /* paths that meet must not multiply */
            sort_rivals(&self->rivals);
            sorted_count = self->rivals.count;
            dfa_check_width(&self->dfa, sorted_count);
        }
        task_poll();
    }
}

/* ---- One letter ---- */

/* Starts a position: fills `self->rivals`, and returns our standing at the root of our diagram. */
static Standing enter_position(RivalDfa *self, DfaState state, Column column) {
    const Contest contest = unpack_contest(&self->dfa.keys, state);
    self->column = column;
    self->rivals.count = 0;
    for (size_t i = 0; i < contest.rival_count; i++)
        if (can_read_on(self, contest.rivals[i].state))
            PUSH(self->rivals, contest.rivals[i]);
    Standing standing = contest.standing;
    if (!can_read_on(self, standing.own))
        standing.own = DEAD_STATE;
    return standing;
}

static bool has_no_debts(const Rival *rival) {
    return rival->early == NO_VARIABLES && rival->late == NO_VARIABLES;
}

/* Whether the rival may yet beat our mapping if that does no more operations. */
static bool is_threat(const RivalDfa *self, const Rival *rival) {
    return self->kind == WRAP_MAXIMAL || rival->early == NO_VARIABLES;
}

/* Moves `self->rivals`, which are at leaves, over the letter. Says whether one of them is emitted.
 * An emitted mapping has closed all that it has opened, so it can have no debts. */
static bool rivals_read_letter(RivalDfa *self) {
    bool emitted = false;
    size_t kept = 0;
    for (size_t i = 0; i < self->rivals.count; i++) {
        Rival rival = self->rivals.at[i];
        const Arrival arrival = decision_at(self, rival.state, rival.node).arrival;
        if (arrival.emits) {
            COSTLY_INVARIANT(has_no_debts(&rival));
            emitted = true;
        }
        rival.state = arrival.state;
        rival.node = ROOT;
        if (rival.state != DEAD_STATE)
            self->rivals.at[kept++] = rival;
    }
    self->rivals.count = kept;
    return emitted;
}

static Kinship kinship(const RivalDfa *self, DfaState state) {
    const Dfa *operand = self->dfa.operand;
    if (state == DEAD_STATE || operand->kinships.count == 0)
        return (Kinship){NO_ID, 0};
    return operand->kinships.at[state];
}

/* Then the first state has every future of the second (gaps.h). */
static bool has_more_room(Kinship one, Kinship other) {
    return one.family != NO_ID && one.family == other.family && one.room > other.room;
}

static bool is_outdone(const RivalDfa *self, DfaState own) {
    const Kinship ours = kinship(self, own);
    EACH (rival, self->rivals)
        if (has_no_debts(rival) &&
            (rival->state == own || has_more_room(kinship(self, rival->state), ours)))
            return true;
    return false;
}

/* Whether another rival beats us whenever this one does. */
static bool is_redundant(const RivalDfa *self, const Rival *rival) {
    const Kinship its = kinship(self, rival->state);
    if (its.family == NO_ID)
        return false;
    EACH (other, self->rivals)
        if (other->early == rival->early && other->late == rival->late &&
            has_more_room(kinship(self, other->state), its))
            return true;
    return false;
}

static void drop_redundant_rivals(RivalDfa *self) {
    self->moved.count = 0;
    EACH (rival, self->rivals)
        if (!is_redundant(self, rival))
            PUSH(self->moved, *rival);
    adopt_moved(self);
}

static void keep_threats(RivalDfa *self) {
    size_t kept = 0;
    for (size_t i = 0; i < self->rivals.count; i++)
        if (is_threat(self, &self->rivals.at[i]))
            self->rivals.at[kept++] = self->rivals.at[i];
    self->rivals.count = kept;
}

static bool is_threatened(const RivalDfa *self, DfaState own) {
    if (self->kind == WRAP_MAXIMAL && operand_info(self, own).may_operate)
        return true; /* by its own extensions */
    EACH (rival, self->rivals)
        if (is_threat(self, rival))
            return true;
    return false;
}

/* We and all of `self->rivals` are at leaves. */
static Arrival read_letter(RivalDfa *self, Standing standing) {
    Arrival own = {DEAD_STATE, false};
    if (standing.own != DEAD_STATE)
        own = decision_at(self, standing.own, standing.node).arrival;
    if (rivals_read_letter(self))
        standing.verdict = VERDICT_BEATEN;
    else if (own.emits && standing.verdict == VERDICT_OPEN)
        standing.verdict = VERDICT_HELD;
    standing.own = is_outdone(self, own.state) ? DEAD_STATE : own.state;
    standing.node = ROOT;

    const bool emits = standing.verdict == VERDICT_HELD && !is_threatened(self, standing.own);
    /* A verdict that can no longer matter would only keep equal states apart. */
    if (emits || (standing.verdict == VERDICT_BEATEN && !operand_info(self, standing.own).may_emit))
        standing.verdict = VERDICT_OPEN;
    if (standing.own == DEAD_STATE) {
        if (standing.verdict != VERDICT_HELD)
            return (Arrival){DEAD_STATE, emits};
        keep_threats(self);
    }
    drop_redundant_rivals(self);
    return (Arrival){intern_contest(self, standing), emits};
}

static bool read_plainly(Dfa *dfa, DfaState state, Column column, Arrival *arrival) {
    RivalDfa *self = (RivalDfa *)dfa;
    Region *outer = region_enter(self->home);
    const Standing standing = enter_position(self, state, column);
    const bool plain = own_operation(self, standing) == NO_OP;
    if (standing.own == DEAD_STATE && standing.verdict != VERDICT_HELD) {
        *arrival = (Arrival){DEAD_STATE, false};
    } else if (plain) {
        catch_up(self, NO_OP);
        *arrival = read_letter(self, standing);
    }
    region_enter(outer);
    return plain;
}

/* ---- The diagram of a position. It forks where our own does, with the rivals in tow. ---- */

typedef struct {
    RivalDfa *self;
    Region *region; /* of the next two */
    Interner keys;
    VEC(Decision) nodes;
} ContestDiagram;

/* The node for a standing and `self->rivals`; NO_ID if no mapping can come of it. */
static uint32_t finish_node(ContestDiagram *diagram, Standing standing) {
    RivalDfa *self = diagram->self;
    if (standing.own == DEAD_STATE && standing.verdict != VERDICT_HELD)
        return NO_ID;
    const Op op = own_operation(self, standing);
    catch_up(self, op);
    pack_contest(self, standing);
    region_enter(diagram->region);
    const uint32_t node = intern_ids(&diagram->keys, &self->key);
    if (node == diagram->nodes.count)
        PUSH(diagram->nodes, {.op = op, .with = NO_ID, .without = NO_ID});
    region_enter(self->home);
    dfa_check_width(&self->dfa, node);
    return node;
}

static void load_rivals(RivalDfa *self, Contest contest) {
    self->rivals.count = 0;
    for (size_t i = 0; i < contest.rival_count; i++)
        PUSH(self->rivals, contest.rivals[i]);
}

static uint32_t child_node(ContestDiagram *diagram, Contest contest, bool we_operate) {
    RivalDfa *self = diagram->self;
    Standing standing = contest.standing;
    const Decision fork = decision_at(self, standing.own, standing.node);
    const uint32_t our_branch = we_operate ? fork.with : fork.without;
    const uint32_t other_branch = we_operate ? fork.without : fork.with;

    load_rivals(self, contest);
    move_rivals(self, fork.op, we_operate);
    self->moved.count = 0;
    const Rival twin = {.state = standing.own, .early = NO_VARIABLES, .late = NO_VARIABLES};
    move_rival(self, twin, other_branch, fork.op, !we_operate, we_operate);
    EACH (newborn, self->moved)
        PUSH(self->rivals, *newborn);

    standing.node = our_branch;
    if (our_branch == NO_ID) {
        standing.own = DEAD_STATE;
        standing.node = ROOT;
    }
    if (we_operate) {
        standing.verdict = VERDICT_OPEN;
        standing.idle = false;
    }
    return finish_node(diagram, standing);
}

static Decisions decide(Dfa *dfa, DfaState state, Column column) {
    RivalDfa *self = (RivalDfa *)dfa;
    ContestDiagram diagram = {.self = self, .region = region_enter(self->home)};
    finish_node(&diagram, enter_position(self, state, column));
    for (uint32_t node = 0; node < diagram.nodes.count; node++) {
        const Contest contest = unpack_contest(&diagram.keys, node);
        Decision decision = diagram.nodes.at[node];
        if (decision.op == NO_OP) {
            load_rivals(self, contest);
            decision.arrival = read_letter(self, contest.standing);
        } else {
            decision.with = child_node(&diagram, contest, true);
            decision.without = child_node(&diagram, contest, false);
        }
        diagram.nodes.at[node] = decision;
    }
    region_enter(diagram.region);
    return (Decisions){diagram.nodes.at, (uint32_t)diagram.nodes.count};
}

/* ---- The cache ---- */

static DfaState start_contest(Dfa *dfa, Side before) {
    RivalDfa *self = (RivalDfa *)dfa;
    const DfaState own = dfa->operand->kind->start(dfa->operand, before);
    if (own == DEAD_STATE)
        return DEAD_STATE;
    Region *outer = region_enter(self->home);
    self->rivals.count = 0;
    const DfaState state = intern_contest(self, (Standing){own, ROOT, VERDICT_OPEN, .idle = true});
    region_enter(outer);
    return state;
}

static DfaState carry_contest_over(Dfa *dfa, DfaState old) {
    RivalDfa *self = (RivalDfa *)dfa;
    Dfa *operand = dfa->operand;
    Region *outer = region_enter(self->home);
    Contest contest = unpack_contest(&dfa->old_keys, old);
    if (contest.standing.own != DEAD_STATE)
        contest.standing.own = operand->kind->carry_over(operand, contest.standing.own);
    load_rivals(self, contest);
    EACH (rival, self->rivals)
        rival->state = operand->kind->carry_over(operand, rival->state);
    const DfaState state = intern_contest(self, contest.standing);
    region_enter(outer);
    return state;
}

static void describe_debts(const RivalDfa *self, VarSet debts, Ids *out) {
    const IdSlice variables = var_set_members(&self->debts, debts);
    PUSH(*out, (uint32_t)variables.count);
    ids_append(out, variables.at, variables.count);
}

static void describe_contest(const Dfa *dfa, DfaState state, Ids *out) {
    const RivalDfa *self = (const RivalDfa *)dfa;
    const Dfa *operand = dfa->operand;
    const Contest contest = unpack_contest(&dfa->keys, state);
    PUSH(*out, contest.standing.verdict);
    PUSH(*out, contest.standing.idle);
    PUSH(*out, contest.standing.own != DEAD_STATE);
    if (contest.standing.own != DEAD_STATE)
        operand->kind->describe(operand, contest.standing.own, out);
    Descriptions rivals = {0};
    for (size_t i = 0; i < contest.rival_count; i++) {
        Ids description = {0};
        operand->kind->describe(operand, contest.rivals[i].state, &description);
        describe_debts(self, contest.rivals[i].early, &description);
        describe_debts(self, contest.rivals[i].late, &description);
        PUSH(rivals, description);
    }
    describe_set(rivals, out);
}

Dfa *rival_dfa_new(Dfa *operand, WrapperKind kind) {
    static const DfaKind methods = {start_contest,      read_plainly,     decide,
                                    carry_contest_over, describe_contest, NULL};
    INVARIANT(kind == WRAP_LONGEST || kind == WRAP_MAXIMAL);
    RivalDfa *self = NEW(RivalDfa);
    *self = (RivalDfa){
        .dfa = dfa_new(&methods, operand->plan, operand), .kind = kind, .home = region_current()};
    return &self->dfa;
}
