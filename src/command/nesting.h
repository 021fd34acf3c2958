/* A newcomer who expects greedy matching gets every span inside the one that they wanted. This
 * recognises such a listing by its first rows. */
#ifndef SPANLAB_COMMAND_NESTING_H
#define SPANLAB_COMMAND_NESTING_H

#include "engine/row.h"

enum { JUDGED_ROWS = 20 };

typedef struct {
    uint32_t variable_count;
    size_t row_count;
    uint64_t lines[JUDGED_ROWS];
    Span *mappings; /* one after another */
} FirstRows;

FirstRows first_rows_new(const Variables *variables);
/* Later rows are ignored. It does not allocate. */
void first_rows_add(FirstRows *rows, const Row *row);
/* Whether there are a few, and most of them lie inside another. */
bool first_rows_are_nested(const FirstRows *rows);

#endif
