#include "session/definitions.h"

#include <string.h>

static size_t bucket_of(const char *name) {
    return hash_bytes(name, strlen(name)) % DEFINITION_BUCKETS;
}

const Definition *definition_find(const DefinitionTable *table, const char *name) {
    const Definition *definition = table->buckets[bucket_of(name)];
    while (definition != NULL && !text_equal(definition->name, name))
        definition = definition->next;
    return definition;
}

void definition_remove(DefinitionTable *table, const char *name) {
    Definition **link = &table->buckets[bucket_of(name)];
    while (*link != NULL && !text_equal((*link)->name, name))
        link = &(*link)->next;
    Definition *old = *link;
    if (old == NULL)
        return;
    *link = old->next;
    old->removed = ++table->clock;
    region_release(old->region);
}

void definition_publish(DefinitionTable *table, Definition *definition) {
    definition_remove(table, definition->name);
    Definition **bucket = &table->buckets[bucket_of(definition->name)];
    definition->born = ++table->clock;
    definition->next = *bucket;
    *bucket = definition;
    region_retain(definition->region);
}

void definitions_clear(DefinitionTable *table) {
    for (size_t i = 0; i < DEFINITION_BUCKETS; i++)
        while (table->buckets[i] != NULL)
            definition_remove(table, table->buckets[i]->name);
}

void definitions_mark_from_lesson(DefinitionTable *table, uint64_t after) {
    for (size_t i = 0; i < DEFINITION_BUCKETS; i++)
        for (Definition *definition = table->buckets[i]; definition != NULL;
             definition = definition->next)
            definition->from_lesson |= definition->born > after;
}

static int compare_ages(const void *left, const void *right, const void *data) {
    (void)data;
    return COMPARE((*(const Definition *const *)left)->born,
                   (*(const Definition *const *)right)->born);
}

Definitions definitions_all(const DefinitionTable *table) {
    Definitions all = {0};
    for (size_t i = 0; i < DEFINITION_BUCKETS; i++)
        for (const Definition *definition = table->buckets[i]; definition != NULL;
             definition = definition->next)
            PUSH(all, definition);
    sort(all.at, all.count, sizeof(Definition *), compare_ages, NULL);
    return all;
}

Names definition_names(const DefinitionTable *table) {
    const Definitions all = definitions_all(table);
    Names names = {0};
    EACH (definition, all)
        PUSH(names, (*definition)->name);
    return names;
}
