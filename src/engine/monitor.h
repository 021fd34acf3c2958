/* A lock with a condition to wait on, for threads that wait briefly and often. Nothing here fails.
 */
#ifndef SPANLAB_ENGINE_MONITOR_H
#define SPANLAB_ENGINE_MONITOR_H

#include <pthread.h>
#include <stdatomic.h>

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    atomic_uint changes; /* counts the announcements, for those who wait without the lock */
} Monitor;

/* It lives as long as the current region. */
Monitor *monitor_new(void);
void monitor_enter(Monitor *monitor);
void monitor_leave(Monitor *monitor);
/* Leaves, and wakes all who wait. */
void monitor_announce(Monitor *monitor);
/* Leaves until the next announcement, and enters again. It returns after 50 ms in any case, so that
 * the caller can look for an interrupt. `since` is when the caller began to wait, by seconds_now().
 */
void monitor_wait(Monitor *monitor, double since);

#endif
