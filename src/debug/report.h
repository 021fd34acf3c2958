/* What the debugger has to say, as a list of blocks that render/ lays out. */
#ifndef SPANLAB_DEBUG_REPORT_H
#define SPANLAB_DEBUG_REPORT_H

#include "base/view.h"
#include "text/text.h"

typedef VEC(Range) Ranges;

typedef struct {
    enum { BLOCK_TEXT, BLOCK_DOCUMENT, BLOCK_SOURCE, BLOCK_TABLE } kind;
    const char *text; /* a line; for a document or source, its heading */
    const Text *document;
    Pos cursor;
    Range extent; /* of the source to show… */
    Ranges marks; /* …with these parts underlined */
    Table table;
} Block;

typedef VEC(Block) Report;

#define SAY(report, ...) PUSH(*(report), {.kind = BLOCK_TEXT, .text = textf(__VA_ARGS__)})

static inline void report_table(Report *report, Table table) {
    PUSH(*report, {.kind = BLOCK_TABLE, .table = table});
}

#endif
