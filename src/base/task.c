#include "base/task.h"

#include "base/region.h"

#include <errno.h>
#include <inttypes.h>
#include <poll.h>
#include <setjmp.h>
#include <stdarg.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#ifndef CLOCK_MONOTONIC_COARSE
#define CLOCK_MONOTONIC_COARSE CLOCK_MONOTONIC
#endif

typedef struct Guard {
    jmp_buf landing;
    Fault *fault;
    struct Guard *outer;
} Guard;

static _Thread_local Guard *innermost;
static _Thread_local bool is_leader;
static _Thread_local uint64_t reached_amount;
static _Thread_local const char *reached_unit;

static atomic_bool interrupted;
static atomic_uint_fast64_t polls_until_interrupt;
static double started, timeout, next_progress;
static TaskListener listener;

bool protect(void (*body)(void *), void *context, Fault *fault) {
    Guard guard = {.fault = fault, .outer = innermost};
    Region *volatile const region = region_current();
    innermost = &guard;
    if (setjmp(guard.landing) != 0) {
        innermost = guard.outer;
        region_enter(region);
        return false;
    }
    body(context);
    innermost = guard.outer;
    return true;
}

bool attempt(void (*body)(void *), void *context) {
    Fault fault;
    if (protect(body, context, &fault))
        return true;
    if (fault.kind != FAULT_TOO_LARGE)
        fail_again(&fault);
    return false;
}

void fail_again(const Fault *fault) {
    if (innermost == NULL) {
        fprintf(stderr, "spanlab: error: %s\n", fault->message);
        exit(2);
    }
    *innermost->fault = *fault;
    longjmp(innermost->landing, 1);
}

/* A message that is too long ends in an ellipsis, between two letters. */
static void format_message(char *message, size_t size, const char *format, va_list arguments) {
    if (vsnprintf(message, size, format, arguments) < (int)size)
        return;
    size_t end = size - sizeof "…";
    while (((unsigned char)message[end] & 0xC0) == 0x80)
        end--;
    memcpy(message + end, "…", sizeof "…");
}

#define FORMAT_INTO(message, format)                                                               \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        format_message(message, sizeof(message), format, arguments);                               \
        va_end(arguments);                                                                         \
    } while (0)

void fail(const char *format, ...) {
    Fault fault = {.kind = FAULT_INPUT};
    FORMAT_INTO(fault.message, format);
    fail_again(&fault);
}

void fail_at(Range where, const char *format, ...) {
    Fault fault = {.kind = FAULT_INPUT, .where = where};
    FORMAT_INTO(fault.message, format);
    fail_again(&fault);
}

void fail_as(FaultKind kind, const char *format, ...) {
    Fault fault = {.kind = kind};
    FORMAT_INTO(fault.message, format);
    fail_again(&fault);
}

void fail_exhausted(FaultKind kind, const char *cause, const char *advice) {
    char progress[80] = "";
    if (reached_unit != NULL && reached_amount > 1)
        snprintf(progress, sizeof progress, " after %" PRIu64 " %s", reached_amount, reached_unit);
    fail_as(kind, "%s%s%s%s", cause, progress, *advice ? "\n" : "", advice);
}

bool fault_is_exhaustion(const Fault *fault) {
    return fault->kind == FAULT_MEMORY || fault->kind == FAULT_TIMEOUT ||
           fault->kind == FAULT_TOO_LARGE;
}

static double read_clock(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + (double)now.tv_nsec * 1e-9;
}

double seconds_now(void) {
    return read_clock(CLOCK_MONOTONIC);
}

void task_begin(double timeout_seconds) {
    is_leader = true;
    started = read_clock(CLOCK_MONOTONIC_COARSE);
    timeout = timeout_seconds;
    next_progress = 1;
    reached_unit = NULL;
}

void task_end(void) {
    task_begin(0);
    is_leader = false;
}

static void check_clock(void) {
    const double elapsed = read_clock(CLOCK_MONOTONIC_COARSE) - started;
    if (timeout > 0 && elapsed > timeout) {
        char cause[64];
        snprintf(cause, sizeof cause, "stopped at the time limit of %g s", timeout);
        fail_exhausted(FAULT_TIMEOUT, cause, "`set timeout` lifts it");
    }
    if (is_leader && listener.progress != NULL && elapsed >= next_progress) {
        next_progress = elapsed + 0.1;
        listener.progress(listener.context, elapsed, reached_amount, reached_unit);
    }
}

void task_poll(void) {
    if (atomic_load_explicit(&polls_until_interrupt, memory_order_relaxed) != 0 &&
        atomic_fetch_sub(&polls_until_interrupt, 1) == 1)
        task_interrupt();
    if (atomic_load_explicit(&interrupted, memory_order_relaxed))
        fail_exhausted(FAULT_INTERRUPT, "interrupted", "");
    if (timeout > 0 || (is_leader && listener.progress != NULL))
        check_clock();
}

void task_reached(uint64_t amount, const char *unit) {
    reached_amount = amount;
    reached_unit = unit;
}

void task_interrupt(void) {
    atomic_store(&interrupted, true);
}

bool task_take_interrupt(void) {
    return atomic_exchange(&interrupted, false);
}

void task_wait(int fd, short events) {
    struct pollfd request = {.fd = fd, .events = events};
    for (;;) {
        task_poll();
        const int ready = poll(&request, 1, 50);
        if (ready > 0 || (ready < 0 && errno != EINTR))
            return;
    }
}

TaskListener task_listen(TaskListener new_listener) {
    const TaskListener before = listener;
    listener = new_listener;
    return before;
}

void task_note(const char *format, ...) {
    char text[1024];
    FORMAT_INTO(text, format);
    if (listener.note != NULL)
        listener.note(listener.context, text);
}

uint64_t task_interrupt_at_poll(uint64_t nth) {
    return atomic_exchange(&polls_until_interrupt, nth);
}
