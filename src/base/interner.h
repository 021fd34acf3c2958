/* A hash table that numbers distinct keys 0, 1, 2, … in order of arrival. Keys are copied into the
 * current region, aligned for any integer, and never move. A zeroed table is empty.
 *
 * Most constructions use one as both their set of states and their work list: they intern the start
 * state, and then expand the ids from 0 up while interning each successor.
 *
 * Keys are compared as bytes, so a struct that serves as one must have no padding. */
#ifndef SPANLAB_BASE_INTERNER_H
#define SPANLAB_BASE_INTERNER_H

#include "base/vec.h"

#define NO_ID UINT32_MAX

typedef struct {
    const void *key;
    uint32_t size, hash;
} InternedKey;

typedef struct {
    VEC(InternedKey) keys;
    uint32_t *slots;   /* an id plus one, or 0 for an empty slot */
    size_t slot_count; /* 0 or a power of two */
} Interner;

/* The key's id. It is new if it equals the count of keys before the call. */
uint32_t intern(Interner *table, const void *key, size_t size);
/* Says whether the key is new. */
bool intern_new(Interner *table, const void *key, size_t size);
/* The key's id, or NO_ID. */
uint32_t interner_find(const Interner *table, const void *key, size_t size);
/* Fast and well spread, but no defence against keys that were chosen to collide. */
uint32_t hash_bytes(const void *key, size_t size);

static inline uint32_t interner_count(const Interner *table) {
    return (uint32_t)table->keys.count;
}

static inline const void *interner_key(const Interner *table, uint32_t id) {
    return table->keys.at[id].key;
}

/* For tables whose keys are arrays of ids. */
typedef struct {
    const uint32_t *at;
    size_t count;
} IdSlice;

static inline uint32_t intern_ids(Interner *table, const Ids *ids) {
    return intern(table, ids->at, ids->count * sizeof(uint32_t));
}

static inline IdSlice interner_ids(const Interner *table, uint32_t id) {
    return (IdSlice){table->keys.at[id].key, table->keys.at[id].size / sizeof(uint32_t)};
}

#endif
