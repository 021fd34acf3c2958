/* The names that `let` has given to spanners. */
#ifndef SPANLAB_SESSION_DEFINITIONS_H
#define SPANLAB_SESSION_DEFINITIONS_H

#include "convert/spanner.h"

typedef struct Definition Definition;
typedef VEC(const Definition *) Definitions;

/* A part of an expression that stands for something outside its text. */
typedef struct {
    const Node *node;             /* a name, a call that read a file, or a regex with macros */
    const Definition *definition; /* of the name; otherwise NULL */
    const Spanner *value;         /* of the call; otherwise NULL */
} Reference;

/* How an expression came by its value. */
typedef struct {
    VEC(Reference) references; /* in no particular order; they do not overlap */
    /* The first construction that it took, here or in a definition that it names, as in "det(…)";
     * NULL if all of it was written by hand. */
    const char *construction;
} Provenance;

/* What `let` has learnt in its search for mistakes, so that later ones need not repeat it. */
typedef enum {
    NOT_KNOWN_SOUND,
    FOUND_SOUND,   /* it gave no warning, and neither would a union of such */
    PLAINLY_SOUND, /* see growing.h */
} Soundness;

/* It lives in the region of the command that made it, which keeps those that it uses alive. */
struct Definition {
    Region *region;
    const char *name;
    const char *text;     /* of its expression, with the grok macros it took; NULL if it imported */
    const char *alphabet; /* the setting as it was then, on which the meaning of `text` depends */
    const Spanner *spanner;
    Definitions uses;
    Range written; /* its expression, whatever that read */
    Provenance provenance;
    Soundness soundness;
    bool from_lesson;       /* and so not the user's own work */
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
/* Sets `from_lesson` on those that were made after this time on the table's clock. */
void definitions_mark_from_lesson(DefinitionTable *table, uint64_t after);

/* Both give the oldest first. */
Definitions definitions_all(const DefinitionTable *table);
Names definition_names(const DefinitionTable *table);

#endif
