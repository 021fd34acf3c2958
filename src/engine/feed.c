#include "engine/feed.h"

#include "text/bytes.h"

#include <string.h>

Window window_new(void) {
    return (Window){.text = {.bytes = (const uint8_t *)"", .ascii = true},
                    .region = region_for_document()};
}

Feed feed_new(Input input, bool lines) {
    return (Feed){.input = input, .lines = lines, .region = region_for_document()};
}

static bool is_ascii(const uint8_t *bytes, size_t count) {
    return bytes_count_letters(bytes, count) == count;
}

/* Makes `text` describe the storage. The window's region is current. */
static void refresh(Window *window) {
    window->text.bytes = window->storage.at;
    window->text.end = window->text.begin + window->storage.count;
    if (!window->text.ascii)
        text_index(&window->text, &window->marks);
}

void window_drop(Window *window, Pos position) {
    if (window->storage.at == NULL || position == window->text.begin)
        return;
    Region *outer = region_enter(window->region);
    const size_t dropped = (size_t)(position - window->text.begin);
    window->text.letters_before = text_letters_before(&window->text, position);
    window->text.begin = position;
    window->storage.count -= dropped;
    memmove(window->storage.at, window->storage.at + dropped, window->storage.count);
    window->text.ascii = window->text.ascii || is_ascii(window->storage.at, window->storage.count);
    window->marks.count = 0;
    refresh(window);
    region_enter(outer);
}

static void store_bytes(Window *window, const uint8_t *bytes, size_t count) {
    RESERVE(window->storage, window->storage.count + count);
    if (count > 0)
        memcpy(window->storage.at + window->storage.count, bytes, count);
    window->storage.count += count;
    window->text.ascii = window->text.ascii && is_ascii(bytes, count);
}

void window_append(Window *window, const Window *other, const Feed *feed) {
    window->block_begin = other->block_begin;
    window->lines_before = other->lines_before;
    window->final = other->final;
    if (feed->input.text != NULL) {
        window->text = other->text;
        return;
    }
    Region *outer = region_enter(window->region);
    store_bytes(window, text_at(&other->text, other->block_begin),
                (size_t)(other->text.end - other->block_begin));
    refresh(window);
    region_enter(outer);
}

bool feed_would_block(const Feed *feed) {
    return feed->input.reader != NULL && reader_would_block(feed->input.reader);
}

/* Blocks start small, so that the first results come at once. */
static size_t block_size(const Feed *feed) {
    return (size_t)MIN(current_tuning()->block_bytes,
                       MAX(feed->position, current_tuning()->block_bytes / 4));
}

static void next_in_memory(Feed *feed, Window *window) {
    const Text *text = feed->input.text;
    Pos end = MIN(text->end, feed->position + block_size(feed) + 1);
    while (end < text->end && utf8_is_continuation(*text_at(text, end)))
        end++;
    if (feed->lines && end < text->end)
        end = MIN(text_line(text, end).end + 1, text->end);
    window->text = *text;
    window->text.end = end;
    feed->ended = end == text->end;
}

static void read_block(Feed *feed, Window *window) {
    const size_t goal = window->storage.count + block_size(feed) + 4;
    RESERVE(window->storage, goal);
    if (feed_would_block(feed) && feed->input.before_waiting != NULL) {
        Region *own = region_enter(feed->region);
        feed->input.before_waiting(feed->input.context);
        region_enter(own);
    }
    do {
        bool ascii;
        const size_t count =
            reader_read(feed->input.reader, window->storage.at + window->storage.count,
                        goal - window->storage.count, &ascii);
        window->storage.count += count;
        window->text.ascii &= ascii;
        feed->ended = count == 0;
    } while (!feed->ended &&
             goal - window->storage.count > current_tuning()->block_bytes / 64 + 4 &&
             !feed_would_block(feed));
}

#define KEEP(feed, vec, bytes, length)                                                             \
    do {                                                                                           \
        Region *own_ = region_enter((feed)->region);                                               \
        RESERVE(vec, length);                                                                      \
        region_enter(own_);                                                                        \
        memmove((vec).at, bytes, length);                                                          \
        (vec).count = (length);                                                                    \
    } while (0)

/* Reads until a line ends, and holds back what follows the last newline. */
static void read_lines(Feed *feed, Window *window) {
    const size_t begin = window->storage.count;
    store_bytes(window, feed->unfinished_line.at, feed->unfinished_line.count);
    const uint8_t *newline = NULL;
    do {
        const size_t before = window->storage.count;
        read_block(feed, window);
        newline = memrchr(window->storage.at + before, '\n', window->storage.count - before);
    } while (
        newline == NULL && !feed->ended &&
        (window->storage.count - begin > current_tuning()->block_bytes || !feed_would_block(feed)));
    const size_t whole = feed->ended       ? window->storage.count
                         : newline == NULL ? begin
                                           : (size_t)(newline - window->storage.at) + 1;
    KEEP(feed, feed->unfinished_line, window->storage.at + whole, window->storage.count - whole);
    window->storage.count = whole;
}

static void next_from_reader(Feed *feed, Window *window, bool afresh) {
    Region *outer = region_enter(window->region);
    if (afresh) {
        window->storage.count = window->marks.count = 0;
        window->text = (Text){
            .begin = feed->position - feed->tail.count,
            .letters_before = feed->letters - bytes_count_letters(feed->tail.at, feed->tail.count),
            .ascii = true};
        store_bytes(window, feed->tail.at, feed->tail.count);
    }
    const size_t before = window->storage.count;
    if (feed->lines)
        read_lines(feed, window);
    else
        read_block(feed, window);
    refresh(window);
    feed->letters = text_letters_before(&window->text, window->text.end);
    size_t tail = MAX(before, window->storage.count -
                                  MIN(window->storage.count, current_tuning()->warm_up_bytes));
    while (tail < window->storage.count && utf8_is_continuation(window->storage.at[tail]))
        tail++;
    if (!feed->lines)
        KEEP(feed, feed->tail, window->storage.at + tail, window->storage.count - tail);
    region_enter(outer);
}

void feed_next(Feed *feed, Window *window, bool afresh) {
    if (feed->input.text != NULL)
        next_in_memory(feed, window);
    else
        next_from_reader(feed, window, afresh);
    window->block_begin = feed->position;
    window->lines_before = feed->newlines;
    window->final = feed->ended;
    if (feed->lines)
        feed->newlines += bytes_count_newlines(text_at(&window->text, feed->position),
                                               (size_t)(window->text.end - feed->position));
    feed->position = window->text.end;
    task_reached(feed->position, "bytes");
}
