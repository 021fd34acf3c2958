#include "base/leftover.h"

#include "base/thread.h"

#include <errno.h>
#include <sys/wait.h>
#include <unistd.h>

void leftover_destroy(Leftover *leftover) {
    const sigset_t before = signals_hold();
    if (leftover->path != NULL)
        unlink(leftover->path);
    if (leftover->child > 0) {
        kill(-leftover->child, SIGKILL);
        while (waitpid(leftover->child, NULL, 0) < 0 && errno == EINTR)
            continue;
    }
    leftover->path = NULL;
    leftover->child = 0;
    signals_resume(&before);
}

void leftovers_destroy(Context *context) {
    for (Leftover *leftover = context->leftovers; leftover != NULL; leftover = leftover->next)
        leftover_destroy(leftover);
}

static void destroy_and_unlist(void *data) {
    Leftover *leftover = data;
    leftover_destroy(leftover);
    const sigset_t before = signals_hold();
    Leftover **link = &leftover->context->leftovers;
    while (*link != leftover)
        link = &(*link)->next;
    *link = leftover->next;
    signals_resume(&before);
}

Leftover *leftover_new(void) {
    Leftover *leftover = NEW(Leftover);
    Context *context = context_current();
    region_defer(destroy_and_unlist, leftover);
    const sigset_t before = signals_hold();
    *leftover = (Leftover){.context = context, .next = context->leftovers};
    context->leftovers = leftover;
    signals_resume(&before);
    return leftover;
}
