#include "engine/monitor.h"

#include "base/region.h"

#include <sched.h>
#include <time.h>

/* A block can take less time than waking a thread does, so the start of a wait is spent awake. */
#define SECONDS_AWAKE 300e-6
enum { NANOSECONDS_ASLEEP = 50000000, NANOSECONDS_IN_SECOND = 1000000000 };

static void destroy_monitor(void *data) {
    Monitor *monitor = data;
    pthread_cond_destroy(&monitor->changed);
    pthread_mutex_destroy(&monitor->lock);
}

Monitor *monitor_new(void) {
    Monitor *monitor = NEW(Monitor);
    *monitor = (Monitor){.lock = PTHREAD_MUTEX_INITIALIZER, .changed = PTHREAD_COND_INITIALIZER};
    region_defer(destroy_monitor, monitor);
    return monitor;
}

void monitor_enter(Monitor *monitor) {
    pthread_mutex_lock(&monitor->lock);
}

void monitor_leave(Monitor *monitor) {
    pthread_mutex_unlock(&monitor->lock);
}

void monitor_announce(Monitor *monitor) {
    pthread_cond_broadcast(&monitor->changed);
    monitor_leave(monitor);
    atomic_fetch_add(&monitor->changes, 1);
}

static void wait_awake(Monitor *monitor, double deadline) {
    const unsigned seen = atomic_load(&monitor->changes);
    monitor_leave(monitor);
    while (atomic_load(&monitor->changes) == seen && seconds_now() < deadline)
        sched_yield();
    monitor_enter(monitor);
}

static void wait_asleep(Monitor *monitor) {
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_nsec += NANOSECONDS_ASLEEP;
    if (deadline.tv_nsec >= NANOSECONDS_IN_SECOND) {
        deadline.tv_nsec -= NANOSECONDS_IN_SECOND;
        deadline.tv_sec++;
    }
    pthread_cond_timedwait(&monitor->changed, &monitor->lock, &deadline);
}

void monitor_wait(Monitor *monitor, double since) {
    if (seconds_now() < since + SECONDS_AWAKE)
        wait_awake(monitor, since + SECONDS_AWAKE);
    else
        wait_asleep(monitor);
}
