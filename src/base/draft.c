/* Writing a file without ever losing what it held.
 *
 * The new content first goes to a temporary file, so a command that fails has not touched the old
 * one. Committing then takes one of two ways.
 *
 * Renaming the temporary file over the old one is atomic, even if the machine crashes. But the name
 * then stands for another inode. That will do only if nobody could tell: the old file has no second
 * name and no extended attributes, and the new one can be given its owner, group and permissions.
 *
 * Otherwise, and also where the folder allows no new file or no renaming, the content is copied
 * into the old inode. Copying is not atomic, so it is ordered to fail harmlessly. To turn `old`
 * into `newer`, it first appends `er`. That is the step which needs room on the disk, and cutting
 * the file back to three bytes undoes it. Only then is `old` overwritten with `new`. Should even
 * that fail, the temporary file is kept and the error names it. */
#include "base/file.h"

#include "base/leftover.h"
#include "base/portable.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

enum {
    MOST_LINKS = 40, /* in a chain of symbolic links, as on Linux */
    MOST_NAMES_TRIED = 100,
    COPY_BYTES = 64 * 1024,
    PERMISSION_BITS = 0777,
};

struct Draft {
    const char *name;    /* as the user gave it */
    const char *target;  /* where its symbolic links lead; NULL for a stream */
    Leftover *temporary; /* NULL for a stream */
    bool beside_target;  /* the temporary file is in the target's folder */
    int *fd;
};

static bool is_same_file(const struct stat *left, const struct stat *right) {
    return left->st_dev == right->st_dev && left->st_ino == right->st_ino;
}

/* ---- Streams: what is written to directly ---- */

/* Whether the path is a number in /dev/fd, or in a folder like /proc/1234/fd. Such a name stands
 * for a file that is open already, whatever has become of the path that it was opened by. */
static bool names_a_descriptor(const char *path) {
    const char *name = path_name(path);
    if (*name == '\0' || name[strspn(name, "0123456789")] != '\0')
        return false;
    struct stat folder;
    struct stat own;
    if (stat(path_directory(path), &folder) != 0)
        return false;
    if (stat("/dev/fd", &own) == 0 && is_same_file(&folder, &own))
        return true;
    return stat("/proc/self/fd", &own) == 0 && folder.st_dev == own.st_dev;
}

/* The descriptor of ours through which to write this file, or -1. Besides one that the path names,
 * that is standard output or error: replacing the file behind those would lose what they write. */
static int own_descriptor(const char *path, const struct stat *file) {
    struct stat open_file;
    if (names_a_descriptor(path)) {
        const int fd = (int)MIN(strtoul(path_name(path), NULL, 10), INT_MAX);
        if (fstat(fd, &open_file) == 0 && is_same_file(&open_file, file))
            return fd;
    }
    for (int fd = STDOUT_FILENO; fd <= STDERR_FILENO; fd++) {
        const bool writable = (fcntl(fd, F_GETFL) & O_ACCMODE) != O_RDONLY;
        if (writable && fstat(fd, &open_file) == 0 && is_same_file(&open_file, file))
            return fd;
    }
    return -1;
}

static void share_descriptor(const Draft *draft, int fd) {
    if ((fcntl(fd, F_GETFL) & O_ACCMODE) == O_RDONLY)
        fail_as(FAULT_OUTPUT, "cannot write %s: it is open for reading only", draft->name);
    if (!descriptor_keep(draft->fd, fcntl(fd, F_DUPFD_CLOEXEC, 0)))
        fail_to_write(draft->name);
}

static void open_stream(const Draft *draft, const struct stat *file) {
    enum { MILLISECONDS_BETWEEN_TRIES = 20 };
    const int flags = O_WRONLY | O_APPEND | O_CLOEXEC | O_NOCTTY | O_NONBLOCK;
    while (!descriptor_keep(draft->fd, open(draft->name, flags))) {
        const bool awaits_reader = errno == ENXIO && S_ISFIFO(file->st_mode);
        if (!awaits_reader)
            fail_to_write(draft->name);
        poll(NULL, 0, MILLISECONDS_BETWEEN_TRIES);
        task_poll();
    }
}

