#include "text/text.h"

#include "text/bytes.h"

#include <string.h>

/* How much of a long document is passed between two chances to interrupt. */
enum { BYTES_BETWEEN_POLLS = 1 << 24 };

static bool is_all_ascii(const uint8_t *bytes, size_t count) {
    for (size_t done = 0; done < count; done += BYTES_BETWEEN_POLLS) {
        task_poll();
        /* A letter that straddles two slices leaves a continuation byte in the second. */
        const size_t slice = MIN(count - done, BYTES_BETWEEN_POLLS);
        if (bytes_count_letters(bytes + done, slice) != slice)
            return false;
    }
    return true;
}

const Text *text_new(const void *bytes, size_t count) {
    Text *text = NEW(Text);
    *text = (Text){.bytes = count == 0 ? (const uint8_t *)"" : bytes, .end = count};
    text->ascii = is_all_ascii(text->bytes, count);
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
        if (i % (BYTES_BETWEEN_POLLS / MARK_SPACING) == 0)
            task_poll();
    }
    marks->count = wanted;
    text->marks = marks->at;
}

uint64_t text_count_letters(const Text *text, Pos position) {
    const size_t bytes = (size_t)(position - text->begin);
    const size_t mark = bytes / MARK_SPACING;
    return text->marks[mark] +
           bytes_count_letters(text->bytes + mark * MARK_SPACING, bytes % MARK_SPACING);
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

/* The position with `letters` before it in a whole document, which has at least so many. It is the
 * last byte with no more than that many lead bytes before it. */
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
    if (letters >= 0)
        return position_after(text, here + MIN((uint64_t)letters, total - here));
    const uint64_t back = 0 - (uint64_t)letters; /* negating INT64_MIN itself would overflow */
    return position_after(text, here - MIN(back, here));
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
    if (offsets == OFFSETS_PAPER)
        return position_after(text, offset - 1);
    if (offsets == OFFSETS_CHARS)
        return position_after(text, offset);
    const bool inside_a_letter = offset < text->end && utf8_is_continuation(*text_at(text, offset));
    return inside_a_letter ? NO_POS : offset;
}
