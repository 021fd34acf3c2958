#include "engine/registers.h"

/* So few that the nodes which they make are still in the nearest cache when they are read. */
enum { INSTRUCTIONS_AT_ONCE = 1024 };

Registers registers_new(const Plan *plan, bool counts, size_t bytes) {
    /* A store has room for about ten times the nodes that may survive its collections. */
    const size_t survivor_bytes = MIN(current_tuning()->cache_bytes, bytes / 10);
    return (Registers){.kind = counts ? REGISTERS_COUNT : REGISTERS_LIST,
                       .store = store_new(plan),
                       .forgetting = {.most_nodes = survivor_bytes / sizeof(StoreNode)},
                       .tally = tally_new()};
}

static void make_room(Registers *registers, const Caches *caches) {
    if (caches->most_registers <= registers->count)
        return;
    if (registers->kind == REGISTERS_COUNT)
        tally_reserve(&registers->tally, caches->most_registers);
    else
        store_reserve(&registers->store, 0, caches->most_registers);
    registers->count = caches->most_registers;
}

static void execute(Registers *registers, const Instruction *code, size_t length, Pos position) {
    if (registers->kind == REGISTERS_COUNT)
        tally_execute(&registers->tally, code, length);
    else if (has_forgotten(&registers->forgetting))
        forgetting_execute(&registers->forgetting, &registers->store, code, length, position);
    else
        store_execute(&registers->store, code, length, position);
}

void registers_run(Registers *registers, const Caches *caches, Pos position) {
    make_room(registers, caches);
    execute(registers, caches->transition.code.at, caches->transition.code.count, position);
}

/* The usual case has a loop of its own, in which the compiler keeps the store's ends at hand. */
__attribute__((noinline)) static void run_into_store(Store *store, const CellProgram *programs,
                                                     const Cell *begin, const Cell *end,
                                                     Pos origin) {
    StoreWriter writer = store_writer(store);
    for (const Cell *cell = begin; cell < end; cell++) {
        const CellProgram program = programs[cell_program(*cell)];
        store_write(&writer, program.code, program.end, origin + cell_place(*cell));
    }
    store_finish_writing(store, &writer);
}

/* It ends where an episode begins (episodes.c) if it can, since those may need no registers. For
 * that reason too, the rest of one that has begun is run by itself. */
static size_t cells_to_run(const ConfigTable *table, const Cell *begin, const Cell *end) {
    const size_t most =
        MIN((size_t)(end - begin), 1 + INSTRUCTIONS_AT_ONCE / MAX(table->longest_program, 1));
    size_t count = (*begin & CELL_FRESH) != 0 ? (most + 1) / 2 : 1;
    while (count < most && (begin[count] & CELL_FRESH) == 0)
        count++;
    return count;
}

const Cell *registers_run_agenda(Registers *registers, const Caches *caches, const Cell *begin,
                                 const Cell *end, Pos origin) {
    const ConfigTable *table = &caches->table;
    const size_t count = cells_to_run(table, begin, end);
    make_room(registers, caches);
    if (registers->kind == REGISTERS_LIST && !has_forgotten(&registers->forgetting)) {
        store_reserve(&registers->store, count * table->longest_program, 0);
        run_into_store(&registers->store, table->programs.at, begin, begin + count, origin);
        return begin + count;
    }
    for (const Cell *cell = begin; cell < begin + count; cell++) {
        const CellProgram program = table->programs.at[cell_program(*cell)];
        execute(registers, program.code, (size_t)(program.end - program.code),
                origin + cell_place(*cell));
    }
    return begin + count;
}
