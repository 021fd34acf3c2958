/* The best way to list each kind of spanner. */
#ifndef SPANLAB_SESSION_LISTERS_H
#define SPANLAB_SESSION_LISTERS_H

#include "session/session.h"

/* Under these options. It lives in the current region. */
Lister *spanner_lister(const Spanner *spanner, EngineOptions options);
/* Under the session's settings. */
EngineOptions session_engine_options(const Session *session);
Lister *session_lister(const Session *session, const Spanner *spanner);
/* The number of mappings on an input. The session keeps the lister's report, for `time`. */
Natural count_mappings(Session *session, const Spanner *spanner, Input input);

#endif
