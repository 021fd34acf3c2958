/* Telling a user what made a construction run out of time or memory. */
#ifndef SPANLAB_AUTOMATON_ADVICE_H
#define SPANLAB_AUTOMATON_ADVICE_H

#include "base/fault.h"

#include <stdio.h>
#include <string.h>

/* As fail_again(), with one more line of advice if the fault is about resources. It allocates
 * nothing. */
static inline _Noreturn void fail_with_advice(Fault *fault, const char *advice) {
    const size_t length = strlen(fault->message);
    if (fault_is_exhaustion(fault))
        (void)snprintf(fault->message + length, sizeof fault->message - length, "\n%s", advice);
    fail_again(fault);
}

#endif
