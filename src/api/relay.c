#include "api/relay.h"

#include "base/thread.h"

static void do_work(void *data) {
    Relay *relay = data;
    relay->work.function(relay->work.data);
    pthread_mutex_lock(&relay->lock);
    relay->finished = true;
    pthread_cond_broadcast(&relay->changed);
    pthread_mutex_unlock(&relay->lock);
}

static void do_errands(Relay *relay) {
    pthread_mutex_lock(&relay->lock);
    while (!relay->finished) {
        const Job *errand = relay->errand;
        if (errand == NULL) {
            pthread_cond_wait(&relay->changed, &relay->lock);
            continue;
        }
        pthread_mutex_unlock(&relay->lock);
        errand->function(errand->data);
        pthread_mutex_lock(&relay->lock);
        relay->errand = NULL;
        pthread_cond_broadcast(&relay->changed);
    }
    pthread_mutex_unlock(&relay->lock);
}

bool relay_run(Relay *relay, Job work) {
    *relay = (Relay){.work = work};
    pthread_mutex_init(&relay->lock, NULL);
    pthread_cond_init(&relay->changed, NULL);
    Thread thread;
    const bool started = thread_start(&thread, THREAD_INSTEAD, do_work, relay);
    if (started) {
        do_errands(relay);
        thread_join(&thread);
    }
    pthread_cond_destroy(&relay->changed);
    pthread_mutex_destroy(&relay->lock);
    return started;
}

void relay_errand(Relay *relay, Job errand) {
    pthread_mutex_lock(&relay->lock);
    while (relay->errand != NULL)
        pthread_cond_wait(&relay->changed, &relay->lock);
    relay->errand = &errand;
    pthread_cond_broadcast(&relay->changed);
    while (relay->errand == &errand)
        pthread_cond_wait(&relay->changed, &relay->lock);
    pthread_mutex_unlock(&relay->lock);
}
