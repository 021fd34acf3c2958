/* The functions first() and each(). */
#ifndef SPANLAB_SESSION_APPLY_PICKS_H
#define SPANLAB_SESSION_APPLY_PICKS_H

#include "session/invocation.h"

Application apply_first, apply_each;

#endif
