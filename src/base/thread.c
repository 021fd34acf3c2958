#include "base/thread.h"

#include "base/portable.h"

#include <locale.h>

sigset_t signals_hold(void) {
    /* To block a signal that reports a crash would only hide the crash from a debugger. */
    sigset_t held;
    sigfillset(&held);
    sigdelset(&held, SIGSEGV);
    sigdelset(&held, SIGBUS);
    sigdelset(&held, SIGFPE);
    sigdelset(&held, SIGILL);
    sigset_t before;
    pthread_sigmask(SIG_BLOCK, &held, &before);
    return before;
}

void signals_resume(const sigset_t *before) {
    pthread_sigmask(SIG_SETMASK, before, NULL);
}

static void *run_thread(void *data) {
    Thread *thread = data;
    pthread_mutex_lock(&thread->gate);
    pthread_mutex_unlock(&thread->gate);
    if (thread->role == THREAD_BESIDE)
        thread_move_freely(thread->parent);

    const locale_t plain = newlocale(LC_ALL_MASK, "C", (locale_t)0);
    if (plain != (locale_t)0)
        uselocale(plain);
    thread->body(thread->data);
    if (plain != (locale_t)0) {
        uselocale(LC_GLOBAL_LOCALE);
        freelocale(plain);
    }
    return NULL;
}

bool thread_start(Thread *thread, ThreadRole role, void (*body)(void *), void *data) {
    *thread = (Thread){.parent = pthread_self(), .role = role, .body = body, .data = data};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, THREAD_STACK_BYTES);
    pthread_mutex_init(&thread->gate, NULL);
    pthread_mutex_lock(&thread->gate);

    /* A thread inherits the signal mask of the one that makes it. */
    const sigset_t before = signals_hold();
    const bool started = pthread_create(&thread->id, &attributes, run_thread, thread) == 0;
    signals_resume(&before);
    if (started && role == THREAD_BESIDE)
        thread_move_elsewhere(thread->id);

    pthread_mutex_unlock(&thread->gate);
    pthread_attr_destroy(&attributes);
    if (!started)
        pthread_mutex_destroy(&thread->gate);
    return started;
}

void thread_join(Thread *thread) {
    pthread_join(thread->id, NULL);
    pthread_mutex_destroy(&thread->gate);
}
