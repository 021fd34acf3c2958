/* The names that `let` has given to spanners. */
#ifndef SPANLAB_SESSION_DEFINITIONS_H
#define SPANLAB_SESSION_DEFINITIONS_H

#include "convert/spanner.h"

typedef struct Definition Definition;
typedef VEC(const Definition *) Definitions;

/* It lives in the region of the command that made it, which keeps those that it uses alive. */
struct Definition {
    Region *region;
    const char *name;
    const char *text; /* of its expression, with the grok macros it took; NULL if it imported */
    const Spanner *spanner;
    Definitions uses;
    uint64_t born, removed; /* on the table's clock; `removed` is 0 while it stands */
    Definition *next;       /* in its bucket */
};

enum { DEFINITION_BUCKETS = 1024 };

/* A hash table that never allocates, so that changing it cannot fail. A zeroed one is empty. */
typedef struct {
    Definition *buckets[DEFINITION_BUCKETS];
    uint64_t clock; /* counts the changes, so that `save` can repeat them in order */
} DefinitionTable;

/* NULL if the name is not defined. */
const Definition *definition_find(const DefinitionTable *table, const char *name);
/* Replaces any definition of the same name, and retains the new one's region. */
void definition_publish(DefinitionTable *table, Definition *definition);
void definition_remove(DefinitionTable *table, const char *name);
void definitions_clear(DefinitionTable *table);

/* Both give the oldest first. */
Definitions definitions_all(const DefinitionTable *table);
Names definition_names(const DefinitionTable *table);

#endif
