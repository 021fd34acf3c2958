/* Files and descriptors. Every failure names the path and the cause. */
#ifndef SPANLAB_BASE_FILE_H
#define SPANLAB_BASE_FILE_H

#include "base/buffer.h"

/* Expands a leading `~` or `~user`. */
const char *path_expand(const char *path);
/* What follows the last dot of the file's name, or "". */
const char *path_extension(const char *path);
/* All before the last slash, or ".". */
const char *path_directory(const char *path);
/* Makes the directory and those above it; false if that is not possible. */
bool make_directories(const char *path);

/* A slot for a descriptor, at first -1, that is closed with the current region. */
int *descriptor_slot(void);
void descriptor_close(int *slot);

/* Opens for reading until the current region goes. */
int file_open(const char *path);
/* Reads what has arrived, at least one byte unless the input has ended. */
size_t file_read(int fd, const char *name, void *bytes, size_t capacity);
bool file_would_block(int fd);
void file_write(int fd, const char *name, const void *bytes, size_t count);

/* A file being written. A regular file is replaced at once by draft_commit(), and stays as it was
 * if the current region goes first. Anything else, such as a device or a pipe, is written to. */
typedef struct Draft Draft;
Draft *draft_open(const char *path);
int draft_descriptor(const Draft *draft);
void draft_commit(Draft *draft);
void file_replace(const char *path, const void *bytes, size_t count);

/* Fails if the context forbids the use of paths and of other programs. */
void files_require_permission(const char *path);

#endif
