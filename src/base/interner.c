#include "base/interner.h"

#include <string.h>

static uint64_t mix(uint64_t hash, uint64_t word) {
    hash = (hash ^ word) * 0x9E3779B97F4A7C15U;
    return hash ^ hash >> 29;
}

uint32_t hash_bytes(const void *key, size_t size) {
    const unsigned char *bytes = key;
    uint64_t hash = size;
    uint64_t word = 0;
    for (; size >= sizeof word; size -= sizeof word, bytes += sizeof word) {
        memcpy(&word, bytes, sizeof word);
        hash = mix(hash, word);
    }
    for (word = 0; size > 0; size--)
        word = word << 8 | bytes[size - 1];
    return (uint32_t)(mix(mix(hash, word), 0) >> 32);
}

static uint32_t *find_slot(const Interner *table, const void *key, size_t size, uint32_t hash) {
    for (size_t i = hash;; i++) {
        uint32_t *slot = &table->slots[i & (table->slot_count - 1)];
        if (*slot == 0)
            return slot;
        const InternedKey *known = &table->keys.at[*slot - 1];
        if (known->hash == hash && known->size == size &&
            (size == 0 || memcmp(known->key, key, size) == 0))
            return slot;
    }
}

static void grow(Interner *table) {
    const size_t slot_count = MAX(table->slot_count * 2, 16);
    uint32_t *slots = NEW_ARRAY(uint32_t, slot_count);
    for (uint32_t id = 0; id < table->keys.count; id++) {
        size_t i = table->keys.at[id].hash;
        while (slots[i & (slot_count - 1)] != 0)
            i++;
        slots[i & (slot_count - 1)] = id + 1;
        if (id % 65536 == 65535)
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
    if (*slot == 0) {
        if (table->keys.count >= INT32_MAX / 2 || size > UINT32_MAX)
            fail_exhausted(FAULT_TOO_LARGE, "a table passed its limit of 2^30 entries", "");
        PUSH(table->keys, {duplicate(key, size, 1), (uint32_t)size, hash});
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
    return slot == 0 ? NO_ID : slot - 1;
}
