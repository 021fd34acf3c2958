/* The one file that sees the C library's extensions. */
#define _GNU_SOURCE 1

#include "base/portable.h"

#include <fcntl.h>
#include <sched.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/uio.h>
#include <unistd.h>

#ifdef HAVE_DLADDR
#include <dlfcn.h>
#endif
#ifdef HAVE_NSGETEXECUTABLEPATH
#include <mach-o/dyld.h>
#endif
#ifdef HAVE_NSGETENVIRON
#include <crt_externs.h>
#endif
#ifdef HAVE_MALLOPT
#include <malloc.h>
#endif
#ifdef HAVE_TIOCGWINSZ
#include <sys/ioctl.h>
#endif
#ifdef HAVE_LISTXATTR
#include <sys/xattr.h>
#endif

const void *portable_memrchr(const void *bytes, int byte, size_t count) {
    if (count == 0)
        return NULL;
#ifdef HAVE_MEMRCHR
    return memrchr(bytes, byte, count);
#else
    const unsigned char *first = bytes;
    for (size_t i = count; i > 0; i--)
        if (first[i - 1] == (unsigned char)byte)
            return &first[i - 1];
    return NULL;
#endif
}

const void *portable_memmem(const void *bytes, size_t count, const void *needle, size_t length) {
    if (length == 0)
        return bytes;
    if (length > count)
        return NULL;
#ifdef HAVE_MEMMEM
    return memmem(bytes, count, needle, length);
#else
    const unsigned char *wanted = needle;
    const unsigned char *place = bytes;
    const unsigned char *end = place + (count - length) + 1;
    while ((place = memchr(place, wanted[0], (size_t)(end - place))) != NULL) {
        if (memcmp(place, wanted, length) == 0)
            return place;
        place++;
    }
    return NULL;
#endif
}

const char *portable_strcasestr(const char *text, const char *needle) {
    const size_t length = strlen(needle);
    for (; strncasecmp(text, needle, length) != 0; text++)
        if (*text == '\0')
            return NULL;
    return text;
}

size_t machine_processors(void) {
#ifdef HAVE_AFFINITY
    cpu_set_t allowed;
    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return (size_t)CPU_COUNT(&allowed);
#endif
#ifdef HAVE_SC_NPROCESSORS_ONLN
    const long online = sysconf(_SC_NPROCESSORS_ONLN);
    if (online > 0)
        return (size_t)online;
#endif
    return 1;
}

size_t machine_memory(void) {
#ifdef HAVE_SC_PHYS_PAGES
    const long pages = sysconf(_SC_PHYS_PAGES);
    const long page_size = sysconf(_SC_PAGESIZE);
    if (pages > 0 && page_size > 0 && (size_t)pages <= SIZE_MAX / (size_t)page_size)
        return (size_t)pages * (size_t)page_size;
#endif
    return SIZE_MAX;
}

#ifdef HAVE_PROC_SELF
/* In bytes, or 0 if /proc is not mounted. */
static size_t peak_memory_from_proc(void) {
    static const char key[] = "VmHWM:";
    char status[4096] = "";
    const int fd = open("/proc/self/status", O_RDONLY | O_CLOEXEC);
    if (fd < 0)
        return 0;
    const ssize_t count = read(fd, status, sizeof status - 1);
    close(fd);
    const char *line = count > 0 ? strstr(status, key) : NULL;
    return line == NULL ? 0 : (size_t)strtoull(line + strlen(key), NULL, 10) * 1024;
}
#endif

size_t process_peak_memory(void) {
#ifdef HAVE_PROC_SELF
    /* Linux's getrusage() starts from the peak of whatever program ran this one. */
    const size_t peak = peak_memory_from_proc();
    if (peak > 0)
        return peak;
#endif
#ifdef HAVE_RU_MAXRSS
#ifdef __APPLE__
    enum { UNIT = 1 };
#else
    enum { UNIT = 1024 };
#endif
    struct rusage usage;
    if (getrusage(RUSAGE_SELF, &usage) == 0)
        return (size_t)usage.ru_maxrss * UNIT;
#endif
    return 0;
}

void keep_freed_memory(void) {
#ifdef HAVE_MALLOPT
    enum { MEGABYTE = 1 << 20 };
    mallopt(M_TOP_PAD, MEGABYTE);
    mallopt(M_MMAP_THRESHOLD, 2 * MEGABYTE);
    mallopt(M_TRIM_THRESHOLD, 8 * MEGABYTE);
#endif
}

void prefer_huge_pages(void *block, size_t size) {
#ifdef HAVE_MADV_HUGEPAGE
    const size_t into_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise((char *)block - into_page, size + into_page, MADV_HUGEPAGE);
#else
    (void)block;
    (void)size;
#endif
}

size_t terminal_columns(int fd) {
#ifdef HAVE_TIOCGWINSZ
    struct winsize size;
    if (ioctl(fd, TIOCGWINSZ, &size) == 0)
        return size.ws_col;
#else
    (void)fd;
#endif
    return 0;
}

