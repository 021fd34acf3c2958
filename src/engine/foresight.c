#include "engine/foresight.h"

#include <string.h>

/* Each is found once for every column, so there is a bound. Any more just wait for the letter. */
enum { MOST_FORESEEN = 4096 };

typedef struct {
    Scanner *scanner;
    Foreseen *foreseen;
} Foresight;

/* The slot after the last mapping is work space. */
static Span *slot(Foreseen *foreseen, size_t index, size_t width) {
    RESERVE(foreseen->spans, (index + 1) * width + 1);
    return foreseen->spans.at + index * width;
}

static void take_results(Store *store, Foreseen *foreseen) {
    while (foreseen->count < MOST_FORESEEN &&
           store_next(store, slot(foreseen, foreseen->count, store->variable_count)))
        foreseen->count++;
}

static void keep_common_prefix(Store *store, Foreseen *foreseen) {
    const size_t width = store->variable_count;
    Span *other = slot(foreseen, foreseen->count, width);
    size_t common = 0;
    while (common < foreseen->count && store_next(store, other) &&
           memcmp(other, foreseen->spans.at + common * width, width * sizeof(Span)) == 0)
        common++;
    foreseen->count = common;
}

/* The end comes first, since there is seldom a result there, and then no more need be tried. */
static void try_every_column(void *data) {
    const Foresight *foresight = data;
    Scanner *scanner = foresight->scanner;
    Foreseen *foreseen = foresight->foreseen;
    const Column end = scanner->plan->end_column;
    scanner_rehearse(scanner, end);
    take_results(&scanner->registers.store, foreseen);
    for (Column column = 0; column < end && foreseen->count > 0; column++) {
        task_poll();
        store_drop_results(&scanner->registers.store);
        scanner_rehearse(scanner, column);
        keep_common_prefix(&scanner->registers.store, foreseen);
    }
}

/* A letter that makes determinising hopeless may never come, so it is no error yet. */
void foresee(Scanner *scanner, Foreseen *foreseen) {
    foreseen->count = 0;
    if (!attempt(try_every_column, &(Foresight){scanner, foreseen}))
        foreseen->count = 0;
    store_drop_results(&scanner->registers.store);
}
