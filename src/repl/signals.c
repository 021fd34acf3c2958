#include "repl/signals.h"

#include "base/leftover.h"

#include <unistd.h>

/* A signal handler has no other way to it. */
static Context *process_context;

static void on_interrupt(int number) {
    (void)number;
    context_interrupt(process_context);
}

static void on_ending(int number) {
    leftovers_destroy(process_context);
    die_of(number);
}

static void handle(int number, void (*handler)(int)) {
    struct sigaction action = {.sa_handler = handler};
    sigfillset(&action.sa_mask);
    sigaction(number, &action, NULL);
}

bool signal_is_ignored(int number) {
    struct sigaction action;
    return sigaction(number, NULL, &action) == 0 && action.sa_handler == SIG_IGN;
}

/* Inside a handler the signal is blocked, and strikes when the handler returns. */
void die_of(int number) {
    handle(number, SIG_DFL);
    raise(number);
}

void signals_install(Context *context) {
    process_context = context;
    /* A shell starts a job in the background with SIGINT ignored, and so it should stay. */
    if (!signal_is_ignored(SIGINT) || isatty(STDIN_FILENO))
        handle(SIGINT, on_interrupt);
    static const int ending[] = {ENDING_SIGNALS};
    for (size_t i = 0; i < COUNT_OF(ending); i++)
        if (!signal_is_ignored(ending[i]))
            handle(ending[i], on_ending);
    /* These two become failed writes, which name their file. */
    handle(SIGPIPE, SIG_IGN);
    handle(SIGXFSZ, SIG_IGN);
}
