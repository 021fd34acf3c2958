/* An episode is the part of an agenda from one cell before which no register is in use up to the
 * next. Nothing outside it depends on its programs, so all that matters of it is what it emits.
 *
 * Mostly that is one mapping, as for a line of a log, and no sets are united on the way. Then there
 * is no need to build partial mappings at all. From the cell that emits, the mapping is traced back
 * through the lineage that it has in each program (lineage.h), until it comes from the unit
 * register. So the runs that died on the way cost nothing but a look at their cells.
 *
 * For `r1 = r0 + x⊢` at 3, `r2 = r1 + ⊣x` at 5, and `r2 = r1 + ⊣x; emit r2` at 8, the trace takes
 * ⊣x at 8 and goes on with r1, which the second program leaves alone, and the first gives x⊢ at 3.
 */
#include "engine/episodes.h"

/* Mappings that share their beginning are each traced through it. The store is quicker once that
 * has taken so many steps for each cell. */
enum { MOST_STEPS_A_CELL = 3 };

/* Returns the cell at which the mapping began. */
static inline const Cell *trace_back(const Lineages *lineages, const Cell *cell, Pos origin,
                                     Span *mapping) {
    for (size_t traced = UNIT_REGISTER;; cell--) { /* at first, that stands for what is emitted */
        const Lineage *lineage = &lineages[cell_program(*cell)].of[traced];
        traced = lineage->source;
        if (lineage->count == 0 && traced != UNIT_REGISTER)
            continue;
        const Pos position = origin + cell_place(*cell);
        for (size_t i = lineage->count; i-- > 0;)
            mapping_apply(mapping, (Op)lineage->done[i].op, position - lineage->done[i].delay);
        if (traced == UNIT_REGISTER)
            return cell;
    }
}

/* Gives rows for all that is emitted up to the first cell that is not simple, or for which there is
 * no room, and returns that; or else the last. */
static const Cell *trace_all(const Lineages *lineages, const Cell *begin, const Cell *end,
                             Pos origin, RowBatch *batch) {
    const size_t width = batch->width;
    Row *row = batch->rows;
    Row *const rows_end = row + batch->wanted;
    Span *mapping = batch->spans;
    const Cell *cell = begin;
    for (ptrdiff_t steps = 0; cell < end - 1; cell++) {
        if ((*cell & (CELL_EMITS | CELL_TANGLED)) == 0)
            continue;
        if ((*cell & CELL_TANGLED) != 0 || row == rows_end ||
            steps > MOST_STEPS_A_CELL * (cell - begin))
            break;
        for (Span *span = mapping; span < mapping + width; span++)
            *span = UNASSIGNED;
        steps += cell - trace_back(lineages, cell, origin, mapping);
        row++->origin = origin + cell_place(*cell);
        mapping += width;
    }
    batch->count = (size_t)(row - batch->rows);
    return cell;
}

const Cell *episodes_read(const ConfigTable *table, const Cell *begin, const Cell *end, Pos origin,
                          RowBatch *batch) {
    INVARIANT((*begin & CELL_FRESH) != 0 && batch->count == 0);
    const Cell *rest = trace_all(table->lineages.at, begin, end, origin, batch);
    /* An episode that is not finished is left whole, so its rows are taken back. */
    while ((*rest & CELL_FRESH) == 0)
        rest--;
    while (batch->count > 0 && batch->rows[batch->count - 1].origin >= origin + cell_place(*rest))
        batch->count--;
    return rest;
}
