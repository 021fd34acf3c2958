/* The rows of multi(), whose variables hold lists, as CSV and JSON Lines.
 *
 * In JSON a variable has an array of spans. A CSV row keeps its three columns for each variable,
 * and each holds a JSON array: of the texts, of the starts, and of the ends. An empty list is
 * written as an unassigned variable is. */
#ifndef SPANLAB_RENDER_LIST_ROWS_H
#define SPANLAB_RENDER_LIST_ROWS_H

#include "render/rows.h"

/* Each appends one line, as its counterpart in rows.h does. */
void put_csv_lists(const RowStyle *style, const Row *row, Buffer *out);
void put_json_lists(const RowStyle *style, const Row *row, Buffer *out);

#endif
