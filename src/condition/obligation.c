/* An obligation could be a single condition, the conjunction of its parts. It is kept as a set of
 * small ones, most of which say that one claim is false. Then a step is a union of known
 * derivatives, as in the subset construction, and a part that another one implies can be seen and
 * dropped.
 *
 * Example. A search for a.*b has passed over two a's, one of them just now. It owes ¬s, that ".*b"
 * does not match here, only once. Having passed over an a under a.{0,9}b, it owes ¬s for ".{0,9}b",
 * and that implies what it owed for any earlier a. So there are 11 obligations and not 2^10. */
#include "condition/obligation.h"

/* Pruning compares all pairs of parts. A set that is larger than this stays as it is. */
enum { MOST_COMPARED_PARTS = 256 };

/* The derivative of a part, taken apart again. */
typedef struct {
    enum { NOT_DERIVED_YET, DERIVED, DERIVED_FALSE } status;
    uint32_t split; /* a place in `splits` */
} Successor;

typedef struct {
    Needs needs;
    Obligation pruned;
    bool is_pruned; /* `pruned` is known */
} Facts;

struct Obligations {
    Conditions *conditions;
    Examples examples;
    Prover *prover;
    Interner sets; /* of parts, sorted */
    VEC(Facts) facts;
    Interner split_conditions;
    VEC(IdSlice) splits;
    Interner row_keys;     /* a part and a past */
    VEC(Successor *) rows; /* for each of those, a successor for each class */
    /* Room to work in. */
    Ids parts;
    VEC(Successor *) rows_of_parts;
};

static IdSlice parts_of(const Obligations *obligations, Obligation obligation) {
    return interner_ids(&obligations->sets, obligation);
}

static Obligation obligation_for(Obligations *obligations, Ids *parts) {
    ids_sort_unique(parts);
    const uint32_t id = intern_ids(&obligations->sets, parts);
    if (id == obligations->facts.count) {
        Needs needs = {0};
        EACH (part, *parts)
            needs =
                needs_of_both(needs, condition_needs(obligations->conditions, (Condition)*part));
        PUSH(obligations->facts, {.needs = needs});
    }
    return (Obligation)id;
}

Obligations *obligations_new(Conditions *conditions, Examples examples) {
    Obligations *obligations = NEW(Obligations);
    *obligations = (Obligations){
        .conditions = conditions, .examples = examples, .prover = prover_new(conditions, examples)};
    RESERVE(obligations->parts, 1);
    const Obligation empty = obligation_for(obligations, &obligations->parts);
    INVARIANT(empty == NOTHING_OWED);
    return obligations;
}

Needs obligation_needs(const Obligations *obligations, Obligation obligation) {
    return obligations->facts.at[obligation].needs;
}

/* The place in `splits` of the parts of a condition that is not false. */
static uint32_t split(Obligations *obligations, Condition condition) {
    const uint32_t place = intern(&obligations->split_conditions, &condition, sizeof condition);
    if (place == obligations->splits.count) {
        Ids parts = {0};
        bdd_conjuncts(conditions_bdds(obligations->conditions), condition, &parts);
        PUSH(obligations->splits, {parts.at, parts.count});
    }
    return place;
}

static void add_parts(Ids *parts, IdSlice more) {
    if (more.count > 0)
        ids_append(parts, more.at, more.count);
}

Obligation obligation_with(Obligations *obligations, Obligation obligation, Condition condition) {
    if (bdd_is_constant(condition))
        return condition == BDD_TRUE ? obligation : BROKEN;
    const uint32_t more = split(obligations, condition);
    obligations->parts.count = 0;
    add_parts(&obligations->parts, parts_of(obligations, obligation));
    add_parts(&obligations->parts, obligations->splits.at[more]);
    return obligation_for(obligations, &obligations->parts);
}

/* ---- Pruning ---- */

bool obligation_excludes(Obligations *obligations, Obligation obligation, Condition condition) {
    const IdSlice parts = parts_of(obligations, obligation);
    Bdds *bdds = conditions_bdds(obligations->conditions);
    for (size_t i = 0; i < parts.count; i++)
        if (proves(obligations->prover, condition, bdd_not(bdds, (Condition)parts.at[i])))
            return true;
    return false;
}

/* A part that only says that a claim is false. No two of those contradict each other. */
static bool is_denial(Obligations *obligations, Condition part) {
    const BddNode node = bdd_node(conditions_bdds(obligations->conditions), part);
    return node.if_true == BDD_FALSE && node.if_false == BDD_TRUE;
}

