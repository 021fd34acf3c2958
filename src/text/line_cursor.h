/* The line that a position is in, for positions that never go back. A listing asks this for each
 * row, so the newlines are searched for in bulk. */
#ifndef SPANLAB_TEXT_LINE_CURSOR_H
#define SPANLAB_TEXT_LINE_CURSOR_H

#include "text/bytes.h"
#include "text/text.h"

enum { LINE_CURSOR_CHUNK = 2048 };

typedef struct {
    const Text *text;
    Span line;       /* without its newline, which counts as a position of the line all the same */
    uint64_t number; /* of that line, from 1 */
    /* The newlines in a chunk of the text, by their distance from its start. */
    Span chunk;
    uint16_t newlines[LINE_CURSOR_CHUNK + NEWLINES_SPARE];
    size_t count, taken;
} LineCursor;

/* Goes to the line that starts at `start`. The text must stay as it is while the cursor is used. */
void line_cursor_start(LineCursor *cursor, const Text *text, Pos start, uint64_t lines_before);
/* For line_cursor_seek(): goes on by one line or more, but not beyond that of the position. */
void line_cursor_leap(LineCursor *cursor, Pos position);

static inline void line_cursor_seek(LineCursor *cursor, Pos position) {
    while (position > cursor->line.end) {
        if (cursor->taken == cursor->count) {
            line_cursor_leap(cursor, position);
            continue;
        }
        cursor->line.start = cursor->line.end + 1;
        cursor->line.end = cursor->chunk.start + cursor->newlines[cursor->taken++];
        cursor->number++;
    }
}

#endif
