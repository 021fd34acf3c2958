/* Join: the closure of VA under ⋈, from Theorem 4.5 of the paper.
 *
 * The join has the union of a left and a right mapping whenever they agree on the variables that
 * both assign. As in the paper's proof, the two automata run in parallel, after they have been
 * brought to do their operations in one order (normal.h; the proof calls that lexicographic). Both
 * read each letter. If both assign a variable, its spans must be equal, and thanks to the one order
 * the two sides can then open it in the same step and close it in the same step.
 *
 * Partial mappings add a second case, so this is not the plain product. One side may assign a
 * variable alone, provided that the other never opens it, before or after. A state remembers who
 * has taken which variable alone, and that is the exponential blow-up of which the paper speaks.
 * To keep it small, we ask what lies ahead of each side (outlook.h): a claim is forgotten once no
 * operation on its variable can follow, and a move is not made if the other side could not then
 * finish without the variable.
 *
 * Example: join(x{"a"} | "a", x{"a"} | y{"a"}) on "a" has three mappings.
 *
 *     left    right   the run of the join                  result
 *     {x}     {x}     both open x, and both close it       {x}
 *     {}      {x}     the right takes x alone              {x} again
 *     {}      {y}     the right takes y alone              {y}
 *     {x}     {y}     each side takes its variable alone   {x, y}
 *
 * Once a variable has been opened together, neither side opens it again, as both are sequential.
 * And neither can close it alone, having no claim to it. So that needs no memory.
 *
 * An intersection is the same product, in which no variable may be taken alone. */
#include "automaton/algebra.h"

#include "automaton/literal.h"
#include "automaton/normal.h"
#include "automaton/outlook.h"
#include "automaton/product.h"
#include "automaton/quotient.h"
#include "automaton/var_sets.h"
#include "automaton/walk.h"

/* What a state of the join stands for. */
typedef struct {
    State states[OPERAND_COUNT];
    VarSet claims[OPERAND_COUNT]; /* the variables that each side has opened alone */
} Pair;

typedef struct {
    const Automaton *operands[OPERAND_COUNT];
    Outlook outlooks[OPERAND_COUNT];
    ProductKind kind;
    Var tied; /* may not be taken alone; or NO_VAR */
    Builder builder;
    VarSets sets;
    Ids kept; /* room for the members of one set */
} Join;

static Operand other_than(Operand side) {
    return side == LEFT_OPERAND ? RIGHT_OPERAND : LEFT_OPERAND;
}

/* Whether the other side can still accept without any variable that `side` has claimed. */
static bool claims_can_hold(const Join *join, const Pair *pair, Operand side) {
    const Operand other = other_than(side);
    const IdSlice claims = var_set_members(&join->sets, pair->claims[side]);
    for (size_t i = 0; i < claims.count; i++)
        if (!outlook_has(&join->outlooks[other], pair->states[other], NEXT_NOTHING,
                         (Var)claims.at[i]))
            return false;
    return true;
}

/* The claims of one side on the variables that either side may still operate on. */
static VarSet claims_that_matter(Join *join, const Pair *pair, Operand side) {
    const IdSlice claims = var_set_members(&join->sets, pair->claims[side]);
    join->kept.count = 0;
    for (size_t i = 0; i < claims.count; i++) {
        const Var var = (Var)claims.at[i];
        if (outlook_mentions(&join->outlooks[LEFT_OPERAND], pair->states[LEFT_OPERAND], var) ||
            outlook_mentions(&join->outlooks[RIGHT_OPERAND], pair->states[RIGHT_OPERAND], var))
            PUSH(join->kept, var);
    }
    if (join->kept.count == claims.count)
        return pair->claims[side];
    return var_set_of(&join->sets, &join->kept);
}

static void add_move(Join *join, State from, Pair next, Label label) {
    if (!claims_can_hold(join, &next, LEFT_OPERAND) || !claims_can_hold(join, &next, RIGHT_OPERAND))
        return;
    next.claims[LEFT_OPERAND] = claims_that_matter(join, &next, LEFT_OPERAND);
    next.claims[RIGHT_OPERAND] = claims_that_matter(join, &next, RIGHT_OPERAND);
    add_edge(&join->builder, from, state_for(&join->builder, &next, sizeof next), label);
}

/* The left side takes an edge, and the right one reads the same letter or does the same operation.
 */
static void move_together(Join *join, State from, Pair pair, const Edge *left) {
    EACH_EDGE (right, join->operands[RIGHT_OPERAND], pair.states[RIGHT_OPERAND]) {
        if (left->label.kind != right->label.kind)
            continue;
        Pair next = pair;
        next.states[LEFT_OPERAND] = left->to;
        next.states[RIGHT_OPERAND] = right->to;
        if (left->label.kind == LABEL_OP) {
            if (left->label.op == right->label.op)
                add_move(join, from, next, left->label);
        } else if (charset_overlaps(left->label.letters, right->label.letters)) {
            const CharSet *common = charset_intersection(left->label.letters, right->label.letters);
            add_move(join, from, next, label_letters(common));
        }
    }
}

/* One side does an operation while the other stands still. */
static void move_alone(Join *join, State from, Pair pair, Operand side, const Edge *edge) {
    const Var var = op_var(edge->label.op);
    Pair next = pair;
    next.states[side] = edge->to;
    if (op_closes(edge->label.op)) {
        if (!var_set_has(&join->sets, pair.claims[side], var))
            return;
    } else {
        if (join->kind == PRODUCT_INTERSECTION || var == join->tied)
            return;
        if (var_set_has(&join->sets, pair.claims[other_than(side)], var))
            return;
        next.claims[side] = var_set_with(&join->sets, pair.claims[side], var);
    }
    add_move(join, from, next, edge->label);
}