static bool is_implied_by_another(Obligations *obligations, const Ids *parts, size_t place) {
    for (size_t other = 0; other < parts->count; other++)
        if (other != place &&
            proves(obligations->prover, (Condition)parts->at[other], (Condition)parts->at[place]))
            return true;
    return false;
}

static Obligation compute_pruned(Obligations *obligations, Obligation obligation) {
    const IdSlice all = parts_of(obligations, obligation);
    if (all.count < 2 || all.count > MOST_COMPARED_PARTS)
        return obligation;
    for (size_t i = 0; i < all.count; i++) {
        const Condition part = (Condition)all.at[i];
        if (!is_denial(obligations, part) && obligation_excludes(obligations, obligation, part))
            return BROKEN;
    }
    Ids *kept = &obligations->parts;
    kept->count = 0;
    add_parts(kept, all);
    /* From the highest down, so that of equivalent parts it is always the lowest that stays. */
    for (size_t i = kept->count; i-- > 0;)
        if (is_implied_by_another(obligations, kept, i)) {
            const uint32_t last = POP(*kept);
            kept->at[i] = last;
        }
    return obligation_for(obligations, kept);
}

/* Equal to the obligation at any position after the first letter. */
static Obligation pruned(Obligations *obligations, Obligation obligation) {
    if (!obligations->facts.at[obligation].is_pruned) {
        const Obligation result = compute_pruned(obligations, obligation);
        obligations->facts.at[obligation].pruned = result;
        obligations->facts.at[obligation].is_pruned = true;
    }
    return obligations->facts.at[obligation].pruned;
}

/* ---- Steps ---- */

/* Only as much of the past as the part needs, so that its derivatives are found again more often.
 */
static Past past_for_part(Obligations *obligations, Condition part, Past past) {
    Conditions *conditions = obligations->conditions;
    return past_reduced(conditions, past, condition_needs(conditions, part));
}

static Successor *row_of(Obligations *obligations, Condition part, Past past) {
    const struct {
        Condition part;
        Past past;
    } key = {part, past_for_part(obligations, part, past)};
    const uint32_t place = intern(&obligations->row_keys, &key, sizeof key);
    if (place == obligations->rows.count)
        PUSH(obligations->rows, NEW_ARRAY(Successor, obligations->examples.count));
    return obligations->rows.at[place];
}

static Successor derive_part(Obligations *obligations, Condition part, Past past, Letter letter) {
    const Condition derivative = condition_after(obligations->conditions, part,
                                                 past_for_part(obligations, part, past), letter);
    if (derivative == BDD_FALSE)
        return (Successor){.status = DERIVED_FALSE};
    return (Successor){DERIVED, split(obligations, derivative)};
}

/* `rows_of_parts` has the rows of `parts`. */
static Obligation after_class(Obligations *obligations, IdSlice parts, Past past, uint32_t class) {
    obligations->parts.count = 0;
    for (size_t i = 0; i < parts.count; i++) {
        Successor *successor = &obligations->rows_of_parts.at[i][class];
        if (successor->status == NOT_DERIVED_YET)
            *successor = derive_part(obligations, (Condition)parts.at[i], past,
                                     obligations->examples.at[class]);
        if (successor->status == DERIVED_FALSE)
            return BROKEN;
        add_parts(&obligations->parts, obligations->splits.at[successor->split]);
    }
    if (obligations->parts.count == 0)
        return NOTHING_OWED;
    return pruned(obligations, obligation_for(obligations, &obligations->parts));
}

void obligation_after(Obligations *obligations, Obligation obligation, Past past, IdSlice classes,
                      Obligation *results) {
    const IdSlice parts = parts_of(obligations, obligation);
    task_poll();
    obligations->rows_of_parts.count = 0;
    for (size_t i = 0; i < parts.count; i++)
        PUSH(obligations->rows_of_parts, row_of(obligations, (Condition)parts.at[i], past));
    for (size_t i = 0; i < classes.count; i++)
        results[i] = after_class(obligations, parts, past, classes.at[i]);
}

bool obligation_ends_well(Obligations *obligations, Obligation obligation, Past past) {
    const IdSlice parts = parts_of(obligations, obligation);
    for (size_t i = 0; i < parts.count; i++) {
        const Condition end =
            condition_after(obligations->conditions, (Condition)parts.at[i], past, NO_LETTER);
        INVARIANT(bdd_is_constant(end));
        if (end == BDD_FALSE)
            return false;
    }
    return true;
}
