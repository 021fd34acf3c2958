/* What the program does about signals. The library itself handles none. */
#ifndef SPANLAB_REPL_SIGNALS_H
#define SPANLAB_REPL_SIGNALS_H

#include "base/context.h"

#include <signal.h>

/* The signals by which a user, a terminal or the system ends a process, apart from SIGINT. */
#define ENDING_SIGNALS SIGHUP, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU, SIGVTALRM

/* From now on SIGINT interrupts the context's command, and an ending signal removes what that
 * command would leave behind before it takes its usual course. The context must last until the
 * exit. */
void signals_install(Context *context);
/* As under nohup. Such a signal is left alone. */
bool signal_is_ignored(int number);
/* Ends the process as if the signal had no handler, so that the parent sees the cause. */
void die_of(int number);

#endif
