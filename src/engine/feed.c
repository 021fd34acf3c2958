#include "engine/feed.h"

#include "base/portable.h"
#include "text/bytes.h"

#include <string.h>

enum { LONGEST_LETTER = 4 };

const Text *input_whole_text(Input input) {
    if (input.text != NULL)
        return input.text;
    Region *outer = region_enter(region_for_document());
    const Text *text = reader_read_all(input.reader);
    region_enter(outer);
    return text;
}

uint64_t input_size_hint(Input input) {
    return input.text != NULL ? input.text->end : reader_size_hint(input.reader);
}

Feed feed_new(Input input, bool lines) {
    return (Feed){.input = input, .lines = lines, .paused = true, .region = region_for_document()};
}

/* Blocks start at a quarter of their size, so that the first results come at once. */
static size_t block_size(const Feed *feed) {
    const size_t full = current_tuning()->block_bytes;
    return (size_t)MIN(full, MAX(feed->position, full / 4));
}

/* A whole block, with what usually stays of the one before. A window of a long file gets that at
 * once, since growing would copy it and touch new pages each time. */
static size_t usual_room(void) {
    return current_tuning()->block_bytes + 2 * current_tuning()->warm_up_bytes;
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
    feed->paused = false;
    feed->ended = end == text->end;
}

/* Stores what has arrived, up to about the size of a block. */
static void read_arrived(Feed *feed, Window *window) {
    /* So a direct read takes exactly a block's bytes from the file, as feed_fetch() expects. */
    const size_t held = MIN(reader_next_read(feed->input.reader).held, LONGEST_LETTER);
    const size_t room = MAX(block_size(feed), LONGEST_LETTER) + held;
    const size_t goal = window->storage.count + room;
    const size_t not_worth_a_call = current_tuning()->block_bytes / 64 + LONGEST_LETTER;
    window_reserve(window, room);
    size_t count;
    do {
        bool ascii;
        count = reader_read_arrived(feed->input.reader, window->storage.at + window->storage.count,
                                    goal - window->storage.count, &ascii);
        window->storage.count += count;
        window->text.ascii = window->text.ascii && ascii;
    } while (count > 0 && goal - window->storage.count > not_worth_a_call);
    feed->ended = count == 0 && reader_has_ended(feed->input.reader);
    feed->paused = count == 0 && !feed->ended;
}

static void await_writer(Feed *feed) {
    if (feed->input.before_waiting != NULL)
        feed->input.before_waiting(feed->input.data);
    reader_wait(feed->input.reader);
}

static void read_letters(Feed *feed, Window *window, bool may_wait) {
    const size_t begin = window->storage.count;
    read_arrived(feed, window);
    while (may_wait && feed->paused && window->storage.count == begin) {
        await_writer(feed);
        read_arrived(feed, window);
    }
}

/* Copies the window's storage from `first` on. */
static void hold(Feed *feed, HeldBytes *held, const Window *window, size_t first) {
    const size_t count = window->storage.count - first;
    Region *outer = region_enter(feed->region);
    RESERVE(*held, count);
    region_enter(outer);
    memcpy(held->at, window->storage.at + first, count);
    held->count = count;
}

/* Reads until a line ends, and holds back what follows the last newline. */
static void read_lines(Feed *feed, Window *window, bool may_wait) {
    size_t block_end = window->storage.count;
    window_store(window, feed->unfinished_line.at, feed->unfinished_line.count);
    for (;;) {
        const size_t searched = window->storage.count;
        read_letters(feed, window, may_wait);
        const uint8_t *newline =
            portable_memrchr(window->storage.at + searched, '\n', window->storage.count - searched);
        if (feed->ended)
            block_end = window->storage.count;
        else if (newline != NULL)
            block_end = (size_t)(newline - window->storage.at) + 1;
        if (feed->ended || newline != NULL || (feed->paused && !may_wait))
            break;
    }
    hold(feed, &feed->unfinished_line, window, block_end);
    window->storage.count = block_end;
}

