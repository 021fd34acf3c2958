#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

void files_require_permission(const char *path) {
    if (context_current()->files_forbidden)
        fail("cannot use %s: file access is off", path);
}

const char *path_expand(const char *path) {
    if (path[0] != '~')
        return path;
    const size_t length = strcspn(path, "/");
    const char *home = length == 1 ? getenv("HOME") : NULL;
    if (home == NULL) {
        const struct passwd *user =
            length == 1 ? getpwuid(getuid()) : getpwnam(text_copy(path + 1, length - 1));
        home = user != NULL ? user->pw_dir : NULL;
    }
    return home == NULL ? path : textf("%s%s", home, path + length);
}

const char *path_extension(const char *path) {
    const char *dot = strrchr(path, '.');
    return dot == NULL || strchr(dot, '/') != NULL ? "" : dot + 1;
}

const char *path_directory(const char *path) {
    const char *slash = strrchr(path, '/');
    return slash == NULL ? "." : text_copy(path, MAX((size_t)(slash - path), 1));
}

bool make_directories(const char *path) {
    if (context_current()->files_forbidden)
        return false;
    if (mkdir(path, 0700) == 0 || errno == EEXIST)
        return true;
    return errno == ENOENT && strchr(path, '/') != NULL && make_directories(path_directory(path)) &&
           mkdir(path, 0700) == 0;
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

int file_open(const char *path) {
    files_require_permission(path);
    int *fd = descriptor_slot();
    /* Without O_NONBLOCK, opening a named pipe would wait beyond the reach of the time limit. */
    *fd = open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
    if (*fd < 0)
        fail("cannot read %s: %s", path, strerror(errno));
    return *fd;
}

size_t file_read(int fd, const char *name, void *bytes, size_t capacity) {
    for (;;) {
        task_wait(fd, POLLIN);
        const ssize_t count = read(fd, bytes, capacity);
        if (count >= 0)
            return (size_t)count;
        if (errno != EINTR && errno != EAGAIN)
            fail("cannot read %s: %s", name, strerror(errno));
    }
}

bool file_would_block(int fd) {
    struct pollfd request = {.fd = fd, .events = POLLIN};
    return poll(&request, 1, 0) == 0;
}

static _Noreturn void fail_to_write(const char *name) {
    fail_as(errno == EPIPE ? FAULT_CLOSED_PIPE : FAULT_OUTPUT, "cannot write %s: %s", name,
            strerror(errno));
}

void file_write(int fd, const char *name, const void *bytes, size_t count) {
    /* Write only what cannot block, so that a stalled reader does not shut out Ctrl-C. */
    struct stat status;
    const bool may_block = count > 0 && fstat(fd, &status) == 0 && !S_ISREG(status.st_mode) &&
                           (!S_ISCHR(status.st_mode) || isatty(fd));
    for (const char *rest = bytes; count > 0;) {
        struct pollfd request = {.fd = fd, .events = POLLOUT};
        if (may_block && poll(&request, 1, 0) <= 0)
            task_wait(fd, POLLOUT);
        const ssize_t written = write(fd, rest, may_block ? MIN(count, PIPE_BUF) : count);
        if (written < 0 && errno != EINTR && errno != EAGAIN)
            fail_to_write(name);
        rest += MAX(written, 0);
        count -= (size_t)MAX(written, 0);
    }
}

struct Draft {
    const char *name, *target;
    char *temporary; /* NULL unless such a file exists */
    int *fd;
};

static void discard_draft(void *context) {
    const Draft *draft = context;
    if (draft->temporary != NULL)
        unlink(draft->temporary);
}

/* The file that a chain of symbolic links ends in, whether or not it exists. */
static const char *follow_links(const char *path) {
    for (int hops = 0; hops < 40; hops++) {
        char target[PATH_MAX];
        const ssize_t length = readlink(path, target, sizeof target - 1);
        if (length < 0)
            return path;
        target[length] = '\0';
        path =
            target[0] == '/' ? textf("%s", target) : textf("%s/%s", path_directory(path), target);
    }
    errno = ELOOP;
    fail_to_write(path);
}

/* Replacing the file behind our own output, as in `> "/dev/stdout"`, would lose that output. */
static int own_stream(const struct stat *file) {
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        struct stat stream;
        if (fstat(fd, &stream) == 0 && stream.st_dev == file->st_dev &&
            stream.st_ino == file->st_ino)
            return fd;
    }
    return -1;
}

static void open_in_place(const Draft *draft, const struct stat *file) {
    const int stream = own_stream(file);
    for (;;) {
        *draft->fd = stream >= 0 ? fcntl(stream, F_DUPFD_CLOEXEC, 0)
                                 : open(draft->name, O_WRONLY | O_CLOEXEC | O_NONBLOCK);
        if (*draft->fd >= 0)
            return;
        if (errno != ENXIO || !S_ISFIFO(file->st_mode))
            fail_to_write(draft->name);
        poll(NULL, 0, 20); /* a named pipe that has no reader yet */
        task_poll();
    }
}

Draft *draft_open(const char *path) {
    files_require_permission(path);
    Draft *draft = NEW(Draft);
    *draft = (Draft){.name = path, .fd = descriptor_slot()};
    region_defer(discard_draft, draft);
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (exists && (!S_ISREG(old.st_mode) || own_stream(&old) >= 0)) {
        open_in_place(draft, &old);
        return draft;
    }
    if (exists && access(path, W_OK) != 0)
        fail_to_write(path);
    draft->target = follow_links(path);
    char *temporary = textf("%s/.spanlab-XXXXXX", path_directory(draft->target));
    *draft->fd = mkstemp(temporary);
    if (*draft->fd < 0)
        fail_to_write(path);
    draft->temporary = temporary;
    fcntl(*draft->fd, F_SETFD, FD_CLOEXEC);
    const mode_t mask = umask(0);
    umask(mask);
    fchmod(*draft->fd, exists ? old.st_mode & 0777 : 0666 & ~mask);
    return draft;
}

int draft_descriptor(const Draft *draft) {
    return *draft->fd;
}

void draft_commit(Draft *draft) {
    const int fd = *draft->fd;
    *draft->fd = -1;
    if (close(fd) != 0 ||
        (draft->temporary != NULL && rename(draft->temporary, draft->target) != 0))
        fail_to_write(draft->name);
    draft->temporary = NULL;
}

void file_replace(const char *path, const void *bytes, size_t count) {
    Draft *draft = draft_open(path);
    file_write(draft_descriptor(draft), path, bytes, count);
    draft_commit(draft);
}
