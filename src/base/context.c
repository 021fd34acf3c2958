#include "base/context.h"

#include <math.h>

void context_init(Context *context) {
    const Limits none = {.ceiling = SIZE_MAX, .deadline = INFINITY, .budget = SIZE_MAX};
    *context = (Context){.limits = none, .bounds = none, .tuning = DEFAULT_TUNING};
}

void context_interrupt(Context *context) {
    atomic_store(&context->interrupted, true);
}
