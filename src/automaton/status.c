#include "automaton/status.h"

/* What a state of the product stands for: a Status, with its lists by their numbers. */
typedef struct {
    State state;
    uint32_t last_ops, stack;
} StatusKey;

/* Most lists are empty, and those need no look-up. */
#define EMPTY_LIST NO_ID

static uint32_t store_list(StatusProduct *product, const Ids *list) {
    return list->count == 0 ? EMPTY_LIST : intern_ids(&product->lists, list);
}

static void load_list(const StatusProduct *product, uint32_t id, Ids *list) {
    list->count = 0;
    if (id == EMPTY_LIST)
        return;
    const IdSlice stored = interner_ids(&product->lists, id);
    ids_append(list, stored.at, stored.count);
}

StatusProduct status_product(const Automaton *source) {
    StatusProduct product = {
        .source = source, .outlook = outlook_of(source), .builder = builder_like(source)};
    product.builder.stack = false;
    status_store(&product, source->start);
    return product;
}

void status_load(StatusProduct *product, State state) {
    const StatusKey *key = state_key(&product->builder, state);
    product->status.state = key->state;
    load_list(product, key->last_ops, &product->status.last_ops);
    load_list(product, key->stack, &product->status.stack);
}

State status_store(StatusProduct *product, State target) {
    const Status *status = &product->status;
    product->kept.count = 0;
    for (size_t i = 0; i < status->last_ops.count; i++) {
        const Op op = (Op)status->last_ops.at[i];
        if (outlook_mentions(&product->outlook, target, op_var(op)))
            PUSH(product->kept, op);
    }
    StatusKey key = {.state = target};
    key.last_ops = store_list(product, &product->kept);
    key.stack = store_list(product, &status->stack);
    return state_for(&product->builder, &key, sizeof key);
}

/* Where an operation is among the last ones, or SIZE_MAX. */
static size_t place_of(const Status *status, Op op) {
    return ids_find(status->last_ops.at, status->last_ops.count, op);
}

bool status_apply(Status *status, Op op) {
    const Var var = op_var(op);
    const size_t opened = place_of(status, op_open(var));
    if (op_closes(op)) {
        if (opened == SIZE_MAX)
            return false;
        status->last_ops.at[opened] = op; /* the two are neighbours, so the list stays sorted */
        return true;
    }
    if (opened != SIZE_MAX || place_of(status, op_close(var)) != SIZE_MAX)
        return false;
    PUSH(status->last_ops, op);
    ids_sort_unique(&status->last_ops);
    return true;
}