static void add_moves(Join *join, State from, Pair pair) {
    for (Operand side = LEFT_OPERAND; side < OPERAND_COUNT; side++)
        EACH_EDGE (edge, join->operands[side], pair.states[side]) {
            task_poll();
            if (edge->label.kind == LABEL_EPSILON) {
                Pair next = pair;
                next.states[side] = edge->to;
                add_move(join, from, next, EPSILON);
                continue;
            }
            COSTLY_INVARIANT(edge->label.kind == LABEL_LETTERS || edge->label.kind == LABEL_OP);
            if (side == LEFT_OPERAND)
                move_together(join, from, pair, edge);
            if (edge->label.kind == LABEL_OP)
                move_alone(join, from, pair, side, edge);
        }
}

/* Makes all pairs that the start reaches. The operands have one table of variables. */
static Join run_in_parallel(const Automaton *left, const Automaton *right, ProductKind kind,
                            Var tied) {
    Join join = {.operands = {left, right},
                 .outlooks = {outlook_of(left), outlook_of(right)},
                 .kind = kind,
                 .tied = tied,
                 .builder = builder_like(left)};
    Builder *builder = &join.builder;
    builder->whole_document |= right->whole_document;
    const Pair start = {.states = {left->start, right->start}};
    state_for(builder, &start, sizeof start);
    for (State state = 0; state < builder_count(builder); state++) {
        const Pair pair = *(const Pair *)state_key(builder, state);
        builder->final.at[state] =
            left->final[pair.states[LEFT_OPERAND]] && right->final[pair.states[RIGHT_OPERAND]];
        add_moves(&join, state, pair);
    }
    return join;
}

const Automaton *automaton_join(const Automaton *left, const Automaton *right, const char *tied) {
    const Ranks ranks = normal_forms(&left, &right);
    const Var tied_var = tied == NULL ? NO_VAR : variables_find(left->variables, tied);
    const Join join = run_in_parallel(left, right, PRODUCT_JOIN, tied_var);
    /* Moves that the sides make alone interleave freely, so the order must be restored. */
    return in_order(trim(builder_finish(&join.builder, 0)), ranks);
}

const Automaton *automaton_intersect(const Automaton *left, const Automaton *right) {
    normal_forms(&left, &right);
    const Join join = run_in_parallel(left, right, PRODUCT_INTERSECTION, NO_VAR);
    return tidy(builder_finish(&join.builder, 0));
}

/* ---- The product of automata as they were given ---- */

static bool is_plain_and_sequential(const Automaton *automaton) {
    if (automaton->stack || automaton_has(automaton, LABEL_OP_SET) ||
        automaton_has(automaton, LABEL_ASSERT))
        return false;
    const Automaton *trimmed = trim(automaton);
    const Outlook outlook = outlook_of(trimmed);
    return misused_variable(trimmed, &outlook) == NO_VAR;
}

/* What a useless state does is of no account, since no pair with it leads to a final one. */
bool can_run_in_parallel(const Automaton *left, const Automaton *right) {
    if (!is_plain_and_sequential(left) || !is_plain_and_sequential(right))
        return false;
    const Automaton *both = automaton_union(trim(left), trim(right));
    return follows_order(both, natural_order(both));
}

/* The name of a side's state, and after it its claims, as in p+x. */
static void put_side(Buffer *out, const Automaton *operand, State state, IdSlice claims) {
    put(out, state_name(operand, state));
    for (size_t i = 0; i < claims.count; i++)
        putf(out, "+%s", variable_name(operand->variables, (Var)claims.at[i]));
}

static const char *pair_name(const Join *join, const ProductState *pair) {
    Buffer name = {0};
    for (Operand side = LEFT_OPERAND; side < OPERAND_COUNT; side++) {
        put(&name, side == LEFT_OPERAND ? "[" : ",");
        put_side(&name, join->operands[side], pair->states[side], pair->claims[side]);
    }
    put(&name, "]");
    return buffer_text(&name);
}

Product automaton_product(const Automaton *left, const Automaton *right, ProductKind kind) {
    Variables *variables = NEW(Variables);
    variables_add_all(variables, left->variables);
    variables_add_all(variables, right->variables);
    const Join join = run_in_parallel(automaton_over(left, variables),
                                      automaton_over(right, variables), kind, NO_VAR);
    Automaton *product = duplicate(builder_finish(&join.builder, 0), 1, sizeof *product);
    ProductState *pairs = NEW_ARRAY(ProductState, product->state_count);
    const char **names = NEW_ARRAY(const char *, product->state_count);
    Interner taken = {0};
    for (State state = 0; state < product->state_count; state++) {
        const Pair *pair = state_key(&join.builder, state);
        for (Operand side = LEFT_OPERAND; side < OPERAND_COUNT; side++) {
            pairs[state].states[side] = pair->states[side];
            pairs[state].claims[side] = var_set_members(&join.sets, pair->claims[side]);
        }
        names[state] = unique_name(&taken, pair_name(&join, &pairs[state]));
    }
    product->names = names;
    return (Product){.operands = {join.operands[LEFT_OPERAND], join.operands[RIGHT_OPERAND]},
                     .automaton = product,
                     .pairs = pairs};
}
