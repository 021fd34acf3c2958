/* What the debugger has to say, as a list of blocks. Nothing in this folder prints: render/ lays
 * the blocks out for the terminal, or writes them as JSON. */
#ifndef SPANLAB_DEBUG_REPORT_H
#define SPANLAB_DEBUG_REPORT_H

#include "base/view.h"
#include "text/text.h"

typedef VEC(Range) Ranges;

typedef struct {
    enum {
        BLOCK_TEXT,     /* a sentence: `text` */
        BLOCK_DOCUMENT, /* `document`, with a caret under the letter after `cursor` */
        BLOCK_SOURCE,   /* the program text `extent`, with carets under `marks` */
        BLOCK_TABLE,    /* `table` */
    } kind;
    const char *text; /* for a document or a source, its heading */
    const Text *document;
    Pos cursor;
    Range extent;
    Ranges marks; /* inside the extent; an empty one marks the place at which it stands */
    Table table;
} Block;

typedef VEC(Block) Report;

/* Adds a sentence, formatted as by printf(). */
#define SAY(report, ...) PUSH(*(report), {.kind = BLOCK_TEXT, .text = textf(__VA_ARGS__)})

static inline void report_table(Report *report, Table table) {
    PUSH(*report, {.kind = BLOCK_TABLE, .table = table});
}

static inline void report_cursor(Report *report, const Text *document, Pos cursor) {
    PUSH(*report,
         {.kind = BLOCK_DOCUMENT, .text = "document", .document = document, .cursor = cursor});
}

static inline void report_append(Report *report, const Report *more) {
    EACH (block, *more)
        PUSH(*report, *block);
}

#endif
