#include "command/nesting.h"

enum { LEAST_JUDGED = 4 };

FirstRows first_rows_new(const Variables *variables) {
    const uint32_t count = variables_count(variables);
    return (FirstRows){.variable_count = count,
                       .mappings = NEW_ARRAY(Span, (size_t)JUDGED_ROWS * count)};
}

static Span *mapping_at(const FirstRows *rows, size_t row) {
    return rows->mappings + row * rows->variable_count;
}

void first_rows_add(FirstRows *rows, const Row *row) {
    if (rows->row_count == JUDGED_ROWS || mapping_has_lists(row->mapping))
        return;
    for (Var var = 0; var < rows->variable_count; var++)
        mapping_at(rows, rows->row_count)[var] = row->mapping.spans[var];
    rows->lines[rows->row_count++] = row->line;
}

static bool lies_inside(const FirstRows *rows, size_t inner_row, size_t outer_row) {
    const Span *inner = mapping_at(rows, inner_row);
    const Span *outer = mapping_at(rows, outer_row);
    for (Var var = 0; var < rows->variable_count; var++)
        if (span_is_assigned(inner[var]) != span_is_assigned(outer[var]) ||
            inner[var].start < outer[var].start || inner[var].end > outer[var].end)
            return false;
    return rows->lines[inner_row] == rows->lines[outer_row];
}

static bool lies_inside_another(const FirstRows *rows, size_t row) {
    for (size_t other = 0; other < rows->row_count; other++)
        if (other != row && lies_inside(rows, row, other))
            return true;
    return false;
}

bool first_rows_are_nested(const FirstRows *rows) {
    size_t nested = 0;
    for (size_t row = 0; row < rows->row_count; row++)
        if (lies_inside_another(rows, row))
            nested++;
    return rows->row_count >= LEAST_JUDGED && 2 * nested > rows->row_count;
}
