/* The pages of `help` that are not about one command, function or setting. */
#ifndef SPANLAB_INTERPRETER_TOPICS_H
#define SPANLAB_INTERPRETER_TOPICS_H

#include <stddef.h>

typedef struct {
    const char *name;
    enum { LISTS_NOTHING, LISTS_COMMANDS, LISTS_FUNCTIONS, LISTS_SETTINGS } lists; /* first */
    const char *text;    /* whole lines, which are shown as they are */
    const char *example; /* commands that run in a fresh session, or NULL */
} Topic;

extern const Topic topics_table[];
extern const size_t topics_count;

/* NULL if there is none of this name. */
const Topic *topic_find(const char *name);

#endif
