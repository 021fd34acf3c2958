/* The part of a document that a search has in view: the latest block, and whatever it still needs
 * of the text before. Positions are always those of the whole document. */
#ifndef SPANLAB_ENGINE_WINDOW_H
#define SPANLAB_ENGINE_WINDOW_H

#include "text/text.h"

typedef struct {
    Text text; /* ends with the latest block */
    Pos block_begin;
    uint64_t lines_before; /* the newlines before that block, if the document is taken by lines */
    bool final;            /* no block follows */
    bool pauses;           /* the next block has not been written yet, and may be long in coming */

    /* A document in memory is only pointed at. The text of any other is copied here. */
    Region *region; /* of the next three; it counts as a document, so it is outside the budget */
    VEC(uint8_t) storage;
    size_t unused; /* bytes at the start of the storage, before the text */
    Marks marks;
} Window;

/* An empty window at position 0, which lives as long as the current region. */
Window window_new(void);
/* Empties the window, and moves it to a position that has so many letters before it. Its text will
 * begin after the `unused` bytes of a storage that has room for those. */
void window_move(Window *window, Pos position, uint64_t letters_before, size_t unused);
/* Makes room for so many bytes after the storage's last, and returns the place for them. */
uint8_t *window_reserve(Window *window, size_t count);
/* Appends whole letters to the storage. */
void window_store(Window *window, const uint8_t *bytes, size_t count);
/* Brings `text` up to date with a storage that has grown. */
void window_refresh(Window *window);
/* Forgets the text before a position, which is between two letters. */
void window_drop(Window *window, Pos position);
/* Adds the latest block of another window, which begins where this one's text ends. */
void window_append(Window *window, const Window *other);
/* Where a guess begins to read: some way before the latest block, and between two letters. */
Pos window_warm_up_start(const Window *window);

#endif
