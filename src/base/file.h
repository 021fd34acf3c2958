/* Paths, descriptors and files. Every failure names the path and the cause. A descriptor belongs to
 * a region, is closed on exec, and is never 0, 1 or 2, even if the program has closed those. */
#ifndef SPANLAB_BASE_FILE_H
#define SPANLAB_BASE_FILE_H

#include "base/buffer.h"

/* Expands a leading `~` or `~user` as a shell does, and leaves it if there is no such home. */
const char *path_expand(const char *path);
/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);
/* All before the last slash, or "/" or ".". */
const char *path_directory(const char *path);
/* All after the last slash. */
const char *path_name(const char *path);
/* Makes the directory and those above it, for this user alone; false if that is not possible. */
bool make_directories(const char *path);

/* A slot for a descriptor, at first -1, that is closed with the current region. Make the slot
 * before opening the descriptor, since making it can fail. */
int *descriptor_slot(void);
/* Puts the result of open() or its like into an empty slot, moving it off the standard streams'
 * numbers. False, with errno set, if there is no descriptor. */
bool descriptor_keep(int *slot, int fd);
/* Closes the descriptor early, if there is one. */
void descriptor_close(int *slot);

/* Opens for reading until the current region goes. */
int file_open(const char *path);
/* Reads what has arrived, at least one byte unless the input has ended. Ctrl-C and the time limit
 * end the wait. `name` is for messages. */
size_t file_read(int fd, const char *name, void *bytes, size_t capacity);
/* Whether file_read() would have to wait. */
bool file_would_block(int fd);
/* Writes all the bytes, or fails with FAULT_OUTPUT or FAULT_CLOSED_PIPE. */
void file_write(int fd, const char *name, const void *bytes, size_t count);
/* Fails as file_write() does, for the cause in errno. */
_Noreturn void fail_to_write(const char *name);

/* A file being written (draft.c). A regular file gets its new content from draft_commit(), synced
 * to the disk, and keeps its owner, group, permissions and links. If the current region goes first,
 * it stays as it was. Anything else, such as a device, a pipe or /dev/fd/3, is written to at once.
 */
typedef struct Draft Draft;
Draft *draft_open(const char *path);
int draft_descriptor(const Draft *draft);
void draft_commit(Draft *draft);
/* All three steps, for content that is at hand. */
void file_replace(const char *path, const void *bytes, size_t count);

/* Fails if the context forbids the use of paths and of other programs. */
void files_require_permission(const char *path);

#endif
