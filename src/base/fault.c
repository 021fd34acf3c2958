#include "base/fault.h"

#include "base/region.h"

#include <setjmp.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* A call of protect() that has not returned yet. Guards live on their thread's stack. */
typedef struct Guard {
    jmp_buf landing;
    Fault *fault;
    struct Guard *outer;
} Guard;

static _Thread_local Guard *innermost;

bool protect(void (*body)(void *), void *data, Fault *fault) {
    Guard guard = {.fault = fault, .outer = innermost};
    Region *volatile const region = region_current();
    innermost = &guard;
    if (setjmp(guard.landing) != 0) {
        innermost = guard.outer;
        region_enter(region);
        return false;
    }
    body(data);
    innermost = guard.outer;
    return true;
}

bool attempt(void (*body)(void *), void *data) {
    Fault fault;
    if (protect(body, data, &fault))
        return true;
    if (fault.kind != FAULT_TOO_LARGE)
        fail_again(&fault);
    return false;
}

static _Noreturn void panic(const Fault *fault) {
    if (region_current() != NULL && context_current()->panic != NULL)
        context_current()->panic(fault);
    abort();
}

void fail_again(const Fault *fault) {
    /* Every way into the library sets a guard first, so only a test gets here without one. */
    if (innermost == NULL)
        panic(fault);
#ifdef SPANLAB_CHECKS
    if (fault->kind == FAULT_INTERNAL)
        panic(fault);
#endif
    *innermost->fault = *fault;
    longjmp(innermost->landing, 1);
}

void format_message(char *message, size_t size, const char *format, va_list arguments) {
    if (vsnprintf(message, size, format, arguments) < (int)size)
        return;
    size_t end = size - sizeof "…";
    while (((unsigned char)message[end] & 0xC0) == 0x80) /* inside a letter of UTF-8 */
        end--;
    memcpy(message + end, "…", sizeof "…");
}

#define FORMAT_INTO(fault, format)                                                                 \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        format_message((fault).message, sizeof(fault).message, format, arguments);                 \
        va_end(arguments);                                                                         \
    } while (0)

void fail(const char *format, ...) {
    Fault fault = {.kind = FAULT_INPUT};
    FORMAT_INTO(fault, format);
    fail_again(&fault);
}

void fail_at(Range where, const char *format, ...) {
    Fault fault = {.kind = FAULT_INPUT, .where = where};
    FORMAT_INTO(fault, format);
    fail_again(&fault);
}

void fail_as(FaultKind kind, const char *format, ...) {
    Fault fault = {.kind = kind};
    FORMAT_INTO(fault, format);
    fail_again(&fault);
}

void fail_invariant(const char *condition, const char *file, int line) {
    const char *name = strrchr(file, '/');
    fail_as(FAULT_INTERNAL,
            "internal error at %s:%d: `%s` does not hold\n"
            "this is a fault in spanlab, not in your input; your definitions are safe",
            name != NULL ? name + 1 : file, line, condition);
}

bool fault_is_exhaustion(const Fault *fault) {
    return fault->kind == FAULT_MEMORY || fault->kind == FAULT_TIMEOUT ||
           fault->kind == FAULT_TOO_LARGE;
}
