/* A document in blocks, from memory or from a reader, and the windows that hold them. */
#ifndef SPANLAB_ENGINE_FEED_H
#define SPANLAB_ENGINE_FEED_H

#include "text/reader.h"

/* Exactly one of `text` and `reader` is set. */
typedef struct {
    const Text *text;
    Reader *reader;
    /* Called before waiting for the reader's writer, to pass on what has been found. */
    void (*before_waiting)(void *context);
    void *context;
} Input;

typedef struct {
    Text text; /* ends with the latest block */
    Pos block_begin;
    uint64_t lines_before; /* the latest block */
    bool final;            /* no block follows */
    Region *region;        /* of the next two; it counts as a document */
    VEC(uint8_t) storage;
    Marks marks;
} Window;

typedef struct {
    Input input;
    bool lines; /* blocks end with whole lines */
    Region *region;
    Pos position;
    uint64_t letters, newlines;
    VEC(uint8_t) unfinished_line;
    VEC(uint8_t) tail; /* the last bytes given, for a window that starts afresh */
    bool ended;
} Feed;

Window window_new(void);
/* Forgets the text before a position. */
void window_drop(Window *window, Pos position);
/* Adds the latest block of another window, which follows this one's text. */
void window_append(Window *window, const Window *other, const Feed *feed);

Feed feed_new(Input input, bool lines);
bool feed_would_block(const Feed *feed);
/* Adds the next block, which may be empty, to a window that ends where the feed stands. With
 * `afresh` the window is emptied first, but for some text before the block to warm up on. */
void feed_next(Feed *feed, Window *window, bool afresh);

#endif