static void hold_tail(Feed *feed, const Window *window, size_t block_size) {
    size_t first = window->storage.count - MIN(block_size, current_tuning()->warm_up_bytes);
    while (first < window->storage.count && utf8_is_continuation(window->storage.at[first]))
        first++;
    hold(feed, &feed->tail, window, first);
}

static void next_from_reader(Feed *feed, Window *window, bool may_wait) {
    const size_t begin = window->storage.count;
    if (feed->lines) {
        read_lines(feed, window, may_wait);
    } else {
        read_letters(feed, window, may_wait);
        hold_tail(feed, window, window->storage.count - begin);
    }
    window_refresh(window);
    feed->letters = text_letters_before(&window->text, window->text.end);
}

static void finish_block(Feed *feed, Window *window) {
    window->block_begin = feed->position;
    window->lines_before = feed->newlines;
    window->final = feed->ended;
    window->pauses = feed->paused;
    if (feed->lines)
        feed->newlines += bytes_count_newlines(text_at(&window->text, feed->position),
                                               (size_t)(window->text.end - feed->position));
    feed->position = window->text.end;
    task_reached(feed->position, "bytes");
}

void feed_next(Feed *feed, Window *window) {
    INVARIANT(!feed->ended && window->text.end == feed->position);
    if (feed->position == 0 && feed->input.reader != NULL &&
        input_size_hint(feed->input) > usual_room())
        window_reserve(window, usual_room());
    if (feed->input.text != NULL)
        next_in_memory(feed, window);
    else
        next_from_reader(feed, window, feed->paused);
    finish_block(feed, window);
}

/* A line that is longer than a block would be copied to and fro at every try. */
bool feed_can_run_ahead(const Feed *feed) {
    if (!feed->paused)
        return true;
    return feed->unfinished_line.count <= current_tuning()->block_bytes &&
           !reader_would_block(feed->input.reader);
}

uint64_t feed_offset(const Feed *feed) {
    if (feed->input.reader == NULL || feed->ended ||
        block_size(feed) < current_tuning()->block_bytes)
        return NO_OFFSET;
    return reader_next_read(feed->input.reader).offset;
}

/* The block goes some way into the storage, so that what the feed holds back fits before it. Its
 * place is aligned, since some processors copy slowly between places that are nearly so. */
Fetched feed_fetch(const Feed *feed, Window *window, uint64_t offset, uint64_t blocks_later) {
    enum { ALIGNMENT = 64 };
    const size_t size = MAX(current_tuning()->block_bytes, LONGEST_LETTER);
    const size_t headroom = current_tuning()->warm_up_bytes + LONGEST_LETTER + ALIGNMENT;
    window_move(window, 0, 0, 0);
    uint8_t *place = window_reserve(window, MAX(headroom + size, usual_room())) + headroom;
    place -= (uintptr_t)place % ALIGNMENT;
    return intake_fetch(reader_intake(feed->input.reader), offset + blocks_later * size, place,
                        size);
}

/* Where in the storage the text must begin for the reader to come to the fetched bytes. */
static size_t room_before(const Feed *feed, const Window *window, Fetched fetched) {
    if (fetched.count == 0)
        return 0;
    const size_t held =
        feed->tail.count + feed->unfinished_line.count + reader_next_read(feed->input.reader).held;
    const size_t place = (size_t)(fetched.bytes - window->storage.at);
    return place - MIN(place, held);
}

void feed_next_ahead(Feed *feed, Window *window, Fetched fetched) {
    INVARIANT(!feed->ended);
    if (feed->input.text != NULL) {
        next_in_memory(feed, window);
    } else {
        const HeldBytes *tail = &feed->tail;
        window_move(window, feed->position - tail->count,
                    feed->letters - bytes_count_letters(tail->at, tail->count),
                    room_before(feed, window, fetched));
        window_store(window, tail->at, tail->count);
        Intake *intake = reader_intake(feed->input.reader);
        intake_offer(intake, fetched);
        next_from_reader(feed, window, false);
        if (intake_end_offer(intake))
            feed->fetched_blocks++;
    }
    finish_block(feed, window);
}
