#include "text/text.h"

#include "text/bytes.h"

#include <string.h>

const Text *text_new(const void *bytes, size_t count) {
    Text *text = NEW(Text);
    *text = (Text){.bytes = count == 0 ? (const uint8_t *)"" : bytes, .end = count, .ascii = true};
    for (size_t done = 0, slice; done < count && text->ascii; done += slice) {
        task_poll();
        slice = MIN(count - done, (size_t)1 << 24);
        text->ascii = bytes_count_letters(text->bytes + done, slice) == slice;
    }
    if (!text->ascii)
        text_index(text, &(Marks){0});
    return text;
}

void text_index(Text *text, Marks *marks) {
    const size_t wanted = (size_t)(text->end - text->begin) / MARK_SPACING + 1;
    RESERVE(*marks, wanted);
    marks->at[0] = 0;
    for (size_t i = MAX(marks->count, 1); i < wanted; i++) {
        marks->at[i] = marks->at[i - 1] +
                       bytes_count_letters(text->bytes + (i - 1) * MARK_SPACING, MARK_SPACING);
        if (i % 65536 == 0)
            task_poll();
    }
    marks->count = wanted;
    text->marks = marks->at;
}

uint64_t text_count_letters(const Text *text, Pos position) {
    const size_t offset = (size_t)(position - text->begin);
    const size_t rest = offset % MARK_SPACING;
    return text->marks[offset / MARK_SPACING] +
           bytes_count_letters(text->bytes + offset - rest, rest);
}

Letter text_letter(const Text *text, Pos position) {
    return position < text->end ? utf8_decode(text_at(text, position)) : NO_LETTER;
}

Letter text_letter_before(const Text *text, Pos position) {
    return position > text->begin ? text_letter(text, text_previous(text, position)) : NO_LETTER;
}

Pos text_next(const Text *text, Pos position) {
    return position + utf8_length(*text_at(text, position));
}

Pos text_previous(const Text *text, Pos position) {
    do
        position--;
    while (utf8_is_continuation(*text_at(text, position)));
    return position;
}

/* The position with `letters` before it in a whole document, which has at least so many. */
static Pos position_after(const Text *text, uint64_t letters) {
    if (text->ascii)
        return letters;
    Pos low = 0;
    Pos high = text->end;
    while (low < high) {
        const Pos middle = low + (high - low + 1) / 2;
        if (text_count_letters(text, middle) <= letters)
            low = middle;
        else
            high = middle - 1;
    }
    return low;
}

Pos text_move(const Text *text, Pos position, int64_t letters) {
    const uint64_t here = text_letters_before(text, position);
    const uint64_t total = text_letters_before(text, text->end);
    const uint64_t distance = letters < 0 ? 0 - (uint64_t)letters : (uint64_t)letters;
    return position_after(text, letters < 0 ? here - MIN(distance, here)
                                            : here + MIN(distance, total - here));
}

Span text_line(const Text *text, Pos start) {
    const uint8_t *first = text_at(text, start);
    const uint8_t *newline = memchr(first, '\n', (size_t)(text->end - start));
    return (Span){start, newline == NULL ? text->end : start + (Pos)(newline - first)};
}

const Text *text_part(const Text *text, Span span) {
    return text_new(text_at(text, span.start), (size_t)(span.end - span.start));
}

Pos text_position(const Text *text, uint64_t offset, Offsets offsets) {
    if (offset < text_offset(text, 0, offsets) || offset > text_offset(text, text->end, offsets))
        return NO_POS;
    if (offsets != OFFSETS_BYTES)
        return position_after(text, offset - (offsets == OFFSETS_PAPER));
    return offset < text->end && utf8_is_continuation(*text_at(text, offset)) ? NO_POS : offset;
}