/* ---- Regular files ---- */

/* What a symbolic link holds, or NULL if the path is none. */
static const char *link_text(const char *path) {
    for (size_t size = 256;; size *= 2) {
        char *text = NEW_ARRAY(char, size);
        const ssize_t length = readlink(path, text, size);
        if (length < 0)
            return NULL;
        if ((size_t)length < size)
            return text;
    }
}

/* Where a chain of symbolic links ends: at a descriptor's name, or at a file that need not exist.
 */
static const char *follow_links(const char *name) {
    const char *path = name;
    for (int links = 0; links < MOST_LINKS; links++) {
        const char *next = names_a_descriptor(path) ? NULL : link_text(path);
        if (next == NULL)
            return path;
        path = next[0] == '/' ? next : textf("%s/%s", path_directory(path), next);
    }
    errno = ELOOP;
    fail_to_write(name);
}

/* As mkstemp(), which cannot take permissions; and to ask for the umask afterwards would change it
 * for every thread. False sets errno. */
static bool create_temporary(Draft *draft, const char *folder, mode_t permissions) {
    for (int tries = 0; tries < MOST_NAMES_TRIED; tries++) {
        struct timespec now;
        clock_gettime(CLOCK_REALTIME, &now);
        const char *path = textf("%s/.spanlab-%lx-%lx", folder, (unsigned long)getpid(),
                                 (unsigned long)(now.tv_nsec + tries));
        const sigset_t before = signals_hold();
        const int fd = open(path, O_RDWR | O_CREAT | O_EXCL | O_CLOEXEC, permissions);
        if (fd >= 0)
            draft->temporary->path = path;
        const bool kept = descriptor_keep(draft->fd, fd);
        const int error = errno;
        signals_resume(&before);
        errno = error;
        if (kept || error != EEXIST)
            return kept;
    }
    return false;
}

static const char *temporary_folder(void) {
    const char *chosen = getenv("TMPDIR");
    return chosen != NULL && *chosen != '\0' ? chosen : "/tmp";
}

static void open_temporary(Draft *draft, bool target_exists) {
    if (target_exists && faccessat(AT_FDCWD, draft->target, W_OK, AT_EACCESS) != 0)
        fail_to_write(draft->name);
    draft->temporary = leftover_new();
    /* The old file may be private, so its successor is until it gets the same permissions. */
    const mode_t permissions = target_exists ? 0600 : 0666;
    draft->beside_target = create_temporary(draft, path_directory(draft->target), permissions);
    if (draft->beside_target)
        return;
    if (!target_exists)
        fail_to_write(draft->name);
    if (!create_temporary(draft, temporary_folder(), permissions))
        fail_as(FAULT_OUTPUT,
                "cannot write %s: no temporary file can be made beside it or in %s: %s",
                draft->name, temporary_folder(), strerror(errno));
}

Draft *draft_open(const char *path) {
    files_require_permission(path);
    Draft *draft = NEW(Draft);
    *draft = (Draft){.name = path, .fd = descriptor_slot()};
    struct stat old;
    const bool exists = stat(path, &old) == 0;
    if (!exists && (errno != ENOENT || *path == '\0'))
        fail_to_write(path);
    const char *target = follow_links(path);
    const int own = exists ? own_descriptor(target, &old) : -1;
    if (own >= 0) {
        share_descriptor(draft, own);
    } else if (exists && (!S_ISREG(old.st_mode) || names_a_descriptor(target))) {
        open_stream(draft, &old);
    } else {
        draft->target = target;
        open_temporary(draft, exists);
    }
    return draft;
}

int draft_descriptor(const Draft *draft) {
    return *draft->fd;
}

/* ---- Committing ---- */

/* Some file systems cannot sync, which is no reason to refuse them. */
static bool sync_file(int fd) {
    return fsync(fd) == 0 || errno == EINVAL || errno == ENOTSUP;
}

