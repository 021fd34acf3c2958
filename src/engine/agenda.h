/* Following the table: the configuration moves on, and the programs on its way are only listed.
 *
 * No look-up depends on a register, so the programs can be run afterwards, in order. That keeps the
 * loop free of branches. Where fields are short, leaving it at the end of each would be a branch
 * that no processor can foresee, and cost more than the field. */
#ifndef SPANLAB_ENGINE_AGENDA_H
#define SPANLAB_ENGINE_AGENDA_H

#include "engine/caches.h"

/* An agenda covers no more text than this. */
enum { AGENDA_BYTES = 1 << 16 };

/* A way through a text. Its agenda has the cells with a program that it has passed, each with the
 * place of its letter, counted from `origin`. There must be room for one at each byte ahead. */
typedef struct {
    const uint8_t *origin, *at;
    Config config;
    Cell *agenda_end;
} Course;

static inline size_t cell_place(Cell cell) {
    return (uint16_t)(cell >> CELL_PLACE_SHIFT);
}

/* Every cell is written, and the next one overwrites it unless it has a program. */
static inline Cell *agenda_add(Cell *agenda_end, Cell cell, size_t place) {
    const Cell placed = cell + ((Cell)place << CELL_PLACE_SHIFT);
    *agenda_end = placed;
    return agenda_end + placed / CELL_ACTS;
}

/* Moves on to `end`, or past the first cell that has the flag `wanted`, which may be 0. Says false
 * if it has stopped before a cell that cannot be filled. */
__attribute__((always_inline)) static inline bool course_follow(Course *course, Caches *caches,
                                                                const uint8_t *end, Cell wanted) {
    const Cell *const *columns = caches->table.columns;
    Course way = *course;
    bool is_stuck = false;
    while (way.at < end) {
        Cell cell = look_up(columns, way.config, *way.at);
        if (__builtin_expect(cell_next(cell) == NO_CONFIG, false)) {
            const Column column = table_column(&caches->table, way.at); /* it may need decoding */
            cell = table_cell(&caches->table, way.config, column);
            if (cell_next(cell) == NO_CONFIG)
                cell = caches_cell(caches, way.config, column);
            is_stuck = cell_next(cell) == NO_CONFIG;
            if (is_stuck)
                break;
        }
        way.agenda_end = agenda_add(way.agenda_end, cell, (size_t)(way.at - way.origin));
        way.config = cell_next(cell);
        way.at++;
        if ((cell & wanted) != 0)
            break;
    }
    *course = way;
    return !is_stuck;
}

#endif
