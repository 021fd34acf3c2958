/* A session as a guest in another program, the host; and what all of the library's calls share. */
#ifndef SPANLAB_API_GUEST_H
#define SPANLAB_API_GUEST_H

/* Every other name in the library is hidden. */
#pragma GCC visibility push(default)
#include "api/spanlab.h"
#pragma GCC visibility pop

#include "api/relay.h"
#include "session/session.h"

#include <locale.h>

/* A failure, as the program would print it. It needs no memory, since it may be about that. */
typedef struct {
    char text[4096];
} ErrorText;

struct spanlab_session {
    Context context;
    Session *session;
    size_t references; /* the host's handle, each spanner and walk, and the call under way */
    locale_t plain_locale;
    atomic_bool busy; /* a call is under way */
    ErrorText error;
    Held digits; /* of the latest count */

    /* Of the call under way: */
    Relay relay;
    spanlab_callback callback; /* or NULL */
    void *callback_data;
    bool stopped; /* by the callback */
};

void guest_retain(spanlab_session *guest);
void guest_release(spanlab_session *guest);
/* As region_release(), on the host's thread, where no region and so no context is current. */
void guest_release_region(const spanlab_session *guest, Region *region);

/* Every call that returns a status is between these two. If the first does not give SPANLAB_OK, the
 * call must return that at once. The second gives the call's final status, which is not `status` if
 * an interrupt has come meanwhile. It may free the session, if the callback has closed it. */
spanlab_status guest_begin_call(spanlab_session *guest);
spanlab_status guest_end_call(spanlab_session *guest, spanlab_status status);
/* Sets the error for an argument that is NULL, and gives SPANLAB_MISUSE. */
spanlab_status guest_refuse_null(spanlab_session *guest, const char *argument);
void guest_set_error(spanlab_session *guest, const char *format, ...) PRINTF_LIKE(2, 3);

typedef enum {
    ON_OWN_THREAD, /* see relay.h */
    ON_HOST_THREAD /* which is faster, but only for work that has no errands and writes no file */
} Place;

/* The host's thread, if it has stack enough for any work. */
Place quickest_place(void);
/* Does the work as one command: in a new region, under the settings' limits, and with any failure
 * told to the callback and kept as the error. */
spanlab_status guest_transact(spanlab_session *guest, Place place, Job work);

/* The host's bytes as a document, not copied. Fails unless they are UTF-8. */
const Text *host_text(const char *bytes, size_t length);

#endif
