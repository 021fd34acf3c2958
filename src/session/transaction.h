/* Running something as one command: it takes effect whole, or else the user is told why not. */
#ifndef SPANLAB_SESSION_TRANSACTION_H
#define SPANLAB_SESSION_TRANSACTION_H

#include "session/session.h"

/* Runs `body` in a region of its own, under the settings' limits. If it fails, the user is told and
 * the answer is false. A fault without a place of its own gets `*where`, which `body` may set and
 * which may be NULL. */
bool session_transact(Session *session, void (*body)(void *), void *data, const Range *where);

#endif
