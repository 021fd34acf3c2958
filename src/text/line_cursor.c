#include "text/line_cursor.h"

#include "base/portable.h"

/* The chunks so far have no newline from `start` on. */
static void enter_line(LineCursor *cursor, Pos start) {
    const Text *text = cursor->text;
    cursor->count = 0;
    while (cursor->count == 0 && cursor->chunk.end < text->end) {
        const size_t length = (size_t)MIN(text->end - cursor->chunk.end, LINE_CURSOR_CHUNK);
        cursor->chunk = (Span){cursor->chunk.end, cursor->chunk.end + length};
        cursor->count =
            bytes_find_newlines(text_at(text, cursor->chunk.start), length, cursor->newlines);
    }
    cursor->line = (Span){start, text->end};
    cursor->taken = 0;
    if (cursor->count > 0)
        cursor->line.end = cursor->chunk.start + cursor->newlines[cursor->taken++];
    cursor->number++;
}

void line_cursor_start(LineCursor *cursor, const Text *text, Pos start, uint64_t lines_before) {
    cursor->text = text;
    cursor->number = lines_before;
    cursor->chunk = (Span){start, start};
    enter_line(cursor, start);
}

/* Lines that are far behind the position need only be counted. */
void line_cursor_leap(LineCursor *cursor, Pos position) {
    INVARIANT(cursor->line.end < position && position <= cursor->text->end);
    Pos start = cursor->line.end + 1;
    if (position > cursor->chunk.end + LINE_CURSOR_CHUNK) {
        const uint8_t *bytes = text_at(cursor->text, start);
        const uint8_t *newline = portable_memrchr(bytes, '\n', (size_t)(position - start));
        const size_t passed = newline == NULL ? 0 : (size_t)(newline - bytes) + 1;
        cursor->number += bytes_count_newlines(bytes, passed);
        start += passed;
        cursor->chunk = (Span){position, position};
    }
    enter_line(cursor, start);
}