size_t stack_room(void) {
#ifdef HAVE_PTHREAD_GETATTR_NP
    /* For the first thread the question reads a file in /proc, so each thread asks once. */
    static _Thread_local struct {
        bool asked;
        void *lowest;
        size_t size;
    } stack;
    pthread_attr_t attributes;
    if (!stack.asked && pthread_getattr_np(pthread_self(), &attributes) == 0) {
        pthread_attr_getstack(&attributes, &stack.lowest, &stack.size);
        pthread_attr_destroy(&attributes);
    }
    stack.asked = true;
    /* A coroutine runs on a stack of its own, outside the thread's. */
    const uintptr_t room = (uintptr_t)__builtin_frame_address(0) - (uintptr_t)stack.lowest;
    if (room < stack.size)
        return room;
#endif
    return 0;
}

void thread_move_elsewhere(pthread_t thread) {
#ifdef HAVE_AFFINITY
    cpu_set_t allowed;
    const int here = sched_getcpu();
    if (here < 0 || sched_getaffinity(0, sizeof allowed, &allowed) != 0 || CPU_COUNT(&allowed) < 2)
        return;
    CPU_CLR((size_t)here, &allowed);
    pthread_setaffinity_np(thread, sizeof allowed, &allowed);
#else
    (void)thread;
#endif
}

void thread_move_freely(pthread_t parent) {
#ifdef HAVE_AFFINITY
    cpu_set_t allowed;
    if (pthread_getaffinity_np(parent, sizeof allowed, &allowed) == 0)
        pthread_setaffinity_np(pthread_self(), sizeof allowed, &allowed);
#else
    (void)parent;
#endif
}

size_t write_what_fits(int fd, const void *bytes, size_t count) {
#ifdef HAVE_RWF_NOWAIT
    const struct iovec part = {(void *)bytes, count};
    const ssize_t written = pwritev2(fd, &part, 1, -1, RWF_NOWAIT);
    return written < 0 ? 0 : (size_t)written;
#else
    (void)fd;
    (void)bytes;
    (void)count;
    return 0;
#endif
}

void prefer_wide_pipe(int fd) {
#ifdef HAVE_F_SETPIPE_SZ
    enum { WIDE_PIPE = 256 * 1024 };
    const int size = fcntl(fd, F_GETPIPE_SZ);
    if (size > 0 && size < WIDE_PIPE)
        fcntl(fd, F_SETPIPE_SZ, WIDE_PIPE);
#else
    (void)fd;
#endif
}

bool portable_socketpair(int ends[2]) {
#ifdef HAVE_SOCK_CLOEXEC
    return socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends) == 0;
#else
    /* A program that another thread starts just now inherits the ends. POSIX has no cure. */
    if (socketpair(AF_UNIX, SOCK_STREAM, 0, ends) != 0)
        return false;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    return true;
#endif
}

char **portable_environment(void) {
#ifdef HAVE_NSGETENVIRON
    return *_NSGetEnviron(); /* a shared library on macOS cannot name `environ` */
#else
    extern char **environ; // NOLINT(readability-redundant-declaration): POSIX has it in no header
    return environ;
#endif
}

bool has_extended_attributes(const char *path) {
#ifdef HAVE_LISTXATTR
    char names[1024];
    const ssize_t size = listxattr(path, names, sizeof names);
    if (size < 0)
        return listxattr(path, NULL, 0) > 0; /* too many to fit, or none possible here */
    /* Where there is SELinux every file has a label, which a new file gets from its folder. */
    for (const char *name = names; name < names + size; name += strlen(name) + 1)
        if (strcmp(name, "security.selinux") != 0)
            return true;
#else
    (void)path;
#endif
    return false;
}

bool running_program_path(char *path, size_t size) {
#if defined(HAVE_PROC_SELF)
    const ssize_t length = readlink("/proc/self/exe", path, size);
    if (length <= 0 || (size_t)length == size)
        return false;
    path[length] = '\0';
    return true;
#elif defined(HAVE_NSGETEXECUTABLEPATH)
    uint32_t capacity = (uint32_t)size;
    return _NSGetExecutablePath(path, &capacity) == 0;
#else
    (void)path;
    (void)size;
    return false;
#endif
}

bool shared_library_path(char *path, size_t size) {
#ifdef HAVE_DLADDR
    static const char in_this_file = 0;
    Dl_info found;
    if (dladdr(&in_this_file, &found) == 0 || found.dli_fname == NULL)
        return false;
    const char *slash = strrchr(found.dli_fname, '/');
    if (slash == NULL || strncmp(slash, "/libspanlab.", strlen("/libspanlab.")) != 0)
        return false;
    return snprintf(path, size, "%s", found.dli_fname) < (int)size;
#else
    (void)path;
    (void)size;
    return false;
#endif
}
