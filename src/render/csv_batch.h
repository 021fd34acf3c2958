/* CSV for a large listing, which spends most of its time here. */
#ifndef SPANLAB_RENDER_CSV_BATCH_H
#define SPANLAB_RENDER_CSV_BATCH_H

#include "render/rows.h"

/* The `format_many` of a sink (row.h) whose `format` is put_csv_row(), with the same bytes. */
size_t put_csv_rows(const void *data, const Row *rows, size_t count, Buffer *out);

#endif
