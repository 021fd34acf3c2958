/* The threads that spanlab starts. They do not depend on how the surrounding program is set up:
 * each has a stack of a known size, uses the "C" locale, and takes no signal but those that report
 * a crash. So a write to a closed pipe on such a thread is an error, not the end of the process. */
#ifndef SPANLAB_BASE_THREAD_H
#define SPANLAB_BASE_THREAD_H

#include <pthread.h>
#include <signal.h>
#include <stdbool.h>

/* Enough for the deepest recursion that the limits on nesting allow, in any build. Only the pages
 * that a thread touches cost memory. */
enum { THREAD_STACK_BYTES = 16 << 20 };

typedef enum {
    THREAD_BESIDE,  /* the caller works on meanwhile, so another processor is best */
    THREAD_INSTEAD, /* the caller only waits */
} ThreadRole;

/* It must stay in its place from thread_start() until thread_join(), which its parent calls. */
typedef struct {
    pthread_t id, parent;
    ThreadRole role;
    pthread_mutex_t gate; /* held by the parent until the thread has been placed */
    void (*body)(void *);
    void *data;
} Thread;

/* Runs `body` on a new thread, which has no region and is within no protect(). False if the system
 * has no thread to give. */
bool thread_start(Thread *thread, ThreadRole role, void (*body)(void *), void *data);
void thread_join(Thread *thread);

/* Between these two, signals wait and no handler runs on this thread. Nothing there may fail. */
sigset_t signals_hold(void);
void signals_resume(const sigset_t *before);

#endif
