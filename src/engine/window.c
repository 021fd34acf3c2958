#include "engine/window.h"

#include "text/bytes.h"

#include <string.h>

Window window_new(void) {
    return (Window){.text = {.bytes = (const uint8_t *)"", .ascii = true},
                    .region = region_for_document()};
}

static bool is_ascii(const uint8_t *bytes, size_t count) {
    return bytes_count_letters(bytes, count) == count;
}

void window_move(Window *window, Pos position, uint64_t letters_before, size_t unused) {
    INVARIANT(unused <= window->storage.capacity);
    window->storage.count = unused;
    window->unused = unused;
    window->marks.count = 0;
    window->text = (Text){.begin = position, .letters_before = letters_before, .ascii = true};
}

uint8_t *window_reserve(Window *window, size_t count) {
    Region *outer = region_enter(window->region);
    RESERVE(window->storage, window->storage.count + count);
    region_enter(outer);
    return window->storage.at + window->storage.count;
}

void window_store(Window *window, const uint8_t *bytes, size_t count) {
    uint8_t *place = window_reserve(window, count);
    if (count == 0)
        return;
    memcpy(place, bytes, count);
    window->storage.count += count;
    window->text.ascii = window->text.ascii && is_ascii(bytes, count);
}

void window_refresh(Window *window) {
    window->text.bytes = window->storage.at + window->unused;
    window->text.end = window->text.begin + (window->storage.count - window->unused);
    if (window->text.ascii)
        return;
    Region *outer = region_enter(window->region);
    text_index(&window->text, &window->marks);
    region_enter(outer);
}

static bool owns_text(const Window *window) {
    return window->storage.at != NULL;
}

void window_drop(Window *window, Pos position) {
    INVARIANT(window->text.begin <= position && position <= window->text.end);
    if (!owns_text(window) || position == window->text.begin)
        return;
    const size_t dropped = window->unused + (size_t)(position - window->text.begin);
    window->text.letters_before = text_letters_before(&window->text, position);
    window->text.begin = position;
    window->storage.count -= dropped;
    window->unused = 0;
    memmove(window->storage.at, window->storage.at + dropped, window->storage.count);
    window->text.ascii = window->text.ascii || is_ascii(window->storage.at, window->storage.count);
    window->marks.count = 0;
    window_refresh(window);
}

void window_append(Window *window, const Window *other) {
    INVARIANT(window->text.end == other->block_begin);
    window->block_begin = other->block_begin;
    window->lines_before = other->lines_before;
    window->final = other->final;
    window->pauses = other->pauses;
    if (!owns_text(other)) {
        window->text = other->text;
        return;
    }
    window_store(window, text_at(&other->text, other->block_begin),
                 (size_t)(other->text.end - other->block_begin));
    window_refresh(window);
}

Pos window_warm_up_start(const Window *window) {
    const Pos in_view = window->block_begin - window->text.begin;
    Pos start = window->block_begin - MIN(in_view, current_tuning()->warm_up_bytes);
    while (start < window->block_begin && utf8_is_continuation(*text_at(&window->text, start)))
        start++;
    return start;
}
