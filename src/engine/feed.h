/* A document in blocks, from memory or from a reader. A block is whole letters, or whole lines if
 * that is asked for, and may be empty.
 *
 * A feed never keeps text back while it waits for a slow writer. It first gives all that has
 * arrived, in a block that `pauses`, and only the call after such a block can wait. */
#ifndef SPANLAB_ENGINE_FEED_H
#define SPANLAB_ENGINE_FEED_H

#include "engine/window.h"
#include "text/reader.h"

/* Exactly one of `text` and `reader` is set. */
typedef struct {
    const Text *text;
    Reader *reader;
    /* Called before waiting for the reader's writer, to pass on what has been found; or NULL. */
    void (*before_waiting)(void *data);
    void *data; /* its argument */
} Input;

/* All of the input, in the current region but outside the budget. */
const Text *input_whole_text(Input input);
/* In bytes and roughly, or 0 if that is not known. */
uint64_t input_size_hint(Input input);

typedef VEC(uint8_t) HeldBytes;

typedef struct {
    Input input;
    bool lines;
    Pos position;               /* the end of the latest block */
    uint64_t letters, newlines; /* before that position */
    uint64_t fetched_blocks;    /* those whose bytes feed_fetch() had brought */
    bool paused, ended;         /* as the latest block said */
    Region *region;             /* of the next two */
    HeldBytes unfinished_line;  /* what was read after the latest block's last newline */
    HeldBytes tail;             /* the end of the latest block, for a guess to warm up on */
} Feed;

/* It lives as long as the current region. */
Feed feed_new(Input input, bool lines);
/* Adds the next block to a window that ends where the feed stands. This may wait for a writer. */
void feed_next(Feed *feed, Window *window);
/* Whether feed_next_ahead() is likely to find a block. */
bool feed_can_run_ahead(const Feed *feed);
/* Puts the next block in place of all that a window holds, with some of the text before it unless
 * blocks are lines. This never waits. `fetched` is what feed_fetch() gave for it, or zeroed. */
void feed_next_ahead(Feed *feed, Window *window, Fetched fetched);

/* Where in its file the next block begins, or NO_OFFSET if blocks cannot be fetched ahead. */
uint64_t feed_offset(const Feed *feed);
/* Copies into a window, whose text is lost, what is likely to be the block that comes so many after
 * the one at `offset`. Another thread may be using the feed meanwhile. */
Fetched feed_fetch(const Feed *feed, Window *window, uint64_t offset, uint64_t blocks_later);

#endif
