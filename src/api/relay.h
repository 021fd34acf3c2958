/* Work that runs on a thread of our own while its caller waits, and can send the caller errands.
 *
 * That keeps the library and its host apart. The work gets a large stack, the "C" locale and no
 * signals (base/thread.h), whatever the caller has. The host's callback still runs on the host's
 * thread, with the host's locale and locks, and with none of our frames or regions around it. */
#ifndef SPANLAB_API_RELAY_H
#define SPANLAB_API_RELAY_H

#include <pthread.h>
#include <stdbool.h>

typedef struct {
    void (*function)(void *);
    void *data;
} Job;

typedef struct {
    pthread_mutex_t lock;
    pthread_cond_t changed;
    Job work;
    const Job *errand; /* that the caller is to do or is doing; or NULL */
    bool finished;
} Relay;

/* Does errands until the work has ended. False if no thread could be started. */
bool relay_run(Relay *relay, Job work);
/* For the work, on any of its threads: has the caller do the errand, and waits for that. */
void relay_errand(Relay *relay, Job errand);

#endif
