/* Handing a session's results to the host's callback. */
#ifndef SPANLAB_API_RESULTS_H
#define SPANLAB_API_RESULTS_H

#include "api/guest.h"

/* It also keeps each error for spanlab_error(), with or without a callback. */
Presenter guest_presenter(spanlab_session *guest);

#endif
