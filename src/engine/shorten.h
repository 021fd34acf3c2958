/* Making the program of a transition shorter, which pays if it is to be run often. */
#ifndef SPANLAB_ENGINE_SHORTEN_H
#define SPANLAB_ENGINE_SHORTEN_H

#include "engine/transition.h"

/* For one that has just been composed. It needs no more registers afterwards. */
void transition_shorten(Transition *transition);

#endif
