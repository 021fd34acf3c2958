#include "command/cut_short.h"

#include <string.h>

void fail_cut_short(RowReceiver *receiver, const Fault *fault) {
    /* After Ctrl-C nobody wants to wait for them. */
    if (fault->kind != FAULT_INTERRUPT) {
        Fault ignored;
        protect_aside(receiver->flush, receiver, &ignored);
    }
    if (fault->kind != FAULT_INTERRUPT && !fault_is_exhaustion(fault))
        fail_again(fault);
    const int first_line = (int)strcspn(fault->message, "\n");
    fail_as(fault->kind, "%.*s; the listing was cut short%s", first_line, fault->message,
            fault->message + first_line);
}
