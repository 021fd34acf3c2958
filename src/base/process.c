#include "base/process.h"

#include "base/file.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

enum { STREAMS = 3 };

/* In a process group of its own, so that Ctrl-C reaches only us. A stream of -1 is /dev/null. */
static int spawn(pid_t *child, const char *const *arguments, const int streams[STREAMS]) {
    posix_spawn_file_actions_t actions;
    posix_spawnattr_t attributes;
    sigset_t none;
    sigset_t ignored;
    sigemptyset(&none);
    sigemptyset(&ignored);
    sigaddset(&ignored, SIGPIPE);
    posix_spawn_file_actions_init(&actions);
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, &none);
    posix_spawnattr_setsigdefault(&attributes, &ignored);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                              POSIX_SPAWN_SETSIGDEF);
    for (int fd = 0; fd < STREAMS; fd++)
        if (streams[fd] >= 0)
            posix_spawn_file_actions_adddup2(&actions, streams[fd], fd);
        else
            posix_spawn_file_actions_addopen(&actions, fd, "/dev/null", O_RDWR, 0);
    const int error =
        posix_spawnp(child, arguments[0], &actions, &attributes, (char *const *)arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

static void kill_child(void *context) {
    pid_t *child = context;
    if (*child > 0) {
        kill(-*child, SIGKILL);
        while (waitpid(*child, NULL, 0) < 0 && errno == EINTR) {
        }
    }
    *child = 0;
}

static void feed(int *fd, const Buffer *input, size_t *sent) {
    const ssize_t count =
        send(*fd, input->at + *sent, input->count - *sent, MSG_NOSIGNAL | MSG_DONTWAIT);
    *sent += (size_t)MAX(count, 0);
    if (*sent == input->count || (count < 0 && errno != EINTR && errno != EAGAIN))
        descriptor_close(fd);
}

static void drain(int *fd, Buffer *collected) {
    char bytes[16384];
    const ssize_t count = read(*fd, bytes, sizeof bytes);
    if (count > 0)
        put_bytes(collected, bytes, (size_t)count);
    else if (count == 0 || errno != EINTR)
        descriptor_close(fd);
}

static void converse(pid_t *child, int *ours[STREAMS], const Buffer *input, double deadline,
                     ProcessResult *result) {
    size_t sent = 0;
    while (seconds_now() < deadline) {
        task_poll();
        int status = 0;
        const bool silent = *ours[1] < 0 && *ours[2] < 0;
        if (silent && waitpid(*child, &status, WNOHANG) != 0) {
            *child = 0;
            result->outcome = WIFEXITED(status) ? PROCESS_EXITED : PROCESS_CRASHED;
            result->code = WIFEXITED(status) ? WEXITSTATUS(status) : WTERMSIG(status);
            return;
        }
        struct pollfd ready[STREAMS] = {
            {*ours[0], POLLOUT, 0}, {*ours[1], POLLIN, 0}, {*ours[2], POLLIN, 0}};
        poll(ready, STREAMS, silent ? 1 : 50);
        if (ready[0].revents != 0)
            feed(ours[0], input, &sent);
        if (ready[1].revents != 0)
            drain(ours[1], &result->output);
        if (ready[2].revents != 0)
            drain(ours[2], &result->errors);
    }
    kill_child(child);
    result->outcome = PROCESS_TIMED_OUT;
}

ProcessResult process_run(const char *const *arguments, const Buffer *input, double seconds) {
    files_require_permission(arguments[0]);
    int *ours[STREAMS];
    int *theirs[STREAMS];
    int streams[STREAMS];
    for (int i = 0; i < STREAMS; i++) {
        ours[i] = descriptor_slot();
        theirs[i] = descriptor_slot();
        int pair[2];
        if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, pair) != 0)
            fail("cannot start %s: %s", arguments[0], strerror(errno));
        *ours[i] = pair[0];
        *theirs[i] = streams[i] = pair[1];
    }
    pid_t *child = NEW(pid_t);
    region_defer(kill_child, child);
    ProcessResult result = {.outcome = PROCESS_NOT_STARTED};
    result.code = spawn(child, arguments, streams);
    for (int i = 0; i < STREAMS; i++)
        descriptor_close(theirs[i]);
    if (input->count == 0)
        descriptor_close(ours[0]);
    if (result.code == 0)
        converse(child, ours, input, seconds_now() + seconds, &result);
    else
        *child = 0;
    for (int i = 0; i < STREAMS; i++)
        descriptor_close(ours[i]);
    return result;
}

int process_launch(const char *const *arguments) {
    files_require_permission(arguments[0]);
    while (waitpid(-1, NULL, WNOHANG) > 0) { /* viewers that have been closed since */
    }
    pid_t child;
    return spawn(&child, arguments, (const int[STREAMS]){-1, -1, -1});
}
