#include "base/budget.h"

#include <stdio.h>

static size_t saturating_sum(size_t left, size_t right) {
    return left > SIZE_MAX - right ? SIZE_MAX : left + right;
}

/* The tighter of each limit and what the allowance makes of it, starting now. */
static Limits narrowed(Limits limits, Allowance allowance, size_t memory_in_use) {
    limits.ceiling = MIN(limits.ceiling, saturating_sum(memory_in_use, allowance.bytes));
    limits.budget = MIN(limits.budget, allowance.bytes);
    if (allowance.seconds > 0) {
        const double deadline = seconds_now() + allowance.seconds;
        if (deadline < limits.deadline) {
            limits.deadline = deadline;
            limits.timeout = allowance.seconds;
        }
    }
    return limits;
}

bool protect_within(Allowance allowance, void (*body)(void *), void *data, Fault *fault) {
    Context *context = context_current();
    const Limits outer_limits = context->limits;
    const Limits outer_bounds = context->bounds;
    context->limits = narrowed(outer_limits, allowance, atomic_load(&context->memory_in_use));
    context->bounds = context->limits;
    const bool succeeded = protect(body, data, fault);
    context->limits = outer_limits;
    context->bounds = outer_bounds;
    return succeeded;
}

bool within_budget(size_t bytes, void (*body)(void *), void *data) {
    Fault fault;
    if (protect_within((Allowance){.bytes = bytes}, body, data, &fault))
        return true;
    if (fault.kind != FAULT_MEMORY && fault.kind != FAULT_TOO_LARGE)
        fail_again(&fault);
    return false;
}

/* An outer command is not charged for the time that an inner one took, nor for what that one
 * published, such as a definition. */
static Limits resumed(Limits limits, const Limits *bounds, double seconds, size_t published) {
    limits.ceiling = MIN(saturating_sum(limits.ceiling, published), bounds->ceiling);
    limits.deadline += seconds;
    if (bounds->deadline < limits.deadline) {
        limits.deadline = bounds->deadline;
        limits.timeout = bounds->timeout;
    }
    return limits;
}

static bool protect_afresh(Allowance allowance, bool shows_progress, void (*body)(void *),
                           void *data, Fault *fault) {
    Context *context = context_current();
    const Limits outer_limits = context->limits;
    const Progress outer_progress = context->progress;
    const size_t memory_before = atomic_load(&context->memory_in_use);
    const double started = seconds_now();
    context->limits = narrowed(context->bounds, allowance, memory_before);
    context->progress = (Progress){.running = shows_progress,
                                   .thread = pthread_self(),
                                   .started = started,
                                   .next_report = started + 1};
    task_reached(0, NULL);

    const bool succeeded = protect(body, data, fault);

    const size_t memory_after = atomic_load(&context->memory_in_use);
    const double seconds = seconds_now() - started;
    context->limits = resumed(outer_limits, &context->bounds, seconds,
                              memory_after - MIN(memory_after, memory_before));
    context->progress = outer_progress;
    context->progress.next_report += seconds;
    task_reached(0, NULL);
    return succeeded;
}

bool protect_command(Allowance allowance, void (*body)(void *), void *data, Fault *fault) {
    return protect_afresh(allowance, true, body, data, fault);
}

bool protect_aside(void (*body)(void *), void *data, Fault *fault) {
    return protect_afresh(UNLIMITED, false, body, data, fault);
}

size_t memory_budget(void) {
    return context_current()->limits.budget;
}

size_t memory_left(void) {
    const Context *context = context_current();
    const size_t ceiling = context->limits.ceiling;
    if (ceiling == SIZE_MAX)
        return SIZE_MAX;
    const size_t in_use = atomic_load(&context->memory_in_use);
    return ceiling - MIN(ceiling, in_use);
}

void budget_require(size_t bytes) {
    if (bytes <= memory_left())
        return;
    const Relief *relief = &context_current()->relief;
    if (relief->relieve != NULL) {
        relief->relieve(relief->data);
        if (bytes <= memory_left())
            return;
    }
    static const char units[] = "KMGT";
    double amount = (double)memory_budget() / 1024;
    size_t unit = 0;
    for (; amount >= 1024 && units[unit + 1] != '\0'; unit++)
        amount /= 1024;
    char cause[64];
    snprintf(cause, sizeof cause, "stopped at the memory budget of %g%c", amount, units[unit]);
    fail_exhausted(FAULT_MEMORY, cause,
                   "`set memory` lifts it, as in `set memory 8G` or --memory none");
}
