/* A listing on the session's document, which is shown a page at a time. It is lazy: it has computed
 * only the rows that it has shown, and one more to know whether there are any. */
#ifndef SPANLAB_COMMAND_PAGES_H
#define SPANLAB_COMMAND_PAGES_H

#include "session/call.h"

#define ALL_ROWS UINT64_MAX

typedef struct {
    Region *region;
    const Text *document;
    Lister *lister;
    uint64_t shown;
    bool finished;
    bool is_nested; /* its first page was a table, and mostly nested (nesting.h) */
    Region *cursor_region;
    Cursor *cursor;      /* NULL at first and after a failure; it is then opened and wound on */
    const Row *next_row; /* fetched but not shown, or NULL */
} Listing;

/* It replaces the session's listing, and keeps the current region alive. */
Listing *listing_begin(Call *call, const Spanner *spanner);
/* The rows that the settings and the destination ask for, or ALL_ROWS. */
uint64_t page_size(const Call *call);
/* The next rows, as a result. Once that has been shown, `shown` and `finished` are up to date. */
Result listing_page(Call *call, Listing *listing, uint64_t size);

#endif
