/* Where the commands that are running come from. */
#ifndef SPANLAB_SESSION_RUNNING_SCRIPT_H
#define SPANLAB_SESSION_RUNNING_SCRIPT_H

#include <stdbool.h>
#include <sys/types.h>

typedef struct RunningScript {
    const char *name; /* in messages; NULL at the prompt, where an error does not stop the rest */
    const char *path; /* of its file, or NULL */
    dev_t device;     /* these two identify the file */
    ino_t inode;
    bool is_saved_session;             /* `save` wrote it */
    const struct RunningScript *outer; /* whose command has started it, or NULL */
} RunningScript;

#endif
