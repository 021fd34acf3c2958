#include "base/process.h"

#include "base/file.h"
#include "base/leftover.h"
#include "base/portable.h"
#include "base/thread.h"

#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <spawn.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

/* Older versions of macOS lack it. There it is enough that SIGPIPE is ignored or blocked. */
#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

/* A child's standard streams, by their descriptors. */
enum { INPUT, OUTPUT, ERRORS, STREAMS };

/* The child gets a process group of its own, so that Ctrl-C reaches only us; and the usual effect
 * of the signals that we block or ignore. */
static void describe_child(posix_spawnattr_t *attributes) {
    sigset_t blocked;
    sigemptyset(&blocked);
    posix_spawnattr_setsigmask(attributes, &blocked);
    sigset_t restored;
    sigemptyset(&restored);
    sigaddset(&restored, SIGPIPE);
    sigaddset(&restored, SIGXFSZ);
    posix_spawnattr_setsigdefault(attributes, &restored);
    posix_spawnattr_setflags(attributes, POSIX_SPAWN_SETPGROUP | POSIX_SPAWN_SETSIGMASK |
                                             POSIX_SPAWN_SETSIGDEF);
}

/* A stream of -1 is /dev/null. Sets `child` and returns 0, or returns an errno value. */
static int spawn(pid_t *child, const char *const *arguments, const int streams[STREAMS]) {
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    describe_child(&attributes);
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    for (int fd = 0; fd < STREAMS; fd++) {
        if (streams[fd] >= 0)
            posix_spawn_file_actions_adddup2(&actions, streams[fd], fd);
        else
            posix_spawn_file_actions_addopen(&actions, fd, "/dev/null", O_RDWR, 0);
    }
    const sigset_t before = signals_hold(); /* until `child` is set, for the sake of leftover.h */
    pid_t started = 0;
    const int error = posix_spawnp(&started, arguments[0], &actions, &attributes,
                                   (char *const *)arguments, portable_environment());
    if (error == 0)
        *child = started;
    signals_resume(&before);
    posix_spawn_file_actions_destroy(&actions);
    posix_spawnattr_destroy(&attributes);
    return error;
}

/* A child with our ends of its streams. Those are sockets rather than pipes, because a write to a
 * socket can ask for an error in place of SIGPIPE. */
typedef struct {
    Leftover *process;
    int *streams[STREAMS];
    const Buffer *input;
    size_t sent;
    ProcessResult result;
} Conversation;

static void send_input(Conversation *talk) {
    const ssize_t count = send(*talk->streams[INPUT], talk->input->at + talk->sent,
                               talk->input->count - talk->sent, MSG_NOSIGNAL);
    if (count > 0)
        talk->sent += (size_t)count;
    const bool refused = count < 0 && errno != EINTR && errno != EAGAIN;
    if (refused || talk->sent == talk->input->count)
        descriptor_close(talk->streams[INPUT]);
}

static void collect(int *stream, Buffer *collected) {
    char bytes[16384];
    const ssize_t count = read(*stream, bytes, sizeof bytes);
    if (count > 0)
        put_bytes(collected, bytes, (size_t)count);
    else if (count == 0 || errno != EINTR)
        descriptor_close(stream);
}

/* Records how the child ended, if it has. Where SIGCHLD is ignored, or the surrounding program has
 * taken the status, the child counts as successful and its output must tell. */
static bool has_ended(Conversation *talk) {
    int status = 0;
    if (waitpid(talk->process->child, &status, WNOHANG) == 0)
        return false;
    talk->process->child = 0;
    if (WIFEXITED(status)) {
        talk->result.outcome = PROCESS_EXITED;
        talk->result.code = WEXITSTATUS(status);
    } else {
        talk->result.outcome = PROCESS_CRASHED;
        talk->result.code = WTERMSIG(status);
    }
    return true;
}

/* Serves all three streams at once, since the child may write before it has read everything. */
static void converse(Conversation *talk, double deadline) {
    enum { MILLISECONDS_FOR_OUTPUT = 50, MILLISECONDS_FOR_EXIT = 1 };
    while (seconds_now() < deadline) {
        task_poll();
        const bool all_said = *talk->streams[OUTPUT] < 0 && *talk->streams[ERRORS] < 0;
        if (all_said && has_ended(talk))
            return;
        struct pollfd ready[STREAMS] = {
            [INPUT] = {.fd = *talk->streams[INPUT], .events = POLLOUT},
            [OUTPUT] = {.fd = *talk->streams[OUTPUT], .events = POLLIN},
            [ERRORS] = {.fd = *talk->streams[ERRORS], .events = POLLIN},
        };
        poll(ready, STREAMS, all_said ? MILLISECONDS_FOR_EXIT : MILLISECONDS_FOR_OUTPUT);
        if (ready[INPUT].revents != 0)
            send_input(talk);
        if (ready[OUTPUT].revents != 0)
            collect(talk->streams[OUTPUT], &talk->result.output);
        if (ready[ERRORS].revents != 0)
            collect(talk->streams[ERRORS], &talk->result.errors);
    }
    leftover_destroy(talk->process);
    talk->result.outcome = PROCESS_TIMED_OUT;
}

/* False sets errno. */
static bool connect_slots(int *ours, int *theirs) {
    int ends[2];
    if (!portable_socketpair(ends))
        return false;
    const bool kept_ours = descriptor_keep(ours, ends[0]);
    const bool kept_theirs = descriptor_keep(theirs, ends[1]);
    return kept_ours && kept_theirs;
}

ProcessResult process_run(const char *const *arguments, const Buffer *input, double seconds) {
    files_require_permission(arguments[0]);
    Conversation talk = {
        .process = leftover_new(), .input = input, .result.outcome = PROCESS_NOT_STARTED};
    int *theirs[STREAMS];
    for (int i = 0; i < STREAMS; i++) {
        talk.streams[i] = descriptor_slot();
        theirs[i] = descriptor_slot();
        if (!connect_slots(talk.streams[i], theirs[i]))
            fail("cannot start %s: %s", arguments[0], strerror(errno));
    }
    fcntl(*talk.streams[INPUT], F_SETFL, O_NONBLOCK);

    const int streams[STREAMS] = {*theirs[INPUT], *theirs[OUTPUT], *theirs[ERRORS]};
    talk.result.code = spawn(&talk.process->child, arguments, streams);
    for (int i = 0; i < STREAMS; i++)
        descriptor_close(theirs[i]);
    if (input->count == 0)
        descriptor_close(talk.streams[INPUT]);
    if (talk.result.code == 0)
        converse(&talk, seconds_now() + seconds);
    for (int i = 0; i < STREAMS; i++)
        descriptor_close(talk.streams[i]);
    return talk.result;
}

/* Waits for the programs that were launched earlier and have ended since, and returns a place for
 * one more. If all still run, the first is forgotten, and stays a zombie once it ends. */
static pid_t *place_among_launched(Context *context) {
    pid_t *place = &context->launched[0];
    for (size_t i = 0; i < COUNT_OF(context->launched); i++) {
        pid_t *child = &context->launched[i];
        if (*child > 0 && waitpid(*child, NULL, WNOHANG) != 0)
            *child = 0;
        if (*child == 0)
            place = child;
    }
    return place;
}

int process_launch(const char *const *arguments) {
    files_require_permission(arguments[0]);
    static const int no_streams[STREAMS] = {-1, -1, -1};
    return spawn(place_among_launched(context_current()), arguments, no_streams);
}