/* Makes the temporary file look like the old one, and says whether it can then take its place. */
static bool can_stand_in(const Draft *draft, const struct stat *old) {
    if (!draft->beside_target || old->st_nlink > 1)
        return false;
    if (has_extended_attributes(draft->target) || has_extended_attributes(draft->temporary->path))
        return false;
    struct stat new;
    if (fstat(*draft->fd, &new) != 0)
        return false;
    const bool same_owners = new.st_uid == old->st_uid &&new.st_gid == old->st_gid;
    if (!same_owners && fchown(*draft->fd, old->st_uid, old->st_gid) != 0)
        return false;
    return fchmod(*draft->fd, old->st_mode & PERMISSION_BITS) == 0;
}

/* False sets errno, and has changed nothing. */
static bool rename_into_place(const Draft *draft) {
    const char *folder = path_directory(draft->target);
    if (!sync_file(*draft->fd))
        fail_to_write(draft->name);
    if (rename(draft->temporary->path, draft->target) != 0)
        return false;
    draft->temporary->path = NULL;
    /* The new name lasts through a crash once its folder is synced. The file has been replaced
     * either way, so trouble here is no failure of the command. */
    const int fd = open(folder, O_RDONLY | O_CLOEXEC);
    if (fd >= 0) {
        sync_file(fd);
        close(fd);
    }
    return true;
}

/* Copies bytes [begin, end) to the same place in another file. False sets errno. */
static bool copy_range(int from, int to, off_t begin, off_t end) {
    char bytes[COPY_BYTES];
    while (begin < end) {
        errno = EIO; /* if the file is shorter than it was */
        const ssize_t count = pread(from, bytes, (size_t)MIN(end - begin, COPY_BYTES), begin);
        const ssize_t written = count > 0 ? pwrite(to, bytes, (size_t)count, begin) : -1;
        if (written <= 0)
            return false;
        begin += written;
    }
    return true;
}

typedef enum { COPIED, NOT_COPIED, HALF_COPIED } Copy;

/* All but COPIED set errno. */
static Copy copy_content(int from, int to) {
    struct stat new;
    struct stat old;
    if (fstat(from, &new) != 0 || fstat(to, &old) != 0)
        return NOT_COPIED;
    if (!copy_range(from, to, old.st_size, new.st_size) || !sync_file(to)) {
        const int error = errno;
        const bool undone = ftruncate(to, old.st_size) == 0;
        errno = error;
        return undone ? NOT_COPIED : HALF_COPIED;
    }
    const bool copied = copy_range(from, to, 0, MIN(old.st_size, new.st_size)) &&
                        ftruncate(to, new.st_size) == 0 && sync_file(to);
    return copied ? COPIED : HALF_COPIED;
}

static void copy_into_place(const Draft *draft) {
    int *fd = descriptor_slot();
    if (!descriptor_keep(fd, open(draft->target, O_WRONLY | O_CLOEXEC | O_NOCTTY | O_NONBLOCK)))
        fail_to_write(draft->name);
    const char *temporary = draft->temporary->path;
    const sigset_t before = signals_hold(); /* not even SIGTERM may stop it half way */
    const Copy copy = copy_content(*draft->fd, *fd);
    const int error = errno;
    if (copy == HALF_COPIED)
        draft->temporary->path = NULL;
    signals_resume(&before);
    descriptor_close(fd);
    leftover_destroy(draft->temporary);
    errno = error;
    if (copy == NOT_COPIED)
        fail_to_write(draft->name);
    if (copy == HALF_COPIED)
        fail_as(FAULT_OUTPUT, "cannot write %s: %s\nit may be damaged; the new content is in %s",
                draft->name, strerror(error), temporary);
}

static void commit_file(const Draft *draft) {
    struct stat old;
    if (stat(draft->target, &old) != 0) {
        if (!rename_into_place(draft))
            fail_to_write(draft->name);
        return;
    }
    /* Renaming can still be refused, as for a file that is mounted into a container. */
    if (!can_stand_in(draft, &old) || !rename_into_place(draft))
        copy_into_place(draft);
}

void draft_commit(Draft *draft) {
    if (draft->temporary != NULL)
        commit_file(draft);
    descriptor_close(draft->fd);
}

void file_replace(const char *path, const void *bytes, size_t count) {
    Draft *draft = draft_open(path);
    file_write(draft_descriptor(draft), path, bytes, count);
    draft_commit(draft);
}
