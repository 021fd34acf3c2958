#include "base/task.h"

#include <errno.h>
#include <inttypes.h>
#include <math.h>
#include <poll.h>
#include <stdio.h>
#include <time.h>

/* Polls are frequent, and a few milliseconds do not matter to them. The coarse clock never runs
 * ahead of the fine one, so no limit strikes early. */
#ifndef CLOCK_MONOTONIC_COARSE
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#endif

static _Thread_local struct {
    uint64_t amount;
    const char *unit;
} reached;

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double seconds_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

void task_reached(uint64_t amount, const char *unit) {
    reached.amount = amount;
    reached.unit = unit;
}

void fail_exhausted(FaultKind kind, const char *cause, const char *advice) {
    char progress[80] = "";
    if (reached.unit != NULL && reached.amount > 1)
        snprintf(progress, sizeof progress, " after %" PRIu64 " %s", reached.amount, reached.unit);
    fail_as(kind, "%s%s%s%s", cause, progress, *advice != '\0' ? "\n" : "", advice);
}

static void check_deadline(const Limits *limits) {
    if (isinf(limits->deadline) || read_clock(CLOCK_MONOTONIC_COARSE) <= limits->deadline)
        return;
    char cause[64];
    snprintf(cause, sizeof cause, "stopped at the time limit of %g s", limits->timeout);
    fail_exhausted(FAULT_TIMEOUT, cause,
                   "`set timeout` lifts it, as in `set timeout 60` or --timeout none");
}

static void report_progress(Context *context) {
    Progress *progress = &context->progress;
    if (!progress->running || !pthread_equal(progress->thread, pthread_self()))
        return;
    const double now = read_clock(CLOCK_MONOTONIC_COARSE);
    if (now < progress->next_report)
        return;
    progress->next_report = now + 0.1;
    context->listener.progress(context->listener.data, now - progress->started, reached.amount,
                               reached.unit);
}

void task_poll(void) {
    Context *context = context_current();
    if (countdown_strikes(&context->polls_until_interrupt))
        context_interrupt(context);
    if (atomic_load_explicit(&context->interrupted, memory_order_relaxed))
        fail_exhausted(FAULT_INTERRUPT, "interrupted", "");
    check_deadline(&context->limits);
    if (context->listener.progress != NULL)
        report_progress(context);
}

bool task_take_interrupt(void) {
    return atomic_exchange(&context_current()->interrupted, false);
}

void task_wait(int fd, short events) {
    enum { MILLISECONDS_BETWEEN_POLLS = 50 };
    struct pollfd request = {.fd = fd, .events = events};
    for (;;) {
        task_poll();
        const int ready = poll(&request, 1, MILLISECONDS_BETWEEN_POLLS);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return;
    }
}

void task_note(const char *format, ...) {
    char text[1024];
    va_list arguments;
    va_start(arguments, format);
    format_message(text, sizeof text, format, arguments);
    va_end(arguments);
    const Listener *listener = &context_current()->listener;
    if (listener->note != NULL)
        listener->note(listener->data, text);
}

void without_notes(void (*body)(void *), void *data) {
    Listener *listener = &context_current()->listener;
    const Listener before = *listener;
    listener->note = NULL;
    Fault fault;
    const bool succeeded = protect(body, data, &fault);
    *listener = before;
    if (!succeeded)
        fail_again(&fault);
}

uint64_t task_interrupt_at_poll(uint64_t nth) {
    return atomic_exchange(&context_current()->polls_until_interrupt, nth);
}
