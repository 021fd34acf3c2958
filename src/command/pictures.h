/* The commands that show an automaton or its runs. */
#ifndef SPANLAB_COMMAND_PICTURES_H
#define SPANLAB_COMMAND_PICTURES_H

#include "session/command.h"

Handler run_show, run_dot, run_draw, run_view, run_trellis, run_trace;

#endif
