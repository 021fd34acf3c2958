/* Open addressing with linear probing. The keys stand in one array in order of arrival, so a key's
 * id is its index there, and a slot holds only that id. At most half of the slots are in use, which
 * keeps searches short and makes sure that each of them ends. */
#include "base/interner.h"

#include <string.h>

enum {
    EMPTY_SLOT = 0,
    FIRST_SLOT_COUNT = 16,
    MOST_KEYS = (1 << 30) - 1, /* so that the slots can be told apart by 32 bits of hash */
    KEYS_BETWEEN_POLLS = 1 << 16,
};

/* The factor is 2^64 divided by the golden ratio. Multiplying carries each bit upwards only, and
 * the shift brings the well-mixed upper bits down again. */
static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ (hash >> 29);
}

uint32_t hash_bytes(const void *key, size_t size) {
    const unsigned char *bytes = key;
    uint64_t hash = size;
    for (; size >= sizeof(uint64_t); size -= sizeof(uint64_t), bytes += sizeof(uint64_t)) {
        uint64_t word;
        memcpy(&word, bytes, sizeof word);
        hash = mix(hash, word);
    }
    uint64_t rest = 0;
    for (; size > 0; size--)
        rest = rest << 8 | bytes[size - 1];
    return (uint32_t)(mix(mix(hash, rest), 0) >> 32);
}

static bool is_key(const InternedKey *known, const void *key, size_t size, uint32_t hash) {
    if (known->hash != hash || known->size != size)
        return false;
    return size == 0 || memcmp(known->key, key, size) == 0;
}

/* The slot that holds the key, or else the empty one where it belongs. */
static uint32_t *find_slot(const Interner *table, const void *key, size_t size, uint32_t hash) {
    for (size_t i = hash;; i++) {
        uint32_t *slot = &table->slots[i & (table->slot_count - 1)];
        if (*slot == EMPTY_SLOT || is_key(&table->keys.at[*slot - 1], key, size, hash))
            return slot;
    }
}

/* The table changes only at the end, so it stays whole if this fails. */
static void grow(Interner *table) {
    const size_t slot_count = MAX(table->slot_count * 2, FIRST_SLOT_COUNT);
    const size_t mask = slot_count - 1;
    uint32_t *slots = NEW_ARRAY(uint32_t, slot_count);
    for (uint32_t id = 0; id < table->keys.count; id++) {
        size_t i = table->keys.at[id].hash & mask;
        while (slots[i] != EMPTY_SLOT)
            i = (i + 1) & mask;
        slots[i] = id + 1;
        if ((id + 1) % KEYS_BETWEEN_POLLS == 0)
            task_poll();
    }
    table->slots = slots;
    table->slot_count = slot_count;
}

uint32_t intern(Interner *table, const void *key, size_t size) {
    if (table->keys.count * 2 >= table->slot_count)
        grow(table);
    const uint32_t hash = hash_bytes(key, size);
    uint32_t *slot = find_slot(table, key, size, hash);
    if (*slot == EMPTY_SLOT) {
        if (table->keys.count >= MOST_KEYS || size > UINT32_MAX)
            fail_exhausted(FAULT_TOO_LARGE, "a table passed its limit of 2^30 entries", "");
        PUSH(table->keys, {.key = duplicate(key, size, 1), .size = (uint32_t)size, .hash = hash});
        *slot = interner_count(table);
    }
    return *slot - 1;
}

bool intern_new(Interner *table, const void *key, size_t size) {
    const uint32_t before = interner_count(table);
    return intern(table, key, size) == before;
}

uint32_t interner_find(const Interner *table, const void *key, size_t size) {
    if (table->slot_count == 0)
        return NO_ID;
    const uint32_t slot = *find_slot(table, key, size, hash_bytes(key, size));
    return slot == EMPTY_SLOT ? NO_ID : slot - 1;
}
