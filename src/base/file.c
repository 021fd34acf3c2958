#include "base/file.h"

#include "base/portable.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pwd.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#ifndef PIPE_BUF
#define PIPE_BUF _POSIX_PIPE_BUF
#endif

void files_require_permission(const char *path) {
    if (context_current()->files_forbidden)
        fail("cannot use %s: file access is off", path);
}

/* The home of the user with this name, or of the current one for ""; NULL if there is none. */
static const char *home_of(const char *name) {
    const char *own_home = getenv("HOME");
    if (*name == '\0' && own_home != NULL)
        return own_home;
    for (size_t size = 1024;; size *= 2) {
        char *strings = NEW_ARRAY(char, size);
        struct passwd entry;
        struct passwd *found = NULL;
        const int error = *name == '\0' ? getpwuid_r(getuid(), &entry, strings, size, &found)
                                        : getpwnam_r(name, &entry, strings, size, &found);
        if (error != ERANGE)
            return found != NULL ? found->pw_dir : NULL;
    }
}

const char *path_expand(const char *path) {
    if (path[0] != '~')
        return path;
    const size_t length = strcspn(path, "/");
    const char *home = home_of(text_copy(path + 1, length - 1));
    return home == NULL ? path : textf("%s%s", home, path + length);
}

const char *path_name(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? path : slash + 1;
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path_name(path), '.');
    return dot == NULL ? "" : dot + 1;
}

const char *path_directory(const char *path) {
    const char *slash = strrchr(path, '/');
    if (slash == NULL)
        return ".";
    return slash == path ? "/" : text_copy(path, (size_t)(slash - path));
}

/* Another process may make it at the same moment, which is as good. */
static bool make_directory(const char *path) {
    return mkdir(path, 0700) == 0 || errno == EEXIST;
}

bool make_directories(const char *path) {
    if (context_current()->files_forbidden)
        return false;
    if (make_directory(path))
        return true;
    const bool lacks_parent = errno == ENOENT && strchr(path, '/') != NULL;
    return lacks_parent && make_directories(path_directory(path)) && make_directory(path);
}

void descriptor_close(int *slot) {
    if (*slot >= 0)
        close(*slot);
    *slot = -1;
}

static void close_slot(void *slot) {
    descriptor_close(slot);
}

int *descriptor_slot(void) {
    int *slot = NEW(int);
    *slot = -1;
    region_defer(close_slot, slot);
    return slot;
}

/* If standard error is closed, the next file to be opened gets its number, and with that whatever
 * anybody in the process means for standard error. */
bool descriptor_keep(int *slot, int fd) {
    *slot = fd;
    if (fd >= 0 && fd <= STDERR_FILENO) {
        *slot = fcntl(fd, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
        close(fd);
    }
    return *slot >= 0;
}

int file_open(const char *path) {
    files_require_permission(path);
    int *fd = descriptor_slot();
    /* Without O_NONBLOCK, opening a named pipe would wait beyond the reach of the time limit. */
    if (!descriptor_keep(fd, open(path, O_RDONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)))
        fail("cannot read %s: %s", path, strerror(errno));
    return *fd;
}

static bool is_worth_retrying(int error) {
    return error == EINTR || error == EAGAIN;
}

size_t file_read(int fd, const char *name, void *bytes, size_t capacity) {
    for (;;) {
        task_wait(fd, POLLIN);
        const ssize_t count = read(fd, bytes, capacity);
        if (count >= 0)
            return (size_t)count;
        if (!is_worth_retrying(errno))
            fail("cannot read %s: %s", name, strerror(errno));
    }
}

bool file_would_block(int fd) {
    struct pollfd request = {.fd = fd, .events = POLLIN};
    return poll(&request, 1, 0) == 0;
}

void fail_to_write(const char *name) {
    const FaultKind kind = errno == EPIPE ? FAULT_CLOSED_PIPE : FAULT_OUTPUT;
    fail_as(kind, "cannot write %s: %s", name, strerror(errno));
}

/* Whether writing depends on a reader, as for a pipe or a terminal but not a file or /dev/null. */
static bool has_reader(int fd) {
    struct stat status;
    if (fstat(fd, &status) != 0 || S_ISREG(status.st_mode))
        return false;
    return !S_ISCHR(status.st_mode) || isatty(fd);
}

/* As write(), but it waits for room first and then does not block. A command that has been
 * interrupted may still write its message, so the task is polled only if there is no room. */
static ssize_t write_to_reader(int fd, const char *bytes, size_t count) {
    struct pollfd request = {.fd = fd, .events = POLLOUT};
    if (poll(&request, 1, 0) <= 0)
        task_wait(fd, POLLOUT);
    /* POSIX promises room for PIPE_BUF bytes, but so many small writes take twice the time. */
    const size_t written = count > PIPE_BUF ? write_what_fits(fd, bytes, count) : 0;
    return written > 0 ? (ssize_t)written : write(fd, bytes, MIN(count, PIPE_BUF));
}

void file_write(int fd, const char *name, const void *bytes, size_t count) {
    enum { USUAL_PIPE_BYTES = 64 * 1024 };
    /* No write may block, or a stalled reader would shut out Ctrl-C and the time limit. */
    const bool may_block = count > 0 && has_reader(fd);
    /* If it all fits, the search goes on while the reader reads. */
    if (may_block && count >= USUAL_PIPE_BYTES)
        prefer_wide_pipe(fd);
    const char *rest = bytes;
    while (count > 0) {
        const ssize_t written =
            may_block ? write_to_reader(fd, rest, count) : write(fd, rest, count);
        if (written >= 0) {
            rest += written;
            count -= (size_t)written;
        } else if (!is_worth_retrying(errno)) {
            fail_to_write(name);
        }
    }
}
